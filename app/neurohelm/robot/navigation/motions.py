"""What all motions share, and the short ones: a step, and steering that lasts while it is repeated."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from neurohelm.robot.commands import STEPS, step_outcome
from neurohelm.robot.geometry import NO_POINTS, ORIGIN, Points, Pose, Velocity, clamp, wrap
from neurohelm.robot.navigation.lining_up import HeldCourse, course_straight
from neurohelm.robot.safety.guard import OBSTACLE, ON_THE_MAP, PERSON, Guard
from neurohelm.robot.safety.limits import scaled, speed_to_stop_in, turn_to_stop_in
from neurohelm.robot.sensing.senses import Situation
from neurohelm.robot.state import Actor, EventKind, Progress

Report = Callable[[EventKind, Actor, str], None]

STEP_EXPIRY_S = 20.0
"""Time for the widest turn and the step after it, at a creep."""
STEERING_EXPIRY_S = 0.65
"""A little longer than a decoder takes to repeat itself. With braking, the chair stands within a second."""
JOG_EXPIRY_S = 0.3

_LEG_SHORT_M = 0.03
_STEP_PATIENCE_S = 1.0
_SHUFFLE_M, _SHUFFLE_M_S = 0.3, 0.1
_STEERING_TURN_RAD_S = 0.35
"""Slow, because a decoder that lags by 1.5 s overshoots a turn by 30 degrees even so."""
_STEERING_REVERSE_M_S = 0.12
_STEERING = {
    "forward": (1, 0.0),
    "forward-left": (1, 0.5),
    "forward-right": (1, -0.5),
    "left": (0, 1.0),
    "right": (0, -1.0),
    "back": (-1, 0.0),
    "back-left": (-1, -0.5),
    "back-right": (-1, 0.5),
}


def sentence(cause: str) -> str:
    return f"{cause.capitalize()}."


class Motion(ABC):
    """Something that the chair was asked to do. Every motion ends by itself."""

    path: Points = NO_POINTS
    waiting_because = ""

    def __init__(self, command: str, actor: Actor, expires_s: float) -> None:
        self.command = self.activity = command
        self.actor = actor
        self.expires_s = expires_s
        self.ending: tuple[Progress, str] | None = None
        """How it came to its own end, and why."""
        self._course = HeldCourse()
        self._driven_m = 0.0
        self._leg_ends_m = math.inf
        self._odometry: Pose | None = None

    @property
    def leg_has_ended(self) -> bool:
        return self._driven_m > self._leg_ends_m - _LEG_SHORT_M

    def allow_leg(self, leg_m: float) -> None:
        """Go at most this much farther."""
        self._leg_ends_m = self._driven_m + leg_m

    def is_spent(self, now_s: float) -> bool:
        return now_s > self.expires_s or self.leg_has_ended

    def velocity(self, situation: Situation, guard: Guard) -> Velocity | None:
        """The velocity that it wants now, or None when it is over."""
        self._driven_m += math.dist((self._odometry or situation.odometry).point, situation.odometry.point)
        self._odometry = situation.odometry
        wanted = self._wanted(situation, guard)
        top_m_s = speed_to_stop_in(min(max(self._leg_ends_m - self._driven_m - _LEG_SHORT_M / 2, 0), 10))
        if wanted and abs(wanted.forward_m_s) > top_m_s:
            return scaled(wanted, top_m_s / abs(wanted.forward_m_s))
        return wanted

    @abstractmethod
    def _wanted(self, situation: Situation, guard: Guard) -> Velocity | None: ...

    def _turning(self, turn_rad_s: float, guard: Guard) -> Velocity:
        """On the spot, after a short shuffle if a corner would strike. Some protocols have no "back"."""
        turn = Velocity(0.0, turn_rad_s)
        allowed, cause = guard.judge(turn)
        is_cramped = cause in (OBSTACLE, ON_THE_MAP) and guard.outline.rim_speed_m_s(allowed) < _SHUFFLE_M_S
        if not is_cramped or self._driven_m > _SHUFFLE_M:
            return turn
        points = guard.obstacles.points
        gaps_m = guard.outline.gaps_m(points) - guard.obstacles.doubts_m
        gaps_m[guard.outline.closing_m_s(points, turn) <= 0] = math.inf
        away_m_s = -math.copysign(_SHUFFLE_M_S, points[gaps_m.argmin(), 0]) if len(points) else 0.0
        gently_rad_s = math.copysign(_SHUFFLE_M_S, turn_rad_s)
        shuffles = (Velocity(away_m_s, share * gently_rad_s) for share in (2, 0.5, 0))
        return next(filter(guard.allows, shuffles), turn)

    def _straight_on(self, line: Pose, speed_m_s: float, guard: Guard, now_s: float) -> Velocity:
        """Along a line of the chair's frame, lining up with a door if there is one."""
        gear = 1 if speed_m_s > 0 else -1
        course = self._course.get(now_s, lambda: course_straight(line, gear, guard.outline, guard.obstacles))
        return unstuck(course.at(speed_m_s), guard)


