"""Whether an engineer would tell two formations apart. With enough tests, the likelihood alone would split any."""

from __future__ import annotations

import math

import numpy as np

from ...model.soils import Soil
from .cells import FREE, SOILS, trend_depth
from .fitting import Fit
from .likeness import fits_of

LEAST_CONTRAST = math.log(1.5)
CONTRAST_BESIDE_OWN = math.log(2.0)
"""A new formation must differ by more from one that the engineer has drawn."""
LUMPED_SHARE = 0.2
KINDRED_SOILS = ({Soil.CLAY, Soil.SILT}, {Soil.SAND, Soil.GRAVEL}, {Soil.CLAY, Soil.MARL})
"""Two drillers may log one ground as either."""
_KINDRED = [{SOILS.index(soil) for soil in pair} for pair in KINDRED_SOILS]


def fault_count(fit: Fit) -> int:
    """How many new formations hold nothing, or are not distinct from the next."""
    held = np.bincount(fit.boundaries.labels[fit.cells.is_real], minlength=len(fit))
    pairs = [(at, at + 1) for at in range(len(fit) - 1) if FREE in fit.kept[at : at + 2]]
    empty = sum(own == FREE and not count for own, count in zip(fit.kept, held))
    return empty + sum(are_alike(fit, *pair) or _are_lumped(fit, *pair) for pair in pairs)


def are_alike(fit: Fit, upper: int, lower: int) -> bool:
    return not (_tests_differ(fit, upper, lower) or _logs_differ(fit, upper, lower))


def _tests_differ(fit: Fit, upper: int, lower: int) -> bool:
    """Both on the whole and where they meet, since a trend is no boundary."""
    likeness, pair = fit.likeness, [upper, lower]
    centres, means = likeness.centres[pair], likeness.means[pair]
    contact = np.clip(trend_depth(fit.expected.base[upper].mean()), centres.min(), centres.max())
    at_contact = means + (likeness.slopes[pair] * (contact - centres))[:, None]
    contrast = np.minimum(abs(means[0] - means[1]), abs(at_contact[0] - at_contact[1]))
    least = LEAST_CONTRAST if fit.kept[upper] == fit.kept[lower] else CONTRAST_BESIDE_OWN
    least = np.maximum(least, likeness.deviations[pair].min(axis=0) * 1.5)
    return bool(((contrast > least) & (likeness.counts[pair].min(axis=0) > 0.5)).any())


def _logs_differ(fit: Fit, upper: int, lower: int) -> bool:
    """A lesser difference counts only where the logs show one formation over the other."""
    has_upper, has_lower = (((fit.boundaries.labels == at) & fit.cells.is_real).any(axis=1) for at in (upper, lower))
    are_stacked = 2 * (has_upper & has_lower).sum() >= min(has_upper.sum(), has_lower.sum())
    for kind in fit.cells.logged_kinds:
        metres = fit.likeness.class_metres[kind, [upper, lower]]
        if metres.sum(axis=1).min() > 0.05:
            overlap = (metres / metres.sum(axis=1, keepdims=True)).min(axis=0).sum()
            is_other_soil = kind == 0 and set(metres.argmax(axis=1).tolist()) not in _KINDRED
            if overlap < 0.4 and (are_stacked or is_other_soil):
                return True
    return False


def _are_lumped(fit: Fit, upper: int, lower: int) -> bool:
    """Whether the engineer has put ground like that of a new formation in their own formation next to it."""
    if fit.kept[upper] == fit.kept[lower]:
        return False
    own, new = (upper, lower) if fit.kept[lower] == FREE else (lower, upper)
    pinned, (fits, _) = fit.cells.pinned == fit.kept[own], fits_of(fit.cells, fit.likeness)
    return bool((fits[new] > fits[own] + 1)[pinned].sum() > max(1, LUMPED_SHARE * pinned.sum()))
