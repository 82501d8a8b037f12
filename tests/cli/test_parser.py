import pytest

from neurohelm.cli.parser import parse
from neurohelm.robot.navigation.navigator import MODES


@pytest.mark.parametrize("mode", MODES)
def test_a_model_can_be_judged_for_every_way_to_drive(mode):
    assert parse(["evaluate", "run.xdf", "--paradigm", "p300", "--mode", mode]).mode == mode
