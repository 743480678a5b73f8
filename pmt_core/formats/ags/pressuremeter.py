"""The pressuremeter groups of an AGS file: results, loops and readings."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...language import marked, tr, trn
from ...model import Array
from ...progress import Progress
from ...terms import Instrument
from ...text import listed
from ...units import LENGTH, MODULUS_PER_SHEAR_MODULUS, POISSON_RATIO, PRESSURE
from ..tables.layout.block import READINGS, RESULTS
from ..tables.records.keys import depths_of_tests
from ..tables.records.readings import read_readings
from ..tables.records.results import BOUND_MARKS, read_results
from ..tables.records.table import Table
from ..tables.wording.cell_words import instrument_named
from ..tables.wording.meanings import Meaning
from ..tables.wording.numerals import read_numeral
from .file import AgsFile, add_cells, add_column, boring_heading
from .groups import Group
from .terms import (
    AGS3,
    AS_REPORTED,
    BOUND_SUFFIXES,
    MENARD,
    METHOD_CODES,
    OTHERS,
    VALUE_SUFFIXES,
    Family,
)

Key = tuple[str, str]

_DISPLACEMENT = Meaning("displacement", "displacement", LENGTH)
_DIAMETER = Meaning("diameter", "probe's diameter", LENGTH)
_CELL_PRESSURE = Meaning("cell_pressure", "pressure", PRESSURE)
_METHODS = {code: method.value for method, code in METHOD_CODES.items()}
_INVALID = re.compile(r"(?<!not )\b(ignored?|invalid)\b", re.IGNORECASE)
# Sensors to average, the best set first.
_PRESSURE_CELLS = (["TPC"], ["TPCA"], [f"TPC{n}" for n in range(1, 7)], ["PRES"])
_ARMS = (["SAME"], ["ARMA"], *([f"{name}{n}" for n in range(1, 7)] for name in ("SA", "AX", "ARM")))


def read_tests(file: AgsFile, progress: Progress) -> None:
    for family, part in progress.shared_among((MENARD, OTHERS, AGS3, AS_REPORTED)):
        general = file.take(family.general)
        data = file.take(family.data) if family.data else Group("")
        listing = general if general.rows else data
        if listing.rows:
            _read_results(file, family, listing)
        if data.rows:
            _read_readings(file, family, data, general, part)


def _keys(family: Family, group: Group) -> list[Key]:
    depths = group.cells(family.depth)
    alike = {cell: f"{float(numeral.digits):.3f}" if (numeral := read_numeral(cell)) else cell for cell in set(depths)}
    return [(boring, alike[depth]) for boring, depth in zip(group.cells(boring_heading(group)), depths)]


def _looked_up(keys: Sequence[Key], family: Family, other: Group, heading: str) -> list[str]:
    """For each key, the first cell that another group has for that test."""
    pairs = zip(_keys(family, other), other.cells_with_unit(heading)) if heading in other else ()
    cells = {key: cell for key, cell in reversed(list(pairs)) if cell}
    return [cells.get(key, "") for key in keys] if cells else [""] * len(keys)


def _own_or_general(family: Family, group: Group, keys: Sequence[Key], general: Group, heading: str) -> list[str]:
    inherited = _looked_up(keys, family, general, heading)
    return [own or cell for own, cell in zip(group.cells_with_unit(heading), inherited)]


def _instruments(file: AgsFile, family: Family, codes: Sequence[str]) -> list[str]:
    """A contractor's own code is explained among the file's abbreviations."""
    if not family.shear_modulus:
        return [code and Instrument.PREBORED.value for code in codes]
    abbreviations = next((group for group in file.groups if group.name == "ABBR"), Group("ABBR"))
    rows = zip(*map(abbreviations.cells, ("ABBR_HDNG", "ABBR_CODE", "ABBR_DESC")))
    meanings = {code: text for heading, code, text in rows if heading == f"{family.key}_TYPE"}
    names = {code: instrument_named(f"{code} {meanings.get(code, '')}") or Instrument.OTHER for code in set(codes)}
    return [names[code].value for code in codes]


def _read_results(file: AgsFile, family: Family, group: Group) -> None:
    prefix, keys = family.general, _keys(family, group)
    table = file.table(group, depth=family.depth, computed_by=f"{prefix}_PROG", rejected=f"{prefix}_REJ")
    values = {name: group.cells_with_unit(family.heading_of(name)) for name in VALUE_SUFFIXES}
    if family is OTHERS and (parameters := file.take("PMTP")).rows:
        for name, heading in (("modulus", "PMTP_GI"), ("limit_pressure", "PMTP_PL"), ("at_rest_pressure", "PMTP_HO")):
            values[name] = [new or old for new, old in zip(_looked_up(keys, family, parameters, heading), values[name])]
        _account_for_children(file, family, parameters, keys, RESULTS)
    for name, cells in values.items():
        if bound := BOUND_MARKS[name]:
            marks = group.cells(f"{prefix}_{BOUND_SUFFIXES[bound]}")
            cells = [f">{cell}" if cell and mark == "Y" else cell for cell, mark in zip(cells, marks)]
        add_cells(table, name, family.heading_of(name), cells)
    _add_reload_modulus(file, family, group, table, keys)
    if family.shear_modulus and (moduli := [name for name in ("modulus", "reload_modulus") if name in table]):
        for name in moduli:
            table.derive(name, table.numbers(name, may_be_bound=True) * MODULUS_PER_SHEAR_MODULUS)
        file.findings.note(
            table.place, tr("shear moduli are converted by E = 2(1 + ν)G, with ν = {ratio}.", ratio=POISSON_RATIO)
        )
    add_cells(table, "limit_method", "method", [_METHODS.get(code, "") for code in group.cells(f"{prefix}_MPLM")])
    instruments = _instruments(file, family, group.cells(f"{family.key}_TYPE"))
    add_cells(table, "instrument", "type", instruments)
    if others := sorted(Instrument(name).label for name in set(instruments) - {"", Instrument.PREBORED.value}):
        file.findings.warn(
            table.place,
            tr(
                "it has tests that are not prebored ({others}). The design rules do not cover them.",
                others=listed(others),
            ),
        )
    names = table.texts("boring")
    read = read_results(table, names, depths_of_tests(table, names, fills_down=False), is_alone=True)
    if group.name == family.general:
        valued = [row for row, cells in enumerate(zip(*values.values())) if any(cells)]
        _refuse_second_tests(table, valued, keys, group.cells(family.reference))
        file.account(table, read, RESULTS)


def _add_reload_modulus(file: AgsFile, family: Family, group: Group, table: Table, keys: Sequence[Key]) -> None:
    if not family.loops:
        add_column(table, "reload_modulus", group, f"{family.general}_ER")
        return
    loops = file.take(family.loops)
    numbers = [(len(number), number) for number in loops.cells(family.loop_number)]
    order = sorted(range(len(numbers)), key=numbers.__getitem__)
    in_order = Group(loops.name, loops.headings, loops.units, [loops.rows[row] for row in order])
    add_cells(table, "reload_modulus", family.loop_modulus, _looked_up(keys, family, in_order, family.loop_modulus))
    _account_for_children(
        file, family, loops, keys, marked("loops, of which each test's first gives its reload modulus")
    )


def _account_for_children(file: AgsFile, family: Family, group: Group, keys: Sequence[Key], kind: str) -> None:
    table, known = file.table(group), set(keys)
    orphans = [row for row, key in enumerate(_keys(family, group)) if key not in known]
    table.set_aside(orphans, tr("its test is not in {group}. Correct its boring or depth.", group=family.general))
    file.account(table, set(range(len(table))), kind)


def _read_readings(file: AgsFile, family: Family, group: Group, general: Group, progress: Progress) -> None:
    progress.reach(0.1)
    prefix, keys = group.name, _keys(family, group)
    table = file.table(
        group,
        depth=family.depth,
        step=f"{prefix}_SEQ",
        pressure="PMMD_P60S",
        volume="PMMD_V60S" if family is MENARD else f"{prefix}_VOL",
        volume_30s=f"{prefix}_V30S",
        corrected_pressure="PMMD_CP",
        corrected_volume="PMMD_CVOL",
        creep_volume="PMMD_CREP",
        radial_strain=f"{prefix}_STRN",
        time=f"{prefix}_TIME",
    )
    _refuse_second_tests(table, range(len(table)), keys, group.cells(family.reference))
    for name, suffix in {"gauge_height": "DCU", "probe_volume": "VC", "probe": "REF", "reading_state": "RSTA"}.items():
        heading = f"{family.general}_{suffix}"
        add_cells(table, name, heading, _looked_up(keys, family, general, heading))
    if family is MENARD and "PMMG_RSTA" not in general:
        table.holds_raw_readings = True
    if family is not MENARD:
        table.derive("pressure", _mean_of_best(table, group, _PRESSURE_CELLS, _CELL_PRESSURE))
        heading = "PRTD_DIA" if family is AGS3 else "PMTG_DIAM"
        add_cells(table, "diameter", heading, _own_or_general(family, group, keys, general, heading), _DIAMETER)
        _derive_strain(table, group)
    codes = _own_or_general(family, group, keys, general, f"{family.key}_TYPE")
    add_cells(table, "instrument", "type", _instruments(file, family, codes))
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


def _refuse_second_tests(table: Table, rows: Sequence[int], keys: Sequence[Key], references: Sequence[str]) -> None:
    first: dict[Key, str] = {}
    seconds = {
        (keys[row], references[row]): row
        for row in rows
        if first.setdefault(keys[row], references[row]) != references[row]
    }
    table.set_aside(
        sorted(seconds.values()),
        tr("this is a second test at one depth of a boring. Remove one, or move it by a centimetre."),
    )


def _mean_of_best(table: Table, group: Group, sensor_sets: Sequence[list[str]], meaning: Meaning) -> Array:
    """For each row, the mean of the first set of sensors that gives anything."""
    means = np.full(len(table), np.nan)
    for suffixes in sensor_sets:
        headings = [heading for suffix in suffixes if (heading := f"{group.name}_{suffix}") in group]
        if headings and np.isnan(means).any():
            for heading in headings:
                add_column(table, heading, group, heading, meaning)
            values = np.array([table.numbers(heading) for heading in headings])
            counts = (~np.isnan(values)).sum(axis=0)
            mean = np.nansum(values, axis=0) / np.where(counts, counts, np.nan)
            means = np.where(np.isnan(means), mean, means)
    return means


def _derive_strain(table: Table, group: Group) -> None:
    displacements, diameters = _mean_of_best(table, group, _ARMS, _DISPLACEMENT), table.numbers("diameter")
    has_diameter = diameters > 0.001
    strains = displacements / np.where(has_diameter, diameters / 2, np.nan)
    given = table.numbers("radial_strain")
    table.derive("radial_strain", np.where(np.isnan(given), strains, given))
    if len(lost := np.flatnonzero(~np.isnan(displacements) & ~has_diameter)):
        table.warn_rows(
            lost,
            tr("arm displacements give no strain without the probe's diameter. Add it to the file."),
        )
