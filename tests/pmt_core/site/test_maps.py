import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.affinity import translate
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.site.geostatistics.scale import Scale
from pressuremeter.pmt_core.site.geostatistics.surface import Method, fit_surface
from pressuremeter.pmt_core.site.geostatistics.variogram import Model
from pressuremeter.pmt_core.site.geostatistics.variogram_fit import Overrides
from pressuremeter.pmt_core.site.mapping.boundary import boundary_of
from pressuremeter.pmt_core.site.mapping.surface_map import map_surface

CORNER = np.array([650_000, 6_860_000])
SQUARE = [(0, 0), (100, 0), (100, 100), (0, 100)]


def on_site(shape):
    return [translate(shape, *CORNER).wkb]


def drawn(survey, method=Method.KRIGING, scale=None, outlines=None, cell_size=4, levels=(), **fixed):
    surface = fit_surface(survey, method, scale, Overrides(**fixed))
    return map_surface(surface, boundary_of(survey, outlines), cell_size, levels)


def said(result):
    """The values of each notice, by its code."""
    return {notice.code: notice.values for notice in result.notices}


def assert_tiled(contours, area):
    shapes = [band.shape for band in contours.bands]
    assert all(shape.is_valid for shape in shapes)
    assert sum(shape.area for shape in shapes) == pytest.approx(area, rel=1e-9)
    assert unary_union(shapes).symmetric_difference(contours.area).area < 1e-9 * area


@pytest.mark.parametrize("method", Method)
def test_the_surface_honours_the_borings(invented, survey_of, method):
    points, values = invented()
    survey = survey_of(points, values)
    estimate = fit_surface(survey, method).interpolator.predict(survey.positions)
    assert np.exp(estimate.value) == pytest.approx(values, rel=1e-9)


@settings(max_examples=12)
@given(st.integers(0, 1000), st.integers(4, 40), st.sampled_from([Method.KRIGING, Method.INVERSE_DISTANCE]))
def test_bands_tile_a_boundary_with_a_hole_and_an_island(invented, survey_of, seed, count, method):
    outline = box(0, 0, 200, 170).difference(box(50, 50, 90, 100)).union(box(220, 10, 260, 60))
    contours = drawn(survey_of(*invented(count, seed)), method, outlines=on_site(outline)).contours
    assert_tiled(contours, 200 * 170 - 40 * 50 + 40 * 50)
    assert 6 <= len(contours.levels) <= 10


def test_a_map_that_falls_below_zero_says_so_where_no_point_does(survey_of):
    points = [(30 * x, 30 * y) for x in range(5) for y in range(5)]
    values = [max(0, x - 60) ** 2 / 100 for x, _ in points]
    kriged = drawn(survey_of(points, values), model=Model.MATERN)
    assert np.nanmin(kriged.contours.values) < 0 and "surface_below_zero" in said(kriged)
    assert "surface_below_zero" not in said(drawn(survey_of(points, values), Method.LINEAR))
    assert "surface_below_zero" not in said(
        drawn(survey_of(points, [value - 1 for value in values]), model=Model.MATERN)
    )


def test_raster_lines_and_bands_tell_one_story(invented, survey_of):
    contours = drawn(survey_of(*invented())).contours
    for position, value in list(zip(contours.grid.centres, contours.values.ravel()))[::17]:
        if contours.area.contains(Point(*position)):
            (band,) = [band for band in contours.bands if band.shape.contains(Point(*position))]
            assert band.lower <= value <= band.upper
    for line in contours.lines:
        sides = [band for band in contours.bands if line.level in (band.lower, band.upper)]
        assert len(sides) == 2
        assert all(band.shape.boundary.buffer(1e-6).contains(line.shape) for band in sides)


def test_the_contours_of_a_plane_are_where_they_belong(survey_of):
    contours = drawn(survey_of(SQUARE, [0, 10, 10, 0]), Method.LINEAR, levels=(2, 5, 10)).contours
    assert [line.level for line in contours.lines] == [2, 5]
    assert [band.shape.area for band in contours.bands] == pytest.approx([2000, 3000, 5000])
    assert said(contours)["contour_out_of_range"]["names"] == (10,)


def test_ground_exactly_on_a_level_falls_in_one_band(survey_of):
    points = [(x, y) for x in (0, 30, 70, 100) for y in (0, 100)]
    contours = drawn(survey_of(points, [1, 1, 3, 3, 3, 3, 9, 9]), Method.LINEAR, cell_size=1, levels=(3,)).contours
    assert len(contours.lines) == 1
    assert contours.bands[1].shape.area == pytest.approx(7000, abs=100)


def test_a_shifted_site_gives_the_same_map(invented, survey_of):
    points, values = invented()
    here, there = (drawn(survey_of(points + shift, values), cell_size=None) for shift in (0, 123_456.789))
    np.testing.assert_allclose(here.contours.values, there.contours.values, rtol=1e-6)
    np.testing.assert_allclose(here.deviation, there.deviation, atol=1e-6)


def test_a_site_in_another_metric_system_gives_the_same_surface(invented, survey_of):
    """Lambert-93 and UTM differ here by a small turn and by 0.03 % in scale."""
    points, values = invented()
    probes = np.random.default_rng(0).uniform(0, 170, (50, 2))
    estimates = []
    for system in ("EPSG:2154", "EPSG:32631"):
        placed = np.array(crs.transform((np.vstack([points, probes]) + CORNER).tolist(), "EPSG:2154", system))
        survey = survey_of(placed[: len(points)] - CORNER, values, system)
        estimates.append(fit_surface(survey).interpolator.predict(survey.frame.to_local(placed[len(points) :])))
    assert estimates[0].value == pytest.approx(estimates[1].value, abs=1e-4)
    assert estimates[0].variance == pytest.approx(estimates[1].variance, abs=1e-4)


