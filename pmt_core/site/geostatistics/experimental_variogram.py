"""The variogram that the pairs of points themselves show."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..plan.positions import Array, blocks, diameter
from .variogram import ISOTROPIC, Anisotropy

LAGS = 10
REACH = 2 / 3
"""A share of the distance across the points. The few pairs that are farther apart all join the site's edges."""


@dataclass(frozen=True, eq=False)
class ExperimentalVariogram:
    """One entry for each class of distance that holds a pair."""

    distances: Array
    semivariances: Array
    pairs: Array


def experimental_variogram(
    positions: Array, values: Array, anisotropy: Anisotropy = ISOTROPIC
) -> ExperimentalVariogram:
    """Matheron's estimator: half the mean squared difference. Distances are stretched by `anisotropy`."""
    stretched = anisotropy.stretched(positions)
    width = REACH * diameter(stretched) / LAGS
    sums = np.zeros((3, LAGS))
    for block in blocks(len(values), len(values)):
        distances = cdist(stretched[block], stretched)
        is_counted = (np.arange(len(values))[block, None] < np.arange(len(values))) & (distances < LAGS * width)
        distances, halves = distances[is_counted], (values[block, None] - values)[is_counted] ** 2 / 2
        lags = np.minimum(distances // width, LAGS - 1).astype(int)
        sums += [np.bincount(lags, weights, LAGS) for weights in (distances, halves, None)]
    distance_sums, half_sums, pairs = sums[:, sums[2] > 0]
    return ExperimentalVariogram(distance_sums / pairs, half_sums / pairs, pairs)
