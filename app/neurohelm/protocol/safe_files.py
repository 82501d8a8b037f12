"""Writing files that only their owner can read and that a crash cannot leave half done."""

import contextlib
import os
import tempfile
from pathlib import Path
from typing import BinaryIO

from neurohelm.protocol.errors import NeurohelmError


def write_error(path: Path, error: OSError) -> NeurohelmError:
    return NeurohelmError(
        f"Cannot write {path}: {error.strerror or error}. Free some disk space or choose another folder."
    )


def make_private_folder(folder: Path) -> None:
    """Create the folder and any missing parents, each closed to other users."""
    try:
        for missing in reversed([path for path in (folder, *folder.parents) if not path.is_dir()]):
            missing.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from error


def create_private(path: Path) -> BinaryIO:
    """Open a new file for unbuffered writing. An existing file is never overwritten."""
    try:
        return open(path, "xb", buffering=0, opener=lambda name, flags: os.open(name, flags, 0o600))
    except OSError as error:
        raise write_error(path, error) from error


def write_atomically(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one, whatever happens meanwhile."""
    make_private_folder(path.parent)
    draft = None
    try:
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.", delete=False) as file:
            draft = Path(file.name)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if draft:
            with contextlib.suppress(OSError):
                draft.unlink()
        raise write_error(path, error) from error
