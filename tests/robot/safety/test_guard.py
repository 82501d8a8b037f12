import math
from dataclasses import replace

import numpy as np
import pytest

from neurohelm.robot.drivers.scanner_models import SCANNERS
from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.geometry import ORIGIN, STILL, Pose, Velocity, points_along
from neurohelm.robot.maps.files import open_floor, with_wall
from neurohelm.robot.maps.grid import OCCUPIED
from neurohelm.robot.outline import PRESETS, Outline
from neurohelm.robot.robot import Robot
from neurohelm.robot.safety.caution import CORNER_SPEED_M_S, PAUSED_MARGIN_M
from neurohelm.robot.safety.guard import MARGIN_M, Guard
from neurohelm.robot.safety.limits import CREEP_SPEED_M_S, TICK_S, ramped
from neurohelm.robot.safety.obstacles import Lookout
from neurohelm.robot.sensing.memory.seen import Seen
from neurohelm.robot.sensing.senses import Situation
from tests.robot.bench import LONG_CHAIR, Bench, gap_m, room, with_box

ROOM = room(4, 3)
FORWARD, BACK, LEFT = Velocity(0.3, 0), Velocity(-0.2, 0), Velocity(0, 0.3)


def guard_among(outline=LONG_CHAIR, floor=None, position_sd_m=0.0, **seen):
    seen = Seen(
        **{kind: np.array(points) for kind, points in seen.items()},
        unseen_s=lambda points: np.zeros(len(points)),
    )
    situation = Situation(0.0, floor or open_floor(), ORIGIN, ORIGIN, STILL, seen, position_sd_m)
    return Guard(situation, outline, Lookout(outline, has_scanner=True), 0.6, is_jog=False)


@pytest.mark.parametrize(
    ("mode", "command", "heading_rad"),
    [("steps", "forward", 0), ("continuous", "forward", 0.5), ("steps", "back", math.pi)],
)
def test_the_chair_stops_short_of_an_unmapped_wall_and_says_who_stopped_it(mode, command, heading_rad):
    mapped = replace(ROOM, start=Pose(1, 1, heading_rad))
    world = with_box(mapped, 2, 0, 2.1, 3)
    bench = Bench(mapped, mode, chair=Simulator(world, LONG_CHAIR))
    states = bench.hold(command, 8)
    assert MARGIN_M / 2 < gap_m(world, bench) < 2 * MARGIN_M
    assert states[-1].actor == "agent" and states[-1].armed and not bench.chair.contacts.made
    assert (states[-1].progress, states[-1].reason) == ("waiting", "An obstacle is in the way.")


def test_a_long_chair_that_passes_for_the_default_disc_hits_the_wall_with_its_toes():
    bench = Bench(replace(ROOM, start=Pose(2.5, 1.5)), "continuous")
    bench.chair = Simulator(bench.robot.map, LONG_CHAIR)
    bench.robot = Robot(bench.chair, bench.robot.map, clock=lambda: bench.now_s)
    bench.wait(0.1)
    assert bench.jog("forward", 4)[-1].collisions
    assert "outline is not given" in bench.robot.warnings[0]


@pytest.mark.parametrize(("direction", "post"), [("left", (2.5, 2.0)), ("right", (1.65, 1.85))])
def test_a_turn_stops_before_the_toes_or_the_tail_strike(direction, post):
    mapped = replace(ROOM, start=Pose(2, 1.4))
    world = with_box(mapped, *post, post[0] + 0.1, 3)
    bench = Bench(
        mapped, chair=Simulator(world, PRESETS["rear-wheel" if direction == "left" else "front-wheel"])
    )
    states = bench.jog(direction, 14)
    assert states[-1].progress == "waiting" and not bench.chair.contacts.made
    assert 0.015 < gap_m(world, bench) < 0.1


@pytest.mark.parametrize("outline", [*PRESETS.values(), Outline.disc(0.4)])
def test_no_velocity_that_is_allowed_reaches_a_point_before_the_chair_could_stop(outline):
    random, moved = np.random.default_rng(0), 0
    for _ in range(300):
        points = random.uniform(-1.2, 1.2, (6, 2))
        points = points[outline.gaps_m(points) > 0.01]
        wanted = Velocity(
            random.choice([-0.2, 0, 0.1, 0.6]), random.choice([0, 1]) * random.uniform(-1.3, 1.3)
        )
        velocity, pose = guard_among(outline, points=points).judge(wanted).velocity, ORIGIN
        moved += velocity != STILL
        for _ in range(8):
            pose = pose.rolled(velocity, 0.04)
            assert outline.gaps_m(pose.to_local(points)).min(initial=1) > 0
    assert moved > 200


