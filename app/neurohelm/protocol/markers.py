"""The marker vocabulary shared by stimuli, recordings and decoders."""

import re
from dataclasses import dataclass

TRIAL = "trial"
FLASH = "flash"
STIMULUS = "stimulus"
END = "end"

IDLE = "idle"
FREE = "free"
TARGET = "target"
STANDARD = "standard"
UNKNOWN = "unknown"
GO = "go"
"""The one item of an oddball trial: the subject counts the targets."""

BLOCK = "block"
"""`block/CONDITION` opens a calibration block, such as `block/walking`."""
REDO = "redo"
"""`redo/trial` withdraws the latest trial from training, `redo/block` everything since the latest block."""
REPLAY_START = "replay/start"
"""Opens each pass through a file that a session replays."""

_FREQUENCY = re.compile(r"(\d+(?:\.\d+)?) ?hz", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Marker:
    """One event, on the same clock as the EEG that goes with it."""

    time_s: float
    text: str

    @property
    def kind(self) -> str:
        return self.text.partition("/")[0]

    @property
    def item(self) -> str:
        return self.text.partition("/")[2]

    @property
    def is_break(self) -> bool:
        """Whether the signal is discontinuous here."""
        return self.text.upper().startswith("BAD")


def frequency_item(frequency_hz: float) -> str:
    """Name the SSVEP item that flickers at this frequency."""
    return f"{round(frequency_hz, 3):g}Hz"


def item_frequency_hz(item: str) -> float | None:
    """The frequency that an SSVEP item's name gives, if it gives one."""
    match = _FREQUENCY.fullmatch(item)
    return float(match[1]) if match else None
