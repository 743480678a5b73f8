"""Tables of reported results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....language import tr
from ....model.enumerations import LimitMethod, SetAsidePart, Source
from ....model.result import Result
from ....model.site import Array, Picks, PressuremeterTest
from ...findings import FoundTest
from ..wording.cell_words import PROGRAM, SET_ASIDE, instrument_named, says_yes
from .keys import choices, lose_tests_without_depth, optional, positive_numbers, rows_of_tests
from .table import Table

# Each value's name is both a column's meaning and a field of `Result`, as is that of its lower bound's mark.
BOUND_MARKS = {
    "modulus": "modulus_is_lower_bound",
    "limit_pressure": "limit_is_lower_bound",
    "net_limit_pressure": "limit_is_lower_bound",
    "creep_pressure": "creep_is_lower_bound",
    "net_creep_pressure": "creep_is_lower_bound",
    "reload_modulus": None,
    "at_rest_pressure": None,
}
_DESIGN_VALUES = ("modulus", "limit_pressure", "net_limit_pressure", "at_rest_pressure", "rejected")
"""The values whose loss can change a design."""
_METHODS = {method.value: method for method in LimitMethod}


def reported_values(table: Table) -> list[Result | None]:
    values = {name: optional(positive_numbers(table, name, may_be_bound=True)) for name in BOUND_MARKS if name in table}
    bounds = {name: table.lower_bounds(name) for name in values}
    for name in values:
        label = table.columns[name].meaning.label
        if len(zeros := np.flatnonzero(table.numbers(name) == 0)):
            table.note_rows(zeros, tr("a {label} of zero is read as a missing value.", label=label))
        if BOUND_MARKS[name] is None and bounds[name].any():
            table.warn_rows(
                np.flatnonzero(bounds[name]),
                tr("a lower bound of the {label} is left out.", label=label),
            )
    methods = choices(
        table,
        "limit_method",
        lambda text: _METHODS.get(text.lower()),
        tr("Write one of {choices}.", choices=", ".join(_METHODS)),
    )
    results: list[Result | None] = []
    for row in range(len(table)):
        given: dict[str, Any] = {}
        for name, column in values.items():
            mark, is_bound = BOUND_MARKS[name], bounds[name][row]
            if column[row] is not None and (mark or not is_bound):
                given[name] = column[row]
                if mark and is_bound:
                    given[mark] = True
        if methods[row] is LimitMethod.LOWER_BOUND and given.keys() & {"limit_pressure", "net_limit_pressure"}:
            given["limit_is_lower_bound"] = True
        results.append(Result(Source.REPORTED, limit_method=methods[row], **given) if given else None)
    return results


def read_results(table: Table, names: Sequence[str], depths: Array, is_alone: bool) -> set[int]:
    results = reported_values(table)
    instruments, programs = table.texts("instrument"), table.texts("computed_by")
    rejections = choices(table, "rejected", says_yes, tr("Write yes or no."))
    slotted = list(map(says_yes, table.texts("slotted_tube")))
    was_set_aside = [text == SET_ASIDE for text in table.texts("modulus")]
    has_values = np.array([result is not None for result in results], dtype=bool)
    is_spoiled = table.spoiled(*_DESIGN_VALUES)
    is_bare = np.isfinite(depths) & ~has_values & ~is_spoiled & is_alone
    table.note_rows(np.flatnonzero(is_bare), tr("a test is listed with no reported values."))
    read = set()
    for (name, _), rows in rows_of_tests(table, names, depths, has_values | is_bare).items():
        read.update(rows)
        # Beside readings, a test's values are repeated on each of its rows.
        distinct = {(results[row], rejections[row], instruments[row]): row for row in reversed(rows)}
        for row in sorted(distinct.values()):
            is_computed = programs[row] == PROGRAM
            test = PressuremeterTest(
                float(depths[row]),
                instrument=instrument_named(instruments[row]),
                picks=Picks(rejected=bool(rejections[row])),
                reported=None if is_computed else results[row],
                origin=table.place.origin,
                in_slotted_tube=bool(slotted[row]),
            )
            computed = results[row] if is_computed else None
            found = FoundTest(table.place_of(row), name, test, computed=computed, was_set_aside=was_set_aside[row])
            table.findings.tests.append(found)
    losses = np.flatnonzero(is_spoiled & np.isfinite(depths)).tolist()
    for row in losses if is_alone else {(names[row], depths[row]): row for row in reversed(losses)}.values():
        if names[row] and (is_alone or row not in table.broken):
            part = SetAsidePart.VALUE if results[row] else SetAsidePart.TEST
            table.findings.lose(names[row], part, float(depths[row]), table.place_of(row), table.content_of(row))
    lose_tests_without_depth(table, names, depths, has_values | is_spoiled)
    return read
