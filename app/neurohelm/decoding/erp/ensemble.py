"""The default ERP estimator."""

from typing import Self

import numpy as np
from scipy.linalg import solve
from sklearn.covariance import ledoit_wolf

from neurohelm.decoding.erp.estimator import ErpEstimator, Floats, Labels


class Ensemble(ErpEstimator):
    """LDA whose covariance is shrunk and depends, between two moments, only on their lag."""

    def fit(self, epochs: Floats, is_target: Labels) -> Self:
        count, channels, times = epochs.shape
        target, standard = epochs[is_target].mean(axis=0), epochs[~is_target].mean(axis=0)
        noise = epochs - np.where(is_target[:, None, None], target, standard)
        scale = noise.std(axis=(0, 2))[:, None]
        full = ledoit_wolf((noise / scale).reshape(count, -1))[0].reshape(channels, times, channels, times)
        lags = np.subtract.outer(range(times), range(times))
        by_lag = np.array([np.trace(full, -lag, 1, 3) / times for lag in range(1 - times, times)])
        covariance = by_lag[lags + times - 1].transpose(2, 0, 3, 1).reshape(channels * times, -1)
        difference = ((target - standard) / scale).ravel()
        self.weights_ = solve(covariance, difference, assume_a="pos").reshape(channels, times) / scale
        self.bias_ = -np.sum(self.weights_ * (target + standard)) / 2
        return self

    def decision_function(self, epochs: Floats) -> Floats:
        return np.asarray(np.tensordot(epochs, self.weights_) + self.bias_)
