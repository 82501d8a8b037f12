import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import trips
from neurohelm.robot.drivers.people import Person
from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.geometry import STILL, Pose
from neurohelm.robot.maps.files import SHIPPED_MAPS, load_map, with_wall
from neurohelm.robot.maps.grid import Map
from tests.robot.bench import Bench, room, with_box, with_door

PLACES = {"far": (5.0, 2.0), "near": (2.0, 1.0), "corner": (1.0, 3.0)}
ROOM = room(6, 4, destinations=PLACES)


def trip_in(world, people=(), mapped=ROOM):
    bench = Bench(mapped, "destinations", chair=Simulator(world, people=people))
    return bench, bench.carry_out("goto:far")


def assert_arrived(bench, name="far"):
    assert (bench.events[-1].kind, bench.events[-1].text) == ("arrived", name)
    assert math.dist(bench.chair.pose.point, bench.robot.map.destinations[name]) < 0.4
    assert bench.robot.state().collisions == 0


def test_a_sample_of_the_benchmarks_hostile_trips():
    figures = trips.summary(trips.run_trip(0))
    assert (figures["contacts_caused"], figures["reached_percent"]) == (0, 100)


@pytest.mark.parametrize("name", SHIPPED_MAPS)
def test_go_visits_the_shipped_destinations_in_turn(name):
    bench = Bench(load_map(name), "destinations")
    for destination in bench.robot.map.destinations:
        assert bench.robot.state().goal == destination
        bench.carry_out("go")
        assert_arrived(bench, destination)


def test_go_leads_to_the_operators_goal_and_resumes_after_a_stop():
    bench = Bench(ROOM, "destinations")
    bench.robot.set_goal("Near")
    bench.hold("go", 1.5)
    bench.robot.command("stop", "subject")
    assert all(state.velocity == STILL and state.armed for state in bench.run(1))
    bench.carry_out("go")
    assert_arrived(bench, "near")
    assert bench.robot.state().goal == "corner"


def test_another_destination_interrupts_a_trip_and_an_unknown_one_does_not():
    bench = Bench(ROOM, "destinations")
    bench.hold("goto:far", 2)
    assert not bench.robot.command("goto:moon", "subject")
    assert "It has far, near, corner" in bench.events[-1].text
    assert bench.run(0.1)[-1].goal == "far"
    bench.carry_out("goto:corner")
    assert_arrived(bench, "corner")


def test_an_unmapped_box_makes_the_chair_wait_and_then_go_round_it():
    floor = room(8, 4)
    world = with_box(floor, 4.8, 1.5, 5.4, 2.5)
    bench, states = trip_in(world, mapped=floor)
    assert_arrived(bench)
    doings = list(dict.fromkeys((state.actor, state.activity) for state in states))
    assert doings[0] == ("subject", "going to far")
    assert ("agent", "waiting for the way to clear") in doings
    assert ("agent", "going round an obstacle") in doings
    beside = [world.clearance_m(state.pose.point) for state in states if 4.8 < state.pose.x_m < 5.4]
    assert 0.36 < min(beside) <= max(beside) < 0.9


def test_a_door_that_turns_out_shut_leads_to_the_other_one():
    mapped = with_box(ROOM, 3, 1.4, 3.1, 2.4)
    for shut in ((0, 1.4), (2.4, 4)):
        bench, _ = trip_in(with_box(mapped, 3, shut[0], 3.1, shut[1]), mapped=mapped)
        assert_arrived(bench)


def test_a_person_who_crosses_is_waited_for():
    bench, states = trip_in(ROOM, [Person([(3.0, 0.4), (3.0, 3.6), (0.5, 3.6)], 0.5, personal_space_m=0)])
    assert_arrived(bench)
    assert any(state.actor == "agent" and state.velocity == STILL for state in states)
    assert "detour" not in bench.kinds()
    assert not bench.chair.contacts.made


def test_the_chair_draws_aside_for_a_person_who_wants_the_same_door():
    mapped = with_box(with_box(room(8, 5), 4, 0, 4.1, 1.85), 4, 3.15, 4.1, 5)
    bench, states = trip_in(mapped, [Person([(4.6, 2.5), (0.6, 2.5)], pauses_s=[3])], mapped)
    assert_arrived(bench)
    assert ("agent", "giving way to someone") in {(state.actor, state.activity) for state in states}


def test_a_trip_that_takes_too_long_says_so(monkeypatch):
    monkeypatch.setattr("neurohelm.robot.navigation.trip.EXPIRY_S", 3)
    bench, _ = trip_in(ROOM)
    assert (bench.events[-1].kind, bench.events[-1].actor) == ("abandoned", "agent")
    assert "taken too long" in bench.events[-1].text


def test_a_way_that_stays_blocked_is_given_up(monkeypatch):
    monkeypatch.setattr("neurohelm.robot.navigation.trip.GIVE_UP_S", 8)
    bench, _ = trip_in(with_box(ROOM, 3, 0, 3.1, 4))
    assert (bench.events[-1].kind, bench.events[-1].actor) == ("abandoned", "agent")
    assert "stays blocked" in bench.events[-1].text
    assert not bench.chair.contacts.made


def test_a_destination_with_no_way_on_the_map_moves_nothing():
    bench, states = trip_in(ROOM, mapped=with_wall(ROOM, (3, 0), (3, 3.99)))
    assert "No way to far is wide enough" in bench.events[-1].text
    assert states[-1].metres == 0


def test_drawing_a_wall_halts_a_trip_that_was_planned_without_it():
    bench = Bench(ROOM, "destinations")
    bench.hold("goto:far", 1)
    bench.robot.set_map(with_wall(ROOM, (3, 1.4), (3, 3.9)))
    assert bench.robot.state().armed and not bench.robot.state().busy
    states = bench.carry_out("go")
    assert_arrived(bench)
    assert min(state.pose.y_m for state in states) < 0.95


def test_a_fine_map_with_its_origin_elsewhere():
    fine = Map(np.kron(ROOM.cells, np.ones((5, 5), dtype=np.int8)), 0.01, (-0.5, -0.5))
    fine = replace(fine, start=ROOM.start, destinations={"far": (4.0, 2.0)})
    assert_arrived(trip_in(with_box(fine, 2.5, 1.8, 2.7, 2.2), mapped=fine)[0])


@pytest.mark.parametrize(("stands_s", "goes_round"), [(9, False), (120, True)])
def test_a_long_way_round_is_taken_only_for_someone_who_stays(stands_s, goes_round):
    mapped = room(8, 8, start=Pose(1.0, 1.5), destinations={"far": (7.0, 1.5)})
    for low_m, high_m in ((0, 1.0), (2.0, 6.0), (7.0, 8)):
        mapped = with_box(mapped, 4, low_m, 4.1, high_m)
    person = Person([(5.5, 0.4), (4.3, 1.5)], 0.7, pauses_s=[stands_s, 200])
    bench, states = trip_in(mapped, [person], mapped)
    assert_arrived(bench)
    assert (max(state.pose.y_m for state in states) > 6) == goes_round


def test_a_chair_that_is_wedged_too_tightly_for_a_plan_works_itself_free():
    mapped = with_door(room(6, 4, start=Pose(3.44, 2.02, 0.47), destinations={"far": (5.0, 1.0)}), 0.8)
    mapped = with_box(mapped, 3.1, 2.6, 5.5, 4)
    bench, _ = trip_in(mapped, mapped=mapped)
    assert_arrived(bench)
