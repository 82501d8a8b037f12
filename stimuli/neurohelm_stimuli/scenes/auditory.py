"""A cross to rest the eyes on while sounds play."""

from neurohelm.protocol.schedule import View
from neurohelm.protocol.stimuli.oddball import Auditory
from neurohelm_stimuli.scenes.base import Scene
from neurohelm_stimuli.scenes.canvas import Point

_BAR = ((-0.5, -0.05), (0.5, -0.05), (0.5, 0.05), (-0.5, 0.05))


class AuditoryScene(Scene):
    @staticmethod
    def extent_deg(settings: Auditory) -> Point:
        return 2, 2

    def build(self) -> None:
        self._bars = [self.canvas.shape(_BAR, (0, 0), 1.5, self.ink, turn) for turn in (0, 90)]

    def draw_items(self, view: View, active_frame: int) -> None:
        for bar in self._bars:
            bar.draw()
