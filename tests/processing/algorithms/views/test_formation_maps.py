"""A formation's top, base and thickness at the borings, and their contours."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from formation_sites import boring_through, spans_down_to
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException

from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.store.sites import update_site
from pressuremeter.processing.framework.compat import python_value

TOP, TOP_LEVEL, BASE, BASE_LEVEL, THICKNESS = range(15, 20)
CLAY = "<b>Clay\"'$x$"
VALUES = {"Fill": (8000, 800), CLAY: (3000, 300), "Marl": (40_000, 3000)}
LOGS = {
    "through": ((0, 0), (1, "Fill"), (7, CLAY), (12, "Marl")),
    "thin": ((30, 0), (2, "Fill"), (3, CLAY), (12, "Marl")),
    "absent": ((45, 5), (2, "Fill"), (12, "Marl")),
    "absent too": ((100, 70), (12, "Marl")),
    "ends in it": ((0, 60), (1, "Fill"), (5, CLAY)),
    "short": ((60, 60), (2, "Fill")),
}


@pytest.fixture
def site(site_of):
    path = site_of(*((name, *log[0], 100, [(0.5, 1, 0.1)]) for name, log in LOGS.items()))

    def grouped(boring):
        made = boring_through(boring.name, *LOGS[boring.name], values=VALUES)
        return replace(boring, spans=made.spans, tests=made.tests)

    formations = tuple(map(Formation, VALUES))
    update_site(Path(path), lambda old: replace(old, borings=tuple(map(grouped, old.borings)), formations=formations))
    return path


def column(layer, field):
    found = {feature["boring"]: python_value(feature[field]) for feature in layer.getFeatures()}
    return [found[name] for name in LOGS]


@pytest.mark.parametrize(
    ("parameter", "field", "expected"),
    [
        (TOP, "formation_top_m", [1, 2, None, None, 1, None]),
        (TOP_LEVEL, "formation_top_level_m", [99, 98, None, None, 99, None]),
        (BASE, "formation_base_m", [7, 3, None, None, None, None]),
        (BASE_LEVEL, "formation_base_level_m", [93, 97, None, None, None, None]),
        (THICKNESS, "formation_thickness_m", [6, 1, 0, 0, 4, None]),
        (0, "em_mpa", [3, 3, None, None, 3, None]),
    ],
)
def test_each_boring_gives_only_what_it_shows(load, site, parameter, field, expected):
    points = load("parameter", SITE=site, PARAMETER=parameter, FORMATION=f" {CLAY.upper()}")
    assert column(points, field) == expected
    assert column(points, "is_lower_bound") == [False] * 4 + [parameter == THICKNESS, False]
    ending = "formation_not_passed" * (parameter >= BASE)
    found = [one or "" for one in column(points, "notice_codes")]
    assert found == ["", "", "formation_absent", "formation_absent", ending, "formation_not_reached"]


def test_a_thickness_is_never_contoured_below_zero(run, load, labels_of, site, tmp_path):
    points = load("parameter", SITE=site, PARAMETER=THICKNESS, FORMATION=CLAY)
    assert {"ends in it\n>4.00 m", "absent too\nabsent"} <= set(labels_of(points))
    results = run(
        "contour", INPUT=points, FIELD="formation_thickness_m", VARIOGRAM=2, RANGE=200, SURFACE=tmp_path / "a.tif"
    )
    raster = gdal.Open(results["SURFACE"])
    cells = np.frombuffer(raster.ReadRaster(buf_type=gdal.GDT_Float64))
    assert np.nanmin(cells[cells != raster.GetRasterBand(1).GetNoDataValue()]) == 0
    with pytest.raises(QgsProcessingException, match="no logarithm"):
        run("contour", INPUT=points, FIELD="formation_thickness_m", TRANSFORM=1, SURFACE=tmp_path / "b.tif")


@pytest.mark.parametrize("name", ["Peat", ""])
def test_an_unknown_formation_gets_the_known_ones(run, site, name):
    with pytest.raises(QgsProcessingException, match=r'"Fill".*Clay.*"Marl"'):
        run("parameter", SITE=site, PARAMETER=TOP, FORMATION=name, OUTPUT="memory:")


def test_the_maps_follow_a_boundary_that_is_moved(load, refresh, project, site):
    points = load("parameter", SITE=site, PARAMETER=THICKNESS, FORMATION=CLAY)
    name = load("contour", "BANDS", INPUT=points, FIELD="formation_thickness_m").name()
    deeper = spans_down_to((1, "Fill"), (10, CLAY), (12, "Marl"))

    def move(old):
        return replace(old, borings=tuple(replace(b, spans=deeper) if b.name == "through" else b for b in old.borings))

    update_site(Path(site), move)
    refresh(site)
    assert max(band["upper"] for band in project.mapLayersByName(name)[0].getFeatures()) == approx(9, abs=0.1)


def test_the_section_algorithm_writes_dxf(run, site, layer_of, tmp_path):
    line = layer_of("LineString?crs=EPSG:2154", ("LineString(650000 6860000, 650100 6860000)",))
    results = run("section", SITE=site, LINE=line, OUTPUT=tmp_path / "section.dxf")
    assert results["COUNT"] == 3 and b"FORMATION_03_Marl" in Path(results["OUTPUT"]).read_bytes()
