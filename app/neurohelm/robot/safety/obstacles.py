"""What the chair must keep clear of: what its scanner has seen, and what only the map knows."""

import math
from typing import NamedTuple

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, Points, lengths, nearest_m
from neurohelm.robot.outline import Lengths, Outline
from neurohelm.robot.sensing.senses import Situation

WATCHED_M = 1.3
"""How far from the outline obstacles are heeded."""

_MAP_READ_S = 0.28
_SAME_POINT_M = 0.05
_SAME_THING_M = (0.15, 0.25)
"""A scanned point stands for the map's within this distance, or more if the position is in doubt."""


class Obstacles(NamedTuple):
    """In the chair's frame."""

    points: Points
    doubts_m: Lengths
    """How much nearer each may really be."""
    scanned: int
    """So many of the points come from the scanner, and the rest from the map."""


def doubt_m(situation: Situation, distance_m: Lengths | float = 1.0) -> Lengths:
    """How far from its place on the map something at this distance may be: two standard deviations."""
    return 2 * np.hypot(situation.position_sd_m, situation.heading_sd_rad * np.asarray(distance_m))


def same_thing_m(situation: Situation) -> float:
    least_m, most_m = _SAME_THING_M
    return min(least_m + situation.position_sd_m, most_m)


def unseen_walls(situation: Situation, reach_m: float) -> tuple[Points, Points]:
    """The map's walls for which no scanned point stands: those away from any, and those hidden just by one.

    The second, such as the far corner of a jamb, are taken to be where the map has them. Any doubt
    there would shut the door.
    """
    pose, seen, same_m = situation.pose, situation.seen, same_thing_m(situation)
    walls = situation.floor.borders.black.near(pose.point, reach_m)
    local, scanned = (
        pose.to_local(walls),
        seen.points.compress(lengths(seen.points) < reach_m + same_m, axis=0),
    )
    apart_m = nearest_m(local, scanned)
    is_hidden = (apart_m > _SAME_POINT_M) & (apart_m < same_m) & np.isinf(seen.unseen_s(local))
    return walls[apart_m >= same_m], walls[is_hidden]


class Lookout:
    """Where the scanner sees a wall of the map, it knows better than the map where that is.

    That gets a chair through doors. Black cells that it does not see may be stairs or glass,
    and count as drawn walls do.
    """

    def __init__(self, outline: Outline, *, has_scanner: bool) -> None:
        self._reach_m = outline.reach_m + WATCHED_M
        self._has_scanner = has_scanner
        self._looked_in: Situation | None = None
        self._mapped = NO_POINTS
        self._trusted = 0

    def obstacles(self, situation: Situation) -> Obstacles:
        last = self._looked_in
        if not (
            last
            and last.floor is situation.floor
            and situation.now_s - last.now_s < _MAP_READ_S
            and math.dist(last.pose.point, situation.pose.point) < 0.3
        ):
            self._read_map(situation)
        scanned = np.concatenate([situation.seen.points, situation.seen.guessed])
        scanned = scanned.compress(lengths(scanned) < self._reach_m, axis=0)
        points = np.concatenate([scanned, situation.pose.to_local(self._mapped)])
        doubts_m, first = np.zeros(len(points)), len(scanned) + self._trusted
        if first < len(points):
            doubts_m[first:] = doubt_m(situation, lengths(points[first:]))
        return Obstacles(points, doubts_m, len(scanned))

    def _read_map(self, situation: Situation) -> None:
        point, borders = situation.pose.point, situation.floor.borders
        if self._has_scanner:
            doubted, trusted = unseen_walls(situation, self._reach_m)
        else:
            # Someone walks beside such a base, and no door would be left if its walls were in doubt.
            doubted, trusted = NO_POINTS, borders.not_floor.near(point, self._reach_m)
        self._mapped = np.concatenate([trusted, doubted, borders.forbidden.near(point, self._reach_m)])
        self._trusted = len(trusted)
        self._looked_in = situation
