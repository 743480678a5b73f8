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
from scipy.linalg import blas, lapack

from ...errors import CalculationError
from ...language import tr
from ...progress import SILENT, Progress
from ..plan.positions import Array, blocks, lattice
from .interpolators import Estimate, Interpolator
from .tiles import Tile, tiles
from .variogram import Variogram

MOST_POINTS = 6000
FEWEST_POINTS_FOR_TILES = 150
FEWEST_CELLS_FOR_TILES = 30_000
GREATEST_TILE_ERROR = 1e-8
"""A share of the values' span, and of the sill."""
LEAST_PIVOT = 1e-6
"""Below this, a point is so nearly determined by the others that rounding would show in the result."""


@dataclass(frozen=True, eq=False)
class KrigingEstimate(Estimate):
    variance: Array


class Kriging(Interpolator):
    """A surface through `values` at distinct `positions` (m), ready to be asked about any other position.

    Every deviation is multiplied by `widening`, which allows for the doubt in a fitted variogram.
    """

    def __init__(self, positions: Array, values: Array, variogram: Variogram, widening: float = 1.0) -> None:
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
        self._widened_sill = variogram.sill * widening**2
        self._whitener = _whitener(positions, variogram)
        self._unit_weights = self._solve(np.ones(len(values)))
        self._mean_precision = float(self._unit_weights.sum())
        # Counting from the first value keeps a constant field exactly constant.
        self.mean = float(values[0] + self._unit_weights @ (values - values[0]) / self._mean_precision)
        self._residual_weights = self._solve(values - self.mean)

    def predict(self, targets: Array, progress: Progress = SILENT) -> KrigingEstimate:
        return self._estimate(self._directly(targets, progress))

    def on_grid(self, eastings: Array, northings: Array, progress: Progress = SILENT) -> KrigingEstimate:
        if len(self.values) < FEWEST_POINTS_FOR_TILES or len(eastings) * len(northings) < FEWEST_CELLS_FOR_TILES:
            return self.predict(lattice(eastings, northings), progress)
        outcome = np.empty((2, len(northings), len(eastings)))
        for rows, columns in progress.over(tiles(eastings, northings)):
            outcome[:, rows, columns] = self._in_tile(Tile(eastings[columns], northings[rows]))
        return self._estimate(outcome.reshape(2, -1))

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
        return self._widened_sill * (self.variogram.correlation(first, second) - explained + from_mean)

    def leave_one_out(self) -> KrigingEstimate:
        """Each point as the others predict it under the same variogram, from the inverse's diagonal."""
        inverse_diagonal = np.einsum("ij,ij->j", self._whitener, self._whitener)
        precision = inverse_diagonal - self._unit_weights**2 / self._mean_precision
        return KrigingEstimate(self.values - self._residual_weights / precision, self._widened_sill / precision)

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

    def _estimate(self, outcome: Array) -> KrigingEstimate:
        return KrigingEstimate(outcome[0], self._widened_sill * np.maximum(outcome[1], 0))

    def _in_tile(self, tile: Tile) -> Array:
        """`_by_near_and_far` is checked against `_directly`, which is used instead if the two differ."""
        outcome = self._by_near_and_far(tile)
        error = np.abs(outcome[:, tile.checked] - self._directly(tile.cells[tile.checked])).max(axis=1)
        is_close = (error <= GREATEST_TILE_ERROR * np.array([np.ptp(self.values), 1])).all()
        return (outcome if is_close else self._directly(tile.cells)).reshape(2, *tile.shape)

    def _by_near_and_far(self, tile: Tile) -> Array:
        """A faster `_directly`, with r = n + f for the near and the far points: rᵀR⁻¹r = fᵀR⁻¹f + nᵀR⁻¹(2f + n).

        What comes from f is smooth across the tile, so it is worked out at the nodes only.
        """
        is_near = tile.is_near(self.positions, self.variogram.anisotropy)
        near = self.variogram.correlation(self.positions[is_near], tile.cells)
        far = self.variogram.correlation(tile.nodes, self.positions)
        far[:, is_near] = 0
        weights = np.array([self._residual_weights, self._unit_weights])
        residual, unit_sum = tile.from_nodes(weights @ far.T) + weights[:, is_near] @ near

        whitened = self._whitened(far)
        (explained,) = tile.from_nodes(np.einsum("ij,ij->j", whitened, whitened)[None])
        if is_near.any():
            solved = tile.from_nodes(2 * self._whitener[:, is_near].T @ whitened)
            among = self._inverse[np.ix_(is_near, is_near)]
            solved = blas.dsymm(1.0, among, near.T, 1.0, solved.T, side=1, lower=True, overwrite_c=True).T
            explained += np.einsum("ij,ij->j", near, solved)
        return np.array([self.mean + residual, 1 - explained + (1 - unit_sum) ** 2 / self._mean_precision])

    @cached_property
    def _inverse(self) -> Array:
        """R⁻¹, in the lower triangle."""
        return lapack.dlauum(self._whitener, lower=True)[0]

    def _whitened(self, rows: Array) -> Array:
        """L⁻¹·rowsᵀ."""
        return blas.dtrmm(1.0, self._whitener, rows.T, lower=True)


def cholesky_factor(correlation: Array) -> Array | None:
    """L in R = L·Lᵀ, or None where R is too nearly singular. It overwrites R."""
    factor, failure = lapack.dpotrf(correlation.T, lower=True, overwrite_a=True)
    return None if failure or factor.diagonal().min() < LEAST_PIVOT else factor


def _whitener(positions: Array, variogram: Variogram) -> Array:
    """L⁻¹."""
    correlation = np.empty((len(positions),) * 2)
    for block in blocks(len(positions), len(positions)):
        correlation[block] = variogram.correlation(positions[block], positions)
    factor = cholesky_factor(correlation)
    if factor is None:
        raise CalculationError(
            tr(
                "The variogram ({variogram}) is too smooth for points this close together. Shorten its range, or "
                "choose the exponential model.",
                variogram=variogram,
            )
        )
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]
