"""Reading the values of flags."""

from argparse import ArgumentTypeError
from collections.abc import Callable

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.protocol.points import parse_point


def number(low: float, high: float, kind: type[float] | type[int] = float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if low <= (value := kind(text)) <= high:
                return value
        except ValueError:
            pass
        raise ArgumentTypeError(
            f"'{text}' will not do; give a{' whole' * (kind is int)} number from {low} to {high}"
        )

    return read


def skill(text: str) -> float:
    return 0.0 if text.lower() == "none" else number(0, 1)(text)


def point(text: str) -> tuple[float, float]:
    try:
        return parse_point(text)
    except NeurohelmError as error:
        raise ArgumentTypeError(str(error)) from error


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def pairs(text: str) -> dict[str, str]:
    parts = [entry.partition("=") for entry in names(text)]
    if not parts or not all(old.strip() and new.strip() for old, _, new in parts):
        raise ArgumentTypeError(f"'{text}' is not a list of pairs; write NAME=VALUE,NAME=VALUE")
    return {old.strip(): new.strip() for old, _, new in parts}
