"""A bar for each imagined movement, which fills as the decoder comes to believe in it."""

from neurohelm.protocol.schedule import View
from neurohelm.protocol.stimuli.imagery import Imagery
from neurohelm_stimuli.scenes.base import CHOSEN, GREY, Scene
from neurohelm_stimuli.scenes.canvas import Point, grid, grid_shape

_SIZE_DEG = 3.5
_PITCH = (6.0, 7.0)
_GROWS_UPWARD = ((-0.5, 0), (0.5, 0), (0.5, 1), (-0.5, 1))
_EASING_S = 0.3


class ImageryScene(Scene):
    settings: Imagery

    @staticmethod
    def extent_deg(settings: Imagery) -> Point:
        columns, rows = grid_shape(len(settings.movements))
        return columns * _PITCH[0], rows * _PITCH[1] + 2

    def build(self) -> None:
        items = self.settings.items()
        self._bars, self._fixed = {}, []
        self._shown, self._heights_px = dict.fromkeys(items, 0.0), dict.fromkeys(items, 0)
        for item, (x, y) in zip(items, grid(len(items), _PITCH), strict=True):
            self._bars[item] = self.canvas.shape(_GROWS_UPWARD, (x, y - _SIZE_DEG / 2), _SIZE_DEG, CHOSEN)
            name = item.replace("-", " ") + (f"\n→ {self.labels[item]}" if item in self.labels else "")
            self._fixed += [
                self.canvas.frame((x, y), 1.08 * _SIZE_DEG, GREY),
                self.canvas.label(name, (x, y - 0.95 * _SIZE_DEG)),
            ]
            self.place(item, (x, y), _SIZE_DEG)

    def draw_items(self, view: View, active_frame: int) -> None:
        side_px = self.canvas.length_px(_SIZE_DEG)
        for item, bar in self._bars.items():
            # Bars glide, since a jump would be a visual stimulus of its own.
            wanted = self.levels.get(item, 0.0) if view.active else 0.0
            self._shown[item] += (wanted - self._shown[item]) / (_EASING_S * self.refresh_hz)
            if view.active and self._shown[item] > 0.01:
                # Resizing makes PsychoPy rebuild the shape, so it waits for a whole pixel of change.
                if (height_px := round(side_px * self._shown[item])) != self._heights_px[item]:
                    bar.size, self._heights_px[item] = (side_px, height_px), height_px
                bar.draw()
        for shape in self._fixed:
            shape.draw()
