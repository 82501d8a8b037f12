"""The labelled trials of a calibration, cut as the live reader would cut them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neurohelm.decoding.channels import pick_channels
from neurohelm.decoding.paradigm import Run
from neurohelm.decoding.trials import Trial
from neurohelm.decoding.windows.cutter import Cutter, Moment
from neurohelm.decoding.windows.decoder import WindowDecoder
from neurohelm.decoding.windows.window import Example
from neurohelm.eeg.epochs import in_chunks
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.markers import IDLE

LEAST_TRIALS = 2
"""Of each item: one to learn from and one to test on."""


@dataclass(frozen=True)
class Calibration:
    channels: tuple[str, ...]
    usual_uv: tuple[float, ...]
    runs: list[list[Moment]]
    trials: list[Trial]
    """Those, cued or at rest, with enough sound EEG to read."""
    examples: list[Example]
    """One for each trial."""


def cut_calibration(runs: Sequence[Run], decoder: WindowDecoder) -> Calibration:
    channels = decoder.choose_channels(runs[0].signal.names)
    unscreened = (moment for run in runs for moment in _moments(run, decoder, channels, None))
    sizes_uv = [moment.blocks[-1].rms_uv for moment in unscreened if moment.blocks]
    usual_uv = tuple(np.median(sizes_uv or [np.zeros(len(channels))], axis=0).tolist())
    screened = [_moments(run, decoder, channels, usual_uv) for run in runs]
    pairs = [pair for run, moments in enumerate(screened) for pair in _examples(moments, decoder, run)]
    _require_every_item([trial.cue for trial, _ in pairs], decoder)
    return Calibration(channels, usual_uv, screened, *map(list, zip(*pairs, strict=True)))


def _moments(
    run: Run, decoder: WindowDecoder, channels: tuple[str, ...], usual_uv: Sequence[float] | None
) -> list[Moment]:
    cutter = Cutter(decoder, run.signal.rate_hz, usual_uv)
    cutter.push_markers(run.markers)
    chunks = in_chunks(pick_channels(run.signal, channels))
    return [moment for chunk in chunks for moment in cutter.push_signal(chunk)]


def _examples(moments: Sequence[Moment], decoder: WindowDecoder, run: int) -> list[tuple[Trial, Example]]:
    """The longest window of each labelled trial."""
    found: dict[int, tuple[Trial, Example]] = {}
    for moment in moments:
        trial, window = moment.trial, moment.trial_so_far(decoder)
        if trial and window and trial.cue in (*decoder.items, IDLE):
            earlier = found.get(id(trial))
            if not earlier or window.seconds > earlier[1].window.seconds:
                found[id(trial)] = trial, Example(window, trial.cue, run)
    return list(found.values())


def _require_every_item(cues: Sequence[str], decoder: WindowDecoder) -> None:
    counts = Counter(cues)
    needed = decoder.items if len(decoder.items) > 1 else (*decoder.items, IDLE)
    if short := [f"{counts[cue]} of {cue}" for cue in needed if counts[cue] < LEAST_TRIALS]:
        raise NeurohelmError(
            f"Too few trials to train on: {', '.join(short)}. Each class needs at least {LEAST_TRIALS} that "
            f"last over {decoder.latency_s + decoder.shortest_s:g} s without a gap or a large artefact. "
            "Check the electrodes and record more trials."
        )
