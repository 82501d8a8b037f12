"""Narrowing a large cap to the electrodes that matter."""

import re
from collections.abc import Sequence

FEW = 10
LEAST = 3


def prefer_sites(names: Sequence[str], pattern: str) -> tuple[str, ...]:
    """The channels whose 10-10 names match. A small cap keeps all, for the others help to cancel noise."""
    matching = tuple(name for name in names if re.fullmatch(pattern, name.strip(), re.IGNORECASE))
    return matching if len(names) > FEW and len(matching) >= LEAST else tuple(names)
