"""The robot as the rest of Neurohelm sees it, and the loop that steers it."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.commands import DIRECTIONS, STOP, parse_command
from neurohelm.robot.drivers.base import Driver
from neurohelm.robot.geometry import NO_POINTS, STILL, Points, Pose, Velocity
from neurohelm.robot.maps.grid import Map
from neurohelm.robot.navigation.motions import JOG_EXPIRY_S, Jog, Motion
from neurohelm.robot.navigation.navigator import MODES, PLANNED_MODES, Navigator
from neurohelm.robot.navigation.planning.worker import Planner
from neurohelm.robot.navigation.routed import Routed
from neurohelm.robot.navigation.trip import Trip
from neurohelm.robot.outline import Outline
from neurohelm.robot.progress import Doing, Hindrances, after, during
from neurohelm.robot.safety.gate import Clearance, Gate, Lifeline
from neurohelm.robot.safety.guard import Guard
from neurohelm.robot.safety.limits import CREEP_SPEED_M_S, RADIUS_M, TICK_S, TOP_SPEED_M_S
from neurohelm.robot.safety.obstacles import Lookout
from neurohelm.robot.sensing.faults import BUMPED, SCANNER, WHEELS
from neurohelm.robot.sensing.scanner.coverage import Coverage
from neurohelm.robot.sensing.senses import Senses, Situation
from neurohelm.robot.state import Actor, Check, EventKind, Mode, RobotEvent, RobotState

NO_OUTLINE = (
    f"The chair's outline is not given, so it counts as a disc of radius {RADIUS_M:g} m, and toes that reach "
    "farther can strike things. Add front, back and width to the robot's address."
)

_JOG_SPEED_M_S = 0.25
_SHORTEST_LEG_M = 0.1
_STALLED_S = 1.0
_TRAIL_SPACING_M = 0.1
_TRAIL_POINTS = 10_000


class Robot:
    """Every method may be called from any thread. `on_event` is too, and must return quickly."""

    def __init__(
        self,
        driver: Driver,
        floor: Map,
        *,
        outline: Outline | None = None,
        planner: Planner | None = None,
        top_speed_m_s: float = TOP_SPEED_M_S,
        on_event: Callable[[RobotEvent], None] | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """By default plans are made inside the tick, which suits only a simulated clock."""
        self.outline = outline or Outline.disc(RADIUS_M)
        self.warnings = () if outline else (NO_OUTLINE,)
        self.is_simulated = driver.is_simulated
        self._driver = driver
        self._is_equipped = driver.has_scanner and driver.has_odometry
        self._top_speed_m_s = min(top_speed_m_s, TOP_SPEED_M_S if self._is_equipped else CREEP_SPEED_M_S)
        self._on_event = on_event
        self._clock = clock
        self._gate = Gate(driver, self._top_speed_m_s, clock, self._report)
        self._planner = planner or Planner()
        self._navigator = Navigator(floor.prepared(), self._planner, self._report)
        self._senses = Senses(driver, floor.start, self.outline)
        # Guards the senses and the map. A stop never waits for it.
        self._lock = threading.Lock()
        self._situation: Situation | None = None
        self._trail: Points = np.array([floor.start.point])
        self._lookout = Lookout(self.outline, has_scanner=driver.has_scanner)
        self._hindrances = Hindrances(self._report)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="robot control", daemon=True)

    @property
    def map(self) -> Map:
        return self._navigator.floor

    @property
    def places(self) -> tuple[str, ...]:
        """Those that the chair can drive to by itself."""
        return tuple(self.map.destinations) if self._is_equipped else ()

    @property
    def is_armed(self) -> bool:
        return self._gate.armed

    def set_map(self, floor: Map) -> None:
        """An edit of the map halts a trip. Another floor disarms the chair and puts it at the start."""
        is_another_floor = floor.origin_m != self.map.origin_m or not np.array_equal(
            floor.cells, self.map.cells
        )
        if is_another_floor:
            self.stop("operator", "The map was changed.")
        floor.prepared()
        with self._lock:
            self._navigator.floor = floor
            if is_another_floor:
                self._driver.move_to_map(floor)
                self._place(floor.start)
        if isinstance(self._navigator.latest, Routed):
            self._halt("operator", "The map was edited.")

    def set_pose(self, pose: Pose) -> None:
        """Say where on the map a real chair stands."""
        self.stop("operator", "The chair's position was corrected.")
        with self._lock:
            self._place(pose)

    def set_mode(self, mode: Mode) -> None:
        if mode not in MODES:
            raise NeurohelmError(f"'{mode}' is not a way to drive. Choose {', '.join(MODES)}.")
        if mode in PLANNED_MODES:
            if not self._is_equipped:
                way = "Assisted driving" if mode == "assisted" else "Driving to destinations"
                raise NeurohelmError(
                    f"{way} needs a scanner and wheel sensors. Drive by steps or continuously."
                )
            self._planner.prepare()
        if mode != self._navigator.mode:
            self._navigator.mode = mode
            self._halt("operator", "The way to drive was changed.")

    def set_goal(self, name: str) -> None:
        """Choose where the next "go" leads."""
        self._navigator.set_goal(name)

    def arm(self, clearance: Clearance) -> None:
        if not self._gate.armed:
            self._navigator.latest = None
        self._gate.arm(clearance)
        self._senses.learn_shadow()

    def stop(self, actor: Actor, reason: str) -> None:
        """Put zero on the wire before returning, and disarm."""
        self._gate.stop(actor, reason)

    def lifeline(self, name: str, timeout_s: float) -> Lifeline:
        """The name starts a sentence in messages: "The EEG"."""
        return self._gate.lifeline(name, timeout_s)

    def command(self, text: str, actor: Actor, *, leg_m: float = math.inf) -> bool:
        """Carry the command out now, in place of the last one, or not at all. Returns which.

        The chair goes at most `leg_m` from here. The same command again carries a trip or an assisted
        motion on along the same route, whether it is still moving or its leg has ended.
        """
        if not leg_m >= _SHORTEST_LEG_M:
            raise NeurohelmError(f"A leg of {leg_m:g} m is too short. Give {_SHORTEST_LEG_M:g} m or more.")
        command = parse_command(text)
        if command == STOP:
            self._halt(actor, STOP)
            return True
        try:
            self._start(command, actor, leg_m)
        except NeurohelmError as refusal:
            self._report("refused", actor, f"{command}: {refusal}")
            return False
        self._report("command", actor, command)
        return True

    def jog(self, direction: str) -> bool:
        """Move slowly for a moment at the operator's hand. Repeat it every 0.1 s while a button is held."""
        direction = parse_command(direction)
        if direction not in DIRECTIONS:
            raise NeurohelmError(f"'{direction}' is not a direction. Jog {', '.join(DIRECTIONS)}.")
        before = self._gate.motion
        jog = Jog(direction, "operator", _JOG_SPEED_M_S, self._clock() + JOG_EXPIRY_S)
        admitted = self._gate.admit_jog(jog)
        if admitted and not (before and (before.actor, before.activity) == ("operator", direction)):
            self._report("command", "operator", f"jog {direction}")
        return admitted

    def test_connection(self) -> list[Check]:
        """What is and is not arriving from the robot. Nothing moves."""
        with self._lock:
            checks = self._senses.checks(self._clock())
        without = f"None. The chair creeps at {self._top_speed_m_s:g} m/s, and someone must walk beside it."
        checks += [Check("Outline", True, warning) for warning in self.warnings]
        fitted = {SCANNER: self._driver.has_scanner, WHEELS: self._driver.has_odometry}
        return checks + [Check(name, True, without) for name, is_fitted in fitted.items() if not is_fitted]

    def coverage(self) -> Coverage | None:
        """Where the scanner sees, once it has reported."""
        return self._senses.coverage()

    def camera(self) -> bytes | None:
        return self._driver.camera()

    def state(self) -> RobotState:
        gate, situation, readings = self._gate, self._situation, self._senses.readings
        motion, velocity, latest = gate.motion, gate.velocity, self._navigator.latest
        pose = self._senses.localiser.pose
        if motion:
            doing = during(motion, self._hindrances.present)
        elif not gate.armed:
            doing = Doing(reason=stop.reason if (stop := gate.last_stop) else "")
        else:
            doing = after(latest) if latest else Doing()
        return RobotState(
            armed=gate.armed,
            mode=self._navigator.mode,
            pose=pose,
            velocity=velocity,
            busy=motion is not None or velocity != STILL,
            **doing._asdict(),
            path=motion.path if motion else NO_POINTS,
            scan=situation.pose.to_world(situation.seen.points) if situation else NO_POINTS,
            trail=self._trail,
            people=readings.people,
            goal=motion.name if isinstance(motion, Trip) else self._navigator.goal,
            at=self.map.destination_near(pose.point),
            steering_speed_m_s=self._navigator.steering_speed_m_s,
            metres=self._senses.metres,
            collisions=readings.collisions if self.is_simulated else None,
            last_stop=gate.last_stop,
            fault=gate.fault,
        )

    def tick(self, now_s: float) -> None:
        """Sense, decide and send, once. The control thread calls this; a test may instead, at any pace."""
        with self._lock:
            before, situation = self._situation, self._senses.update(now_s, self.map, self._gate.velocity)
            self._situation, fault = situation, self._senses.fault(now_s)
            if math.dist(self._trail[-1], situation.pose.point) >= _TRAIL_SPACING_M:
                self._trail = np.vstack([self._trail[-_TRAIL_POINTS:], situation.pose.point])
        if before and now_s - before.now_s > _STALLED_S and not self.is_simulated:
            fault = fault or "The computer stalled. Close other programs, then arm the robot again."
        self._gate.set_robot_fault(fault)
        if situation.has_bumped:
            self._report("blocked", "agent", BUMPED)
        motion = self._gate.motion
        self._gate.drive(motion, self._guarded_velocity(motion, situation))

    def start(self) -> None:
        """Tick in real time from now on."""
        self.tick(self._clock())
        self._thread.start()

    def close(self) -> None:
        try:
            self._gate.close("operator", "The robot was disconnected.")
        finally:
            self._closing.set()
            if self._thread.is_alive() and self._thread is not threading.current_thread():
                self._thread.join()
            self._driver.close()
            self._planner.close()

    def _run(self) -> None:
        try:
            while not self._closing.wait(TICK_S - self._clock() % TICK_S):
                self.tick(self._clock())
        except BaseException as error:
            self._gate.close("agent", f"The robot's control failed ({error!r}).")
            raise

    def _start(self, command: str, actor: Actor, leg_m: float) -> None:
        disarmed = NeurohelmError("The robot is not armed.")
        if not self._gate.armed:
            raise disarmed
        if motion := self._navigator.motion_for(command, actor, self._clock()):
            motion.allow_leg(leg_m)
            if not self._gate.admit(motion):
                raise disarmed

    def _halt(self, actor: Actor, text: str) -> None:
        was_busy = self._gate.motion is not None
        self._gate.halt()
        self._navigator.latest = None
        if was_busy:
            self._report("halted", actor, text)

    def _place(self, pose: Pose) -> None:
        self._senses.localiser.place(pose)
        self._trail = np.array([pose.point])

    def _guarded_velocity(self, motion: Motion | None, situation: Situation) -> Velocity | None:
        """What the motion wants, slowed by the stop-before-collision agent."""
        verdict = None
        if motion:
            guard = Guard(
                situation, self.outline, self._lookout, self._top_speed_m_s, is_jog=not self._gate.armed
            )
            if wanted := motion.velocity(situation, guard):
                verdict = guard.judge_with_momentum(wanted)
        self._hindrances.note(verdict, situation.now_s)
        return verdict.velocity if verdict else None

    def _report(self, kind: EventKind, actor: Actor, text: str) -> None:
        if self._on_event:
            self._on_event(RobotEvent(self._clock(), kind, actor, text, self._senses.localiser.pose))
