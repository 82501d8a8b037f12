"""From a URL to a running robot."""

from collections.abc import Callable
from pathlib import Path

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.address import Address
from neurohelm.robot.control import Robot
from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.limits import RADIUS_M, TOP_SPEED_M_S
from neurohelm.robot.maps import DEFAULT_MAP, load_map
from neurohelm.robot.state import RobotEvent


def connect_robot(
    url: str = "sim",
    *,
    map_path: str | Path | None = None,
    on_event: Callable[[RobotEvent], None] | None = None,
) -> Robot:
    """Connect to `sim` or `sim:MAP`. The robot starts disarmed."""
    address = Address(url)
    if address.scheme != "sim":
        raise NeurohelmError(f"'{url}' is not a robot's address. Write sim or sim:MAP.yaml.")
    radius_m = address.number("radius", RADIUS_M, 0.05, 1.5)
    top_speed_m_s = address.number("speed", TOP_SPEED_M_S, 0.05, TOP_SPEED_M_S)
    address.refuse_unknown_options()
    floor = load_map(address.target or map_path or DEFAULT_MAP)
    robot = Robot(
        Simulator(floor, radius_m), floor, radius_m=radius_m, top_speed_m_s=top_speed_m_s, on_event=on_event
    )
    robot.start()
    return robot
