"""P300 selection: items light up one at a time, and the attended one evokes a response."""

from random import Random
from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, Field

from neurohelm.protocol.exposure import Exposure
from neurohelm.protocol.markers import FLASH, FREE
from neurohelm.protocol.schedule import Step, View, whole_frames
from neurohelm.protocol.section import Word
from neurohelm.protocol.stimuli.base import Stimulus, check_items

FILLER = "filler"
ARROW_ANGLES_DEG = {
    "forward": 0,
    "forward-right": 45,
    "right": 90,
    "back-right": 135,
    "back": 180,
    "back-left": 225,
    "left": 270,
    "forward-left": 315,
}
"""Clockwise from the top of the screen."""


def flash_order(items: tuple[str, ...], rounds: int, random: Random) -> list[str]:
    """Every item once a round, in random order, and never the same one twice running."""
    order: list[str] = []
    for _ in range(rounds):
        shuffled = random.sample(items, len(items))
        if order and shuffled[0] == order[-1]:
            shuffled.insert(random.randrange(1, len(items)), shuffled.pop(0))
        order += shuffled
    return order


class Flashing(Stimulus):
    paradigm: ClassVar[str] = "p300"

    on_s: float = Field(default=0.1, ge=0.02, le=1, title="Flash length")
    off_s: float = Field(default=0.1, ge=0.02, le=2, title="Gap between flashes")
    calibration_rounds: int = Field(default=6, ge=1, le=30, title="Rounds in a calibration trial")
    rounds: int = Field(default=10, ge=1, le=30, title="Most rounds for one choice")
    size_deg: float = Field(default=3.0, ge=0.5, le=12, title="Size of an item")

    def flashed(self) -> tuple[str, ...]:
        return self.items()

    def stimulation(self, cue: str, refresh_hz: float, random: Random) -> list[Step]:
        on, off = whole_frames(self.on_s, refresh_hz), whole_frames(self.off_s, refresh_hz)
        steps = [self.lead_in(cue, refresh_hz)]
        for item in flash_order(
            self.flashed(), self.rounds if cue == FREE else self.calibration_rounds, random
        ):
            name = item if item in self.items() else FILLER
            steps += [Step(on, View(lit=item), (f"{FLASH}/{name}",)), Step(off, View())]
        return steps


class ArrowGrid(Flashing):
    """Eight arrows round a stop square, after Pires, Castelo-Branco and Nunes."""

    scene: Literal["arrows"]
    fillers: int = Field(default=0, ge=0, le=8, title="Filler squares")

    def items(self) -> tuple[str, ...]:
        return (*ARROW_ANGLES_DEG, "stop")

    def flashed(self) -> tuple[str, ...]:
        return (*self.items(), *(f"{FILLER}-{index}" for index in range(self.fillers)))

    def exposure(self) -> Exposure:
        return Exposure((1 / (self.on_s + self.off_s),), self.size_deg, "Grey to green on black")


class Pictures(Flashing):
    """Pictures of destinations, after Alhaddad, Kamel and Al-Otaibi."""

    scene: Literal["pictures"]
    pictures: Annotated[tuple[Word, ...], AfterValidator(check_items)] = Field(
        min_length=2, max_length=9, title="Pictures"
    )
    folder: str = Field(default="", title="Folder of your own pictures")

    def items(self) -> tuple[str, ...]:
        return self.pictures

    def exposure(self) -> Exposure:
        return Exposure((1 / (self.on_s + self.off_s),), self.size_deg, "Dim to bright pictures on black")
