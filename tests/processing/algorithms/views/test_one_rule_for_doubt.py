"""The same ground is in doubt, or is not, for a map and for a design."""

import pytest
from pytest import approx

from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.settlement import footing_settlement
from pressuremeter.pmt_core.ground.coverage import coverage_of
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.ground.slices import Measure
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.site.parameters import PARAMETERS
from pressuremeter.pmt_core.site.range_mean import range_mean
from pressuremeter.pmt_core.site.specific_settlement import specific_settlement
from pressuremeter.pmt_core.site.strong_ground import strong_ground


def silt(depths, flagged=()):
    results = [
        Result(Source.REPORTED, 10000.0, net_limit_pressure=1000.0, flags=(Flag.REMOULDED,) * (depth in flagged))
        for depth in depths
    ]
    tests = tuple(PressuremeterTest(float(depth)) for depth in depths)
    return GroundProfile(Boring("A", strata=(Stratum(0, 40, Soil.SILT),), tests=tests), results)


def mean_modulus(profile, top, base):
    return range_mean(profile, PARAMETERS[0], [result.modulus for result in profile.results], top, base)


def doubts(profile):
    return {
        "parameter": mean_modulus(profile, 1, 12).is_in_doubt,
        "specific settlement": specific_settlement(profile).is_in_doubt,
        "depth to strength": strong_ground(profile, 500, 12).is_in_doubt,
        "footing": footing_settlement(profile, Footing(2, 2, 1), 200).is_in_doubt,
    }


def test_ground_that_is_half_tested_is_in_doubt_everywhere():
    # A test counts for 1 m on each side, and these are 4 m apart.
    profile = silt(range(3, 40, 4))
    mean = mean_modulus(profile, 1, 13)
    assert (mean.coverage, mean.has_low_coverage, codes(mean.notices)) == (approx(0.5), True, ["low_coverage"])
    assert mean.notices == coverage_of(profile, Measure.MODULUS, 1, 13).notices
    assert doubts(profile) == dict.fromkeys(doubts(profile), True)


@pytest.mark.parametrize(("flagged", "is_in_doubt"), [([6], False), ([1, 2, 3, 4], True)])
def test_one_flagged_test_in_eleven_is_only_noted_and_four_are_a_doubt_everywhere(flagged, is_in_doubt):
    profile = silt(range(1, 12), flagged)
    mean = mean_modulus(profile, 0.5, 11.5)
    assert (codes(mean.notices), mean.is_in_doubt) == (["test_flagged"], is_in_doubt)
    assert mean.notices == coverage_of(profile, Measure.MODULUS, 0.5, 11.5).notices
    assert doubts(profile) == dict.fromkeys(doubts(profile), is_in_doubt)
