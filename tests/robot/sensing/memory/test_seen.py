import math
from dataclasses import replace

import numpy as np
import pytest

from neurohelm.robot.drivers.people import Person
from neurohelm.robot.drivers.scanner_models import SCANNERS, Disc, legs, post
from neurohelm.robot.geometry import Pose
from neurohelm.robot.sensing import faults
from tests.robot.bench import LONG_CHAIR, room, with_box
from tests.robot.sensing.rig import AT_THE_TOES, Rig, scanner

ROOM = room(5, 4)
CORRIDOR = room(30, 1.6)
HALL = room(14, 14, start=Pose(7, 7))


@pytest.mark.parametrize("name", SCANNERS)
@pytest.mark.parametrize("world", [ROOM, CORRIDOR], ids=["room", "corridor"])
def test_clear_floor_ahead_is_seen_free_without_a_map(name, world):
    rig = Rig(world, scanner(name, mount=AT_THE_TOES))
    assert rig.run(0.5) is None
    assert not rig.is_blind(1.2) and not rig.is_blind(2.5)


def test_the_map_tells_a_doorway_from_a_dark_patch():
    wall = with_box(room(10, 4), 2.5, 0, 2.6, 4)
    doorway = with_box(with_box(room(10, 4), 2.5, 0, 2.6, 1.5), 2.5, 2.5, 2.6, 4)
    for world, floor, is_blind in [(doorway, doorway, False), (wall, wall, True), (doorway, None, True)]:
        rig = Rig(world, scanner("lds-01"), floor)
        rig.chair.scanner.dark = [Disc(2.5, 2, 0.5)]
        assert rig.run(0.5) is None
        assert (rig.is_blind(1.2), rig.is_blind(0, 1)) == (is_blind, False)


def test_no_echo_at_all_is_open_space_only_if_the_map_or_the_way_there_says_so():
    assert Rig(HALL, scanner("lds-01"), HALL).run(1) is None
    assert Rig(HALL, scanner("lds-01")).run(1) == faults.NO_ECHOES
    rig = Rig(replace(HALL, start=Pose(2.5, 7)), scanner("lds-01"))
    assert rig.run(4, 0.5) is None and not len(rig.points)


@pytest.mark.parametrize("floor", [None, ROOM])
def test_a_scanner_that_is_covered_from_the_start_is_a_fault(floor):
    rig = Rig(ROOM, scanner("rplidar-a1"), floor)
    rig.chair.scanner.covered_deg = (0, 360)
    assert rig.run(1) == faults.NO_ECHOES


@pytest.mark.parametrize(
    ("name", "covered_deg"), [("rplidar-a1", (0, 360)), ("ld19", (-45, 45)), ("kinect", (0, 360))]
)
def test_a_sudden_blank_is_a_fault_for_as_long_as_it_lasts_and_nothing_is_forgotten(name, covered_deg):
    rig = Rig(replace(ROOM, start=Pose(2.5, 2)), scanner(name))
    assert rig.run(1, 0.2) is None
    rig.chair.scanner.covered_deg = covered_deg
    assert rig.run(0.7) == faults.BLANKED
    rig.run(30)
    assert rig.run(0.1) == faults.BLANKED and rig.miss_m((4.9, 2)) < 0.1
    rig.chair.scanner.covered_deg = None
    rig.run(0.2)
    assert rig.run(1) is None


def test_a_blanket_that_slides_on_slowly_is_a_fault_too():
    rig = Rig(ROOM, scanner("rplidar-a2"))
    for covered_deg in range(0, 361, 10):
        rig.chair.scanner.covered_deg = (0, covered_deg)
        rig.run(0.3)
    assert rig.run(1) == faults.BLANKED


def test_a_blanket_is_noticed_where_the_map_expects_no_echo():
    rig = Rig(with_box(HALL, 8.2, 6.7, 8.6, 7.3), scanner("lds-01"), HALL)
    assert rig.run(1) is None
    rig.chair.scanner.covered_deg = (0, 360)
    assert rig.run(1) == faults.BLANKED


def test_a_shin_in_the_blind_zone_is_remembered_until_it_is_seen_gone():
    rig = Rig(ROOM, scanner("rplidar-a2", mount=AT_THE_TOES))
    for left_m in (2.3, 2.2, 2.1, 2.0, 1.9):
        rig.show(with_box(ROOM, left_m + 0.01, 1.97, left_m + 0.06, 2.03))
        rig.run(0.1)
    assert rig.run(80) is None
    assert rig.miss_m((1.95, 2)) < 0.1
    rig.show(ROOM)
    rig.run(0.5)
    assert rig.miss_m((1.95, 2)) > 1


