"""Gaining a little room without a plan, after a bump or where the planner's moves are too long to fit."""

import math

import numpy as np

from neurohelm.robot.geometry import Velocity, arc, seen_from
from neurohelm.robot.safety.guard import Guard
from neurohelm.robot.safety.limits import scaled

_SPEED_M_S = 0.12
"""Of the fastest part of the outline."""
_RECOIL_S = 1.2
_TURN_SHARES = np.array([0, 0.15, 0.4, 0.7, 1])
_LOOK_M = 0.03
_CRAMPED_M = 0.04
_NEAR_M = 0.2


class DrawingAway:
    def __init__(self) -> None:
        self._until_s = -math.inf
        self._recoil: Velocity | None = None

    def recoil(self, pushed: Velocity, guard: Guard, now_s: float) -> None:
        """Whichever part has run against something, the same curve backwards draws it clear."""
        is_recoiling, speed_m_s = now_s < self._until_s, guard.outline.rim_speed_m_s(pushed)
        self._until_s = now_s if is_recoiling else now_s + _RECOIL_S
        self._recoil = scaled(pushed, -_SPEED_M_S / speed_m_s)

    def wriggle(self, until_s: float) -> None:
        self._until_s, self._recoil = until_s, None

    def velocity(self, guard: Guard, now_s: float) -> Velocity | None:
        """None once it is over."""
        wanted = (self._recoil or _roomiest(guard)) if now_s < self._until_s else None
        if wanted and guard.allows(wanted):
            return wanted
        self._until_s = -math.inf
        return None


def _roomiest(guard: Guard) -> Velocity | None:
    outline, (points, doubts_m, _) = guard.outline, guard.obstacles
    is_near = outline.gaps_m(points) - doubts_m < _NEAR_M
    shares = np.concatenate([_TURN_SHARES, -_TURN_SHARES[1:]])
    turns = np.tile(shares, 2) / outline.reach_m
    speeds = np.concatenate([1 - np.abs(shares), np.abs(shares) - 1])
    poses = arc(np.append(speeds, 0) * _LOOK_M, np.append(turns, 0) * _LOOK_M)
    gaps_m = outline.gaps_at_m(*seen_from(poses, points[is_near])) - doubts_m[is_near]
    *cramps, present = np.exp(-gaps_m / _CRAMPED_M).sum(axis=1)
    better = [move for move in np.argsort(cramps)[:4] if cramps[move] < 0.95 * present]
    moves = (scaled(Velocity(float(speeds[move]), float(turns[move])), _SPEED_M_S) for move in better)
    return next(filter(guard.allows, moves), None)
