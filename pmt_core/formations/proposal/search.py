"""Chooses the formations: it splits and drops them for as long as the penalised likelihood rises."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...progress import Progress
from .cells import FREE, Cells
from .distinctness import fault_count
from .fitting import Fit
from .likeness import LOG_WEIGHTS
from .splits import splits_of

MOST_FORMATIONS = 10
"""Unless more are asked for."""
PENALTY = 1.5
"""What a formation costs, times the logarithm of the number of cells."""
LEAST_LOGGED_SHARE = 0.01
"""It also costs this share of the weight of the logs, so that more borings do not make more formations."""
MOST_TRIALS, ROUNDS, LOOK_AHEAD, SLICES = 8, 12, 3, 8
SAMPLE, MISFITS = 40, 12
"""The formations of a large site are sought in so many borings, and then also in those that they fit worst."""


def best_fit(cells: Cells, kept_count: int, count: int | None, progress: Progress) -> Fit:
    """The formations that are pinned, which are numbered from the top, and as many more as are needed or asked for."""
    borings = len(cells.depth)
    if borings <= SAMPLE + MISFITS:
        return _with_count(_found(cells, kept_count, progress), count, progress)
    chosen = np.linspace(0, borings - 1, SAMPLE).astype(int)
    for number in range(kept_count):
        chosen = np.union1d(chosen, np.flatnonzero((cells.pinned == number).any(axis=1))[-3:])
    whole = _carried(_found(cells.of_borings(chosen), kept_count, progress.part(0, 0.6)), cells)
    fits, sizes = whole.boundaries.log_likelihoods, cells.is_real.sum(axis=1)
    worst = np.argsort((fits - sizes * fits.sum() / sizes.sum()) / np.sqrt(sizes), kind="stable")[:MISFITS]
    sample = _carried(whole, cells.of_borings(np.union1d(chosen, worst))).improved(ROUNDS)
    rest = progress.part(0.6, 1)
    return _carried(_with_count(_searched(sample, rest), count, rest), cells)


def _found(cells: Cells, kept_count: int, progress: Progress) -> Fit:
    """It searches up from the fewest formations, and down from many level slices, which must do clearly better."""
    upward = _searched(_first_fit(cells, kept_count), progress.part(0, 0.5))
    if kept_count:
        return upward
    pruned = _pruned_slices(cells)
    return _searched(pruned, progress.part(0.5, 1)) if _score(pruned) > _score(upward) + _penalty(cells) else upward


def _penalty(cells: Cells) -> float:
    logged = LOG_WEIGHTS[0] * float(cells.logged_metres[0].sum())
    return PENALTY * math.log(max(cells.is_real.sum(), 20)) + LEAST_LOGGED_SHARE * logged


def _score(fit: Fit) -> float:
    return fit.log_likelihood - _penalty(fit.cells) * len(fit)


def _pruned_slices(cells: Cells) -> Fit:
    count = int(np.clip(cells.is_tested.sum() // 8, 2, SLICES))
    limits = np.unique(np.quantile(cells.depth[cells.is_real], np.arange(1, count) / count))
    labels = np.searchsorted(limits, cells.depth)
    fit = Fit.from_labels(cells, (FREE,) * (len(limits) + 1), labels, np.zeros(len(labels))).improved(ROUNDS)
    while fewer := _droppings(fit):
        trial = fewer[0].improved(ROUNDS)
        if _score(trial) < _score(fit):
            break
        fit = trial
    return _mended(fit)


def _first_fit(cells: Cells, kept_count: int) -> Fit:
    """The pinned formations, and a new one if there is none or if some ground must lie below them all."""
    kept, labels = tuple(range(kept_count)), cells.pinned
    if (is_below := cells.barred == kept_count - 1).any():
        kept, labels = (*kept, FREE), np.where(is_below & cells.is_real, kept_count, labels)
    return Fit.from_labels(cells, kept, labels, np.zeros(len(labels))).improved(ROUNDS)


def _carried(fit: Fit, cells: Cells) -> Fit:
    """The same formations, in other borings."""
    return Fit.of(cells, fit.kept, replace(fit.likeness, shifts=np.zeros(len(cells.depth))), fit.expected)


def _searched(fit: Fit, progress: Progress) -> Fit:
    """It looks past formations that are not distinct: a trend may hide two steps until the second is found."""
    penalty = _penalty(fit.cells)
    best, most, failures = _mended(fit), max(MOST_FORMATIONS, len(fit)), 0
    for step in range(3 * MOST_FORMATIONS):
        progress.reach(step / (step + 4))
        goal = _score(fit) + 1
        trials = (one.improved(ROUNDS, goal + penalty * len(one)) for one in _changes(fit, most))
        better = next((one for one in trials if _score(one) > goal), None)
        if better is None:
            break
        fit, mended = better, _mended(better)
        if _score(mended) > _score(best) + 1:
            best, fit, failures = mended, mended, 0
        elif (failures := failures + 1) > LOOK_AHEAD:
            break
    return best


def _changes(fit: Fit, most: int) -> Iterator[Fit]:
    for split in [one for one in splits_of(fit) if len(one.kept) <= most][:MOST_TRIALS]:
        yield Fit.from_labels(fit.cells, split.kept, split.labels, fit.likeness.shifts)
    yield from _droppings(fit)[:2]


def _mended(fit: Fit) -> Fit:
    """Without the formations that are not distinct."""
    while fault_count(fit) and (fewer := _droppings(fit)):
        fit = min(fewer[:2], key=fault_count).improved(ROUNDS)
    return fit


def _droppings(fit: Fit) -> list[Fit]:
    """The fit without each of its new formations. The best are first."""
    found = [_without(fit, at) for at, own in enumerate(fit.kept) if own == FREE and len(fit) > 1]
    return sorted(found, key=lambda one: -one.log_likelihood)


def _without(fit: Fit, at: int) -> Fit:
    labels = fit.boundaries.labels
    labels = np.where(labels == at, FREE, labels - (labels > at))
    return Fit.from_labels(fit.cells, fit.kept[:at] + fit.kept[at + 1 :], labels, fit.likeness.shifts)


def _with_count(fit: Fit, count: int | None, progress: Progress) -> Fit:
    """It has fewer if no split holds, and more if more are pinned."""
    while count and len(fit) > count and (fewer := _droppings(fit)):
        progress.reach(1.0)
        fit = max((one.improved(ROUNDS) for one in fewer[:4]), key=lambda one: one.log_likelihood)
    while count and len(fit) < count:
        progress.reach(1.0)
        splits = [one for one in splits_of(fit) if len(one.kept) <= count][:MOST_TRIALS]
        trials = [Fit.from_labels(fit.cells, one.kept, one.labels, fit.likeness.shifts) for one in splits]
        trials = [one.improved(ROUNDS) for one in trials]
        trials = [one for one in trials if len(np.unique(one.boundaries.labels[one.cells.is_real])) == len(one)]
        if not trials:
            break
        before = fit
        fit = max(trials, key=lambda one: (one.log_likelihood - before.log_likelihood) / (len(one) - len(before)))
    return fit