def test_a_disc_may_always_turn():
    assert guard_among(Outline.disc(0.4), points=[(0.41, 0), (0, 0.41)]).judge(LEFT).velocity == LEFT


def test_a_thin_pole_is_seen():
    world = with_box(ROOM, 2.5, 1.6, 2.5, 1.6)
    bench = Bench(ROOM, "continuous", chair=Simulator(world))
    bench.hold("forward", 14)
    assert MARGIN_M / 2 < gap_m(world, bench) < 2 * MARGIN_M
    assert bench.chair.pose.x_m == pytest.approx(2.5 - 0.6 - MARGIN_M, abs=0.05)


def test_a_small_unmapped_thing_may_be_a_person_until_it_has_stood_for_a_while():
    world = with_box(ROOM, 2.2, 1.3, 2.5, 1.7)
    bench = Bench(ROOM, "continuous", chair=Simulator(world))
    bench.hold("forward", 8)
    assert gap_m(world, bench) > PAUSED_MARGIN_M
    bench.hold("forward", 5)
    assert gap_m(world, bench) < 2 * MARGIN_M


@pytest.mark.parametrize(
    ("kind", "point", "allowed"),
    [
        ("moving", (1.0, 0.5), [BACK]),
        ("moving", (-0.3, -0.55), [FORWARD]),
        ("moving", (0.7, 0.65), [BACK]),
        ("paused", (0.7, 0.65), [FORWARD, BACK, LEFT]),
        ("paused", (0.7, 0.5), [BACK]),
    ],
)
def test_the_chair_may_draw_away_from_someone_close_but_not_pass_them(kind, point, allowed):
    guard = guard_among(**{kind: [point]})
    assert list(filter(guard.allows, [FORWARD, BACK, LEFT])) == allowed


def test_the_chair_slides_away_from_someone_who_leans_on_it_without_steering_into_them():
    guard = guard_among(paused=[(0.2, -0.325)])
    assert not guard.allows(Velocity(-0.1, -0.005))
    assert guard.allows(Velocity(-0.1, 0))


STAIRS = with_box(ROOM, 2.5, 0, 4, 3)
UNSEEN_LIMITS = {
    "black cells": STAIRS,
    "keepout mask": replace(ROOM, keepout=STAIRS.cells != ROOM.cells),
    "drawn wall": with_wall(ROOM, (2.5, 0.5), (2.5, 2.5)),
}


@pytest.mark.parametrize(
    ("limit", "manner"),
    [
        *(("black cells", manner) for manner in ("steps", "continuous", "jog")),
        ("keepout mask", "continuous"),
        ("drawn wall", "steps"),
    ],
)
def test_the_map_stops_the_chair_though_the_scanner_sees_nothing(limit, manner):
    bench = Bench(UNSEEN_LIMITS[limit], "steps" if manner == "jog" else manner, chair=Simulator(ROOM))
    states = bench.jog("forward", 5) if manner == "jog" else bench.hold("forward", 5)
    assert 0.08 < 2.5 - 0.6 - bench.chair.pose.x_m < 0.25
    assert states[-1].reason == "The map shows something in the way."


def test_the_less_well_the_position_is_known_the_sooner_the_map_stops_the_chair():
    stairs = replace(STAIRS, origin_m=(-1.3, -1.5))
    assert guard_among(floor=stairs, position_sd_m=0.1).allows(FORWARD)
    assert not guard_among(floor=stairs, position_sd_m=0.2).allows(FORWARD)


def test_a_chair_found_to_be_astride_a_drawn_wall_may_only_back_off():
    guard = guard_among(floor=with_wall(open_floor(), (0.3, -1), (0.3, 1)))
    assert not guard.allows(FORWARD)
    assert guard_among(floor=with_wall(open_floor(), (0.7, -1), (0.7, 1))).allows(BACK)


def test_a_corner_does_not_slip_between_two_points_that_it_all_but_touches():
    guard = guard_among(points=[(-0.292, 0.331), (-0.31, 0.324)])
    assert not guard.allows(Velocity(0, -0.2))
    assert guard.allows(FORWARD)


