"""pmt:groundsettlement, as a user runs it."""

import re
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import pytest
from layered_ground import layered_ground
from osgeo import gdal, osr
from pytest import approx
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsRasterLayer,
    QgsVectorLayer,
)
from shapely import affinity
from shapely.geometry import MultiPolygon, Polygon, box

from pressuremeter.pmt_core.language import speaking
from pressuremeter.processing.algorithms.loaded_areas.ground_settlement import GroundSettlement

EAST, NORTH = 700000, 6600000
SLAB = box(EAST - 10, NORTH - 20, EAST + 10, NORTH + 20)
AWKWARD = "<b>a\"'$x$=1/.."


@pytest.fixture
def site(site_of):
    places = [(EAST + x, NORTH + y) for x in (-30, 30) for y in (-30, 30)]
    found = (
        layered_ground((8, "clay", 4000, 400), name=f"B{n}", position=at, alpha=2 / 3) for n, at in enumerate(places)
    )
    return site_of(*(replace(one, boring=replace(one.boring, ground_level=100.0)) for one in found))


@pytest.fixture
def settle(run, site, rows_of, tmp_path):
    def rows(**given):
        usual = {"SITE": site, "SUBSTRATUM_DEPTH": 8, "CELL_SIZE": 1, "OUTPUT": tmp_path / "rows.gpkg"}
        results = run("groundsettlement", **{**usual, **given})
        return rows_of(results["OUTPUT"]), results

    return rows


def value_at(path, east, north):
    raster = gdal.Open(str(path))
    west, size, _, top, _, _ = raster.GetGeoTransform()
    cell = raster.GetRasterBand(1).ReadRaster(int((EAST + east - west) / size), int((top - NORTH - north) / size), 1, 1)
    return np.frombuffer(cell)[0]


def levels_file(path, values, code=2154):
    """Cells of 1 m, centred on the site. −9999 is empty."""
    rows, columns = values.shape
    raster, system = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Float64), osr.SpatialReference()
    system.ImportFromEPSG(2154)
    raster.SetGeoTransform((EAST - columns / 2, 1, 0, NORTH + rows / 2, 0, -1))
    raster.SetProjection(system.ExportToWkt())
    raster.GetRasterBand(1).SetNoDataValue(-9999)
    raster.GetRasterBand(1).WriteRaster(0, 0, columns, rows, values.astype(float).tobytes())
    gdal.Warp(str(path), raster, dstSRS=f"EPSG:{code}")
    return path


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326"])
def test_the_rows_and_the_surface_have_the_closed_form(settle, layer, rows_of, tmp_path, crs):
    outputs = {name: tmp_path / f"{name}.tif" for name in ("SURFACE", "SLOPE")}
    outputs |= {name: tmp_path / f"{name}.gpkg" for name in ("LINES", "BANDS")}
    (row,), results = settle(LOADS=layer("Polygon", (SLAB, {}), crs=crs), PRESSURE=50, LEVELS="10, 60", **outputs)
    assert (row["max_settlement_mm"], row["min_settlement_mm"]) == approx((64.08, 16.56), rel=1e-3)
    assert (row["bearing_safety"], row["verdict"], row["in_doubt"]) == (approx(6.4), "fail", False)
    on_map = [value_at(results["SURFACE"], *at) for at in ((0, 0), (10, 20), (15, 0))]
    assert on_map == approx([64.08, 16.56, 4.42], rel=0.01)
    slope = (value_at(results["SURFACE"], 14, 0) - value_at(results["SURFACE"], 16, 0)) / 2
    assert value_at(results["SLOPE"], 15, 0) == approx(slope)
    assert {one["level"] for one in rows_of(results["LINES"])} == {10, 60} and len(rows_of(results["BANDS"])) == 3


def test_holes_parts_and_crossed_outlines_load_the_ground_that_they_cover(settle, layer):
    def greatest(*shapes):
        rows, _ = settle(LOADS=layer("MultiPolygon", *((one, {}) for one in shapes)), PRESSURE=25, CELL_SIZE=4)
        return max(row["max_settlement_mm"] for row in rows)

    core = SLAB.buffer(-4)
    assert greatest(SLAB - core, core) == approx(64.08 / 2, rel=2e-3)
    assert greatest(SLAB, SLAB) == approx(64.08, rel=2e-3)
    a, b, c, d = SLAB.exterior.coords[:4]
    halves = [Polygon([*ends, (EAST, NORTH)]) for ends in ((a, d), (b, c))]
    assert greatest(Polygon([a, c, b, d])) == approx(greatest(MultiPolygon(halves)), rel=1e-6)
    assert greatest(MultiPolygon(halves)) == approx(greatest(*halves), rel=2e-3)


