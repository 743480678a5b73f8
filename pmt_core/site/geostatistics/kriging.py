"""Ordinary kriging, written as generalised least squares for the mean and simple kriging of the rest.

With R the points' correlations, r those between a target and the points, and z the values:

    mean     m = 1ᵀR⁻¹z / 1ᵀR⁻¹1
    value      = m + rᵀR⁻¹(z − m)
    variance   = sill · (1 − rᵀR⁻¹r + (1 − 1ᵀR⁻¹r)² / 1ᵀR⁻¹1)
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from scipy.linalg import blas, lapack

from ...errors import CalculationError
from ...language import tr
from ...progress import SILENT, Progress
from ..plan.positions import Array, Indices, blocks, patches
from .interpolators import Estimate
from .variogram import Variogram

MOST_POINTS = 6000
FEWEST_POINTS_TO_EXPAND = 150
FEWEST_TARGETS_TO_EXPAND = 30_000
PATCHES = 128
CHECKS_PER_PATCH = 8
GREATEST_EXPANSION_ERROR = 1e-8
"""A share of the values' span, and of the sill."""
LEAST_PIVOT = 1e-6
"""Below this, a point is so nearly determined by the others that rounding would show in the result."""
DEGREE = 10
NEAR = 4.0
"""In half-lengths of the patch, from its centre."""


@dataclass(frozen=True, eq=False)
class KrigingEstimate(Estimate):
    variance: Array


