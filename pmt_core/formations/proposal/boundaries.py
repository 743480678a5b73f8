"""Where the base of each formation falls in each boring, when the formations keep their order.

A boring of n cells has n + 1 gaps, from above its first cell to below its last. From the top down, each formation is
absent, or else ends in a gap below its top. The sums over all such choices are those of a hidden Markov model that runs
from left to right, taken formation by formation rather than cell by cell.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.site import Array
from .cells import Cells

SPLIT_STRATUM = 3.0
"""What a boundary inside a logged stratum costs, as a logarithm of likelihood."""
STRAY_SHARE, STRAY_SPREAD = 0.1, 5.0
"""So many bases stray from their usual depth, with a spread (m) that is greater by so much."""
LEAST_SPREAD = 0.25  # m
LOGISTIC_SCALE = 0.72
"""The scale of a logistic distribution over its mean absolute deviation."""
_NEVER = 1e-40


@dataclass(frozen=True)
class Expectation:
    """What is expected of each formation before a boring's own evidence is seen. Rows are formations.

    There is one column for the whole site, or one for each boring.
    """

    base: Array
    spread: Array
    """The scale (m) of the logistic distribution of the base's depth."""
    absence: Array
    endless: Array
    """The chance that nothing lies below the formation."""


@dataclass(frozen=True)
class Boundaries:
    """The arrays' axes are formations, borings and gaps."""

    chances: Array
    """That the formation's base is in this gap."""
    present: Array
    """The part of `chances` in which the formation holds a cell."""
    absent: Array
    """For each formation and boring, the chance that the boring passes its place and it is not there."""
    endless: Array
    """Likewise, that the boring ends in it and nothing lies below."""
    log_likelihoods: Array
    """One for each boring."""

    @cached_property
    def shares(self) -> Array:
        """The chance that each cell is in each formation."""
        ended = self.chances.cumsum(axis=2)[..., :-1]
        return np.asarray(np.maximum(-np.diff(ended, axis=0, prepend=1.0), 0.0))

    @cached_property
    def labels(self) -> Array:
        """The formation of each cell, with each base at its median. So they never go back up the order."""
        return np.asarray((self.chances[:-1].cumsum(axis=2)[..., :-1] > 0.5).sum(axis=0))

    @classmethod
    def at(cls, labels: Array, count: int, cells: Cells) -> Boundaries:
        """Those that are certain to give these labels, or the nearest that are in order."""
        width = labels.shape[1]
        gaps = ((labels <= np.arange(count)[:, None, None]) & cells.is_real).sum(axis=2)
        gaps = np.where(gaps == cells.is_real.sum(axis=1), width, gaps)
        chances = (gaps[..., None] == np.arange(width + 1)).astype(float)
        is_present = np.diff(gaps, axis=0, prepend=0) > 0
        absent, endless = ~is_present & (gaps < width), is_present & (gaps == width)
        return cls(chances, chances * is_present[..., None], absent * 1.0, endless * 0.5, np.zeros(len(labels)))


def boundaries_of(cells: Cells, fits: Array, expected: Expectation) -> Boundaries:
    """`fits` is the logarithm of each cell's likelihood in each formation."""
    count, borings, width = fits.shape
    offset, spread = expected.base[..., None] - cells.depth, expected.spread[..., None]
    below = (1 - STRAY_SHARE) * _logistic(offset / spread) + STRAY_SHARE * _logistic(offset / (spread + STRAY_SPREAD))
    endless, absence = expected.endless.copy(), expected.absence[..., None].copy()
    endless[-1], absence[-1] = 1.0, 0.0
    remaining = np.ones((count, borings, width + 1))
    remaining[..., 1:] = endless[..., None] + (1 - endless[..., None]) * below
    mass = np.maximum(-np.diff(remaining, axis=2, append=0.0), _NEVER)
    unseen = absence + (1 - absence) * mass / remaining
    totals = np.zeros_like(remaining)
    np.cumsum(fits, axis=2, out=totals[..., 1:])
    skip, start, end = np.log(unseen), np.log((1 - absence) / remaining) - totals, np.log(mass) + totals
    end[..., :-1] -= SPLIT_STRATUM * cells.is_inside_stratum
    skip[-1, :, :-1] = end[-1, :, :-1] = -np.inf

    forward, entered = np.full((count + 1, borings, width + 1), -np.inf), np.full_like(remaining, -np.inf)
    forward[0, :, 0] = 0.0
    for at in range(count):
        entered[at, :, 1:] = np.logaddexp.accumulate(forward[at] + start[at], axis=1)[:, :-1] + end[at, :, 1:]
        forward[at + 1] = np.logaddexp(forward[at] + skip[at], entered[at])
    log_likelihoods = forward[-1, :, -1]
    backward = np.full_like(remaining, -np.inf)
    backward[-1, :, -1] = -log_likelihoods
    for at in range(count - 1, 0, -1):
        onward = np.logaddexp.accumulate((backward[at] + end[at])[:, :0:-1], axis=1)[:, ::-1] + start[at, :, :-1]
        backward[at - 1] = backward[at] + skip[at]
        backward[at - 1, :, :-1] = np.logaddexp(backward[at - 1, :, :-1], onward)
    chances, present = np.exp(forward[1:] + backward), np.exp(entered + backward)
    absent = ((chances - present) * absence / unseen)[..., :-1].sum(axis=2)
    return Boundaries(chances, present, absent, present[..., -1] * endless / remaining[..., -1], log_likelihoods)


def gap_depths(cells: Cells) -> Array:
    """Of the gaps between two cells."""
    return np.asarray((cells.depth[:, 1:] + cells.depth[:, :-1]) / 2)


def expectation_of(cells: Cells, found: Boundaries) -> Expectation:
    """For the whole site."""
    seen, depths = found.present[..., 1:-1], gap_depths(cells)
    weight, met = seen.sum(axis=(1, 2)), found.present.sum(axis=(1, 2))
    base = ((seen * depths).sum(axis=(1, 2)) + 1e-3 * cells.depth.max()) / (weight + 1e-3)
    deviation = ((seen * abs(depths - base[:, None, None])).sum(axis=(1, 2)) + 2.0) / (weight + 1)
    absent = found.absent.sum(axis=1)
    absence, endless = (absent + 0.3) / (absent + met + 1), (found.endless.sum(axis=1) + 0.1) / (met + 1)
    spread = np.maximum(LOGISTIC_SCALE * deviation, LEAST_SPREAD)
    return Expectation(base[:, None], spread[:, None], absence[:, None], endless[:, None])


def _logistic(values: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(np.minimum(-values, 200.0))))
