"""Following people who walk, also where the scanner cannot see them. Points are in the odometry frame."""

from dataclasses import dataclass

import numpy as np

from neurohelm.robot.geometry import NO_POINTS, Points, as_complex, as_points, lengths
from neurohelm.robot.outline import Outline
from neurohelm.robot.sensing.scanner.view import View

OUT_OF_SIGHT_S = 10.0
"""For how long someone who is no longer seen is borne in mind."""
_RADIUS_M = 0.25
_RIM = _RADIUS_M * np.exp(1j * np.radians(np.arange(0, 360, 20.0)))
_SAME_M = 0.45
_WALKED_M = 0.2
_FOLLOWED_M = 2.5
_FASTEST_M_S = 1.5
_SMOOTHED_S = 0.3
_HALTS_M = 0.35
"""Someone who comes this near to the chair, unseen, is taken to stop where they are nearest."""
_AGAINST_M = 0.03


@dataclass
class _Walker:
    middle: complex
    seen_s: float
    first_at: complex
    velocity: complex = 0j
    has_walked: bool = False
    """Furniture that someone brushes past seems to move too, but gets nowhere."""


class Walkers:
    def __init__(self, outline: Outline) -> None:
        self.hidden = NO_POINTS
        """The parts of them that the latest scan cannot show."""
        self._outline = outline
        self._walkers: list[_Walker] = []
        self._time_s = 0.0

    def add(self, view: View, sighted: list[Points]) -> None:
        """Each of `sighted` is the echoes of one thing that has moved."""
        duration_s, self._time_s = min(view.time_s - self._time_s, 0.5), view.time_s
        unseen, seen = self._walkers, []
        for echoes in sighted:
            middle = _middle(as_complex(echoes), complex(*view.scanner.point))
            if abs(middle - complex(*view.chair.point)) > _FOLLOWED_M:
                continue
            known = min(unseen, key=lambda walker: abs(walker.middle - middle), default=None)
            if known and abs(known.middle - middle) < _SAME_M:
                unseen = [walker for walker in unseen if walker is not known]
                seen.append(_followed(known, middle, view.time_s))
            else:
                seen.append(_Walker(middle, view.time_s, middle))
        self._walkers = seen + [walker for walker in unseen if self._walk_on(walker, view, duration_s)]
        middles = np.array([walker.middle for walker in self._walkers if walker.has_walked])
        self.hidden = NO_POINTS
        if len(middles):
            rims = as_points(middles[:, None] + _RIM)
            is_outside = self._outline.gaps_m(view.chair.to_local(rims)) > 0.02
            self.hidden = rims[is_outside & ~view.shows_free(rims, -0.05)]

    def _walk_on(self, walker: _Walker, view: View, duration_s: float) -> bool:
        """Returns whether they may still be near."""
        chair = view.chair
        places = chair.to_local(as_points(walker.middle + np.array([0, walker.velocity * duration_s])))
        gap_m, next_gap_m = self._outline.gaps_m(places) - _RADIUS_M
        is_met = next_gap_m < _AGAINST_M or gap_m < min(next_gap_m, _HALTS_M)
        if is_met:
            walker.velocity = 0j
        place = places[:1] if is_met else places[1:]
        middle = chair.to_world(place)
        walker.middle = complex(*middle[0])
        return bool(
            walker.has_walked
            and view.time_s - walker.seen_s < OUT_OF_SIGHT_S
            and lengths(place)[0] < _FOLLOWED_M
            and not view.shows_free(middle)[0]
        )


def _followed(walker: _Walker, middle: complex, time_s: float) -> _Walker:
    duration_s = max(time_s - walker.seen_s, 0.01)
    share = min(duration_s / _SMOOTHED_S, 1) if walker.has_walked else 0.6
    velocity = walker.velocity + share * ((middle - walker.middle) / duration_s - walker.velocity)
    velocity /= max(abs(velocity) / _FASTEST_M_S, 1)
    has_walked = walker.has_walked or abs(middle - walker.first_at) > _WALKED_M
    return _Walker(middle, time_s, walker.first_at, velocity, has_walked)


def _middle(echoes: np.ndarray, scanner: complex) -> complex:
    """Of a body behind these echoes. Their mean would lag for someone who is half out of view."""
    away = echoes.mean() - scanner
    middle = echoes.mean() + 0.8 * _RADIUS_M * away / max(abs(away), 1e-6)
    for _ in range(3):
        spokes = middle - echoes
        distances_m = np.abs(spokes).clip(min=1e-6)
        slopes = as_points(spokes / distances_m)
        step = np.linalg.solve(slopes.T @ slopes + 0.1 * np.eye(2), slopes.T @ (_RADIUS_M - distances_m))
        middle += complex(*step)
    return complex(middle)
