"""What one scan shows. A beam without an echo may have met nothing, or may be blind; this tells which."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from neurohelm.robot.drivers.base import Scan
from neurohelm.robot.geometry import Points, Pose, bearings, lengths
from neurohelm.robot.maps.grid import Mask
from neurohelm.robot.outline import Outline
from neurohelm.robot.sensing.scanner.sectors import (
    DIRECTIONS,
    SECTORS,
    Indices,
    Ranges,
    beams_between,
    neighbours,
    sectors_at,
)
from neurohelm.robot.sensing.scanner.shadow import Shadow

FAR_M = 5.0
"""Real scanners lose dark and slanted surfaces from here on, whatever reach they claim."""
_APART_M = 0.25
"""Neighbouring points that are farther apart than this belong to different things."""
_SURE_SHARE_OF_REACH = 0.8
_DROPOUT_SECTORS = 6
_MAP_STEP_M = 0.3
_SMOOTH_M = 0.05


@dataclass(frozen=True, eq=False)
class View:
    """Poses and points are in the odometry frame, which never jumps. Other arrays have shape (sectors,)."""

    time_s: float
    chair: Pose
    scanner: Pose
    points: Points
    """In the order of their beams."""
    ranges_m: Ranges
    """NaN without an echo from outside the chair."""
    clear_m: Ranges
    """How far the floor is taken to be free. Zero where the scanner is blind."""
    in_field: Mask
    shaded: Mask
    """By the chair or its rider."""
    silent: Mask
    """Without an echo, though it has given one before and is more than a dropout."""
    nearest_m: float
    sure_m: float
    """Between these two ranges, whatever has given an echo can be expected to again."""

    @property
    def is_empty(self) -> bool:
        """A covered scanner still gives the odd stray echo."""
        return bool(np.count_nonzero(self.ranges_m > 0) <= 0.02 * np.count_nonzero(self.in_field))

    @property
    def edges(self) -> Points:
        """The ends of things, past which the scanner sees."""
        starts = starts_of_things(self.points)
        ends = self.points[np.concatenate([starts, starts - 1])]
        sectors, distances_m = self.locate(ends)
        return np.asarray(ends[neighbours(self.clear_m, 2)[:, sectors].max(axis=0) > distances_m + _APART_M])

    def locate(self, points: Points) -> tuple[Indices, Ranges]:
        """Each point's sector, and its distance from the scanner."""
        local = self.scanner.to_local(points)
        return sectors_at(bearings(local)), lengths(local)

    def shows_free(self, points: Points, beyond_m: float = 0.0) -> Mask:
        """Which points the beams pass, by this much, outside the blind zone."""
        sectors, distances_m = self.locate(points)
        return np.asarray((self.nearest_m < distances_m) & (distances_m + beyond_m < self.clear_m[sectors]))


