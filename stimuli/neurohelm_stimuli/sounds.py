"""The sounds, synthesised. All start at full strength within 5 ms, so each has a clear onset."""

import numpy as np
from numpy.typing import NDArray

from neurohelm.protocol.markers import GO, IDLE, STANDARD, TARGET

_RAMP_S = 0.005


def synthesise(name: str, rate_hz: float) -> NDArray[np.float32]:
    """Mono samples between -1 and 1, all at the same loudness."""
    time_s = np.arange(round(0.3 * rate_hz)) / rate_hz
    half_s = time_s[: len(time_s) // 2]
    wave = {
        TARGET: np.concatenate([_bell(1319, half_s), _bell(1047, half_s)]),
        STANDARD: _ramped(sum(_tone(180 * k, time_s) / k for k in range(1, 12, 2)), time_s),
        GO: _ramped(_tone(400 + 700 * time_s, time_s), time_s),
        IDLE: _ramped(_tone(820 - 700 * time_s, time_s), time_s),
    }[name]
    return np.asarray(0.3 * wave / np.sqrt(np.mean(wave**2)), dtype=np.float32)


def _tone(frequency_hz: float | NDArray[np.float64], time_s: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.sin(2 * np.pi * frequency_hz * time_s)


def _bell(frequency_hz: float, time_s: NDArray[np.float64]) -> NDArray[np.float64]:
    partials = _tone(frequency_hz, time_s) + 0.25 * _tone(2 * frequency_hz, time_s)
    return _ramped(partials * np.exp(-time_s / 0.12), time_s)


def _ramped(wave: NDArray[np.float64] | int, time_s: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(wave * np.minimum(1, np.minimum(time_s, time_s[-1] - time_s) / _RAMP_S))
