"""Telling whether a screen keeps time, and counting its frames."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from neurohelm.protocol.lsl import now_s

_PLAUSIBLE_HZ = (24.0, 500.0)
_SPIN_S = 0.001
NO_VSYNC = "the screen has no vertical sync, so frames are paced by the clock"


@dataclass(frozen=True)
class Refresh:
    rate_hz: float
    vsync: bool
    problem: str = ""


def wait_until(time_s: float) -> None:
    """Sleep most of the way and spin the rest, since sleeps overshoot."""
    if (sleep_s := time_s - now_s() - _SPIN_S) > 0:
        time.sleep(sleep_s)
    while now_s() < time_s:
        pass


def measure_refresh(flip: Callable[[], object], system_hz: float | None, paced_hz: float) -> Refresh:
    """Time flips twice, the second time with a delay before each. Vertical sync swallows the delay."""

    def intervals_s(count: int, delay_s: float) -> list[float]:
        times_s = []
        for _ in range(count):
            wait_until(now_s() + delay_s)
            flip()
            times_s.append(now_s())
        return [later - earlier for earlier, later in pairwise(times_s[10:])]

    plain_s = intervals_s(130, 0)
    delayed_s = intervals_s(50, 0.3 * statistics.median(plain_s))
    return judge_refresh(plain_s, delayed_s, system_hz, paced_hz)


def judge_refresh(
    plain_s: list[float], delayed_s: list[float], system_hz: float | None, paced_hz: float
) -> Refresh:
    typical_s = statistics.median_low(plain_s)
    steady_s = [interval for interval in plain_s if abs(interval / typical_s - 1) < 0.2]
    rate_hz = 1 / statistics.fmean(steady_s)
    locked = abs(statistics.median(delayed_s) / typical_s - 1) < 0.02
    # Software drawing can look locked by chance, but then it is neither steady nor at the system's rate.
    as_reported = bool(system_hz and abs(rate_hz / system_hz - 1) < 0.03)
    steady = len(steady_s) >= 0.9 * len(plain_s)
    if not (locked and (steady or as_reported) and _PLAUSIBLE_HZ[0] <= rate_hz <= _PLAUSIBLE_HZ[1]):
        return Refresh(paced_hz, vsync=False, problem=NO_VSYNC)
    if not steady:
        uneven = 1 - len(steady_s) / len(plain_s)
        return Refresh(rate_hz, True, f"the refresh rate is unstable ({uneven:.0%} of frames were off time)")
    if system_hz and not as_reported:
        return Refresh(rate_hz, True, f"the screen runs at {rate_hz:.1f} Hz but is set to {system_hz:g} Hz")
    return Refresh(rate_hz, vsync=True)


class FrameClock:
    """Numbers the refreshes of one schedule, counting those that passed without a flip as dropped."""

    def __init__(self, refresh: Refresh) -> None:
        self._period_s = 1 / refresh.rate_hz
        self._vsync = refresh.vsync
        self._due_s: float | None = None
        self.next_frame = 0
        self.dropped = 0

    def pace(self) -> None:
        if self._vsync:
            return
        if self._due_s is None:
            self._due_s = now_s()
        wait_until(self._due_s)

    def count(self, flip_s: float) -> int:
        """Take note of a flip, and return the number of its frame."""
        late = 0.0 if self._due_s is None else (flip_s - self._due_s) / self._period_s
        # A synchronised flip lands on a refresh; a paced one lands somewhere after its tick.
        missed = max(0, round(late) if self._vsync else int(late))
        if self._vsync or self._due_s is None:
            self._due_s = flip_s + self._period_s
        else:
            self._due_s += (missed + 1) * self._period_s
        self.dropped += missed
        self.next_frame += missed + 1
        return self.next_frame - 1
