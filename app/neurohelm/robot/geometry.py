"""Poses and velocities in the plane, as ROS has them: x forward, y left, positive turns to the left."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
Points = NDArray[np.float64]
"""Shape (n, 2), in metres."""

NO_POINTS: Points = np.empty((0, 2))


class Velocity(NamedTuple):
    forward_m_s: float = 0.0
    turn_rad_s: float = 0.0


STILL = Velocity()


class Pose(NamedTuple):
    x_m: float = 0.0
    y_m: float = 0.0
    heading_rad: float = 0.0

    @property
    def point(self) -> Point:
        return self.x_m, self.y_m

    def then(self, move: "Pose") -> "Pose":
        """Where a move that is given in this pose's own frame ends."""
        cos, sin = math.cos(self.heading_rad), math.sin(self.heading_rad)
        return Pose(
            self.x_m + cos * move.x_m - sin * move.y_m,
            self.y_m + sin * move.x_m + cos * move.y_m,
            wrap(self.heading_rad + move.heading_rad),
        )

    def move_to(self, other: "Pose") -> "Pose":
        """The other pose in this one's frame: the inverse of `then`."""
        cos, sin = math.cos(self.heading_rad), math.sin(self.heading_rad)
        east_m, north_m = other.x_m - self.x_m, other.y_m - self.y_m
        return Pose(
            cos * east_m + sin * north_m,
            cos * north_m - sin * east_m,
            wrap(other.heading_rad - self.heading_rad),
        )

    def rolled(self, velocity: Velocity, duration_s: float) -> "Pose":
        """The pose after a short time at this velocity."""
        distance_m, turn_rad = velocity.forward_m_s * duration_s, velocity.turn_rad_s * duration_s
        return self.then(
            Pose(distance_m * math.cos(turn_rad / 2), distance_m * math.sin(turn_rad / 2), turn_rad)
        )

    def to_world(self, points: Points) -> Points:
        """Points of this pose's own frame, in the frame that the pose is given in."""
        return points @ self._axes() + self.point if len(points) else NO_POINTS

    def to_local(self, points: Points) -> Points:
        return (points - self.point) @ self._axes().T if len(points) else NO_POINTS

    def _axes(self) -> Points:
        cos, sin = math.cos(self.heading_rad), math.sin(self.heading_rad)
        return np.array([[cos, sin], [-sin, cos]])


ORIGIN = Pose()


def wrap(angle_rad: float) -> float:
    """The same direction, between -pi and pi."""
    return math.remainder(angle_rad, math.tau)


def clamp(value: float, low: float, high: float) -> float:
    return max(low, min(high, value))


def lengths(vectors: Points) -> NDArray[np.float64]:
    return np.hypot(vectors[:, 0], vectors[:, 1])


def bearings(vectors: Points) -> NDArray[np.float64]:
    return np.arctan2(vectors[:, 1], vectors[:, 0])


def unit_vectors(angles_rad: NDArray[np.float64]) -> Points:
    return np.column_stack([np.cos(angles_rad), np.sin(angles_rad)])


def points_along(start: Point, end: Point, spacing_m: float) -> Points:
    """Points from one end of a line to the other, at most this far apart."""
    return np.linspace(start, end, math.ceil(math.dist(start, end) / spacing_m) + 1)
