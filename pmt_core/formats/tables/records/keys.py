"""Which boring and which test each row of a table belongs to."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from ....language import marked, tr
from ....model.enumerations import SetAsidePart
from ....model.site import Array, depth_key
from ...account import sentence
from ...limits import GREATEST_DEPTH
from .column import shortened
from .table import UNREADABLE, Table

Value = TypeVar("Value")

_NO_BORING = marked("it names no boring. Give the boring's name.")
DITTO = frozenset(["", '"', "''", "〃", "idem", "ditto"])


def filled_down(texts: Sequence[str]) -> list[str]:
    if set(texts).isdisjoint({*DITTO, UNREADABLE}):
        return list(texts)
    filled, last = [], ""
    for text in texts:
        last = last if text in DITTO else "" if text == UNREADABLE else text
        filled.append(last)
    return filled


def boring_names(table: Table, fills_down: bool) -> Sequence[str]:
    names = table.texts("boring")
    return filled_down(names) if fills_down else [name.replace(UNREADABLE, "") for name in names]


def named_rows(table: Table, names: Sequence[str], has_values: Array, cause: str = _NO_BORING) -> list[int]:
    """The rows with values. Those that belong to nothing are set aside."""
    rows = np.flatnonzero(has_values).tolist()
    if all(names):
        return rows
    table.set_aside([row for row in rows if not names[row]], tr(cause))
    return [row for row in rows if names[row]]


def depths_of_tests(table: Table, names: Sequence[str], fills_down: bool) -> Array:
    """NaN where the depth was set aside, and infinite where none is given."""
    depths = table.numbers("depth").copy()
    if (depths < 0).sum() > 1 and not (depths > 0).any() and not table.columns["depth"].holds_levels:
        depths = -depths
        table.findings.warn(table.place, tr("every depth is negative, and is read as that far below the ground."))
    impossible = (depths < 0.001) | (depths > GREATEST_DEPTH)
    table.set_aside(
        np.flatnonzero(impossible),
        tr(
            "the depth is not between 0 and {most:.0f} m. Give it as a positive distance below the ground.",
            most=GREATEST_DEPTH,
        ),
        "depth",
    )
    depths[impossible] = np.nan
    for row in np.flatnonzero(table.is_blank("depth")).tolist():
        depths[row] = depths[row - 1] if fills_down and row and names[row] == names[row - 1] else np.inf
    if (
        "depth" in table
        and (heading := table.columns["depth"].heading).symbol == "z"
        and not heading.says_level
        and _mostly_fall(names, depths)
    ):
        table.findings.warn(
            table.place,
            tr(
                '"{heading}" falls from one test to the next, as levels do, but is read as a depth below the ground.',
                heading=heading.text,
            ),
        )
    return depths


def _mostly_fall(names: Sequence[str], depths: Array) -> bool:
    """Within each boring."""
    given = [(name, depth) for name, depth in zip(names, depths.tolist()) if math.isfinite(depth)]
    steps = [lower - upper for (name, upper), (other, lower) in zip(given, given[1:]) if name == other]
    return sum(step < 0 for step in steps) > sum(step > 0 for step in steps)


def rows_of_tests(
    table: Table, names: Sequence[str], depths: Array, has_values: Array
) -> dict[tuple[str, int], list[int]]:
    table.set_aside(np.flatnonzero(has_values & np.isinf(depths)), tr("it has no depth. Give one depth for each test."))
    groups: dict[tuple[str, int], list[int]] = {}
    named = named_rows(table, names, has_values & np.isfinite(depths))
    own_names, own_depths = np.array(names, dtype=object)[named], depths[named]
    changes = np.flatnonzero((own_names[1:] != own_names[:-1]) | (own_depths[1:] != own_depths[:-1]))
    starts = [0, *(changes + 1).tolist()] if named else []
    for start, end, depth in zip(starts, [*starts[1:], len(named)], own_depths[starts].tolist()):
        groups.setdefault((own_names[start], depth_key(depth)), []).extend(named[start:end])
    return groups


def lose_tests_without_depth(table: Table, names: Sequence[str], depths: Array, is_lost: Array) -> None:
    """One loss for each run of rows whose depth cell is the same."""
    cells = table.columns["depth"].cells if "depth" in table else [""] * len(table)
    rows = np.flatnonzero(is_lost & ~np.isfinite(depths)).tolist()
    previous = -2
    for row in rows:
        continues = row == previous + 1 and names[row] == names[previous] and cells[row] in ("", cells[previous])
        if names[row] and not continues:
            table.findings.lose(names[row], SetAsidePart.TEST, None, table.place_of(row), table.content_of(row))
        previous = row


def has_any(table: Table, *names: str) -> Array:
    return ~np.logical_and.reduce([np.isnan(table.numbers(name)) for name in names])


def positive_numbers(table: Table, name: str, may_be_bound: bool = False) -> Array:
    """Zero is a missing value, and a negative one is set aside."""
    values = table.numbers(name, may_be_bound)
    if name in table:
        table.set_aside(
            np.flatnonzero(values < 0),
            tr(
                "the {label} is negative. Correct it, or leave the cell empty.", label=table.columns[name].meaning.label
            ),
            name,
        )
    return np.where(values > 0, values, np.nan)


def choices(table: Table, name: str, read: Callable[[str], Value | None], cure: str) -> list[Value | None]:
    """A column of words, each read by `read`, which gives None for a word that it does not know."""
    if name not in table:
        return [read("")] * len(table)
    texts = table.texts(name)
    values = {text: read(text) for text in dict.fromkeys(texts)}
    for text, value in values.items():
        if text not in ("", UNREADABLE) and value is None:
            label = table.columns[name].meaning.label
            cause = sentence('the {label} "{text}" is not known. {cure}', label=label, text=shortened(text), cure=cure)
            table.set_aside([row for row, own in enumerate(texts) if own == text], cause, name)
    return [values[text] for text in texts]


def sole(table: Table, name: str, values: Sequence[Value | None], rows: Sequence[int]) -> Value | None:
    """The one value that rows of the same test or probe give. If they differ, it is that of most of them, or none."""
    if name not in table:
        return None
    distinct = set(map(values.__getitem__, rows)) - {None}
    if len(distinct) < 2:
        return next(iter(distinct), None)
    given = [row for row in rows if values[row] is not None]
    ((usual, count),) = Counter(values[row] for row in given).most_common(1)
    table.set_aside(
        [row for row in given if values[row] != usual],
        sentence(
            "the {label} differs from that in row {row}. Give one value for each test or probe.",
            label=table.columns[name].meaning.label,
            row=table.row_numbers[next(row for row in given if values[row] == usual)],
        ),
        name,
    )
    return usual if 2 * count > len(given) else None


def optional(values: Array) -> list[float | None]:
    return list(np.where(np.isnan(values), np.array(None), values).tolist())
