"""Drawing aside, for a person who cannot get past the chair, or to try a tight place afresh."""

import math

import numpy as np
from scipy.spatial import KDTree

from neurohelm.robot.geometry import Points, Pose, lengths, unit_vectors
from neurohelm.robot.navigation.planning.manoeuvres import Route, find_route
from neurohelm.robot.navigation.planning.scene import Scene

_DIRECTIONS = unit_vectors(np.radians(np.arange(0, 360, 10.0)))
_DISTANCES_M = np.arange(0.2, 2.5, 0.2)
_NEAREST_M = 0.5
_SPOTS_TRIED = 3
_WALKED_M = 0.25
"""Footsteps that spread this far, as a standard deviation, show a direction."""


def route_aside(scene: Scene, trodden: Points) -> Route | None:
    """To a spot in plain sight, off the person's line if there is one. `trodden` is where something moved."""
    ways = _DIRECTIONS[:, None] * _DISTANCES_M[:, None]
    clear_m, _ = KDTree(scene.things).query(scene.start.to_world(ways.reshape(-1, 2)))
    clear_m = clear_m.reshape(ways.shape[:2]) - scene.outline.width_m / 2
    is_open = (np.minimum.accumulate(clear_m, axis=1) > -0.1) & (clear_m > 0.15) & (_DISTANCES_M > _NEAREST_M)
    spots = ways[is_open]
    if len(scene.people):
        people = scene.start.to_local(scene.people)
        aside_m = np.abs(_line_of_walk(people, scene.start.to_local(trodden)).to_local(spots)[:, 1])
        apart_m, _ = KDTree(people).query(spots)
        worth = 2 * np.minimum(aside_m, scene.outline.reach_m + 0.8) + np.minimum(apart_m, 2.0)
    else:
        worth = clear_m[is_open].clip(max=scene.outline.reach_m)
    worth -= lengths(spots) / 3
    nearby = scene.within(3.5)
    for _ in range(_SPOTS_TRIED):
        if not len(spots):
            break
        best = spots[[worth.argmax()]]
        x_m, y_m = scene.start.to_world(best)[0].tolist()
        if route := find_route(nearby, (x_m, y_m)):
            return route
        is_elsewhere = lengths(spots - best) > 1.0
        spots, worth = spots[is_elsewhere], worth[is_elsewhere]
    return None


def _line_of_walk(people: Points, trodden: Points) -> Pose:
    """The way that the nearest person has been pacing, or else the way from them to the chair."""
    nearest = people[lengths(people).argmin()]
    trodden = trodden[lengths(trodden - nearest) < 1.5]
    if len(trodden) > 10:
        variances, axes = np.linalg.eigh(np.cov(trodden.T))
        if variances[1] > max(_WALKED_M**2, 2 * variances[0]):
            x_m, y_m = trodden.mean(axis=0)
            return Pose(x_m, y_m, math.atan2(axes[1, 1], axes[0, 1]))
    return Pose(nearest[0], nearest[1], math.atan2(nearest[1], nearest[0]))
