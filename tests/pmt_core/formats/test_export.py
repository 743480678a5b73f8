import zipfile
from dataclasses import replace

import numpy as np
import pytest

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import UnwritableError
from pressuremeter.pmt_core.formats import ExportFormat, ImportOptions, export_site, preview, write_templates
from pressuremeter.pmt_core.model.enumerations import Instrument, LimitMethod, ReadingState, SetAsidePart, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import (
    Boring,
    Calibration,
    Picks,
    PressuremeterTest,
    Probe,
    Readings,
    SetAside,
    Site,
    Stratum,
)
from pressuremeter.pmt_core.model.soils import Soil

HOLDS = Readings.of([82.5, 1240, 2500], volume=[50, 120.25, 200], volume_30s=[48, np.nan, 191], step=[2, 3, 5])
ARMS = Readings.of([-3, 100, 900], radial_strain=[0, 0.001234, 0.05], time=[0, 30, 90], ignored=[1, np.nan, np.nan])
REPORTED = Result(
    Source.REPORTED,
    modulus=12345.6,
    net_limit_pressure=4812,
    creep_pressure=1240,
    reload_modulus=40000,
    at_rest_pressure=35,
    limit_is_lower_bound=True,
    limit_method=LimitMethod.LOWER_BOUND,
)
TESTS = (
    PressuremeterTest(1.524, HOLDS, ReadingState.RAW, probe="-S1", gauge_height=1.2, in_slotted_tube=True),
    PressuremeterTest(3, HOLDS, ReadingState.CORRECTED, Instrument.PREBORED, cell_volume=535, reported=REPORTED),
    PressuremeterTest(4, ARMS, instrument=Instrument.DILATOMETER, reported=REPORTED),
    PressuremeterTest(5, HOLDS, instrument=Instrument.PUSHED, probe="bare", picks=Picks(rejected=True)),
    PressuremeterTest(6, ARMS),
    PressuremeterTest(7, instrument=Instrument.OTHER, reported=REPORTED, in_slotted_tube=True),
    PressuremeterTest(8),
)
STRATA = (
    Stratum(0, 1.524, Soil.CLAY, True, None, '+ argile sableuse, "très" molle'),
    Stratum(1.524, 9, Soil.ROCK, False, 22.5, "@ the base", 0.5, 37.5, 0),
    Stratum(9, 10, None, cohesion=12.5),
)
SITE = Site(
    (
        Boring("=1+1", (700000.123, 6600000.5), False, -1.75, 2.5, STRATA, TESTS),
        Boring("007", (700040, 6600000), True, tests=(PressuremeterTest(2, reported=REPORTED),)),
        Boring("'=Pré"),
    ),
    {
        "-S1": Probe("-S1", None, 0.066, 0.21, Calibration((20, 50), (100, 400)), Calibration((500, 2e3), (150, 155))),
        "bare": Probe("bare", 184.977),
    },
    crs.wkt("EPSG:2154"),
)
IN_USE = {
    ("=1+1", 1524): Result(Source.AUTOMATIC, 48900, 4000, 3970, flags=(Flag.LIMIT_UNCERTAIN, Flag.COMPRESSIBLE_SYSTEM)),
    ("=1+1", 3000): Result(Source.MANUAL, 20000, 2000),
    ("=1+1", 4000): replace(REPORTED, limit_pressure=4847),
    ("007", 2000): replace(REPORTED, limit_pressure=4847),
}
OWN_SYSTEM = crs.wkt("EPSG:2154").replace("700000", "700100").rpartition(",USAGE")[0] + "]"


def export(files, format, site=SITE, results=IN_USE):
    name = "out" if format is ExportFormat.CSV else f"out.{format.value}"
    return export_site(site, results, files.folder / name, format)


@pytest.mark.parametrize("results", [{}, IN_USE])
@pytest.mark.parametrize("format", ExportFormat)
def test_export_then_import_returns_the_same_data(files, format, results):
    paths = export(files, format, results=results).paths
    site = files.load(*paths).site
    assert site.crs_wkt == SITE.crs_wkt and site.probes == SITE.probes
    assert [replace(boring, tests=()) for boring in site.borings] == [replace(b, tests=()) for b in SITE.borings]
    for boring, original in zip(site.borings, SITE.borings):
        assert len(boring.tests) == len(original.tests)
        for test, expected in zip(boring.tests, original.tests):
            assert test.readings.same_as(expected.readings)
            for name, value in vars(expected.reported or REPORTED).items():
                read = getattr(test.reported or REPORTED, name)
                assert read == (pytest.approx(value) if isinstance(value, (int, float)) else value)
            assert bool(test.reported) == bool(expected.reported)
            assert replace(test, readings=expected.readings, reported=expected.reported, origin=None) == expected
    assert files.load(*paths, site=SITE, replace=True).site == SITE


