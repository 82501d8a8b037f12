"""How well each electrode sits, judged from a few seconds of raw signal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from neurohelm.eeg.recording import Signal

GOOD, NOISY, FLAT, RAILED, HUMMING = "good", "noisy", "flat", "railed", "humming"
_ADVICE = {
    GOOD: "Good contact.",
    NOISY: "Noisy. Ask the person to relax the jaw and neck, then part the hair and add gel.",
    FLAT: "No signal. Check that the electrode is plugged in and its channel switched on.",
    RAILED: "At the limit of the amplifier. Press the electrode down, add gel and check the reference.",
    HUMMING: "Mains hum. Add gel, check the ground electrode and move power cables away.",
}
_EEG_BAND_HZ = (1.0, 40.0)
_MAINS_HZ = (50.0, 60.0)
_MAINS_WIDTH_HZ = 2.0
_WINDOW_S = 1.0
_FEWEST_SAMPLES = 16
_FLAT_UV = 0.3
_NOISY_UV = 75.0
_HUM_UV = 40.0
_HUM_RATIO = 3.0
"""Hum is filtered out, so it matters only when it dwarfs the EEG, which betrays a poor contact."""
_RAIL_UV = 990.0
"""The narrowest range among the amplifiers that have a preset."""
_RAILED_SHARE = 0.1


@dataclass(frozen=True)
class ChannelQuality:
    name: str
    state: str
    rms_uv: float
    """Between 1 and 40 Hz, in the median second, so that one blink does not count."""
    advice: str


def assess(signal: Signal) -> list[ChannelQuality]:
    return [
        _assess_channel(name, samples_uv, signal.rate_hz)
        for name, samples_uv in zip(signal.names, signal.samples_uv.T, strict=True)
    ]


def usable(qualities: Sequence[ChannelQuality]) -> bool:
    """Whether it is worth calibrating: at least half the channels are good."""
    good = sum(quality.state == GOOD for quality in qualities)
    return good > 0 and 2 * good >= len(qualities)


def _assess_channel(name: str, raw_uv: NDArray[np.float32], rate_hz: float) -> ChannelQuality:
    samples_uv = raw_uv[np.isfinite(raw_uv)].astype(np.float64)
    if len(samples_uv) < max(_FEWEST_SAMPLES, len(raw_uv) / 2):
        return ChannelQuality(name, FLAT, 0.0, _ADVICE[FLAT])
    rms_uv, hum_uv = _eeg_and_hum_uv(samples_uv, rate_hz)
    if _is_railed(samples_uv):
        state = RAILED
    elif rms_uv < _FLAT_UV:
        state = FLAT
    elif hum_uv > max(_HUM_UV, _HUM_RATIO * rms_uv):
        state = HUMMING
    else:
        state = NOISY if rms_uv > _NOISY_UV else GOOD
    return ChannelQuality(name, state, rms_uv, _ADVICE[state])


def _is_railed(samples_uv: NDArray[np.float64]) -> bool:
    """Whether the channel dwells on an extreme value that is far from zero."""
    extreme_uv = samples_uv[np.abs(samples_uv).argmax()]
    return bool(abs(extreme_uv) > _RAIL_UV and np.mean(samples_uv == extreme_uv) > _RAILED_SHARE)


def _eeg_and_hum_uv(samples_uv: NDArray[np.float64], rate_hz: float) -> tuple[float, float]:
    length = min(len(samples_uv), max(_FEWEST_SAMPLES, round(_WINDOW_S * rate_hz)))
    windows = samples_uv[len(samples_uv) % length :].reshape(-1, length)
    ramp = np.linspace(-1, 1, length)
    windows = windows - windows.mean(axis=1, keepdims=True) - np.outer(windows @ ramp / (ramp @ ramp), ramp)
    taper = np.hanning(length)
    power_uv2 = 2 * np.abs(np.fft.rfft(windows * taper)) ** 2 / (length * (taper @ taper))
    frequencies_hz = np.fft.rfftfreq(length, 1 / rate_hz)

    def rms_uv(low_hz: float, high_hz: float) -> float:
        in_band = (frequencies_hz >= low_hz) & (frequencies_hz <= high_hz)
        return float(np.sqrt(np.median(power_uv2[:, in_band].sum(axis=1))))

    return rms_uv(*_EEG_BAND_HZ), max(rms_uv(hz - _MAINS_WIDTH_HZ, hz + _MAINS_WIDTH_HZ) for hz in _MAINS_HZ)
