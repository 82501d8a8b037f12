"""What the scanner has seen and not yet seen gone, in the odometry frame."""

import math

import numpy as np

from neurohelm.robot.geometry import NO_POINTS
from neurohelm.robot.maps.grid import Mask
from neurohelm.robot.sensing.memory.people import REMEMBERED_S, STANDING_S, WATCHED_M, People
from neurohelm.robot.sensing.memory.time_grid import TimeGrid
from neurohelm.robot.sensing.scanner.sectors import Indices, Ranges, neighbours
from neurohelm.robot.sensing.scanner.view import View

_SAME_SURFACE_M = 0.04
_RIM_SECTORS = 2
_STRIDE_M = 0.15
"""Something this near the blind zone may be inside it by the next scan."""
_WALKING_S = 1.0
"""A point counts as walking if something moved there this shortly before it was seen, or since."""
_SILENCE_S = {"walking": 0.3, "likely gone": 2.0, "fixed": 20.0}
"""For how long a point outlives its echo, while its beam gives no other."""
_HIDDEN_WALKER_S = 3.0
_MOST_POINTS = 2000
_SUDDEN_S = 0.7
_BLANK_DEG, _SOLE_BLANK_DEG, _BLANK_STEP_DEG = 60, 18, 6


class Obstacles:
    """Each scan replaces the points that it can check, so noise never piles up."""

    def __init__(self, people: People) -> None:
        self.points = self.people = NO_POINTS
        """The second are those that may be someone who stands there, outside the scanner's field."""
        self._people = people
        self._echoed_s = TimeGrid(0.02, 512)
        self._seen_s = self._silent_s = np.empty(0)
        self._is_person = np.empty(0, dtype=bool)
        self._time_s = -math.inf

    def add(self, view: View, is_person: Mask, is_kept: Mask) -> None:
        """The masks are over the view's points."""
        sectors, distances_m = view.locate(self.points)
        self._echoed_s[view.points] = view.time_s
        beyond_m = view.ranges_m[sectors] - distances_m
        # Not at the rim of what is seen, or a wall that slid slowly out of view would leave no points behind.
        is_checked = (np.abs(beyond_m) < _SAME_SURFACE_M) & (distances_m > view.nearest_m + _SAME_SURFACE_M)
        is_checked &= neighbours(view.clear_m, _RIM_SECTORS).min(axis=0)[sectors] > 0
        is_checked |= self._echoed_s[self.points] == view.time_s
        # One beam that passes is not enough: a pole that slips out of sight would lose its last point.
        is_checked |= (beyond_m > 0) & (neighbours(view.clear_m).min(axis=0)[sectors] > distances_m)
        is_too_near = distances_m < view.nearest_m + _STRIDE_M
        silent_s = (self._silent_s + min(view.time_s - self._time_s, 0.5)) * _unanswered(
            view, sectors, distances_m
        )
        rested_s = self._seen_s - self._people.moved_s[self.points]
        is_walking = rested_s < _WALKING_S
        is_likely_gone = self._is_person | (view.clear_m[sectors] > distances_m)
        patience_s = np.where(is_likely_gone, _SILENCE_S["likely gone"], _SILENCE_S["fixed"])
        patience_s[is_walking & self._is_person] = _SILENCE_S["walking"]
        # Things stay where they were left. People do not, unless they stand too near to be seen.
        lifetimes_s = np.where(is_walking, _HIDDEN_WALKER_S * ~(beyond_m > 0), STANDING_S)
        has_left = (rested_s < STANDING_S) & (view.time_s - self._seen_s > lifetimes_s)
        has_left &= (beyond_m > 0) | (self._is_person & ~(is_too_near & view.in_field[sectors]))
        is_gone = is_checked | has_left | (silent_s > patience_s) | (distances_m > WATCHED_M)
        kept, count = np.flatnonzero(~is_gone)[:_MOST_POINTS], np.count_nonzero(is_kept)
        minded_s = np.where(rested_s < STANDING_S, STANDING_S, REMEMBERED_S)
        is_out_of_view = ~view.in_field[sectors] & (view.time_s - self._seen_s < minded_s)
        self.people = self.points[is_out_of_view & self._is_person & ~is_walking & ~is_gone]
        self.points = np.concatenate([view.points[is_kept], self.points[kept]])
        self._seen_s = np.concatenate([np.full(count, view.time_s), self._seen_s[kept]])
        self._silent_s = np.concatenate([np.zeros(count), silent_s[kept]])
        self._is_person = np.concatenate([is_person[is_kept], self._is_person[kept]])
        self._time_s = view.time_s

    def are_blanked_in(self, view: View) -> bool:
        """Whether too much of what should give an echo has stopped doing so, as under a blanket."""
        if not view.silent.any():
            return False
        sectors, distances_m = view.locate(self.points)
        is_missing = _unanswered(view, sectors, distances_m) & (distances_m < view.sure_m)
        is_missing &= self._seen_s - self._people.moved_s[self.points] > _WALKING_S
        if view.is_empty:
            is_missing &= ~self._is_person | (self._seen_s == self._time_s)
            limit_deg = _SOLE_BLANK_DEG
        else:
            is_missing &= self._seen_s > self._time_s - _SUDDEN_S
            limit_deg = _BLANK_DEG
        return len(set((sectors[is_missing] // _BLANK_STEP_DEG).tolist())) * _BLANK_STEP_DEG >= limit_deg


def _unanswered(view: View, sectors: Indices, distances_m: Ranges) -> Mask:
    """Which points lie on a silent beam, unless something in the blind zone explains its silence."""
    is_silent: Mask = view.silent[sectors]
    too_near = sectors[is_silent & (distances_m < view.nearest_m + _STRIDE_M)]
    if len(too_near):
        is_hidden = np.zeros_like(view.silent)
        is_hidden[too_near] = True
        is_silent &= ~neighbours(is_hidden, _BLANK_STEP_DEG)[:, sectors].any(axis=0)
    return is_silent
