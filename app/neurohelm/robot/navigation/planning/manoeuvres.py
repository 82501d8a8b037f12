"""A route for the real outline: hybrid A* over short arcs, turns on the spot and reversing."""

import heapq
import itertools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from neurohelm.robot.geometry import NO_POINTS, Point, Pose, Poses, arc, as_complex, wrap
from neurohelm.robot.maps.grid import Mask
from neurohelm.robot.navigation.planning.guide import NEAR_ENOUGH_M, Guide, toll
from neurohelm.robot.navigation.planning.scene import Scene
from neurohelm.robot.outline import Lengths
from neurohelm.robot.safety.guard import MARGIN_M, SIDE_MARGIN_M, SWING_MARGIN_M

_MOVE_M = 0.2
_SAMPLES = 6
POSE_SPACING_M = _MOVE_M / _SAMPLES

_UNIT_RAD = math.tau / 64
_MOVES = (
    *((1, units) for units in (0, 1, -1, 2, -2, 4, -4)),
    *((0, units) for units in (1, -1, 4, -4)),
    *((-1, units) for units in (0, 2, -2)),
)
"""Each is a gear (forwards, on the spot or backwards) and a turn."""
_GEARS, _TURNS_RAD = np.array(_MOVES).T * [[1], [_UNIT_RAD]]
_SHARES = np.arange(1, _SAMPLES + 1) / _SAMPLES
_SWEEPS = arc(np.outer(_GEARS * _MOVE_M, _SHARES), np.outer(_TURNS_RAD, _SHARES))
"""Shape (moves, samples, 3)."""
_SHIFTS = _SWEEPS[..., 0] + 1j * _SWEEPS[..., 1]
_UNTURNS = np.exp(-1j * _SWEEPS[..., 2])
_SWINGS = np.where(_GEARS == 0, 1, np.abs(_TURNS_RAD) / (5 * _UNIT_RAD))
_MARGINS_M = SIDE_MARGIN_M + _SWINGS * (SWING_MARGIN_M + 0.02 - SIDE_MARGIN_M)

# Costs are in metres of open floor.
_TURN_COST = 0.6
_COSTS = np.select([_GEARS > 0, _GEARS < 0], [_MOVE_M, 3 * _MOVE_M], 0.03)
_COSTS += np.abs(_TURNS_RAD) * np.where(_GEARS == 0, _TURN_COST, 0.15)
_GEAR_CHANGE_COST = 0.4
_MISS_COST = 8.0
_GREED = 1.7
"""The estimate counts for more than the cost so far, which finds a good route many times sooner."""
_PATIENCE = 400
"""A search ends after trying this many poses without getting nearer."""
_WAYS_TRIED = 3
_BLOCK_M = 0.25


class Stretch(NamedTuple):
    """A part of a route that is driven in one gear: 1 forwards, -1 backwards, 0 turning on the spot."""

    gear: int
    poses: Poses
    """Headings run on past a half turn, without a jump."""


Route = list[Stretch]


class _Node(NamedTuple):
    x_m: float
    y_m: float
    heading_rad: float
    cost: float = 0.0
    move: int = -1
    parent: "_Node | None" = None


def find_route(scene: Scene, goal: Point, heading_rad: float | None = None) -> Route | None:
    """None if there is no way, or none was found in a bounded search."""
    searches, closed = [], NO_POINTS
    for _ in range(_WAYS_TRIED):
        guide = Guide(scene, goal, closed)
        if math.isinf(guide.cost_from(scene.start.point)):
            break
        searches.append(search := _Search(scene, guide, goal, heading_rad))
        if end := search.run(_PATIENCE):
            return _route_to(end)
        if search.is_exhausted or math.dist(search.farthest, goal) < scene.outline.reach_m:
            return None
        # The guide knows nothing of the chair's length, and may have led it to a bend that is too tight.
        closed = np.vstack([closed, guide.way_from(search.farthest, 0.2)[-1]])
    end = searches[0].run(2 * _PATIENCE) if searches else None
    return _route_to(end) if end else None


