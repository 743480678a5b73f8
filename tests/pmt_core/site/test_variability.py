import numpy as np
import pytest

from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.site.mapping.boundary import boundary_of
from pressuremeter.pmt_core.site.mapping.variability import gaussian_weights, local_variability, map_variability


def mapped(survey, bandwidth=None):
    return map_variability(survey, boundary_of(survey), bandwidth)


def test_as_the_bandwidth_grows_every_cell_tends_to_the_index_of_the_site(invented, survey_of):
    points, values = invented()
    points[1] = points[0]
    survey = survey_of(points, values)
    index = values.std(ddof=1) / values.mean()
    gaps = [np.nanmax(np.abs(mapped(survey, bandwidth).contours.values - index)) for bandwidth in (1e2, 1e3, 1e6)]
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[-1] < 1e-6


def test_the_index_is_numpys_unbiased_weighted_deviation_over_the_mean(invented):
    points, values = invented()
    target = np.array([[120.0, 90.0]])
    weights = np.exp(-((points - target) ** 2).sum(axis=1) / (2 * 45**2))
    local = local_variability(target, points, values, 45)
    assert local.index == pytest.approx([np.cov(values, aweights=weights) ** 0.5 / np.average(values, weights=weights)])
    assert local.effective_count == pytest.approx([weights.sum() ** 2 / (weights**2).sum()])


def test_far_away_the_nearest_point_has_all_the_weight():
    points, far = np.array([[0.0, 0], [10, 0], [0, 10]]), np.array([[1e5, 0]])
    assert gaussian_weights(far, points, 5).tolist() == [[0, 1, 0]]
    assert local_variability(far, points, np.array([1.0, 2, 3]), 5).effective_count.tolist() == [1]


def test_the_map_is_blank_where_under_three_points_carry_weight(invented, survey_of):
    survey = survey_of(*invented())
    result = mapped(survey, 22)
    contours = result.contours
    weights = np.exp(-((contours.grid.centres[:, None] - survey.positions) ** 2).sum(axis=2) / (2 * 22**2))
    has_value = np.isfinite(contours.values.ravel())
    assert (weights.sum(axis=1) ** 2 / (weights**2).sum(axis=1))[has_value].min() == pytest.approx(3, abs=1e-3)
    banded = sum(band.shape.area for band in contours.bands)
    assert banded == pytest.approx(has_value.sum() * contours.grid.cell_size**2, rel=0.03)
    assert result.notices[-1].code == "area_without_index"


def test_the_default_bandwidth_follows_the_spacing(survey_of):
    points = [(40 * x, 40 * y) for x in range(4) for y in range(3)]
    assert "bandwidth 30.0 m" in mapped(survey_of(points, range(1, 13))).note


def test_a_constant_field_has_an_index_of_zero(invented, survey_of):
    contours = mapped(survey_of(invented()[0], [4.2] * 24)).contours
    assert [(band.lower, band.upper) for band in contours.bands] == [(0, 0)]
    assert not contours.lines


@pytest.mark.parametrize(
    ("values", "bandwidth", "message"),
    [([1, -2, 3], None, "negative at B2"), ([1, 2, 3], 0, "above zero"), ([1, 2, 3], None, "larger bandwidth")],
)
def test_refusals(survey_of, values, bandwidth, message):
    with pytest.raises(CalculationError, match=message):
        mapped(survey_of([(0, 0), (50, 0), (10, 40)], values), bandwidth)
