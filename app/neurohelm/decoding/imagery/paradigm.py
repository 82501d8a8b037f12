"""The imagery paradigm."""

from typing import ClassVar

from neurohelm.decoding.imagery.correlograms import CorrelogramLda, CorrelogramSvm
from neurohelm.decoding.imagery.csp import RecentredCsp
from neurohelm.decoding.windows.paradigm import WindowParadigm


class Imagery(WindowParadigm):
    decoders: ClassVar = {"csp": RecentredCsp, "cc-svm": CorrelogramSvm, "cc-lda": CorrelogramLda}