class Viewer:
    def __init__(self, outline: Outline) -> None:
        self.shadow = Shadow(outline)
        self._has_echoed = np.zeros(SECTORS, dtype=bool)
        self._was_blind = np.zeros(SECTORS, dtype=bool)

    def view(self, scan: Scan, chair: Pose, is_mapped: Callable[[Points], Mask] | None) -> View:
        """`is_mapped` says which points of the odometry frame are walls or furniture, if there is a map."""
        beams = beams_between(scan.angles_rad[0], scan.angles_rad[-1], len(scan.angles_rad))
        scanner, sure_m = chair.then(scan.mount), min(_SURE_SHARE_OF_REACH * scan.reach_m, FAR_M)
        beam_ranges_m = _smoothed(scan.ranges_m)
        ranges_m = beams.by_sector(beam_ranges_m)
        shaded = self.shadow.sectors(ranges_m, scan.mount)
        ranges_m[shaded] = math.nan
        is_echo = ranges_m > 0
        self._has_echoed |= is_echo
        silent = beams.in_field & ~shaded & ~is_echo
        clear_m = np.where(is_echo, np.minimum(ranges_m, scan.reach_m), 0)

        gaps, widths, nearer_m, farther_m = _gaps(silent, ranges_m)
        is_dropout = (widths <= _DROPOUT_SECTORS) & (nearer_m > 0)
        clear_m[gaps[is_dropout]] = np.minimum(nearer_m[is_dropout], scan.reach_m)
        silent[gaps[is_dropout]] = False
        if not is_dropout.all():
            # Walls that run out of reach on both sides leave open space between them. One side will do
            # for a beam that is known to work.
            is_open = np.where(self._has_echoed[gaps], farther_m, nearer_m) >= sure_m
            clear_m[gaps[is_open & ~is_dropout]] = sure_m
            doubtful = gaps[~(is_open | is_dropout)]
            # A beam that has never echoed, even where the map has a wall, is masked on the robot.
            doubtful = doubtful[self._has_echoed[doubtful] | ~self._was_blind[doubtful]]
            if is_mapped and len(doubtful):
                meets_wall = _meet_walls(scanner, doubtful, sure_m, is_mapped)
                clear_m[doubtful[~meets_wall]] = sure_m
                self._was_blind[doubtful] |= meets_wall

        hit = (beam_ranges_m < FAR_M) & ~shaded[beams.sectors]
        points = scanner.to_world(_thinned(beams.directions[hit], beam_ranges_m[hit]))
        silent &= self._has_echoed
        return View(
            scan.time_s,
            chair,
            scanner,
            points,
            ranges_m,
            clear_m,
            beams.in_field,
            shaded,
            silent,
            scan.nearest_m,
            sure_m,
        )


def starts_of_things(points: Points) -> Indices:
    """Which points lie apart from the one before, in the order of their beams and once round."""
    return np.flatnonzero(lengths(points - np.roll(points, 1, axis=0)) > _APART_M)


def _gaps(silent: Mask, ranges_m: Ranges) -> tuple[Indices, Indices, Ranges, Ranges]:
    """Each silent sector, the width of its gap, and the nearer and the farther echo at the gap's ends."""
    gaps, others = np.flatnonzero(silent), np.flatnonzero(~silent)
    if not len(others):
        return gaps, np.full(SECTORS, SECTORS), ranges_m, ranges_m
    following = np.searchsorted(others, gaps)
    before, after = others[following - 1], others[following % len(others)]
    ends_m = ranges_m[before], ranges_m[after]
    return gaps, (after - before - 1) % SECTORS, np.fmin(*ends_m), np.fmax(*ends_m)


def _meet_walls(
    scanner: Pose, sectors: Indices, within_m: float, is_mapped: Callable[[Points], Mask]
) -> Mask:
    along_m = np.arange(within_m, 0.1, -_MAP_STEP_M)
    samples = (DIRECTIONS[sectors] * along_m[:, None, None]).reshape(-1, 2)
    return np.asarray(is_mapped(scanner.to_world(samples)).reshape(-1, len(sectors)).any(axis=0))


def _smoothed(ranges_m: Ranges) -> Ranges:
    """Averaged over five beams along a surface, but not across an edge."""
    count, padding = len(ranges_m), [math.nan] * 2
    padded_m = np.concatenate([padding, np.where(ranges_m < math.inf, ranges_m, math.nan), padding])
    rises_m = np.array([padded_m[start : start + count] for start in (0, 1, 3, 4)]) - padded_m[2:-2]
    is_along = np.abs(rises_m) < _SMOOTH_M
    return np.asarray(ranges_m + np.where(is_along, rises_m, 0).sum(axis=0) / (is_along.sum(axis=0) + 1))


def _thinned(directions: Points, ranges_m: Ranges) -> Points:
    """The echoes as points, 2 cm apart close by and 8 cm at 3 m. Both sides of every edge are kept."""
    points = directions * ranges_m[:, None]
    steps = lengths(points[1:] - points[:-1]) / (0.012 + 0.022 * ranges_m[1:])
    passed = np.floor(steps.cumsum())
    kept = np.ones(len(points), dtype=bool)
    kept[1:-1] = (passed[1:] > passed[:-1]) | (steps[:-1] > 1)
    return np.asarray(points[kept])
