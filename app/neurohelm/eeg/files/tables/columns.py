"""Which column of a table holds what."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from neurohelm.eeg.channels.labels import channel_type, is_placeholder, is_site
from neurohelm.eeg.channels.units import parse_unit
from neurohelm.eeg.files.tables.makers import Maker
from neurohelm.eeg.files.tables.numbers import is_number
from neurohelm.eeg.files.tables.sheet import Sheet
from neurohelm.eeg.files.tables.stamps import is_stamp
from neurohelm.eeg.recording import MISC, STIM
from neurohelm.eeg.streams import DeclaredChannel

_WITH_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_FRACTION = re.compile(r"\d[.,]\d")
_TIME = r"(?:lsl|unix|date)? ?(?:t|times?|time ?stamps?|seconds|secs?)(?: (?:s|secs?|ms|us|ns|of day))?"
_MARKER = r"(?:marker|event|trigger|stim|stimulus|label|annotation)s? ?(?:\d*|channel|id|code|value)"
_ROW_NUMBER = r"sample(?: ?(?:index|number))?|index|unnamed: 0"


@dataclass
class Columns:
    titles: list[str]
    time: int | None = None
    has_dates: bool = False
    """Whether the time is given as dates or times of day."""
    markers: list[int] = field(default_factory=list)
    marker_times: int | None = None
    marker_durations: int | None = None
    channels: dict[int, DeclaredChannel] = field(default_factory=dict)
    notes: list[int] = field(default_factory=list)
    """Columns that hold text, or start empty. They are only looked into, to say that they were left out."""
    least_cells: int = 1
    """A row may leave out the empty cells after this many."""

    @property
    def numbers(self) -> list[int]:
        return [*self.channels, *([] if self.time is None or self.has_dates else [self.time])]

    @property
    def texts(self) -> list[int]:
        details = (self.marker_times, self.marker_durations)
        return [*self.markers, *self.notes, *(index for index in details if index is not None)]


def sort_columns(sheet: Sheet, maker: Maker, titles: list[str]) -> Columns:
    columns, times = Columns(titles), []
    for index, title in enumerate(titles):
        label, unit = match.groups() if (match := _WITH_UNIT.fullmatch(title)) else (title, "")
        words = " ".join(label.replace("_", " ").split())
        if _fits(maker.marker_times, title):
            columns.marker_times = index
        elif _fits(maker.marker_durations, title):
            columns.marker_durations = index
        elif _fits(maker.markers, title) or _fits(_MARKER, words):
            columns.markers.append(index)
        elif _fits(maker.time, title) or _fits(_TIME, words):
            times += [index] * any(is_stamp(cell, sheet.decimal_mark) for cell in sheet.cells(index))
        elif not (_fits(maker.dropped, title) or _fits(_ROW_NUMBER, words) or (not title and any(titles))):
            kind = "" if maker.eeg is None or _fits(maker.eeg, title) else MISC
            _add_other(
                columns, sheet, index, DeclaredChannel(label if parse_unit(unit) else title, kind, unit)
            )
    if times:
        columns.time = min(times, key=lambda index: (_counts_rows(sheet, index), not sheet.numbers(index)))
        columns.has_dates = not sheet.numbers(columns.time)
    mostly_filled = [
        index for index in columns.channels if 2 * len(sheet.cells(index)) > len(sheet.first_rows)
    ]
    columns.least_cells = max([*mostly_filled, columns.time or 0]) + 1
    return columns


def _add_other(columns: Columns, sheet: Sheet, index: int, channel: DeclaredChannel) -> None:
    cells = sheet.cells(index)
    if cells:
        # Under an electrode's name, "1.25-" is a number to be mended and not a note.
        is_electrode = is_site(channel.label)
        numbers = [is_number(cell) or (is_electrode and bool(_FRACTION.search(cell))) for cell in cells]
        is_channel = 2 * sum(numbers) >= len(cells)
    else:
        is_channel = bool(channel.label) and (is_site(channel.label) or is_placeholder(channel.label))
    if is_channel:
        columns.channels[index] = channel
    elif channel_type(channel) == STIM:
        columns.markers.append(index)
    elif cells or channel.type != MISC:
        columns.notes.append(index)


def _counts_rows(sheet: Sheet, index: int) -> bool:
    numbers = sheet.numbers(index)
    return bool(numbers) and all(after == before + 1 for before, after in pairwise(numbers))


def _fits(pattern: str, title: str) -> bool:
    return bool(re.fullmatch(pattern, title, re.IGNORECASE))
