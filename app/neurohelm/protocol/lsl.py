"""The only door to pylsl: importing it sets LSL's reach first."""

from neurohelm.protocol.lsl_scope import set_scope

CONFIG_FILE = set_scope()

import pylsl  # noqa: E402, TID251
from pylsl.util import LostError  # noqa: E402, TID251
from pylsl.util import TimeoutError as LslTimeoutError  # noqa: E402, TID251

__all__ = ["CONFIG_FILE", "LostError", "LslTimeoutError", "now_s", "pylsl"]


def now_s() -> float:
    """The LSL clock, which all processes on this computer share."""
    return float(pylsl.local_clock())
