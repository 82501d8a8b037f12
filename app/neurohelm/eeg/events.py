"""Markers from the codes and trigger channels of other programs."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from neurohelm.protocol.markers import Marker


def marker_text(value: object) -> str:
    """One sample of a marker stream as text. A whole number loses its decimal point."""
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace").strip("\0").strip()
    return f"{float(str(value)):.15g}"


def stream_markers(times_s: NDArray[np.float64], values: NDArray[np.generic]) -> list[Marker]:
    """The first channel of a marker stream, less the empty markers that a closing outlet leaves."""
    texts = map(marker_text, values[:, 0])
    return [Marker(time_s, text) for time_s, text in zip(times_s.tolist(), texts, strict=True) if text]


def trigger_markers(times_s: NDArray[np.float64], codes: NDArray[np.float32]) -> list[Marker]:
    """A marker wherever a trigger channel changes to a code other than zero and the one it idles on.

    A negative code counts only on a channel that is mostly zero, since others idle on -1.
    """
    codes = np.nan_to_num(codes, posinf=0, neginf=0)
    values, counts = np.unique(codes, return_counts=True)
    idle = 0 if (values <= 0).any() else values[counts.argmax()]
    is_code = codes != 0 if values[counts.argmax()] == 0 else codes > 0
    onsets = np.flatnonzero((np.diff(codes, prepend=idle) != 0) & is_code & (codes != idle))
    return [Marker(float(times_s[index]), marker_text(codes[index])) for index in onsets]


def rename_markers(markers: Sequence[Marker], events: Mapping[str, str]) -> tuple[list[Marker], list[str]]:
    """The markers under their new names, and a warning about names that were not found."""
    texts = sorted({marker.text for marker in markers})
    new_names: dict[str, str] = {}
    absent = []
    for old, new in events.items():
        found = [old] if old in texts else [text for text in texts if _loosely(old) in _spellings(text)]
        new_names |= dict.fromkeys(found, new)
        if not found:
            absent.append(old)
    held = ", ".join(texts[:12]) + ", ..." * (len(texts) > 12) or "none"
    warnings = [f"No marker is called {' or '.join(absent)}. The file has these: {held}."] if absent else []
    return [Marker(m.time_s, new_names.get(m.text, m.text)) for m in markers], warnings


def _spellings(text: str) -> set[str]:
    """BrainVision's `Stimulus/S  1` also answers to `S1`."""
    return {_loosely(text), _loosely(text.rpartition("/")[2])}


def _loosely(text: str) -> str:
    return re.sub(r"\s|\.0+$", "", text).casefold()
