"""How far the goal is from everywhere, for a disc as wide as the chair. It guides the search with heading."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from neurohelm.robot.geometry import NO_POINTS, Point, Points, bearings, lengths
from neurohelm.robot.navigation.planning.astar import ways_to
from neurohelm.robot.navigation.planning.scene import Scene
from neurohelm.robot.outline import Lengths

SPARE_M = 0.037
"""Every gap with this much room on each side of the chair is tried."""
NEAR_ENOUGH_M = 0.35
"""A route may end this far from a goal that the chair cannot stand on."""

_CELL_M = 0.05
_MOST_CELLS = 2_500_000
_ROOMY_M = 0.45
_FRINGE_CELLS = 3
"""The axle can be nearer to a wall than the disc can, so the costs reach this far beyond the free cells."""


def toll(spare_m: Lengths) -> Lengths:
    """What a metre with this much room beside the chair costs, on top of its length."""
    return 1.5 * np.maximum(1 - spare_m / _ROOMY_M, 0) ** 2


class Guide:
    def __init__(self, scene: Scene, goal: Point, closed: Points = NO_POINTS) -> None:
        """The way does not lead past the `closed` points."""
        self._corner, size_m = scene.bounds[0], scene.bounds[1] - scene.bounds[0]
        self._cell_m = max(_CELL_M, math.sqrt(size_m.prod() / _MOST_CELLS))
        columns, rows = np.ceil(size_m / self._cell_m).astype(int) + 1
        self._shape = (int(rows), int(columns))
        # What the chair all but touches would shut the disc in, though the chair can slide out.
        obstacles = scene.obstacles[scene.obstacle_gaps_m > SPARE_M]
        spare_m = self._clearances_m(np.vstack([obstacles, closed])) - scene.outline.width_m / 2
        self.costs = np.full(spare_m.size, math.inf)
        """Of the way from each cell to the goal; infinite where there is none."""
        self.bearings_rad = np.zeros(spare_m.size)
        """In which direction that way sets off."""
        self.end = goal
        """The goal, or the nearest point to it at which there is room."""
        self._onward = np.arange(spare_m.size)
        free = spare_m > SPARE_M - self._cell_m / 2
        free[[0, -1]] = free[:, [0, -1]] = False
        regions, _ = ndimage.label(free)
        if (first := self._nearest(free, scene.start.point)) is None:
            return
        region = regions == regions.flat[first]
        if (last := self._nearest(region, goal)) is not None:
            self._fill(region, last, toll(spare_m))

    def cells(self, x_m: Lengths, y_m: Lengths) -> NDArray[np.intp]:
        """Indices into `costs` and `bearings_rad`."""
        rows = ((y_m - self._corner[1]) / self._cell_m + 0.5).astype(np.intp)
        columns = ((x_m - self._corner[0]) / self._cell_m + 0.5).astype(np.intp)
        return np.asarray(np.ravel_multi_index((rows, columns), self._shape, mode="clip"))

    def cost_from(self, point: Point) -> float:
        return float(self.costs[self._cell(point)])

    def bearing_from_rad(self, point: Point) -> float:
        return float(self.bearings_rad[self._cell(point)])

    def way_from(self, point: Point, length_m: float) -> Points:
        """About this much of the way to the goal."""
        cells = [self._cell(point)]
        for _ in range(round(length_m / self._cell_m)):
            cells.append(self._onward[cells[-1]])
        return self._places(np.array(cells))

    def _cell(self, point: Point) -> int:
        return int(self.cells(*np.array([point]).T)[0])

    def _places(self, cells: NDArray[np.intp]) -> Points:
        rows, columns = np.divmod(cells, self._shape[1])
        return np.asarray(np.column_stack([columns, rows]) * self._cell_m + self._corner)

    def _clearances_m(self, points: Points) -> Lengths:
        """To the points themselves and not to their cells, since a door leaves less than a cell to spare."""
        far_corner = self._corner + np.array(self._shape[::-1]) * self._cell_m
        points = points[((points > self._corner - self._cell_m) & (points < far_corner)).all(axis=1)]
        if not len(points):
            return np.full(self._shape, math.inf)
        held = np.full(self._shape, -1)
        held.flat[self.cells(*points.T)] = np.arange(len(points))
        nearest = held[tuple(ndimage.distance_transform_edt(held < 0, None, False, True))]
        y_m, x_m = np.indices(self._shape, sparse=True)
        east_m, north_m = (points - self._corner).T
        return np.asarray(
            np.hypot(east_m[nearest] - x_m * self._cell_m, north_m[nearest] - y_m * self._cell_m)
        )

    def _nearest(self, among: NDArray[np.bool_], point: Point) -> int | None:
        cells = np.flatnonzero(among)
        distances_m = lengths(self._places(cells) - point)
        return int(cells[distances_m.argmin()]) if distances_m.min(initial=math.inf) < NEAR_ENOUGH_M else None

    def _fill(self, region: NDArray[np.bool_], last: int, tolls: Lengths) -> None:
        cells = np.flatnonzero(region)
        costs, onward = ways_to(region, divmod(last, self._shape[1]), tolls)
        self.costs[cells], self._onward[cells] = costs * self._cell_m, cells[onward]
        for _ in range(_FRINGE_CELLS):
            for side in (1, -1, self._shape[1], -self._shape[1]):
                reached = np.isfinite(self.costs)
                fringe = np.flatnonzero(np.roll(reached, -side) & ~reached)
                self._onward[fringe] = (fringe + side) % len(reached)
                self.costs[fringe] = self.costs[self._onward[fringe]] + 3 * self._cell_m
        cells, ahead = np.flatnonzero(np.isfinite(self.costs)), self._onward
        for _ in range(3):
            ahead = ahead[ahead]
        self.bearings_rad[cells] = bearings(self._places(ahead[cells]) - self._places(cells))
        x_m, y_m = self._places(np.array([last]))[0].tolist()
        self.end = (x_m, y_m)
