"""Poses and velocities in the plane, as ROS has them: x forward, y left, positive turns to the left."""

import cmath
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
Points = NDArray[np.float64]
"""Shape (n, 2), in metres."""

Poses = NDArray[np.float64]
"""Shape (n, 3): x, y and heading."""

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
        return as_points(as_complex(points) * cmath.rect(1, self.heading_rad) + complex(self.x_m, self.y_m))

    def to_local(self, points: Points) -> Points:
        return as_points(
            (as_complex(points) - complex(self.x_m, self.y_m)) * cmath.rect(1, -self.heading_rad)
        )


ORIGIN = Pose()


def wrap(angle_rad: float) -> float:
    """The same direction, between -pi and pi."""
    return math.remainder(angle_rad, math.tau)


def clamp(value: float, low: float, high: float) -> float:
    return max(low, min(high, value))


def as_complex(points: Points) -> NDArray[np.complex128]:
    """As x + iy, which turn and shift several times faster than pairs do."""
    return np.ascontiguousarray(points, dtype=float).reshape(-1).view(complex)


def as_points(numbers: NDArray[np.complex128]) -> Points:
    return numbers.view(float).reshape(-1, 2)


def lengths(vectors: Points) -> NDArray[np.float64]:
    return np.abs(as_complex(vectors))


def bearings(vectors: Points) -> NDArray[np.float64]:
    return np.arctan2(vectors[:, 1], vectors[:, 0])


def unit_vectors(angles_rad: NDArray[np.float64]) -> Points:
    return np.column_stack([np.cos(angles_rad), np.sin(angles_rad)])


def points_along(start: Point, end: Point, spacing_m: float) -> Points:
    """Points from one end of a line to the other, at most this far apart."""
    return np.linspace(start, end, math.ceil(math.dist(start, end) / spacing_m) + 1)


def seen_from(poses: Poses, points: Points) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """How far each point is ahead of each pose, and to its left. Shapes (poses, points)."""
    local = (as_complex(points) - as_complex(poses[:, :2])[:, None]) * np.exp(-1j * poses[:, 2:])
    return local.real, local.imag


def arc(distances_m: NDArray[np.float64], turns_rad: NDArray[np.float64]) -> Poses:
    """Where each drive of this length ends, if it turns evenly by this much."""
    chords = distances_m * np.sinc(turns_rad / math.tau) * np.exp(0.5j * turns_rad)
    return np.stack([chords.real, chords.imag, turns_rad], axis=-1)


def turned(turns_rad: NDArray[np.float64]) -> Poses:
    """The poses after each of these turns on the spot."""
    return np.column_stack([np.zeros((len(turns_rad), 2)), turns_rad])


def thinned(points: Points, spacing_m: float) -> Points:
    """One of the points from each square of this side."""
    return points[np.unique(np.floor(points / spacing_m) @ (2.0**26, 1), return_index=True)[1]]


def nearest_m(points: Points, others: Points) -> NDArray[np.float64]:
    """How far each point is from the nearest of the others. For a few hundred of each."""
    nearest = ((others**2).sum(axis=1) - 2 * points @ others.T).min(axis=1, initial=math.inf)
    return np.asarray(np.sqrt((nearest + (points**2).sum(axis=1)).clip(min=0)))
