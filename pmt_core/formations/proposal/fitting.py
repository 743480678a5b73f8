"""Fits a given sequence of formations to the cells, by expectation and maximisation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from .boundaries import Boundaries, Expectation, boundaries_of, expectation_of
from .cells import FREE, Cells
from .likeness import Likeness, fits_of, likeness_of

MOVED_PIN = 200.0
"""What it costs to take a cell from its formation. It is finite, since the engineer's own log may be out of order."""
SETTLED = 0.3
"""A fit is settled once a round adds less than this to the logarithm of its likelihood."""


@dataclass(frozen=True)
class Fit:
    cells: Cells
    kept: tuple[int, ...]
    """For each formation from the top, its number among those that are kept, or `FREE` if it is new."""
    likeness: Likeness
    expected: Expectation
    boundaries: Boundaries
    weights: Array

    def __len__(self) -> int:
        return len(self.kept)

    @property
    def log_likelihood(self) -> float:
        return float(self.boundaries.log_likelihoods.sum()) + self.likeness.log_prior

    @classmethod
    def of(cls, cells: Cells, kept: tuple[int, ...], likeness: Likeness, expected: Expectation) -> Fit:
        fits, weights = fits_of(cells, likeness)
        if max(kept) != FREE:
            numbers = np.array(kept)[:, None, None]
            fits -= MOVED_PIN * ((cells.pinned != FREE) & (cells.pinned != numbers))
            fits -= MOVED_PIN / 10 * ((cells.barred != FREE) & (cells.barred == numbers))
        return cls(cells, kept, likeness, expected, boundaries_of(cells, fits, expected), weights)

    @classmethod
    def from_labels(cls, cells: Cells, kept: tuple[int, ...], labels: Array, shifts: Array) -> Fit:
        """A cell whose label is `FREE` says nothing of what the formations are like."""
        likeness = likeness_of(cells, (labels == np.arange(len(kept))[:, None, None]) * 1.0, 1.0, shifts)
        start = Boundaries.at(np.maximum.accumulate(np.maximum(labels, 0), axis=1), len(kept), cells)
        return cls.of(cells, kept, likeness, expectation_of(cells, start))

    def next_likeness(self) -> Likeness:
        return likeness_of(self.cells, self.boundaries.shares, self.weights, self.likeness.shifts)

    def improved(self, rounds: int, goal: float = -np.inf) -> Fit:
        """It stops early once settled, or once it gains too slowly to reach the likelihood `goal`."""
        fit = self
        for left in reversed(range(rounds)):
            before = fit.log_likelihood
            fit = Fit.of(fit.cells, fit.kept, fit.next_likeness(), expectation_of(fit.cells, fit.boundaries))
            gain = fit.log_likelihood - before
            if gain < SETTLED or fit.log_likelihood + gain * min(left, 4) < goal:
                break
        return fit
