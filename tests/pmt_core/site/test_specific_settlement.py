import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.ground.profile import GroundProfile, Substratum
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.site.specific_settlement import specific_settlement
from pressuremeter.pmt_core.site.statistics import site_figures


def profile(moduli, strata=(), flags=None, water=None, **options):
    tests = tuple(PressuremeterTest(depth) for depth in moduli)
    results = [
        Result(Source.REPORTED, e, net_limit_pressure=e and e / 10, flags=(flags or {}).get(depth, ()))
        for depth, e in moduli.items()
    ]
    return GroundProfile(Boring("B", water_depth=water, strata=tuple(strata), tests=tests), results, **options)


UNIFORM = dict.fromkeys(range(1, 28), 10000.0)


@pytest.mark.parametrize(("soil", "millimetres"), [("sand", 4.44), ("silt", 6.78), ("clay", 9.49), ("fill", 19.52)])
def test_uniform_ground_gives_menards_values(soil, millimetres):
    found = specific_settlement(profile(UNIFORM, [Stratum(0, 30, Soil(soil))]))
    assert (found.value * 1000, found.coverage, found.notices) == (approx(millimetres, abs=0.0051), approx(1), ())


def test_slices_count_from_the_founding_level():
    # The test at 3 m stands for 2.5 to 3.5 m: slice 2 from 1 m down, and slice 1 from 2 m down.
    soft = profile({**UNIFORM, 3: 5000.0})
    assert specific_settlement(soft, 1).value * 1000 == approx(6.78 + 0.78)
    assert specific_settlement(soft, 2).value * 1000 == approx(6.78 + 1.3)


def test_each_slice_takes_the_weights_of_its_soil():
    strata = [Stratum(0, 2.5, Soil.PEAT), Stratum(2.5, 30, Soil.GRAVEL)]
    assert specific_settlement(profile(UNIFORM, strata)).value * 1000 == approx(4.44 + (34.5 + 30 - 11 - 10) / 10)


def test_the_change_between_tests_is_halfway_or_at_a_logged_boundary():
    moduli, strata = {1: 1000.0, 3: 4000.0}, [Stratum(0, 2.5, Soil.CLAY, unit_weight=20), Stratum(2.5, 9, Soil.SAND)]
    assert profile(moduli).harmonic_modulus(1, 3).value == approx(2 / (1 / 1000 + 1 / 4000))
    assert profile(moduli, strata).harmonic_modulus(1, 3).value == approx(2 / (1.5 / 1000 + 0.5 / 4000))
    assert profile(moduli, strata).net_limit_pressure_integral(0, 10).value == approx(2.5 * 100 + 7.5 * 400)
    assert profile(moduli, strata, water=-1).total_stress(4) == approx(9.81 + 2.5 * 20 + 1.5 * 18)


def test_a_short_boring_has_low_coverage_and_may_have_a_substratum():
    found = specific_settlement(profile({1: 10000.0, 2: 10000.0, 3: 10000.0}))
    assert found.coverage == approx((16 + 13 + 7.8) / 67.8)
    assert found.has_low_coverage and codes(found.notices) == ["cautious_values_differ", "low_coverage", "soil_assumed"]
    assert found.notices[1].values == {"share": 54} and found.notices[2].values == {"soil": Soil.SILT}
    on_rock = profile({1: 10000.0, 2: 10000.0, 3: 10000.0}, substratum=Substratum(3.5, 1e12))
    assert specific_settlement(on_rock).value * 1000 == approx(3.68)


def test_rejected_flagged_and_missing_moduli():
    rejected = specific_settlement(profile({**UNIFORM, 2: 100.0}, flags={2: (Flag.REJECTED,)}))
    assert (rejected.value * 1000, rejected.is_in_doubt) == (approx(6.78), False)
    assert rejected.coverage == approx(1 - 13 / 67.8) and rejected.notices[0].code == "test_rejected"
    flagged = specific_settlement(profile({**UNIFORM, 2: 2000.0}, flags={2: (Flag.REMOULDED,)}))
    assert flagged.is_in_doubt and flagged.notices[1].values == {"depths": (2,), "cause": Flag.REMOULDED.phrase}
    missing = specific_settlement(profile({**UNIFORM, 2: None}))
    assert not missing.is_in_doubt and missing.notices[0].code == "value_missing"
    # Slices 1 and 2 have 13 + 7.8 of the 67.8, so 69 % of the weights are left on tested ground.
    assert specific_settlement(profile({**UNIFORM, 2: None, 3: None})).is_in_doubt
    with pytest.raises(CalculationError, match="boring B"):
        specific_settlement(profile({2: None}))


@given(st.dictionaries(st.integers(1, 60).map(lambda n: n / 2), st.floats(500, 5e5), min_size=1), st.floats(0, 8))
def test_settlement_lies_between_the_extremes_and_halves_as_moduli_double(moduli, depth):
    moduli = dict(sorted(moduli.items()))
    found = specific_settlement(profile(moduli), depth)
    assert 67.8 / max(moduli.values()) * 0.999 <= found.value <= 67.8 / min(moduli.values()) * 1.001
    assert specific_settlement(profile({z: 2 * e for z, e in moduli.items()}), depth).value == approx(found.value / 2)
    assert 0 <= found.coverage <= 1 + 1e-9


def test_a_stratum_without_a_test_is_named():
    strata = [Stratum(0, 2.2, Soil.SAND), Stratum(2.2, 3.8, Soil.PEAT), Stratum(3.8, 30, Soil.SAND)]
    found = specific_settlement(profile({z: e for z, e in UNIFORM.items() if z != 3}, strata))
    assert found.is_in_doubt and codes(found.notices) == ["cautious_values_differ", "stratum_untested"]
    assert found.notices[1].values == {"soil": Soil.PEAT, "top": 2.2, "base": 3.8}


@pytest.mark.parametrize(
    ("soil", "top", "is_in_doubt"), [(Soil.CLAY, 2.2, True), (Soil.CLAY, 20.2, False), (Soil.PEAT, 20.2, True)]
)
def test_an_untested_stratum_is_a_doubt_if_it_carries_weight_or_is_peat(soil, top, is_in_doubt):
    strata = [Stratum(0, top, Soil.SAND), Stratum(top, top + 0.7, soil), Stratum(top + 0.7, 30, Soil.SAND)]
    found = specific_settlement(profile(UNIFORM, strata))
    assert (codes(found.notices)[-1], found.is_in_doubt) == ("stratum_untested", is_in_doubt)


def test_site_figures():
    figures = site_figures([2, 4, 6])
    assert (figures.count, figures.mean, figures.deviation, figures.index) == (3, 4, 2, 0.5)
    assert site_figures([3]).index is None


def test_the_examples_readings_give_its_true_settlements():
    invented = invented_site()
    for boring in invented.site.borings:
        truths = [Result(Source.REPORTED, ground.modulus) for ground in invented.truths[boring.name]]
        found = specific_settlement(GroundProfile(boring, results_of(invented.site, boring)))
        assert found.value == approx(specific_settlement(GroundProfile(boring, truths)).value, rel=0.1)
