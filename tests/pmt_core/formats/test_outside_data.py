"""Other people's files, against the values published with them."""

import pytest

from pressuremeter.pmt_core.formats import ExportFormat, export_site
from pressuremeter.pmt_core.model.enumerations import Instrument


def test_french_log(files, outside_data):
    first, second = files.load(outside_data / "inputs" / "log-french.csv").site.borings
    assert (first.name, second.name, len(first.tests) + len(second.tests)) == ("SP1", "SP2", 7)
    deepest = first.tests[3].reported
    assert (deepest.modulus, deepest.net_limit_pressure, deepest.limit_is_lower_bound) == (112_000, 4800, True)
    assert [test.reported.modulus for test in second.tests[1:]] == [None, 1_250_000]


def test_american_log(files, outside_data):
    tests = files.tests(outside_data / "inputs" / "log-us.txt")
    assert [test.depth for test in tests] == [1.524, 3.048, 4.572]
    assert [test.reported.modulus for test in tests] == pytest.approx([11_010, 16_280, 118_700], rel=1e-3)


def test_borings_in_degrees(files, outside_data, said):
    imported = files.load(outside_data / "inputs" / "borings-lonlat.csv")
    assert [boring.name for boring in imported.site.borings] == ["007", "7", "7bis", "12", "13"]
    assert imported.site.borings[4].position is None and said(imported.warnings, "boring 13")


def test_field_workbook_matches_the_loggers_files(files, outside_data):
    sites = [files.load(outside_data / path).site for path in ("inputs/field-sheets.xlsx", "field-data/bor")]
    typed, logged = (site.borings[0].tests[0] for site in sites)
    assert (typed.depth, typed.gauge_height, len(typed.readings)) == (logged.depth, logged.gauge_height, 14)
    assert all((a == b).all() for a, b in zip(typed.readings.columns()[:3], logged.readings.columns()))
    assert {**vars(sites[0].probe_of(typed)), "name": ""} == {**vars(sites[1].probe_of(logged)), "name": ""}


def test_seven_borings(files, outside_data):
    imported = files.load(outside_data / "field-data" / "logs", pressure_unit="bar", crs="EPSG:2154")
    assert (imported.borings_added, imported.tests_added) == (7, 75)
    assert all(boring.position for boring in imported.site.borings)


def test_forth_crossing_imports_and_returns_through_ags4(files, outside_data):
    site = files.load(outside_data / "field-data" / "ags3", crs="EPSG:27700").site
    tests = [test for boring in site.borings for test in boring.tests]
    assert (len(site.borings), len(tests), sum(bool(t.reported and t.reported.modulus) for t in tests)) == (15, 52, 39)
    assert {test.instrument for test in tests} == {Instrument.DILATOMETER, Instrument.SELF_BORING}
    exported = export_site(site, {}, files.folder / "site.ags", ExportFormat.AGS)
    assert files.load(*exported.paths, site=site, replace=True).site == site
