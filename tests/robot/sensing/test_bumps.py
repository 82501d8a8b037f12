"""Where the scanner cannot see, only the wheels can tell that the chair has run against something."""

import math
from collections import deque

import pytest

from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.geometry import STILL, Pose
from neurohelm.robot.sensing import faults
from tests.robot.bench import LONG_CHAIR, Bench, room, with_box
from tests.robot.sensing.rig import scanner

ROOM = room(8, 5, start=Pose(3.0, 2.5), destinations={"behind": (1.0, 3.5)})
CAMERA = scanner("realsense-d435", mount=Pose(0.52))


class Sluggish(Simulator):
    """Obeys after 0.8 s, and not at all with its motors off."""

    motors_on = True

    def __init__(self, *arguments, **keywords):
        super().__init__(*arguments, **keywords)
        self._waiting = deque([STILL] * 16)

    def send(self, velocity):
        self._waiting.append(velocity if self.motors_on else STILL)
        super().send(self._waiting.popleft())


def bumps(bench):
    return [event.text for event in bench.events].count(faults.BUMPED)


def test_reversing_into_something_unseen_ends_within_a_second_and_the_way_forward_stays_open():
    world = with_box(ROOM, 2.2, 2.3, 2.39, 2.7)
    bench = Bench(ROOM, "continuous", chair=Simulator(world, LONG_CHAIR, scanner=CAMERA))
    states = bench.hold("back", 10)
    pushing = [state for state in states if state.collisions and state.velocity != STILL]
    assert 0 < len(pushing) <= 20 and bumps(bench) == 1
    assert states[-1].armed and states[-1].reason == "An obstacle is in the way."
    bench.hold("forward", 3)
    assert bench.chair.pose.x_m > 3.1


def test_a_trip_draws_back_from_what_it_turned_into_and_goes_round():
    world = with_box(ROOM, 3.0, 3.0, 3.3, 3.3)
    bench = Bench(ROOM, "destinations", chair=Simulator(world, LONG_CHAIR, scanner=CAMERA))
    states = bench.carry_out("go")
    assert bumps(bench) == 1 and states[-1].at == "behind"
    touched = next(index for index, state in enumerate(states) if state.collisions)
    turns = [state.velocity.turn_rad_s for state in states[touched : touched + 35]]
    assert turns[0] * turns[-1] < 0


@pytest.mark.parametrize("command", ["back", "left"])
def test_a_base_that_is_slow_to_start_has_not_run_into_anything(command):
    bench = Bench(ROOM, "continuous", chair=Sluggish(ROOM, LONG_CHAIR, scanner=CAMERA))
    for _ in range(3):
        bench.hold(command, 2)
        bench.run(2)
    assert not bumps(bench) and math.dist(bench.chair.pose, ROOM.start) > 0.5


def test_a_base_whose_motors_are_cut_in_a_blind_turn_is_still_disarmed():
    bench = Bench(ROOM, "destinations", chair=Sluggish(ROOM, LONG_CHAIR, scanner=CAMERA))
    bench.hold("go", 3)
    bench.chair.motors_on = False
    state = bench.run(6)[-1]
    assert bumps(bench) and not state.armed and state.last_stop.reason == faults.UNANSWERED
