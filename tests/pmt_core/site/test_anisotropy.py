import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging
from pytest import approx
from scipy.spatial.distance import cdist

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.site.geostatistics.experimental_variogram import experimental_variogram
from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging
from pressuremeter.pmt_core.site.geostatistics.variogram import Anisotropy, Model, Variogram
from pressuremeter.pmt_core.site.geostatistics.variogram_fit import Overrides, fit_variogram
from pressuremeter.pmt_core.site.plan.frame import Frame

SEEK = Overrides(seeks_anisotropy=True)


def pykrige(points, values, azimuth, ratio, nugget, targets):
    """Its angle is anticlockwise from east."""
    model = {"sill": 1.7, "range": 150, "nugget": nugget}
    kriging = OrdinaryKriging(
        *points.T, values, "exponential", model, anisotropy_scaling=ratio, anisotropy_angle=90 - azimuth
    )
    return [np.asarray(each) for each in kriging.execute("points", *targets.T)]


def simulated(count, azimuth, along, across, seed):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 300, (count, 2))
    turned = (points[:, 1] + 1j * points[:, 0]) * np.exp(-1j * np.radians(azimuth))
    reduced = np.column_stack([turned.real / along, turned.imag / across])
    return points, np.linalg.cholesky(np.exp(-3 * cdist(reduced, reduced))) @ rng.standard_normal(count)


@pytest.mark.parametrize(("azimuth", "ratio", "share"), [(0, 2, 0), (70, 3, 0), (125, 8, 0.3), (305, 1.5, 0)])
def test_value_and_variance_agree_with_pykrige(invented, azimuth, ratio, share):
    points, values = invented()
    targets = np.vstack([np.random.default_rng(5).uniform(-30, 290, (200, 2)), points])
    variogram = Variogram(Model.EXPONENTIAL, 150, 1.7, share, Anisotropy(azimuth, ratio))
    estimate = Kriging(points, values, variogram).predict(targets)
    value, variance = pykrige(points, values, azimuth, ratio, 1.7 * share, targets)
    assert np.abs(estimate.value - value).max() < 1e-6
    assert np.abs(estimate.variance - variance).max() < 1e-6


def test_a_large_map_agrees_with_pykrige(invented):
    points, values = invented(160)
    axes = np.linspace(0, 260, 200), np.linspace(0, 170, 160)
    targets = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    estimate = Kriging(points, values, Variogram(Model.EXPONENTIAL, 150, 1.7, 0, Anisotropy(35, 4))).on_grid(*axes)
    value, variance = pykrige(points, values, 35, 4, 0, targets[::17])
    assert np.abs(estimate.value[::17] - value).max() < 1e-6
    assert np.abs(estimate.variance[::17] - variance).max() < 1e-6


@pytest.mark.parametrize("azimuth", [0, 60, 135])
def test_a_ratio_of_four_is_found_on_most_sites(azimuth):
    found = [fit_variogram(*simulated(120, azimuth, 400, 100, seed), SEEK).variogram.anisotropy for seed in range(5)]
    assert sum(abs((one.azimuth - azimuth + 90) % 180 - 90) < 12 and 2.5 < one.ratio <= 6 for one in found) >= 4


def test_an_anisotropy_is_seldom_found_where_there_is_none():
    fits = [fit_variogram(*simulated(40, 0, 200, 200, seed), SEEK) for seed in range(20)]
    assert sum("no_clear_anisotropy" in codes(fit.notices) for fit in fits) >= 17


def test_too_few_points_get_no_anisotropy():
    fit = fit_variogram(*simulated(12, 60, 400, 50, 0), SEEK)
    assert fit.variogram.anisotropy.ratio == 1 and codes(fit.notices) == ["too_few_for_anisotropy"]


@pytest.mark.parametrize("ratio", [0.5, 21, float("nan")])
def test_an_impossible_ratio_is_refused(ratio):
    with pytest.raises(CalculationError, match="give 1 to 20"):
        Anisotropy(0, ratio)


def test_the_north_of_a_layer_in_degrees_is_true_north():
    # The convergence of UTM is Δλ·sin φ: 2.5° east of zone 31's meridian, at 60° north.
    assert Frame.around([(5.5, 60), (5.501, 60.001)], crs.WGS84).north == approx(-2.5 * np.sin(np.pi / 3), abs=0.005)


def test_the_experimental_variogram_of_a_square():
    # The sides of the small square differ by 1, 2, 4 and 1, and its diagonals by 3 and 2. The far point sets the lags.
    points = np.array([(0, 0), (10, 0), (10, 10), (0, 10), (60, 0.0)])
    found = experimental_variogram(points, np.array([0, 1, 3, -1, 99.0]))
    assert found.pairs.tolist() == [4, 2]
    assert found.distances == approx([10, 200**0.5])
    assert found.semivariances == approx([(1 + 4 + 16 + 1) / 8, (9 + 4) / 4])


def test_the_models_curve_is_that_along_the_anisotropy():
    variogram = Variogram(Model.EXPONENTIAL, 90, 2, 0.25, Anisotropy(40, 3, 2))
    assert variogram.semivariance(np.array([30.0])) == approx(0.5 + 1.5 * (1 - np.exp(-1)))
