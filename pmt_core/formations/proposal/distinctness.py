"""Whether an engineer would tell two formations apart. With enough tests, the likelihood alone would split any."""

from __future__ import annotations

import math

import numpy as np

from ...model.soils import Soil
from .cells import FREE, SOILS, trend_depth
from .fitting import Fit
from .likeness import fits_of

STACKED_CONTRAST, SIDELONG_CONTRAST = 1.55, 2.0
"""The least ratio of two formations' values, if borings show one over the other, and if none does."""
CONTRAST_BESIDE_OWN = 2.0
"""Likewise, between a new formation and one of the engineer's own."""
CONTRAST_OF_FEW = {1: 5.0, 2: 3.0}
"""Likewise for the two values together, for a formation of one test or two, which may only be strays."""
LUMPED_SHARE = 0.2
KINDRED_SOILS = ({Soil.CLAY, Soil.SILT}, {Soil.SAND, Soil.GRAVEL}, {Soil.CLAY, Soil.MARL})
"""Two drillers may log one ground as either."""
_KINDRED = [{SOILS.index(soil) for soil in pair} for pair in KINDRED_SOILS]


def fault_count(fit: Fit) -> int:
    """How many new formations hold nothing, or are not distinct from the next."""
    held = np.bincount(fit.boundaries.labels[fit.cells.is_real], minlength=len(fit))
    pairs = [(at, at + 1) for at in range(len(fit) - 1) if FREE in fit.kept[at : at + 2]]
    if max(fit.kept) != FREE and (fit.cells.barred == max(fit.kept)).any():
        pairs = [pair for pair in pairs if fit.kept[pair[0]] != max(fit.kept)]
    empty = sum(own == FREE and not count for own, count in zip(fit.kept, held))
    return empty + sum(are_alike(fit, *pair) or _are_lumped(fit, *pair) for pair in pairs)


def are_alike(fit: Fit, upper: int, lower: int) -> bool:
    has_upper, has_lower = (((fit.boundaries.labels == at) & fit.cells.is_real).any(axis=1) for at in (upper, lower))
    stacked = (has_upper & has_lower).sum() / max(1, min(has_upper.sum(), has_lower.sum()))
    return not (_tests_differ(fit, upper, lower, stacked) or _logs_differ(fit, upper, lower, stacked))


def _tests_differ(fit: Fit, upper: int, lower: int, stacked: float) -> bool:
    """Both on the whole and where they meet, since a trend is no boundary.

    `stacked` is the share of the borings that meet the rarer of the two, in which the other is met too.
    """
    likeness, pair = fit.likeness, [upper, lower]
    centres, means, counts = likeness.centres[pair], likeness.means[pair], likeness.counts[pair].min(axis=0)
    contact = np.clip(trend_depth(fit.expected.base[upper].mean()), centres.min(), centres.max())
    at_contact = means + (likeness.slopes[pair] * (contact - centres))[:, None]
    weaker = np.array(pair)[means.argmin(axis=0)], [0, 1]
    # Lower bounds do not show that ground is the weaker.
    is_known = (counts > 0.5) & (2 * likeness.exact_counts[weaker] >= likeness.counts[weaker])
    if not is_known.any():
        return False
    contrasts = np.minimum(abs(means[0] - means[1]), abs(at_contact[0] - at_contact[1]))[is_known]
    if least := CONTRAST_OF_FEW.get(round(float(counts.max()))):
        return bool(contrasts.mean() > math.log(least))
    least = SIDELONG_CONTRAST + stacked * (STACKED_CONTRAST - SIDELONG_CONTRAST)
    if fit.kept[upper] != fit.kept[lower]:
        least = CONTRAST_BESIDE_OWN
    return bool((contrasts > np.maximum(math.log(least), 1.5 * likeness.deviations[pair].min(axis=0)[is_known])).any())


def _logs_differ(fit: Fit, upper: int, lower: int, stacked: float) -> bool:
    """A lesser difference than that of two soils counts only where the logs show one formation over the other."""
    for kind in fit.cells.logged_kinds:
        metres = fit.likeness.class_metres[kind, [upper, lower]]
        if metres.sum(axis=1).min() > 0.05:
            overlap = (metres / metres.sum(axis=1, keepdims=True)).min(axis=0).sum()
            is_other_soil = kind == 0 and set(metres.argmax(axis=1).tolist()) not in _KINDRED
            if overlap < 0.4 and (stacked >= 0.5 or is_other_soil):
                return True
    return False


def _are_lumped(fit: Fit, upper: int, lower: int) -> bool:
    """Whether the engineer has put ground like that of a new formation in their own formation next to it."""
    if fit.kept[upper] == fit.kept[lower]:
        return False
    own, new = (upper, lower) if fit.kept[lower] == FREE else (lower, upper)
    pinned, (fits, _) = fit.cells.pinned == fit.kept[own], fits_of(fit.cells, fit.likeness)
    return bool((fits[new] > fits[own] + 1)[pinned].sum() > max(1, LUMPED_SHARE * pinned.sum()))
