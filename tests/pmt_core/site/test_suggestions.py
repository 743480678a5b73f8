import math

import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging
from pytest import approx
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist
from shapely.geometry import Point, box

from pressuremeter.pmt_core.errors import CalculationError, CancelledError
from pressuremeter.pmt_core.notice import codes, sentences
from pressuremeter.pmt_core.progress import Progress
from pressuremeter.pmt_core.site.geostatistics.suggestions import suggest_borings
from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface
from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather
from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram
from pressuremeter.pmt_core.site.mapping.drilling_plan import plan_drilling

SITE = box(0, 0, 90, 90)
CORNERS = np.array(SITE.exterior.coords[:4])
VARIOGRAM = Variogram(Model.EXPONENTIAL, 150, 0.6)


def positions_of(plan):
    return np.array([one.position for one in plan.suggestions])


def survey_of(points, values):
    return gather([Observation(str(point), tuple(point), value) for point, value in zip(points.tolist(), values)], "")


def mean_variance(borings):
    """By PyKrige, at the centres of 3 m cells."""
    parameters = {"sill": 0.6, "range": 150, "nugget": 0}
    kriging = OrdinaryKriging(*borings.T, np.arange(len(borings)), "exponential", parameters)
    return kriging.execute("grid", *[np.arange(1.5, 90, 3)] * 2)[1].mean()


def test_one_boring_goes_in_the_middle_of_a_square():
    assert math.dist(positions_of(suggest_borings(CORNERS, VARIOGRAM, SITE, SITE, 1))[0], (45, 45)) < 3


def test_gains_are_pykriges_and_no_random_plan_gains_more():
    plan = suggest_borings(CORNERS, VARIOGRAM, SITE, SITE, 4)
    variances = np.array([mean_variance(np.vstack([CORNERS, positions_of(plan)[:count]])) for count in range(5)])
    assert [one.gain for one in plan.suggestions] == approx(-np.diff(variances) / variances[0])
    assert [one.total_gain for one in plan.suggestions] == approx(1 - variances[1:] / variances[0])
    assert [plan.deviation, *(one.deviation for one in plan.suggestions)] == approx(np.sqrt(variances))
    random = np.random.RandomState(1).uniform(10, 80, (40, 4, 2))
    assert variances[-1] < min(mean_variance(np.vstack([CORNERS, new])) for new in random)


def test_borings_crowd_a_building_that_cannot_be_drilled():
    building = box(55, 10, 75, 30)
    found = positions_of(suggest_borings(CORNERS, VARIOGRAM, SITE.difference(building), building, 4))
    assert all(0 < building.distance(Point(at)) < 2 for at in found) and pdist(found).min() > 10


def test_a_small_plot_holds_only_so_many():
    plan = suggest_borings(CORNERS, VARIOGRAM, box(40, 40, 42, 42), SITE, 3)
    assert len(plan.suggestions) == 1 and (plan.notices[0].code, plan.notices[0].values["count"]) == (
        "no_room_for_borings",
        1,
    )


def test_suggested_borings_cut_the_true_error_more_than_random_ones():
    # Each ground is a few random waves, which no variogram of ours describes.
    random, errors = np.random.RandomState(2), []
    for _ in range(10):
        waves, phases = random.normal(0, 1 / 30, (2, 6)), random.uniform(0, 2 * np.pi, 6)
        borings, unseen = random.uniform(0, 90, (9, 2)), random.uniform(0, 90, (200, 2))

        def true(points, waves=waves, phases=phases):
            return np.exp(np.sin(points @ waves + phases).sum(axis=1) / 2)

        survey = survey_of(borings, true(borings))
        suggested = survey.frame.to_layer(positions_of(plan_drilling(survey, 4, boundary=[SITE.wkb])[0]))
        errors.append([])
        for new in (suggested, *random.uniform(0, 90, (3, 4, 2))):
            after = survey_of(drilled := np.vstack([borings, new]), true(drilled))
            estimate = fit_surface(after).interpolator.value_at(after.frame.to_local(unseen))
            errors[-1].append(np.sqrt(np.mean((estimate - np.log(true(unseen))) ** 2)))
    suggested, *by_chance = np.mean(errors, axis=0)
    assert suggested < 0.9 * np.mean(by_chance)


def test_a_constant_field_and_coincident_points_still_fill_the_gaps():
    survey = survey_of(np.vstack([CORNERS, CORNERS[:1]]), [5.0] * 5)
    plan, _ = plan_drilling(survey, 2)
    assert cKDTree(survey.positions).query(positions_of(plan))[0].min() > 30
    assert plan.deviation == 0 < plan.suggestions[1].gain
    assert {"points_merged", "values_all_equal"} <= set(codes(plan.notices))
    assert any("only fill the gaps" in sentence for sentence in sentences(plan.notices))


@pytest.mark.parametrize(
    ("areas", "words"),
    [
        ({"excluded": [SITE.buffer(50).wkb]}, "no ground to drill"),
        ({"buildings": []}, "holds no polygon"),
        ({"buildings": [box(9000, 0, 9010, 10).wkb]}, "Check the coordinate systems"),
        ({"boundary": [box(-1, -1, 1, 1).wkb]}, "within 2 m of a boring"),
    ],
)
def test_impossible_areas_are_refused(areas, words):
    with pytest.raises(CalculationError, match=words):
        plan_drilling(survey_of(CORNERS, [1, 2, 3, 4]), 2, **areas)


def test_it_can_be_cancelled():
    with pytest.raises(CancelledError):
        suggest_borings(CORNERS, VARIOGRAM, SITE, SITE, 1, Progress(is_cancelled=lambda: True))
