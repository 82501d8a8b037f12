"""Boxes that flicker, each labelled with what it does."""

from neurohelm.protocol.schedule import View
from neurohelm.protocol.stimuli.flicker import Flicker
from neurohelm_stimuli.scenes.base import Scene
from neurohelm_stimuli.scenes.canvas import SQUARE, Point, grid, grid_shape

GAMMA = 2.2
_PITCH = (1.8, 2.0)
_RESTING_LUMINANCE = 0.12


class FlickerScene(Scene):
    settings: Flicker

    @staticmethod
    def extent_deg(settings: Flicker) -> Point:
        columns, rows = grid_shape(len(settings.frequencies_hz))
        return (columns * _PITCH[0] - 0.5) * settings.size_deg, rows * _PITCH[1] * settings.size_deg

    def build(self) -> None:
        size, items = self.settings.size_deg, self.settings.items()
        self._boxes, self._names = [], []
        for item, (x, y) in zip(items, grid(len(items), (_PITCH[0] * size, _PITCH[1] * size)), strict=True):
            self._boxes.append(self.canvas.shape(SQUARE, (x, y), size, "white"))
            self._names.append(self.canvas.label(self.labels.get(item, item), (x, y - 0.85 * size)))
            self.place(item, (x, y), size)

    def draw_items(self, view: View, active_frame: int) -> None:
        for frequency_hz, box in zip(self.settings.frequencies_hz, self._boxes, strict=True):
            luminance = _RESTING_LUMINANCE
            if view.active:
                luminance = self.settings.luminance(frequency_hz, active_frame, self.refresh_hz)
            # Contrast runs from black at -1 to white at 1, and is cheaper to set than a colour.
            box.contrast = 2 * luminance ** (1 / GAMMA) - 1
            box.draw()
        for name in self._names:
            name.draw()
