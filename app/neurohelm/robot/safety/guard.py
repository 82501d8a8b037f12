"""The stop-before-collision agent. It sweeps the outline along the curve that is asked for, and slows it."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from neurohelm.robot.geometry import STILL, Velocity, arc, seen_from
from neurohelm.robot.outline import Lengths, Outline
from neurohelm.robot.safety.caution import limit_at_corners, limit_for_people, limit_where_blind
from neurohelm.robot.safety.limits import CREEP_SPEED_M_S, TICK_S, capped, ramped, scaled
from neurohelm.robot.safety.obstacles import Lookout, Obstacles
from neurohelm.robot.sensing.senses import Situation

SIDE_MARGIN_M = 0.015
"""The least gap at which the chair passes something still."""
SWING_MARGIN_M = 0.03
"""The same while it turns, since a corner can slip between two scanned points."""
MARGIN_M = 0.06
"""The gap at which it stops before such a thing."""

OBSTACLE = "an obstacle is in the way"
ON_THE_MAP = "the map shows something in the way"
OFF_THE_FLOOR = "the map shows the chair off the open floor"
PERSON = "someone may be close by"
BLIND = "the scanner cannot see that way"

_HEADWAY_S = 0.7
"""The chair keeps this far in time from each margin. That covers sensing, the link and braking."""
_TURN_SHORT_M = 0.012
_SLOWEST_M_S = 0.04
_TRAVELS_M = np.cumsum([0, 0.005, 0.012, 0.02, *[0.03] * 5, *[0.05] * 4, *[0.08] * 7])


class Verdict(NamedTuple):
    velocity: Velocity
    cause: str = ""
    """What is in the way, if the velocity is less than was wanted. The pace at corners needs no reason."""


class Guard:
    """Judges velocities for one tick. Speeds here are those of the fastest part of the outline."""

    def __init__(
        self, situation: Situation, outline: Outline, lookout: Lookout, top_speed_m_s: float, *, is_jog: bool
    ) -> None:
        self.outline = outline
        self._situation = situation
        self._top_speed_m_s = top_speed_m_s
        self._lookout = lookout
        self._is_jog = is_jog
        self._verdicts = {STILL: Verdict(STILL)}

    @cached_property
    def obstacles(self) -> Obstacles:
        found = self._lookout.obstacles(self._situation)
        if self._is_jog and self._is_off_the_floor:
            return Obstacles(found.points[: found.scanned], found.doubts_m[: found.scanned], found.scanned)
        return found

    def allows(self, wanted: Velocity) -> bool:
        return self.judge(wanted).velocity != STILL

    def leaves_person(self, speed_m_s: float) -> bool:
        """Whether driving straight this way draws away from the nearest person."""
        people = self._situation.seen.people
        return bool(len(people) and people[self.outline.gaps_m(people).argmin(), 0] * speed_m_s < 0)

    def judge(self, wanted: Velocity) -> Verdict:
        """As much of the wanted velocity as is safe, on the same curve."""
        if wanted not in self._verdicts:
            self._verdicts[wanted] = self._judge(capped(wanted, self._top_speed_m_s))
        return self._verdicts[wanted]

    def judge_with_momentum(self, wanted: Velocity) -> Verdict:
        """The chair cannot change its curve at once, so it brakes if the curve in between is unsafe."""
        verdict = self.judge(wanted)
        between = ramped(self._situation.velocity, verdict.velocity, TICK_S)
        speed_m_s = self.outline.rim_speed_m_s(between)
        if between != verdict.velocity != STILL and speed_m_s > CREEP_SPEED_M_S:
            limit_m_s, cause = self._limit_for_still_things(scaled(between, 1 / speed_m_s), speed_m_s)
            if speed_m_s > 1.5 * limit_m_s:
                return Verdict(STILL, cause)
        return verdict

    @cached_property
    def _is_off_the_floor(self) -> bool:
        """Then the position is wrong or the chair is in danger, and only the operator may move it."""
        return self._situation.floor.forbids(self._situation.pose.point)

    @cached_property
    def _gaps_m(self) -> Lengths:
        return self.outline.gaps_m(self.obstacles.points) - self.obstacles.doubts_m

    def _judge(self, wanted: Velocity) -> Verdict:
        speed_m_s = self.outline.rim_speed_m_s(wanted)
        if self._is_off_the_floor and not self._is_jog:
            return Verdict(STILL, OFF_THE_FLOOR)
        if speed_m_s == 0:
            return Verdict(wanted)
        if self._crosses_map(wanted):
            return Verdict(STILL, ON_THE_MAP)
        curve = scaled(wanted, 1 / speed_m_s)
        seen = self._situation.seen
        limit_m_s, cause = min(
            self._limit_for_still_things(curve, speed_m_s),
            (limit_for_people(seen, self.outline, curve), PERSON),
            (limit_at_corners(seen, self.outline, curve), ""),
            (limit_where_blind(seen, self.outline, curve), BLIND),
        )
        if limit_m_s > 0 and self._presses_on_guess(wanted):
            return Verdict(STILL, OBSTACLE)
        if limit_m_s >= speed_m_s:
            return Verdict(wanted)
        return Verdict(scaled(curve, limit_m_s) if limit_m_s >= _SLOWEST_M_S else STILL, cause)

    def _crosses_map(self, wanted: Velocity) -> bool:
        """A corrected position can put a drawn wall deep in the outline, where driving alters no gap."""
        points, doubts_m, scanned = self.obstacles
        is_inside = (self._gaps_m + doubts_m)[scanned:] < -MARGIN_M
        return bool((points[scanned:, 0][is_inside] * wanted.forward_m_s > 0).any())

    def _limit_for_still_things(self, curve: Velocity, speed_m_s: float) -> tuple[float, str]:
        straightness = abs(curve.forward_m_s)
        margin_m = SWING_MARGIN_M + (SIDE_MARGIN_M - SWING_MARGIN_M) * straightness
        short_m = (MARGIN_M - SIDE_MARGIN_M) * straightness + _TURN_SHORT_M * (1 - straightness)
        travels_m = _TRAVELS_M[: _TRAVELS_M.searchsorted(speed_m_s * _HEADWAY_S + short_m) + 1]
        (near,) = np.nonzero(self._gaps_m < travels_m[-1] + margin_m)
        if not len(near):
            return math.inf, ""
        poses = arc(travels_m * curve.forward_m_s, travels_m * curve.turn_rad_s)
        spare_m = self.outline.gaps_at_m(*seen_from(poses, self.obstacles.points[near]))
        # What is within the margin already may stay there, so that the chair can draw away from it.
        spare_m -= np.minimum(self.obstacles.doubts_m[near] + margin_m, spare_m[0] - 0.001)
        first = int((spare_m.min(axis=1) < 0).argmax())
        if first == 0:
            return math.inf, ""
        (met,) = np.nonzero(spare_m[first] < 0)
        shares = spare_m[first - 1, met] / (spare_m[first - 1, met] - spare_m[first, met])
        free_m = float(travels_m[first - 1] + shares.min() * (travels_m[first] - travels_m[first - 1]))
        cause = OBSTACLE if near[met[shares.argmin()]] < self.obstacles.scanned else ON_THE_MAP
        return (max((free_m - short_m) / _HEADWAY_S, _SLOWEST_M_S) if free_m > short_m else 0.0), cause

    def _presses_on_guess(self, wanted: Velocity) -> bool:
        """What the chair has run against may be a person, so it may not even steer that way."""
        guessed = self._situation.seen.guessed
        touching = guessed[self.outline.gaps_m(guessed) < SWING_MARGIN_M] if len(guessed) else guessed
        return bool(len(touching) and (self.outline.closing_m_s(touching, wanted) > 1e-9).any())
