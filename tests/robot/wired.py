"""Driving a robot over a real wire, in real time."""

import contextlib
import sys

import pytest

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.connect import connect_robot
from neurohelm.robot.geometry import STILL
from tests.robot.bench import CLEARED
from tests.waiting import wait_for

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs pseudo-terminals or POSIX signals")


def connected(far_end, options="", **keywords):
    return contextlib.closing(connect_robot(f"{far_end.url}?{options}", **keywords))


def keep_driving(robot, command="forward"):
    """Arm if need be, as an operator would after a hiccup of a busy test machine, and steer."""
    robot.set_mode("continuous")
    with contextlib.suppress(NeurohelmError):
        robot.arm(CLEARED)
    robot.command(command, "subject")


def get_moving(robot, far_end, command="forward"):
    wait_for(lambda: keep_driving(robot, command) or far_end.velocity != STILL)


def reason_for_stop(robot, far_end):
    """Keep asking to go forward, so that only the gate can be why zero arrives, and say why it stopped."""
    wait_for(lambda: not robot.command("forward", "subject"))
    wait_for(lambda: not robot.command("forward", "subject") and far_end.velocity == STILL)
    assert not robot.state().armed
    return robot.state().last_stop.reason
