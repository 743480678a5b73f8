"""The sum down one profile, against closed forms and FHWA's example 5."""

import numpy as np
import pytest
from layered_ground import layered_ground
from shapely.geometry import Point, Polygon, box

from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.loaded_areas.compression import sum_under
from pressuremeter.pmt_core.loaded_areas.loads import Load, areas_of, edges_of
from pressuremeter.pmt_core.notice import codes

SOFT = layered_ground((8, "clay", 4000, 400), alpha=2 / 3)
WIDE = box(-5e3, -5e3, 5e3, 5e3)


def under(shape, pressure, at=(0, 0), ground=SOFT, **options):
    return sum_under(ground, edges_of(areas_of([Load("L", shape, pressure)])), np.array(at, dtype=float), **options)


@pytest.mark.parametrize(
    "shape, at, millimetres",
    [
        (WIDE, (0, 0), 66.67),
        *((box(0, 0, 20, 40), *one) for one in [((10, 20), 64.08), ((0, 0), 16.56), ((25, 20), 4.42)]),
    ],
)
def test_a_layer_of_8_m(shape, at, millimetres):
    assert 1000 * under(shape, 50, at).settlement == pytest.approx(millimetres, abs=0.01)


def test_the_ground_below_the_tests_makes_up_the_closed_form_for_a_circle():
    found = under(Point(0, 0).buffer(10, 256), 50)
    assert found.settlement + found.below == pytest.approx(2 * 2 / 3 * 50 * 10 / 4000, rel=1e-3)
    assert found.stress_left == pytest.approx(1 - (8 / np.hypot(8, 10)) ** 3, abs=1e-3)
    assert "stress_below_tests" in codes(found.notices)
    assert not under(Point(0, 0).buffer(10), 50, substratum=8).is_in_doubt


def test_settlement_grows_near_failure_and_there_is_none_beyond():
    near = under(WIDE, 160)
    assert near.safety == pytest.approx(2)
    assert near.settlement == pytest.approx(4 / 3 * 2 / 3 * 160 * 8 / 4000)
    assert under(WIDE, 321).settlement is None


def test_a_crust_does_not_hide_a_soft_layer():
    ground = layered_ground((3, "sand", 20e3, 2000), (7, "clay", 1500, 150), (12, "sand", 20e3, 2000))
    assert under(WIDE, 100, ground=ground).safety == pytest.approx(1.2, rel=1e-3)


def test_unloading_takes_the_reload_modulus():
    assert under(WIDE, -50).settlement == pytest.approx(-0.06667 / 2, rel=1e-3)
    measured = layered_ground((8, "clay", 4000, 400), alpha=2 / 3, reload_modulus=20e3)
    assert under(WIDE, -50, ground=measured).settlement == pytest.approx(-0.06667 / 5, rel=1e-3)


def test_side_slopes_give_osterbergs_stress_under_a_long_embankment():
    edges = edges_of(areas_of([Load("L", box(-5, -1e4, 5, 1e4), height=4, side_slope=2)]))
    crest, run, z = 5, 8, np.array([1.0, 4.0, 12.0])
    exact = 2 * 80 / np.pi * ((run + crest) / run * np.arctan((run + crest) / z) - crest / run * np.arctan(crest / z))
    assert edges.stresses(np.zeros((1, 2)), z)[0] == pytest.approx(exact, rel=1e-3)


def test_fills_that_touch_have_no_slope_between_them_and_those_that_overlap_add():
    def pressure_at(point, *loads):
        return edges_of(areas_of(loads)).stresses(np.array([point], dtype=float), np.zeros(1))[0, 0]

    low, high = Load("a", box(0, 0, 20, 20), None, 2, 2), Load("b", box(20, 0, 40, 20), None, 3, 2)
    assert pressure_at((21, 10), low, high) == pytest.approx(60)
    assert pressure_at((19, 10), low, high) == pytest.approx(50)
    assert pressure_at((17, 10), low, high) == pytest.approx(40)
    assert pressure_at((10, 10), low, low) == pytest.approx(80)


@pytest.mark.parametrize("given", [{}, {"pressure": 1e5}, {"height": 2, "side_slope": -1}, {"pressure": float("nan")}])
def test_a_load_that_cannot_be_is_refused(given):
    with pytest.raises(CalculationError):
        Load("L", box(0, 0, 1, 1), **given)
    with pytest.raises(CalculationError):
        Load("L", Polygon(), 10)
