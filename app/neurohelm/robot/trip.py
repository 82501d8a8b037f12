"""A trip to a destination: follow the route, wait for what is in the way, and go round it if it stays."""

import math

import numpy as np

from neurohelm.robot.agent import MARGIN_M, Surroundings
from neurohelm.robot.geometry import NO_POINTS, STILL, Point, Points, Velocity, lengths, unit_vectors
from neurohelm.robot.limits import TOP_SPEED_M_S, speed_to_stop_in, turn_to_stop_in
from neurohelm.robot.motions import Motion, Report
from neurohelm.robot.senses import Situation
from neurohelm.robot.state import Actor
from neurohelm.robot.wayfinding import Wayfinder

WAIT_S = 2.0
GIVE_UP_S = 45.0
"""A trip is abandoned once the chair has stayed within a metre of one spot for this long."""
EXPIRY_S = 600.0

_ARRIVED_M = 0.1
_NEAR_ENOUGH_M = 0.4
_AIM_M = 0.6
_WATCHED_M = 1.2
_SKIRTING_M = MARGIN_M + 0.015
_SWERVES_RAD = np.radians(sorted(range(-70, 71, 5), key=abs))
_TURN_ON_SPOT_RAD = math.radians(45)


class Trip(Motion):
    def __init__(self, name: str, actor: Actor, wayfinder: Wayfinder, now_s: float, report: Report) -> None:
        super().__init__(actor, f"going to {name}", now_s + EXPIRY_S)
        self.name = name
        self.arrived = False
        self._asked_by = actor
        self._goal = wayfinder.floor.destinations[name]
        self._wayfinder = wayfinder
        self._report = report
        self._obstacles = NO_POINTS
        self._held_up_s: float | None = None
        self._progress: tuple[float, Point] = (now_s, (math.inf, math.inf))

    def velocity(self, situation: Situation) -> Velocity | None:
        if self._is_stuck(situation):
            self._report(
                "abandoned", "agent", f"The way to {self.name} stays blocked. Clear it and try again."
            )
            return None
        if not len(self.path):
            return self._set_off(situation)
        route = situation.pose.to_local(self.path)
        passed = int(lengths(route[:40]).argmin())
        self.path, route = self.path[passed:], route[passed:]
        left_m = math.hypot(*route[-1]) if len(route) < 20 else math.inf
        way_is_blocked = self._is_blocked(situation)
        wanted = None if way_is_blocked else _follow(route, left_m, situation.surroundings)
        if left_m < _ARRIVED_M or (wanted is None and left_m < _NEAR_ENOUGH_M):
            self.arrived = True
            self._report("arrived", self._asked_by, self.name)
            return None
        if wanted is None:
            return self._wait(situation)
        self._held_up_s = None
        if (
            lengths(self._obstacles - situation.pose.point) < _WATCHED_M + situation.surroundings.radius_m
        ).any():
            self.actor, self.activity = "agent", "going round an obstacle"
        else:
            self.actor, self.activity = self._asked_by, f"going to {self.name}"
        return wanted

    def _set_off(self, situation: Situation) -> Velocity | None:
        # Planning on a large map takes longer than a tick, so it is only ever done at a standstill.
        if situation.velocity != STILL:
            return STILL
        path = self._wayfinder.route(situation.pose.point, self._goal)
        if path is None:
            self._report(
                "abandoned",
                "agent",
                f"No way to {self.name} is wide enough. Check the map's walls and the destination.",
            )
            return None
        self.path = path
        return STILL

    def _is_stuck(self, situation: Situation) -> bool:
        since_s, spot = self._progress
        if math.dist(spot, situation.pose.point) > 1.0:
            self._progress = (situation.now_s, situation.pose.point)
            return False
        return situation.now_s - since_s > GIVE_UP_S

    def _unmapped(self, situation: Situation, reach_m: float) -> Points:
        points = situation.surroundings.points
        seen = situation.pose.to_world(points[lengths(points) < reach_m])
        return seen[~situation.floor.explains(seen)]

    def _is_blocked(self, situation: Situation) -> bool:
        """Whether something that is not on the map lies on the next stretch of the route."""
        radius_m = situation.surroundings.radius_m
        seen = self._unmapped(situation, _WATCHED_M + radius_m)
        if not len(seen):
            return False
        stretch = self.path[:24:2]
        return bool((np.linalg.norm(seen[:, None] - stretch, axis=2) < radius_m - 0.05).any())

    def _wait(self, situation: Situation) -> Velocity:
        if self._held_up_s is None:
            self._held_up_s = situation.now_s
            self.actor, self.activity = "agent", "waiting for the way to clear"
        if situation.now_s - self._held_up_s > WAIT_S and situation.velocity == STILL:
            self._held_up_s = situation.now_s
            self._go_round(situation)
        return STILL

    def _go_round(self, situation: Situation) -> None:
        """Plan along the boundary that the scanner has traced so far. More of it is seen on the way."""
        seen = self._unmapped(situation, 3.0)
        if not self._is_blocked(situation):
            # The gap ahead is narrower than the map says. Close it, so that another way is tried.
            self._obstacles = np.vstack([self._obstacles, self.path[:12][-1]])
        # What was seen earlier may have been a person who has since walked on.
        for obstacles in (np.vstack([self._obstacles, seen]), seen):
            path = self._wayfinder.route(situation.pose.point, self._goal, obstacles)
            if path is not None:
                self.path, self._obstacles = path, obstacles
                self._report("detour", "agent", f"Going round an obstacle on the way to {self.name}.")
                return


def _follow(route: Points, left_m: float, surroundings: Surroundings) -> Velocity | None:
    """Head for a point a little way along the route, skirting whatever the scanner sees. None if boxed in."""
    beyond = lengths(route[:60]) >= _AIM_M
    aim = route[beyond.argmax()] if beyond.any() else route[:60][-1]
    bearings_rad = math.atan2(aim[1], aim[0]) + _SWERVES_RAD
    free_m = surroundings.free_distances_m(unit_vectors(bearings_rad), _SKIRTING_M)
    is_open = free_m >= min(math.hypot(*aim), 0.4)
    if not is_open.any():
        return None
    bearing_rad = math.remainder(bearings_rad[is_open.argmax()], math.tau)
    alignment = max(0.0, 1 - (bearing_rad / _TURN_ON_SPOT_RAD) ** 2)
    speed_m_s = min(TOP_SPEED_M_S, speed_to_stop_in(min(left_m, 2.0))) * alignment
    turn_rad_s = min(turn_to_stop_in(bearing_rad), 2.5 * bearing_rad, key=abs)
    return Velocity(speed_m_s, turn_rad_s)
