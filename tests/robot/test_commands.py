import math

import pytest

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.commands import command_for_item, parse_command, step_outcome
from neurohelm.robot.geometry import Pose


@pytest.mark.parametrize(
    ("item", "command"),
    [
        ("up", "forward"),
        ("Down", "back"),
        ("up_left", "forward-left"),
        ("down right", "back-right"),
        ("STOP", "stop"),
        ("go", "go"),
        ("GOTO: Day room", "goto:Day room"),
        ("left-hand", None),
        ("13Hz", None),
        ("goto:", None),
        ("", None),
    ],
)
def test_items_that_spell_a_command_give_it(item, command):
    assert command_for_item(item) == command


def test_an_unknown_command_lists_the_known_ones():
    with pytest.raises(NeurohelmError, match=r"'fly' is not a robot command. Use forward"):
        parse_command("fly")


def test_steps_are_relative_to_the_chair():
    facing_north = Pose(1, 1, math.pi / 2)
    assert step_outcome(facing_north, "forward") == pytest.approx((1, 1.6, math.pi / 2))
    assert step_outcome(facing_north, "right") == pytest.approx((1.6, 1, 0))
    assert step_outcome(facing_north, "back") == pytest.approx((1, 0.7, math.pi / 2))
    assert step_outcome(facing_north, "stop") == facing_north
