"""Whole trials and calibration plans, put together from a protocol."""

from dataclasses import dataclass
from random import Random

from neurohelm.protocol.markers import END, FREE
from neurohelm.protocol.schedule import Step, View, whole_frames
from neurohelm.protocol.settings import Protocol

PRACTICE = "practice"
CHECK = "check"
_CHECK_TRIALS = 6
_TYPICAL_REFRESH_HZ = 60.0


@dataclass(frozen=True)
class Block:
    tag: str
    cues: tuple[str, ...]


def calibration_blocks(protocol: Protocol, random: Random, extra: int = 0) -> list[Block]:
    """The practice, if any, and then the blocks that are trained on."""
    plan = protocol.calibration
    practice = tuple(protocol.stimulus.block(plan.practice_trials, 0, random)[: plan.practice_trials])
    blocks = [
        Block(
            plan.conditions[index % len(plan.conditions)],
            tuple(protocol.stimulus.block(plan.repeats, plan.rest_trials, random)),
        )
        for index in range(plan.blocks + extra)
    ]
    return [Block(PRACTICE, practice), *blocks] if practice else blocks


def check_block(protocol: Protocol, random: Random) -> Block:
    """A short run that shows whether an earlier model still fits."""
    repeats = -(-_CHECK_TRIALS // len(protocol.stimulus.items()))
    return Block(CHECK, tuple(protocol.stimulus.block(repeats, 2, random)))


def cued_trial(protocol: Protocol, cue: str, refresh_hz: float, random: Random) -> list[Step]:
    plan = protocol.calibration
    return [
        *protocol.stimulus.cue(cue, whole_frames(plan.cue_s, refresh_hz)),
        *protocol.stimulus.stimulation(cue, refresh_hz, random),
        Step(whole_frames(plan.gap_s, refresh_hz), View(), (END,)),
    ]


def free_trials(protocol: Protocol, count: int, refresh_hz: float, random: Random) -> list[Step]:
    """Trials in which the subject chooses, back to back and with one end."""
    steps = [step for _ in range(count) for step in protocol.stimulus.stimulation(FREE, refresh_hz, random)]
    return [*steps, Step(1, View(), (END,))]


def trial_s(protocol: Protocol, cue: str) -> float:
    steps = cued_trial(protocol, cue, _TYPICAL_REFRESH_HZ, Random(0))
    return sum(step.frames for step in steps) / _TYPICAL_REFRESH_HZ


def calibration_s(protocol: Protocol, blocks: list[Block] | None = None) -> float:
    """About how long these blocks take with their breaks; by default, the whole calibration."""
    blocks = calibration_blocks(protocol, Random(0)) if blocks is None else blocks
    cues = [cue for block in blocks for cue in block.cues]
    trials_s = sum(cues.count(cue) * trial_s(protocol, cue) for cue in set(cues))
    return trials_s + protocol.calibration.break_s * max(0, len(blocks) - 1)
