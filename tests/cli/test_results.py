from neurohelm.cli.results import journey_text
from tests.robot.bench import Bench, room
from tests.robot.far_ends import Rosbridge
from tests.robot.wired import connected


def test_collisions_are_printed_only_for_a_robot_that_can_count_them():
    simulated = Bench(room()).carry_out("forward")[-1]
    assert journey_text(simulated, arrived=True) == "The chair went 0.6 m with 0 collisions and arrived."
    with Rosbridge() as bridge, connected(bridge) as robot:
        assert journey_text(robot.state(), arrived=False) == "The chair went 0.0 m."