class _Search:
    def __init__(self, scene: Scene, guide: Guide, goal: Point, heading_rad: float | None) -> None:
        self._scene, self._guide, self._goal, self._heading_rad = scene, guide, goal, heading_rad
        self._tree = KDTree(scene.obstacles)
        self._blocks: dict[tuple[int, int], tuple[NDArray[np.complex128], Lengths]] = {}
        # The guard stops farther from what is ahead than it passes what is beside.
        lead_m = np.repeat(_GEARS[:, None], _SAMPLES, axis=1) * (MARGIN_M - SIDE_MARGIN_M)
        self._unturns = _UNTURNS.astype(np.complex64)[..., None]
        self._unshifts = (_SHIFTS * _UNTURNS + lead_m).astype(np.complex64)[..., None]
        self._margins_m = _MARGINS_M + scene.caution_m * _SWINGS
        self._frontier = [(0.0, 0, math.inf, _Node(*scene.start), (0.0, 0, 0, 0))]
        self.farthest: Point = scene.start.point
        self._least_to_go = math.inf
        self._order = itertools.count(1)
        self._settled: set[tuple[float, int, int, int]] = set()

    @property
    def is_exhausted(self) -> bool:
        return not self._frontier

    def run(self, patience: int) -> _Node | None:
        best, best_cost, limit = None, math.inf, len(self._settled) + patience
        while self._frontier and len(self._settled) < limit:
            estimate, _, to_go, node, key = heapq.heappop(self._frontier)
            if estimate >= best_cost:
                break
            if key in self._settled:
                continue
            self._settled.add(key)
            if to_go < self._least_to_go - 0.05:
                self._least_to_go, self.farthest, limit = to_go, node[:2], len(self._settled) + patience
            if (cost := node.cost + self._miss_cost(node)) < best_cost:
                best, best_cost = node, cost
            self._expand(node)
        return best

    def _miss_cost(self, node: _Node) -> float:
        """What it costs to end here."""
        miss_m = math.dist(node[:2], self._goal)
        if miss_m > NEAR_ENOUGH_M:
            return math.inf
        askew_rad = 0 if self._heading_rad is None else abs(wrap(node.heading_rad - self._heading_rad))
        return _MISS_COST * (
            max(math.dist(node[:2], self._guide.end) - 0.1, 0) + max(askew_rad - 0.06, 0) / 2
        )

    def _expand(self, node: _Node) -> None:
        here, facing = (
            complex(node.x_m, node.y_m),
            complex(math.cos(node.heading_rad), math.sin(node.heading_rad)),
        )
        gaps_m, is_blocked = self._sweep(here, facing)
        ends, headings_rad = here + facing * _SHIFTS[:, -1], node.heading_rad + _TURNS_RAD
        costs = node.cost + _COSTS + _MOVE_M * (0.6 * toll(gaps_m) + 15 * np.maximum(0.06 - gaps_m, 0))
        if node.parent:
            costs += _GEAR_CHANGE_COST * (_GEARS[node.move] != _GEARS)
        estimates = costs + _GREED * self._costs_to_go(ends, headings_rad)
        estimates[is_blocked] = math.inf
        children = zip(*(a.tolist() for a in (estimates, ends, headings_rad, costs, gaps_m)), strict=True)
        for move, (estimate, end, heading_rad, cost, gap_m) in enumerate(children):
            if estimate < math.inf:
                # Poses count as the same within a bin, which is small only where room is short.
                bin_m, units = (0.07, 1) if gap_m < 0.08 else (0.14, 2)
                turn = round(heading_rad / (units * _UNIT_RAD)) % (64 // units)
                key = (bin_m, round(end.real / bin_m), round(end.imag / bin_m), turn)
                if key not in self._settled:
                    child = _Node(end.real, end.imag, heading_rad, cost, move, node)
                    heapq.heappush(
                        self._frontier, (estimate, next(self._order), (estimate - cost) / _GREED, child, key)
                    )

    def _costs_to_go(self, ends: NDArray[np.complex128], headings_rad: Lengths) -> Lengths:
        cells = self._guide.cells(ends.real, ends.imag)
        costs, wanted_rad = self._guide.costs[cells], self._guide.bearings_rad[cells]
        is_there = costs < 0.25
        wanted_rad[is_there] = headings_rad[is_there] if self._heading_rad is None else self._heading_rad
        return costs + _TURN_COST * np.abs((wanted_rad - headings_rad + math.pi) % math.tau - math.pi)

    def _sweep(self, here: complex, facing: complex) -> tuple[Lengths, Mask]:
        """The least gap on each move from this pose, and whether that is too little."""
        outline, block = self._scene.outline, (round(here.real / _BLOCK_M), round(here.imag / _BLOCK_M))
        if block not in self._blocks:
            near = self._tree.query_ball_point(np.multiply(block, _BLOCK_M), outline.reach_m + 0.6)
            self._blocks[block] = as_complex(self._scene.obstacles[near]), self._scene.obstacle_gaps_m[near]
        points, first_gaps_m = self._blocks[block]
        local: NDArray[Any] = (points - here) / facing
        is_near = outline.gaps_at_m(local.real, local.imag) < 0.4
        swept = local[is_near].astype(np.complex64) * self._unturns - self._unshifts
        gaps_m = outline.gaps_at_m(swept.real, swept.imag).min(axis=1)
        # As for the guard, what is within the margin at the start may stay there while the chair draws away.
        margins_m = np.minimum(self._margins_m[:, None], first_gaps_m[is_near] - 0.002)
        return gaps_m.min(axis=1, initial=0.4).astype(float), np.asarray((gaps_m < margins_m).any(axis=1))


def _route_to(node: _Node) -> Route:
    moves = []
    while node.parent:
        moves.append((node.move, Pose(*node.parent[:3])))
        node = node.parent
    route = []
    for gear, group in itertools.groupby(moves[::-1], lambda taken: _MOVES[taken[0]][0]):
        taken = list(group)
        swept = [
            np.column_stack([start.to_world(_SWEEPS[move, :, :2]), start.heading_rad + _SWEEPS[move, :, 2]])
            for move, start in taken
        ]
        route.append(Stretch(gear, np.vstack([taken[0][1], *swept])))
    return route
