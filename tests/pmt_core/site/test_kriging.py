import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging
from scipy.spatial.distance import cdist
from scipy.special import gamma, kv

from pressuremeter.pmt_core.errors import CalculationError, CancelledError
from pressuremeter.pmt_core.progress import Progress
from pressuremeter.pmt_core.site.geostatistics.interpolators import InverseDistance, Linear
from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging
from pressuremeter.pmt_core.site.geostatistics.tiles import Tile
from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram
from pressuremeter.pmt_core.site.geostatistics.variogram_fit import Origin, Overrides, fit_variogram

TARGETS = np.random.default_rng(5).uniform(-30, 290, (200, 2))


def matern(parameters, distance):
    """The general form, with Bessel's function, at ν = 3/2."""
    partial_sill, practical_range, nugget = parameters
    scaled = np.maximum(4.749031 * distance / practical_range, 1e-12)
    return nugget + partial_sill * (1 - 2**-0.5 / gamma(1.5) * scaled**1.5 * kv(1.5, scaled))


def pykrige(points, values, variogram, targets):
    nugget = variogram.sill * variogram.nugget_share
    if variogram.model is Model.EXPONENTIAL:
        model = ("exponential", {"sill": variogram.sill, "range": variogram.range, "nugget": nugget})
    else:
        model = ("custom", [variogram.sill - nugget, variogram.range, nugget], matern)
    return [np.asarray(each) for each in OrdinaryKriging(*points.T, values, *model).execute("points", *targets.T)]


def simulated(model, practical_range, count, seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 300, (count, 2))
    distance = cdist(points, points)
    is_rough = model is Model.EXPONENTIAL
    correlation = np.exp(-3 * distance / practical_range) if is_rough else 1 - matern([1, practical_range, 0], distance)
    return points, 5 + 2 * np.linalg.cholesky(correlation) @ rng.standard_normal(count)


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("nugget_share", [0, 0.3])
def test_value_and_variance_agree_with_pykrige(invented, model, nugget_share):
    points, values = invented()
    variogram = Variogram(model, 120, 1.7, nugget_share)
    targets = np.vstack([TARGETS, points])
    estimate = Kriging(points, values, variogram).predict(targets)
    value, variance = pykrige(points, values, variogram, targets)
    assert np.abs(estimate.value - value).max() < 1e-6
    assert np.abs(estimate.variance - variance).max() < 1e-6


@pytest.mark.parametrize(
    "variogram",
    [
        Variogram(Model.EXPONENTIAL, 150),
        Variogram(Model.EXPONENTIAL, 8),
        Variogram(Model.MATERN, 400),
        Variogram(Model.MATERN, 90, 2, 0.2),
    ],
    ids=str,
)
def test_a_large_grid_among_many_points_agrees_with_pykrige(invented, variogram):
    points, values = invented(200)
    axes = np.linspace(0, 260, 200), np.linspace(170, 0, 160)
    points[0] = axes[0][23], axes[1][23]
    targets = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    estimate = Kriging(points, np.log(values), variogram).on_grid(*axes)
    value, variance = pykrige(points, np.log(values), variogram, targets[::23])
    assert np.abs(estimate.value[::23] - value).max() < 1e-6
    assert np.abs(estimate.variance[::23] - variance).max() < 1e-6


@pytest.mark.parametrize(("west", "rows"), [(100, 15), (100, 1), (900, 15)])
def test_a_tile_agrees_with_pykrige(invented, west, rows):
    """On its own, since kriging would hide a wrong tile by giving way to the direct result."""
    points, values = invented(200)
    variogram, tile = Variogram(Model.EXPONENTIAL, 150), Tile(west + np.arange(20.0), 95.0 - np.arange(rows))
    assert tile.is_near(points, variogram.anisotropy).sum() < 50
    found = Kriging(points, values, variogram)._by_near_and_far(tile)
    assert np.abs(found - pykrige(points, values, variogram, tile.cells)).max() < 1e-7


@pytest.mark.parametrize("model", Model)
def test_both_models_keep_the_same_correlation_at_their_range(model):
    correlation = Variogram(model, 50).correlation(np.zeros((1, 2)), np.array([[30.0, 40.0]]))
    assert correlation == pytest.approx(np.exp(-3), rel=1e-6)


def test_covariance_tells_what_one_more_boring_would_gain(invented):
    points, values = invented()
    variogram = Variogram(Model.EXPONENTIAL, 150, 0.8)
    extra = np.array([[111.0, 77.0]])
    kriging = Kriging(points, values, variogram)
    gain = kriging.covariance(TARGETS, extra)[:, 0] ** 2 / kriging.covariance(extra, extra)[0, 0]
    _, before = pykrige(points, values, variogram, TARGETS)
    _, after = pykrige(np.vstack([points, extra]), np.append(values, 0), variogram, TARGETS)
    assert gain == pytest.approx(before - after, abs=1e-9)
    assert kriging.covariance(TARGETS, TARGETS).diagonal() == pytest.approx(before, abs=1e-9)