def test_each_input_comes_from_a_field_and_a_bad_cell_stops_only_its_row(settle, layer):
    cells = [{"q": "20", "h": 1.5, "limit": 70.0}, {"q": "2,5"}, {}, {"q": "10"}, {"q": "10", "limit": -1.0}]
    shapes = [SLAB, affinity.translate(SLAB, 22), affinity.translate(SLAB, -50), None, affinity.translate(SLAB, 60)]
    loads = layer("Polygon", *((shape, {"name": f"L{n}", **own}) for n, (shape, own) in enumerate(zip(shapes, cells))))
    (good, *bad), results = settle(LOADS=loads, PRESSURE="field:q", HEIGHT="field:h", SETTLEMENT_LIMIT="field:limit")
    assert (good["max_settlement_mm"], good["verdict"], good["input_height_m"]) == (approx(64.08, 1e-3), "pass", 1.5)
    assert good["in_doubt"] and good["notice_codes"] == "load_left_out"
    assert [(row["verdict"], row["notice_codes"]) for row in bad] == [("not assessed", "no_result")] * 4
    assert (results["COUNT"], results["REFUSED"]) == (1, 4)


def test_what_cannot_be_run_is_refused(settle, layer, tmp_path):
    loads, level = layer("Polygon", (SLAB, {})), levels_file(tmp_path / "level.tif", np.full((9, 9), 100))
    for given in (
        {},
        {"LOADS": loads},
        {"LOADS": loads, "PRESSURE": "field:q"},
        {"LOADS": loads, "PRESSURE": 50, "GROUND_FROM": 2},
        {"LOADS": loads, "PRESSURE": 50, "SUBSTRATUM_DEPTH": 0},
        {"LOADS": loads, "PRESSURE": 50, "GROUND_LEVELS": level},
        {"LOADS": layer("Polygon", (affinity.translate(SLAB, 5000), {})), "PRESSURE": 50},
        {"FINISHED_LEVELS": level},
        {"FINISHED_LEVELS": levels_file(tmp_path / "empty.tif", np.full((9, 9), -9999))},
        {"FINISHED_LEVELS": levels_file(tmp_path / "feet.tif", np.full((9, 9), 335))},
    ):
        with pytest.raises(QgsProcessingException):
            settle(**given)
    assert not (tmp_path / "rows.gpkg").exists()


@pytest.mark.parametrize(("code", "ground"), [(2154, None), (4326, 99.0)])
def test_finished_levels_load_as_a_fill_does_and_empty_cells_load_nothing(settle, tmp_path, code, ground):
    values = np.pad(np.full((40, 20), (ground or 100) + 2.5), 6, constant_values=-9999)
    given = {"FINISHED_LEVELS": levels_file(tmp_path / "finished.tif", values, code), "SURFACE": tmp_path / "w.tif"}
    if ground:
        given["GROUND_LEVELS"] = levels_file(tmp_path / "ground.tif", np.full((80, 80), ground))
    (row,), results = settle(SETTLEMENT_LIMIT=60, CELL_SIZE=0.5, **given)
    assert (row["max_settlement_mm"], row["verdict"]) == (approx(64.08, rel=0.01), "fail")
    assert value_at(results["SURFACE"], 0, 0) == approx(64.08, rel=0.01)


def test_a_slab_on_finished_levels_adds_to_them_and_a_cut_heaves(settle, layer, tmp_path):
    values = np.hstack([np.full((150, 75), 101.0), np.full((150, 75), 98.0)])
    slab = layer("Polygon", (affinity.translate(SLAB, -38), {}))
    rows, _ = settle(FINISHED_LEVELS=levels_file(tmp_path / "levels.tif", values), LOADS=slab, PRESSURE=50, CELL_SIZE=2)
    on_fill, fill, cut = rows
    assert on_fill["max_settlement_mm"] == approx(64.08 + 66.67 * 20 / 50, rel=0.01)
    assert fill["max_settlement_mm"] == approx(on_fill["max_settlement_mm"], rel=1e-3)
    assert cut["min_settlement_mm"] == approx(-1000 * 2 / 3 * 40 * 6 / 8000, rel=0.01)


