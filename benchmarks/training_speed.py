"""Training the P300 default with its cross-validation, against pyRiemann, on simulated EEG.

The peer is xDAWN covariances, tangent space and logistic regression, fitted on the same epochs and folds and
then on everything. It is handed its epochs ready cut, while Neurohelm's time includes filtering, cutting,
calibrating and validating. Both run on one thread, by turns, and the least CPU time of each counts.
"""

import time
from collections.abc import Callable
from functools import partial

from pyriemann.estimation import XdawnCovariances
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import PredefinedSplit, cross_val_predict
from sklearn.pipeline import make_pipeline
from threadpoolctl import threadpool_limits

from benchmarks.flash_trains import flash_trains
from neurohelm.decoding.catalogue import choose_decoder
from neurohelm.decoding.erp.calibration import Calibration, cut_calibration
from neurohelm.decoding.erp.decoders import DECODERS
from neurohelm.decoding.paradigm import Run
from neurohelm.decoding.training import train
from neurohelm.protocol.markers import FLASH

SETUPS = ((8, 256), (64, 1000))


def cpu_s(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return time.process_time() - start_s


def train_peer(data: Calibration) -> None:
    peer = make_pipeline(XdawnCovariances(), TangentSpace(), LogisticRegression())
    folds = PredefinedSplit(data.folds())
    cross_val_predict(peer, data.epochs, data.is_target, cv=folds, method="decision_function")
    peer.fit(data.epochs, data.is_target)


def measure(quick: bool = False) -> dict[str, float | int | str]:
    figures: dict[str, float | int | str] = {}
    settings = DECODERS[choose_decoder("p300", None)].epochs
    for channels, rate_hz in SETUPS[: 1 if quick else None]:
        run = flash_trains(channels, rate_hz, trials=8 if quick else 25, rounds=10, every_s=0.2, seed=0)
        data = cut_calibration([Run(run.signal(), run.markers)], settings, FLASH)
        ours, peer = partial(train, [run], "p300"), partial(train_peer, data)
        with threadpool_limits(1):
            pairs_s = [(cpu_s(ours), cpu_s(peer)) for _ in range(2 if quick else 4)]
        ours_s, peer_s = map(min, zip(*pairs_s, strict=True))
        setup = f"{channels}_channels_{rate_hz}_hz"
        figures |= {
            f"{setup}_epochs": len(data.epochs),
            f"{setup}_neurohelm_cpu_s": round(ours_s, 3),
            f"{setup}_pyriemann_cpu_s": round(peer_s, 3),
            f"{setup}_ratio": round(ours_s / peer_s, 3),
        }
    return figures
