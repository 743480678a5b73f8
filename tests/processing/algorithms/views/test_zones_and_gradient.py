import math

import numpy as np
import pytest
from pytest import approx

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.site.geostatistics.scale import Scale
from pressuremeter.pmt_core.site.geostatistics.surface import Method, fit_surface
from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather
from pressuremeter.pmt_core.site.mapping.boundary import boundary_of
from pressuremeter.pmt_core.site.mapping.gradient import map_gradient

EAST, NORTH = 650_000, 6_860_000
GRID = [(x, y) for x in range(0, 101, 25) for y in range(0, 76, 25)]
# Soft in the west, stiff in the east.
STEPS = [(x, y, {0: 30, 100: 2}.get(x, 10)) for x, y in GRID]


def box(west, east, system="EPSG:2154"):
    corners = [(EAST + x, NORTH + y) for x, y in ((west, -5), (east, -5), (east, 5), (west, 5), (west, -5))]
    return f"Polygon(({', '.join(f'{x} {y}' for x, y in crs.transform(corners, 'EPSG:2154', system))}))"


@pytest.mark.parametrize("system", ["EPSG:2154", "EPSG:4326"])
def test_figures_of_given_zones_need_no_surface(load, layer_of, points_of, labels_of, system):
    points = points_of([(0, 0, 2), (0, 0, 4), (20, 0, 9), (25, 0, None), (50, 0, 7), (200, 0, 1)])
    zones = layer_of(
        f"Polygon?crs={system}&field=name:string",
        *(
            (box(*span, system), name)
            for name, span in (("O'Hare [% 1 %]", (-5, 30)), ("B", (40, 60)), (None, (70, 80)))
        ),
    )
    output = load("zones", INPUT=points, ZONES=zones)
    first = next(output.getFeatures())
    names = ("count", "mean_ws_mm", "stddev_ws_mm", "variability", "min_ws_mm", "max_ws_mm")
    assert [first[name] for name in names] == approx([3, 5, math.sqrt(13), math.sqrt(13) / 5, 2, 9])
    assert first["warnings"] == "Left out, with no value: B4."
    assert labels_of(output) == [
        "O'Hare [% 1 %]\n3 borings\nmean 5.00 mm\ndeviation 3.61 mm\nindex 0.72",
        "B\n1 boring\nmean 7.00 mm",
        "Zone 3\nno boring",
    ]
    assert all(field.alias() for field in output.fields() if field.name() != "fid")


def test_points_in_no_zone_or_in_two_are_named(run, layer_of, points_of):
    zones = layer_of("Polygon?crs=EPSG:2154", (box(-5, 10),), (box(10, 30),))
    said = run("zones", INPUT=points_of([(0, 0, -1), (10, 0, 2), (99, 0, 3)]), ZONES=zones, OUTPUT="memory:")[
        "WARNINGS"
    ]
    assert "in no zone: B3." in said and "counted in each: B2." in said and "Zone 1: There is no variability" in said


@pytest.mark.parametrize(
    ("field", "west", "legend"),
    [
        ("ws_mm", "Weak 1", ["Weak: 15.0 mm or more", "Ordinary: 6.67 mm to 15.0 mm", "Strong: under 6.67 mm"]),
        ("em_mpa", "Strong 1", ["Weak: under 6.67 MPa", "Ordinary: 6.67 MPa to 15.0 MPa", "Strong: 15.0 MPa or more"]),
    ],
)
def test_outlined_zones_follow_the_rule_and_tile_the_boundary(
    load, layer_of, points_of, legend_of, field, west, legend
):
    from qgis.core import QgsGeometry, QgsPointXY

    ring = "649995 6859995, 650105 6859995, 650105 6860080, 649995 6860080, 649995 6859995"
    boundary = layer_of("Polygon?crs=EPSG:2154", (f"Polygon(({ring}))",))
    layer = load("zones", INPUT=points_of(STEPS, field), FIELD=field, BOUNDARY=boundary)
    zones = {zone["zone"]: zone for zone in layer.getFeatures()}
    assert sorted((zone["count"], zone[f"mean_{field}"]) for zone in zones.values()) == [(4, 2), (4, 30), (12, 10)]
    assert zones[west].geometry().contains(QgsGeometry.fromPointXY(QgsPointXY(EAST, NORTH)))
    assert sum(zone.geometry().area() for zone in zones.values()) == approx(110 * 85)
    assert legend_of(layer) == legend


