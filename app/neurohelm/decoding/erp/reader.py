"""Reading flashes and oddball stimuli as they come."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from neurohelm.decoding.erp.estimator import Floats
from neurohelm.decoding.erp.evidence import log_ratio
from neurohelm.decoding.erp.scorer import Scorer
from neurohelm.decoding.erp.stimuli import Stimulus, StimulusTracker
from neurohelm.decoding.events import StimulusScored
from neurohelm.decoding.paradigm import Reading
from neurohelm.decoding.trials import Trial
from neurohelm.eeg.epochs import Epoch, Epocher
from neurohelm.eeg.recording import Signal
from neurohelm.protocol.markers import Marker

ItemOf = Callable[[Marker], str | None]
"""The item that a response to this stimulus would speak for."""


class ErpReader:
    """Gives one reading for each stimulus, when its epoch is complete."""

    def __init__(
        self, scorer: Scorer, rate_hz: float, item_of: ItemOf, items: tuple[str, ...] | None, averaged: int
    ) -> None:
        self.items = items
        self._scorer = scorer
        self._item_of = item_of
        self._averaged = averaged
        self._stimuli = StimulusTracker()
        self._epocher: Epocher[Stimulus] = Epocher(scorer.epochs, rate_hz, len(scorer.usual_uv))
        self._trial: Trial | None = None
        self._to_average: dict[str, list[Floats]] = defaultdict(list)

    @property
    def settled_s(self) -> float:
        return self._epocher.settled_s

    def push_markers(self, markers: Sequence[Marker]) -> list[Reading]:
        self._epocher.buffer.push_markers(markers)
        for stimulus in self._stimuli.push(markers):
            self._epocher.request(stimulus.marker.time_s, stimulus)
        return [self._read(epoch) for epoch in self._epocher.collect()]

    def push_signal(self, signal: Signal) -> list[Reading]:
        self._epocher.buffer.push_signal(signal)
        return [self._read(epoch) for epoch in self._epocher.collect()]

    def finish(self) -> list[Reading]:
        return [self._read(epoch) for epoch in self._epocher.collect(final=True)]

    def _read(self, epoch: Epoch[Stimulus]) -> Reading:
        marker, samples_uv = epoch.tag.marker, epoch.samples_uv
        score = None if samples_uv is None else self._scorer.score(samples_uv)
        item = self._item_of(marker)
        log_ratios = {}
        if samples_uv is not None and score is not None and item and item in (self.items or [item]):
            pooled = score if self._averaged == 1 else self._score_average(epoch.tag.trial, item, samples_uv)
            if pooled is not None:
                log_ratios[item] = log_ratio(pooled, self._scorer.line)
        return Reading(marker.time_s, epoch.last_sample_s, log_ratios, StimulusScored(marker.time_s, score))

    def _score_average(self, trial: Trial | None, item: str, samples_uv: Floats) -> float | None:
        """None until this trial has brought enough epochs of the item."""
        if trial is not self._trial:
            self._trial = trial
            self._to_average.clear()
        self._to_average[item].append(samples_uv)
        if len(self._to_average[item]) < self._averaged:
            return None
        return self._scorer.score(self._scorer.average(self._to_average.pop(item)))
