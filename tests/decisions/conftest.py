import pytest

from pressuremeter.pmt_core.model import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.profile import GroundProfile
from pressuremeter.pmt_core.result import Result
from pressuremeter.pmt_core.soils import Soil
from pressuremeter.pmt_core.terms import Source


@pytest.fixture(scope="session")
def ground():
    """A profile from (base, soil, E_M, p_L*) layers, in m and kPa, each tested at least every metre."""

    def build(*layers, name="B", position=None, alpha=None, **result):
        strata, depths, results, top = [], [], [], 0.0
        for base, soil, modulus, limit in layers:
            strata.append(Stratum(top, base, soil and Soil(soil), alpha=alpha))
            count = int(base - top) + 1
            depths += [top + (index + 0.5) * (base - top) / count for index in range(count)]
            results += [Result(Source.REPORTED, modulus, net_limit_pressure=limit, **result)] * count
            top = base
        tests = tuple(map(PressuremeterTest, depths))
        return GroundProfile(Boring(name, position, strata=tuple(strata), tests=tests), results)

    return build
