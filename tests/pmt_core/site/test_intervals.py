"""Intervals and probabilities that allow for the doubt in the variogram. All ground is invented."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist
from shapely.geometry import box

from pressuremeter.pmt_core.site.geostatistics.exceedance import Simulation, exceedance
from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging
from pressuremeter.pmt_core.site.geostatistics.plausible import Plausible
from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface
from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram
from pressuremeter.pmt_core.site.geostatistics.variogram_fit import Overrides
from pressuremeter.pmt_core.site.mapping.drilling_plan import plan_drilling
from pressuremeter.pmt_core.site.plan.sampling import SupportGrid, spread_over

NORMAL = stats.norm.ppf(0.95)


@pytest.mark.parametrize(("count", "sites"), [(10, 150), (40, 36), (200, 12)])
def test_the_interval_holds_nine_unseen_points_in_ten(survey_of, count, sites):
    rng = np.random.default_rng(count)
    held = []
    for site in range(sites):
        points = rng.uniform(0, (300, 200), (count + 100, 2))
        distance = cdist(points, points) / (60, 150, 400)[site % 3]
        correlation = np.exp(-3 * distance) if site % 2 else (1 + 4.75 * distance) * np.exp(-4.75 * distance)
        field = np.linalg.cholesky(correlation + 1e-10 * np.eye(len(points))) @ rng.standard_normal(len(points))
        survey = survey_of(points[:count], np.exp(field[:count]))
        unseen = count + np.flatnonzero(Delaunay(points[:count]).find_simplex(points[count:]) >= 0)
        offset = survey.positions[0] - points[0]
        estimate = fit_surface(survey).interpolator.predict(points[unseen] + offset)
        held.append(np.mean(np.abs(estimate.value - field[unseen]) <= NORMAL * np.sqrt(estimate.variance)))
    assert 0.87 <= np.mean(held) <= 0.93


@pytest.mark.parametrize("count", [3, 10, 40])
def test_with_only_the_sill_fitted_the_interval_is_students(invented, survey_of, count):
    surface = fit_surface(survey_of(*invented(count)), overrides=Overrides(Model.EXPONENTIAL, 120))
    assert surface.widening == pytest.approx(stats.t.ppf(0.95, count - 1) / NORMAL)


def test_a_variogram_given_in_full_is_not_doubted(invented, survey_of):
    assert fit_surface(survey_of(*invented(10)), overrides=Overrides(Model.MATERN, 120, 0.7)).widening == 1


@pytest.mark.parametrize("sill", [1e-12, 1e6])
def test_a_sill_that_the_points_belie_still_gives_a_map(invented, survey_of, sill):
    assert 1 <= fit_surface(survey_of(*invented()), overrides=Overrides(sill=sill)).widening < np.inf


def test_every_deviation_is_widened_and_no_value_moves(invented, survey_of):
    survey = survey_of(*invented(10))
    surface = fit_surface(survey)
    plain = Kriging(surface.positions, surface.scaled_values, surface.fit.variogram)
    outline = box(*survey.frame.to_layer(np.array([[-50.0, -50], [50, 50]])).ravel()).wkb
    targets, shares = spread_over(survey.frame.area_within([outline]), 900)
    ours, theirs = surface.interpolator.predict(targets), plain.predict(targets)
    assert surface.widening > 1.1
    assert (ours.value == theirs.value).all()
    assert ours.variance == pytest.approx(surface.widening**2 * theirs.variance)
    deviations = surface.validation.errors / surface.validation.standardised_errors
    assert deviations == pytest.approx(surface.widening * np.sqrt(plain.leave_one_out().variance))
    plan, _ = plan_drilling(survey, 1, boundary=[outline])
    assert plan.deviation == pytest.approx(np.sqrt(shares @ ours.variance), rel=1e-3)


def test_the_probability_is_that_of_a_mixture_of_students_laws():
    """With one boring and a small sill, the difference across a span has the scale √2γ."""
    variograms = Variogram(Model.EXPONENTIAL, 100, 1e-6), Variogram(Model.EXPONENTIAL, 100, 1e-6, 0.5)
    scales = np.sqrt(2e-6 * (1 - np.array([1, 0.5]) * np.exp(-0.3)))
    kriging = Kriging(np.zeros((1, 2)), np.zeros(1), variograms[0])
    span = SupportGrid(np.array([[500.0, 0], [510, 0]]), np.array([[0, 1]]))
    found = exceedance(kriging, span, 0.0015, Simulation(100_000), Plausible(variograms, (0.7, 0.3), 4))
    assert found.anywhere == pytest.approx(2 * stats.t.sf(0.0015 / scales, 4) @ [0.7, 0.3], abs=0.004)


@pytest.mark.parametrize("draws", [1, 20_000])
def test_three_wild_borings_give_a_probability(survey_of, draws):
    surface = fit_surface(survey_of([(0, 0), (50, 0), (20, 40)], [1e-3, 1, 1e3]))
    span = SupportGrid(np.array([surface.positions[0], [90, 90]]), np.array([[0, 1]]))
    with np.errstate(over="raise", invalid="raise"):
        assert 0 <= exceedance(surface.interpolator, span, 1, Simulation(draws), surface.plausible).anywhere <= 1
