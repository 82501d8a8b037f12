"""Alhaddad, Kamel and Al-Otaibi: Toward an adaptive P300 based brain computer."""

from typing import Self

import numpy as np
from sklearn.linear_model import BayesianRidge

from neurohelm.decoding.erp.estimator import Floats, Labels, LinearErpEstimator, class_statistics


class BayesianLda(LinearErpEstimator):
    """Regression onto the class labels, regularised as far as the Bayesian evidence asks.

    The last `references` channels are averaged and taken from the others.
    """

    def __init__(self, references: int = 0) -> None:
        self.references = references

    def fit(self, epochs: Floats, is_target: Labels) -> Self:
        self.limits_ = np.percentile(self._referenced(epochs), (10, 90), axis=(0, 2))[..., None]
        features = self.features(epochs)
        labels = np.where(is_target, 1 / is_target.mean(), -1 / (~is_target).mean())
        ridge = BayesianRidge().fit(features, labels)

        # What each epoch would have scored had it been left out turns outputs into probabilities.
        centred = features - features.mean(axis=0)
        leverage = ridge.alpha_ * np.sum(centred @ ridge.sigma_ * centred, axis=1) + 1 / len(labels)
        left_out = labels - (labels - ridge.predict(features)) / np.maximum(1 - leverage, 1e-6)
        difference, residuals = class_statistics(left_out, is_target)
        slope = max(difference, 1e-6) / residuals.var()
        midpoint = left_out[is_target].mean() - difference / 2
        self.weights_, self.bias_ = slope * ridge.coef_, slope * (ridge.intercept_ - midpoint)
        return self

    def features(self, epochs: Floats) -> Floats:
        """Each channel winsorised at its 10th and 90th percentiles in training, and scaled to -1..1."""
        low, high = self.limits_
        scaled = 2 * (self._referenced(epochs) - low) / (high - low + 1e-12) - 1
        return np.asarray(np.clip(scaled, -1, 1).reshape(len(epochs), -1))

    def _referenced(self, epochs: Floats) -> Floats:
        if not self.references:
            return epochs
        return np.asarray(
            epochs[:, : -self.references] - epochs[:, -self.references :].mean(axis=1, keepdims=True)
        )
