"""A simulated chair on a clock that the test winds, and small maps to drive it on."""

from dataclasses import replace

import numpy as np

from neurohelm.robot.geometry import Pose
from neurohelm.robot.maps.files import open_floor
from neurohelm.robot.maps.grid import FREE, OCCUPIED, Map
from neurohelm.robot.outline import PRESETS
from neurohelm.robot.safety.gate import Clearance
from neurohelm.robot.safety.limits import TICK_S
from neurohelm.robot.simulated import SimulatedRide

CLEARED = Clearance(model_usable=True, eeg_is_live=True)
LONG_CHAIR = PRESETS["rear-wheel"]


def room(width_m=8.0, height_m=5.0, **fields):
    """An empty walled room, with the chair at its left end facing right."""
    cells = np.full((round(height_m / 0.05), round(width_m / 0.05)), OCCUPIED, dtype=np.int8)
    cells[2:-2, 2:-2] = FREE
    places = {"start": Pose(1.0, height_m / 2), "destinations": {"far": (width_m - 1, height_m / 2)}}
    return Map(cells, 0.05, **places | fields)


def with_box(floor, left_m, bottom_m, right_m, top_m):
    cells = floor.cells.copy()
    (bottom, left), (top, right) = floor.cell_at((left_m, bottom_m)), floor.cell_at((right_m, top_m))
    cells[bottom : top + 1, left : right + 1] = OCCUPIED
    return replace(floor, cells=cells)


def with_door(floor, width_m):
    """A wall from x = 3 to 3.1 m, with a door whose middle is at y = 2 m."""
    lower = with_box(floor, 3.01, 0, 3.09, 1.99 - width_m / 2)
    return with_box(lower, 3.01, 2.01 + width_m / 2, 3.09, floor.size_m[1])


DOOR = with_door(room(6, 4), 0.8)


def unmapped(world):
    return replace(open_floor(), start=world.start)


def gap_m(world, bench):
    """The true gap between the chair and the nearest wall."""
    return min(
        world.clearance_m(point, 0.5) for point in bench.chair.pose.to_world(bench.chair.outline.rim(0.02))
    )


class Bench(SimulatedRide):
    def __init__(self, floor, mode="steps", *, chair=None, armed=True):
        self.events = []
        super().__init__(floor, mode, chair=chair, armed=armed, on_event=self.events.append)

    def run(self, seconds):
        """Tick for this long and return every state."""
        states = []
        for _ in range(round(seconds / TICK_S)):
            self.wait(TICK_S)
            states.append(self.robot.state())
        return states

    def carry_out(self, command, limit_s=120, **keywords):
        """Give the subject's command and return every state until the chair has stood still."""
        assert self.robot.command(command, "subject", **keywords)
        states = self.run(TICK_S)
        while states[-1].busy:
            assert len(states) * TICK_S < limit_s
            states += self.run(TICK_S)
        return states

    def hold(self, command, seconds):
        """Repeat a command as a decoder does."""
        states = []
        for _ in range(round(seconds / 0.5)):
            self.robot.command(command, "subject")
            states += self.run(0.5)
        return states

    def jog(self, direction, seconds):
        """Hold a button as the operator does."""
        states = []
        for _ in range(round(seconds / 0.1)):
            self.robot.jog(direction)
            states += self.run(0.1)
        return states

    def kinds(self):
        return [event.kind for event in self.events]
