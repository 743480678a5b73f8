"""Correlations between a compact patch of targets and many points, in far fewer numbers.

Across a small patch, the correlation with a distant point is so smooth that a polynomial stands for it.
So all the distant points share a few polynomial terms, and only the near ones need a term each.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..plan.positions import Array, Indices
from .variogram import Variogram

DEGREE = 10
NEAR = 4.0
"""In half-lengths of the patch, from its centre."""


def _polynomials(unit_positions: Array) -> list[Array]:
    """Groups of rows, a row for each Chebyshev term, at positions in the square from −1 to 1."""
    east, north = (chebvander(coordinate, DEGREE).T for coordinate in unit_positions.T)
    return [east[degree] * north[: DEGREE + 1 - degree] for degree in range(DEGREE + 1)]


_NODES = np.stack(np.meshgrid(*[chebpts1(DEGREE + 1)] * 2), axis=-1).reshape(-1, 2)
_FIT = np.linalg.pinv(np.vstack(_polynomials(_NODES)).T)


@dataclass(frozen=True, eq=False)
class Expansion:
    terms: Array
    """A column for each target: the polynomials, then the correlation with each near point."""
    coefficients: Array
    """Of each polynomial (rows) for each point (columns). Zero for the near points."""
    near: Indices

    def weighted_sum(self, weights: Array) -> Array:
        """For each target, the sum over the points of correlation times weight."""
        return np.concatenate([self.coefficients @ weights, weights[self.near]]) @ self.terms


def expand(targets: Array, positions: Array, variogram: Variogram) -> Expansion:
    low, high = np.array([(axis.min(), axis.max()) for axis in targets.T]).T
    centre, half_sides = (low + high) / 2, np.maximum((high - low) / 2, 1e-3)
    stretched = variogram.anisotropy.stretched
    half_length = np.linalg.norm(stretched(np.diag(half_sides)), axis=1).max()
    near = np.flatnonzero(np.linalg.norm(stretched(positions - centre), axis=1) < NEAR * half_length)
    coefficients = _FIT @ variogram.correlation(centre + half_sides * _NODES, positions)
    coefficients[:, near] = 0
    terms = np.vstack([*_polynomials((targets - centre) / half_sides), variogram.correlation(positions[near], targets)])
    return Expansion(terms, coefficients, near)
