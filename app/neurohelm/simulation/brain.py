"""A simulated brain: markers in, EEG out. It knows nothing of LSL or decoders."""

from typing import Protocol

import numpy as np

from neurohelm.protocol.markers import END, FREE, IDLE, TRIAL, Marker
from neurohelm.simulation.background import Background
from neurohelm.simulation.head import Samples
from neurohelm.simulation.responses import Attention, Evoked, MotorRhythms, steady_state_uv


class Will(Protocol):
    """What the subject wants when they are free to choose."""

    def choose(self) -> str | None:
        """The item for the trial that starts now, or None to rest."""

    def persists(self, item: str) -> bool:
        """Whether the item is still wanted."""


class Brain:
    def __init__(self, skill: float = 1.0, seed: int = 0) -> None:
        self.skill = skill
        """From 0, no response to attention at all, to 1, a very good subject."""
        self.resting = False
        self.will: Will | None = None
        self.intended: list[tuple[float, str | None]] = []
        """The onset of each free trial, and what was wanted in it."""
        background, evoked, motor = np.random.default_rng(seed).spawn(3)
        self._background, self._evoked, self._motor = (
            Background(background),
            Evoked(evoked),
            MotorRhythms(motor),
        )
        self._attention = Attention()
        self._intent: str | None = None
        self._trial: Marker | None = None
        self._stimulation_began_s = 0.0

    def hear(self, marker: Marker) -> None:
        if marker.kind == TRIAL:
            self._begin(marker)
        elif marker.kind == END:
            self._intent = self._trial = None
        self._evoked.hear(marker, None if self.resting else self._intent, self.skill)

    def samples_uv(self, times_s: Samples) -> Samples:
        """Shape (times, electrodes). Call it with consecutive stretches of under a second."""
        self._reconsider()
        levels = self._attention.levels(None if self.resting else self._intent, len(times_s))
        attention = {item: self.skill * level for item, level in levels.items()}
        return (
            self._background.samples_uv(times_s)
            + self._evoked.samples_uv(times_s)
            + steady_state_uv(times_s, attention, self._stimulation_began_s)
            + self._motor.samples_uv(len(times_s), attention)
        )

    def _begin(self, trial: Marker) -> None:
        if self._trial is None:
            self._stimulation_began_s = trial.time_s
        self._trial = trial
        if trial.item == FREE:
            self._intent = self.will.choose() if self.will and not self.resting else None
            self.intended.append((trial.time_s, self._intent))
        else:
            self._intent = None if trial.item == IDLE else trial.item

    def _reconsider(self) -> None:
        if self.will and self._intent and self._trial and self._trial.item == FREE:
            self._intent = self._intent if self.will.persists(self._intent) else None
