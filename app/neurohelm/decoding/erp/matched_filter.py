"""The default ERP estimator: a matched filter that allows for artefacts and for jitter in latency."""

import functools
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from scipy.ndimage import gaussian_filter1d
from scipy.special import softmax

from neurohelm.decoding.erp.estimator import ErpEstimator, Floats, Labels, class_statistics
from neurohelm.decoding.erp.spatial import damp_artefacts, spatial_filters

SHIFTS = np.arange(-2, 3)
"""The latencies allowed for, in samples from the usual one."""
SHIFT_PRIOR = softmax(-((SHIFTS / 0.9) ** 2) / 2)
TOEPLITZ_SHRINKAGE = 0.4
NOISE_MARGIN = 4.0
"""A part of the template is halved where its power is this many times that of its own error."""
POWER_WEIGHT = 0.3


class MatchedFilter(ErpEstimator):
    """Scores the waveform at each of a few latencies, and adds a little of the power in time and frequency.

    Lengths are in samples, and suit epochs at 64 Hz.
    """

    def __init__(self, components: int = 12, own_share: float = 0.25, segment: int = 20) -> None:
        self.components = components
        self.own_share = own_share
        self.segment = segment

    def fit(self, epochs: Floats, is_target: Labels) -> Self:
        self.filters_ = spatial_filters(epochs, is_target)[: self.components]
        sources = self._sources(epochs)
        self.templates_, self.offsets_ = fit_templates(sources, is_target)
        self.power_floor_ = 0.05 * np.median(segment_powers(sources, self.segment), axis=0) + 1e-12
        self.power_weights_ = shrunk_lda(self._log_powers(sources), is_target)
        parts = self._parts(sources)
        self.weights_ = np.array([1, POWER_WEIGHT]) / (parts.std(axis=0) + 1e-12)
        self.bias_ = -(parts[is_target].mean(axis=0) + parts[~is_target].mean(axis=0)) @ self.weights_ / 2
        return self

    def decision_function(self, epochs: Floats) -> Floats:
        return np.asarray(self._parts(self._sources(epochs)) @ self.weights_ + self.bias_)

    def _sources(self, epochs: Floats) -> Floats:
        return damp_artefacts(self.filters_ @ epochs, self.own_share)

    def _log_powers(self, sources: Floats) -> Floats:
        return np.asarray(np.log(segment_powers(sources, self.segment) + self.power_floor_))

    def _parts(self, sources: Floats) -> Floats:
        """Shape (epochs, 2): the scores of waveform and of power."""
        by_latency = sources.reshape(len(sources), -1) @ self.templates_ + self.offsets_
        waveform = np.logaddexp.reduce(by_latency, axis=1)
        return np.column_stack([waveform, self._log_powers(sources) @ self.power_weights_])


def fit_templates(sources: Floats, is_target: Labels) -> tuple[Floats, Floats]:
    """Weights (components x times, latencies) and offsets that give the log-likelihood of each latency.

    A first template finds the latency of each target, and a second is made from the targets once aligned.
    """
    difference, residuals = class_statistics(sources, is_target)
    covariance = cho_factor(toeplitz_covariance(residuals))
    error = residuals.var() * (1 / is_target.sum() + 1 / (~is_target).sum())
    standard = sources[~is_target].mean(axis=0)
    flat = (sources - standard).reshape(len(sources), -1)

    def templates_for(response: Floats) -> Floats:
        weights = cho_solve(covariance, denoised(response, error).ravel())
        scores = flat @ weights
        weights *= 0.8 * scores[is_target].mean() / (scores[~is_target].var() + 1e-12)  # To log odds, nearly.
        return np.column_stack([shifted(weights.reshape(standard.shape), shift).ravel() for shift in SHIFTS])

    latencies = softmax(flat[is_target] @ templates_for(difference) + np.log(SHIFT_PRIOR), axis=1)
    by_latency = (latencies.T @ flat[is_target]).reshape(-1, *standard.shape) / is_target.sum()
    templates = templates_for(np.sum(list(map(shifted, by_latency, -SHIFTS)), axis=0))
    return templates, np.log(SHIFT_PRIOR) - standard.ravel() @ templates


def toeplitz_covariance(residuals: Floats) -> Floats:
    """The covariance of flattened epochs, taking the background to be the same at every moment.

    That leaves one small matrix to estimate for each lag (Sosulski and Tangermann, 2022).
    """
    count, components, times = residuals.shape
    flat = residuals.reshape(count, -1).astype(np.float32)
    full = (flat.T @ flat).reshape(components, times, components, times)
    by_lag = np.array([np.trace(full, -lag, 1, 3, float) for lag in range(1 - times, times)]) / (
        count * times
    )
    lags = np.subtract.outer(range(times), range(times))
    covariance = by_lag[lags + times - 1].transpose(2, 0, 3, 1).reshape(components * times, -1)
    return _shrunk(covariance, TOEPLITZ_SHRINKAGE)


def denoised(response: Floats, error: float) -> Floats:
    """Fade the components and moments of a mean response that barely rise above its error variance."""
    patterns = np.linalg.svd(response, full_matrices=False)[0]
    courses = patterns.T @ response
    power = gaussian_filter1d(courses**2, sigma=3)
    return np.asarray(patterns @ (courses * power / (power + NOISE_MARGIN * error + 1e-24)))


def shifted(waveform: Floats, samples: np.integer) -> Floats:
    """Later by this many samples, with zeros moved in."""
    reach, times = abs(int(samples)), waveform.shape[-1]
    return np.pad(waveform, ((0, 0), (reach, reach)))[:, reach - samples :][:, :times]


def segment_powers(sources: Floats, segment: int) -> Floats:
    """The power of the first three components in four bands and overlapping segments, flattened."""
    places, taper = _segments(sources.shape[-1], segment)
    power = np.abs(np.fft.rfft(sources[:, :3, places] * taper)) ** 2
    return np.add.reduceat(power[..., :8], [0, 2, 3, 5], axis=-1).reshape(len(sources), -1)


@functools.cache
def _segments(times: int, length: int) -> tuple[NDArray[np.intp], Floats]:
    """Each segment's samples, and the taper. Kept, since making them costs more than using them."""
    starts = np.arange(0, times - length + 1, length // 3)
    return starts[:, None] + np.arange(length), np.hanning(length + 2)[1:-1]


def shrunk_lda(features: Floats, is_target: Labels) -> Floats:
    difference, residuals = class_statistics(features, is_target)
    return np.asarray(np.linalg.solve(_shrunk(residuals.T @ residuals / len(residuals), 1.0), difference))


def _shrunk(covariance: Floats, amount: float) -> Floats:
    return np.asarray(covariance + (amount * covariance.diagonal().mean() + 1e-12) * np.eye(len(covariance)))
