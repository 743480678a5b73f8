"""The reported values of an AGS file's tests: from their own rows, their parameters and their loops."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ...language import marked, tr
from ...model.enumerations import SetAsidePart
from ...text import listed, plain
from ...units import POISSON_RATIO
from ..account import sentence
from ..tables.layout.block import RESULTS
from ..tables.records.keys import depths_of_tests, optional
from ..tables.records.results import BOUND_MARKS, read_results
from ..tables.records.table import Table
from ..tables.wording.cell_words import SET_ASIDE, says_yes
from ..tables.wording.meanings import MEANINGS, NUMBER, Meaning
from ..tables.wording.numerals import is_missing
from .abbreviations import BOUND_SUFFIXES, METHOD_CODES, VALUE_SUFFIXES, Family
from .file import add_cells
from .instruments import instruments_of, slotted_tube_marks, tell_of_instruments
from .keys import Key, KeyedGroup
from .sensors import mean_of_best

_METHODS = {code: method.value for method, code in METHOD_CODES.items()}
_MODULI = ("modulus", "reload_modulus")
_PARAMETERS = {
    "modulus": "PMTP_GI",
    "limit_pressure": "PMTP_PL",
    "creep_pressure": "PMTP_PF",
    "at_rest_pressure": "PMTP_HO",
}
_RATIO = Meaning("poisson_ratio", marked("Poisson's ratio"), NUMBER)
_INVALID = re.compile(
    r"(?<!not )\b(invalid|reject|abort|abandon|fail|void|cancel|discard|unreliable|unsuccess|not valid|non.?valid)",
    re.IGNORECASE,
)


class Value(NamedTuple):
    kpa: float
    is_lower_bound: bool = False


Values = dict[str, list["Value | None"]]
"""The value in each row, by the name of a result's field."""


def value_headings(family: Family) -> list[str]:
    return [own for name in VALUE_SUFFIXES for headings in _with_axes(family.heading_of(name)) for own in headings]


def invalid_rows(general: KeyedGroup) -> list[int]:
    """The dictionary's heading is TEST_STAT, and some programs write the group's own prefix instead."""
    statuses = zip(general.group.cells("TEST_STAT"), general.group.cells(f"{general.family.general}_STAT"))
    return [row for row, cells in enumerate(statuses) if _INVALID.search(" ".join(cells))]


def read_reported(general: KeyedGroup, parameters: KeyedGroup, loops: KeyedGroup, known: Collection[Key]) -> None:
    """`known` has the tests of which any row is whole."""
    file, family, group, prefix = general.file, general.family, general.group, general.family.general
    table = file.table(group, depth=family.depth, computed_by=f"{prefix}_PROG", rejected=f"{prefix}_REJ")
    headings = {name: family.heading_of(name) for name in VALUE_SUFFIXES}
    if not family.loops:
        headings["reload_modulus"] = f"{prefix}_ER"
    values = _values(general, table, headings)
    ratios = _add_parameters(general, parameters, values, known)
    if family.loops:
        first_loops = _first_loops(general, loops, known)
        values["reload_modulus"] = [first_loops.get(key) for key in general.keys]
    if family.shear_modulus:
        _convert_shear_moduli(table, values, ratios)
    for name, column in values.items():
        marks = group.cells(f"{prefix}_{BOUND_SUFFIXES[bound]}") if (bound := BOUND_MARKS[name]) else [""] * len(table)
        cells = [_cell(value, mark == "Y") for value, mark in zip(column, marks)]
        if name == "modulus":
            cells = [SET_ASIDE if lost == "Y" else cell for cell, lost in zip(cells, group.cells(f"{prefix}_LOST"))]
        add_cells(table, name, name, cells)
    _add_methods(general, table)
    _add_rejections(general, table)
    add_cells(table, "instrument", "type", instruments := instruments_of(general))
    add_cells(table, "slotted_tube", "type", slotted := slotted_tube_marks(general))
    tell_of_instruments(table, instruments, slotted)
    names, losses = table.texts("boring"), len(file.findings.lost)
    read = read_results(table, names, depths_of_tests(table, names, fills_down=False), is_alone=True)
    _quote_rows_as_typed(general, losses)
    if group.name == prefix:
        file.account(table, read, RESULTS)


