"""Invented files that others made, one for each habit of real files, against the values published with them."""

import pytest
from osgeo import gdal, osr

from pressuremeter.pmt_core.reduction.in_use import results_of

FRENCH = [(3, 12.0, 1.04), (5, 18.4, 1.61)]


@pytest.fixture
def load(files, outside_data):
    folder = outside_data / "inputs" / "field-habits"
    return lambda name, **options: files.load(folder / name, **{"crs": "EPSG:27700", **options})


def in_use(imported):
    (boring,) = imported.site.borings
    return [
        (test.depth, result.modulus / 1000, result.limit_pressure and result.limit_pressure / 1000)
        for test, result in zip(boring.tests, results_of(imported.site, boring))
    ]


def close_to(rows, tolerance=0.01):
    return [pytest.approx(row, rel=tolerance) for row in rows]


@pytest.mark.parametrize(
    "habit",
    [
        "dictionary_row_starting_group",
        "added_mean_columns_without_units",
        "level_in_metres_above_datum",
        "strata_overlap_in_one_boring",
        "missing_quote_in_a_stratum",
        "fill_and_decomposed_rock",
    ],
)
def test_ags3(load, habit):
    imported = load(f"ags3_{habit}.ags")
    (boring,) = imported.site.borings
    assert (boring.name, boring.position, boring.ground_level) == ("Q1", (412300, 287650), 7.35)
    assert in_use(imported) == close_to([(3, 10.64, 0.9), (7, 15.96, 1.5)])


def test_ags3_details(load, said):
    readings = load("ags3_added_mean_columns_without_units.ags").site.borings[0].tests[0].readings
    assert (len(readings), readings.pressure[-1], readings.radial_strain[-1]) == pytest.approx((13, 1000, 0.42))
    assert said(load("ags3_strata_overlap_in_one_boring.ags").warnings, "overlap")
    assert said(load("ags3_missing_quote_in_a_stratum.ags").warnings, "row 15")
    strata = load("ags3_fill_and_decomposed_rock.ags").site.borings[0].strata
    assert [stratum.soil.value for stratum in strata] == ["fill", "silt", "sand"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("control_plain_french_workbook", {}),
        ("french_labels_abbreviated", {}),
        ("calibration_sheets_citing_both_kinds", {}),
        ("calibration_first_pressure_blank", {}),
        ("no_probe_volume_anywhere", {"probe_volume": 535}),
    ],
)
def test_french_workbooks(load, name, options):
    found = [row for row in in_use(load(f"{name}.xlsx", **options)) if row[0] <= 5]
    assert found and found == close_to(FRENCH[: len(found)])


def test_french_details(load, said):
    assert len(in_use(load("french_labels_abbreviated.xlsx"))) == 2
    copied = load("depth_cell_left_from_copied_sheet.xlsx")
    assert [row[0] for row in in_use(copied)] == [3, 5, 7] and copied.warnings
    assert in_use(copied)[0][1] == pytest.approx(12.1, rel=0.01)
    assert said(load("same_readings_on_two_sheets.xlsx").warnings, "9 m", "3 m")


@pytest.mark.parametrize("name", ["same_quantity_in_two_units.xlsx", "english_labels_with_extra_words.xlsx"])
def test_english_workbooks(load, name):
    imported = load(name)
    assert (imported.site.borings[0].name, imported.site.borings[0].water_depth) == ("4", 1.6)
    assert [row[:2] for row in in_use(imported)] == close_to([(2, 8.4), (4.5, 16.9)], 0.03)


@pytest.mark.parametrize(
    ("name", "modulus"), [("strain_as_a_fraction.csv", 8.4), ("dense_curve_still_until_lift_off.csv", 8)]
)
def test_curves(load, name, modulus):
    assert in_use(load(name))[0][1] == pytest.approx(modulus, rel=0.03)


@pytest.mark.parametrize(
    "name",
    [
        "results_keyed_by_site_code.txt",
        "several_tables_in_one_text_file.txt",
        "results_with_spanish_headings.csv",
        "results_in_old_excel_format.xls",
    ],
)
def test_results(load, name):
    if name.endswith(".xls") and not gdal.GetDriverByName("XLS"):
        pytest.skip("This GDAL has no XLS driver.")
    imported = load(name)
    assert imported.site.borings[0].name == "PZ7"
    assert in_use(imported) == close_to([(1, 4.2, 0.55), (2, 6.9, 0.78), (3, 9.4, 1.05)])


def test_other_tables(load):
    assert load("several_tables_in_one_text_file.txt").site.borings[0].position == (652100, 6861200)
    tests = load("log_without_a_boring_column.csv").site.borings[0].tests
    assert [test.reported.net_limit_pressure for test in tests] == pytest.approx([540, 760, 1020])
    readings = (
        load("one_test_without_boring_or_depth.csv", boring="PZ7", test_depth=3).site.borings[0].tests[0].readings
    )
    assert (len(readings), readings.pressure[-1], readings.volume[-1]) == pytest.approx((12, 1080, 670))
    strata = load("strata_as_depth_ranges.csv").site.borings[0].strata
    assert [(one.top, one.base, one.soil.value) for one in strata] == [(0, 0.4, "fill"), (0.4, 6, "clay")]


def test_degrees_minutes_seconds(load):
    site = load("positions_in_degrees_minutes_seconds.csv", crs="EPSG:2154").site
    grid, degrees = osr.SpatialReference(site.crs_wkt), osr.SpatialReference()
    degrees.ImportFromEPSG(4326)
    found = osr.CoordinateTransformation(grid, degrees).TransformPoint(*site.borings[0].position)
    assert found[:2] == pytest.approx((47.208472, 2.0875), abs=1e-6)