@pytest.mark.parametrize("system", [None, crs.LOCAL_GRID, "EPSG:27700", OWN_SYSTEM])
@pytest.mark.parametrize("format", [ExportFormat.AGS, ExportFormat.CSV])
def test_coordinate_system_returns(files, format, system):
    position = (400000, 300000) if system == "EPSG:27700" else (700000, 6600000) if system else None
    original = Site((Boring("A", position),), crs_wkt=system and crs.wkt(system))
    site = files.load(*export(files, format, original).paths).site
    assert site.borings == original.borings
    assert site.crs_wkt is None if system is None else crs.reference(site.crs_wkt).IsSame(crs.reference(system))


@pytest.mark.parametrize("site", [SITE, Site((Boring("A"),), crs_wkt=OWN_SYSTEM)])
def test_ags_passes_the_checker(files, site):
    checker = pytest.importorskip("python_ags4.AGS4")
    report = checker.check_file(export(files, ExportFormat.AGS, site).paths[0])
    assert {rule: errors for rule, errors in report.items() if "AGS Format Rule" in rule or "Error" in rule} == {}


def test_ags_standard_headings_hold_the_values_in_use(files):
    tables, _ = pytest.importorskip("python_ags4.AGS4").AGS4_to_dataframe(export(files, ExportFormat.AGS).paths[0])
    assert [float(cell) for cell in tables["PMMG"]["PMMG_EM"][2:4]] == [48.9, 20]
    assert float(tables["PMTG"]["PMTG_GI"][2]) == pytest.approx(12.3456 / 2.66)
    assert "Lower bounds only: limit" in tables["PMTG"]["PMTG_REM"][2]


def test_computed_values_count_as_reported_only_without_readings(files, said):
    export(files, ExportFormat.CSV)
    imported = files.load(files.folder / "out" / "results.csv")
    assert imported.site.borings[0].tests[0].reported.modulus == 48900 and said(imported.warnings, "count as reported")


def test_text_never_becomes_a_formula(files):
    export(files, ExportFormat.CSV)
    strata = (files.folder / "out" / "strata.csv").read_text(encoding="utf-8-sig")
    assert "\n'=1+1,0," in strata and "\"'+ argile" in strata and ",'@ the base" in strata
    assert ",-1.75," in (files.folder / "out" / "borings.csv").read_text(encoding="utf-8-sig")
    with zipfile.ZipFile(export(files, ExportFormat.XLSX).paths[0]) as archive:
        assert b"<t>=1+1</t>" in archive.read("xl/sharedStrings.xml")
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_new_export_leaves_no_stale_table(files):
    export(files, ExportFormat.CSV)
    export(files, ExportFormat.CSV, Site((Boring("A"),)))
    assert files.load(files.folder / "out").site.borings == (Boring("A"),)


def test_what_is_left_behind_is_said(files, said):
    boring = Boring(
        "A", strata=(Stratum(0, 1, None, description="cœur ≥ 2"),), tests=(PressuremeterTest(1, picks=Picks(1)),)
    )
    warnings = export(files, ExportFormat.AGS, Site((boring,))).warnings
    assert said(warnings, "picks of 1 test") and said(warnings, "1 description")


@pytest.mark.parametrize("format", ExportFormat)
def test_a_test_that_was_set_aside_is_still_missed_after_an_export(files, said, format):
    tests = (PressuremeterTest(1, reported=REPORTED), PressuremeterTest(2), PressuremeterTest(3))
    original = Site((Boring("A", tests=tests, set_aside=(SetAside(SetAsidePart.TEST, 2, "log.csv", 3),)),))
    exported = export(files, format, original, {})
    imported = files.load(*exported.paths, strict=True)
    (boring,) = imported.site.borings
    assert [(entry.part, entry.depth) for entry in boring.set_aside] == [(SetAsidePart.TEST, 2)]
    assert [test.depth for test in boring.tests] == [1, 2, 3] and boring.tests[1].reported is None
    assert not exported.warnings and said(imported.warnings, "still missing")
    for site in (original, imported.site):
        assert files.load(*exported.paths, site=site).site == site
    mended = files.load(files.write("boring,depth,EM (MPa)\nA,2,9\n"), site=imported.site).site
    assert not files.load(*exported.paths, site=mended).site.borings[0].set_aside


def test_a_loss_that_the_export_cannot_carry_is_said(files, said):
    lost = (SetAside(SetAsidePart.TEST, None, "log.csv", 3),)
    assert said(export(files, ExportFormat.CSV, Site((Boring("A", set_aside=lost),))).warnings, "set aside", "of A")


def test_unwritable_path_is_explained(files):
    with pytest.raises(UnwritableError, match=r"out\.xlsx cannot be written: File exists\. Close it"):
        export_site(SITE, {}, files.write("", "file") / "out.xlsx", ExportFormat.XLSX)


@pytest.mark.parametrize("format", [ExportFormat.XLSX, ExportFormat.CSV])
def test_templates_are_understood(files, format):
    tables = preview(write_templates(files.folder / f"blank.{format.value}", format).paths, ImportOptions())
    assert sorted(table.kinds for table in tables) == [
        ("borings",),
        ("calibrations",),
        ("readings",),
        ("results",),
        ("strata",),
    ]
    assert all(heading.meaning for table in tables for heading in table.sheet.areas[0].headings.values())
