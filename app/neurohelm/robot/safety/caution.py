"""How fast the chair may go near people, and where it cannot see whether there are any.

Each limit is for the fastest part of the outline. A curve is a velocity at which that part does 1 m/s.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from neurohelm.robot.geometry import Velocity, as_complex, as_points
from neurohelm.robot.outline import Lengths, Outline
from neurohelm.robot.safety.limits import CREEP_SPEED_M_S
from neurohelm.robot.sensing.memory.seen import Seen

MOVING_MARGIN_M = 0.4
"""The gap from something that moves at which no part of the chair may advance."""
PAUSED_MARGIN_M = 0.25
"""The same for someone who stands. From a standstill, a person needs 0.6 s to cross it."""
CORNER_SPEED_M_S = 0.3
"""The speed at which the front passes the end of a wall."""

_HEADWAY_S = 1.2
"""The chair keeps this far in time from each margin."""
_DRIFT_M_S = 0.012
"""A side may near a person this fast, or the chair could not keep straight as it draws away from them."""
_TOUCH_M = 0.1
"""But not one who is this close."""
_PAST_CORNER_M = 0.2
_GLANCES_M = np.array([[0.12], [0.3]])
_BLIND_SHARE = 0.2


def limit_for_people(seen: Seen, outline: Outline, curve: Velocity) -> float:
    """Someone near a part that advances can step into its way. From the other parts they cannot."""
    closing, limit_m_s = np.dot(curve, _closings(outline)), math.inf
    advances = closing > 1e-6
    for people, margin_m in ((seen.moving, MOVING_MARGIN_M), (seen.paused, PAUSED_MARGIN_M)):
        if len(people) and advances.any():
            gaps_m = np.abs(_rim(outline)[advances, None] - as_complex(people)).min(axis=1)
            safe_m_s = np.maximum((gaps_m - margin_m) / _HEADWAY_S, _DRIFT_M_S * (gaps_m > _TOUCH_M))
            limit_m_s = min(limit_m_s, float((safe_m_s / closing[advances]).min()))
    return limit_m_s


def limit_at_corners(seen: Seen, outline: Outline, curve: Velocity) -> float:
    ahead = seen.edges[seen.edges[:, 0] > outline.front_m - _PAST_CORNER_M]
    if curve.forward_m_s <= 0 or not len(ahead):
        return math.inf
    return max(float(outline.gaps_m(ahead).min()) / _HEADWAY_S, CORNER_SPEED_M_S) / curve.forward_m_s


def limit_where_blind(seen: Seen, outline: Outline, curve: Velocity) -> float:
    """All of the chair creeps if it leads into the unseen. If only a side swings there, that side does."""
    closing = np.dot(curve, _closings(outline))
    advances = closing >= 0.1 * closing.max()
    rim, closing = _rim(outline)[advances], closing[advances]
    ahead = as_points(rim + _GLANCES_M * (curve.forward_m_s + 1j * curve.turn_rad_s * rim))
    is_blind = seen.blind(ahead).reshape(len(_GLANCES_M), -1)
    if is_blind[:, closing >= 0.5 * closing.max()].mean() > _BLIND_SHARE:
        return CREEP_SPEED_M_S
    swings = closing[is_blind.all(axis=0) & (np.abs(rim.imag) > outline.width_m / 2)]
    return CREEP_SPEED_M_S / swings.max() if len(swings) else math.inf


@cache
def _rim(outline: Outline) -> NDArray[np.complex128]:
    """Just outside the outline, so that each point shows which way it faces."""
    return as_complex(outline.grown(0.001).rim(0.1))


@cache
def _closings(outline: Outline) -> Lengths:
    """How fast each point of the rim advances for each m/s, and for each rad/s. Shape (2, points)."""
    return np.array([outline.closing_m_s(as_points(_rim(outline)), Velocity(*unit)) for unit in np.eye(2)])
