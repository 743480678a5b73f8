"""The ground under one building: the borings, weighted by their nearness to it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..errors import CalculationError
from ..language import tr
from ..site.plan.positions import Array
from ..site.plan.sampling import support_grid
from ..site.plan.shapes import united
from .explored import ExploredGround, main_borings
from .structure import Structure

FEWEST_FOR_AN_INDEX = 1.5
"""Effective borings. With fewer, one boring has nearly all the weight, and a deviation means nothing."""


def variability_index(weights: Array, specific: Array) -> float | None:
    """i = e/w̄, with e² = Σweight·(w_s − w̄)²/(1 − Σweight²)."""
    effective_count = 1 / float(weights @ weights)
    if effective_count < FEWEST_FOR_AN_INDEX:
        return None
    # Counted from the least, equal values give exactly no spread.
    excess = specific - specific[weights > 0].min()
    spread = weights @ (excess - weights @ excess) ** 2
    return math.sqrt(spread / (1 - 1 / effective_count)) / float(weights @ specific)


class BuildingGround:
    """Settlements are in m. Each array has a value for every boring of `explored`."""

    def __init__(self, explored: ExploredGround, building: Structure) -> None:
        self.explored, self.building = explored, building
        self.footprint = united([explored.local_shape(building.outline)])
        if self.footprint.is_empty:
            raise CalculationError(tr("Its outline encloses no area."))
        self.grid = support_grid(self.footprint)
        self.position_notices = explored.position_notices(self.footprint, self.grid.nodes)
        self.weights = explored.weights(self.grid.nodes)
        self.specific = explored.specific_settlements(building.depth)

    @property
    def effective_count(self) -> float:
        """n = 1/Σweight²."""
        return 1 / float(self.weights @ self.weights)

    @property
    def mean_specific(self) -> float:
        """w̄, the weighted mean of the specific settlements."""
        return float(self.weights @ self.specific.values)

    @property
    def index(self) -> float | None:
        return variability_index(self.weights, self.specific.values)

    @cached_property
    def settlements(self) -> Array:
        """The footing's settlement at each boring that has weight. If w is given, the specific settlement instead."""
        if self.building.settlement is not None:
            return self.specific.values
        load = self.building.loaded_footing()
        return np.array(
            [self.explored.settlement(one, *load).value if weight else 0.0 for one, weight in enumerate(self.weights)]
        )

    @property
    def mean_settlement(self) -> float:
        """The basic formula is linear in 1/E, so there this is the settlement on the harmonic means of the moduli."""
        return float(self.weights @ self.settlements)

    @cached_property
    def ratios(self) -> Array:
        """Each settlement over their mean."""
        return self.settlements / self.mean_settlement

    @cached_property
    def main_borings(self) -> list[int]:
        """The borings that count, by their weight or by their share of the settlement."""
        return main_borings(np.maximum(self.weights, self.weights * self.ratios))
