"""Cutting windows and epochs out of filtered EEG by timestamp, in bounded memory."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from neurohelm.eeg.filters import GAP_PERIODS, UNUSABLE, Band, CausalFilter
from neurohelm.eeg.recording import Signal
from neurohelm.protocol.markers import Marker

KEEP_S = 8.0
"""How far back the buffer reaches, and so how late a marker may come."""

Tag = TypeVar("Tag")


def in_chunks(signal: Signal, seconds: float = 10.0) -> Iterator[Signal]:
    """A whole recording, piece by piece, as an amplifier would deliver it."""
    size = max(1, round(seconds * signal.rate_hz))
    for start in range(0, len(signal.times_s), size):
        part = slice(start, start + size)
        yield replace(signal, samples_uv=signal.samples_uv[part], times_s=signal.times_s[part])


class SignalBuffer:
    """Filters the EEG, and holds the latest chunk and the KEEP_S before it."""

    def __init__(self, sections: NDArray[np.float64], rate_hz: float, channel_count: int) -> None:
        self._filter = CausalFilter(sections, rate_hz)
        self._period_s = 1 / rate_hz
        self._keep = round(KEEP_S * rate_hz)
        self._samples = np.empty((0, channel_count))
        self._times_s = np.empty(0)
        self._stretches = np.empty(0, np.int64)
        self._count = 0

    @property
    def times_s(self) -> NDArray[np.float64]:
        """The times of the samples held. Indices into it hold until the next push."""
        return self._times_s[: self._count]

    @property
    def latest_s(self) -> float:
        return float(self._times_s[self._count - 1]) if self._count else -np.inf

    def push_markers(self, markers: Iterable[Marker]) -> None:
        """Heed the breaks among these markers."""
        for marker in markers:
            if marker.is_break:
                self._filter.add_break(marker.time_s)
                # If the marker is late, these samples have been filtered across the break.
                late = self.times_s.searchsorted(marker.time_s - self._period_s / 2)
                self._stretches[late : self._count] = UNUSABLE

    def push_signal(self, signal: Signal) -> None:
        added = len(signal.times_s)
        if not added:
            return
        if self._count + added > len(self._times_s):
            self._make_room(added)
        part = slice(self._count, self._count + added)
        self._samples[part], self._stretches[part] = self._filter.push(signal.samples_uv, signal.times_s)
        self._times_s[part] = signal.times_s
        self._count += added

    def nearest(self, time_s: float) -> int | None:
        """The index of the sample nearest this time; None if the time is in a gap or not held."""
        times_s = self.times_s
        index = int(times_s.searchsorted(time_s))
        if index == len(times_s) or (index and time_s - times_s[index - 1] < times_s[index] - time_s):
            index -= 1
        close = index >= 0 and abs(times_s[index] - time_s) <= GAP_PERIODS / 2 * self._period_s
        return index if close else None

    def unbroken(self, first: int, last: int) -> NDArray[np.float64] | None:
        """A view of the samples from first to last inclusive; None unless they lie in one stretch."""
        if (
            first < 0
            or last >= self._count
            or not UNUSABLE != self._stretches[first] == self._stretches[last]
        ):
            return None
        return self._samples[first : last + 1]

    def _make_room(self, added: int) -> None:
        """Forget the oldest samples, and leave room enough that this is seldom needed."""
        kept = slice(max(0, self._count - self._keep), self._count)
        self._count = kept.stop - kept.start
        spare = (0, added + self._keep // 4)
        self._samples = np.pad(self._samples[kept], (spare, (0, 0)))
        self._times_s = np.pad(self._times_s[kept], spare)
        self._stretches = np.pad(self._stretches[kept], spare)


@dataclass(frozen=True)
class EpochSettings:
    """How to filter, and which moments around each stimulus to keep, whatever the amplifier's rate."""

    band: Band
    start_s: float
    stop_s: float
    rate_hz: float

    @property
    def times_s(self) -> NDArray[np.float64]:
        return self.start_s + np.arange(round((self.stop_s - self.start_s) * self.rate_hz)) / self.rate_hz


@dataclass(frozen=True)
class Epoch(Generic[Tag]):
    tag: Tag
    samples_uv: NDArray[np.float64] | None
    """Shape (channels, times); None if the EEG does not cover the epoch without a break."""
    last_sample_s: float


class Epocher(Generic[Tag]):
    """Delivers each epoch asked for, in order, as soon as its last sample is in."""

    def __init__(self, settings: EpochSettings, rate_hz: float, channel_count: int) -> None:
        self.buffer = SignalBuffer(settings.band.sections(rate_hz), rate_hz, channel_count)
        self._offsets = np.round(settings.times_s * rate_hz).astype(int)
        self._waiting: deque[tuple[float, Tag]] = deque()

    @property
    def settled_s(self) -> float:
        """Every epoch with an onset before this time has been delivered."""
        return min(self._waiting[0][0], self.buffer.latest_s) if self._waiting else self.buffer.latest_s

    def request(self, onset_s: float, tag: Tag) -> None:
        self._waiting.append((onset_s, tag))

    def collect(self, *, final: bool = False) -> list[Epoch[Tag]]:
        """The epochs completed since the last call; if final, also those that now never will be."""
        epochs: list[Epoch[Tag]] = []
        while self._waiting and (final or self._waiting[0][0] <= self.buffer.latest_s):
            onset_s, tag = self._waiting[0]
            onset = self.buffer.nearest(onset_s)
            if onset is not None and onset + self._offsets[-1] >= len(self.buffer.times_s) and not final:
                break
            self._waiting.popleft()
            epochs.append(self._cut(onset, tag) or Epoch(tag, None, onset_s))
        return epochs

    def _cut(self, onset: int | None, tag: Tag) -> Epoch[Tag] | None:
        if onset is None:
            return None
        first, last = onset + self._offsets[0], onset + self._offsets[-1]
        first = min(first, onset)  # A gap between the onset and the epoch would shift the epoch.
        samples_uv = self.buffer.unbroken(first, last)
        if samples_uv is None:
            return None
        return Epoch(tag, samples_uv[onset + self._offsets - first].T, float(self.buffer.times_s[last]))
