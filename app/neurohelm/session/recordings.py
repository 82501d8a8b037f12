"""Reading the recordings of a session."""

from collections.abc import Sequence
from pathlib import Path

from neurohelm.eeg.files import read_recording
from neurohelm.eeg.recording import Recording
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.markers import STIMULUS, TRIAL


def read_parts(paths: Sequence[Path]) -> list[Recording]:
    """The parts that hold trials. One that a crash left empty does not stand in the way of the rest."""
    recordings, problem = [], NeurohelmError("Nothing has been recorded yet. Run the calibration first.")
    for path in paths:
        try:
            recordings.append(read_recording(path))
        except NeurohelmError as error:
            problem = error
    if not recordings:
        raise problem
    with_trials = [
        part for part in recordings if any(mark.kind in (TRIAL, STIMULUS) for mark in part.markers)
    ]
    return with_trials or recordings[-1:]