def _cell(value: Value | None, is_marked_as_bound: bool) -> str:
    if value is None:
        return ""
    return f"{'>' if value.is_lower_bound or is_marked_as_bound else ''}{value.kpa:.12g} kPa"  # untranslated


def _quote_rows_as_typed(general: KeyedGroup, start: int) -> None:
    """The table's cells have been converted, which would only puzzle whoever looks for them in the file."""
    lost, rows = general.file.findings.lost, {line: row for row, line in enumerate(general.group.lines)}
    for boring, entry in [lost.pop(start) for _ in lost[start:]]:
        row = rows[entry.row or 0]
        general.lose(Key(boring, entry.depth), entry.part, general.group.lines[row], general.group.text_of(row))


def _with_axes(heading: str) -> list[list[str]]:
    """AGS 3 gives a value for each axis, and their average under a heading that ends in AA."""
    return [[heading], *([[f"{heading[:-1]}{axis}" for axis in "123"]] if heading.endswith("AA") else [])]


def _values(keyed: KeyedGroup, table: Table, headings: dict[str, str]) -> Values:
    """What is set aside is marked in `table`, under the value's name."""
    values: Values = {}
    for name, heading in headings.items():
        meaning = MEANINGS[name]
        mean = mean_of_best(keyed.file, table, keyed.group, _with_axes(heading), meaning, are_results=True)
        is_negative = mean.values < 0
        cause = tr("the {label} is negative. Correct it, or leave the cell empty.", label=meaning.label)
        table.set_aside(np.flatnonzero(is_negative), cause, name)
        table.spoil(np.flatnonzero(mean.is_spoiled), name)
        values[name] = [
            None if number is None else Value(number, is_bound)
            for number, is_bound in zip(optional(np.where(is_negative, np.nan, mean.values)), mean.is_lower_bound)
        ]
    return values


def _without_orphans(general: KeyedGroup, children: KeyedGroup, known: Collection[Key]) -> KeyedGroup:
    for fault, key in children.damaged(known):
        children.lose(key, SetAsidePart.VALUE, fault.line, fault.text)
    orphans = [row for row, key in enumerate(children.keys) if key not in general.rows_by_key]
    cause = tr(
        "its test is not in {group}, or was set aside there. Correct its boring or depth, or the test's own row.",
        group=general.family.general,
    )
    children.file.set_aside(children.group, orphans, cause)
    borings = {key.boring for key in known} | set(children.file.take("LOCA").glance("LOCA_ID"))
    borings |= set(children.file.take("HOLE").glance("HOLE_ID"))
    for key, row in {children.keys[row]: row for row in reversed(orphans)}.items():
        if key.boring in borings:
            children.lose_row(row, SetAsidePart.VALUE)
    return children.without(orphans)


def _add_parameters(general: KeyedGroup, parameters: KeyedGroup, values: Values, known: Collection[Key]) -> list[float]:
    """Adds the parameters, which from AGS 4.2 replace the general group's values.

    It returns each test's Poisson's ratio.
    """
    ratios = [POISSON_RATIO] * len(general.keys)
    parameters = _without_orphans(general, parameters, known)
    file, group = parameters.file, parameters.group
    repeats = [row for rows in parameters.rows_by_key.values() for row in rows[1:]]
    file.set_aside(group, repeats, tr("its test already has a row of parameters. Keep one."))
    for row in repeats:
        parameters.lose_row(row, SetAsidePart.VALUE)
    parameters = parameters.without(repeats)
    table = file.table(parameters.group)
    own, given_ratios = _values(parameters, table, _PARAMETERS), _poisson_ratios(parameters, table)
    replaced = set()
    for row, key in enumerate(parameters.keys):
        for test in general.rows_by_key[key]:
            ratios[test] = POISSON_RATIO if math.isnan(given_ratios[row]) else given_ratios[row]
            for name, column in own.items():
                if (value := column[row]) and value.kpa:
                    replaced |= {row} if values[name][test] not in (None, value) else set()
                    values[name][test] = value
    table.warn_rows(sorted(replaced), tr("its values differ from those in PMTG, and are used in their place."))
    for row in np.flatnonzero(table.spoiled()).tolist():
        parameters.lose_row(row, SetAsidePart.VALUE)
    file.account(table, set(range(len(table))), RESULTS)
    return ratios


