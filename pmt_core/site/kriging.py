"""Ordinary kriging, written as generalised least squares for the mean and simple kriging of the rest.

With R the points' correlations, r those between a target and the points, and z the values:

    mean     m = 1ᵀR⁻¹z / 1ᵀR⁻¹1
    value      = m + rᵀR⁻¹(z − m)
    variance   = sill · (1 − rᵀR⁻¹r + (1 − 1ᵀR⁻¹r)² / 1ᵀR⁻¹1)
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, lapack
from scipy.spatial import cKDTree

from ..errors import CalculationError
from ..progress import SILENT, Progress
from .estimate import Estimate
from .positions import Array, blocks, patches
from .variogram import Variogram

MOST_POINTS = 10_000
MOST_POINTS_FOR_EXACT_VARIANCE = 1000
NEIGHBOURS = 32
TARGETS_PER_PATCH = 512
LEAST_PIVOT = 1e-6
"""Below this, a point is so nearly determined by the others that rounding would show in the result."""


@dataclass(frozen=True, eq=False)
class KrigingEstimate(Estimate):
    variance: Array


class Kriging:
    """A surface through `values` at distinct `positions` (m), ready to be asked about any other position."""

    def __init__(self, positions: Array, values: Array, variogram: Variogram) -> None:
        if len(positions) > MOST_POINTS:
            raise CalculationError(
                f"Kriging takes at most {MOST_POINTS} points, and there are {len(positions)}. "
                "Select fewer, or choose the linear method."
            )
        self.positions, self.values, self.variogram = positions, values, variogram
        self._whitener = _whitener(positions, variogram)
        self._unit_weights = self._solve(np.ones(len(values)))
        self._mean_precision = float(self._unit_weights.sum())
        # Counting from the first value keeps a constant field exactly constant.
        self.mean = float(values[0] + self._unit_weights @ (values - values[0]) / self._mean_precision)
        self._residual_weights = self._solve(values - self.mean)

    def predict(self, targets: Array, progress: Progress = SILENT) -> KrigingEstimate:
        """The value and its variance at each target.

        Among very many points the variance counts only those nearby, which can only overstate it.
        """
        is_exact = len(self.values) <= MOST_POINTS_FOR_EXACT_VARIANCE
        split = 1.0 if is_exact else 0.7
        value, mean_share, explained = np.empty((3, len(targets)))
        for block in blocks(len(targets), len(self.values), progress.part(0, split)):
            correlation = self.variogram.correlation(targets[block], self.positions)
            value[block] = self.mean + np.einsum("ij,j->i", correlation, self._residual_weights)
            mean_share[block] = self._mean_share(correlation)
            if is_exact:
                explained[block] = _explained(self._whitener, correlation)
        if not is_exact:
            explained = self._explained_by_neighbours(targets, progress.part(split, 1))
        unexplained = 1 - explained + mean_share**2 / self._mean_precision
        return KrigingEstimate(value, self.variogram.sill * np.maximum(unexplained, 0))

    def covariance(self, first: Array, second: Array) -> Array:
        """Between the errors of the predictions at `first` (rows) and at `second` (columns)."""
        left, right = (self.variogram.correlation(targets, self.positions) for targets in (first, second))
        explained = (left @ self._whitener.T) @ (self._whitener @ right.T)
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
        return 1 - np.einsum("ij,j->i", correlation, self._unit_weights)

    def _explained_by_neighbours(self, targets: Array, progress: Progress) -> Array:
        tree = cKDTree(self.positions)
        explained = np.empty(len(targets))
        for patch in progress.over(patches(targets, TARGETS_PER_PATCH)):
            nearby = self.positions[np.unique(tree.query(targets[patch], NEIGHBOURS)[1])]
            correlation = self.variogram.correlation(targets[patch], nearby)
            explained[patch] = _explained(_whitener(nearby, self.variogram), correlation)
        return explained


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
            f"The variogram ({variogram}) is too smooth for points this close together. "
            "Shorten its range, or choose the exponential model."
        )
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]


def _explained(whitener: Array, correlation: Array) -> Array:
    """rᵀR⁻¹r for each row of `correlation`, which is overwritten."""
    whitened = blas.dtrmm(1.0, whitener, correlation.T, lower=True, overwrite_b=True)
    return np.einsum("ij,ij->j", whitened, whitened)
