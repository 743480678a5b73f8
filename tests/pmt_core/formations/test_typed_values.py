import pytest

from pressuremeter.pmt_core.errors import InputError
from pressuremeter.pmt_core.formations.statistics import statistics_of
from pressuremeter.pmt_core.formations.typed_values import CREEP, LIMIT, MODULUS, question_on
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.quantities import UnitSystem

TESTS = statistics_of([620, 810, 700, 1050, 480, 900, 770, 1120], range(8))


def asked(soil=None, tests=None, **values):
    return question_on("Clay", next(iter(values)), values, UnitSystem.SI, soil, tests)


@pytest.mark.parametrize("limit", [400.0, 648.0, 780.0, 1100.0])
def test_a_likely_value_passes_and_the_same_figure_in_bar_or_kpa_does_not(limit):
    assert asked(tests=TESTS, **{LIMIT: limit}) is None
    assert "bar" in asked(tests=TESTS, **{LIMIT: 10 * limit})
    with pytest.raises(InputError, match="kPa"):
        asked(tests=TESTS, **{LIMIT: 1000 * limit})


def test_with_no_test_the_soil_and_the_ratio_judge():
    assert asked(Soil.CLAY, **{LIMIT: 8e3}) and not asked(Soil.ROCK, **{LIMIT: 8e3})
    assert asked(**{MODULUS: 80e3, LIMIT: 800.0}) and not asked(**{MODULUS: 8e3, LIMIT: 800.0})
    assert not asked(Soil.ROCK, **{MODULUS: 900e3, LIMIT: 5e3})
    assert asked(cohesion=0.01) and not asked(cohesion=0.0) and not asked(cohesion=10.0)


@pytest.mark.parametrize(
    "values",
    [
        {MODULUS: 0.0},
        {MODULUS: -5e3},
        {CREEP: 900.0, LIMIT: 800.0},
        {"alpha": 2.0},
        {"unit_weight": 1.9},
        {"unit_weight": 1900.0},
        {"friction_angle": 95.0},
        {"cohesion": -1.0},
    ],
)
def test_what_cannot_be_true_is_refused(values):
    with pytest.raises(InputError):
        asked(**values)
