"""Dim pictures of destinations, each brightened in its turn."""

from pathlib import Path
from typing import Any

from neurohelm.protocol.resources import ASSETS
from neurohelm.protocol.schedule import View
from neurohelm.protocol.stimuli.flashing import Pictures
from neurohelm_stimuli.scenes.base import GREY, Scene
from neurohelm_stimuli.scenes.canvas import SQUARE, Point, grid, grid_shape

_PITCH = (1.5, 1.8)
_DIM = 0.3


class PictureScene(Scene):
    settings: Pictures

    @staticmethod
    def extent_deg(settings: Pictures) -> Point:
        columns, rows = grid_shape(len(settings.pictures))
        return columns * _PITCH[0] * settings.size_deg, rows * _PITCH[1] * settings.size_deg

    def build(self) -> None:
        size, items = self.settings.size_deg, self.settings.items()
        self._pictures, self._names = {}, []
        for item, (x, y) in zip(items, grid(len(items), (_PITCH[0] * size, _PITCH[1] * size)), strict=True):
            self._pictures[item] = self._dim_and_bright(item, (x, y))
            self._names.append(self.canvas.label(item, (x, y - 0.8 * size)))
            self.place(item, (x, y), size)

    def draw_items(self, view: View, active_frame: int) -> None:
        for item, pictures in self._pictures.items():
            pictures[item == view.lit].draw()
        for name in self._names:
            name.draw()

    def _dim_and_bright(self, item: str, centre: Point) -> list[Any]:
        size = self.settings.size_deg
        for folder in (self.settings.folder, ASSETS / "pictures"):
            if folder and (path := Path(folder).expanduser() / f"{item}.png").is_file():
                return [self.canvas.image(str(path), centre, size, level) for level in (_DIM, 1.0)]
        return [self.canvas.shape(SQUARE, centre, size, colour) for colour in (GREY, "white")]
