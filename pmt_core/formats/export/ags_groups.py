"""A site as AGS 4.2 groups. Prebored tests go in the Ménard groups, and the rest in the general ones."""

# untranslated file: what is exported is the same in every language.

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from ... import crs
from ...model.enumerations import Instrument, ReadingState
from ...model.flags import describe
from ...model.result import Result
from ...model.site import Array, Boring, Site
from ...progress import Progress
from ...units import KPA_PER_MPA, MODULUS_PER_SHEAR_MODULUS
from ..ags.abbreviations import (
    AS_REPORTED,
    BOUND_SUFFIXES,
    FORMATION_HEADINGS,
    GRIDS,
    MENARD,
    METHOD_CODES,
    OTHERS,
    PROFILE_HEADINGS,
    VALUE_SUFFIXES,
    Family,
)
from ..tables.grids.sheet import Cell
from ..tables.records.borings import LOGGER
from ..tables.records.formations import BASES
from ..tables.records.keys import optional
from ..tables.wording.cell_words import PROGRAM
from ..tables.wording.meanings import MEANINGS
from .ags_syntax import NUMBER, PROJECT_ID, Field, OutputGroup, ags_text, latin
from .ground_model import UNITS, Cells, LogRow, formation_cells, log_rows, profile_cells
from .tables import ExportedTest, Results, calibration_rows, exported_tests, system_name

Item = TypeVar("Item")

_INSTRUMENT_CODES = {
    Instrument.PREBORED: "MPM",
    Instrument.SELF_BORING: "SBP",
    Instrument.PUSHED: "PIP",
    Instrument.DILATOMETER: "HPD",
    Instrument.OTHER: "UNKNOWN",
}
_ABBREVIATIONS = {
    "MPM": "Menard Pressuremeter",
    "SBP": "Self boring pressuremeter",
    "PIP": "Push-in pressuremeter",
    "HPD": "High pressure dilatometer",
    "UNKNOWN": "Another type, or not stated",
    **{code: method.value.capitalize() for method, code in METHOD_CODES.items()},
}
# The standard's headings, in the order that it requires. Any other is declared, and follows them.
_STANDARD = {
    "PMMG": ("DCU", "REF", "TYPE", "EM", "MPL", "MPLM", "PF", "REM"),
    "PMMD": ("SEQ", "P60S", "V30S", "V60S", "CP", "CVOL", "CREP", "REM"),
    "PMTG": ("REF", "TYPE", "HO", "GI", "PL", "REM"),
    "PMTD": ("SEQ", "TPC", "VOL", "REM", "TIME"),
}
_BORING = Field("LOCA_ID", "ID")


def site_as_ags(site: Site, results: Results, progress: Progress) -> str:
    tests = exported_tests(site, results)
    menard = [each for each in tests if each.test.instrument in (None, Instrument.PREBORED)]
    others = [each for each in tests if each.test.instrument not in (None, Instrument.PREBORED)]
    grid, locations = _locations(site)
    formations = formation_cells(site)
    codes = {str(row["formation"]): f"F{row['formation_order']}" for row in formations}
    groups = [locations, _strata(site, codes), _water(site)]
    for (family, members), part in progress.part(0, 0.6).shared_among([(MENARD, menard), (OTHERS, others)]):
        groups += [_general(family, members), _data(family, members, part), _loops(family, members)]
    groups += [_reported([each for each in tests if each.is_computed and each.test.reported]), _calibrations(site)]
    groups += [
        _ground_model_group(FORMATION_HEADINGS, formations, "Formations from the top down, with any retained values"),
        _ground_model_group(PROFILE_HEADINGS, profile_cells(site), "Layers of the ground profiles that were typed"),
    ]
    names = {code: name for name, code in codes.items()}
    grids = {grid: latin(crs.name(site.crs_wkt))} if grid and site.crs_wkt else {}
    return ags_text(groups, {**_ABBREVIATIONS, **grids, **names}, progress.part(0.6, 1))


def _number(heading: str, unit: str, description: str = "", is_key: bool = False) -> Field:
    return Field(heading, NUMBER, unit, description, is_key, least_places=2 if unit in ("m", "MPa") else 0)


def _group(name: str, items: Sequence[Item], columns: dict[Field, Callable[[Item], Cell]]) -> OutputGroup:
    return OutputGroup(name, list(columns), [[cell_of(item) for cell_of in columns.values()] for item in items])


