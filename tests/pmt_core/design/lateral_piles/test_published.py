import pytest
from pmt_core.design.lateral_piles.published import CASES, FT, TSF

from pressuremeter.pmt_core.design.lateral_piles.methods.menard import menard_subgrade_modulus
from pressuremeter.pmt_core.design.lateral_piles.methods.nf_p94_262 import nf_spring_constant
from pressuremeter.pmt_core.design.walls.methods.menard_springs import wall_subgrade_modulus


@pytest.mark.parametrize("case", CASES, ids=str)
def test_published_value(case):
    assert case.compute() == pytest.approx(case.published, rel=case.tolerance)


@pytest.mark.parametrize("alpha", [1 / 4, 1 / 3, 1 / 2, 2 / 3, 1])
@pytest.mark.parametrize("width", [0.3, 0.6, 1.5])
def test_the_french_constant_is_twice_menard_and_gambins(alpha, width):
    twice = 2 * width * menard_subgrade_modulus(1e4, width, alpha)
    # One has 1.33 where the other has 4/3.
    assert nf_spring_constant(1e4, width, alpha) == pytest.approx(twice, rel=0.0025)


@pytest.mark.parametrize("alpha", [1 / 4, 1 / 3, 1 / 2, 2 / 3, 1])
@pytest.mark.parametrize("feet", [5, 20, 46])
def test_the_metric_wall_modulus_is_fhwa_eq_138(alpha, feet):
    printed = 100 / (0.33 * alpha * feet + 0.43 * (1.83 * feet) ** alpha)
    assert wall_subgrade_modulus(100 * TSF, feet * FT, alpha) * FT / TSF == pytest.approx(printed, rel=0.013)
