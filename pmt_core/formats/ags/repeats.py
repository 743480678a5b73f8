"""A boring holds one test at each depth. Any other there is set aside, with its results, loops and readings."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...language import tr
from ...model.enumerations import SetAsidePart
from ..tables.wording.numerals import is_missing
from .keys import Key, KeyedGroup
from .results import invalid_rows, value_headings


def without_second_tests(general: KeyedGroup, others: Sequence[KeyedGroup]) -> list[KeyedGroup]:
    """The first test that holds anything is kept, unless it is marked as invalid and a later one is not."""
    groups = [general, *others]
    shared = {
        key
        for keyed in groups
        for key, rows in keyed.rows_by_key.items()
        if len({keyed.references[row] for row in rows}) > 1
    }
    if not shared:
        return groups
    filled = [_filled_rows(keyed, shared) for keyed in groups]
    substantial = {(keyed.keys[row], keyed.references[row]) for keyed, rows in zip(groups, filled) for row in rows}
    invalid = {(general.keys[row], general.references[row]) for row in invalid_rows(general)}
    kept = {}
    for key in shared:
        tests = [(key, keyed.references[row]) for keyed in groups for row in keyed.rows_by_key.get(key, ())]
        kept[key] = min(tests, key=lambda test: (test not in substantial, test in invalid))[1]
    recorded = set()
    remaining = []
    for keyed in groups:
        rows = [row for row, key in enumerate(keyed.keys) if key in kept and keyed.references[row] != kept[key]]
        seconds = [row for row in rows if (keyed.keys[row], keyed.references[row]) in substantial]
        set_second_tests_aside(keyed, seconds)
        for row in seconds:
            if (test := (keyed.keys[row], keyed.references[row])) not in recorded:
                recorded.add(test)
                keyed.lose_row(row, SetAsidePart.SECOND_TEST)
        if empty := sorted(keyed.group.lines[row] for row in set(rows) - set(seconds)):
            keyed.file.findings.note(keyed.file.place_of(keyed.group), tr("no values to read."), empty)
        remaining.append(keyed.without(rows))
    return remaining


def set_second_tests_aside(keyed: KeyedGroup, rows: Collection[int]) -> None:
    cause = tr("this is a second test at one depth of a boring. Remove one, or move it by a centimetre.")
    keyed.file.set_aside(keyed.group, rows, cause)


def _filled_rows(keyed: KeyedGroup, keys: Collection[Key]) -> list[int]:
    rows = [row for key in keys for row in keyed.rows_by_key.get(key, ())]
    if keyed.group.name != keyed.family.general:
        return rows
    columns = [keyed.group.glance(heading) for heading in value_headings(keyed.family)]
    return [row for row in rows if not all(is_missing(cells[row]) for cells in columns)]
