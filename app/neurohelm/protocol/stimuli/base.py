"""What every kind of stimulation provides."""

from abc import abstractmethod
from random import Random
from typing import ClassVar

from neurohelm.protocol.exposure import Exposure
from neurohelm.protocol.markers import FREE, IDLE, TRIAL
from neurohelm.protocol.schedule import Step, View, whole_frames
from neurohelm.protocol.section import Section

LEAD_IN_S = 0.4
"""From the trial's marker to its first flash or sound, so that the cue's own response has passed."""


class Stimulus(Section):
    paradigm: ClassVar[str]
    sounds: ClassVar[tuple[str, ...]] = ()
    needs_vsync: ClassVar[bool] = False

    @abstractmethod
    def items(self) -> tuple[str, ...]:
        """What the subject can choose, as the markers name it."""

    @abstractmethod
    def stimulation(self, cue: str, refresh_hz: float, random: Random) -> list[Step]:
        """One trial from its marker on, without the end. The cue is an item, `idle` or `free`."""

    @abstractmethod
    def exposure(self) -> Exposure | None:
        """How the screen flashes, or None if it does not."""

    def cue(self, cue: str, frames: int) -> list[Step]:
        """What tells the subject, ahead of the trial, where to attend."""
        if cue == IDLE:
            return [Step(frames, View(message="Rest. Ignore the screen."))]
        return [Step(frames, View(cue=cue, message="Attend to the marked one"))]

    def block(self, repeats: int, rests: int, random: Random) -> list[str]:
        """The cues of one calibration block, in order."""
        cues = [*self.items() * repeats, *[IDLE] * rests]
        random.shuffle(cues)
        return cues

    def uses_screen(self) -> bool:
        return True

    def check_display(self, refresh_hz: float) -> None:
        """Raise if a screen of this rate cannot show the stimulation."""

    @staticmethod
    def lead_in(cue: str, refresh_hz: float) -> Step:
        return Step(whole_frames(LEAD_IN_S, refresh_hz), View(), (f"{TRIAL}/{cue}",))


def check_items(items: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(items)) < len(items):
        raise ValueError("each may be listed only once")
    if reserved := {IDLE, FREE, "filler"}.intersection(items):
        raise ValueError(f"'{reserved.pop()}' has a meaning of its own, so choose another name")
    return items
