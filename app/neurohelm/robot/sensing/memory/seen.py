"""What lies round the chair, as its scanner shows and has shown it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from neurohelm.robot.drivers.base import Scan
from neurohelm.robot.geometry import NO_POINTS, Points, Pose, Velocity, lengths
from neurohelm.robot.maps.grid import Mask
from neurohelm.robot.outline import Lengths, Outline
from neurohelm.robot.sensing.memory.bumps import Bumps
from neurohelm.robot.sensing.memory.free_floor import FreeFloor
from neurohelm.robot.sensing.memory.obstacles import Obstacles
from neurohelm.robot.sensing.memory.people import WATCHED_M, People
from neurohelm.robot.sensing.memory.walkers import Walkers
from neurohelm.robot.sensing.scanner.view import View, Viewer

FREE_FOR_S = 4.0
"""For how long floor that was seen free counts as free."""
_INSIDE_M = -0.03


def _never_seen(points: Points) -> Lengths:
    return np.full(len(points), math.inf)


@dataclass(frozen=True, eq=False)
class Seen:
    """In the chair's own frame. Nothing here comes from the map."""

    points: Points = field(default_factory=NO_POINTS.copy)
    """What is seen or remembered, without the chair's own parts."""
    moving: Points = field(default_factory=NO_POINTS.copy)
    """Where something is moving, or has just been."""
    paused: Points = field(default_factory=NO_POINTS.copy)
    """What may be a person who is standing."""
    guessed: Points = field(default_factory=NO_POINTS.copy)
    """Unseen, but thought to be there: the hidden parts of people, and what the chair has run against."""
    edges: Points = field(default_factory=NO_POINTS.copy)
    """Where things end, so that someone could step out from behind them."""
    unseen_s: Callable[[Points], Lengths] = _never_seen
    """How long ago each of these points was last seen to be free."""

    def blind(self, points: Points) -> Mask:
        return self.unseen_s(points) > FREE_FOR_S

    @property
    def people(self) -> Points:
        return np.concatenate([self.moving, self.paused])


class ScanMemory:
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self.viewer = Viewer(outline)
        self._people = People()
        self._obstacles = Obstacles(self._people)
        self._walkers = Walkers(outline)
        self._bumps = Bumps(outline)
        self._free = FreeFloor()
        self._touching = self._edges = NO_POINTS
        self.view: View | None = None
        """The latest, even if it was of no use."""
        self.scanned_s = -math.inf

    def add(self, scan: Scan, chair: Pose, is_mapped: Callable[[Points], Mask] | None) -> View:
        """A scan that is of no use leaves `scanned_s` as it was. It must not wipe out what was seen."""
        view = self.view = self.viewer.view(scan, chair, is_mapped)
        # A first scan without any echo looks the same in a hall as under a blanket. Only a map can tell.
        is_unexplained = self.scanned_s == -math.inf and view.is_empty
        if self._obstacles.are_blanked_in(view) or (
            is_unexplained and np.mean(view.clear_m[view.in_field] > 0) < 0.9
        ):
            return view
        self.scanned_s = scan.time_s
        local = chair.to_local(view.points)
        is_watched = lengths(local) < WATCHED_M
        if is_mapped:
            is_watched &= ~is_mapped(view.points)
        # What is inside the outline may be the rider's hand, which would leave a trail behind the chair.
        is_outside = self._outline.gaps_m(local) > _INSIDE_M
        self._touching = local[~is_outside]
        self._obstacles.add(view, self._people.add(view, is_watched), is_outside)
        self._walkers.add(view, self._people.walkers)
        self._bumps.forget(view)
        self._edges = view.edges
        self._free.add(view)
        return view

    def bump(self, pushed: Velocity) -> bool:
        """Note that the chair cannot move this way. Returns whether something unseen may be the cause."""
        return self.view is not None and self._bumps.add(self.view, pushed)

    def seen(self, chair: Pose, now_s: float) -> Seen:
        """As it looks from where the chair has rolled to."""

        def unseen_s(points: Points) -> Lengths:
            ages_s = now_s - self._free.seen_s(chair.to_world(points))
            return np.where(self._outline.gaps_m(points) > 0, ages_s, 0.0)

        hidden = self._walkers.hidden
        return Seen(
            np.concatenate([chair.to_local(self._obstacles.points), self._touching]),
            chair.to_local(self._people.moving),
            chair.to_local(np.concatenate([self._people.paused, self._obstacles.people, hidden])),
            chair.to_local(np.concatenate([self._bumps.points, hidden])),
            chair.to_local(self._edges),
            unseen_s,
        )
