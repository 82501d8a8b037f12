"""Everything that the chair knows of itself and its surroundings, and whether that can be trusted."""

import math
from dataclasses import dataclass, field

from neurohelm.robot.drivers.base import LINK_LOST, Driver, Readings, Scan, TimedPose
from neurohelm.robot.geometry import ORIGIN, Points, Pose, Velocity
from neurohelm.robot.maps.grid import OCCUPIED, Map, Mask
from neurohelm.robot.outline import Outline
from neurohelm.robot.sensing import faults
from neurohelm.robot.sensing.localisation import Localiser
from neurohelm.robot.sensing.memory.seen import ScanMemory, Seen
from neurohelm.robot.sensing.odometry import Track, measured_move
from neurohelm.robot.sensing.scanner.coverage import Coverage
from neurohelm.robot.sensing.scanner.mounting import MountCheck
from neurohelm.robot.sensing.scanner.shadow import Shadow
from neurohelm.robot.sensing.stalls import Stalls
from neurohelm.robot.sensing.walls import wall_offsets
from neurohelm.robot.state import Check

STALE_S = 0.5
UNFIXED_M = 1.5
"""A pose topic is stale after this far without a message. AMCL, for one, is silent while the robot stands."""
_MATCH_EVERY_M, _MATCH_EVERY_RAD = 0.25, 0.4


@dataclass(frozen=True, eq=False)
class Situation:
    """What a motion needs to know to choose its next velocity."""

    now_s: float
    floor: Map
    pose: Pose
    odometry: Pose
    """Drifts but never jumps, so short moves are measured on it."""
    velocity: Velocity
    seen: Seen = field(default_factory=Seen)
    position_sd_m: float = 0.0
    heading_sd_rad: float = 0.0
    """How uncertain the pose is."""
    has_bumped: bool = False
    """Whether the chair has just been found held by something that its scanner cannot see."""