def _poisson_ratios(parameters: KeyedGroup, table: Table) -> list[float]:
    parameters.file.add_column(table, _RATIO.name, parameters.group, "PMTP_MU", _RATIO)
    ratios = table.numbers(_RATIO.name)
    is_impossible = (ratios < 0) | (ratios > 0.5)
    cause = tr("Poisson's ratio is not between 0 and 0.5. Correct it, or leave the cell empty.")
    table.set_aside(np.flatnonzero(is_impossible), cause, _RATIO.name)
    # As among results, zero is a missing value.
    return list(np.where(is_impossible | (ratios == 0), np.nan, ratios).tolist())


def _first_loops(general: KeyedGroup, all_loops: KeyedGroup, known: Collection[Key]) -> dict[Key, Value]:
    """A later loop is stiffer, so it never stands in for a first one that was set aside."""
    loops, file, family = _without_orphans(general, all_loops, known), general.file, general.family
    table = file.table(loops.group)
    moduli = _values(loops, table, {"reload_modulus": family.loop_modulus})["reload_modulus"]
    numbers, is_spoiled = loops.group.cells(family.loop_number), table.spoiled("reload_modulus")
    has_lost_rows = len(loops.keys) < len(all_loops.keys) or any(fault.is_row for fault in loops.group.faults)
    first_loops = {}
    for key, rows in loops.rows_by_key.items():
        filled = [row for row in rows if moduli[row] or is_spoiled[row]]
        if not filled:
            continue
        first = min(filled, key=lambda row: (len(numbers[row]), numbers[row]))
        number = re.search("[0-9]+", numbers[first])
        if has_lost_rows and number and int(number[0][:9]) > 1:
            table.warn_rows([first], tr("the test's first loop is missing, so it has no reload modulus."))
        elif modulus := moduli[first]:
            first_loops[key] = modulus
        else:
            loops.lose_row(first, SetAsidePart.VALUE)
    read = {row for row, modulus in enumerate(moduli) if modulus}
    file.account(table, read, marked("loops, of which each test's first gives its reload modulus"))
    return first_loops


def _convert_shear_moduli(table: Table, values: Values, ratios: Sequence[float]) -> None:
    used = set()
    for name in _MODULI:
        for row, value in enumerate(values[name]):
            if value:
                values[name][row] = value._replace(kpa=value.kpa * 2 * (1 + ratios[row]))
                used.add(ratios[row])
    if used:
        said = tr(
            "shear moduli are converted by E = 2(1 + ν)G, with ν = {ratio}.", ratio=listed(map(plain, sorted(used)))
        )
        table.findings.note(table.place, said)
    table.note_rows(
        [row for row, ratio in enumerate(ratios) if ratio != POISSON_RATIO],
        tr("ν is the file's own (PMTP_MU), and not the {ratio} of a Ménard modulus.", ratio=POISSON_RATIO),
    )


def _add_methods(general: KeyedGroup, table: Table) -> None:
    codes = [code.upper() for code in general.group.cells(f"{general.family.general}_MPLM")]
    add_cells(table, "limit_method", "method", [_METHODS.get(code, "") for code in codes])
    for code in dict.fromkeys(codes):
        if code not in _METHODS and not is_missing(code):
            said = sentence("the limit pressure is read, but its method {code} is not recorded.", code=code)
            table.note_rows([row for row, own in enumerate(codes) if own == code], said)


def _add_rejections(general: KeyedGroup, table: Table) -> None:
    if invalid := set(invalid_rows(general)):
        marks = table.texts("rejected")
        add_cells(table, "rejected", "status", ["yes" if row in invalid else mark for row, mark in enumerate(marks)])
        table.warn_rows(
            sorted(row for row in invalid if not says_yes(marks[row])),
            tr("the test's status marks it as invalid, so it comes in rejected and is left out of designs."),
        )
