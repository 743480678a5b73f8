"""A wall at its limit: the least embedment at which it stands, and the balance of forces that shows it.

Forces (kN/m) are positive toward the excavation. The moment (kN·m/m) of a force at depth z is F·(z_r − z).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...ground.profile import GroundProfile
from ...model.site import Array
from ..beam.mesh import SIDE_OFFSET
from .earth_pressure import WallLayer, faces_at, pressure_breaks
from .passive_factors import passive_factor
from .stages import Stage, digs_of
from .strength import strengths_along
from .wall import Anchor, Wall

PRECISION = 1e-3
_SHARES = np.linspace(0, 1, 301)
"""The edges of the strips above the excavation, and of those below it."""
_TRIALS = 16
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)


class NetPressures(NamedTuple):
    """The net pressure (kPa) toward the excavation, where the wall moves toward it and where it moves away."""

    outward: Array
    inward: Array


class Rotation(NamedTuple):
    """A rigid rotation about a depth (m). `reserve` is the resisting moment less the driving moment (kN·m/m)."""

    pivot: float
    top_moves_out: bool
    reserve: float


class Limit(NamedTuple):
    """An embedment (m) that is just enough, or None if none is, and the stage that falls with less."""

    embedment: float | None
    stage: Stage | None


class Segment(NamedTuple):
    """A length of wall over which the net pressure (kPa) is linear, with its force and moment."""

    top: float
    base: float
    moves_out: bool
    top_pressure: float
    base_pressure: float
    force: float
    moment: float


class AnchorForce(NamedTuple):
    anchor: Anchor
    force: float
    moment: float


@dataclass(frozen=True)
class Balance:
    stage: Stage
    embedment: float
    """Below the full excavation."""
    is_factored: bool
    factor: float
    pivot: float
    segments: tuple[Segment, ...]
    anchor_forces: tuple[AnchorForce, ...]

    @property
    def force(self) -> float:
        return sum(one.force for one in self.segments) + sum(one.force for one in self.anchor_forces)

    @property
    def moment(self) -> float:
        return sum(one.moment for one in self.segments) + sum(one.moment for one in self.anchor_forces)


def net_pressures_at(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], stage: Stage, depths: Array, factor: float | None
) -> NetPressures:
    """With a `factor`, this is the classical check.

    The factor then divides the effective passive pressure, and no passive pressure is counted above an anchor.
    """
    behind, front = faces_at(profile, wall, layers, depths, stage.depth)
    passive_behind, passive_in_front = (
        np.maximum(face.active, face.water + (face.passive - face.water) / (factor or 1)) for face in (behind, front)
    )
    if factor and stage.anchors:
        unaided = np.clip(front.active, behind.active, passive_behind)
        passive_behind = np.where(depths < max(anchor.depth for anchor in stage.anchors), unaided, passive_behind)
    return NetPressures(behind.active - passive_in_front, passive_behind - front.active)


def critical_rotation(
    profile: GroundProfile,
    wall: Wall,
    layers: Sequence[WallLayer],
    stage: Stage,
    embedment: float,
    factor: float | None,
) -> Rotation:
    """The rigid rotation that is least resisted, about any point and in either direction."""
    edges = np.append(stage.depth * _SHARES, stage.depth + (wall.height + embedment - stage.depth) * _SHARES)
    # A strip must not straddle a jump in the pressures.
    jumps = [*(anchor.depth for anchor in stage.anchors), *(one.ground.top for one in layers if one.passive_gain)]
    jumps += [one.top for one in strengths_along(profile, wall)]
    edges = np.union1d(edges, [depth for depth in jumps if depth < edges[-1]])
    depths, heights = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    limits, nothing = net_pressures_at(profile, wall, layers, stage, depths, factor), np.zeros(len(stage.anchors))
    depths = np.append(depths, [anchor.depth for anchor in stage.anchors])
    outward = np.append(-limits.outward * heights, [anchor.greatest_force for anchor in stage.anchors])
    order = np.argsort(depths, kind="stable")
    depths, heights, outward, inward = (
        one[order]
        for one in (depths, np.append(heights, nothing), outward, np.append(limits.inward * heights, nothing))
    )
    rotations = []
    for upper, lower in ((outward, inward), (inward, outward)):
        reserves = _moments(depths, upper, lower)
        worst = int(reserves.argmin())
        # Within its strip, the pivot is where the horizontal forces balance.
        share = (lower[worst:].sum() - upper[:worst].sum()) / ((upper[worst] + lower[worst]) or 1.0)
        pivot = depths[worst] + heights[worst] * (np.clip(share, 0, 1) - 0.5)
        rotations.append(Rotation(float(pivot), upper is outward, float(reserves[worst])))
    return min(rotations, key=lambda rotation: rotation.reserve)


def has_equilibrium(profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], stage: Stage) -> bool:
    """Whether the springs can hold the wall in this stage, however far it moves."""
    return critical_rotation(profile, wall, layers, stage, wall.embedment, None).reserve >= 0


def falling_stage(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, is_factored: bool
) -> Stage | None:
    """The last stage that fails the classical check, with the toe at this embedment below the full excavation."""
    for stage in digs_of(wall)[::-1]:
        factor = passive_factor(wall, stage) if is_factored else 1.0
        if critical_rotation(profile, wall, layers, stage, embedment, factor).reserve < 0:
            return stage
    return None


def least_embedment(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], start: float, is_factored: bool
) -> Limit:
    """The least embedment that stands in every stage, to a millimetre. `layers` must go down to the deepest one.

    A wall with several anchors may stand with no toe, and fall with a short one. So the search goes from the embedment
    `start`: upward if that stands, and downward if it does not.
    """

    def falls(embedment: float) -> Stage | None:
        return falling_stage(profile, wall, layers, embedment, is_factored)

    stage = falls(start)
    start_holds = stage is None
    trials = np.linspace(start, 0.0 if start_holds else wall.deepest_embedment, _TRIALS).tolist()
    for pair in zip(trials, trials[1:]):
        fallen = falls(pair[1])
        stage = fallen or stage
        if (fallen is None) != start_holds:
            break
    else:
        return Limit(0.0 if start_holds else None, stage)
    low, high = sorted(pair)
    while high - low > PRECISION:
        middle = (low + high) / 2
        if fallen := falls(middle):
            low, stage = middle, fallen
        else:
            high = middle
    return Limit(float(high), stage)


def balance_at(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], stage: Stage, embedment: float, is_factored: bool
) -> Balance:
    """The forces for a check by hand. At an embedment that is just enough, they and their moments sum to zero."""
    factor = passive_factor(wall, stage) if is_factored else 1.0
    rotation, toe = critical_rotation(profile, wall, layers, stage, embedment, factor), wall.height + embedment
    cuts = {
        0.0,
        toe,
        rotation.pivot,
        *pressure_breaks(profile, wall, toe, stage.depth),
        *(anchor.depth for anchor in stage.anchors),
    }
    cuts |= {layer.ground.top for layer in layers if layer.passive_gain is not None and layer.ground.top < toe}
    ends = sorted(cuts)
    spans = np.array([pair for pair in zip(ends, ends[1:]) if pair[1] - pair[0] > 4 * SIDE_OFFSET])
    tops, bases = spans[:, :1], spans[:, 1:]
    inner = tops + (bases - tops) * (1 + _POINTS) / 2
    depths = np.c_[tops + SIDE_OFFSET, inner, bases - SIDE_OFFSET]
    moves_out = ((tops + bases) / 2 < rotation.pivot) == rotation.top_moves_out
    outward, inward = (
        one.reshape(depths.shape) for one in net_pressures_at(profile, wall, layers, stage, depths.ravel(), factor)
    )
    pressures = np.where(moves_out, outward, inward)
    forces = pressures[:, 1:-1] * (bases - tops) * _WEIGHTS / 2
    moments = forces * (rotation.pivot - inner)
    columns = (*spans.T, moves_out[:, 0], pressures[:, 0], pressures[:, -1], forces.sum(axis=1), moments.sum(axis=1))
    segments = tuple(Segment(*row) for row in zip(*(column.tolist() for column in columns)))
    return Balance(
        stage,
        embedment,
        is_factored,
        factor,
        rotation.pivot,
        segments,
        _anchor_forces(stage, rotation, float(forces.sum())),
    )


def _anchor_forces(stage: Stage, rotation: Rotation, thrust: float) -> tuple[AnchorForce, ...]:
    """An anchor that is stretched holds its capacity, one that is not is slack, and one at the pivot takes the rest."""
    anchor_forces = []
    for anchor in sorted(stage.anchors, key=lambda one: one.depth == rotation.pivot):
        force = anchor.greatest_force
        if anchor.depth == rotation.pivot:
            force = min(force, max(0.0, thrust))
        elif (anchor.depth < rotation.pivot) != rotation.top_moves_out:
            force = 0.0
        thrust -= force
        anchor_forces.append(AnchorForce(anchor, -force, -force * (rotation.pivot - anchor.depth)))
    return tuple(sorted(anchor_forces, key=lambda one: one.anchor.number))


def _moments(depths: Array, upper: Array, lower: Array) -> Array:
    """About each depth, the moment of the `upper` forces above it and of the `lower` forces below it."""
    moments, gaps = np.zeros(len(depths)), depths[1:] - depths[:-1]
    moments[1:] += (upper.cumsum()[:-1] * gaps).cumsum()
    moments[:-1] += (lower[::-1].cumsum()[:-1] * gaps[::-1]).cumsum()[::-1]
    return moments
