"""The `plan` command."""

from argparse import Namespace

from neurohelm.cli.outcome import Outcome, warn
from neurohelm.robot import planner
from neurohelm.robot.limits import RADIUS_M
from neurohelm.robot.maps import load_map


def plan(options: Namespace) -> Outcome:
    floor = load_map(options.map)
    warn(floor.warnings)
    route = planner.plan(
        floor, options.start, options.goal, RADIUS_M if options.radius is None else options.radius
    )
    corners = [f"{x_m:8.2f} {y_m:8.2f}" for x_m, y_m in route.points]
    text = "\n".join([f"{route.metres:.2f} m, by way of:", *corners])
    return Outcome({"path": route.points.tolist(), "metres": route.metres}, text)
