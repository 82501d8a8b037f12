"""All that the planner is told, as plain data that can be sent to its process. Points are on the map."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from neurohelm.robot.geometry import NO_POINTS, Point, Points, Pose, thinned, unit_vectors
from neurohelm.robot.maps.grid import Map
from neurohelm.robot.outline import Lengths, Outline
from neurohelm.robot.safety.caution import PAUSED_MARGIN_M
from neurohelm.robot.safety.guard import MARGIN_M, SIDE_MARGIN_M
from neurohelm.robot.safety.obstacles import WATCHED_M, doubt_m, same_thing_m, unseen_walls
from neurohelm.robot.sensing.senses import Situation

_AROUND = unit_vectors(np.radians(np.arange(0, 360, 30.0)))
_AT_HAND_M = 0.6
"""Farther off, the scanner may yet come to see what the map shows, and so remove the doubt."""


@dataclass(frozen=True, eq=False)
class Scene:
    start: Pose
    outline: Outline
    bounds: Points
    """The lower left and upper right corner of where the way may lead."""
    mapped: Points
    forbidden: Points = field(default_factory=NO_POINTS.copy)
    scanned: Points = field(default_factory=NO_POINTS.copy)
    people: Points = field(default_factory=NO_POINTS.copy)
    guessed: Points = field(default_factory=NO_POINTS.copy)
    doubt_m: float = 0.0
    same_thing_m: float = 0.0
    caution_m: float = 0.0
    """Room to keep beyond the usual, after a plan has proved too tight."""

    def within(self, reach_m: float, *places: Point) -> "Scene":
        """Only the part that is this near to the start or to these places, on the map or off it."""
        ends = np.array([self.start.point, *places])
        low, high = ends.min(axis=0) - reach_m, ends.max(axis=0) + reach_m
        mapped = self.mapped[((self.mapped > low - 1) & (self.mapped < high + 1)).all(axis=1)]
        return replace(self, bounds=np.array([low, high]), mapped=mapped)

    @cached_property
    def _unseen(self) -> Points:
        """The map's points for which no scanned one stands."""
        if not len(self.scanned):
            return self.mapped
        distances_m, _ = KDTree(self.scanned).query(self.mapped, distance_upper_bound=self.same_thing_m)
        return np.asarray(self.mapped[np.isinf(distances_m)])

    @cached_property
    def things(self) -> Points:
        return np.vstack([self._unseen, self.forbidden, self.scanned, self.guessed])

    @cached_property
    def obstacles(self) -> Points:
        """The things, with the room that the guard will keep from them, less what the chair is already in."""
        at_hand = self._unseen[self.gaps_m(self._unseen) < _AT_HAND_M + self.doubt_m]
        return np.vstack(
            [
                self.things[self.gaps_m(self.things) > SIDE_MARGIN_M],
                self._around(np.vstack([at_hand, self.forbidden]), self.doubt_m),
                self._around(self.people, PAUSED_MARGIN_M + 0.03),
            ]
        )

    @cached_property
    def obstacle_gaps_m(self) -> Lengths:
        return self.gaps_m(self.obstacles)

    def _around(self, points: Points, radius_m: float) -> Points:
        """The rings stop short of the chair, which may always draw away."""
        radii_m = (self.gaps_m(points) - MARGIN_M).clip(max=radius_m)
        rings = points[:, None] + radii_m[:, None, None] * _AROUND
        return thinned(rings[radii_m > 0].reshape(-1, 2), 0.05)

    def gaps_m(self, points: Points) -> Lengths:
        """From the chair as it stands."""
        return self.outline.gaps_m(self.start.to_local(points))


def scene_on(floor: Map, start: Pose, outline: Outline) -> Scene:
    """From the map alone."""
    bounds = np.array([floor.origin_m, np.add(floor.origin_m, floor.size_m)])
    return Scene(start, outline, bounds, floor.borders.not_floor.points, floor.borders.forbidden.points)


def scene_in(situation: Situation, outline: Outline) -> Scene:
    pose, seen = situation.pose, situation.seen
    _, hidden_walls = unseen_walls(situation, outline.reach_m + WATCHED_M)
    return replace(
        scene_on(situation.floor, pose, outline),
        scanned=pose.to_world(seen.points),
        people=pose.to_world(seen.people),
        guessed=np.vstack([pose.to_world(seen.guessed), hidden_walls]),
        doubt_m=float(doubt_m(situation)),
        same_thing_m=same_thing_m(situation),
    )