def test_a_soft_spot_that_the_cells_miss_does_not_make_the_whole_site_weak(load, points_of):
    cluster = [(x, y, 40 if x == y == 0 else 10) for x in (-1, 0, 1) for y in (-1, 0, 1)]
    around = [(x, y, 10) for x in (-900, 1300) for y in (-700, 1100)]
    zones = load("zones", INPUT=points_of(cluster + around)).getFeatures()
    assert max(zones, key=lambda zone: zone.geometry().area())["zone_kind"] == "ordinary"


def test_a_constant_field_is_one_ordinary_zone_with_no_gradient(load, points_of, legend_of):
    points = points_of([(x, y, 4.2) for x, y in GRID])
    (zone,) = load("zones", INPUT=points).getFeatures()
    assert (zone["zone_kind"], zone["count"], zone["variability"]) == ("ordinary", 20, 0)
    assert legend_of(load("gradient", "BANDS", INPUT=points, CELL_SIZE=2)) == ["0 mm"]


@pytest.mark.parametrize(
    ("name", "rows", "field", "parameters", "message"),
    [
        ("zones", STEPS[:2], "ws_mm", {}, "at least three points"),
        ("zones", STEPS[:4], "ws_mm", {}, "on one line"),
        ("zones", STEPS, "thickness", {}, "high or low values"),
        ("zones", STEPS, "strong_level_m", {}, "nothing for a level"),
        ("zones", [(x, y, value - 5) for x, y, value in STEPS], "ws_mm", {}, "above zero"),
        ("gradient", [(0, 0, 1)] * 4, "ws_mm", {}, "0.1 m apart"),
        ("gradient", STEPS, "ws_mm", {"DISTANCE": 500}, "under the 125 m across"),
        ("gradient", STEPS, "ws_mm", {"AZIMUTH": 20}, "both its direction and its ratio"),
        ("gradient", STEPS, "ws_mm", {"FIT_ANISOTROPY": True, "RANGE": 50}, "leave its direction"),
    ],
)
def test_what_cannot_be_mapped_gets_a_message(run, points_of, name, rows, field, parameters, message):
    from qgis.core import QgsProcessingException

    with pytest.raises(QgsProcessingException, match=message):
        run(name, INPUT=points_of(rows, field), FIELD=field, OUTPUT="memory:", **parameters)


@pytest.mark.parametrize("scale", Scale)
def test_the_change_over_ten_metres_of_a_plane(scale):
    """A slope of 0.05 per metre, in the value or in its logarithm."""
    points = np.array(GRID, dtype=float)
    plane = 1 + points @ [0.03, 0.04]
    values = np.exp(plane) if scale is Scale.LOG else plane
    survey = gather([Observation("", tuple(point), value) for point, value in zip(points.tolist(), values)], "")
    contours = map_gradient(fit_surface(survey, Method.LINEAR, scale), boundary_of(survey), 10, 1).contours
    middle = 1 + 0.03 * 50 + 0.04 * 37.5
    expected = 2 * math.exp(middle) * math.sinh(0.25) if scale is Scale.LOG else 0.5
    assert contours.grid.sample(contours.values, np.zeros((1, 2))) == approx([expected], rel=1e-3)


def test_the_gradient_is_in_metres_in_any_system(run, layer_of, tmp_path):
    from qgis.core import QgsPointXY, QgsRasterLayer

    placed = [(590_000.0 + x, 4_510_000.0 + y) for x, y in GRID]
    for system in ("EPSG:32618", "EPSG:2263", "EPSG:4326"):
        moved = crs.transform(placed, "EPSG:32618", system)
        rows = [(f"Point({x} {y})", 5 + east / 10) for (x, y), (east, _) in zip(moved, GRID)]
        points = layer_of(f"Point?crs={system}&field=ws_mm:double", *rows)
        path = run("gradient", INPUT=points, TRANSFORM=2, CELL_SIZE=2, SURFACE=tmp_path / f"{system[5:]}.tif")[
            "SURFACE"
        ]
        raster = QgsRasterLayer(path)
        assert raster.dataProvider().sample(QgsPointXY(590_050, 4_510_040), 1)[0] == approx(1, rel=0.02)
