"""One value for each row, from a mean that the file gives or else from its sensors or axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.site import Array
from ..account import sentence
from ..tables.records.table import Table
from ..tables.wording.meanings import Meaning
from .file import AgsFile
from .groups import Group


class Mean(NamedTuple):
    values: Array
    is_spoiled: Array
    """A cell that it needs was set aside. The mean of the others would be another number, so it is NaN."""
    is_lower_bound: Array


def mean_of_best(
    file: AgsFile,
    table: Table,
    group: Group,
    sets: Sequence[Sequence[str]],
    meaning: Meaning,
    are_results: bool = False,
) -> Mean:
    """`sets` has the headings to average, the best set first. A row takes the first that gives anything.

    Unlike readings, results may be lower bounds, and a zero among them is a missing value.
    """
    means = np.full(len(table), np.nan)
    is_spoiled, is_bound, lost_a_set = (np.zeros(len(table), dtype=bool) for _ in range(3))
    for headings in ([heading for heading in own if heading in group] for own in sets):
        is_open = np.isnan(means) & ~is_spoiled
        headings = [heading for heading in headings if is_open.any() and _fills(group, heading, is_open)]
        if not headings:
            continue
        for heading in headings:
            file.add_column(table, heading, group, heading, meaning, is_open.tolist())
        values = np.array([table.numbers(heading, are_results) for heading in headings])
        _drop_idle_sensors(table, headings, values, are_results)
        counts, is_lost = (~np.isnan(values)).sum(axis=0), table.spoiled(*headings)
        mean = np.where(is_lost, np.nan, np.nansum(values, axis=0) / np.where(counts, counts, np.nan))
        means = np.where(is_open, mean, means)
        if are_results:
            is_bound |= np.logical_or.reduce([table.lower_bounds(heading) for heading in headings])
        # A set that is lost whole, as for want of a unit, leaves every row to the next.
        lost_a_set |= is_open & is_lost
        if not np.isnan(mean).all():
            is_spoiled |= is_open & is_lost
    return Mean(means, np.isnan(means) & lost_a_set, is_bound)


def _drop_idle_sensors(table: Table, headings: Sequence[str], values: Array, are_results: bool) -> None:
    """Some programs write zeros for an arm that the probe lacks, or an axis that was not analysed."""
    is_zero, is_active = values == 0, np.nan_to_num(values) != 0
    if are_results:
        values[is_zero & is_active.any(axis=0)] = np.nan
    elif is_active.any():
        for index in np.flatnonzero(is_zero.any(axis=1) & ~is_active.any(axis=1)).tolist():
            values[index] = np.nan
            said = sentence("{heading} holds only zeros, and is left out of the mean.", heading=headings[index])
            table.findings.warn(table.place, said)


def _fills(group: Group, heading: str, is_open: Array) -> bool:
    cells = group.glance(heading)
    return any(cells) if is_open.all() else any(cells[row] for row in np.flatnonzero(is_open).tolist())
