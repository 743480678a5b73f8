"""Putting the rows of readings in their tests: those that stray, those that repeat, and those that are damaged."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...language import tr
from ...model.enumerations import SetAsidePart
from .groups import Fault
from .keys import Key, KeyedGroup
from .repeats import set_second_tests_aside

Damaged = Sequence[tuple[Fault, Key]]

_MOST_MISNUMBERED = 2
"""More numbers than this that come twice in a test are those of a second test."""


class Sequenced(NamedTuple):
    data: KeyedGroup
    steps: list[str]
    broken: dict[int, str]
    """The text of the rows that only hold the place of a damaged one."""


def in_sequence(data: KeyedGroup, general: KeyedGroup, damaged: Damaged) -> Sequenced:
    strays = _strays(data, general)
    lost = [
        *damaged,
        *((Fault(data.group.lines[row], "", data.group.text_of(row)), key) for row, key in strays.items()),
    ]
    data = data.without(strays)
    data = data.without(_repeats(data))
    return _with_gaps(data, _steps(data), lost)


def _strays(data: KeyedGroup, general: KeyedGroup) -> dict[int, Key]:
    """Lone readings whose boring or depth is mistyped, each with the test in which it stands."""
    strays, unlisted, keys = {}, [], data.keys
    for key, rows in data.rows_by_key.items():
        if key in general.rows_by_key:
            continue
        row = rows[0]
        beside = [keys[other] for other in (row - 1, row + 1) if 0 <= other < len(keys)]
        hosts = [
            other
            for other in beside
            if len(data.rows_by_key.get(other, ())) > 1 and (other.boring == key.boring or other.depth == key.depth)
        ]
        if len(rows) == 1 and hosts and (general.keys or beside[0] == beside[-1]):
            steps = data.group.only([row]).glance(f"{data.group.name}_SEQ")
            strays[row] = hosts[-1] if steps[0] in ("0", "1") else hosts[0]
        elif general.keys:
            unlisted.append(data.group.lines[row])
    cause = tr("this lone reading belongs to no test. Correct its boring or depth.")
    data.file.set_aside(data.group, strays, cause)
    if unlisted:
        said = tr(
            "the test whose readings begin here has no row in {group}. Check its boring and depth.",
            group=data.family.general,
        )
        data.file.findings.warn(data.file.place_of(data.group), said, unlisted)
    return strays


def _repeats(data: KeyedGroup) -> list[int]:
    """Rows that are given twice, and those of a second test that bears the first one's reference."""
    group, steps = data.group, data.group.cells(f"{data.group.name}_SEQ")
    copies, seconds = [], []
    for rows in data.rows_by_key.values():
        if len({steps[row] for row in rows}) in (1, len(rows)):
            continue
        first: dict[str, int] = {}
        again = [row for row in rows if steps[row] and first.setdefault(steps[row], row) != row]
        differing = [row for row in again if group.rows[row] != group.rows[first[steps[row]]]]
        if len(differing) > _MOST_MISNUMBERED or (len(differing) > 1 and 2 * len(differing) >= len(rows)):
            is_interleaved = all(row == first[steps[row]] + 1 for row in again)
            seconds += again if is_interleaved else rows[rows.index(again[0]) :]
            data.lose_row(again[0], SetAsidePart.SECOND_TEST)
        else:
            copies += sorted(set(again) - set(differing))
    set_second_tests_aside(data, seconds)
    if copies:
        said = tr("the reading repeats an earlier row, and is taken once.")
        data.file.findings.note(data.file.place_of(group), said, [group.lines[row] for row in copies])
    return [*copies, *seconds]


def _steps(data: KeyedGroup) -> list[str]:
    """A test whose numbers cannot all be trusted has none, and keeps the file's order."""
    steps, misnumbered = data.group.cells(f"{data.group.name}_SEQ"), []
    whole = {
        step: step.partition(".")[0] for step in set(steps) if "." in step and not step.partition(".")[2].strip("0")
    }
    steps = [whole.get(step, step) for step in steps] if whole else steps
    for rows in data.rows_by_key.values():
        own = {steps[row] for row in rows}
        if len(own) < len(rows) or not "".join(own).isdecimal() or "" in own:
            misnumbered += [data.group.lines[rows[0]]] if len(own) > 1 else []
            for row in rows:
                steps[row] = ""
    if misnumbered:
        said = tr(
            "the test whose readings begin here has odd or repeated reading numbers, so the file's order is kept."
        )
        data.file.findings.warn(data.file.place_of(data.group), said, misnumbered)
    return steps


def _with_gaps(data: KeyedGroup, steps: list[str], lost: Damaged) -> Sequenced:
    """An empty row stands for each lost reading, so that the corrected file can fill it later."""
    if not lost:
        return Sequenced(data, steps, {})
    group = data.group
    entries = list(zip(group.lines, group.rows, data.keys, data.references, steps))
    taken = {key: {steps[row] for row in rows} for key, rows in data.rows_by_key.items()}
    texts, recorded = {}, set()
    for fault, key in sorted(lost, key=lambda pair: pair[0].line):
        position = bisect(group.lines, fault.line)
        beside = data.keys[max(position - 1, 0) : position + 1]
        if key not in taken and len(beside) == 2 and beside[0] == beside[1] and key.boring in ("", beside[0].boring):
            key = beside[0]
        elif not key.boring:
            key = next((own for own in beside if own.depth and f"{own.depth:.2f}" in fault.text), key)
        if key in taken and (fault.is_row or not fault.cause):
            rows = data.rows_by_key[key]
            model = rows[max(bisect(rows, position - 1) - 1, 0)]
            step = steps[model] and _free_step(int(steps[model]), 1 if model < position else -1, taken[key])
            taken[key].add(step)
            key_headings = (group.boring_heading, data.family.depth)
            cells = [cell if own in key_headings else "" for own, cell in zip(group.headings, group.rows[model])]
            entries.append((fault.line, cells, key, data.references[model], step))
            texts[fault.line] = fault.text
        elif key not in recorded:
            recorded.add(key)
            data.lose(key, SetAsidePart.READING if key in taken else SetAsidePart.TEST, fault.line, fault.text)
    if not texts:
        return Sequenced(data, steps, {})
    lines, cell_rows, keys, references, steps = map(list, zip(*sorted(entries, key=lambda entry: entry[0])))
    filled = replace(data, group=replace(group, rows=cell_rows, lines=lines), keys=keys, references=references)
    return Sequenced(filled, steps, {row: texts[line] for row, line in enumerate(lines) if line in texts})


def _free_step(start: int, direction: int, taken: set[str]) -> str:
    numbers = {int(step) for step in taken}
    step = start
    while step in numbers:
        step += direction
    return str(step if step >= 0 else max(numbers) + 1)
