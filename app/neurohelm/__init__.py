"""Steer a robot or wheelchair by EEG. The public Python interface is `neurohelm.api`; the rest is private."""

__version__ = "0.1.0"