def test_two_close_holes_eightyfold_apart_do_not_throw_the_map(invented, survey_of):
    points, values = invented()
    values = np.append(values, values[3] / 80)
    result = drawn(survey_of(np.vstack([points, points[3] + [7, 0]]), values), cell_size=None)
    assert values.min() <= np.nanmin(result.contours.values) < np.nanmax(result.contours.values) < 1.1 * values.max()
    assert "outlying_points" in said(result)


def test_a_chosen_model_that_overshoots_is_flagged(survey_of):
    survey = survey_of([*SQUARE, (50, 50), (57, 50)], [3, 3, 3, 3, 0.3, 24])
    overshoot = said(drawn(survey, model=Model.MATERN))["surface_overshoots"]
    assert overshoot["least"].value == pytest.approx(0.3) and overshoot["greatest"].value == pytest.approx(24)


def test_a_grid_too_coarse_for_a_boring_is_flagged(survey_of):
    survey = survey_of([*SQUARE, (50, 50), (51, 50)], [3, 3, 3, 3, 0.3, 24])
    assert "B6" in said(drawn(survey))["cells_too_coarse"]["names"]
    assert "cells_too_coarse" not in said(drawn(survey_of([*SQUARE, (50, 50)], [3, 3, 3, 3, 24]), cell_size=None))


def test_noise_is_said_to_have_no_pattern(invented, survey_of):
    points, _ = invented(60)
    assert "no_spatial_pattern" in said(fit_surface(survey_of(points, np.random.default_rng(1).lognormal(size=60))))
    assert "no_spatial_pattern" not in said(fit_surface(survey_of(*invented(60))))


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("value", [4.2, 1, 0, -3])
def test_a_constant_field_is_one_band(invented, survey_of, method, value):
    result = drawn(survey_of(invented(10)[0], [value] * 10), method)
    (band,) = result.contours.bands
    assert (band.lower, band.upper) == pytest.approx((value, value))
    assert not result.contours.lines
    assert_tiled(result.contours, result.contours.area.area)
    assert "values_all_equal" in said(result)


@pytest.mark.parametrize(("scale", "mean"), [(Scale.LOG, 4), (Scale.PLAIN, 5)])
def test_coincident_points_are_merged(survey_of, scale, mean):
    survey = survey_of([*SQUARE, (40, 40), (40.04, 40)], [1, 2, 3, 4, 2, 8])
    surface = fit_surface(survey, scale=scale)
    between = survey.positions[4:].mean(axis=0, keepdims=True)
    assert scale.back(surface.interpolator.predict(between).value) == pytest.approx([mean])
    assert said(surface)["points_merged"]["names"] == ("B5 + B6",)


def test_a_value_without_a_logarithm(survey_of):
    survey = survey_of(SQUARE, [1, 0, 3, 4])
    assert fit_surface(survey).scale is Scale.PLAIN
    assert said(fit_surface(survey))["values_not_positive"]["names"] == ("B2",)
    with pytest.raises(CalculationError, match="B2"):
        fit_surface(survey, scale=Scale.LOG)


@pytest.mark.parametrize(
    ("points", "values", "message"),
    [
        ([(0, 0), (9, 9)], [1, 2], "at least three"),
        (SQUARE, [1, None, float("nan"), 2], "no value: B2, B3"),
        ([(0, 0), (0, 0), (9, 9)], [1, 2, 3], "2 positions"),
        ([(0, 0), (30, 40), (60, 80.01), (90, 120)], [1, 2, 3, 4], "one line"),
    ],
)
def test_points_that_span_no_area_are_refused(survey_of, points, values, message):
    with pytest.raises(CalculationError, match=message):
        survey_of(points, values)


def test_a_stray_position_is_flagged(survey_of):
    assert "points_too_far_apart" in said(survey_of([(0, 0), (9000, 0), (0, 300_000)], [1, 2, 3]))


@pytest.mark.parametrize(("cell_size", "message"), [(0.04, "4 million"), (1e-320, "4 million"), (0, "cannot map")])
def test_an_impossible_grid_is_refused(survey_of, cell_size, message):
    with pytest.raises(CalculationError, match=message):
        drawn(survey_of(SQUARE, [1, 2, 3, 4]), cell_size=cell_size)


def test_boundaries(survey_of):
    survey = survey_of(SQUARE, [1, 2, 3, 4])
    assert boundary_of(survey, margin=10).area.area == pytest.approx(100**2 + 4 * 1000 + np.pi * 100, rel=1e-4)
    bow_tie = Polygon([(0, 0), (100, 100), (100, 0), (0, 100)])
    assert boundary_of(survey, on_site(bow_tie)).area.area == pytest.approx(5000)
    assert round(said(boundary_of(survey, on_site(box(0, 0, 400, 100))))["area_outside_points"]["share"]) == 50
    with pytest.raises(CalculationError, match="coordinate systems"):
        boundary_of(survey, [box(0, 0, 100, 100).wkb])
    with pytest.raises(CalculationError, match="no polygon"):
        boundary_of(survey, [])
