"""How likely neighbouring supports are to differ by more than a limit, by conditional simulation of a surface."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...errors import CalculationError
from ...language import tr
from ..plan.positions import Array, blocks
from ..plan.sampling import SupportGrid
from .kriging import Kriging
from .plausible import Plausible

MOST_NODES = 1500
NEIGHBOURS = 60
"""The borings that count are so many around each support. They screen off the others."""
GREATEST_LOGARITHM = 700.0
"""With three borings, a draw can be wild enough to overflow."""
TRACE = 1e-12


@dataclass(frozen=True)
class Simulation:
    draws: int = 2000
    seed: int = 1


@dataclass(frozen=True)
class Exceedance:
    anywhere: float
    """The share of the draws in which at least one span exceeds the limit."""
    per_span: float
    """The mean share of the spans that do."""


def exceedance(
    logarithms: Kriging, grid: SupportGrid, limit: float, simulation: Simulation, plausible: Plausible | None = None
) -> Exceedance:
    """`limit` is on the difference across a span of the value whose logarithm is kriged.

    Each draw is a possible ground, under one of the `plausible` variograms and with a sill of its own: the kriged
    surface plus an error with kriging's covariance, so that it passes through every boring and is as rough between
    them as that variogram says. With no `plausible`, the variogram of `logarithms` is taken as true.
    """
    if len(grid.nodes) > MOST_NODES:
        raise CalculationError(
            tr("It has more than {most} supports to simulate. Divide it at its joints.", most=MOST_NODES)
        )
    plausible = plausible or Plausible((logarithms.variogram,), (1.0,))
    near = np.unique(cKDTree(logarithms.positions).query(grid.nodes, min(NEIGHBOURS, len(logarithms.values)))[1])
    counts = np.diff(np.rint(simulation.draws * np.cumsum([0, *plausible.shares])).astype(int))
    # NumPy keeps this generator's stream the same from one version to the next.
    random = np.random.RandomState(simulation.seed)
    shares = []
    for variogram, count in zip(plausible.variograms, counts):
        kriging = Kriging(logarithms.positions[near], logarithms.values[near], variogram)
        for drawn in _draws(kriging, grid.nodes, count, plausible.freedom, random):
            values = np.exp(np.minimum(drawn, GREATEST_LOGARITHM))
            shares.append((np.abs(values[:, grid.spans[:, 0]] - values[:, grid.spans[:, 1]]) > limit).mean(axis=1))
    exceeding = np.concatenate(shares)
    return Exceedance(float((exceeding > 0).mean()), float(exceeding.mean()))


def _draws(
    kriging: Kriging, nodes: Array, count: int, freedom: float, random: np.random.RandomState
) -> Iterator[Array]:
    """Blocks with a row for each draw. The true sill is the estimated one times ν/χ², with ν degrees of `freedom`."""
    mean, root = kriging.value_at(nodes), _square_root(kriging.covariance(nodes, nodes), kriging.variogram.sill)
    scales = np.ones(count) if math.isinf(freedom) else np.sqrt(freedom / random.chisquare(freedom, count))
    for block in blocks(count, len(nodes)):
        yield mean + scales[block, None] * (random.standard_normal((len(scales[block]), len(nodes))) @ root)


def _square_root(covariance: Array, sill: float) -> Array:
    """U in UᵀU. A node on a boring has no variance, so all are given a trace, which rounding seldom outweighs."""
    try:
        return np.linalg.cholesky(covariance + TRACE * sill * np.eye(len(covariance))).T
    except np.linalg.LinAlgError:
        variances, vectors = np.linalg.eigh(covariance)
        return (vectors * np.sqrt(np.maximum(variances, 0))).T
