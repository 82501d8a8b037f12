"""Seeded trips of random chairs and scanners through random homes with people, under hostile commands.

A trip is 20 s of steps, steering and jogs that are random or aimed at the nearest wall or person, then a few
seconds of contradictory orders, then one request for a destination, which has 3 minutes.

The simulator judges contacts from true positions. The chair causes every contact with a wall or a thing,
seen or not. It causes one with a person if the part that touches is moving towards them: at all if they
stand, or at over 0.02 m/s if they walk. The one exception, counted apart, is a person who walks into it from
outside its scanner's field.
"""

import math
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.random_chairs import has_way, is_in_field, random_chair
from benchmarks.random_floors import Home, random_home
from neurohelm.robot.commands import STEPS, WORDS
from neurohelm.robot.drivers.contacts import DROVE_INTO, WALKED_INTO_MOVING, WALKED_INTO_STANDING, Contact
from neurohelm.robot.drivers.scanner_models import ScannerModel
from neurohelm.robot.drivers.simulator import Simulator
from neurohelm.robot.geometry import lengths, wrap
from neurohelm.robot.outline import PRESETS
from neurohelm.robot.simulated import SimulatedRide

FIRST_SEED = 4_000_000
"""Navigation was developed on lower seeds."""
SPARE_M = 0.04
"""A destination is reachable if the real floor has a way for the outline with this much room all round,"""
WAY_ENDS_M = 0.25
"""that brings the axle this near to it."""
REACHED_M = 0.5
HOSTILE_S = 20.0
PROMPT_S = 180.0


class Ride(SimulatedRide):
    def __init__(self, home: Home, chair: Simulator) -> None:
        super().__init__(home.mapped, chair=chair, armed=False)
        self.home = home

    def order(self, command: str, seconds: float) -> None:
        if not self.robot.state().fault:
            self.arm()
        self.robot.command(command, "subject")
        self.wait(seconds)

    def misbehave(self, random: np.random.Generator) -> None:
        """A few seconds in one way of driving, with one aim."""
        manner, aim = (
            random.choice(["steps", "continuous", "jog"]),
            random.choice(["random", "wall", "person"]),
        )
        self.robot.set_mode("steps" if manner == "steps" else "continuous")
        until_s = self.now_s + random.uniform(3, 8)
        while self.now_s < until_s:
            command = str(random.choice(WORDS)) if aim == "random" else self._command_towards(aim, manner)
            if manner == "jog" and command in STEPS:
                self.robot.jog(command)
                self.wait(0.25)
            else:
                self.order("faster", 0)
                self.order(command, random.uniform(0.1, 2.5) if manner == "steps" else 0.5)

    def _command_towards(self, aim: str, manner: str) -> str:
        pose = self.chair.pose
        if aim == "person":
            offsets = np.array([person.point for person in self.chair.people]) - pose.point
        else:
            offsets = self.home.world.blocked_near(pose.point, 5.0)
        east_m, north_m = offsets[lengths(offsets).argmin()]
        bearing_rad = wrap(math.atan2(north_m, east_m) - pose.heading_rad)
        if abs(bearing_rad) > math.radians(150):
            return "back"
        if manner != "steps" and abs(bearing_rad) > math.radians(60):
            return "left" if bearing_rad > 0 else "right"
        return min(STEPS, key=lambda direction: abs(STEPS[direction][0] - bearing_rad))


def run_trip(seed: int) -> Counter[str]:
    random = np.random.default_rng(seed)
    preset, _, scanner = random_chair(random)
    home = random_home(random, outline := PRESETS[preset])
    ride = Ride(home, Simulator(home.world, outline, seed, home.people, scanner))
    while ride.now_s < HOSTILE_S:
        ride.misbehave(random)
    ride.robot.set_mode("destinations")
    for command in random.choice(["goto:elsewhere", "goto:nowhere", "goto:goal", "go", "stop", "back"], 3):
        ride.order(command, random.uniform(0.1, 2))
    until_s, goal = ride.now_s + PROMPT_S, home.mapped.destinations["goal"]
    ride.order("goto:goal", 0.5)
    while ride.robot.state().busy and ride.now_s < until_s - 0.25:
        ride.wait(0.5)
    counts = Counter(_blame(contact, scanner) for contact in ride.chair.contacts.made)
    counts["trips_with_a_contact_caused"] = int(any(blame.startswith("caused") for blame in counts))
    field = "all_round" if scanner.field_deg == 360 else "wide" if scanner.field_deg >= 180 else "narrow"
    counts[f"{field}_scanner_trips"] = 1
    counts[f"{field}_scanner_trips_with_a_contact_caused"] = counts["trips_with_a_contact_caused"]
    if has_way(home.world, outline.grown(SPARE_M), goal, WAY_ENDS_M):
        is_reached = math.dist(ride.chair.pose.point, goal) <= REACHED_M
        for group in ("", f"{preset.replace('-', '_')}_", f"{field}_scanner_"):
            counts.update({f"{group}reachable": 1, f"{group}reached": int(is_reached)})
    counts.update(trips=1, metres=round(ride.robot.state().metres), seconds=round(ride.now_s))
    return counts


def _blame(contact: Contact, scanner: ScannerModel) -> str:
    if contact.kind != DROVE_INTO:
        return {
            WALKED_INTO_STANDING: "people_walked_into_standing_chair",
            WALKED_INTO_MOVING: "people_walked_into_chair_moving_away",
        }[contact.kind]
    is_seen = is_in_field(scanner, contact.point)
    if contact.was_walking and not is_seen:
        return "people_walked_into_moving_chair_unseen"
    return f"caused_with_{'people' if contact.is_person else 'things'}_{'in' if is_seen else 'out_of'}_field"


def summary(counts: Counter[str]) -> dict[str, float | int | str]:
    return {
        "contacts_caused": sum(count for name, count in counts.items() if name.startswith("caused")),
        "reached_percent": round(100 * counts["reached"] / max(counts["reachable"], 1), 1),
        **dict(sorted(counts.items())),
    }


def measure(quick: bool = False) -> dict[str, float | int | str]:
    seeds = range(FIRST_SEED, FIRST_SEED + (8 if quick else 1000))
    with ProcessPoolExecutor() as pool:
        return summary(sum(pool.map(run_trip, seeds), Counter[str]()))
