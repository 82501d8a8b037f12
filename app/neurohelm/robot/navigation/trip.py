"""A trip to a destination, which goes round what stays in its way and draws aside for people."""

import math
from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from neurohelm.robot.commands import GOTO
from neurohelm.robot.geometry import NO_POINTS, Point, Points, thinned
from neurohelm.robot.navigation.following import Follower
from neurohelm.robot.navigation.giving_way import route_aside
from neurohelm.robot.navigation.motions import Report, sentence
from neurohelm.robot.navigation.planning.manoeuvres import POSE_SPACING_M, Route
from neurohelm.robot.navigation.planning.scene import Scene
from neurohelm.robot.navigation.planning.trips import Plan, trip_job
from neurohelm.robot.navigation.planning.worker import Planner
from neurohelm.robot.navigation.routed import EXPIRY_S, Routed
from neurohelm.robot.safety.guard import PERSON, Guard
from neurohelm.robot.sensing.senses import Situation
from neurohelm.robot.state import Actor

GIVE_WAY_S = 18.0
"""The chair draws aside once it has been kept within a metre of one spot for this long."""
GIVE_UP_S = 90.0
"""A trip is abandoned once the chair has stayed within a metre of one spot for this long."""

_STAYS_S = (4.0, 9.0, 2.0, 6.0, 13.0, 5.0)
"""How long the chair stands aside each time. It varies, to keep out of step with someone who paces."""
_ASIDE_S = 15.0
_WRIGGLE_S = 3.0
_FOOTSTEP_TICKS = 200
_DETOUR_M = 3.0
_PACE_M_S = 0.3


def _plan_aside(scene: Scene, trodden: Points, unmapped: Points) -> Plan:
    return Plan(route_aside(scene, trodden), unmapped)


class Trip(Routed[Plan]):
    def __init__(
        self, name: str, goal: Point, actor: Actor, planner: Planner, now_s: float, report: Report
    ) -> None:
        super().__init__(GOTO + name, actor, planner, now_s, report)
        self.name = name
        self.activity = f"going to {name}"
        self._goal = goal
        self._unmapped = NO_POINTS
        self._trodden: deque[Points] = deque(maxlen=_FOOTSTEP_TICKS)
        self._stays_s = list(_STAYS_S)
        self._aside_until_s: float | None = None
        self._aside = ""
        self._has_drawn_aside = False
        self._backed_off_at_m = self._met_someone_s = -math.inf
        self._detour_until_m = -math.inf

    def _job(self, scene: Scene, situation: Situation) -> Callable[[], Plan]:
        if self._aside_until_s is not None:
            return partial(
                _plan_aside, scene, thinned(np.vstack([NO_POINTS, *self._trodden]), 0.1), self._unmapped
            )
        return trip_job(scene, situation, self._goal, self._unmapped)

    def _adopt(self, plan: Plan) -> Route | None:
        self._unmapped = plan.unmapped
        if plan.is_hopeless and not self._driven_m > 0.3:
            self._give_up(f"No way to {self.name} is wide enough. Check the map's walls and the destination.")
        elif self._aside_until_s is not None:
            if plan.route is None:
                self._aside_until_s = self._running_s
                self._drawing_away.wriggle(self._running_s + _WRIGGLE_S)
        elif plan.route and self._follower:
            if self._is_better_to_wait(plan.route, self._follower):
                return None
            if self._driven_m > self._detour_until_m:
                self._report("detour", "agent", f"Going round an obstacle on the way to {self.name}.")
            self._detour_until_m = self._driven_m + _DETOUR_M
        return plan.route

    def _is_better_to_wait(self, detour: Route, follower: Follower) -> bool:
        """Most people move on soon, so a way round one is taken once the wait has cost as much time."""
        extra_m = sum(len(poses) for _, poses in detour) * POSE_SPACING_M - follower.left_m
        return self.waiting_because == sentence(PERSON) and extra_m > _PACE_M_S * self._stuck_s

    def _review(self, situation: Situation, guard: Guard) -> None:
        if len(situation.seen.moving):
            self._trodden.append(situation.pose.to_world(situation.seen.moving))
        if self.waiting_because == sentence(PERSON):
            self._met_someone_s = self._running_s
        is_done = self._follower is not None and self._follower.is_done
        if self._aside_until_s is not None:
            self._stand_aside(self._aside_until_s, is_done)
        elif is_done:
            self.ending = ("arrived", f"Arrived at {self.name}.")
            self._report("arrived", self._asked_by, self.name)
        elif self._stuck_s > GIVE_UP_S:
            self._give_up(f"The way to {self.name} stays blocked. Clear it and try again.")
        elif self._running_s > EXPIRY_S - 1:  # A moment before the gate would drop the trip without a word.
            self._give_up(f"The trip to {self.name} has taken too long. Clear the way and try again.")
        elif self._stuck_s > GIVE_WAY_S and self._stays_s and self.waiting_because:
            self._draw_aside()
        self.actor, self.activity = self._doing()

    def _draw_aside(self) -> None:
        """For a thing, once in a place: from farther off, the scanner may see more of the way."""
        is_for_person = self._running_s - self._met_someone_s < GIVE_WAY_S
        if is_for_person or self._driven_m > self._backed_off_at_m + _DETOUR_M:
            self._backed_off_at_m = self._backed_off_at_m if is_for_person else self._driven_m
            self._aside = "giving way to someone" if is_for_person else "backing off to try again"
            self._start_afresh()
            self._aside_until_s, self._has_drawn_aside = self._running_s + _ASIDE_S, False
            self._report("detour", "agent", f"{self._aside.capitalize()} on the way to {self.name}.")

    def _stand_aside(self, until_s: float, is_there: bool) -> None:
        if is_there and not self._has_drawn_aside:
            self._aside_until_s, self._has_drawn_aside = self._running_s + self._stays_s[0], True
        elif self._running_s > until_s:
            self._aside_until_s = None
            del self._stays_s[0]
            self._start_afresh()

    def _doing(self) -> tuple[Actor, str]:
        if self._aside_until_s is not None:
            return "agent", self._aside
        if self.waiting_because:
            return "agent", "waiting for the way to clear"
        if self._driven_m < self._detour_until_m:
            return "agent", "going round an obstacle"
        return self._asked_by, f"going to {self.name}"
