"""The readings of an AGS file's tests."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from ...language import marked, tr, trn
from ...model.enumerations import SetAsidePart
from ...progress import Progress
from ...units import LENGTH, PRESSURE
from ..tables.layout.block import READINGS
from ..tables.records.keys import depths_of_tests
from ..tables.records.readings import read_readings
from ..tables.records.table import Table
from ..tables.wording.meanings import MEANINGS, Meaning
from .abbreviations import AGS3, MENARD
from .file import add_cells
from .instruments import instruments_of
from .keys import Key, KeyedGroup
from .sensors import mean_of_best
from .sequence import Damaged, in_sequence

_DISPLACEMENT = Meaning("displacement", marked("arm displacement"), LENGTH)
_DIAMETER = Meaning("diameter", marked("probe's diameter"), LENGTH)
_CELL_PRESSURE = Meaning("cell_pressure", "pressure", PRESSURE)
_INVALID = re.compile(r"(?<!not )\b(ignored?|invalid)\b", re.IGNORECASE)
# Sensors to average, the best set first.
_PRESSURE_CELLS = (["TPC"], ["TPCA"], [f"TPC{n}" for n in range(1, 7)], ["PRES"])
_ARMS = (["SAME"], ["ARMA"], *([f"{name}{n}" for n in range(1, 7)] for name in ("SA", "AX", "ARM")))


def read_data(data: KeyedGroup, general: KeyedGroup, damaged: Damaged, progress: Progress) -> None:
    progress.reach(0.1)
    data, steps, broken = in_sequence(data, general, damaged)
    file, family, group, prefix = data.file, data.family, data.group, data.group.name
    table = file.table(
        group,
        depth=family.depth,
        pressure="PMMD_P60S",
        volume="PMMD_V60S" if family is MENARD else f"{prefix}_VOL",
        volume_30s=f"{prefix}_V30S",
        corrected_pressure="PMMD_CP",
        corrected_volume="PMMD_CVOL",
        creep_volume="PMMD_CREP",
        radial_strain=f"{prefix}_STRN",
        time=f"{prefix}_TIME",
    )
    table.broken = broken
    add_cells(table, "step", f"{prefix}_SEQ", steps)
    _add_from_general(table, data, general)
    table.holds_raw_readings = family is MENARD and "PMMG_RSTA" not in general.group
    if family is not MENARD:
        pressure = mean_of_best(file, table, group, _headings(prefix, _PRESSURE_CELLS), _CELL_PRESSURE)
        table.derive("pressure", pressure.values)
        table.spoil(np.flatnonzero(pressure.is_spoiled), "pressure")
        _derive_strain(table, data, general)
    remarks = group.cells(f"{prefix}_REM")
    invalid = {remark for remark in set(remarks) if _INVALID.search(remark)}
    marks = ["yes" if remark in invalid else "" for remark in remarks]
    add_cells(table, "ignored", f"{prefix}_REM", marks)
    names = table.texts("boring")
    read = read_readings(table, names, depths_of_tests(table, names, fills_down=False), progress.part(0.4, 1))
    file.account(table, read, READINGS)
    if count := sum(bool(marks[row]) for row in read):
        file.findings.note(
            table.place,
            trn(
                "{count} reading marked as ignored or invalid: stored, but not reduced.",
                "{count} readings marked as ignored or invalid: stored, but not reduced.",
                count,
            ),
        )


def _headings(prefix: str, sets: Sequence[Sequence[str]]) -> list[list[str]]:
    return [[f"{prefix}_{suffix}" for suffix in suffixes] for suffixes in sets]


def _for_each_reading(data: KeyedGroup, general: KeyedGroup, cells: Sequence[str]) -> list[str]:
    """`cells` has one for each row of the general group."""
    by_key: dict[Key, str] = {key: cell for key, cell in zip(general.keys[::-1], cells[::-1]) if cell}
    return [by_key.get(key, "") for key in data.keys] if by_key else [""] * len(data.keys)


def _general_numbers(data: KeyedGroup, general: KeyedGroup, heading: str, meaning: Meaning) -> list[str]:
    """Read in their own group, so that a bad one is set aside once, at its own row."""
    tests = general.without([row for row, key in enumerate(general.keys) if key not in data.rows_by_key])
    table = tests.file.table(tests.group)
    tests.file.add_column(table, meaning.name, tests.group, heading, meaning)
    unit, values = meaning.units[0], table.numbers(meaning.name).tolist()
    cells = ["" if math.isnan(value) else f"{value:.12g} {unit}" for value in values]
    for row in np.flatnonzero(table.spoiled(meaning.name)).tolist():
        tests.lose_row(row, SetAsidePart.VALUE)
    return _for_each_reading(data, tests, cells)


def _add_from_general(table: Table, data: KeyedGroup, general: KeyedGroup) -> None:
    prefix = data.family.general
    for name, heading in {"gauge_height": f"{prefix}_DCU", "probe_volume": f"{prefix}_VC"}.items():
        if heading in general.group:
            add_cells(table, name, heading, _general_numbers(data, general, heading, MEANINGS[name]))
    for name, heading in {"probe": f"{prefix}_REF", "reading_state": f"{prefix}_RSTA"}.items():
        add_cells(table, name, heading, _for_each_reading(data, general, general.group.cells(heading)))
    # The test's own row says it, if it has one, and its readings must not say otherwise.
    stated = _for_each_reading(data, general, instruments_of(general))
    add_cells(table, "instrument", "type", [first or own for first, own in zip(stated, instruments_of(data))])


def _derive_strain(table: Table, data: KeyedGroup, general: KeyedGroup) -> None:
    file, group = data.file, data.group
    arms = mean_of_best(file, table, group, _headings(group.name, _ARMS), _DISPLACEMENT)
    has_arms = ~np.isnan(arms.values)
    table.spoil(np.flatnonzero(arms.is_spoiled), "radial_strain")
    if not has_arms.any():
        return
    heading = "PRTD_DIA" if data.family is AGS3 else "PMTG_DIAM"
    file.add_column(table, "diameter", group, heading, _DIAMETER)
    diameters = table.numbers("diameter")
    if np.isnan(diameters[has_arms]).any():
        add_cells(table, heading, heading, _general_numbers(data, general, heading, _DIAMETER), _DIAMETER)
        diameters = np.where(np.isnan(diameters), table.numbers(heading), diameters)
    has_diameter = diameters > 0.001
    strains = arms.values / np.where(has_diameter, diameters / 2, np.nan)
    given = table.numbers("radial_strain")
    table.derive("radial_strain", np.where(np.isnan(given), strains, given))
    lacks_diameter = has_arms & ~has_diameter & np.isnan(given)
    table.spoil(np.flatnonzero(lacks_diameter & table.spoiled("diameter")), "radial_strain")
    table.warn_rows(
        np.flatnonzero(lacks_diameter),
        tr("arm displacements give no strain without the probe's diameter. Add it to the file."),
    )
