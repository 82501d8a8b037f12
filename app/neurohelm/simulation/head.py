"""The simulated subject's electrodes, and how a source under the scalp spreads to them."""

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]
RATE_HZ = 250.0
ELECTRODES = {
    "Fz": (0.0, 0.4),
    "C3": (-0.4, 0.0),
    "Cz": (0.0, 0.0),
    "C4": (0.4, 0.0),
    "Pz": (0.0, -0.4),
    "PO7": (-0.47, -0.65),
    "Oz": (0.0, -0.8),
    "PO8": (0.47, -0.65),
}
"""Seen from above in a unit circle, with the nose towards +y."""


def spread(x: float, y: float, width: float) -> Samples:
    """Each electrode's share of a source at this place."""
    offsets = np.array(list(ELECTRODES.values())) - (x, y)
    return np.asarray(np.exp(-(offsets**2).sum(axis=1) / (2 * width**2)))


def bump(times_s: Samples, peak_s: float, width_s: float) -> Samples:
    return np.exp(-0.5 * ((times_s - peak_s) / width_s) ** 2)
