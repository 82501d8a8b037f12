"""The paradigms and their decoders by name. Nothing heavy is imported until one is used."""

import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING

from neurohelm.protocol.errors import NeurohelmError

if TYPE_CHECKING:
    from neurohelm.decoding.paradigm import Paradigm


@dataclass(frozen=True)
class Entry:
    paradigm_class: str
    decoders: dict[str, str]
    """Each name with one line about it, the default first."""


_ERP_DECODERS = {
    "ensemble": "Toeplitz LDA together with xDAWN covariances in tangent space",
}

PARADIGMS = {
    "p300": Entry("neurohelm.decoding.erp.paradigms:P300", _ERP_DECODERS),
    "oddball": Entry("neurohelm.decoding.erp.paradigms:Oddball", _ERP_DECODERS),
}


def decoders_for(paradigm: str) -> dict[str, str]:
    """Each decoder's name and description, the default first."""
    return dict(_entry(paradigm).decoders)


def choose_decoder(paradigm: str, decoder: str | None) -> str:
    """The decoder asked for, if the paradigm has it, or the default."""
    decoders = decoders_for(paradigm)
    if decoder is not None and decoder not in decoders:
        raise NeurohelmError(
            f"The {paradigm} paradigm has no decoder called {decoder!r}. Choose from {', '.join(decoders)}."
        )
    return decoder or next(iter(decoders))


def load_paradigm(paradigm: str) -> "Paradigm":
    loaded: Paradigm = pkgutil.resolve_name(_entry(paradigm).paradigm_class)()
    return loaded


def _entry(paradigm: str) -> Entry:
    if paradigm not in PARADIGMS:
        raise NeurohelmError(f"There is no paradigm called {paradigm!r}. Choose from {', '.join(PARADIGMS)}.")
    return PARADIGMS[paradigm]