def unstuck(wanted: Velocity, guard: Guard) -> Velocity:
    """A chair that has no room for a curve may have it to draw its tail clear, or to turn its toes clear."""
    if not wanted.forward_m_s or guard.allows(wanted):
        return wanted
    speed_m_s, turn_rad_s = wanted
    others = [Velocity(clamp(speed_m_s, -_SHUFFLE_M_S, _SHUFFLE_M_S), 0.0)]
    if abs(turn_rad_s) > abs(speed_m_s) / 2:
        if guard.judge(wanted).cause == PERSON and not guard.leaves_person(speed_m_s):
            return wanted
        others.append(Velocity(0.0, clamp(turn_rad_s, -0.2, 0.2)))
    return next(filter(guard.allows, others), wanted)


class Jog(Motion):
    """Exactly what the operator asks for."""

    def __init__(self, direction: str, actor: Actor, speed_m_s: float, expires_s: float) -> None:
        super().__init__(direction, actor, expires_s)
        self.speed_m_s = speed_m_s

    def _wanted(self, situation: Situation, guard: Guard) -> Velocity:
        drive, turn = _STEERING[self.command]
        speed_m_s = self.speed_m_s if drive > 0 else _STEERING_REVERSE_M_S
        return Velocity(drive * speed_m_s, turn * _STEERING_TURN_RAD_S)


class Steering(Jog):
    """The same with help, since the subject cannot steer finely."""

    def _wanted(self, situation: Situation, guard: Guard) -> Velocity:
        asked = super()._wanted(situation, guard)
        if not asked.turn_rad_s:
            return self._straight_on(ORIGIN, asked.forward_m_s, guard, situation.now_s)
        return unstuck(asked, guard) if asked.forward_m_s else self._turning(asked.turn_rad_s, guard)


class Step(Motion):
    """Turn on the spot and then drive a fixed distance. A blocked step is dropped, not kept for later."""

    def __init__(self, direction: str, actor: Actor, now_s: float) -> None:
        super().__init__(direction, actor, now_s + STEP_EXPIRY_S)
        self._turn_rad, self._distance_m = STEPS[direction]
        self._heading_rad: float | None = None
        self._line: Pose | None = None
        self._free_s = now_s

    def _wanted(self, situation: Situation, guard: Guard) -> Velocity | None:
        if not len(self.path):
            self.path = np.array([situation.pose.point, step_outcome(situation.pose, self.command).point])
        if (wanted := self._turn(situation.odometry, guard) or self._drive(situation, guard)) is None:
            self.ending = ("standing", "")
        elif guard.allows(wanted):
            self._free_s = situation.now_s
        elif situation.now_s - self._free_s > _STEP_PATIENCE_S:
            self.ending = ("gave up", sentence(guard.judge(wanted).cause))
        return None if self.ending else wanted

    def _turn(self, odometry: Pose, guard: Guard) -> Velocity | None:
        if self._heading_rad is None:
            self._heading_rad = odometry.heading_rad + self._turn_rad
        left_rad = wrap(self._heading_rad - odometry.heading_rad)
        if self._line is None and self._turn_rad and left_rad * math.copysign(1, self._turn_rad) > 0.03:
            return self._turning(turn_to_stop_in(left_rad), guard)
        self._line = self._line or odometry._replace(heading_rad=self._heading_rad)
        return None

    def _drive(self, situation: Situation, guard: Guard) -> Velocity | None:
        odometry = situation.odometry
        line = self._line or odometry
        left_m = abs(self._distance_m) - math.dist(line.point, odometry.point)
        if left_m < 0.01:
            return None
        speed_m_s = math.copysign(speed_to_stop_in(left_m), self._distance_m)
        return self._straight_on(odometry.move_to(line), speed_m_s, guard, situation.now_s)
