"""A modulus that cannot be true is no value until the engineer accepts it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pressuremeter import api
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.invented.curves import invented_tests
from pressuremeter.pmt_core.model.enumerations import Instrument, Source
from pressuremeter.pmt_core.model.flags import WITHHOLDING, Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Readings, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import sentences
from pressuremeter.pmt_core.reduction.expansion import expansion_curves
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.reduction.quality.review import accepting, review_list
from pressuremeter.pmt_core.site.specific_settlement import specific_settlement


def reported(modulus, net_limit=None, depth=2.0, instrument=None, **values):
    result = Result(Source.REPORTED, modulus, net_limit_pressure=net_limit, **values)
    return PressuremeterTest(depth, reported=result, instrument=instrument)


def profile_of(*tests, soil=None):
    boring = Boring("B", strata=(Stratum(0, 30, soil),), tests=tests)
    return GroundProfile(boring, results_of(Site((boring,)), boring))


@pytest.mark.parametrize(
    ("test", "soil", "flag"),
    [
        (reported(120e3, 800), Soil.CLAY, Flag.MODULUS_ABOVE_STRENGTH),
        (reported(800e3, 800), None, Flag.MODULUS_ABOVE_STRENGTH),
        (reported(800e3, 800), Soil.ROCK, Flag.MODULUS_ABOVE_STRENGTH),
        (reported(900e3, 5000), Soil.SAND, Flag.MODULUS_ABOVE_STRENGTH),
        (
            reported(800e3, 600, limit_is_lower_bound=True, net_creep_pressure=350),
            Soil.SILT,
            Flag.MODULUS_ABOVE_STRENGTH,
        ),
        (reported(40e3, 800, reload_modulus=10e3), Soil.CLAY, Flag.MODULUS_ABOVE_LOOPS),
        (reported(60e3, 800), Soil.CLAY, None),
        (reported(120e3, 800, instrument=Instrument.SELF_BORING), Soil.CLAY, None),
        (reported(400e3, 3000), Soil.CHALK, None),
        (reported(5e6, 8000), Soil.ROCK, None),
        (reported(900e3, 1900), None, None),
        (reported(120e3, 800), None, None),
        (reported(900e3, 2500, limit_is_lower_bound=True), Soil.GRAVEL, None),
        (reported(13e6, reload_modulus=7e6), Soil.ROCK, None),
    ],
)
def test_which_moduli_are_withheld(test, soil, flag):
    (result,), modulus = profile_of(test, soil=soil).results, test.reported.modulus
    assert WITHHOLDING.intersection(result.flags) == ({flag} if flag else set())
    assert (result.modulus, result.withheld_modulus) == ((None, modulus) if flag else (modulus, None))
    assert result.net_limit_pressure == test.reported.net_limit_pressure


def test_a_curve_is_held_against_its_stiffest_loop(reduced, clean):
    soft = [*clean[:10], (500, 80), (800, 272)]
    assert Flag.MODULUS_ABOVE_LOOPS in reduced([*soft, *clean[10:]]).result.flags
    assert Flag.MODULUS_ABOVE_LOOPS not in reduced([*soft, clean[10], (600, 360), (900, 372), clean[11]]).result.flags


def test_the_map_passes_over_it_and_says_why():
    tests = [reported(800e3 if depth == 2 else 10e3, 800, depth) for depth in range(1, 14)]
    found = specific_settlement(profile_of(*tests))
    # Under one modulus, w_s = 67.8/E cm with E in bar (D.60).
    assert found.value == approx(0.00678, rel=0.01)
    assert f"At 2 m: {Flag.MODULUS_ABOVE_STRENGTH.cause}." in sentences(found.notices)


def test_a_footing_passes_over_it_and_says_why(run, rows_of, site_of, tmp_path):
    def designed(modulus):
        tests = [reported(modulus if depth == 2 else 10e3, 800, depth) for depth in range(1, 14)]
        boring = profile_of(*tests, soil=Soil.CLAY).boring
        site = site_of(GroundProfile(boring, [test.reported for test in tests]))
        output = tmp_path / f"{modulus}.gpkg"
        return rows_of(run("footing", SITE=site, WIDTH=2, DEPTH=1, LOAD=600, OUTPUT=output)["OUTPUT"])[0]

    sound, odd = designed(10e3), designed(800e3)
    assert odd["settlement_mm"] == approx(sound["settlement_mm"])
    assert f"At 2 m: {Flag.MODULUS_ABOVE_STRENGTH.cause}." in odd["warnings"]


def test_accepting_it_puts_it_to_use_until_it_changes():
    test = reported(800e3, 800)
    withheld = profile_of(test)
    with pytest.raises(CalculationError, match="only if accepted in review"):
        withheld.harmonic_modulus(1, 3)
    test = replace(test, picks=accepting(test, withheld.results[0]))
    accepted = profile_of(test)
    assert accepted.harmonic_modulus(1, 3).value == approx(800e3)
    assert review_list(Site((accepted.boring,))) == []
    assert profile_of(replace(reported(900e3, 800), picks=test.picks)).results[0].modulus is None


def test_its_curve_is_withheld_with_it(clean):
    pressures, volumes = np.array(clean).T
    test = PressuremeterTest(2.0, Readings.of(pressures, volume=volumes / 100), cell_volume=535.0)

    def curve(test):
        profile = profile_of(test)
        return expansion_curves(Site((profile.boring,)), profile.boring, profile.results)[0]

    assert curve(test) is None
    assert curve(replace(test, reported=reported(12e3, 1000).reported)) is None
    accepted = replace(test, picks=accepting(test, profile_of(test).results[0]))
    assert curve(accepted).elastic.rise == approx(500)
    assert api.reduce_test(pressures, volumes / 100, depth_m=2, probe_volume_cm3=535).em_mpa is None


@pytest.mark.parametrize("ending", ["xlsx", "ags"])
def test_an_export_does_not_lose_it(run, site_of, tmp_path, ending):
    test = reported(800e3, 800)
    site = site_of(GroundProfile(Boring("B", tests=(test,)), [test.reported]))
    run("export", SITE=site, OUTPUT=tmp_path / f"site.{ending}")
    site = import_files([tmp_path / f"site.{ending}"], Site(), ImportOptions()).site
    assert results_of(site, site.borings[0])[0].withheld_modulus == approx(800e3)


def test_fractions_taken_for_percentages_are_withheld_or_in_doubt():
    volumes = np.linspace(0, 650, 20)
    for one in invented_tests(200, seed=2026):
        pressures = np.interp(volumes, *one.ground.curve(535)[::-1])
        readings = Readings.of(pressures, radial_strain=(np.sqrt(1 + volumes / 535) - 1) / 100)
        (result,) = profile_of(PressuremeterTest(one.test.depth, readings)).results
        assert result.modulus is None or Flag.YIELDS_AT_TINY_STRAIN in result.flags


def test_the_outside_fractions_taken_for_percentages(outside_data, tmp_path):
    text = (outside_data / "inputs/field-habits/strain_as_a_fraction.csv").read_text()
    (tmp_path / "wrong.csv").write_text(text.replace("dr/r0", "%"))
    site = import_files([tmp_path / "wrong.csv"], Site(), ImportOptions()).site
    (result,) = results_of(site, site.borings[0])
    assert result.modulus is None and {Flag.MODULUS_ABOVE_STRENGTH, Flag.YIELDS_AT_TINY_STRAIN} <= set(result.flags)
