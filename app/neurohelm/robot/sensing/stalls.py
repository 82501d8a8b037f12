"""Noticing that the base does not move as it is told: it has run against something, or does not listen."""

import math

from neurohelm.robot.geometry import ORIGIN, Pose, Velocity

UNANSWERED_S = 2.0
_BUMP_S = 0.5
"""A base that stands for this much longer than it has ever taken to start has run against something."""
_MOVING = Velocity(0.03, 0.1)
_MOVED_M, _MOVED_RAD = 0.01, 0.02


class Stalls:
    """rosbridge silently drops a command that it cannot use, so only odometry shows that one arrived."""

    def __init__(self) -> None:
        self.has_bumped = False
        """In the latest update."""
        self._stood_at = ORIGIN
        self._slowest_start_s: float | None = None
        self._pushed_s = self._bumped_for_s = 0.0

    @property
    def is_unanswered(self) -> bool:
        """Tries in several directions add up, so a base whose motors are off is still found out."""
        return self._pushed_s + self._bumped_for_s > UNANSWERED_S

    def update(self, sent: Velocity, duration_s: float, odometry: Pose) -> None:
        if self.is_unanswered:
            self._pushed_s = self._bumped_for_s = 0.0
        move = self._stood_at.move_to(odometry)
        is_asked = abs(sent.forward_m_s) > _MOVING.forward_m_s or abs(sent.turn_rad_s) > _MOVING.turn_rad_s
        self._pushed_s = self._pushed_s + duration_s if is_asked else 0.0
        if math.hypot(move.x_m, move.y_m) > _MOVED_M or abs(move.heading_rad) > _MOVED_RAD:
            if is_asked:
                self._slowest_start_s = max(self._slowest_start_s or 0.0, self._pushed_s)
            self._stood_at, self._pushed_s, self._bumped_for_s = odometry, 0.0, 0.0
        start_s = self._slowest_start_s
        self.has_bumped = start_s is not None and self._pushed_s > start_s + _BUMP_S
        if self.has_bumped:
            self._pushed_s, self._bumped_for_s = 0.0, self._bumped_for_s + self._pushed_s
