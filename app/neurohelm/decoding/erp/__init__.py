"""Decoding event-related potentials: the P300 and oddball paradigms."""
