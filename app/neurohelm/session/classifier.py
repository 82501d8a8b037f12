"""The session's model: training it, borrowing it, checking it, and whether it may drive."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from neurohelm.decoding.model import Model, Validation
from neurohelm.decoding.model_file import load_model, save_model
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.session.archive import Archive
from neurohelm.session.trainer import Job
from neurohelm.session.training_job import Order


class Classifier:
    def __init__(self, archive: Archive, on_change: Callable[[Model], None]) -> None:
        self.model: Model | None = None
        self.cleared = False
        """Whether the model may drive: it was trained usable, or passed today's check."""
        self.finding = ""
        self.comparison: dict[str, Validation | str] = {}
        self.earlier_recordings: list[Path] = []
        """Those of the session that the model was borrowed from, which a top-up trains on too."""
        self.job: Job | None = None
        self._archive, self._folder, self._on_change = archive, archive.folder, on_change

    @property
    def busy(self) -> bool:
        return self.job is not None and self.job.running

    @property
    def verdict(self) -> str:
        if not self.model:
            return ""
        if self.cleared:
            return "ready"
        return "record more" if self.model.usable else self.model.validation.verdict

    def adopt(self, model: Model, *, cleared: bool, finding: str) -> None:
        save_model(model, self._folder.model)
        self.cleared = False
        self.model, self.finding = model, finding
        self._on_change(model)
        self.cleared = cleared
        self._archive.journal.add("model", "operator", f"{model.decoder}: {finding}", usable=cleared)
        self._archive.update(verdict=self.verdict, score=model.score)

    def restore(self, model: Model) -> None:
        """Take up the model that the session had when it was cut short."""
        self.model, self.finding = model, model.validation.reason
        self.cleared = self._archive.manifest.verdict == "ready"

    def train(self, paradigm: str, decoder: str | None) -> Job:
        draft = self._folder.path / ".trained.npz"

        def take(_result: None) -> None:
            model = load_model(draft)
            self.adopt(model, cleared=model.usable, finding=model.validation.reason)
            draft.unlink()

        return self._start(Order("train", self._recordings(), paradigm, decoder, str(draft)), take)

    def compare(self, paradigm: str) -> Job:
        def take(results: Any) -> None:
            self.comparison = TypeAdapter(dict[str, Validation | str]).validate_python(results)

        return self._start(Order("compare", self._recordings(), paradigm, None, ""), take)

    def check(self, recording: Path) -> Job:
        if not (model := self.model):
            raise NeurohelmError("There is no model to check. Choose an earlier one first.")

        def take(result: dict[str, Any]) -> None:
            self.adopt(model, cleared=result["passed"], finding=result["reason"])

        return self._start(
            Order("check", [str(recording)], model.paradigm, None, str(self._folder.model)), take
        )

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    def _recordings(self) -> list[str]:
        return [str(path) for path in (*self.earlier_recordings, *self._folder.recordings())]

    def _start(self, order: Order, on_result: Callable[[Any], None]) -> Job:
        self.cancel()
        self.job = Job(order, on_result)
        return self.job
