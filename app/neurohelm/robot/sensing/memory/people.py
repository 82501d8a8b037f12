"""Telling which scanned points may be people. Points are in the odometry frame."""

import math
from collections import deque
from itertools import pairwise

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, Points, lengths
from neurohelm.robot.maps.grid import Mask
from neurohelm.robot.sensing.memory.time_grid import TimeGrid
from neurohelm.robot.sensing.scanner.sectors import Indices, Ranges, neighbours
from neurohelm.robot.sensing.scanner.view import View, starts_of_things

WATCHED_M = 3.0
REMEMBERED_S = 10.0
"""Whatever stands where something moved this recently is taken for a person, who may set off again."""
STANDING_S = 70.0
"""The same for something no wider than a person."""
_COMPARED_S = 0.5
"""A scan is compared with the one from this long ago."""
_MOVED_M = 0.1
_PERSON_WIDTH_M = 0.8
_UNSEEN_S = 30.0
_CELL_M = 0.1
_AROUND_M = (np.argwhere(np.ones((5, 5))) - 2) * _CELL_M


class People:
    def __init__(self) -> None:
        self.moving = self.paused = NO_POINTS
        self.walkers: list[Points] = []
        """The echoes of each thing of a person's width that has moved."""
        self._views: deque[tuple[View, Ranges]] = deque()
        self.moved_s, self._last_seen_s, self._first_seen_s = (TimeGrid(_CELL_M, 256) for _ in range(3))
        self._came_s = TimeGrid(_CELL_M, 256)
        """When something last moved there before it first gave an echo. A passer-by does not alter that."""
        self._wide_s = TimeGrid(2 * _CELL_M, 128)

    def add(self, view: View, is_watched: Mask) -> Mask:
        """Returns which of the view's points may be people, out of those near by and not on the map."""
        # The least of each sector and its neighbours, so that edges do not seem to move.
        clear_m = neighbours(view.clear_m, 3).min(axis=0).clip(max=WATCHED_M)
        self._views.append((view, clear_m))
        while self._views[0][0].time_s < view.time_s - _COMPARED_S:
            self._views.popleft()
        earlier, earlier_clear_m = self._views[0]
        arrived = _seen_through(earlier, earlier_clear_m, view.points)
        left = _seen_through(view, clear_m, earlier.points)
        self.moving = np.concatenate([arrived, left])
        if len(self.moving):
            self.moved_s[(self.moving[:, None] + _AROUND_M).reshape(-1, 2)] = view.time_s
            self._last_seen_s[self.moving] = -math.inf
        is_person, self.walkers = is_watched.copy(), []
        if is_watched.any():
            is_person[is_watched] = self._stand_like_people(view.points[is_watched], view.time_s)
        self.paused = view.points[is_person]
        return is_person

    def _stand_like_people(self, unmapped: Points, time_s: float) -> Mask:
        """What moved lately, and what is no wider than a person and has not been watched for long.

        Someone who stopped before the chair came into view looks just like a bin.
        """
        lately_s = time_s - REMEMBERED_S
        is_fresh = self._last_seen_s[unmapped] < time_s - _UNSEEN_S
        first_seen_s = np.where(is_fresh, time_s, self._first_seen_s[unmapped])
        self._first_seen_s[unmapped], self._last_seen_s[unmapped] = first_seen_s, time_s
        moved_s = self.moved_s[unmapped]
        self._came_s[unmapped] = came_s = np.where(is_fresh, moved_s, self._came_s[unmapped])
        standing = came_s > lately_s
        for thing in _things(unmapped):
            points = unmapped[thing]
            if lengths(points - points[0]).max() >= _PERSON_WIDTH_M:
                self._wide_s[points] = time_s
            elif np.mean(came_s[thing] > time_s - STANDING_S) > 0.5:
                standing[thing] = True
                self.walkers.append(points)
            # From inside a door, the end of a wall looks as narrow as a leg.
            elif first_seen_s[thing].min() > lately_s > self._wide_s[points].max():
                standing[thing] = True
        return standing


def _seen_through(view: View, clear_m: Ranges, points: Points) -> Points:
    sectors, distances_m = view.locate(points)
    return np.asarray(points[distances_m + _MOVED_M < clear_m[sectors]])


def _things(points: Points) -> list[Indices]:
    """The indices of each run of neighbouring points. A run may wrap from the last beam to the first."""
    starts = starts_of_things(points).tolist()
    if not starts:
        # One thing, either small or all round the chair, as are the walls of a room that has no map.
        return [np.arange(len(points))] if np.ptp(points, axis=0).max() < _PERSON_WIDTH_M else []
    return [np.arange(*run) for run in pairwise([starts[-1] - len(points), *starts])]
