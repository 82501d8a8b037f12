"""The causal filter through which training, decoding and live use all see the EEG."""

import bisect
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.signal import butter, iirnotch, sosfilt, sosfilt_zi, tf2sos

from neurohelm.protocol.errors import NeurohelmError

GAP_PERIODS = 1.5
STUCK_S = 0.1
"""A channel that holds one value for this long is flat or railed."""
UNUSABLE = -1
_NOTCH_QUALITY = 10


@dataclass(frozen=True)
class Band:
    """A Butterworth filter, open on any side that has no edge, and notches against mains hum."""

    low_hz: float | None = None
    high_hz: float | None = None
    order: int = 4
    """Of each edge."""
    notches_hz: tuple[float, ...] = ()

    def sections(self, rate_hz: float) -> NDArray[np.float64]:
        """Second-order sections, shape (sections, 6)."""
        if self.high_hz and self.high_hz >= rate_hz / 2:
            raise NeurohelmError(
                f"This decoder reads the EEG up to {self.high_hz:g} Hz, which {rate_hz:g} samples a second "
                f"cannot hold. Set the amplifier to more than {2 * self.high_hz:g} Hz."
            )
        edges = {"highpass": self.low_hz, "lowpass": self.high_hz}
        parts = [butter(self.order, hz, side, fs=rate_hz, output="sos") for side, hz in edges.items() if hz]
        parts += [
            tf2sos(*iirnotch(hz, _NOTCH_QUALITY, rate_hz)) for hz in self.notches_hz if hz < rate_hz / 2
        ]
        return np.vstack(parts or [[1.0, 0, 0, 1, 0, 0]])


class StuckDetector:
    """Finds the samples at which a channel has stopped moving."""

    def __init__(self, rate_hz: float) -> None:
        self._limit = max(8, round(STUCK_S * rate_hz))
        self._last: NDArray[np.floating] | float = np.nan
        self._repeats: NDArray[np.intp] | int = 0

    def push(self, samples: NDArray[np.floating]) -> NDArray[np.bool_]:
        """Shape (samples, channels), in and out."""
        same = np.empty(samples.shape, bool)
        same[0], same[1:] = samples[0] == self._last, samples[1:] == samples[:-1]
        self._last = samples[-1].copy()
        if not same.any():
            self._repeats = 0
            return same
        rows = np.arange(len(samples))[:, None]
        repeats = rows - np.maximum.accumulate(np.where(same, -1 - self._repeats, rows), axis=0)
        self._repeats = repeats[-1]
        return np.asarray(repeats >= self._limit)


class CausalFilter:
    """Filters chunk after chunk, with the same result however the samples are chunked.

    The signal falls into unbroken stretches, which gaps, breaks, NaN and stuck channels end. Each starts
    as if its first sample had always been there, so a large offset causes no transient.
    """

    def __init__(self, sections: NDArray[np.float64], rate_hz: float) -> None:
        self._sections = sections
        self._unit_state = sosfilt_zi(sections)[:, :, None]
        self._state = self._unit_state
        self._period_s = 1 / rate_hz
        self._stuck = StuckDetector(rate_hz)
        self._breaks_s: list[float] = []
        self._last_usable_s = -np.inf
        self._stretch = 0

    def add_break(self, time_s: float) -> None:
        """Start afresh at the sample nearest this time, or at the next if that one has passed."""
        bisect.insort(self._breaks_s, time_s - self._period_s / 2)

    def push(
        self, samples: NDArray[np.floating], times_s: NDArray[np.float64]
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """The filtered samples, shape (samples, channels), and the number of the stretch that each is in.

        An unusable sample comes out as NaN, in the stretch UNUSABLE. The chunk must not be empty.
        """
        usable = (np.isfinite(samples) & ~self._stuck.push(samples)).all(axis=1)
        earlier_s = np.concatenate(([self._last_usable_s], np.where(usable, times_s, -np.inf)))
        self._last_usable_s = earlier_s[-1]
        steps_s = times_s - earlier_s[:-1]
        fresh = (steps_s > GAP_PERIODS * self._period_s) | (steps_s <= 0)
        while self._breaks_s and self._breaks_s[0] <= times_s[-1]:
            fresh[np.searchsorted(times_s, self._breaks_s.pop(0))] = True
        if usable.all() and not fresh.any():  # Nearly every live chunk, and so on the way to each choice.
            filtered, self._state = sosfilt(self._sections, samples, axis=0, zi=self._state)
            return filtered, np.full(len(samples), self._stretch)
        fresh &= usable

        filtered = np.full(samples.shape, np.nan)
        stretches = np.full(len(samples), UNUSABLE)
        borders = [0, *np.flatnonzero(fresh[1:] | (usable[1:] != usable[:-1])) + 1, len(samples)]
        for start, stop in pairwise(borders):
            if fresh[start]:
                self._state = self._unit_state * samples[start]
                self._stretch += 1
            if usable[start]:
                part = slice(start, stop)
                filtered[part], self._state = sosfilt(self._sections, samples[part], axis=0, zi=self._state)
                stretches[part] = self._stretch
        return filtered, stretches
