"""How whole a signal's time axis is: its gaps and its true rate."""

import numpy as np
from numpy.typing import NDArray

from neurohelm.eeg.recording import GAP_PERIODS

_RATE_TOLERANCE = 0.01
_ENOUGH_FOR_A_RATE_S = 5.0


class Continuity:
    """A running tally over sample times."""

    def __init__(self, nominal_rate_hz: float) -> None:
        self.samples = 0
        self.gaps = 0
        self.lost_s = 0.0
        self._nominal_rate_hz = nominal_rate_hz
        self._first_s = self._last_s = 0.0

    def add(self, times_s: NDArray[np.float64]) -> None:
        period_s = 1 / self._nominal_rate_hz
        if not self.samples:
            self._first_s, self._last_s = float(times_s[0]), float(times_s[0]) - period_s
        steps_s = times_s - np.concatenate(([self._last_s], times_s[:-1]))
        gaps_s = steps_s[steps_s > GAP_PERIODS * period_s]
        if len(gaps_s):
            self.gaps += len(gaps_s)
            self.lost_s += float(gaps_s.sum()) - len(gaps_s) * period_s
        self.samples += len(times_s)
        self._last_s = float(times_s[-1])

    @property
    def effective_rate_hz(self) -> float:
        """The rate between the gaps."""
        span_s = self._last_s - self._first_s - self.lost_s
        return (self.samples - 1) / span_s if span_s > 0 else self._nominal_rate_hz

    def warnings(self) -> list[str]:
        found = []
        if self.gaps:
            found.append(
                f"The EEG has {self.gaps:,} gap{'s' * (self.gaps > 1)}, {self.lost_s:.2f} s in all, and "
                "what spans a gap is left out. Check the amplifier's battery, wireless link and sampling "
                "rate."
            )
        off = abs(self.effective_rate_hz / self._nominal_rate_hz - 1) > _RATE_TOLERANCE
        if off and self.samples > _ENOUGH_FOR_A_RATE_S * self._nominal_rate_hz:
            found.append(
                f"The amplifier claims {self._nominal_rate_hz:g} Hz but runs at "
                f"{self.effective_rate_hz:.1f} Hz. Set the right rate in its program."
            )
        return found


def gap_ends(times_s: NDArray[np.float64], rate_hz: float) -> NDArray[np.intp]:
    """The index of the first sample after each gap."""
    return np.flatnonzero(np.diff(times_s) > GAP_PERIODS / rate_hz) + 1
