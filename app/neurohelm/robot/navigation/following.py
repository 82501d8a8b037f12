"""Driving a planned route, stretch by stretch."""

import math

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, STILL, Points, Pose, Poses, Velocity, lengths, wrap
from neurohelm.robot.navigation.lining_up import HORIZON, SPACING_M, HeldCourse, course_along
from neurohelm.robot.navigation.planning.manoeuvres import POSE_SPACING_M, Route
from neurohelm.robot.safety.guard import Guard
from neurohelm.robot.safety.limits import speed_to_stop_in, turn_to_stop_in
from neurohelm.robot.sensing.senses import Situation

_STRIDE = round(SPACING_M / POSE_SPACING_M)
_TURN_RAD_S = 0.9
_SETTLING_M = 2.0
"""A route fits what the scanner saw when it was planned, so a corrected position is taken up this slowly."""
_ASTRAY_M = 0.5


class Follower:
    def __init__(self, route: Route, planned_in: Situation) -> None:
        self._route = list(route)
        self._pose, self._odometry = planned_in.pose, planned_in.odometry
        self._passed = 0
        self._course = HeldCourse()
        self._places = np.vstack([NO_POINTS, *(stretch.poses[:, :2] for stretch in route)])

    @property
    def path(self) -> Points:
        """What is left of the route."""
        return self._places[self._passed :: _STRIDE]

    @property
    def left_m(self) -> float:
        """A turn on the spot counts as some way too."""
        return (len(self._places) - self._passed) * POSE_SPACING_M

    @property
    def is_done(self) -> bool:
        return not self._route

    def velocity(self, situation: Situation, guard: Guard) -> Velocity | None:
        """None if something lies on the route, or the chair has left it."""
        self._track(situation)
        while self._route:
            gear, poses = self._route[0]
            if gear:
                wanted, is_nearly_there = self._drive(gear, guard, situation.now_s)
            else:
                left_rad = wrap(poses[-1, 2] - self._pose.heading_rad)
                if abs(left_rad) > 2.5:
                    left_rad = math.copysign(left_rad, poses[-1, 2] - poses[0, 2])
                turn_rad_s = math.copysign(min(abs(turn_to_stop_in(left_rad)), _TURN_RAD_S), left_rad)
                wanted = Velocity(0.0, turn_rad_s) if abs(left_rad) > 0.025 else STILL
                is_nearly_there = abs(left_rad) < 0.1
            if wanted != STILL and not (is_nearly_there and (wanted is None or not guard.allows(wanted))):
                return wanted
            self._passed += len(self._route.pop(0).poses)
            self._course = HeldCourse()
        return STILL

    def _track(self, situation: Situation) -> None:
        move, self._odometry = self._odometry.move_to(situation.odometry), situation.odometry
        pose = self._pose.then(move)
        share = min(math.hypot(move.x_m, move.y_m) / _SETTLING_M, 1)
        self._pose = pose.then(Pose(*(share * error for error in pose.move_to(situation.pose))))

    def _drive(self, gear: int, guard: Guard, now_s: float) -> tuple[Velocity | None, bool]:
        stretch = self._route[0]
        distances_m = lengths(stretch.poses[:20, :2] - self._pose.point)
        passed = int(distances_m.argmin())
        if distances_m[passed] > _ASTRAY_M:
            return None, False
        poses = stretch.poses[passed:]
        self._route[0], self._passed = stretch._replace(poses=poses), self._passed + passed
        beyond_m = gear * Pose(*poses[0].tolist()).move_to(self._pose).x_m
        left_m = (len(poses) - 1) * POSE_SPACING_M - beyond_m
        if left_m < 0.015:
            return STILL, True
        speed_m_s = gear * speed_to_stop_in(left_m)
        if len(path := poses[: HORIZON * _STRIDE + 1 : _STRIDE]) < 2:
            return Velocity(speed_m_s, 0.0), True
        course = self._course.get(
            now_s, lambda: course_along(self._local(path), gear, guard.outline, guard.obstacles)
        )
        return (None if course.is_blocked else course.at(speed_m_s)), left_m < 0.1

    def _local(self, path: Poses) -> Poses:
        return np.column_stack([self._pose.to_local(path[:, :2]), path[:, 2] - self._pose.heading_rad])
