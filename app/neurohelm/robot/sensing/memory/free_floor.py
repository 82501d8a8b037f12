"""When each part of the floor near the chair was last seen free, in the odometry frame."""

import math

import numpy as np
from numpy.typing import NDArray

from neurohelm.robot.geometry import Points
from neurohelm.robot.sensing.scanner.sectors import SECTORS, sectors_at
from neurohelm.robot.sensing.scanner.view import View

_CELL_M = 0.05
_REACH = 50
"""Cells from the scanner. The grid is twice as wide, so that it is seldom moved."""
_SIZE = 4 * _REACH + 3
_AHEAD, _LEFT = np.mgrid[-_REACH : _REACH + 1, -_REACH : _REACH + 1]
_SECTOR = sectors_at(np.arctan2(_LEFT, _AHEAD))
_NEAR_EDGE_M = (np.hypot(_AHEAD, _LEFT) - 1).clip(min=0) * _CELL_M


class FreeFloor:
    def __init__(self) -> None:
        self._seen_s = np.full((_SIZE, _SIZE), -math.inf)
        self._corner = (0, 0)

    def add(self, view: View) -> None:
        cell = [math.floor(at_m / _CELL_M) for at_m in view.scanner.point]
        if not all(
            _REACH < at - low < _SIZE - _REACH - 1 for at, low in zip(cell, self._corner, strict=True)
        ):
            self._move_to((cell[0] - _SIZE // 2, cell[1] - _SIZE // 2))
        x, y = (at - low for at, low in zip(cell, self._corner, strict=True))
        first = -round(view.scanner.heading_rad * SECTORS / math.tau) % SECTORS
        clear_m = np.concatenate([view.clear_m[first:], view.clear_m[:first]])
        window = self._seen_s[x - _REACH : x + _REACH + 1, y - _REACH : y + _REACH + 1]
        np.copyto(window, view.time_s, where=clear_m.take(_SECTOR) > _NEAR_EDGE_M)

    def seen_s(self, points: Points) -> NDArray[np.float64]:
        """The grid's rim is never written, and stands for all that lies beyond."""
        x, y = (points / _CELL_M - self._corner).clip(0, _SIZE - 1).astype(np.intp).T
        return np.asarray(self._seen_s[x, y])

    def _move_to(self, corner: tuple[int, int]) -> None:
        x, y = (
            (np.arange(1, _SIZE - 1) + shift).clip(0, _SIZE - 1)
            for shift in np.subtract(corner, self._corner)
        )
        self._seen_s[1:-1, 1:-1], self._corner = self._seen_s[np.ix_(x, y)], corner
