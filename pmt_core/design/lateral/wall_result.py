"""All that the design of a wall finds, for one metre of it. Pairs are of the face behind, then the face in front."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from ...verdict import Check
from .beam import Response
from .earth_pressure import Face, WallLayer
from .loading import Outcome
from .wall import Anchor, Wall
from .wall_balance import Balance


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
        """What it would take if it neither yielded nor went slack."""
        moved = float(np.interp(anchor.depth, self.response.depth, self.response.deflection))
        return anchor.preload + anchor.stiffness * moved


@dataclass(frozen=True, eq=False)
class WallResult:
    wall: Wall
    water_behind: float | None
    water_in_front: float | None
    layers: tuple[WallLayer, ...]
    depths: Array
    """The top and the base of each stretch in which the limiting pressures are linear."""
    faces: tuple[Face, Face]
    least_embedment: float | None
    required_embedment: float | None
    balances: tuple[Balance, ...]
    """At each of those two that is above zero."""
    elements: int
    outcome: Outcome
    deflected: DeflectedWall | None
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    is_in_doubt: bool = False

    def py_curves(self) -> tuple[Array, Array]:
        """A row for each of `depths`: the corners y (m) of the summed curve, and the net pressure (kPa) at each."""
        behind, front = self.faces
        y = np.sort(np.c_[behind.springs.y, front.springs.y[:, ::2]], axis=1)
        return y, np.stack([behind.pressure(corner) - front.pressure(corner) for corner in y.T], axis=1)