def test_leave_one_out_is_kriging_without_that_point(invented):
    points, values = invented(12)
    variogram = Variogram(Model.EXPONENTIAL, 150, 0.8, 0.1)
    left_out = Kriging(points, values, variogram).leave_one_out()
    for index in range(len(values)):
        value, variance = pykrige(np.delete(points, index, 0), np.delete(values, index), variogram, points[[index]])
        assert (left_out.value[index], left_out.variance[index]) == pytest.approx((value[0], variance[0]))


def test_kriging_can_be_cancelled(invented):
    with pytest.raises(CancelledError):
        Kriging(*invented(), Variogram(Model.EXPONENTIAL, 100)).predict(TARGETS, Progress(is_cancelled=lambda: True))


def test_a_variogram_that_rounding_would_spoil_is_refused(invented):
    with pytest.raises(CalculationError, match="too smooth"):
        Kriging(*invented(), Variogram(Model.MATERN, 1e9))


@pytest.mark.parametrize("model", Model)
def test_the_fit_recovers_a_known_variogram(model):
    fits = [fit_variogram(*simulated(model, 90, 120, seed), Overrides(model)).variogram for seed in range(8)]
    assert np.median([fit.range for fit in fits]) == pytest.approx(90, rel=0.25)
    assert np.median([fit.sill for fit in fits]) == pytest.approx(4, rel=0.25)


@pytest.mark.parametrize("model", Model)
def test_the_fit_tells_rough_ground_from_smooth(model):
    assert fit_variogram(*simulated(model, 120, 150, seed=0)).variogram.model is model


def test_a_fit_in_patches_recovers_the_slope_at_the_origin():
    fit = fit_variogram(*simulated(Model.EXPONENTIAL, 90, 450, seed=0), Overrides(Model.EXPONENTIAL)).variogram
    assert fit.sill / fit.range == pytest.approx(4 / 90, rel=0.2)


def test_with_no_correlation_the_sill_is_the_sample_variance(invented):
    points, values = invented()
    fit = fit_variogram(points, values, Overrides(range=0.001))
    assert fit.origin is Origin.GIVEN
    assert fit.variogram.sill == pytest.approx(values.var(ddof=1))


@pytest.mark.parametrize("count", [5, 24])
def test_what_the_user_fixes_is_kept(invented, count):
    fit = fit_variogram(*invented(count), Overrides(Model.MATERN, 77, 3, 0.1))
    assert fit.variogram == Variogram(Model.MATERN, 77, 3, 0.1)


def test_few_points_get_a_stated_default(invented):
    points, values = invented(7)
    fit = fit_variogram(points, values)
    assert fit.origin is Origin.DEFAULT
    assert fit.variogram.range == pytest.approx(cdist(points, points).max())
    assert fit.notices[0].code == "default_variogram"


def test_a_smooth_model_that_would_overshoot_is_passed_over():
    """A dome drilled only on its flanks: Matérn is the likelier, and would raise a summit that nobody measured."""
    points = np.random.default_rng(0).uniform(-100, 100, (90, 2))
    points = points[np.hypot(*points.T) > 65]
    values = np.exp(-(points**2).sum(axis=1) / 100**2)
    smooth = fit_variogram(points, values, Overrides(Model.MATERN)).variogram
    assert Kriging(points, values, smooth).value_at(np.zeros((1, 2)))[0] > values.max() + 0.1 * np.ptp(values)
    assert fit_variogram(points, values).variogram.model is Model.EXPONENTIAL


@pytest.mark.parametrize("fixed", [{"range": 0}, {"sill": 0}, {"nugget_share": 1}, {"range": float("nan")}])
def test_impossible_overrides_are_refused(fixed):
    with pytest.raises(CalculationError):
        Overrides(**fixed)


def test_inverse_distance_by_hand():
    surface = InverseDistance(np.array([[0.0, 0], [3, 0], [1, 2]]), np.array([1.0, 5, 9]))
    assert surface.predict(np.array([[1.0, 0], [3, 0]])).value == pytest.approx([(1 + 5 / 4 + 9 / 4) / 1.5, 5])
    assert surface.leave_one_out().value[0] == pytest.approx((5 / 9 + 9 / 5) / (1 / 9 + 1 / 5))


def test_linear_gives_back_a_plane():
    points = np.array([[0.0, 0], [10, 0], [10, 10], [0, 10], [4, 3], [7, 6]])
    surface = Linear(points, points @ [2, -1])
    assert surface.predict(np.array([[5.0, 1], [12, 4]])).value == pytest.approx([9, 16])
    assert surface.leave_one_out().value == pytest.approx([np.nan] * 4 + [5, 8], nan_ok=True)
