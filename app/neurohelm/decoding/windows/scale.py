"""Turning a decoder's scores into evidence that can be believed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp

from neurohelm.decoding.windows.window import Floats
from neurohelm.protocol.markers import IDLE

_PRIOR_SPREADS = np.array([0.5, 2.0])
"""Of the gain's logarithm and of the offset, so that a few trials move them only a little."""


@dataclass(frozen=True)
class Scale:
    """One line for all items: it changes how sure a decoder is, never which item leads."""

    gain: float = 1.0
    offset: float = 0.0

    def log_ratios(self, scores: Floats) -> Floats:
        return self.gain * scores + self.offset


def fit_scale(scores: Sequence[Floats], cues: Sequence[str], items: Sequence[str]) -> Scale:
    """The likeliest line, given each held-out trial's scores, shape (windows, items).

    The offset may only favour rest, of which a calibration holds too little to justify more daring.
    Without rest trials it stays at zero.
    """
    counts = [len(trial) for trial in scores]
    stacked = np.concatenate(scores)
    labels = np.repeat([(*items, IDLE).index(cue) for cue in cues], counts)
    weights = 1 / np.repeat(counts, counts)
    rest = np.full(len(stacked), 0 if IDLE in cues else -np.inf)

    def surprise(line: Floats) -> float:
        logits = np.column_stack([np.exp(line[0]) * stacked + line[1], rest])
        misfit = logsumexp(logits, axis=1) - logits[np.arange(len(labels)), labels]
        return float(weights @ misfit + np.sum((line / _PRIOR_SPREADS) ** 2) / 2)

    log_gain, offset = minimize(surprise, np.zeros(2), method="Powell", bounds=[(-9, 9), (-50, 0)]).x
    return Scale(float(np.exp(log_gain)), float(offset))
