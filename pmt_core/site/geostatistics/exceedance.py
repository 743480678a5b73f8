"""How likely neighbouring supports are to differ by more than a limit, by conditional simulation of a surface."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...language import tr
from ..plan.positions import Array, blocks
from ..plan.sampling import SupportGrid
from .kriging import Kriging

MOST_NODES = 1500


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


def exceedance(logarithms: Kriging, grid: SupportGrid, limit: float, simulation: Simulation) -> Exceedance:
    """`limit` is on the difference across a span of the value whose logarithm is kriged.

    Each draw is a possible ground: the kriged surface plus an error with kriging's covariance, so that it passes
    through every boring and is as rough between them as the variogram says.
    """
    if len(grid.nodes) > MOST_NODES:
        raise CalculationError(
            tr("It has more than {most} supports to simulate. Divide it at its joints.", most=MOST_NODES)
        )
    mean, root = logarithms.value_at(grid.nodes), _square_root(logarithms.covariance(grid.nodes, grid.nodes))
    # NumPy keeps this generator's stream the same from one version to the next.
    random = np.random.RandomState(simulation.seed)
    shares = np.empty(simulation.draws)
    for block in blocks(simulation.draws, len(mean)):
        values = np.exp(mean + random.standard_normal((len(shares[block]), len(mean))) @ root)
        shares[block] = (np.abs(values[:, grid.spans[:, 0]] - values[:, grid.spans[:, 1]]) > limit).mean(axis=1)
    return Exceedance(float((shares > 0).mean()), float(shares.mean()))


def _square_root(covariance: Array) -> Array:
    """The symmetric one, which exists even where a node stands on a boring and has no variance."""
    variances, vectors = np.linalg.eigh(covariance)
    return vectors * np.sqrt(np.maximum(variances, 0)) @ vectors.T
