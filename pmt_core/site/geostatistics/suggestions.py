"""Where further borings most reduce the uncertainty of a kriged surface. D.60 §2.7.2 asks for them, with no rule."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, WithNotices
from ...progress import SILENT, Progress
from ..plan.positions import Array, blocks
from ..plan.sampling import along_edges, spread_over
from ..plan.shapes import polygons
from .kriging import Kriging
from .variogram import Variogram

TARGETS = 900
CANDIDATES = 600
"""Over the ground that may be drilled, and as many again over the part of it that matters."""
EDGE_CANDIDATES = 200
MOST_CANDIDATES = 2500
EDGE_MARGIN = 0.5  # m
CLEARANCE = 2.0
"""No boring is suggested this near (m) to another."""
MOST_PASSES = 4
LEAST_VARIANCE = 1e-8
"""A share of the sill. Where the variance is less, a boring adds nothing, and rounding would pick its position."""


@dataclass(frozen=True)
class Suggestion:
    position: tuple[float, float]
    gain: float
    """The share of today's mean variance that it removes, once those before it are drilled."""
    total_gain: float
    deviation: float
    """The root of the mean variance that remains, on the scale that is kriged."""


@dataclass(frozen=True)
class Plan(WithNotices):
    deviation: float
    """Before any is drilled."""
    suggestions: tuple[Suggestion, ...]
    notices: tuple[Notice, ...]


def suggest_borings(
    positions: Array,
    variogram: Variogram,
    allowed: BaseGeometry,
    of_interest: BaseGeometry,
    count: int,
    progress: Progress = SILENT,
) -> Plan:
    """`count` positions in `allowed` that leave the least mean kriging variance over `of_interest`, best first.

    They are chosen one by one, and each is then moved while that helps. Both areas are polygons in local metres.
    """
    targets, shares = spread_over(of_interest, TARGETS)
    # The variance depends on neither the values nor, but for a factor, the sill.
    kriging = Kriging(positions, np.zeros(len(positions)), replace(variogram, sill=1.0))
    search = _Search(kriging, _candidates(positions, allowed, of_interest), targets, shares, progress.part(0, 0.4))
    chosen: list[int] = []
    for _ in progress.part(0.4, 0.5).over(range(count)):
        gains = search.gains(chosen)
        if gains.max() > 0:
            chosen.append(int(gains.argmax()))
    if not chosen:
        raise CalculationError(tr("No boring on the ground that may be drilled would reduce the uncertainty."))
    search.improve(chosen, progress.part(0.5, 1))

    before = float(shares @ kriging.predict(targets).variance)
    suggestions, total = [], 0.0
    for index, removed in search.ranked(chosen):
        total += removed
        east, north = search.candidates[index].tolist()
        deviation = math.sqrt(variogram.sill * max(0.0, before - total))
        suggestions.append(Suggestion((east, north), removed / before, total / before, deviation))
    shortage = Notice.note(
        "no_room_for_borings",
        "There is room for only {count} useful boring at least {gap:g} m apart.",
        "There is room for only {count} useful borings at least {gap:g} m apart.",
        count=len(chosen),
        gap=CLEARANCE,
    )
    return Plan(math.sqrt(variogram.sill * before), tuple(suggestions), (shortage,) * (len(chosen) < count))


def _candidates(positions: Array, allowed: BaseGeometry, of_interest: BaseGeometry) -> Array:
    inner = polygons(allowed.buffer(-EDGE_MARGIN))
    if inner.is_empty:
        raise CalculationError(tr("The boundary and the excluded areas leave no ground to drill. Check both layers."))
    groups = [spread_over(inner, CANDIDATES)[0], along_edges(inner, EDGE_CANDIDATES)]
    # Buildings may cover too little of a site for its grid to find the best places under them.
    if 0 < (near := polygons(inner.intersection(of_interest))).area < 0.9 * inner.area:
        groups.append(spread_over(near, CANDIDATES)[0])
    candidates = np.vstack(groups)
    candidates = candidates[cKDTree(positions).query(candidates)[0] >= CLEARANCE]
    if not len(candidates):
        raise CalculationError(tr("All the ground that may be drilled is within {gap:g} m of a boring.", gap=CLEARANCE))
    return candidates[:: math.ceil(len(candidates) / MOST_CANDIDATES)]


class _Search:
    """With C kriging's covariance, a boring at c lowers the variance at a target t by C(t, c)²/C(c, c)."""

    def __init__(self, kriging: Kriging, candidates: Array, targets: Array, shares: Array, progress: Progress) -> None:
        self.candidates = candidates
        self._covariance = kriging.covariance(candidates, candidates)
        self._overlap = np.zeros_like(self._covariance)
        """The mean over the targets of C(t, c)·C(t, c′)."""
        for block in blocks(len(targets), len(candidates) // 8 + 1, progress):
            weighted = kriging.covariance(targets[block], candidates) * np.sqrt(shares[block, None])
            self._overlap += weighted.T @ weighted

    def gains(self, drilled: list[int]) -> Array:
        """The mean variance that each candidate would remove after these, or zero where it cannot be drilled."""
        variance, overlap = self._covariance.diagonal(), self._overlap.diagonal()
        is_clear = np.ones(len(variance), dtype=bool)
        if drilled:
            among = np.ix_(drilled, drilled)
            weights = np.linalg.solve(self._covariance[among], self._covariance[drilled])
            variance = variance - (weights * self._covariance[drilled]).sum(axis=0)
            overlap = overlap + (weights * (self._overlap[among] @ weights - 2 * self._overlap[drilled])).sum(axis=0)
            is_clear = cKDTree(self.candidates[drilled]).query(self.candidates)[0] >= CLEARANCE
        return np.where(is_clear & (variance > LEAST_VARIANCE), overlap / np.maximum(variance, LEAST_VARIANCE), 0.0)

    def improve(self, chosen: list[int], progress: Progress) -> None:
        """Moves each in turn to the best place given the others, until none moves."""
        for number in range(MOST_PASSES):
            before = list(chosen)
            for place in progress.part(number / MOST_PASSES, (number + 1) / MOST_PASSES).over(range(len(chosen))):
                gains = self.gains(chosen[:place] + chosen[place + 1 :])
                if gains.max() > 1.000001 * gains[chosen[place]]:
                    chosen[place] = int(gains.argmax())
            if chosen == before:
                return

    def ranked(self, chosen: list[int]) -> list[tuple[int, float]]:
        """Each with its gain, in the order that gains most at every step."""
        order: dict[int, float] = {}
        while rest := [index for index in chosen if index not in order]:
            gains = self.gains(list(order))[rest]
            order[rest[int(gains.argmax())]] = float(gains.max())
        return list(order.items())
