"""The plan for a trip: round all that is known if it can be, and else round what is surely still there."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, Point, Points, lengths, nearest_m, thinned
from neurohelm.robot.navigation.planning.guide import Guide
from neurohelm.robot.navigation.planning.manoeuvres import Route, find_route
from neurohelm.robot.navigation.planning.scene import Scene
from neurohelm.robot.sensing.memory.people import WATCHED_M
from neurohelm.robot.sensing.senses import Situation

_IN_VIEW_M = 2.0
_AT_HAND_M = 0.3
_WALKS_ON_M = 0.8
"""Someone who walks farther off than this will be elsewhere by the time the chair is there."""
_BODY_M = 0.5


class Plan(NamedTuple):
    route: Route | None
    unmapped: Points = NO_POINTS
    """What the route goes round, to be borne in mind once it is out of view."""
    is_hopeless: bool = False
    """Even the empty floor has no way."""


def trip_job(scene: Scene, situation: Situation, goal: Point, earlier: Points) -> Callable[[], Plan]:
    """`earlier` is what the last plan went round."""
    seen, gaps_m = situation.seen, scene.outline.gaps_m
    is_unmapped = ~situation.floor.explains(scene.scanned)
    # Beyond that reach, nothing tells a walker from a thing.
    is_kept = ~is_unmapped | (lengths(seen.points) < WATCHED_M)
    is_stale = seen.blind(0.9 * seen.points) & (gaps_m(seen.points) > _AT_HAND_M)
    walking = situation.pose.to_world(seen.moving[gaps_m(seen.moving) > _WALKS_ON_M])
    unmapped, stale = scene.scanned[is_unmapped & is_kept], scene.scanned[is_stale]
    scene = replace(scene, scanned=scene.scanned[is_kept])
    return partial(_plan, scene, goal, earlier, unmapped, stale, walking)


def _plan(
    scene: Scene, goal: Point, earlier: Points, unmapped: Points, stale: Points, walking: Points
) -> Plan:
    people = np.vstack([scene.people, walking])
    scene = _without(scene, walking, _BODY_M)
    earlier = earlier[lengths(earlier - scene.start.point) > _IN_VIEW_M]
    if (route := find_route(replace(scene, scanned=np.vstack([scene.scanned, earlier])), goal)) is not None:
        things = unmapped[nearest_m(unmapped, people) > _BODY_M]
        return Plan(route, thinned(np.vstack([things, earlier]), 0.05))
    for hopeful in _hopeful(scene, stale, has_earlier=bool(len(earlier))):
        if (route := find_route(hopeful, goal)) is not None:
            return Plan(route)
    empty = replace(scene, scanned=NO_POINTS, people=NO_POINTS, guessed=NO_POINTS, doubt_m=0.0)
    return Plan(None, earlier, math.isinf(Guide(empty, goal).cost_from(scene.start.point)))


def _hopeful(scene: Scene, stale: Points, *, has_earlier: bool) -> Iterator[Scene]:
    """Without what is out of view, or without far-off people. They may have walked on, so go and look."""
    if has_earlier or len(stale):
        yield _without(scene, stale, 0.001)
    far_off = scene.people[scene.gaps_m(scene.people) > _IN_VIEW_M]
    if len(far_off):
        yield _without(scene, far_off, _BODY_M)


def _without(scene: Scene, gone: Points, within_m: float) -> Scene:
    """A wall that is dropped with them is still on the map."""
    scanned, people, guessed = (
        points[nearest_m(points, gone) > within_m] for points in (scene.scanned, scene.people, scene.guessed)
    )
    return replace(scene, scanned=scanned, people=people, guessed=guessed)