def _locations(site: Site) -> tuple[str | None, OutputGroup]:
    system = system_name(site)
    has_code = system is None or system in GRIDS.values() or system.startswith("EPSG:")
    grid = next((code for code, known in GRIDS.items() if known == system), system if has_code else "WKT")
    metres = crs.metres_per_unit(site.crs_wkt) if site.crs_wkt else 1.0
    columns: dict[Field, Callable[[Boring], Cell]] = {
        _BORING: lambda boring: boring.name,
        _number("LOCA_NATE", "m"): lambda boring: boring.position[0] * metres if boring.position else None,
        _number("LOCA_NATN", "m"): lambda boring: boring.position[1] * metres if boring.position else None,
        Field("LOCA_GREF", "PA"): lambda _: grid,
        _number("LOCA_GL", "m"): lambda boring: boring.ground_level,
        Field("LOCA_PSRC", description="Source of the position"): (
            lambda boring: LOGGER if boring.position_is_from_logger else None
        ),
    }
    if system and not has_code:
        columns[Field("LOCA_WKT", description="Coordinate system as well-known text")] = lambda _: latin(system)
    return grid, _group("LOCA", site.borings, columns)


def _strata(site: Site, codes: dict[str, str]) -> OutputGroup:
    """`codes` has that of each formation."""
    rows = list(log_rows(site))
    columns: dict[Field, Callable[[LogRow], Cell]] = {
        _BORING: lambda row: row.boring,
        _number("GEOL_TOP", "m"): lambda row: row.stratum.top,
        _number("GEOL_BASE", "m"): lambda row: row.stratum.base,
        Field("GEOL_DESC"): lambda row: latin(row.stratum.description or ""),
        Field("GEOL_GEOL", "PA"): lambda row: codes.get(row.formation or ""),
        Field("GEOL_SOIL", description="Soil class for design, where it is not inferred from the description"): (
            lambda row: row.stated_soil
        ),
        _number("GEOL_UWT", "kN/m3", "Unit weight"): lambda row: row.stratum.unit_weight,
        _number("GEOL_ALPH", "", "Rheological factor"): lambda row: row.stratum.alpha,
        _number("GEOL_PHI", "deg", "Effective friction angle"): lambda row: row.stratum.friction_angle,
        _number("GEOL_COH", "kPa", "Effective cohesion"): lambda row: row.stratum.cohesion,
        Field(
            "GEOL_INTM", description="Intermediate soil of NF P94-262, where it is not inferred from the description"
        ): lambda row: row.stratum.intermediate and row.stratum.intermediate.value,
    }
    if codes:
        proposed = Field("GEOL_PROP", "YN", "", "The formation is a program's proposal")
        part = Field("GEOL_PART", description="Continued: the stratum above goes on. Unlogged: only a formation")
        columns.update({proposed: lambda row: "Y" if row.is_proposed else None, part: lambda row: row.part})
    return _group("GEOL", rows, columns)


def _ground_model_group(headings: dict[str, str], rows: Sequence[Cells], description: str) -> OutputGroup:
    name = next(iter(headings.values())).partition("_")[0]
    fields = [
        Field("PROJ_ID", "ID", "", "Project identifier", is_key=True),
        _number(f"{name}_SEQ", "", "Sequence number", is_key=True),
    ]
    for meaning, heading in headings.items():
        label = MEANINGS[meaning].label.capitalize()
        unit = "MPa" if meaning in BASES.values() else UNITS.get(meaning, "")
        fields.append(_number(heading, unit, label) if MEANINGS[meaning].dimension else Field(heading, "X", "", label))
    cells: list[list[Cell]] = [[PROJECT_ID, at, *map(row.get, headings)] for at, row in enumerate(rows, 1)]
    return OutputGroup(name, fields, cells, description, "PROJ")


def _water(site: Site) -> OutputGroup:
    rows: list[list[Cell]] = [[b.name, b.water_depth] for b in site.borings if b.water_depth is not None]
    return OutputGroup("WSTG", [_BORING, _number("WSTG_DPTH", "m")], rows)


def _key_fields(family: Family) -> list[Field]:
    return [_BORING, _number(family.depth, "m"), Field(family.reference)]


def _key(exported: ExportedTest) -> list[Cell]:
    return [exported.boring, exported.test.depth, "1"]


