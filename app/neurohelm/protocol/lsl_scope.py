"""How far LSL looks for streams: this computer only, unless the user asks for the network."""

import configparser
import os
from pathlib import Path

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.resources import ASSETS

NETWORK_VARIABLE = "NEUROHELM_LSL_NETWORK"
_CONFIG_VARIABLE = "LSLAPICFG"


def allow_network() -> None:
    """Let this process and its children search the local network. Call it before LSL is imported."""
    os.environ[NETWORK_VARIABLE] = "1"


def network_allowed() -> bool:
    return os.environ.get(NETWORK_VARIABLE) == "1"


def set_scope() -> Path:
    """Point liblsl at a settings file of the right reach, keeping the user's own file where it fits."""
    own = Path(os.environ.get(_CONFIG_VARIABLE, "")).resolve()
    shipped = ASSETS / "lsl" / ("network.cfg" if network_allowed() else "this-computer.cfg")
    chosen = own if own.is_file() and _stays_on_this_computer(own) != network_allowed() else shipped
    # liblsl searches the whole network when its file is missing or unreadable.
    if not network_allowed() and not _stays_on_this_computer(chosen):
        raise NeurohelmError(f"The LSL settings file {chosen} is missing or damaged. Reinstall Neurohelm.")
    os.environ[_CONFIG_VARIABLE] = str(chosen)
    return chosen


def _stays_on_this_computer(path: Path) -> bool:
    settings = configparser.ConfigParser(interpolation=None)
    try:
        settings.read(path, encoding="utf-8")
    except (configparser.Error, UnicodeError):
        return False
    return settings.get("multicast", "ResolveScope", fallback="") == "machine"
