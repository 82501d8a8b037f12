"""Each fault must put zero velocity on the far end of a real wire, and leave the robot disarmed."""

import contextlib
import math
import socket
import threading
import time

import pytest

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.connect import connect_robot
from neurohelm.robot.geometry import STILL, Pose
from tests.robot.bench import CLEARED
from tests.robot.far_ends import Rosbridge, SerialBase
from tests.robot.wired import connected, get_moving, needs_posix, reason_for_stop
from tests.waiting import wait_for


@pytest.fixture(params=[Rosbridge, pytest.param(SerialBase, marks=needs_posix)])
def wire(request):
    with request.param() as far_end, connected(far_end) as robot:
        get_moving(robot, far_end)
        yield robot, far_end


def test_stop(wire):
    robot, far_end = wire
    robot.stop("operator", "Stop was pressed.")
    assert reason_for_stop(robot, far_end) == "Stop was pressed."


def test_stale_eeg_a_dead_stimulus_process_and_a_frozen_window(wire):
    robot, far_end = wire
    for name in ("The EEG", "The stimulus process", "The window"):
        get_moving(robot, far_end)
        lifeline = robot.lifeline(name, 0.1)
        assert reason_for_stop(robot, far_end).startswith(f"{name} was interrupted")
        with pytest.raises(NeurohelmError, match=name):
            robot.arm(CLEARED)
        lifeline.close()


def test_unusable_eeg(wire):
    robot, far_end = wire
    robot.lifeline("The EEG", 60).fail("Too many channels are flat.")
    assert reason_for_stop(robot, far_end) == "Too many channels are flat."


@pytest.mark.parametrize(("sensor", "reason"), [("scan", "No usable range scan"), ("odom", "wheel sensors")])
def test_a_stale_sensor(wire, sensor, reason):
    robot, far_end = wire
    far_end.silent.add(sensor)
    assert reason in reason_for_stop(robot, far_end)
    assert [check.text for check in robot.test_connection() if not check.passed] == [robot.state().fault]


def test_a_scan_that_is_all_unknown(wire):
    robot, far_end = wire
    far_end.ranges_m = [math.nan] * 72
    assert "No usable range scan" in reason_for_stop(robot, far_end)


def test_odometry_that_jumps(wire):
    robot, far_end = wire
    far_end.motors_on = False
    wait_for(lambda: setattr(far_end, "pose", Pose(40, 0)) or not robot.command("forward", "subject"))
    assert "count jumped" in reason_for_stop(robot, far_end)
    assert robot.state().pose.x_m < 5


def test_closing(wire):
    robot, far_end = wire
    robot.close()
    assert "disconnected" in reason_for_stop(robot, far_end)
    with pytest.raises(NeurohelmError, match="Connect the robot again"):
        robot.arm(CLEARED)


def test_a_base_that_ignores_its_commands(monkeypatch):
    monkeypatch.setattr("neurohelm.robot.sensing.stalls.UNANSWERED_S", 0.5)
    with Rosbridge() as bridge, connected(bridge) as robot:
        bridge.motors_on = False
        get_moving(robot, bridge)
        assert "does not move when told to" in reason_for_stop(robot, bridge)


def test_sensors_that_repeat_their_last_message():
    with Rosbridge() as bridge, connected(bridge) as robot:
        get_moving(robot, bridge)
        bridge.frozen_stamp_s = time.time()
        assert "is arriving" in reason_for_stop(robot, bridge)


def test_a_stale_pose_topic(monkeypatch):
    monkeypatch.setattr("neurohelm.robot.sensing.senses.UNFIXED_M", 0.1)
    with Rosbridge() as bridge:
        bridge.located = Pose(2, 1)
        with connected(bridge, "pose=/located") as robot:
            get_moving(robot, bridge)
            bridge.located = None
            assert "No position is arriving" in reason_for_stop(robot, bridge)


def test_a_lost_websocket_gets_zero_first_when_it_is_back_and_stays_disarmed():
    with Rosbridge() as bridge, connected(bridge) as robot:
        get_moving(robot, bridge)
        bridge.hang_up()
        heard = len(bridge.velocities)
        assert "link to the robot was lost" in reason_for_stop(robot, bridge)
        wait_for(lambda: not robot.state().fault and len(bridge.velocities) > heard + 5)
        assert set(bridge.velocities[-5:]) == {STILL}
        assert not robot.state().armed
        get_moving(robot, bridge)


@contextlib.contextmanager
def one_way_relay(port):
    """Passes one connection on to a loopback port. Once `deaf` is set, the answers silently vanish."""
    deaf = threading.Event()

    def pump(source, sink, dropping):
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                if not dropping():
                    sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_WR)

    def relay():
        with listener, listener.accept()[0] as near, socket.create_connection(("127.0.0.1", port)) as far:
            back = threading.Thread(target=pump, args=(far, near, deaf.is_set), daemon=True)
            back.start()
            pump(near, far, bool)
            back.join()

    listener = socket.create_server(("127.0.0.1", 0))
    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    yield listener.getsockname()[1], deaf
    thread.join()


def test_a_websocket_that_goes_quiet_is_noticed_even_without_sensors(monkeypatch):
    monkeypatch.setattr("neurohelm.robot.drivers.link.RETRY_S", 600)
    with (
        Rosbridge() as bridge,
        one_way_relay(int(bridge.url.rpartition(":")[2])) as (port, deaf),
        contextlib.closing(connect_robot(f"ws://127.0.0.1:{port}?scan=none&odom=none")) as robot,
    ):
        get_moving(robot, bridge)
        deaf.set()
        assert "link to the robot was lost" in reason_for_stop(robot, bridge)


@needs_posix
def test_a_serial_base_that_stops_answering_and_then_recovers():
    with SerialBase() as base, connected(base) as robot:
        get_moving(robot, base)
        base.silent.add("ok")
        assert "link to the robot was lost" in reason_for_stop(robot, base)
        base.silent.clear()
        wait_for(lambda: not robot.state().fault)
        assert not robot.state().armed
        assert base.velocity == STILL
