"""How the likeness of two values fades with the distance between them."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.spatial.distance import cdist

from ..text import significant
from .positions import Array

EXPONENTIAL_DECAY = 3.0
MATERN_DECAY = 4.749031
"""Solves (1 + a)·exp(−a) = exp(−3), so that both models keep 5 % of their correlation at the range."""


class Model(Enum):
    EXPONENTIAL = "exponential"
    MATERN = "Matérn 3/2"


@dataclass(frozen=True)
class Variogram:
    """γ(h) = sill · (1 − correlation(h))."""

    model: Model
    range: float
    """The practical range (m), as in PyKrige."""
    sill: float = 1.0
    """The whole sill, nugget included, in the square of the unit that is kriged."""
    nugget_share: float = 0.0

    def correlation(self, first: Array, second: Array) -> Array:
        """Between each position of `first` (rows) and each of `second` (columns)."""
        # In place throughout: this is where kriging spends its time and its memory.
        exponent = cdist(first, second)
        same_place = exponent < 1e-6 if self.nugget_share else None
        if self.model is Model.EXPONENTIAL:
            exponent *= -EXPONENTIAL_DECAY / self.range
            correlation = np.exp(exponent, out=exponent)
        else:
            exponent *= -MATERN_DECAY / self.range
            correlation = np.exp(exponent)
            correlation *= np.subtract(1, exponent, out=exponent)
        if same_place is not None:
            correlation *= 1 - self.nugget_share
            correlation[same_place] = 1
        return correlation

    def __str__(self) -> str:
        nugget = f"nugget {100 * self.nugget_share:.3g} % of the sill" if self.nugget_share else "no nugget"
        return f"{self.model.value}, range {significant(self.range)} m, sill {significant(self.sill)}, {nugget}"
