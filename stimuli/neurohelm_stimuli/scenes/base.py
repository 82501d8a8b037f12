"""What the stage asks of a scene."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from neurohelm.protocol.schedule import View
from neurohelm_stimuli.scenes.canvas import Canvas, Point

GREY, CUE, CHOSEN = "#606060", "#ffc933", "#4db2ff"


class Scene(ABC):
    background: ClassVar[str] = "black"
    ink: ClassVar[str] = "#d0d0d0"

    def __init__(self, canvas: Canvas, settings: Any, labels: dict[str, str], refresh_hz: float) -> None:
        self.canvas, self.settings, self.labels, self.refresh_hz = canvas, settings, labels, refresh_hz
        self.levels: dict[str, float] = {}
        self.centres: dict[str, Point] = {}
        self._marks: dict[tuple[str, str], Any] = {}
        self.build()

    @staticmethod
    @abstractmethod
    def extent_deg(settings: Any) -> Point:
        """The width and height that the scene needs."""

    @abstractmethod
    def build(self) -> None:
        """Make every shape, and `place` each item."""

    @abstractmethod
    def draw_items(self, view: View, active_frame: int) -> None: ...

    def place(self, item: str, centre: Point, size: float) -> None:
        """Say where an item is, so that it can be marked as the cue or the choice."""
        self.centres[item] = centre
        for colour in (CUE, CHOSEN):
            self._marks[item, colour] = self.canvas.frame(centre, 1.25 * size, colour)

    def draw(self, view: View, active_frame: int) -> None:
        self.draw_items(view, active_frame)
        for item, colour in ((view.cue, CUE), (view.chosen, CHOSEN)):
            if item and (mark := self._marks.get((item, colour))):
                mark.draw()

    def rehearse(self) -> None:
        for item in self.centres:
            self.draw(View(lit=item, cue=item, chosen=item, active=True), 0)
