"""The borings as they weigh on one building: the variability and the settlement that they give it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..errors import CalculationError
from ..language import tr
from ..site.plan.positions import Array
from ..site.plan.sampling import support_grid
from ..site.plan.shapes import united
from .explored import ExploredGround, leading
from .structure import Structure

FEWEST_FOR_AN_INDEX = 1.5
"""Effective borings. With fewer, one boring has nearly all the weight, and a deviation means nothing."""


class BuildingGround:
    """Settlements in m. Each array has a value for every boring of `explored`."""

    def __init__(self, explored: ExploredGround, building: Structure) -> None:
        self.explored, self.building = explored, building
        self.footprint = united([explored.local_shape(building.outline)])
        if self.footprint.is_empty:
            raise CalculationError(tr("Its outline encloses no area."))
        self.grid = support_grid(self.footprint)
        self.position_warnings = explored.position_warnings(self.footprint, self.grid.nodes)
        self.weights = explored.weights(self.grid.nodes)
        self.level = explored.level(building.depth)

    @property
    def effective_count(self) -> float:
        """n = 1/Σweight²."""
        return 1 / float(self.weights @ self.weights)

    @property
    def mean_specific(self) -> float:
        """w̄, of the specific settlements."""
        return float(self.weights @ self.level.values)

    @property
    def index(self) -> float | None:
        """i = e/w̄, with e² = Σweight·(w_s − w̄)²/(1 − Σweight²)."""
        if self.effective_count < FEWEST_FOR_AN_INDEX:
            return None
        # Counted from the least, equal values give exactly no spread.
        excess = self.level.values - self.level.values.min()
        spread = self.weights @ (excess - self.weights @ excess) ** 2
        return math.sqrt(spread / (1 - 1 / self.effective_count)) / self.mean_specific

    @cached_property
    def settlements(self) -> Array:
        """The footing's at each boring that has weight, or the specific settlement where w is known."""
        if self.building.settlement is not None:
            return self.level.values
        load = self.building.loaded_footing()
        return np.array(
            [self.explored.settlement(one, *load).value if weight else 0.0 for one, weight in enumerate(self.weights)]
        )

    @property
    def mean_settlement(self) -> float:
        """The formula is linear in 1/E, so this is the settlement on the harmonic means of the moduli."""
        return float(self.weights @ self.settlements)

    @cached_property
    def ratios(self) -> Array:
        """Each settlement over their mean."""
        return self.settlements / self.mean_settlement

    @cached_property
    def counting(self) -> list[int]:
        """The borings that count, by their weight or by their share of the settlement."""
        return leading(np.maximum(self.weights, self.weights * self.ratios))