def _test_group(name: str, family: Family, rows: Sequence[tuple[ExportedTest, dict[Field, Cell]]]) -> OutputGroup:
    standard = [f"{name}_{suffix}" for suffix in _STANDARD.get(name, ())]
    ranks = {heading: rank for rank, heading in enumerate(standard)}
    fields = sorted(rows[0][1] if rows else (), key=lambda each: ranks.get(each.heading, len(ranks)))
    return OutputGroup(
        name,
        [*_key_fields(family), *(each._replace(description="") if each.heading in ranks else each for each in fields)],
        [[*_key(exported), *(cells[each] for each in fields)] for exported, cells in rows],
    )


def _in_file_units(family: Family, name: str, result: Result | None) -> tuple[str, float | None]:
    value = getattr(result, name, None)
    if family.shear_modulus and not name.endswith("modulus"):
        return "kPa", value
    return "MPa", value and value / KPA_PER_MPA / (MODULUS_PER_SHEAR_MODULUS if family.shear_modulus else 1)


def _result_cells(family: Family, result: Result | None) -> dict[Field, Cell]:
    cells: dict[Field, Cell] = {}
    for name in VALUE_SUFFIXES:
        unit, value = _in_file_units(family, name, result)
        cells[_number(family.heading_of(name), unit, MEANINGS[name].label.capitalize())] = value
    for mark, suffix in BOUND_SUFFIXES.items():
        description = f"The {mark.replace('_', ' ').replace(' is ', ' value is a ')}"
        cells[Field(f"{family.general}_{suffix}", "YN", "", description)] = "Y" if getattr(result, mark, 0) else None
    method = METHOD_CODES[result.limit_method] if result and result.limit_method else None
    cells[Field(f"{family.general}_MPLM", "PA", "", "Method of the limit pressure")] = method
    return cells


def _remark(exported: ExportedTest) -> str:
    """Other programs ignore the declared headings, so what matters is said here too."""
    result = exported.in_use
    bounds = [mark.partition("_")[0] for mark in BOUND_SUFFIXES if getattr(result, mark, False)]
    sentences = [
        "REJECTED." if exported.test.picks.rejected else "",
        "NO VALUES: the test could not be read from its original file." if exported.was_set_aside else "",
        "Made in a slotted tube." if exported.test.in_slotted_tube else "",
        f"Lower bounds only: {', '.join(bounds)}." if bounds else "",
        describe(result.flags) if result else "",
    ]
    return latin(" ".join(filter(None, sentences)))


def _general(family: Family, tests: Sequence[ExportedTest]) -> OutputGroup:
    def cells(exported: ExportedTest) -> dict[Field, Cell]:
        test, prefix = exported.test, family.general
        state = test.reading_state.value if test.reading_state else None
        return {
            **_result_cells(family, exported.in_use),
            _number(f"{prefix}_DCU", "m", "Height of the gauge above the ground"): test.gauge_height,
            Field(f"{prefix}_REF"): test.probe,
            Field(f"{prefix}_TYPE", "PA"): _INSTRUMENT_CODES[test.instrument] if test.instrument else None,
            Field(f"{prefix}_REM"): _remark(exported),
            _number(f"{prefix}_VC", "cm3", "Volume of the probe's cell"): test.cell_volume,
            Field(f"{prefix}_RSTA", description="Whether the readings are raw or corrected, if known"): state,
            Field(f"{prefix}_REJ", "YN", "", "Rejected by the engineer"): "Y" if test.picks.rejected else None,
            Field(f"{prefix}_SLOT", "YN", "", "Made in a slotted tube"): "Y" if test.in_slotted_tube else "N",
            Field(f"{prefix}_LOST", "YN", "", "The test could not be read from its original file"): (
                "Y" if exported.was_set_aside else None
            ),
            Field(f"{prefix}_PROG", description="Program that computed these values"): (
                PROGRAM if exported.is_computed else None
            ),
        }

    return _test_group(family.general, family, [(exported, cells(exported)) for exported in tests])