@pytest.mark.parametrize("name", ["kinect", "lms-200", "lds-01"])
def test_door_frames_are_known_to_two_centimetres_while_the_chair_is_between_them(name):
    door = with_box(with_box(room(6, 4), 3.01, 0, 3.11, 1.59), 3.01, 2.41, 3.11, 4)
    rig = Rig(door, scanner(name, mount=AT_THE_TOES))
    assert rig.run(6, 0.3) is None
    across_m = rig.points[np.abs(rig.points[:, 0] - 3.07) < 0.15, 1] - 2
    assert across_m[across_m > 0].min() == pytest.approx(0.4, abs=0.02)
    assert across_m[across_m < 0].max() == pytest.approx(-0.4, abs=0.02)


@pytest.mark.parametrize("name", ["lds-01", "kinect", "rplidar-a1"])
@pytest.mark.parametrize("world", [ROOM, room(30, 4)], ids=["before a wall", "before open space"])
def test_someone_who_walks_past_leaves_no_trail_and_is_no_fault(name, world):
    walker = Person([(2.3, 0.6), (2.3, 3.5)], pauses_s=[60], personal_space_m=0)
    rig = Rig(world, scanner(name), people=[walker])
    assert rig.run(2.3) is None
    assert len(rig.situation.seen.moving) and rig.miss_m((2.05, 2)) < 0.2
    assert rig.run(3) is None
    assert rig.miss_m((2.05, 2)) > 1


def test_a_standing_chair_does_not_pile_up_points():
    rig = Rig(with_box(CORRIDOR, 2, 1, 2.3, 1.5), scanner("urg-04lx"))
    rig.run(0.1)
    first = len(rig.points)
    rig.run(20)
    assert len(rig.points) < 1.5 * first


def test_someone_who_walked_up_is_a_person_for_a_minute():
    rig = Rig(ROOM, scanner("ld19", period_s=0.3), ROOM, [Person([(3, 0.6), (3, 2)], pauses_s=[100])])
    rig.run(60)
    assert len(rig.situation.seen.paused) and not len(rig.situation.seen.moving)


@pytest.mark.parametrize("masked", [False, True])
def test_the_riders_legs_and_a_post_are_no_obstacles_but_what_they_hide_is_remembered(masked):
    world = with_box(ROOM, 3.51, 2.11, 3.54, 2.14)
    rig = Rig(
        world, scanner("ld19", parts=legs(LONG_CHAIR.front_m) + post(-0.25, 0.2), masks_parts=masked), ROOM
    )
    assert rig.run(1) is None
    assert LONG_CHAIR.gaps_m(rig.situation.seen.points).min() > 0.3
    assert rig.is_blind(1.5, 0.28) and not rig.is_blind(1.5)
    assert rig.run(5, 0.3) is None and rig.run(25) is None
    assert rig.miss_m((3.5, 2.125)) < 0.06


def test_what_enters_the_outline_later_is_an_obstacle_until_the_shadow_is_learnt_again():
    rig = Rig(ROOM, scanner("ld19"))
    rig.run(1)
    rig.show(with_box(ROOM, 1.6, 1.95, 1.65, 2.05))
    rig.run(1)
    assert rig.miss_m((1.6, 2)) < 0.06
    rig.senses.learn_shadow()
    rig.run(0.2)
    assert rig.miss_m((1.6, 2)) > 1


def test_a_wall_that_crosses_too_large_an_outline_is_not_taken_for_the_chair():
    rig = Rig(replace(ROOM, start=Pose(4.4, 2)), scanner("lds-01"))
    rig.run(2)
    assert rig.miss_m((4.9, 2)) < 0.03


def test_floor_behind_a_narrow_scanner_is_free_only_for_a_while_after_it_was_seen():
    rig = Rig(ROOM, scanner("lms-200"))
    rig.run(0.2)
    assert rig.is_blind(-0.5)
    rig.run(3, 0.4)
    assert not rig.is_blind(-0.5)
    rig.run(10)
    assert rig.is_blind(-0.5) and not rig.is_blind(1)


def test_coverage_is_given_in_the_chairs_bearings():
    rig = Rig(ROOM, scanner("lms-200", mount=Pose(0, 0, math.pi / 2), parts=(Disc(0, 0.2, 0.05),)))
    rig.run(0.5)
    coverage = rig.senses.coverage()
    sights = {deg: arc.sight for arc in coverage.arcs for deg in range(arc.first_deg, arc.last_deg)}
    assert [sights[deg] for deg in (-90, 30, 90, 150)] == ["outside", "seen", "shaded", "seen"]
    assert len(sights) == 360 and coverage.degrees("shaded") == pytest.approx(31, abs=3)
    assert "to the right" in coverage.text
