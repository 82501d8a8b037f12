"""Measuring how much memory a piece of work takes at its peak."""

import contextlib
import tracemalloc
from types import SimpleNamespace


@contextlib.contextmanager
def traced_memory():
    """What it yields has `peak_bytes` once the block has ended."""
    memory = SimpleNamespace()
    tracemalloc.start()
    try:
        yield memory
        memory.peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
