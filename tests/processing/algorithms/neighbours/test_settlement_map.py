"""A pile's negative friction from a raster of the ground's settlement."""

import struct
from pathlib import Path

import pytest
from layered_ground import layered_ground
from osgeo import gdal, osr
from pytest import approx
from qgis.core import QgsProcessingException
from shapely.geometry import Point

from pressuremeter.pmt_core.store.cases import read_cases

X, Y = 700000, 6600000
PILE = {"LENGTH": 16, "DIAMETER": 0.6, "SETTLING_DEPTH": 8, "NOTE": None, "NOTE_CASES": 0}


@pytest.fixture
def site(site_of):
    return site_of(layered_ground((8, "clay", 3000, 300), (30, "sand", 25000, 2500), position=(X, Y)))


@pytest.fixture
def raster(tmp_path):
    """Cells of 10 m from the boring eastward: 80 mm, 8 mm, empty, and a heave. The file is in degrees."""
    made, system = gdal.GetDriverByName("MEM").Create("", 4, 1, 1, gdal.GDT_Float32), osr.SpatialReference()
    system.ImportFromEPSG(2154)
    made.SetProjection(system.ExportToWkt())
    made.SetGeoTransform((X - 5, 10, 0, Y + 5, 0, -10))
    made.GetRasterBand(1).SetNoDataValue(-9999.9)
    made.GetRasterBand(1).WriteRaster(0, 0, 4, 1, struct.pack("4f", 80, 8, -9999.9, -12))
    gdal.Warp(str(tmp_path / "map.tif"), made, dstSRS="EPSG:4326", width=40, height=10).FlushCache()
    return tmp_path / "map.tif"


@pytest.mark.parametrize("algorithm", ["pilesettlement", "pilegroup"])
def test_each_place_takes_its_cell(run, rows_of, layer, site, raster, tmp_path, algorithm):
    def rows(name, **given):
        return rows_of(run(algorithm, SITE=site, OUTPUT=tmp_path / f"{name}.gpkg", **PILE, **given)["OUTPUT"])

    piles = layer("Point", *((Point(X + 10 * at, Y), {"name": f"P{at}"}) for at in range(5)))
    found = rows("mapped", FOUNDATIONS=piles, SETTLEMENT_MAP=raster)
    drag = next(field for field in found[0] if "drag" in field or "negative" in field)
    typed = [rows(f"typed{value}", GROUND_SETTLEMENT=value)[0][drag] for value in (80, 8)]
    assert [row[drag] for row in found[:2]] == approx(typed) and typed[0] > typed[1] > 0
    assert ["no_result" in row["notice_codes"] for row in found] == [False, False, True, False, True]
    assert found[2]["warnings"] != found[4]["warnings"]
    assert "ground_heaves" in found[3]["notice_codes"] and found[3]["in_doubt"] and not found[3][drag]


@pytest.mark.parametrize("on_layer", [False, True])
def test_a_case_keeps_the_values_and_not_the_file(run, rows_of, layer, site, raster, tmp_path, on_layer):
    given = {**PILE, "SITE": site, "SETTLEMENT_MAP": raster}
    if on_layer:
        given["FOUNDATIONS"] = layer("Point", *((Point(X + 10 * at, Y), {"name": f"P{at}"}) for at in range(5)))
    direct = rows_of(run("pilesettlement", **given, OUTPUT=tmp_path / "direct.gpkg")["OUTPUT"])
    stored = run("pilesettlement", **given | {"NOTE": "TEMPORARY_OUTPUT"}, OUTPUT="TEMPORARY_OUTPUT", CASE="Drag")
    raster.unlink()
    assert "map.tif" not in repr(read_cases(Path(site))) and run("runcases", SITE=site)["BROKEN"] == 0
    for field in ("settlement_mm", "notice_codes"):
        assert [row[field] for row in rows_of(stored["OUTPUT"])] == [row[field] for row in direct]
    assert "is fixed" in Path(stored["NOTE"]).read_text("utf-8")


@pytest.mark.parametrize("wrong", [{"SETTLING_DEPTH": None}, {"GROUND_SETTLEMENT": 20}])
def test_a_map_needs_a_depth_and_no_other_settlement(run, site, raster, wrong):
    with pytest.raises(QgsProcessingException, match="map"):
        run("pilesettlement", **PILE | wrong, SITE=site, SETTLEMENT_MAP=raster, OUTPUT="TEMPORARY_OUTPUT")


def test_the_surface_of_a_fill_drags_the_pile_under_it(run, rows_of, layer, site, tmp_path):
    """A wide load of 30 kPa settles 8 m of this clay by α·q·H/E_M, with α = 2/3."""
    fill = layer("Polygon", (Point(X, Y).buffer(80), {"name": "Fill"}))
    outputs = {"SURFACE": tmp_path / "w.tif", "OUTPUT": tmp_path / "w.gpkg", "NOTE": None, "LINES": None, "BANDS": None}
    run("groundsettlement", SITE=site, LOADS=fill, PRESSURE=30, SUBSTRATUM_DEPTH=8, CELL_SIZE=5, **outputs)
    mapped, typed = (
        rows_of(run("pilesettlement", SITE=site, OUTPUT=tmp_path / f"{key}.gpkg", **PILE, **{key: value})["OUTPUT"])[0]
        for key, value in (("SETTLEMENT_MAP", outputs["SURFACE"]), ("GROUND_SETTLEMENT", 2 / 3 * 30 * 8 / 3))
    )
    assert mapped["settlement_mm"] == approx(typed["settlement_mm"], rel=0.01)
