"""A place on a map, as people type it."""

import contextlib
import math

from neurohelm.protocol.errors import NeurohelmError


def parse_point(text: str) -> tuple[float, float]:
    with contextlib.suppress(ValueError):
        x_m, y_m = map(float, text.split(","))
        if math.isfinite(x_m + y_m):
            return x_m, y_m
    raise NeurohelmError(f"'{text}' is not a point. Write X,Y in metres, such as 1.5,2.")
