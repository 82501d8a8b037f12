"""What a scanner that looks ahead has passed must still keep the sides and the tail clear."""

import math
from dataclasses import replace

import numpy as np
import pytest

from neurohelm.robot.drivers.people import Person
from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.geometry import Pose, points_along
from tests.robot.bench import LONG_CHAIR, Bench, room, with_box
from tests.robot.sensing.rig import AT_THE_TOES, Rig, scanner

ROOM = room(8, 5)
CAMERA = scanner("wide-depth-camera", mount=Pose(0.55))


def pushes(bench):
    return bench.robot.state().collisions


@pytest.mark.parametrize("name", ["kinect", "realsense-d435", "lms-200"])
def test_a_wall_that_slides_slowly_out_of_view_is_remembered_without_holes(name):
    world = room(8, 5, start=Pose(1.0, 0.5))
    rig = Rig(world, scanner(name, mount=AT_THE_TOES))
    rig.run(1, 0.3)
    rig.run(25, 0.04)
    assert max(rig.miss_m(point) for point in points_along((2.8, 0.1), (3.8, 0.1), 0.01)) < 0.035


@pytest.mark.parametrize("start", [(3.0, 3.8), (3.0, 4.3)])
def test_someone_who_walks_out_of_view_and_up_to_the_chair_is_not_turned_into(start):
    person = Person([start, (0.6, 2.6)], 0.8, personal_space_m=0, pauses_s=[5])
    chair = Simulator(ROOM, LONG_CHAIR, people=[person], scanner=scanner("lms-200", mount=AT_THE_TOES))
    bench = Bench(ROOM, "continuous", chair=chair)
    bench.run(4)
    assert chair.contacts.made and not person.is_walking
    assert bench.hold("left", 3)[-1].reason and not pushes(bench)
    bench.hold("left", 14)
    assert chair.pose.heading_rad > 0.3 and not pushes(bench)


def test_someone_who_was_passed_standing_keeps_their_margin():
    person = Person([(2.2, 3.36), (2.6, 4.5)], 0.0)
    chair = Simulator(ROOM, LONG_CHAIR, people=[person], scanner=CAMERA)
    bench = Bench(ROOM, chair=chair, armed=False)
    while chair.pose.x_m < 1.7:
        bench.jog("forward", 0.5)
        assert bench.now_s < 30
    bench.jog("left", 4)
    assert LONG_CHAIR.gaps_m(chair.pose.to_local(np.array([person.point])))[0] > 0.25 + 0.15


def test_a_box_that_someone_brushes_past_is_not_taken_for_them():
    world = with_box(ROOM, 2.6, 2.4, 2.9, 2.7)
    person = Person([(7.5, 0.4), (2.34, 0.4), (2.34, 4.6)], 0.5, pauses_s=[100])
    rig = Rig(replace(world, start=Pose(1.0, 2.5, math.pi)), scanner("ld19"), ROOM, [person])
    rig.run(1)
    assert len(rig.situation.seen.paused)
    rig.run(20)
    paused = rig.chair.pose.to_world(rig.situation.seen.paused)
    assert len(paused) and paused[:, 1].min() > 4
