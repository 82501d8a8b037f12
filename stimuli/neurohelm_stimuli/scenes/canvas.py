"""Shapes and text placed in degrees of visual angle."""

from collections.abc import Sequence
from typing import Any

from neurohelm.protocol.rig import Rig
from neurohelm_stimuli.window import subject_screen, visual

Point = tuple[float, float]
SQUARE = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))


class Canvas:
    """The scene's part of the window, which leaves room for the message and the inset."""

    def __init__(self, window: Any, rig: Rig, extent_deg: Point, ink: str) -> None:
        self.window, self._ink = window, ink
        width, height = map(float, window.clientSize)
        self._letter_px = max(18.0, min(width, height) / 26)
        self._message_px = (0.0, height / 2 - 1.8 * self._letter_px)
        self._wrap_px = 0.9 * width
        if width > height:
            side = 0.2 * width
            self.inset_px = ((width / 2 - 0.55 * side, 0.55 * side - height / 2), side)
            room, self._centre_y = (width - 2.2 * side, height - 7 * self._letter_px), 0.0
        else:
            side = 0.27 * height
            self.inset_px = ((0.0, 0.52 * side - height / 2), side)
            room = (0.96 * width, height - 1.04 * side - 3 * self._letter_px)
            self._centre_y = 0.52 * side - 1.5 * self._letter_px
        true_px = rig.pixels_per_degree(subject_screen(rig)[1].width)
        self._degree_px = min(true_px, room[0] / extent_deg[0], room[1] / extent_deg[1])
        self.scale = self._degree_px / true_px

    def pixels(self, centre: Point) -> Point:
        return centre[0] * self._degree_px, centre[1] * self._degree_px + self._centre_y

    def length_px(self, degrees: float) -> float:
        return degrees * self._degree_px

    def shape(self, outline: Sequence[Any], centre: Point, size: float, colour: str, turn: float = 0) -> Any:
        return visual.ShapeStim(
            self.window,
            vertices=outline,
            pos=self.pixels(centre),
            size=self.length_px(size),
            ori=turn,
            fillColor=colour,
            lineColor=None,
            interpolate=False,
            autoLog=False,
        )

    def frame(self, centre: Point, size: float, colour: str) -> Any:
        """A hollow square, to mark an item without covering it."""
        ring = [SQUARE, [(0.92 * x, 0.92 * y) for x, y in SQUARE]]
        return self.shape(ring, centre, size, colour)

    def label(self, text: str, centre: Point) -> Any:
        return self._text(text, self.pixels(centre), 0.75 * self._letter_px)

    def image(self, path: str, centre: Point, size: float, brightness: float) -> Any:
        place = {"pos": self.pixels(centre), "size": self.length_px(size)}
        return visual.ImageStim(
            self.window, path, opacity=brightness, interpolate=True, autoLog=False, **place
        )

    def message(self, text: str, above_items: bool) -> Any:
        if above_items:
            return self._text(text, self._message_px, self._letter_px)
        return self._text(text, (0, 0), 1.3 * self._letter_px)

    def _text(self, text: str, centre_px: Point, height_px: float) -> Any:
        stimulus = visual.TextStim(
            self.window,
            text,
            pos=centre_px,
            height=height_px,
            color=self._ink,
            wrapWidth=self._wrap_px,
            autoLog=False,
        )
        # The first draw builds the glyphs.
        stimulus.draw()
        self.window.clearBuffer()
        return stimulus


def grid(count: int, pitch: Point) -> list[Point]:
    """Centres in rows of up to three, left to right from the top."""
    columns, rows = grid_shape(count)
    return [
        ((index % columns - (columns - 1) / 2) * pitch[0], ((rows - 1) / 2 - index // columns) * pitch[1])
        for index in range(count)
    ]


def grid_shape(count: int) -> tuple[int, int]:
    columns = 2 if count in (2, 4) else 3
    return columns, -(-count // columns)
