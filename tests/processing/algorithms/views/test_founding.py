import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsExpressionContextUtils, QgsProcessingException, QgsRasterLayer

from pressuremeter.pmt_core import crs

# 5 MPa down to 3 m, and 10 MPa below. In alluvium, a uniform 10 MPa gives 6.78 mm.
TESTS = [(depth + 0.5, 5 if depth < 3 else 10, 1) for depth in range(12)]
UNIFORM = 6.78
# From 2 m deep, the first half metre (weight 16) and half of the next metre (13) are twice as soft.
FROM_TWO = UNIFORM + (16 + 13 / 2) / 10


@pytest.fixture
def site(site_of):
    return site_of(
        ("A", 5, 5, 103, TESTS),
        ("B", 15, 5, 102, TESTS),
        ("Low", 25, 5, 99.5, TESTS),
        ("High", 35, 5, 112, TESTS),
        ("Unlevelled", 45, 5, None, TESTS),
    )


def raster(path, levels, system="EPSG:2154", corners=((650_000, 6_860_010), (650_040, 6_860_000))):
    (west, north), (east, south) = crs.transform(corners, "EPSG:2154", system)
    made = gdal.GetDriverByName("GTiff").Create(str(path), len(levels), 1, 1, gdal.GDT_Float32)
    made.SetGeoTransform((west, (east - west) / len(levels), 0, north, 0, south - north))
    made.SetProjection(crs.wkt(system))
    made.GetRasterBand(1).SetNoDataValue(-9999)
    made.GetRasterBand(1).WriteRaster(0, 0, len(levels), 1, np.array(levels, dtype=np.float32).tobytes())
    made.FlushCache()
    return path


@pytest.fixture
def settle(run, rows_of, site, tmp_path):
    def rows(**parameters):
        output = run("specificsettlement", SITE=site, OUTPUT=tmp_path / "ws.gpkg", **parameters)["OUTPUT"]
        return {row["boring"]: row for row in rows_of(output)}

    return rows


def test_a_depth_needs_no_ground_level(settle):
    rows = settle(DEPTH=2)
    assert [row["ws_mm"] for row in rows.values()] == approx([FROM_TWO] * 5)
    assert (rows["A"]["founding_level_m"], rows["Unlevelled"]["founding_level_m"]) == (101, None)


def test_a_platform_gives_each_boring_its_own_depth_or_a_warning(settle):
    rows = settle(LEVEL=100)
    assert [row["ws_mm"] for row in rows.values()] == [approx(UNIFORM), approx(FROM_TWO), None, None, None]
    assert [row["founding_depth_m"] for row in rows.values()] == [3, 2, -0.5, 12, None]
    assert "above the ground" in rows["Low"]["warnings"]
    assert "below the last usable test" in rows["High"]["warnings"]
    assert "no ground level" in rows["Unlevelled"]["warnings"]


def test_contours_warn_of_the_borings_that_a_platform_leaves_out(run, site_of, tmp_path):
    site = site_of(
        *((name, x, y, 103, TESTS) for name, x, y in zip("ABC", (0, 50, 0), (0, 0, 50))), ("Low", 9, 9, 99, TESTS)
    )
    points = run("specificsettlement", SITE=site, LEVEL=100, OUTPUT=tmp_path / "ws.gpkg")["OUTPUT"]
    assert "The ground at Low may be much worse" in run("contour", INPUT=points, CELL_SIZE=2)["WARNINGS"]


def test_a_platform_at_zero_is_a_level_like_any_other(run, site_of):
    site = site_of(("A", 0, 0, 3, TESTS))
    assert run("specificsettlement", SITE=site, LEVEL=0, OUTPUT="memory:")["MEAN"] == approx(UNIFORM)


@pytest.mark.parametrize("system", ["EPSG:2154", "EPSG:4326"])
def test_a_raster_is_read_at_each_boring(settle, tmp_path, system):
    rows = settle(LEVEL_RASTER=raster(tmp_path / "platform.tif", [101, 99, -9999, np.nan], system))
    assert [row["ws_mm"] for row in rows.values()] == [approx(FROM_TWO), approx(UNIFORM), None, None, None]
    assert all("raster of founding levels has no value" in rows[name]["warnings"] for name in list(rows)[2:])


def test_levels_that_cannot_be_used_are_refused(settle, tmp_path):
    with pytest.raises(QgsProcessingException, match=r"at elevation 330 m.*above the ground"):
        settle(LEVEL=330)
    with pytest.raises(QgsProcessingException, match="Give one"):
        settle(LEVEL=100, LEVEL_RASTER=raster(tmp_path / "platform.tif", [100]))
    with pytest.raises(QgsProcessingException, match="cannot be read"):
        settle(LEVEL_RASTER=tmp_path / "gone.tif")


def test_the_printed_map_names_its_raster_and_is_refreshed(run, project, refresh, legend_of, site, tmp_path):
    def notes():
        return QgsExpressionContextUtils.projectScope(project).variable("pmt_settlement_notes")

    platform = QgsRasterLayer(str(raster(tmp_path / "platform.tif", [100] * 4)), "Platform")
    project.addMapLayer(platform)
    results = run("assess", INPUTS=[tmp_path / "files 0"], CRS="EPSG:2154", LEVEL_RASTER=platform.id(), FOLDER=tmp_path)
    assert project.read(results["PROJECT"])
    assert "founded at the elevations of the raster platform.tif." in notes()
    assert "No value at Low. The founding level is above the ground" in notes()
    (points,) = [layer for layer in project.mapLayers().values() if "settlement_points" in layer.source()]
    assert legend_of(points)[-1] == "Boring with no value"

    raster(tmp_path / "platform.tif", [101, 100, 96.5, 109])
    assert refresh(results["SITE"])
    assert [row["ws_mm"] for row in points.getFeatures()][:4] == approx([FROM_TWO] * 2 + [UNIFORM] * 2)
    assert "No value at Low" not in notes()
