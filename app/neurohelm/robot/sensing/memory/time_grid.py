"""Times kept on a grid that wraps round, so that it never has to grow or scroll."""

import math

import numpy as np
from numpy.typing import NDArray

from neurohelm.robot.geometry import Points


class TimeGrid:
    """Indexed by points. Those that lie a whole side apart share a cell."""

    def __init__(self, cell_m: float, side: int) -> None:
        self._cell_m, self._side = cell_m, side
        self._times_s = np.full(side**2, -math.inf)

    def __getitem__(self, points: Points) -> NDArray[np.float64]:
        return self._times_s[self._cells(points)]

    def __setitem__(self, points: Points, times_s: float | NDArray[np.float64]) -> None:
        self._times_s[self._cells(points)] = times_s

    def _cells(self, points: Points) -> NDArray[np.intp]:
        cells = np.floor(points / self._cell_m).astype(np.intp) % self._side
        return np.asarray(cells[:, 0] * self._side + cells[:, 1])