class Kriging:
    """A surface through `values` at distinct `positions` (m), ready to be asked about any other position."""

    def __init__(self, positions: Array, values: Array, variogram: Variogram) -> None:
        if len(positions) > MOST_POINTS:
            raise CalculationError(
                tr(
                    "Kriging takes at most {most} points, and there are {count}. Select fewer, or choose the linear "
                    "method.",
                    most=MOST_POINTS,
                    count=len(positions),
                )
            )
        self.positions, self.values, self.variogram = positions, values, variogram
        self._whitener = _whitener(positions, variogram)
        self._unit_weights = self._solve(np.ones(len(values)))
        self._mean_precision = float(self._unit_weights.sum())
        # Counting from the first value keeps a constant field exactly constant.
        self.mean = float(values[0] + self._unit_weights @ (values - values[0]) / self._mean_precision)
        self._residual_weights = self._solve(values - self.mean)

    def predict(self, targets: Array, progress: Progress = SILENT) -> KrigingEstimate:
        if len(self.values) < FEWEST_POINTS_TO_EXPAND or len(targets) < FEWEST_TARGETS_TO_EXPAND:
            value, unexplained = self._directly(targets, progress)
        else:
            value, unexplained = outcome = np.empty((2, len(targets)))
            for patch in progress.over(patches(targets, len(targets) // PATCHES + 1)):
                outcome[:, patch] = self._in_patch(targets[patch])
        return KrigingEstimate(value, self.variogram.sill * np.maximum(unexplained, 0))

    def value_at(self, targets: Array) -> Array:
        """Without the variance, which is most of the work."""
        sums = [
            self.variogram.correlation(targets[block], self.positions) @ self._residual_weights
            for block in blocks(len(targets), len(self.values))
        ]
        return self.mean + np.concatenate(sums)

    def covariance(self, first: Array, second: Array) -> Array:
        """Between the errors of the predictions at `first` (rows) and at `second` (columns)."""
        left, right = (self.variogram.correlation(targets, self.positions) for targets in (first, second))
        explained = self._whitened(left).T @ self._whitened(right)
        from_mean = np.outer(self._mean_share(left), self._mean_share(right)) / self._mean_precision
        return self.variogram.sill * (self.variogram.correlation(first, second) - explained + from_mean)

    def leave_one_out(self) -> KrigingEstimate:
        """Each point as the others predict it under the same variogram, from the inverse's diagonal."""
        inverse_diagonal = np.einsum("ij,ij->j", self._whitener, self._whitener)
        precision = inverse_diagonal - self._unit_weights**2 / self._mean_precision
        return KrigingEstimate(self.values - self._residual_weights / precision, self.variogram.sill / precision)

    def _solve(self, vector: Array) -> Array:
        return self._whitener.T @ (self._whitener @ vector)

    def _mean_share(self, correlation: Array) -> Array:
        return 1 - correlation @ self._unit_weights

    def _directly(self, targets: Array, progress: Progress = SILENT) -> Array:
        """Two rows: the value, and the variance as a share of the sill."""
        outcome = np.empty((2, len(targets)))
        for block in blocks(len(targets), len(self.values), progress):
            correlation = self.variogram.correlation(targets[block], self.positions)
            whitened = self._whitened(correlation)
            explained = np.einsum("ij,ij->j", whitened, whitened)
            outcome[0, block] = self.mean + correlation @ self._residual_weights
            outcome[1, block] = 1 - explained + self._mean_share(correlation) ** 2 / self._mean_precision
        return outcome

    def _in_patch(self, targets: Array) -> Array:
        """A faster `_directly`. It is checked against that, which is used instead if the two differ."""
        expansion = expand(targets, self.positions, self.variogram)
        explained = self._explained(expansion)
        mean_share = 1 - expansion.weighted_sum(self._unit_weights)
        value = self.mean + expansion.weighted_sum(self._residual_weights)
        outcome = np.array([value, 1 - explained + mean_share**2 / self._mean_precision])

        # A polynomial is at its worst on the rim.
        bearings = np.linspace(0, 2 * np.pi, CHECKS_PER_PATCH, endpoint=False) + 0.1
        rim = (np.column_stack([np.cos(bearings), np.sin(bearings)]) @ targets.T).argmax(axis=1)
        checked = np.concatenate([np.unique(rim), np.linspace(0, len(targets) - 1, CHECKS_PER_PATCH, dtype=int)])
        error = np.abs(outcome[:, checked] - self._directly(targets[checked])).max(axis=1)
        is_close = (error <= GREATEST_EXPANSION_ERROR * np.array([np.ptp(self.values), 1])).all()
        return outcome if is_close else self._directly(targets)

    def _explained(self, expansion: Expansion) -> Array:
        """rᵀR⁻¹r as a symmetric form in the expansion's terms, of which only the lower half is worked out."""
        near, count = expansion.near, len(expansion.coefficients)
        whitened = self._whitened(expansion.coefficients)
        form = np.zeros((len(expansion.terms),) * 2, order="F")
        form[:count, :count] = whitened.T @ whitened
        form[count:, :count] = self._whitener[:, near].T @ whitened
        form[count:, count:] = self._lower_inverse[np.ix_(near, near)]
        np.fill_diagonal(form, form.diagonal() / 2)
        applied = blas.dtrmm(2.0, form, expansion.terms.T, side=1, lower=True)
        return np.einsum("ij,ij->j", applied.T, expansion.terms)

    @cached_property
    def _lower_inverse(self) -> Array:
        """The lower triangle of R⁻¹."""
        return lapack.dlauum(self._whitener, lower=True)[0]

    def _whitened(self, rows: Array) -> Array:
        """L⁻¹·rowsᵀ."""
        return blas.dtrmm(1.0, self._whitener, rows.T, lower=True)


def cholesky_factor(positions: Array, variogram: Variogram) -> Array | None:
    """L in R = L·Lᵀ, or None where R is too nearly singular."""
    correlation = np.empty((len(positions),) * 2)
    for block in blocks(len(positions), len(positions)):
        correlation[block] = variogram.correlation(positions[block], positions)
    factor, failure = lapack.dpotrf(correlation.T, lower=True, overwrite_a=True)
    return None if failure or factor.diagonal().min() < LEAST_PIVOT else factor


def _whitener(positions: Array, variogram: Variogram) -> Array:
    """L⁻¹."""
    factor = cholesky_factor(positions, variogram)
    if factor is None:
        raise CalculationError(
            tr(
                "The variogram ({variogram}) is too smooth for points this close together. Shorten its range, or "
                "choose the exponential model.",
                variogram=variogram,
            )
        )
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]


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
    """There is a row for each polynomial and a column for each point. The near points have zeros."""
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
