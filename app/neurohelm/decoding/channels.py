"""Matching channels by name, and finding the dead ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neurohelm.eeg.epochs import in_chunks
from neurohelm.eeg.filters import StuckDetector
from neurohelm.eeg.recording import Signal
from neurohelm.protocol.errors import NeurohelmError

DEAD_SHARE = 0.1
"""A channel that is out for more of the time would cost more epochs than it is worth."""


def channel_key(name: str) -> str:
    return name.strip().casefold()


def find_channels(wanted: Sequence[str], offered: Sequence[str]) -> list[int]:
    """Where each wanted channel is among those offered, in any order and letter case."""
    places = {channel_key(name): index for index, name in enumerate(offered)}
    if missing := [name for name in wanted if channel_key(name) not in places]:
        raise NeurohelmError(
            f"The model needs {', '.join(missing)}, missing from these EEG channels: "
            f"{', '.join(offered) or 'none'}. Connect or rename what is missing, or calibrate again."
        )
    return [places[channel_key(name)] for name in wanted]


def pick_channels(signal: Signal, names: tuple[str, ...]) -> Signal:
    if signal.names == names:
        return signal
    return replace(signal, names=names, samples_uv=signal.samples_uv[:, find_channels(names, signal.names)])


def dead_channels(signal: Signal) -> list[str]:
    """Those that are flat, railed or missing while others work."""
    stuck = StuckDetector(signal.rate_hz)
    out_counts = np.zeros(len(signal.names), int)
    live_count = 0
    for chunk in in_chunks(signal):
        out = stuck.push(chunk.samples_uv) | ~np.isfinite(chunk.samples_uv)
        out = out[~out.all(axis=1)]
        out_counts += out.sum(axis=0)
        live_count += len(out)
    none_works = live_count <= DEAD_SHARE * len(signal.times_s)
    dead = (out_counts > DEAD_SHARE * live_count) | none_works
    return [name for name, is_dead in zip(signal.names, dead, strict=True) if is_dead]


def shared_channels(signals: Sequence[Signal]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The channels that work in every signal, and the others."""
    names = {channel_key(name): name for signal in reversed(signals) for name in signal.names}
    working = set(names)
    for signal in signals:
        working &= set(map(channel_key, signal.names)) - set(map(channel_key, dead_channels(signal)))
    if not working:
        raise NeurohelmError(
            "No EEG channel works in all of these recordings: each is flat, railed or missing in one of "
            "them. Check the electrodes and the channel names, or leave out the odd recording."
        )
    kept = tuple(name for name in signals[0].names if channel_key(name) in working)
    return kept, tuple(name for key, name in names.items() if key not in working)
