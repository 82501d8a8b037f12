"""A motion along a planned route: ask for a plan, follow it, wait for what is in the way, and ask again."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import Generic, TypeVar

from neurohelm.robot.geometry import STILL, Point, Velocity
from neurohelm.robot.navigation.drawing_away import DrawingAway
from neurohelm.robot.navigation.following import Follower
from neurohelm.robot.navigation.motions import Motion, Report, sentence, unstuck
from neurohelm.robot.navigation.planning.manoeuvres import Route
from neurohelm.robot.navigation.planning.scene import Scene, scene_in
from neurohelm.robot.navigation.planning.worker import Planner
from neurohelm.robot.safety.guard import OBSTACLE, PERSON, Guard
from neurohelm.robot.safety.limits import TICK_S
from neurohelm.robot.sensing.senses import Situation
from neurohelm.robot.state import Actor

EXPIRY_S = 600.0
WAIT_S = 0.5
WAIT_FOR_PERSON_S = 3.0

_NEAR_M = 1.2
_TRY_EVERY_S = 0.22
_LONGEST_RETRY_S = 8.0
_CAUTIONS_M = (0.0, 0.02, 0.0, 0.05)
"""Plans made on one spot differ, so that the chair does not try the same tight turn for ever."""

_Plan = TypeVar("_Plan")


class Routed(Motion, Generic[_Plan]):
    def __init__(self, command: str, actor: Actor, planner: Planner, now_s: float, report: Report) -> None:
        super().__init__(command, actor, now_s + EXPIRY_S)
        self._asked_by, self._planner, self._report = actor, planner, report
        self._follower: Follower | None = None
        self._asked: tuple[Future[_Plan], Situation] | None = None
        self._has_failed = False
        self._ticked_s = now_s
        self._running_s = 0.0
        """The time between legs does not count."""
        self._held_up_s = self._tried_s = 0.0
        self._plan_due_s, self._retry_s = 0.0, 1.0
        self._spot: tuple[float, Point] = (0.0, (math.inf, math.inf))
        self._cautions_m = itertools.cycle(_CAUTIONS_M)
        self._drawing_away = DrawingAway()

    @abstractmethod
    def _job(self, scene: Scene, situation: Situation) -> Callable[[], _Plan]:
        """What the planner is to work out. It must be fit to send to another process."""

    @abstractmethod
    def _adopt(self, plan: _Plan) -> Route | None:
        """Take note of the planner's answer, and give its route."""

    @abstractmethod
    def _review(self, situation: Situation, guard: Guard) -> None:
        """Called every tick, to end the motion or change its aim."""

    @property
    def _stuck_s(self) -> float:
        """How long the chair has stayed within a metre of one spot."""
        return self._running_s - self._spot[0]

    def _wanted(self, situation: Situation, guard: Guard) -> Velocity | None:
        passed_s, self._ticked_s = min(situation.now_s - self._ticked_s, 4 * TICK_S), situation.now_s
        self._running_s += passed_s
        if math.dist(self._spot[1], situation.pose.point) > 1.0:
            self._spot = (self._running_s, situation.pose.point)
            self._cautions_m = itertools.cycle(_CAUTIONS_M)
        self._collect_plan()
        if not self.ending:
            self._review(situation, guard)
        if self.ending:
            return None
        if situation.has_bumped:
            self._drawing_away.recoil(situation.velocity, guard, self._running_s)
            self._follower, self._asked, self._plan_due_s = None, None, 0.0
        if away := self._drawing_away.velocity(guard, self._running_s):
            return away
        if self._follower is None:
            self.waiting_because = sentence(_likely_cause(situation, guard)) if self._has_failed else ""
            self._ask_for_plan(situation, guard)
            return STILL
        if self._held_up_s and self._running_s - self._tried_s < _TRY_EVERY_S:
            self._held_up_s += passed_s
            return STILL
        self._tried_s = self._running_s
        wanted = self._follower.velocity(situation, guard)
        self.path = self._follower.path
        if wanted and (wanted == STILL or guard.allows(wanted := unstuck(wanted, guard))):
            self._held_up_s, self.waiting_because = 0.0, ""
            return wanted
        self._held_up_s += passed_s
        cause = guard.judge(wanted).cause if wanted else _likely_cause(situation, guard)
        self.waiting_because = sentence(cause)
        if self._held_up_s > (WAIT_FOR_PERSON_S if cause == PERSON else WAIT_S):
            self._ask_for_plan(situation, guard)
        return STILL

    def _ask_for_plan(self, situation: Situation, guard: Guard, *, on_the_move: bool = False) -> None:
        if (
            self._asked
            or self._running_s < self._plan_due_s
            or not (on_the_move or situation.velocity == STILL)
        ):
            return
        scene = replace(scene_in(situation, guard.outline), caution_m=next(self._cautions_m))
        self._asked = self._planner.submit(self._job(scene, situation)), situation

    def _collect_plan(self) -> None:
        if not (self._asked and self._asked[0].done()):
            return
        (plan, planned_in), self._asked = self._asked, None
        if plan.exception():
            self._give_up("The planner failed. Try again, or use a smaller map.")
        elif (route := self._adopt(plan.result())) is None:
            self._has_failed = True
            self._plan_due_s = self._running_s + self._retry_s
            # People move on at any moment, but a search among things would only fail again.
            self._retry_s = 1.0 if len(planned_in.seen.people) else min(2 * self._retry_s, _LONGEST_RETRY_S)
        else:
            self._follower, self._has_failed = Follower(route, planned_in), False
            self._held_up_s, self._retry_s = 0.0, 1.0
            self._plan_due_s = self._running_s + min(self._stuck_s / 10, _LONGEST_RETRY_S)

    def _start_afresh(self) -> None:
        self._follower = self._asked = None
        self._plan_due_s, self._spot = 0.0, (self._running_s, self._spot[1])

    def _give_up(self, reason: str) -> None:
        self.ending = ("gave up", reason)
        self._report("abandoned", "agent", reason)


def _likely_cause(situation: Situation, guard: Guard) -> str:
    people = situation.seen.people
    return PERSON if len(people) and (guard.outline.gaps_m(people) < _NEAR_M).any() else OBSTACLE