def _reading_columns(family: Family, exported: ExportedTest) -> dict[Field, Array]:
    readings, prefix = exported.test.readings, family.data
    nothing = np.full(len(readings), np.nan)
    steps = readings.step
    if np.isnan(steps).any() or (np.diff(steps) <= 0).any():
        steps = np.arange(1.0, len(readings) + 1)
    columns = {
        _number(f"{prefix}_SEQ", ""): steps,
        _number(f"{prefix}_STRN", "%", "Radial strain"): readings.radial_strain * 100,
        _number(f"{prefix}_TIME", "s", "Time since the start of the test"): readings.time,
    }
    at_30s = _number(f"{prefix}_V30S", "cm3", "Volume at 30 s")
    if family is OTHERS:
        pressure, volume = _number("PMTD_TPC", "kPa"), _number("PMTD_VOL", "cm3")
        return {**columns, pressure: readings.pressure, volume: readings.volume, at_30s: readings.volume_30s}
    raw = [_number("PMMD_P60S", "MPa"), _number("PMMD_V60S", "cm3"), at_30s]
    corrected = [_number("PMMD_CP", "MPa"), _number("PMMD_CVOL", "cm3"), _number("PMMD_CREP", "cm3")]
    is_corrected = exported.test.reading_state is ReadingState.CORRECTED
    third = np.round(readings.volume - readings.volume_30s, 9) if is_corrected else readings.volume_30s
    values = zip(corrected if is_corrected else raw, (readings.pressure / KPA_PER_MPA, readings.volume, third))
    return {**columns, **dict.fromkeys(raw + corrected, nothing), **dict(values)}


def _data(family: Family, tests: Sequence[ExportedTest], progress: Progress) -> OutputGroup:
    def rows() -> Iterator[tuple[ExportedTest, dict[Field, Cell]]]:
        remark = Field(f"{family.data}_REM")
        for exported in progress.over(tests):
            columns = _reading_columns(family, exported)
            remarks = ["Ignored" if mark == 1 else None for mark in exported.test.readings.ignored]
            for values in zip(*map(optional, columns.values()), remarks):
                yield exported, dict(zip([*columns, remark], values))

    return _test_group(family.data, family, list(rows()))


def _loops(family: Family, tests: Sequence[ExportedTest]) -> OutputGroup:
    moduli = [(exported, _in_file_units(family, "reload_modulus", exported.in_use)[1]) for exported in tests]
    number = Field(family.loop_number, "X" if family is MENARD else "0DP")
    fields = [*_key_fields(family), number, _number(family.loop_modulus, "MPa")]
    return OutputGroup(family.loops, fields, [[*_key(exported), "1", value] for exported, value in moduli if value])


def _reported(tests: Sequence[ExportedTest]) -> OutputGroup:
    def cells(result: Result | None) -> dict[Field, Cell]:
        unit, value = _in_file_units(AS_REPORTED, "reload_modulus", result)
        return {**_result_cells(AS_REPORTED, result), _number("PMRR_ER", unit, "Reload modulus"): value}

    group = _test_group("PMRR", AS_REPORTED, [(exported, cells(exported.test.reported)) for exported in tests])
    descriptions = ("Location identifier", "Depth of test", "Test reference")
    keys = [each._replace(description=text, is_key=True) for each, text in zip(group.fields, descriptions)]
    description = "Pressuremeter results as first reported, where the values in use differ"
    return OutputGroup("PMRR", [*keys, *group.fields[len(keys) :]], group.rows, description, "LOCA")


def _calibrations(site: Site) -> OutputGroup:
    fields = [
        Field("PROJ_ID", "ID", "", "Project identifier", is_key=True),
        _number("PMCA_SEQ", "", "Sequence number", is_key=True),
        Field("PMCA_PROB", "X", "", "Probe, as in PMMG_REF or PMTG_REF", is_key=True),
        Field("PMCA_KIND", description="Membrane (in air) or system (in a tube)"),
        _number("PMCA_PRES", "kPa", "Pressure"),
        _number("PMCA_VOL", "cm3", "Volume"),
        _number("PMCA_VC", "cm3", "Volume of the probe's cell"),
        _number("PMCA_TDIA", "mm", "Diameter of the calibration tube"),
        _number("PMCA_CLEN", "mm", "Length of the probe's cell"),
    ]
    rows: list[list[Cell]] = [
        [PROJECT_ID, number, *row]
        for probe in site.probes.values()
        for number, row in enumerate(calibration_rows(probe), 1)
    ]
    return OutputGroup("PMCA", fields, rows, "Pressuremeter probes and their calibrations", "PROJ")
