"""The default SSVEP decoder: a likelihood ratio for the subject's own response in the noise of the moment."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from neurohelm.decoding.ssvep.flicker import FlickerDecoder
from neurohelm.decoding.ssvep.harmonics import (
    ORDERS,
    Complexes,
    Harmonics,
    measure_harmonics,
    telling_harmonics,
)
from neurohelm.decoding.windows.matrices import mean_diagonal, regularised
from neurohelm.decoding.windows.window import Example, Floats, Window
from neurohelm.protocol.markers import IDLE

BAND_HZ = 8.0
"""To each side of a harmonic."""
PRIOR_NEIGHBOURS = 24
"""The calibration's noise counts for as much as this many of a window's own neighbouring frequencies."""
ANY_PATTERN_PER_S = 0.2
"""Signal to noise allowed in every direction, since the cap never sits quite as it did."""


class MatchedHarmonics(FlickerDecoder):
    """Takes each harmonic's Fourier coefficients as complex Gaussian, which needs no phase-locking.

    Under rest their covariance is that of the neighbouring frequencies, plus whatever stood out there
    while the subject looked elsewhere. Looking at the item adds a scalp pattern that grows with time.
    Each array has shape (items, harmonics, channels, channels), and no unit.
    """

    def fit(self, examples: Sequence[Example]) -> Self:
        cues = np.array([example.cue for example in examples])
        seconds = np.array([example.window.seconds for example in examples])
        trials = [self._measure(example.window) for example in examples]
        looked_at = cues[:, None] == np.array(self.items)
        noises = np.array([regularised(trial.noise) for trial in trials])
        no_rival = (looked_at | (cues == IDLE)[:, None])[..., None, None, None]
        self.noise_ = np.mean(noises / mean_diagonal(noises), axis=0, where=no_rival)

        pieces = [example.window.pieces(1.0, 1.0) for example in examples]
        brief = [self._measure(piece) for trial in pieces for piece in trial]
        elsewhere = self._scatter(brief, ~np.repeat(looked_at, [len(trial) for trial in pieces], axis=0))
        self.background_ = _excess(elsewhere.real, self.noise_, rank=2).real

        response = _excess(self._scatter(trials, looked_at), self.noise_ + self.background_, rank=1)
        self.response_per_s_ = response / (seconds @ looked_at / looked_at.sum(axis=0))[:, None, None, None]
        return self

    def decision_function(self, window: Window) -> Floats:
        measured = self._measure(window)
        loudness = self._loudness(measured)
        trust = (measured.neighbours / (measured.neighbours + PRIOR_NEIGHBOURS))[..., None, None]
        noise = trust * measured.noise / loudness + (1 - trust) * self.noise_
        at_rest = noise + self.background_
        response = self.response_per_s_ + ANY_PATTERN_PER_S / ORDERS[:, None, None] * noise
        peaks = measured.peaks / np.sqrt(loudness[..., 0])
        ratios = _log_density(peaks, at_rest + window.seconds * response) - _log_density(peaks, at_rest)
        return np.asarray(np.sum(ratios, axis=1, where=telling_harmonics(self.flickers_hz, window.rate_hz)))

    def channel_strengths(self) -> Floats:
        response = np.diagonal(self.response_per_s_, axis1=-2, axis2=-1).real
        return np.asarray(np.sum(response / np.diagonal(self.noise_, axis1=-2, axis2=-1), axis=(0, 1)))

    def _measure(self, window: Window) -> Harmonics:
        return measure_harmonics(window, self.flickers_hz, reach=int(BAND_HZ * window.seconds))

    def _loudness(self, measured: Harmonics) -> Floats:
        """This window's noise as a multiple of the calibration's, shape (items, harmonics, 1, 1)."""
        return mean_diagonal(np.asarray(np.linalg.solve(self.noise_, regularised(measured.noise))))

    def _scatter(self, windows: Sequence[Harmonics], counts_for: NDArray[np.bool_]) -> Complexes:
        """The peaks' covariance over the windows that count for each item, shape (windows, items)."""
        peaks = np.array([each.peaks / np.sqrt(self._loudness(each)[..., 0]) for each in windows])
        weights = counts_for / counts_for.sum(axis=0)
        return np.asarray(np.einsum("wi,wihc,wihd->ihcd", weights, peaks, peaks.conj()))


def _excess(covariance: Complexes | Floats, noise: Floats, rank: int) -> Complexes:
    """The strongest few patterns by which a covariance exceeds the noise."""
    colour = np.linalg.cholesky(noise)
    whiten = np.linalg.inv(colour)
    powers, directions = np.linalg.eigh(whiten @ covariance @ whiten.mT)
    patterns = colour @ directions[..., -rank:] * np.sqrt(np.maximum(powers[..., None, -rank:] - 1, 0))
    return np.asarray(patterns @ patterns.conj().mT)


def _log_density(peaks: Complexes, covariance: Complexes | Floats) -> Floats:
    """Of a complex Gaussian with mean zero, less a constant."""
    distance = np.vecdot(peaks, np.linalg.solve(covariance, peaks[..., None])[..., 0]).real
    return np.asarray(-distance - np.linalg.slogdet(covariance).logabsdet)
