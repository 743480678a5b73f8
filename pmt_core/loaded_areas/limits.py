"""What a load is checked against: the engineer's own limits, or those of DTU 13.3 for a slab on grade."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from ..design.footings.settlement import WORKING_SAFETY
from ..design.limits import require
from ..language import tr
from ..quantities import loaded_areas as a
from ..site.plan.positions import Array
from ..verdict import Check
from .extremes import sides_of
from .loads import Load

SLAB_SLOPE = 1 / 2000
SLAB_SETTLEMENT, SLAB_DIFFERENCE = 0.020, 0.010  # m
FILL_SAFETY = 1.5


@dataclass(frozen=True)
class Limits:
    """In m. With neither limit, a load that has a pressure takes those for slabs."""

    settlement: float | None = None
    differential: float | None = None
    safety: float | None = None

    def __post_init__(self) -> None:
        require(a.SETTLEMENT_LIMIT, self.settlement, 1e-4, 100, optional=True)
        require(a.DIFFERENTIAL_LIMIT, self.differential, 1e-4, 100, optional=True)
        require(a.LEAST_SAFETY, self.safety, 1.01, 100, optional=True)

    def are_for_slab(self, load: Load) -> bool:
        return self.settlement is None and self.differential is None and _is_structure(load)

    def safety_of(self, load: Load) -> float:
        return self.safety or (WORKING_SAFETY if _is_structure(load) else FILL_SAFETY)


class Comparison(NamedTuple):
    checks: tuple[Check, ...]
    line: Array
    """The two places whose difference in settlement governs."""


def compare(load: Load, limits: Limits, places: Array, settlements: Array) -> Comparison:
    """A heave counts as a settlement does.

    A slab may settle by L1/2000 + 20 mm, with L1 its shorter side, and two of its points L2 apart may differ by
    L2/2000 + 10 mm.
    """
    greatest, ends = float(abs(settlements).max()), [settlements.argmax(), settlements.argmin()]
    if not limits.are_for_slab(load):
        own = (
            (tr("Settlement"), a.GREATEST, greatest, limits.settlement),
            (a.DIFFERENTIAL.label, a.DIFFERENTIAL, float(np.ptp(settlements)), limits.differential),
        )
        given = (Check(title, quantity, value, limit) for title, quantity, value, limit in own if limit is not None)
        return Comparison(tuple(given), places[ends])
    differences, allowed = pdist(settlements[:, None]), SLAB_DIFFERENCE + SLAB_SLOPE * pdist(places)
    worst = int((differences / allowed).argmax())
    pair = sorted((int(one[worst]) for one in np.triu_indices(len(places), 1)), key=lambda at: -settlements[at])
    width = math.hypot(*sides_of(load.shape)[1][0])
    checks = (
        Check(tr("Settlement of a slab"), a.GREATEST, greatest, SLAB_SETTLEMENT + SLAB_SLOPE * width),
        Check(
            tr("Differential settlement of a slab"), a.DIFFERENTIAL, differences[worst].item(), allowed[worst].item()
        ),
    )
    return Comparison(checks, places[pair])


def _is_structure(load: Load) -> bool:
    return (load.pressure or 0.0) > 0
