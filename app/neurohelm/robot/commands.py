"""The words that move the chair, and what a step does."""

import math

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.geometry import Pose

STOP = "stop"
GO = "go"
GOTO = "goto:"
FASTER = "faster"
SLOWER = "slower"

STEP_M = 0.6
STEPS = {
    "forward": (0.0, STEP_M),
    "forward-left": (math.radians(45), STEP_M),
    "forward-right": (math.radians(-45), STEP_M),
    "left": (math.radians(90), STEP_M),
    "right": (math.radians(-90), STEP_M),
    "back-left": (math.radians(135), STEP_M),
    "back-right": (math.radians(-135), STEP_M),
    "back": (0.0, -STEP_M / 2),
}
"""Each direction's turn in radians, and the metres driven after it."""

DIRECTIONS = tuple(STEPS)
WORDS = (*DIRECTIONS, STOP, FASTER, SLOWER, GO)

_SYNONYMS = {"up": "forward", "forwards": "forward", "down": "back", "backward": "back", "backwards": "back"}


def parse_command(text: str) -> str:
    """The command in its standard spelling."""
    text = text.strip()
    if text.lower().startswith(GOTO) and (name := text[len(GOTO) :].strip()):
        return GOTO + name
    if (word := _standard_spelling(text)) in WORDS:
        return word
    raise NeurohelmError(f"'{text}' is not a robot command. Use {', '.join(WORDS)} or {GOTO}NAME.")


def command_for_item(item: str) -> str | None:
    """The command that an item's name spells, such as "forward-left" for "up-left"; otherwise None."""
    try:
        return parse_command(item)
    except NeurohelmError:
        return None


def step_outcome(pose: Pose, command: str) -> Pose:
    """Where a step ends when nothing is in the way. Commands that are not directions leave the pose as it is.

    The chair turns by the arrow's angle and then drives one step. "back" alone reverses, by half a step.
    """
    turn_rad, distance_m = STEPS.get(parse_command(command), (0.0, 0.0))
    return pose.then(Pose(heading_rad=turn_rad)).then(Pose(x_m=distance_m))


def _standard_spelling(text: str) -> str:
    words = text.lower().replace("_", " ").replace("-", " ").split()
    return "-".join(_SYNONYMS.get(word, word) for word in words)
