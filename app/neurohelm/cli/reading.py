"""Opening the recordings that a command was given."""

from argparse import Namespace
from pathlib import Path

from neurohelm.cli.outcome import warn
from neurohelm.eeg.files import read_recording
from neurohelm.eeg.recording import Recording
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.session.folder import SessionFolder


def recording_paths(path: Path) -> list[Path]:
    """The file itself, or the recordings in a session's folder."""
    return (SessionFolder(path).recordings() if path.is_dir() else []) or [path]


def read_all(paths: list[Path], options: Namespace) -> list[Recording]:
    return [read_one(part, options) for path in paths for part in recording_paths(path)]


def read_one(path: Path, options: Namespace) -> Recording:
    first, *others = recording_paths(path)
    if others:
        raise NeurohelmError(f"{path} holds {1 + len(others)} recordings. Name one, such as {first}.")
    recording = read_recording(
        first,
        events=options.events,
        rate_hz=options.rate,
        unit=options.unit,
        stream=options.stream,
        eeg_channels=options.channels,
    )
    warn(recording.warnings)
    return recording