def test_only_the_operator_moves_a_chair_that_the_map_puts_on_black_cells():
    bench = Bench(STAIRS, chair=Simulator(replace(ROOM, start=Pose(2.7, 1.5))))
    bench.robot.set_pose(bench.chair.pose)
    bench.arm()
    assert STAIRS.cells[STAIRS.cell_at(bench.chair.pose.point)] == OCCUPIED
    assert "off the open floor" in bench.carry_out("back")[-1].reason
    assert bench.robot.state().metres == 0
    assert bench.jog("back", 3)[-1].metres > 0.3


def test_without_a_scanner_the_map_stops_the_chair():
    chair = Simulator(replace(ROOM, start=Pose(2.8, 1.5)))
    chair.has_scanner = False
    bench = Bench(replace(ROOM, start=chair.pose), chair=chair)
    bench.hold("forward", 6)
    assert MARGIN_M / 2 < gap_m(ROOM, bench) < 2 * MARGIN_M


@pytest.mark.parametrize(("scanner", "fastest_m_s"), [("ld19", 0.2), ("lms-200", CREEP_SPEED_M_S)])
def test_the_chair_creeps_where_it_is_blind(scanner, fastest_m_s):
    floor = replace(ROOM, start=Pose(2, 1.5))
    states = Bench(floor, chair=Simulator(floor, scanner=SCANNERS[scanner])).carry_out("back")
    assert states[-1].metres == pytest.approx(0.3, abs=0.03)
    assert max(-state.velocity.forward_m_s for state in states) == pytest.approx(fastest_m_s, abs=0.005)


@pytest.mark.parametrize(("start", "end"), [(STILL, Velocity(-0.12, -0.18)), (Velocity(0.1, 0.7), STILL)])
def test_the_chair_starts_and_stops_on_the_curve_that_was_judged(start, end):
    curve, velocity = start if end == STILL else end, start
    for _ in range(6):
        velocity = ramped(velocity, end, TICK_S)
        assert velocity.forward_m_s * curve.turn_rad_s == pytest.approx(
            velocity.turn_rad_s * curve.forward_m_s
        )
    assert velocity == end


def test_the_chair_passes_the_end_of_a_wall_slowly_and_the_rest_of_it_at_speed():
    floor = with_box(room(8, 4, start=Pose(1, 1.2), destinations={"far": (7, 1.2)}), 0, 1.8, 4, 1.9)
    states = Bench(floor, "destinations").carry_out("go")
    along, at_end = ([s.velocity.forward_m_s for s in states if x < s.pose.x_m < x + 0.1] for x in (2, 3.4))
    assert min(along) > 0.55 and 0.25 < max(at_end) < 1.4 * CORNER_SPEED_M_S


def test_a_tail_that_swings_into_the_unseen_creeps_though_the_way_ahead_is_clear():
    outline, wanted = PRESETS["front-wheel"], Velocity(0.6, 0.5)
    speeds = []
    for beside_s in (0.0, math.inf):
        seen = Seen(unseen_s=lambda points, beside_s=beside_s: np.where(points[:, 0] > 0.2, 0, beside_s))
        situation = Situation(0.0, open_floor(), ORIGIN, ORIGIN, STILL, seen)
        guard = Guard(situation, outline, Lookout(outline, has_scanner=True), 0.6, is_jog=False)
        speeds.append(guard.judge(wanted).velocity.turn_rad_s * outline.back_m)
    assert speeds == pytest.approx([0.325, CREEP_SPEED_M_S], rel=0.02)


@pytest.mark.parametrize(("unseen_s", "is_allowed"), [(math.inf, False), (30.0, True)])
def test_the_map_speaks_for_the_end_of_a_wall_unless_that_was_seen_to_be_floor(unseen_s, is_allowed):
    """The scanner has seen the wall, but not its last 0.12 m, which lies just ahead of the left toe."""
    floor, start = with_box(room(6, 4), 1.86, 2.26, 1.94, 4), Pose(1.0, 2.0)
    seen = Seen(points_along((0.85, 0.37), (0.85, 1.8), 0.02), unseen_s=lambda at: np.full(len(at), unseen_s))
    situation = Situation(0.0, floor, start, ORIGIN, STILL, seen)
    guard = Guard(situation, LONG_CHAIR, Lookout(LONG_CHAIR, has_scanner=True), 0.6, is_jog=False)
    assert guard.allows(FORWARD) == is_allowed


def test_the_chair_may_slide_past_but_not_steer_towards_what_it_has_run_against():
    guard = guard_among(guessed=[(0.3, 0.347)])
    assert guard.allows(FORWARD) and guard.allows(Velocity(0.3, -0.01))
    assert not guard.allows(Velocity(0.3, 0.01))
