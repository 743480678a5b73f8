"""Keeping things in a row clear of each other: the borings of a section, the lines of a log."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from statistics import fmean


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """The starts of blocks that keep their order and fit from `low` to `high`, nearest to `wanted` by least squares."""
    *offsets, total = accumulate(sizes, initial=0.0)
    # Blocks that would overlap join a run, which moves as one to the mean of what its blocks want.
    runs: list[list[float]] = []
    for start, offset in zip(wanted, offsets):
        runs.append([start - offset])
        while len(runs) > 1 and fmean(runs[-2]) > fmean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    shifts = [min(max(fmean(run), low), high - total) for run in runs for _ in run]
    return [shift + offset for shift, offset in zip(shifts, offsets)]
