"""The formation of each cell, as it is finally proposed."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...model.site import Array
from .cells import FREE
from .distinctness import are_alike
from .fitting import Fit


def final_labels(fit: Fit, count: int | None) -> tuple[tuple[int, ...], Array]:
    """The formations, as in `Fit.kept`, and each cell's place among them. Every new formation holds a cell."""
    cells, labels = fit.cells, _without_unseen_boundaries(fit)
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
    """The ground above a lens is like that below. A boring that misses the lens has it all in the greater part."""
    labels, is_real = fit.boundaries.labels.copy(), fit.cells.is_real
    for upper, lower in combinations(range(len(fit)), 2):
        if lower > upper + 1 and FREE in (fit.kept[upper], fit.kept[lower]) and are_alike(fit, upper, lower):
            in_upper, in_lower = (labels == upper) & is_real, (labels == lower) & is_real
            has_lens = ((labels > upper) & (labels < lower) & is_real).any(axis=1, keepdims=True)
            sizes = [
                (fit.kept[at] != FREE, (own & has_lens).sum()) for at, own in ((upper, in_upper), (lower, in_lower))
            ]
            starts_near = fit.cells.depth[:, :1] < fit.expected.base[lower - 1].mean()
            labels[(in_upper | in_lower) & ~has_lens & starts_near] = upper if sizes[0] >= sizes[1] else lower
    return labels
