"""How the likeness of two values fades with the distance between them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.spatial.distance import cdist

from ...errors import CalculationError
from ...language import tr
from ...text import significant
from ..plan.positions import Array

EXPONENTIAL_DECAY = 3.0
MATERN_DECAY = 4.749031
"""Solves (1 + a)·exp(−a) = exp(−3), so that both models keep 5 % of their correlation at the range."""
GREATEST_RATIO = 20.0


class Model(Enum):
    EXPONENTIAL = "exponential"
    MATERN = "Matérn 3/2"

    @property
    def title(self) -> str:
        return tr("exponential") if self is Model.EXPONENTIAL else "Matérn 3/2"


@dataclass(frozen=True)
class Anisotropy:
    """The range is `ratio` times as long along `azimuth` as across it."""

    azimuth: float = 0.0
    """Degrees clockwise from the layer's north."""
    ratio: float = 1.0
    north: float = 0.0
    """The azimuth of the layer's north among the positions, which may be on another grid."""

    def __post_init__(self) -> None:
        if not (1 <= self.ratio <= GREATEST_RATIO and math.isfinite(self.azimuth)):
            raise CalculationError(
                tr(
                    "The anisotropy's ratio is the longer range over the shorter: give 1 to {most:g}.",
                    most=GREATEST_RATIO,
                )
            )

    def stretched(self, positions: Array) -> Array:
        """Coordinates along and across, in which the range is the longer one in every direction."""
        if self.ratio == 1:
            return positions
        angle = math.radians(self.azimuth + self.north)
        sine, cosine = math.sin(angle), math.cos(angle)
        return positions @ np.array([[sine, self.ratio * cosine], [cosine, -self.ratio * sine]])


ISOTROPIC = Anisotropy()


@dataclass(frozen=True)
class Variogram:
    """γ(h) = sill · (1 − correlation(h))."""

    model: Model
    range: float
    """The practical range (m), as in PyKrige. The longer one, where there is anisotropy."""
    sill: float = 1.0
    """The whole sill, nugget included, in the square of the unit that is kriged."""
    nugget_share: float = 0.0
    anisotropy: Anisotropy = ISOTROPIC

    def correlation(self, first: Array, second: Array) -> Array:
        """Between each position of `first` (rows) and each of `second` (columns)."""
        # In place throughout: this is where kriging spends its time and its memory.
        exponent = cdist(self.anisotropy.stretched(first), self.anisotropy.stretched(second))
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

    def semivariance(self, distances: Array) -> Array:
        """γ at these distances (m) in the direction of the longer range."""
        angle = math.radians(self.anisotropy.azimuth + self.anisotropy.north)
        along = np.outer(distances, [math.sin(angle), math.cos(angle)])
        return self.sill * (1 - self.correlation(np.zeros((1, 2)), along)[0])

    def __str__(self) -> str:
        share = 100 * self.nugget_share
        nugget = tr("nugget {share:.3g} % of the sill", share=share) if share else tr("no nugget")
        reach = tr("range {range} m", range=significant(self.range))
        if (ratio := self.anisotropy.ratio) > 1:
            reach = tr(
                "range {range} m along azimuth {azimuth:g}° and {across} m across",
                range=significant(self.range),
                azimuth=round(self.anisotropy.azimuth, 1) % 180,
                across=significant(self.range / ratio),
            )
        return ", ".join([self.model.title, reach, tr("sill {sill}", sill=significant(self.sill)), nugget])
