"""Turning channels into a few sources in which the response stands out and artefacts do not."""

import numpy as np

from neurohelm.decoding.erp.estimator import Floats, Labels


def spatial_filters(epochs: Floats, is_target: Labels) -> Floats:
    """Shape (sources, channels): filters that whiten the EEG, the strongest response first, as in xDAWN.

    Every epoch counts alike however large it is, and a typical one comes out with unit variance.
    """
    scale = np.median(epochs.std(axis=-1), axis=0)[:, None] + 1e-12
    levelled = epochs / scale
    levelled /= np.sqrt(np.mean(levelled**2, axis=(1, 2), keepdims=True)) + 1e-12
    variances, axes = np.linalg.eigh(np.mean(levelled @ levelled.swapaxes(1, 2), axis=0))
    whitener = (axes / np.sqrt(variances + 1e-5 * variances.mean())).T
    response = whitener @ (levelled[is_target].mean(axis=0) - levelled[~is_target].mean(axis=0))
    filters = np.linalg.svd(response)[0].T @ whitener / scale.T
    return np.asarray(filters / np.median((filters @ epochs).std(axis=(1, 2))))


def damp_artefacts(sources: Floats, own_share: float) -> Floats:
    """Divide each epoch by a blend of the usual covariance and its own.

    A blink or a loose electrode is loud along one direction across the scalp. That direction is turned
    down for that epoch, and the others are still heard.
    """
    own = sources @ sources.swapaxes(1, 2) / sources.shape[-1]
    return np.asarray(np.linalg.inv(own_share * own + (1 - own_share) * np.eye(sources.shape[1])) @ sources)
