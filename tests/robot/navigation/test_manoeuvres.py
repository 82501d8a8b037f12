from concurrent.futures import Future

import numpy as np
import pytest

from benchmarks.random_chairs import has_way
from neurohelm.robot.geometry import NO_POINTS, STILL, Pose, points_along
from neurohelm.robot.navigation.planning.manoeuvres import find_route
from neurohelm.robot.navigation.planning.scene import scene_in, scene_on
from neurohelm.robot.navigation.planning.trips import trip_job
from neurohelm.robot.navigation.planning.worker import Planner
from neurohelm.robot.outline import PRESETS, Outline
from neurohelm.robot.sensing.memory.seen import Seen
from neurohelm.robot.sensing.senses import Situation
from tests.robot.bench import DOOR, LONG_CHAIR, Bench, room, with_box

GOAL = (5.3, 3.2)
BEND = room(7, 8, start=Pose(3.0, 0.5))
for box in ((2, 0.91, 4.59, 6), (5.41, 0, 7, 2)):
    BEND = with_box(BEND, *box)
"""A passage of 0.8 m with a right angle in it, and a longer way round."""
ONLY_THE_BEND = with_box(BEND, 0, 2.9, 2, 3)


def route_on(floor, outline):
    route = find_route(scene_on(floor, floor.start, outline), GOAL)
    return route and np.vstack([stretch.poses for stretch in route])


def test_a_long_chair_goes_round_a_bend_that_a_disc_of_its_width_takes():
    poses = route_on(BEND, Outline.disc(0.325))
    assert poses[poses[:, 0] > 4, 1].min() < 1
    poses = route_on(BEND, LONG_CHAIR)
    assert poses[poses[:, 0] > 4, 1].min() > 2.5
    for pose in poses:
        assert not BEND.blocked[BEND.cells_at(Pose(*pose).to_world(LONG_CHAIR.rim(0.02)))].any()


@pytest.mark.parametrize(("outline", "fits"), [(LONG_CHAIR, False), (Outline.disc(0.325), True)])
def test_the_planner_and_the_benchmark_agree_on_whether_there_is_a_way(outline, fits):
    assert (route_on(ONLY_THE_BEND, outline) is not None) == fits
    assert has_way(ONLY_THE_BEND, outline.grown(0.04), GOAL, 0.25) == fits


def plan_among(points, unseen_s=0.0, **kinds):
    """The points are on the map, and of each of the kinds that is true."""
    local = DOOR.start.to_local(points)
    seen = Seen(local, unseen_s=lambda at: np.full(len(at), unseen_s), **dict.fromkeys(kinds, local))
    situation = Situation(0.0, DOOR, DOOR.start, DOOR.start, STILL, seen)
    return trip_job(scene_in(situation, PRESETS["small-robot"]), situation, (5.0, 2.0), NO_POINTS)()


@pytest.mark.parametrize(
    ("what", "is_tried"),
    [
        ({}, False),
        ({"paused": True}, False),
        ({"unseen_s": 60}, True),
        ({"unseen_s": 60, "paused": True}, True),
        ({"moving": True}, True),
    ],
)
def test_a_door_is_tried_if_what_blocks_it_is_out_of_view_or_walking(what, is_tried):
    plan = plan_among(points_along((3.0, 1.8), (3.0, 2.2), 0.05), **what)
    assert (plan.route is not None, plan.is_hopeless) == (is_tried, False)


def test_a_chair_that_stands_within_the_margin_of_a_wall_may_turn_away_from_it():
    floor = with_box(DOOR, 3.1, 2.5, 4.5, 4)
    assert find_route(scene_on(floor, Pose(3.43, 2.03, 0.25), PRESETS["mid-wheel"]), (5.0, 1.0))


def test_the_robot_ticks_on_and_stays_armed_while_a_plan_is_awaited(monkeypatch):
    jobs, plan = [], Future()
    monkeypatch.setattr(Planner, "submit", lambda planner, job: jobs.append(job) or plan)
    bench = Bench(DOOR, "destinations")
    state = bench.hold("go", 3)[-1]
    assert (state.armed, state.busy, state.metres, len(jobs)) == (True, True, 0, 1)
    plan.set_result(jobs[0]())
    assert bench.run(1)[-1].metres > 0
