"""The table that turns an amplifier's columns of numbers into named channels in microvolts."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from neurohelm.eeg.labels import channel_type, is_placeholder, tidy_label, unique_names
from neurohelm.eeg.presets import recognise
from neurohelm.eeg.recording import CHANNEL_TYPES, EEG, ELECTRODE_TYPES, MISC, Channel
from neurohelm.eeg.spare_input import SPARE_INPUTS, holds_electrode
from neurohelm.eeg.streams import DeclaredChannel, StreamHeader
from neurohelm.eeg.units import (
    MICROVOLTS_PER,
    amplitude,
    commonest_unit,
    infer_unit,
    require_unit,
    size_warnings,
)
from neurohelm.protocol.errors import NeurohelmError

_COUNTER_SAMPLES = (16, 2000)


@dataclass(frozen=True)
class ChannelTable:
    channels: tuple[Channel, ...]
    unit: str
    """Of the electrodes' numbers as they arrive: a key of MICROVOLTS_PER."""

    def __post_init__(self) -> None:
        names = [channel.name for channel in self.channels]
        for channel, unique in zip(self.channels, unique_names(names), strict=True):
            if not channel.name.strip() or channel.name != unique:
                raise NeurohelmError(
                    f"The channel name {channel.name!r} is empty or repeated. Give each its own."
                )
            if channel.type not in CHANNEL_TYPES:
                raise NeurohelmError(
                    f"{channel.type!r} is no channel type. "
                    f"Give {channel.name} one of {', '.join(CHANNEL_TYPES)}."
                )

    @cached_property
    def eeg_picks(self) -> list[int]:
        return [index for index, channel in enumerate(self.channels) if channel.type == EEG]

    @cached_property
    def eeg_names(self) -> tuple[str, ...]:
        return tuple(self.channels[index].name for index in self.eeg_picks)

    @cached_property
    def _scales(self) -> NDArray[np.float32]:
        scales = [MICROVOLTS_PER[self.unit] if c.type in ELECTRODE_TYPES else 1 for c in self.channels]
        return np.array(scales, dtype=np.float32)

    def scale_in_place(self, samples: NDArray[np.float32]) -> None:
        """Bring the electrodes of (samples, channels) to microvolts, with NaN for what is not finite."""
        with np.errstate(all="ignore"):
            samples *= self._scales
        samples[np.isinf(samples)] = np.nan

    def with_eeg(self, choices: Sequence[str]) -> "ChannelTable":
        """Use just these channels as EEG. A choice is a name, or OLD=NEW to rename the channel too."""
        names = [channel.name.casefold() for channel in self.channels]
        channels = [replace(c, type=MISC) if c.type == EEG else c for c in self.channels]
        for choice in choices:
            old, _, new = choice.partition("=")
            wanted = tidy_label(old).casefold()
            if wanted not in names:
                near = [
                    self.channels[names.index(n)].name for n in difflib.get_close_matches(wanted, names, 1)
                ]
                hint = f"Did you mean {near[0]}? " if near else ""
                known = ", ".join(channel.name for channel in self.channels)
                raise NeurohelmError(f"There is no channel {old.strip()!r}. {hint}Choose from {known}.")
            index = names.index(wanted)
            channels[index] = Channel(tidy_label(new) or self.channels[index].name)
        return replace(self, channels=tuple(channels))


def infer_table(
    header: StreamHeader, samples: NDArray[np.float32], unit: str | None = None
) -> tuple[ChannelTable, list[str]]:
    """The best table for a stream and some of its (samples, channels), with what the user should check."""
    declared, warnings = _declared_channels(header)
    labels = [f"Ch{n}" if is_placeholder(c.label) else tidy_label(c.label) for n, c in enumerate(declared, 1)]
    names = unique_names(labels)
    types = [channel_type(channel) for channel in declared]
    warnings += _retype_by_content(names, types, samples, header.rate_hz)
    picks = [index for index, kind in enumerate(types) if kind == EEG]
    if renamed := [names[index] for index in picks if names[index] != labels[index]]:
        warnings.append(f"Repeated channel names were numbered: {', '.join(renamed)}. Check which is which.")
    if not picks:
        warnings.append("No channel looks like EEG. Choose the EEG channels yourself.")
    size = amplitude(samples, picks, header.rate_hz)
    if unit:
        unit = require_unit(unit)
        doubts = size_warnings(size, unit)
    else:
        unit, doubts = infer_unit(commonest_unit(declared[index].unit for index in picks), size)
    return ChannelTable(tuple(map(Channel, names, types)), unit), warnings + doubts


def _declared_channels(header: StreamHeader) -> tuple[list[DeclaredChannel], list[str]]:
    """One entry for each column, from the stream's own list or else its amplifier's preset."""
    count, warnings = header.channel_count, []
    declared = list(header.declared)
    if declared and len(declared) != count:
        warnings.append(
            f"The stream describes {len(declared)} channels but sends {count}. Check their names."
        )
    declared = (declared + [DeclaredChannel()] * count)[:count]
    if all(is_placeholder(channel.label) for channel in declared):
        preset = recognise(header)
        if preset and (labels := preset.labels(count)):
            declared = [
                DeclaredChannel(label, unit=c.unit) for label, c in zip(labels, declared, strict=True)
            ]
        else:
            warnings.append("The channels have no names, so they are numbered. Name them after their places.")
    return declared, warnings


def _retype_by_content(
    names: list[str], types: list[str], samples: NDArray[np.float32], rate_hz: float
) -> list[str]:
    """Correct the types that the samples contradict, and say so."""
    warnings = []
    for index, name in enumerate(names):
        if types[index] == EEG and _counts(samples[: _COUNTER_SAMPLES[1], index]):
            types[index] = MISC
            warnings.append(f"{name} counts samples, so it is not used as EEG.")
    picks = [index for index, kind in enumerate(types) if kind == EEG]
    for index in (index for index, name in enumerate(names) if name.lower() in SPARE_INPUTS):
        if holds_electrode(samples, index, picks, rate_hz):
            types[index] = EEG
            warnings.append(f"{names[index]} moves with the other electrodes, so it is used as EEG.")
        else:
            warnings.append(
                f"{names[index]} is not used. If it holds an electrode, list it among the EEG channels."
            )
    return warnings


def _counts(values: NDArray[np.float32]) -> bool:
    """Whether a channel climbs by one fixed whole step, but for wrapping round and lost samples."""
    if len(values) < _COUNTER_SAMPLES[0] or not np.isfinite(values).all():
        return False
    steps = np.diff(values.astype(float))
    step = float(np.median(steps))
    return step >= 1 and step.is_integer() and bool(np.mean(steps == step) > 0.9)
