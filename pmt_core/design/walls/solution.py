"""What the solver finds for one metre of a wall. In a pair, the face behind comes before the face in front."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from ..beam.equations import Response
from ..beam.loading import Outcome
from .earth_pressure import Face, WallLayer
from .stability import Balance
from .wall import Anchor, Wall


@dataclass(frozen=True, eq=False)
class DeflectedWall:
    response: Response
    pressures: tuple[Array, Array]
    thrusts: tuple[float, float]
    passive_mobilised: float | None
    """The effective thrust in front, over its passive limit."""
    anchor_forces: dict[int, float]
    """By the anchor's number."""

    @property
    def deflection(self) -> float:
        return float(self.response.deflection[0])

    @property
    def first_anchor(self) -> float | None:
        return self.anchor_forces.get(1)

    @property
    def second_anchor(self) -> float | None:
        return self.anchor_forces.get(2)

    @property
    def third_anchor(self) -> float | None:
        return self.anchor_forces.get(3)

    @property
    def greatest_deflection(self) -> float:
        return float(np.abs(self.response.deflection).max())

    def elastic_force(self, anchor: Anchor) -> float:
        """The force (kN/m) that the anchor would take if it neither yielded nor went slack."""
        moved = float(np.interp(anchor.depth, self.response.depth, self.response.deflection))
        return anchor.preload + anchor.stiffness * moved


@dataclass(frozen=True, eq=False)
class WallSolution:
    wall: Wall
    water_behind: float | None
    water_in_front: float | None
    layers: tuple[WallLayer, ...]
    depths: Array
    """The top and the base of each segment in which the limiting pressures are linear."""
    faces: tuple[Face, Face]
    least_embedment: float | None
    required_embedment: float | None
    balances: tuple[Balance, ...]
    """At the least and at the required embedment, where they are above zero."""
    elements: int
    outcome: Outcome
    deflected: DeflectedWall | None

    def py_curves(self) -> tuple[Array, Array]:
        """A row for each of `depths`: the corners y (m) of the summed curve, and the net pressure (kPa) at each."""
        behind, front = self.faces
        y = np.sort(np.c_[behind.springs.y, front.springs.y[:, ::2]], axis=1)
        return y, np.stack([behind.pressure(corner) - front.pressure(corner) for corner in y.T], axis=1)
