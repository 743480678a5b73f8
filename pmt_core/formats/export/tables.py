"""A site as rows under the canonical headings, for workbooks, CSV and the templates."""

# untranslated file: what is exported is the same in every language.

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import compress

from ... import crs
from ...gdal_calls import gdal_calls
from ...model.enumerations import CalibrationKind, Source
from ...model.flags import describe
from ...model.result import Result
from ...model.site import Boring, PressuremeterTest, Probe, SetAside, Site, depth_key
from ...progress import Progress
from ...units import KPA_PER_MPA
from ..merge.losses import holds_data
from ..tables.grids.sheet import Cell, OutputTable
from ..tables.records.borings import LOCAL, LOGGER
from ..tables.records.keys import optional
from ..tables.records.results import BOUND_MARKS
from ..tables.wording.cell_words import PROGRAM, SET_ASIDE
from .ground_model import UNITS, Cells, LogRow, formation_cells, log_rows, profile_cells

Results = Mapping[tuple[str, int], Result]

_RESULT_HEADINGS = {
    "modulus": "EM (MPa)",
    "limit_pressure": "pL (MPa)",
    "net_limit_pressure": "pL* (MPa)",
    "creep_pressure": "pf (MPa)",
    "net_creep_pressure": "pf* (MPa)",
    "reload_modulus": "Er (MPa)",
    "at_rest_pressure": "p0 (MPa)",
}
_TEST_KEY = ["boring", "depth (m)"]
TEMPLATE_HEADINGS = {
    "borings": ["boring", "x", "y", "crs", "ground_level (m)", "water_depth (m)"],
    "strata": ["boring", "top (m)", "base (m)", "soil", "unit_weight (kN/m3)", "description", "formation"],
    "results": [*_TEST_KEY, *_RESULT_HEADINGS.values()],
    "readings": [
        *_TEST_KEY,
        "probe",
        "probe_volume (cm3)",
        "gauge_height (m)",
        "pressure (kPa)",
        "v30 (cm3)",
        "v60 (cm3)",
    ],
    "calibrations": [
        *("probe", "kind", "pressure (kPa)", "volume (cm3)"),
        *("probe_volume (cm3)", "tube_diameter (mm)", "cell_length (mm)"),
    ],
}


@dataclass(frozen=True)
class ExportedTest:
    boring: str
    test: PressuremeterTest
    in_use: Result | None
    is_computed: bool
    """Whether `in_use` holds anything but what was reported."""
    was_set_aside: bool
    """It is empty, and stands for a test that an import could not bring in."""


def exported_tests(site: Site, results: Results) -> list[ExportedTest]:
    tests = []
    for boring in site.borings:
        lost = {depth_key(entry.depth or 0) for entry in boring.set_aside if is_exported(entry, boring)}
        for test in boring.tests:
            key = depth_key(test.depth)
            in_use = results.get((boring.name, key), test.reported)
            tests.append(ExportedTest(boring.name, test, in_use, _bare(in_use) != _bare(test.reported), key in lost))
    return tests


def is_exported(entry: SetAside, boring: Boring) -> bool:
    """Whether an export has a row for this entry. It has one only for a whole test at a known depth."""
    return any(depth_key(test.depth) == depth_key(entry.depth or 0) and not holds_data(test) for test in boring.tests)


def _bare(result: Result | None) -> Result:
    return replace(result or Result(Source.REPORTED), flags=(), fingerprint=None)


def system_name(site: Site) -> str | None:
    """An EPSG code if the site's system has one, or else WKT."""
    if site.crs_wkt is None:
        return None
    if crs.is_local(site.crs_wkt):
        return LOCAL
    with gdal_calls():
        system = crs.reference(site.crs_wkt)
        if system.GetAuthorityName(None) == "EPSG":
            return f"EPSG:{system.GetAuthorityCode(None)}"
        return str(system.ExportToWkt())


def calibration_rows(probe: Probe) -> Iterator[list[Cell]]:
    """Under the headings of the template."""
    lengths = [length and length * 1000 for length in (probe.tube_diameter, probe.cell_length)]
    sizes = [probe.cell_volume, *lengths]
    for kind, curve in ((CalibrationKind.MEMBRANE, probe.membrane), (CalibrationKind.SYSTEM, probe.system)):
        for point in zip(curve.pressure, curve.volume) if curve else ():
            yield [probe.name, kind.value, *point, *sizes]
    if any(sizes) and not probe.membrane and not probe.system:
        yield [probe.name, None, None, None, *sizes]


