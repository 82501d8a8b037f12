"""Each ERP decoder: its channels, its preprocessing and its estimator."""

from collections.abc import Sequence
from dataclasses import dataclass

from neurohelm.decoding.channels import channel_key
from neurohelm.decoding.erp import bandpower
from neurohelm.decoding.erp.bayes_fusion import BayesFusion
from neurohelm.decoding.erp.blda import BayesianLda
from neurohelm.decoding.erp.estimator import ErpEstimator
from neurohelm.decoding.erp.matched_filter import MatchedFilter
from neurohelm.decoding.erp.sffs_lda import SffsLda
from neurohelm.eeg.epochs import EpochSettings
from neurohelm.eeg.filters import Band

STAND_INS = "Pz Cz CPz POz P3 P4 PO7 PO8 Oz Fz P7 P8 O1 O2 C3 C4 CP1 CP2 PO3 PO4 FCz CP5 CP6 F3 F4 TP9 TP10"
"""Channels that take the place of missing ones, those nearest the P300 first."""


@dataclass(frozen=True)
class Decoder:
    estimator: type[ErpEstimator]
    epochs: EpochSettings
    channels: str = ""
    """The paper's; all are used if none is named."""
    references: str = ""

    def for_channels(self, names: Sequence[str]) -> tuple[tuple[str, ...], ErpEstimator]:
        """Which of these channels to read, and an unfitted estimator for them."""
        at_hand = {channel_key(name): name for name in names}
        wanted, references = channel_key(self.channels).split(), channel_key(self.references).split()
        if not wanted:
            return tuple(names), self.estimator()
        if not set(references) < set(at_hand):
            references = []
        preferred = dict.fromkeys([*wanted, *channel_key(STAND_INS).split(), *at_hand])
        picks = [key for key in preferred if key in at_hand and key not in references][: len(wanted)]
        options = {"references": len(references)} if references else {}
        return tuple(at_hand[key] for key in picks + references), self.estimator(**options)


_DEFAULT_BAND = Band(1, 20, order=2, notches_hz=(50, 60))
_BAND_POWER_EPOCHS = EpochSettings(
    Band(0.5, 60, order=2, notches_hz=(50,)),
    start_s=(1 - bandpower.MOVING_AVERAGE) / bandpower.RATE_HZ,
    stop_s=0.8,
    rate_hz=bandpower.RATE_HZ,
)

DECODERS = {
    "matched-filter": Decoder(
        MatchedFilter, EpochSettings(_DEFAULT_BAND, start_s=0.05, stop_s=0.7, rate_hz=64)
    ),
    "bayes-fusion": Decoder(
        BayesFusion,
        EpochSettings(Band(high_hz=7, order=4), start_s=0.2, stop_s=0.65, rate_hz=32),
        channels="Fz Cz C3 C4 CPz Pz P3 P4 PO7 PO8 POz Oz",
    ),
    "blda": Decoder(
        BayesianLda,
        EpochSettings(Band(1, 12, order=3), start_s=0, stop_s=1, rate_hz=32),
        channels="Pz Cz Fz Oz P3 P4 P7 P8",
        references="T7 T8",
    ),
    "sffs-lda": Decoder(
        SffsLda, EpochSettings(Band(1, 12, order=2), start_s=0, stop_s=0.6, rate_hz=200), channels="Cz CPz Pz"
    ),
    "bandpower-svm": Decoder(bandpower.BandPowerSvm, _BAND_POWER_EPOCHS, channels="Cz"),
    "bandpower-lda": Decoder(bandpower.BandPowerLda, _BAND_POWER_EPOCHS, channels="Cz"),
    "bandpower-dlda": Decoder(bandpower.BandPowerDiagonalLda, _BAND_POWER_EPOCHS, channels="Cz"),
}

ODDBALL_DECODERS = DECODERS | {
    # These stimuli come slowly, so there is time to wait for the late part of the response.
    "matched-filter": Decoder(
        MatchedFilter, EpochSettings(_DEFAULT_BAND, start_s=0.05, stop_s=1.0, rate_hz=64)
    ),
}