def test_failed_ground_is_drawn_in_its_own_colour_and_every_layer_is_styled(site, layer, provider, tmp_path):
    loads = layer("Polygon", (SLAB, {"q": 400.0}), (affinity.translate(SLAB, 30), {"q": -40.0}))
    outputs = {name: str(tmp_path / f"{name}.tif") for name in ("SURFACE", "SLOPE")}
    outputs |= {name: str(tmp_path / f"{name}.gpkg") for name in ("OUTPUT", "LINES", "BANDS")}
    given = {"SITE": str(site), "LOADS": str(loads), "PRESSURE": "field:q", "CELL_SIZE": 2, **outputs}
    outcome = GroundSettlement.as_step(given, QgsProcessingContext(), QgsProcessingFeedback())
    shown = {name: (QgsRasterLayer if ".tif" in path else QgsVectorLayer)(path) for name, path in outputs.items()}
    for name, one in shown.items():
        outcome.presentations[name].apply(one)
    classes = shown["BANDS"].renderer().ranges()
    failed = classes[-1].symbol().color()
    assert (
        shown["SURFACE"].renderer().nodataColor() == failed == shown["SURFACE"].renderer().legendSymbologyItems()[-1][1]
    )
    assert [one.geometry().area() for one in shown["BANDS"].getFeatures("ground_fails")] == [approx(800, rel=0.2)]


@pytest.mark.parametrize(("language", "ending"), [("en", ".html"), ("fr", ".pdf")])
def test_the_note_has_the_map_the_profile_and_the_sum(settle, layer, tmp_path, language, ending):
    loads = layer("Polygon", (SLAB, {"name": AWKWARD, "q": 50.0}), (affinity.translate(SLAB, 60), {"q": 400.0}))
    with speaking(language):
        _, results = settle(LOADS=loads, PRESSURE="field:q", CELL_SIZE=3, NOTE=tmp_path / f"note{ending}")
    note = Path(results["NOTE"]).read_bytes().decode(errors="ignore")
    if ending == ".html":
        assert (
            note.count("<img") == 3 and re.search(r">64\.[01]\d<", note) and "<b>a" not in note and "&lt;b&gt;a" in note
        )


def test_a_case_keeps_its_loads_and_is_run_again(settle, run, layer, site, rows_of):
    loads = layer("Polygon", (SLAB, {"name": "Slab", "q": 50.0}))
    settle(LOADS=loads, PRESSURE="field:q", CASE="Yard", OUTPUT=None, CELL_SIZE=4)
    files = sorted(site.parent.glob("*_case_*"))
    assert [one.suffix for one in files] == [".gpkg", ".html", ".tif"]
    for one in (loads, *files):
        one.unlink()
    run("runcases", SITE=site)
    (row,) = rows_of(files[0])
    assert (row["name"], row["max_settlement_mm"]) == ("Slab", approx(64.08, rel=1e-3)) and files[2].exists()


def test_a_case_goes_into_the_report_with_its_map(settle, run, layer, site, tmp_path):
    settle(LOADS=layer("Polygon", (SLAB, {"name": "Slab"})), PRESSURE=50, CASE="Yard", OUTPUT=None, CELL_SIZE=4)
    report = docx.Document(run("report", SITE=site, PARTS=[3], OUTPUT=tmp_path / "report.docx")["OUTPUT"])
    cells = [cell.text for table in report.tables for row in table.rows for cell in row.cells]
    assert "Yard" in cells and any(re.fullmatch(r"64\.0\d", text) for text in cells)
    assert len(report.inline_shapes) == 2


def test_real_borings_give_a_map(run, rows_of, layer, outside_data, tmp_path):
    logs = outside_data / "field-data/logs"
    files = [logs / "seven-borings.xlsx", logs / "seven-borings-positions.csv"]
    site = run("import", INPUTS=files, CRS="EPSG:2154", PRESSURE_UNIT="bar", SITE=tmp_path / "real.gpkg")["SITE"]
    extent = QgsVectorLayer(f"{site}|layername=borings").extent()
    loads = layer("Polygon", (box(extent.xMinimum(), extent.yMinimum(), extent.xMaximum(), extent.yMaximum()), {}))
    given = {"SITE": site, "LOADS": loads, "SIDE_SLOPE": 2, "CELL_SIZE": 4, "OUTPUT": tmp_path / "rows.gpkg"}
    low, high = (rows_of(run("groundsettlement", HEIGHT=height, **given)["OUTPUT"])[0] for height in (0.1, 0.2))
    assert high["bearing_safety"] >= 3
    assert 0 < low["min_settlement_mm"] < low["max_settlement_mm"]
    assert high["max_settlement_mm"] == approx(2 * low["max_settlement_mm"], rel=0.01)
