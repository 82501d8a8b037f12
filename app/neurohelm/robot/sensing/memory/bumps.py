"""What the chair has run against without seeing it, in the odometry frame."""

import math

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, Velocity, lengths
from neurohelm.robot.outline import Outline
from neurohelm.robot.sensing.scanner.view import View

FELT_FOR_S = 20.0
_LONGEST_S = 80.0
_GAPS_M = (0.022, 0.15)
"""The nearer lets the chair slide past in a straight line, but not turn that way."""
_CLOSING_SHARE = 0.05
_BODY_M = 0.15
_SAME_PLACE_M = 0.3


class Bumps:
    def __init__(self, outline: Outline) -> None:
        self.points = NO_POINTS
        self._outline = outline
        self._until_s = np.empty(0)
        self._last = (math.inf, math.inf), 0.0
        """Where the chair stood at the last bump, and for how long that was to be remembered."""

    def add(self, view: View, pushed: Velocity) -> bool:
        """Any part that advanced unseen may be the one that touched. Returns whether there is one."""
        rim = np.vstack([self._outline.grown(gap_m).rim(0.04) for gap_m in _GAPS_M])
        closing_m_s = self._outline.closing_m_s(rim, pushed)
        # A turn sweeps far more with the sides than with the ends, and blaming all would leave no way out.
        may_touch = (np.abs(rim[:, 1]) > self._outline.width_m / 2) | (rim[:, 0] * pushed.forward_m_s > 0)
        rim = rim[may_touch & (closing_m_s > _CLOSING_SHARE * closing_m_s.max())]
        away = rim - self._outline.nearest_on_core(rim)
        bodies = rim + away * (_BODY_M / lengths(away)[:, None])
        points = view.chair.to_world(rim)
        points = points[~view.shows_free(points) & ~view.shows_free(view.chair.to_world(bodies))]
        self.points = np.concatenate([self.points, points])
        # A person moves on. What is met again is more likely a thing.
        place, lasted_s = self._last
        is_again = math.dist(place, view.chair.point) < _SAME_PLACE_M
        lasts_s = min(2 * lasted_s, _LONGEST_S) if is_again else FELT_FOR_S
        self._last = view.chair.point, lasts_s
        self._until_s = np.concatenate([self._until_s, np.full(len(points), view.time_s + lasts_s)])
        return bool(len(points))

    def forget(self, view: View) -> None:
        if len(self.points):
            is_kept = (view.time_s < self._until_s) & ~view.shows_free(self.points)
            self.points, self._until_s = self.points[is_kept], self._until_s[is_kept]
