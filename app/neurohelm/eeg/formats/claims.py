"""Checking what a header claims before MNE sets memory aside for it."""

import re
import struct
from pathlib import Path

from neurohelm.eeg.limits import MAX_HEADER_BYTES, check_channel_count
from neurohelm.protocol.errors import NeurohelmError

_BLOCK = 256
"""EDF, BDF and GDF headers have this many bytes for the file, and as many for each channel."""
_BEFORE_RECORD_SIZES = 216


def check_claims(path: Path) -> None:
    check = _CHECKS.get(path.suffix.lower())
    if check is None:
        return
    with path.open("rb") as file:
        head = file.read(MAX_HEADER_BYTES)
    try:
        least_bytes = check(path.name, head)
    except (ValueError, struct.error) as error:
        raise NeurohelmError(
            f"The header of {path} is damaged or cut short. Copy or export it again."
        ) from error
    if least_bytes > path.stat().st_size:
        raise NeurohelmError(
            f"The header of {path} claims {least_bytes:,} bytes or more, but the file has "
            f"{path.stat().st_size:,}. Copy or export it again."
        )


def _edf_bytes(name: str, head: bytes) -> int:
    """The size of the header and one record. MNE counts the records itself."""
    channels = int(head[252:256].strip(b"\0"))
    check_channel_count(name, channels)
    start = _BLOCK + channels * _BEFORE_RECORD_SIZES
    sizes = [abs(int(head[at : at + 8].strip(b"\0"))) for at in range(start, start + 8 * channels, 8)]
    return _BLOCK * (1 + channels) + 2 * sum(sizes)


def _gdf_bytes(name: str, head: bytes) -> int:
    """The size of the header and all records, at one byte a value."""
    (records,) = struct.unpack_from("<q", head, 236)
    (channels,) = struct.unpack_from("<I" if float(head[4:8]) < 1.9 else "<H", head, 252)
    check_channel_count(name, channels)
    sizes = struct.unpack_from(f"<{channels}I", head, _BLOCK + channels * _BEFORE_RECORD_SIZES)
    return int(_BLOCK * (1 + channels) + max(records, 1) * sum(sizes))


def _brainvision_bytes(name: str, head: bytes) -> int:
    """Nothing, as the samples have a file of their own."""
    for count in re.findall(rb"(?im)^\s*NumberOfChannels\s*[=:]\s*(\S+)", head):
        check_channel_count(name, int(count))
    return 0


_CHECKS = {".edf": _edf_bytes, ".bdf": _edf_bytes, ".gdf": _gdf_bytes, ".vhdr": _brainvision_bytes}
