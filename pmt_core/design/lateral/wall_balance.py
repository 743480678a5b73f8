"""The forces (kN/m) and moments (kN·m/m) on a wall that is about to turn, for checking its embedment by hand.

Forces are positive toward the excavation. The moment of a force at depth z is F·(z_r − z).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...ground.profile import GroundProfile
from .earth_pressure import WallLayer, kinks
from .mesh import HAIR
from .terms import Passive
from .wall import Anchor, Wall
from .wall_stability import Turn, limits_at, worst_turn

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)


class Stretch(NamedTuple):
    """Of wall, with the net pressure (kPa) at each end."""

    top: float
    base: float
    moves_out: bool
    top_pressure: float
    base_pressure: float
    force: float
    moment: float


class Pull(NamedTuple):
    anchor: Anchor
    force: float
    moment: float


@dataclass(frozen=True)
class Balance:
    embedment: float
    factor: float
    pivot: float
    stretches: tuple[Stretch, ...]
    pulls: tuple[Pull, ...]

    @property
    def force(self) -> float:
        return sum(one.force for one in self.stretches) + sum(one.force for one in self.pulls)

    @property
    def moment(self) -> float:
        return sum(one.moment for one in self.stretches) + sum(one.moment for one in self.pulls)


def balance_at(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, factor: float
) -> Balance:
    """At an embedment that is just enough, both of its sums are nothing."""
    turn, toe = worst_turn(profile, wall, layers, embedment, factor), wall.height + embedment
    cuts = {0.0, toe, turn.pivot, *kinks(profile, wall, toe), *(anchor.depth for anchor in wall.anchors)}
    if wall.passive is Passive.MENARD:
        cuts |= {layer.ground.top for layer in layers if layer.ground.top < toe}
    ends = sorted(cuts)
    spans = np.array([pair for pair in zip(ends, ends[1:]) if pair[1] - pair[0] > 4 * HAIR])
    tops, bases = spans[:, :1], spans[:, 1:]
    inner = tops + (bases - tops) * (1 + _POINTS) / 2
    depths = np.c_[tops + HAIR, inner, bases - HAIR]
    moves_out = ((tops + bases) / 2 < turn.pivot) == turn.top_moves_out
    outward, inward = (one.reshape(depths.shape) for one in limits_at(profile, wall, layers, depths.ravel(), factor))
    pressures = np.where(moves_out, outward, inward)
    forces = pressures[:, 1:-1] * (bases - tops) * _WEIGHTS / 2
    moments = forces * (turn.pivot - inner)
    columns = (*spans.T, moves_out[:, 0], pressures[:, 0], pressures[:, -1], forces.sum(axis=1), moments.sum(axis=1))
    stretches = tuple(Stretch(*row) for row in zip(*(column.tolist() for column in columns)))
    return Balance(embedment, factor, turn.pivot, stretches, _pulls(wall, turn, float(forces.sum())))


def _pulls(wall: Wall, turn: Turn, thrust: float) -> tuple[Pull, ...]:
    """An anchor that is stretched holds its capacity, one that is not is slack, and one at the pivot takes the rest."""
    pulls = []
    for anchor in sorted(wall.anchors, key=lambda one: one.depth == turn.pivot):
        force = anchor.greatest_force
        if anchor.depth == turn.pivot:
            force = min(force, max(0.0, thrust))
        elif (anchor.depth < turn.pivot) != turn.top_moves_out:
            force = 0.0
        thrust -= force
        pulls.append(Pull(anchor, -force, -force * (turn.pivot - anchor.depth)))
    return tuple(sorted(pulls, key=lambda pull: pull.anchor.number))
