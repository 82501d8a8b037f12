"""Markers on LSL, with a second stream that numbers them."""

from neurohelm.protocol.lsl import pylsl

MARKERS_NAME = "Neurohelm markers"
_TIMING_CHANNELS = ("sequence", "frame", "dropped")


def timing_source_id(source_id: str) -> str:
    return f"{source_id}-timing"


def text_outlet(name: str, stream_type: str, source_id: str) -> "pylsl.StreamOutlet":
    """An outlet of one string a sample, at no fixed rate."""
    return pylsl.StreamOutlet(pylsl.StreamInfo(name, stream_type, 1, 0, "string", source_id))


class MarkerOutlet:
    def __init__(self, source_id: str) -> None:
        self._markers = text_outlet(MARKERS_NAME, "Markers", source_id)
        info = pylsl.StreamInfo(
            "Neurohelm frames", "Timing", len(_TIMING_CHANNELS), 0, "int32", timing_source_id(source_id)
        )
        info.set_channel_labels(list(_TIMING_CHANNELS))
        self._timing = pylsl.StreamOutlet(info)
        self._sequence = 0

    def send(self, text: str, time_s: float, frame: int, dropped: int) -> None:
        self._markers.push_sample([text], time_s)
        self._timing.push_sample([self._sequence, frame, dropped], time_s)
        self._sequence += 1