class Senses:
    def __init__(self, driver: Driver, start: Pose, outline: Outline) -> None:
        self._driver = driver
        self._outline = outline
        self._scans = ScanMemory(outline)
        self._mounting = MountCheck(outline)
        self._track = Track()
        self._odometry: TimedPose | None = None
        """The base's last word, kept through a lost link."""
        self._time_s: float | None = None
        self._stalls = Stalls()
        self._mishap: str | None = None
        self._floor: Map | None = None
        self._has_map = False
        self._matched_at = ORIGIN
        self.localiser = Localiser(start)
        self.readings = Readings()

    @property
    def metres(self) -> float:
        return self._track.metres

    def update(self, now_s: float, floor: Map, sent: Velocity) -> Situation:
        before, self.readings = self.readings, self._driver.read(now_s)
        duration_s = 0.0 if self._time_s is None else now_s - self._time_s
        self._time_s, self._mishap = now_s, None
        if floor is not self._floor:
            if self._driver.is_simulated and self._floor and floor.cells is not self._floor.cells:
                self._scans = ScanMemory(self._outline)
            self._floor, self._has_map = floor, bool((floor.cells == OCCUPIED).any())
        if self._driver.has_odometry:
            self._follow_odometry()
            self._stalls.update(sent, duration_s, self._track.pose)
            if self._stalls.is_unanswered:
                self._mishap = faults.UNANSWERED
        else:
            self._move(ORIGIN.rolled(sent, min(duration_s, STALE_S)), now_s)
        if self.readings.links_lost != before.links_lost:
            self._mishap = LINK_LOST
        localiser, odometry = self.localiser, self._track.pose
        fix, tag, scan = self.readings.fix, self.readings.tag, self.readings.scan
        if fix and fix is not before.fix:
            localiser.place(fix.pose)
            localiser.move(self._track.at(fix.time_s).move_to(odometry))
        if tag and tag is not before.tag:
            localiser.see_tag(tag, floor.tag_cell_m)
        if scan and scan is not before.scan and len(scan.ranges_m) and self._driver.has_scanner:
            self._take(scan, floor)
        has_bumped = self._stalls.has_bumped and self._scans.bump(sent)
        seen = self._scans.seen(odometry, now_s)
        return Situation(
            now_s,
            floor,
            localiser.pose,
            odometry,
            sent,
            seen,
            *localiser.sds,
            has_bumped,
        )

    def learn_shadow(self) -> None:
        """Take what is inside the outline for the chair and its rider, who may have sat down meanwhile."""
        self._scans.viewer.shadow = Shadow(self._outline)

    def coverage(self) -> Coverage | None:
        view = self._scans.view
        return Coverage.of(view, self._outline) if view else None

    def fault(self, now_s: float) -> str | None:
        """Why the robot must not move, if there is a reason."""
        return next(
            filter(None, [self.readings.link_fault, self._mishap, *self._faults(now_s).values()]), None
        )

    def checks(self, now_s: float) -> list[Check]:
        """The connection test's line for the link and for each sensor that the base is meant to have."""
        link_fault, coverage = self.readings.link_fault, self.coverage()
        texts = {"Link": f"Connected: {self._driver.description}."}
        if coverage:
            texts |= {faults.SCANNER: coverage.text, faults.MOUNTING: self._mounting.text}
        return [
            Check(name, not fault, fault or texts.get(name, "Arriving."))
            for name, fault in ({"Link": link_fault} | self._faults(now_s)).items()
        ]

    def _faults(self, now_s: float) -> dict[str, str | None]:
        driver, readings, scans = self._driver, self.readings, self._scans
        found: dict[str, str | None] = {}
        if driver.has_scanner:
            is_arriving = readings.scan is not None and now_s - readings.scan.time_s <= STALE_S
            why = faults.NO_ECHOES if scans.scanned_s == -math.inf else faults.BLANKED
            found[faults.SCANNER] = _if(
                now_s - scans.scanned_s > STALE_S, why if is_arriving else faults.NO_SCAN
            )
        if scans.view:
            found[faults.MOUNTING] = readings.scanner_fault or self._mounting.fault
        if driver.has_odometry:
            stale = readings.odometry is None or now_s - readings.odometry.time_s > STALE_S
            found[faults.WHEELS] = _if(stale, faults.NO_ODOMETRY)
        if driver.has_fixes:
            stale = readings.fix is None or self.localiser.metres_since_placed > UNFIXED_M
            found[faults.POSITION] = _if(stale, faults.NO_POSITION)
        if self.localiser.is_lost:
            found[faults.POSITION] = faults.LOST
        return found

    def _take(self, scan: Scan, floor: Map) -> None:
        if self._mounting.mount not in (None, scan.mount):
            # The robot's description came after its first scans, which were put in the wrong place.
            self._scans = ScanMemory(self._outline)
        to_map = self.localiser.pose.then(self._track.pose.move_to(ORIGIN))

        def is_mapped(points: Points) -> Mask:
            return floor.explains(to_map.to_world(points))

        chair = self._track.at(scan.time_s - scan.delay_s)
        view = self._scans.add(scan, chair, is_mapped if self._has_map else None)
        self._mounting.add(view, scan.mount)
        move = self._matched_at.move_to(chair)
        has_moved = (
            math.hypot(move.x_m, move.y_m) > _MATCH_EVERY_M or abs(move.heading_rad) > _MATCH_EVERY_RAD
        )
        if has_moved and self._has_map and not self._driver.has_fixes:
            self._matched_at, scanner = chair, to_map.then(view.scanner).point
            self.localiser.see_walls(wall_offsets(to_map.to_world(view.points), scanner, floor))

    def _follow_odometry(self) -> None:
        latest = self.readings.odometry
        if latest is None or latest is self._odometry:
            return
        before, self._odometry = self._odometry or latest, latest
        move = measured_move(before, latest)
        if move is None:
            self._mishap = faults.JUMPED
            if latest.time_s - before.time_s > STALE_S:
                # The chair may have gone anywhere meanwhile, so what it remembers is of no use either.
                self._scans = ScanMemory(self._outline)
                self.localiser.is_lost = bool(self._floor and self._floor.blocked.any())
        self._move(move or ORIGIN, latest.time_s)

    def _move(self, move: Pose, time_s: float) -> None:
        self._track.move(move, time_s)
        if move != ORIGIN:
            self.localiser.move(move)


def _if(condition: bool, fault: str) -> str | None:
    return fault if condition else None
