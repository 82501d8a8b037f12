"""Training, cross-validation and live reading, alike for SSVEP and imagery."""

import copy
from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from neurohelm.decoding.model import Model
from neurohelm.decoding.paradigm import Fit, HeldOut, Progress, ReaderOptions, Reading, Run
from neurohelm.decoding.trials import Trial, deal_folds, find_trials
from neurohelm.decoding.windows.calibration import Calibration, cut_calibration
from neurohelm.decoding.windows.decoder import WindowDecoder
from neurohelm.decoding.windows.reader import Setup, WindowReader, adapt
from neurohelm.decoding.windows.scale import Scale, fit_scale
from neurohelm.decoding.windows.window import Floats
from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.markers import IDLE

FOLDS = 5
MOST_ITEMS = 64
MOST_CHANNELS = 256

Scores = dict[float, Floats]
"""One trial's: each item's score by the time at which the window ended."""


class WindowParadigm:
    decoders: ClassVar[Mapping[str, type[WindowDecoder]]]

    def order_items(self, cues: set[str]) -> tuple[str, ...]:
        return tuple(sorted(cues))

    def fit(self, runs: Sequence[Run], decoder: str, progress: Progress) -> Fit:
        trials = [t for run in runs for t in find_trials(run.markers) if t.is_cued or t.cue == IDLE]
        items = self.order_items(_cued_items(trials))
        blank = self.decoders[decoder](items)
        _require_size(items, blank.choose_channels(runs[0].signal.names))
        data = cut_calibration(runs, blank)
        scores = _cross_validate(blank, data, progress)
        cues = [trial.cue for trial in data.trials]
        scale = fit_scale([np.array([*each.values()]) for each in scores], cues, items)
        readings = [_readings(each, scale, items) for each in scores]
        held_out = HeldOut(
            items,
            list(zip(data.trials, readings, strict=True)),
            epochs=len(cues),
            dropped_epochs=len(trials) - len(cues),
        )
        fitted = blank.fit(data.examples)
        setup = Setup(usual_uv=data.usual_uv, scale=scale)
        ranking = tuple(data.channels[index] for index in np.argsort(-fitted.channel_strengths()))
        return Fit(setup.model_dump(mode="json"), fitted.fitted_arrays(), held_out, ranking, data.channels)

    def reader(self, model: Model, rate_hz: float, options: ReaderOptions) -> WindowReader:
        if options.items and set(options.items) != set(model.items):
            raise NeurohelmError(
                f"The model was trained on {', '.join(model.items)}, but this protocol offers "
                f"{', '.join(options.items)}. Use the protocol and screen that it was trained with, "
                "or calibrate again."
            )
        _require_size(model.items, model.channels)
        decoder = self.decoders[model.decoder](model.items).restore(model.arrays)
        reader = WindowReader(decoder, Setup.model_validate(model.settings), rate_hz, options)
        reader.rehearse(len(model.channels))
        return reader


def _require_size(items: Sequence[str], channels: Sequence[str]) -> None:
    """Memory grows with the square of either."""
    if len(items) > MOST_ITEMS or len(channels) > MOST_CHANNELS:
        raise NeurohelmError(
            f"An SSVEP or imagery model takes at most {MOST_ITEMS} items and {MOST_CHANNELS} channels, but "
            f"this has {len(items)} and {len(channels)}. Train with fewer, using --events or --channels."
        )


def _cued_items(trials: Sequence[Trial]) -> set[str]:
    cues = {trial.cue for trial in trials}
    if not cues:
        raise NeurohelmError(
            "These recordings have no trial/ITEM markers that say what the subject was asked to do. "
            "Record a calibration, or rename the markers with --events."
        )
    if len(cues) == 1:
        raise NeurohelmError(
            f"These recordings hold one class only ({cues.pop()}), so there is nothing to tell it from. "
            "Record trials of at least two classes."
        )
    return cues - {IDLE}


def _cross_validate(blank: WindowDecoder, data: Calibration, progress: Progress) -> list[Scores]:
    """Each trial's scores from a decoder that never saw its fold and that meets each run as it would live."""
    folds = deal_folds([trial.cue for trial in data.trials], FOLDS)
    scores: dict[int, Scores] = {id(trial): {} for trial in data.trials}
    for fold in np.unique(folds):
        held = {id(data.trials[index]) for index in np.flatnonzero(folds == fold)}
        fitted = copy.copy(blank).fit([data.examples[index] for index in np.flatnonzero(folds != fold)])
        for moments in data.runs:
            decoder = copy.deepcopy(fitted)
            for moment in moments:
                adapt(decoder, moment)
                if id(moment.trial) in held and (window := moment.trial_so_far(decoder)):
                    scores[id(moment.trial)][moment.time_s] = decoder.decision_function(window)
        progress((fold + 1) / (FOLDS + 1))
    return list(scores.values())


def _readings(scores: Scores, scale: Scale, items: Sequence[str]) -> list[Reading]:
    news = np.diff(scale.log_ratios(np.array([*scores.values()])), axis=0, prepend=0)
    return [
        Reading(time_s, time_s, dict(zip(items, row, strict=True)))
        for time_s, row in zip(scores, news.tolist(), strict=True)
    ]
