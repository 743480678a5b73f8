"""The formation of each cell, as it is finally proposed."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...model.site import Array
from .cells import FREE, Cells
from .distinctness import are_alike
from .fitting import Fit

WEAK_STRAY = 4.0


def final_labels(fit: Fit, count: int | None) -> tuple[tuple[int, ...], Array]:
    """The formations, as in `Fit.kept`, and each cell's place among them. Every new formation holds a cell."""
    cells, labels = fit.cells, _softer_first(fit, _without_unseen_boundaries(fit))
    is_free = cells.is_real & (cells.pinned == FREE)
    used = [at for at, own in enumerate(fit.kept) if own != FREE or (labels[is_free] == at).any()]
    kept, labels = [fit.kept[at] for at in used], np.minimum(np.searchsorted(used, labels), len(used) - 1)
    while count and len(kept) < count:
        depths = {at: np.unique(cells.depth[is_free & (labels == at)]) for at, own in enumerate(kept) if own == FREE}
        at = max(depths, key=lambda one: len(depths[one]), default=FREE)
        if at == FREE or len(depths[at]) < 2:
            break
        labels = labels + ((labels > at) | ((labels == at) & (cells.depth >= depths[at][len(depths[at]) // 2])))
        kept.insert(at, FREE)
    return tuple(kept), labels


def _without_unseen_boundaries(fit: Fit) -> Array:
    """The ground above a lens is like that below. A boring that misses the lens has it all in the greater part.

    A logged boundary stays. A layer that most borings meet is no lens: where it pinches out its boundary goes on,
    unless that cuts a stratum.
    """
    cells, labels = fit.cells, fit.boundaries.labels.copy()
    for upper, lower in combinations(range(len(fit)), 2):
        if lower == upper + 1 or FREE not in (fit.kept[upper], fit.kept[lower]) or not are_alike(fit, upper, lower):
            continue
        in_upper, in_lower = (labels == upper) & cells.is_real, (labels == lower) & cells.is_real
        has_lens = ((labels > upper) & (labels < lower) & cells.is_real).any(axis=1)
        joins = ~has_lens & (in_upper | in_lower).any(axis=1)
        meet, is_logged = in_upper[:, :-1] & in_lower[:, 1:], cells.classes[0, :, 1:] != FREE
        cuts_stratum = (meet & cells.is_inside_stratum[:, 1:]).any(axis=1)
        joins &= cuts_stratum | ((has_lens.sum() <= joins.sum()) & ~(meet & is_logged).any(axis=1))
        joins &= cells.depth[:, 0] < fit.expected.base[lower - 1].mean()
        sizes = [(fit.kept[at] != FREE, own[has_lens].sum()) for at, own in ((upper, in_upper), (lower, in_lower))]
        labels[(in_upper | in_lower) & joins[:, None]] = upper if sizes[0] >= sizes[1] else lower
    return labels


def _softer_first(fit: Fit, labels: Array) -> Array:
    """No boring gives the order of two formations that lie side by side. The softer is usually the younger."""
    for at in range(len(fit) - 1):
        upper, lower = ((labels == one) & fit.cells.is_real for one in (at, at + 1))
        limits = [fit.cells.logarithms[1, one & fit.cells.has_value[1]] for one in (upper, lower)]
        are_apart = fit.kept[at : at + 2] == (FREE, FREE) and not (upper.any(axis=1) & lower.any(axis=1)).any()
        if are_apart and all(map(len, limits)) and limits[0].mean() > limits[1].mean():
            depths = [fit.cells.depth[one] for one in (upper, lower)]
            if depths[1].min() <= depths[0].max():
                labels = labels + upper - lower
    return labels


def has_weak_stray(cells: Cells, labels: Array) -> Array:
    """For each boring, whether a test is weaker than its formation's median by the factor `WEAK_STRAY`."""
    residuals = np.zeros_like(cells.logarithms)
    for values, has_value, own in zip(cells.logarithms, cells.has_value, residuals):
        for label in np.unique(labels[has_value]):
            inside = has_value & (labels == label)
            own[inside] = values[inside] - np.median(values[inside])
    is_weak = residuals.sum(axis=0) < -np.log(WEAK_STRAY) * cells.has_value.sum(axis=0)
    return np.asarray((is_weak & (cells.pinned == FREE)).any(axis=1))
