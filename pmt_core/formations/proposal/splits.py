"""The ways in which a formation might be split, so that only the likely ones are fitted."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.site import Array
from .cells import FREE
from .fitting import Fit
from .likeness import LOG_WEIGHTS

LEVELS = (0.0, 0.4, 0.9, 1.8)
"""A part is sought whose logarithms are above the formation's by more than each of these, and below."""
CUT = 2.0
"""What a boundary in one boring costs, roughly, as a logarithm of likelihood."""
MOST_CLASSES = 4


class Split(NamedTuple):
    promise: float
    """A rough gain in the logarithm of the likelihood."""
    kept: tuple[int, ...]
    labels: Array


def splits_of(fit: Fit) -> list[Split]:
    """The best new formation at the top of each formation, at its base and inside it. The most promising are first."""
    residuals = fit.cells.logarithms - fit.likeness.shifts[:, None]
    found = [split for at in range(len(fit)) for split in _splits(fit, at, residuals)]
    return sorted(found, key=lambda split: -split.promise)


def _splits(fit: Fit, at: int, logarithms: Array) -> Iterator[Split]:
    cells, labels = fit.cells, fit.boundaries.labels
    inside = (labels == at) & cells.is_real
    free = inside & (cells.pinned == FREE)
    if not free.any():
        return
    residuals = (logarithms - fit.likeness.means[at][:, None, None]) * cells.has_value
    level = residuals.sum(axis=0) / np.maximum(cells.has_value.sum(axis=0), 1)
    tested = inside & cells.is_tested
    scatter = _scatter(level, tested)
    marks = [np.clip((sign * level - step) * 0.8 / scatter**2, -4, 4) * tested for step in LEVELS for sign in (1, -1)]
    classes = []
    for kind in cells.logged_kinds:
        metres, weights = fit.likeness.class_metres[kind, at], LOG_WEIGHTS[kind] * cells.logged_metres[kind] * inside
        for own in np.argsort(-metres, kind="stable")[:MOST_CLASSES]:
            if 0.05 < metres[own] < metres.sum() - 0.05:
                classes.append((weights, cells.classes[kind] == own))
                marks.append(weights * np.where(cells.classes[kind] == own, 1, -1))
    totals = np.zeros((len(marks), len(labels), labels.shape[1] + 1))
    np.cumsum(np.where(inside & ~free, -1e3, marks), axis=2, out=totals[..., 1:])
    index = np.arange(labels.shape[1])
    least = np.minimum.accumulate(totals, axis=2)
    end = (totals - least).argmax(axis=2)[..., None]
    start = np.where(np.arange(totals.shape[2]) <= end, totals, np.inf).argmin(axis=2)[..., None]
    upper, lower = index < totals.argmax(axis=2)[..., None], index >= totals.argmin(axis=2)[..., None]
    for place, parts in enumerate((upper, lower, (index >= start) & (index < end))):
        cuts = 2 if place == 2 else 1
        parts = parts & free
        parts &= ((parts * marks).sum(axis=2) > CUT * cuts / 2)[..., None]
        gains = _level_gains(parts, level, tested) / scatter**2 + sum(_class_gains(parts, *one) for one in classes)
        gains -= CUT * cuts * parts.any(axis=2).sum(axis=1)
        gains[~parts.any(axis=(1, 2)) | (parts == inside).all(axis=(1, 2))] = -np.inf
        best = int(gains.argmax())
        if gains[best] > -np.inf:
            yield from _made(fit, at, place, parts[best], float(gains[best]) / cuts)


def _made(fit: Fit, at: int, place: int, part: Array, promise: float) -> Iterator[Split]:
    """`place` is 0 for a part at the top of the formation, 1 at its base and 2 inside it."""
    labels, kept = fit.boundaries.labels, fit.kept
    if place < 2:
        new = at + place
        yield Split(promise, (*kept[:new], FREE, *kept[new:]), np.where(part, new, labels + (labels >= new)))
        return
    inside, has_part = (labels == at) & fit.cells.is_real, part.any(axis=1, keepdims=True)
    under = inside & ~part & np.logical_or.accumulate(part, axis=1)
    over = inside & ~part & ~under & has_part
    if under.any() and over.any():
        # The borings that lack the part go with the greater side, which is the one that stays the formation.
        is_lower = under.sum() > over.sum()
        rest = np.where(under | (~has_part & is_lower), at + 2, at)
        three = (FREE, FREE, kept[at]) if is_lower else (kept[at], FREE, FREE)
        labels = np.where(part, at + 1, np.where(labels == at, rest, labels + 2 * (labels > at)))
        yield Split(promise, (*kept[:at], *three, *kept[at + 1 :]), labels)


def _scatter(level: Array, tested: Array) -> float:
    """From one test to the next, which a change of level hardly alters."""
    steps = abs(np.diff(level, axis=1))[tested[:, 1:] & tested[:, :-1]]
    return float(np.clip(np.median(steps), 0.2, 0.6)) if len(steps) > 5 else 0.3


def _level_gains(parts: Array, level: Array, tested: Array) -> Array:
    """Half of the sum of squares that each part takes from its formation's."""
    total, count = max(1, tested.sum()), (parts & tested).sum(axis=(1, 2))
    excess = (parts * ((level - level[tested].sum() / total) * tested)).sum(axis=(1, 2))
    return np.asarray(excess**2 * total / np.maximum(count * (total - count), 1) / 2)


def _class_gains(parts: Array, weights: Array, is_of_class: Array) -> Array:
    def log_likelihood(own: Array, total: Array) -> Array:
        return np.asarray(sum(one * np.log((one + 1e-6) / (total + 1e-6)) for one in (own, np.maximum(total - own, 0))))

    flat, of_class = parts.reshape(len(parts), -1), (weights * is_of_class).ravel()
    own, total, all_own, all_total = flat @ of_class, flat @ weights.ravel(), of_class.sum(), weights.sum()
    rest = log_likelihood(np.maximum(all_own - own, 0), np.maximum(all_total - total, 0))
    return np.asarray(log_likelihood(own, total) + rest - log_likelihood(all_own, all_total)) / 2
