"""From a decoder's scores to log-likelihood ratios that can be added up."""

import math

import numpy as np
from sklearn.linear_model import LogisticRegression

from neurohelm.decoding.erp.estimator import Floats, Labels

LAPSES = 0.05
"""The share of targets that even an attentive subject misses."""
STRAYS = 0.005
"""The share of other stimuli that catch the subject's attention as a target would."""
LEAST_IGNORED = 5


def fit_line(scores: Floats, is_target: Labels, is_ignored: Labels) -> Floats:
    """Slope and intercept of the log-likelihood ratio, by Platt's method on held-out scores.

    A stimulus that a resting subject ignores may still stand out, as a red ball does. If such stimuli score
    higher than other non-targets, a target has to beat their level.
    """
    is_plain = ~is_target & ~is_ignored
    if is_ignored.sum() >= LEAST_IGNORED and is_plain.any():
        scores = scores + is_plain * max(0.0, scores[is_ignored].mean() - scores[is_plain].mean())
    targets, others = is_target.sum(), (~is_target).sum()
    # Labels short of certainty keep the slope finite when the classes do not overlap.
    soft = np.where(is_target, (targets + 1) / (targets + 2), 1 / (others + 2))
    centre, spread = scores.mean(), scores.std() + 1e-12
    twice = np.tile((scores - centre) / spread, 2)[:, None]
    logistic = LogisticRegression(C=100).fit(twice, np.repeat([1, 0], len(soft)), np.r_[soft, 1 - soft])
    slope = logistic.coef_[0, 0] / spread
    intercept = logistic.intercept_[0] - slope * centre - math.log(targets / others)
    return np.array([slope, intercept]) if slope > 0 else np.zeros(2)


def log_ratio(score: float, line: Floats) -> float:
    """Lapses and strays bound what one epoch can say for or against an item."""
    ratio = math.exp(min(line[0] * score + line[1], 50.0))
    return math.log(((1 - LAPSES) * ratio + LAPSES) / (STRAYS * ratio + 1 - STRAYS))