def site_tables(site: Site, results: Results, progress: Progress) -> list[OutputTable]:
    tests = exported_tests(site, results)
    system = system_name(site)
    result_headings = [*TEMPLATE_HEADINGS["results"], "limit_method"]
    reading_extras = ["radial_strain (%)", "time (s)", "step", "ignored", "reading_state", "instrument", "slotted_tube"]
    return [
        _table("borings", ["position_source"], [_boring_row(boring, system) for boring in site.borings]),
        _table(
            "strata",
            ["alpha", "friction_angle (deg)", "cohesion (kPa)", "intermediate", "formation_proposed", "stratum_part"],
            [_stratum_row(row) for row in log_rows(site)],
        ),
        _table(
            "results",
            ["limit_method", "instrument", "slotted_tube", "rejected", "source", "computed_by", "flags"],
            [_in_use_row(exported) for exported in progress.part(0.2, 0.3).over(tests)],
        ),
        OutputTable(
            "reported",
            result_headings,
            [_result_row(each, each.test.reported) for each in tests if each.is_computed and each.test.reported],
        ),
        _table(
            "readings", reading_extras, [row for one in progress.part(0.3, 1).over(tests) for row in _reading_rows(one)]
        ),
        _table("calibrations", [], [row for probe in site.probes.values() for row in calibration_rows(probe)]),
        _ground_model_table("formations", formation_cells(site), ["formation_order", "formation"], "retained "),
        _ground_model_table("typed_profiles", profile_cells(site), ["typed_profile", "base"]),
    ]


def _table(name: str, extra_headings: list[str], rows: list[list[Cell]]) -> OutputTable:
    """The template's columns, and those of the extra ones that hold anything."""
    headings = TEMPLATE_HEADINGS[name] + extra_headings
    is_kept = [
        heading not in extra_headings or any(row[index] not in (None, "") for row in rows)
        for index, heading in enumerate(headings)
    ]
    return OutputTable(name, list(compress(headings, is_kept)), [list(compress(row, is_kept)) for row in rows])


def _boring_row(boring: Boring, system: str | None) -> list[Cell]:
    x, y = boring.position or (None, None)
    source = LOGGER if boring.position_is_from_logger else None
    return [boring.name, x, y, system, boring.ground_level, boring.water_depth, source]


def _stratum_row(row: LogRow) -> list[Cell]:
    stratum = row.stratum
    return [
        *(row.boring, stratum.top, stratum.base, row.stated_soil, stratum.unit_weight, stratum.description),
        *(row.formation, stratum.alpha, stratum.friction_angle, stratum.cohesion),
        stratum.intermediate and stratum.intermediate.value,
        "yes" if row.is_proposed else None,
        row.part,
    ]


def _ground_model_table(name: str, rows: list[Cells], needed: list[str], qualifier: str = "") -> OutputTable:
    """The columns that tell the table's kind, and the others that hold anything."""
    meanings = [one for one in (rows[0] if rows else needed) if one in needed or any(r[one] is not None for r in rows)]
    headings = {one: f"{one} ({unit})" for one, unit in UNITS.items()}
    headings.update({one: qualifier + heading for one, heading in _RESULT_HEADINGS.items()})
    cells = [[row[one] for one in meanings] for row in rows]
    return OutputTable(name, [headings.get(one, one) for one in meanings], cells)


def _result_row(exported: ExportedTest, result: Result | None) -> list[Cell]:
    method = result.limit_method.value if result and result.limit_method else None
    return [exported.boring, exported.test.depth, *(_value(result, name) for name in _RESULT_HEADINGS), method]


def _value(result: Result | None, name: str) -> Cell:
    value = getattr(result, name, None)
    if value is None:
        return None
    if not getattr(result, BOUND_MARKS[name] or "", False):
        return float(value / KPA_PER_MPA)
    text = f"{value / KPA_PER_MPA:.12g}"
    # A fourth decimal keeps ">4.812" from being taken for thousands.
    return f">{text}0" if len(text.partition(".")[2]) == 3 else f">{text}"


def _in_use_row(exported: ExportedTest) -> list[Cell]:
    test, result = exported.test, exported.in_use
    boring, depth, modulus, *others = _result_row(exported, result)
    return [
        *(boring, depth, SET_ASIDE if exported.was_set_aside else modulus, *others),
        test.instrument.value if test.instrument else None,
        "yes" if test.in_slotted_tube else None,
        "yes" if test.picks.rejected else None,
        result.source.value if result else None,
        PROGRAM if exported.is_computed else None,
        describe(result.flags) if result else None,
    ]


def _reading_rows(exported: ExportedTest) -> Iterator[list[Cell]]:
    test, readings = exported.test, exported.test.readings
    start: list[Cell] = [exported.boring, test.depth, test.probe, test.cell_volume, test.gauge_height]
    end = [choice.value if choice else None for choice in (test.reading_state, test.instrument)]
    end.append("yes" if test.in_slotted_tube else None)
    columns = (readings.pressure, readings.volume_30s, readings.volume, readings.radial_strain * 100, readings.time)
    for *values, ignored in zip(*map(optional, (*columns, readings.step, readings.ignored))):
        yield [*start, *values, "yes" if ignored == 1 else None, *end]
