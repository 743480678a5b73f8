"""What the solver finds for one metre of a wall. In a pair, the face behind comes before the face in front."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from ..beam.equations import Response
from ..beam.loading import Outcome
from .earth_pressure import Face, WallLayer
from .stability import Balance
from .stages import Stage
from .strength import Strength
from .wall import Wall


@dataclass(frozen=True, eq=False)
class DeflectedWall:
    """At the end of one stage."""

    stage: Stage
    response: Response
    pressures: tuple[Array, Array]
    thrusts: tuple[float, float]
    passive_mobilised: float | None
    """The effective thrust in front, over its passive limit."""
    anchor_forces: dict[int, float]
    """By the anchor's number, for those that are in place."""
    elastic_forces: dict[int, float]
    """The forces that they would take if they neither yielded nor went slack."""

    @property
    def deflection(self) -> float:
        return float(self.response.deflection[0])

    @property
    def greatest_deflection(self) -> float:
        return float(np.abs(self.response.deflection).max())


@dataclass(frozen=True, eq=False)
class Envelope:
    """The greatest values over all the stages, in size."""

    stages: tuple[DeflectedWall, ...]
    anchor_numbers: tuple[int, ...]

    @property
    def greatest_deflection(self) -> float:
        return max(one.greatest_deflection for one in self.stages)

    @property
    def most_bent(self) -> DeflectedWall:
        return max(self.stages, key=lambda one: one.response.greatest_moment)

    @property
    def greatest_moment(self) -> float:
        return self.most_bent.response.greatest_moment

    @property
    def greatest_shear(self) -> float:
        return max(one.response.greatest_shear for one in self.stages)

    @property
    def passive_mobilised(self) -> float | None:
        return max((one.passive_mobilised for one in self.stages if one.passive_mobilised is not None), default=None)

    def anchor_force(self, number: int) -> float | None:
        if number not in self.anchor_numbers:
            return None
        return max(one.anchor_forces.get(number, 0.0) for one in self.stages)

    def elastic_force(self, number: int) -> float:
        """An anchor's own force stops at its capacity, and would not show by how much that falls short."""
        return max(0.0, *(one.elastic_forces.get(number, 0.0) for one in self.stages))

    @property
    def first_anchor(self) -> float | None:
        return self.anchor_force(1)

    @property
    def second_anchor(self) -> float | None:
        return self.anchor_force(2)

    @property
    def third_anchor(self) -> float | None:
        return self.anchor_force(3)

    def bounds(self, name: str) -> tuple[Array, Array]:
        """The least and the greatest of one of a `Response`'s arrays, at each depth."""
        values = np.array([getattr(one.response, name) for one in self.stages])
        return values.min(axis=0), values.max(axis=0)


@dataclass(frozen=True, eq=False)
class WallSolution:
    wall: Wall
    """With the embedment that was solved."""
    water_behind: float | None
    water_in_front: float | None
    strengths: tuple[Strength, ...]
    """Down to the toe, or to the required toe if that is deeper."""
    layers: tuple[WallLayer, ...]
    depths: Array
    """The top and the base of each segment in which the limiting pressures are linear."""
    faces: tuple[Face, Face]
    """At the full excavation, with no slip."""
    least_embedment: float | None
    required_embedment: float | None
    balances: tuple[Balance, ...]
    """At the least and at the required embedment, where they are above zero."""
    elements: int
    outcome: Outcome
    stages: tuple[DeflectedWall, ...]
    """Those that have an equilibrium."""
    failed_stage: Stage | None

    @property
    def deflected(self) -> DeflectedWall | None:
        """At the end of the work."""
        return None if self.failed_stage else self.stages[-1]

    @property
    def envelope(self) -> Envelope | None:
        return None if self.failed_stage else Envelope(self.stages, tuple(one.number for one in self.wall.anchors))

    def py_curves(self) -> tuple[Array, Array]:
        """A row for each of `depths`: the corners y (m) of the summed curve, and the net pressure (kPa) at each."""
        behind, front = self.faces
        y = np.sort(np.c_[behind.springs.y, front.springs.y[:, ::2]], axis=1)
        return y, np.stack([behind.pressure(corner) - front.pressure(corner) for corner in y.T], axis=1)
