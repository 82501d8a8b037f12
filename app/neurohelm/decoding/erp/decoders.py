"""Each ERP decoder: its preprocessing and its estimator."""

from dataclasses import dataclass

from neurohelm.decoding.erp.ensemble import Ensemble
from neurohelm.decoding.erp.estimator import ErpEstimator
from neurohelm.eeg.epochs import EpochSettings
from neurohelm.eeg.filters import Band


@dataclass(frozen=True)
class Decoder:
    epochs: EpochSettings
    estimator: type[ErpEstimator]


DECODERS = {
    "ensemble": Decoder(EpochSettings(Band(1, 20, 2, (50, 60)), 0.0, 0.75, 64), Ensemble),
}
