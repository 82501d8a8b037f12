"""Reading text files as editors and spreadsheets really save them."""

import codecs
from pathlib import Path

from neurohelm.protocol.errors import NeurohelmError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(head: bytes) -> str:
    """The encoding that a file's first bytes mark, or else UTF-8."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) >= 2 and (head[0] == 0) != (head[1] == 0):
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    return "utf-8"


def read_text(path: Path, *, limit_bytes: int) -> str:
    """The file's text with plain newlines, whatever its byte-order mark and line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_bytes + 1)
    except OSError as error:
        raise NeurohelmError(f"Cannot read {path}: {error.strerror}. Check the file's name.") from error
    if len(data) > limit_bytes:
        raise NeurohelmError(
            f"{path} is larger than {limit_bytes:,} bytes, the limit for its kind. "
            "Check that it is the right file."
        )
    try:
        text = data.decode(detect_encoding(data[:4]))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise NeurohelmError(
            f"{path}, line {line}: the text is neither UTF-8 nor UTF-16. Save the file again as UTF-8."
        ) from error
    return text.replace("\r\n", "\n").replace("\r", "\n")
