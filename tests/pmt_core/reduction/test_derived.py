import math
from dataclasses import replace

import pytest
from pytest import approx

from pressuremeter.pmt_core.ground.rheology import table_alpha
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.derived import derive
from pressuremeter.pmt_core.reduction.setting import Setting

RESULT = Result(Source.AUTOMATIC, 25600, net_limit_pressure=1600, at_rest_pressure=100, contact_pressure=130)


@pytest.mark.parametrize(
    ("soil", "ratios", "alphas"),
    [
        (Soil.PEAT, (5, 30), (1, 1)),
        (Soil.CLAY, (8, 9, 16, 17), (1 / 2, 2 / 3, 2 / 3, 1)),
        (Soil.SILT, (6, 14, 15), (1 / 2, 1 / 2, 2 / 3)),
        (Soil.SAND, (5, 12, 13), (1 / 3, 1 / 3, 1 / 2)),
        (Soil.GRAVEL, (5, 10, 11), (1 / 4, 1 / 4, 1 / 3)),
        (Soil.MARL, (10, 20), (1 / 2, 2 / 3)),
    ],
)
def test_fhwa_table_8(soil, ratios, alphas):
    assert [table_alpha(soil, ratio) for ratio in ratios] == approx(alphas)


def test_clay():
    derived = derive(RESULT, Setting(170, 30, 100, Soil.CLAY))
    assert (derived.alpha, derived.young_modulus, derived.shear_modulus) == approx((2 / 3, 38400, 25600 / 2.66))
    assert (derived.undrained_strength, derived.k0, derived.cone_resistance) == approx((21 * 8, 100 / 140, 8000))
    assert (derived.consistency, derived.soil_hint, derived.friction_angle) == ("hard", Soil.CLAY, None)
    # FHWA eq. 18 is the same law in kPa, with a rounded factor.
    assert derived.undrained_strength == approx(0.67 * 1600**0.75, rel=0.01)


def test_sand():
    derived = derive(RESULT, Setting(170, 30, 100, Soil.SAND))
    assert (derived.baud_gambin_alpha, derived.friction_angle) == approx((0.5, 5.5 * math.log(576)))
    assert (derived.blow_count, derived.cone_resistance) == approx((2 * 1600 / 95.76, 14400))
    assert (derived.consistency, derived.undrained_strength, derived.is_self_bearing) == ("dense", None, True)


def test_a_high_friction_angle_in_loose_shallow_sand_is_questioned():
    loose = Result(Source.REPORTED, 3000, net_limit_pressure=500, at_rest_pressure=18)
    (notice,) = derive(loose, Setting(36, 0, 18, Soil.SAND)).notices
    assert (notice.code, round(notice.values["angle"])) == ("friction_angle_uncertain", 28)
    assert derive(RESULT, Setting(170, 30, 100, Soil.SAND)).notices == ()


def test_the_alpha_of_a_stratum_comes_first():
    assert derive(RESULT, Setting(170, 30, 100, Soil.CLAY, alpha=0.8)).young_modulus == approx(32000)


def test_nothing_is_derived_from_a_lower_bound():
    derived = derive(replace(RESULT, limit_is_lower_bound=True), Setting(170, 30, 100, Soil.CLAY))
    assert (derived.alpha, derived.undrained_strength, derived.consistency) == (None, None, None)
    assert derived.notices[0].code == "derived_left_out"
