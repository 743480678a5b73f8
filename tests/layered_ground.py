from pressuremeter.pmt_core.model import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.profile import GroundProfile
from pressuremeter.pmt_core.result import Result
from pressuremeter.pmt_core.soils import Soil
from pressuremeter.pmt_core.terms import Source


def layered_ground(*layers, name="B", position=None, alpha=None, unit_weight=None, **result):
    """A profile from (base, soil, E_M, p_L*) layers, in m and kPa, each tested at least every metre."""
    strata, depths, results, top = [], [], [], 0.0
    for base, soil, modulus, limit in layers:
        strata.append(Stratum(top, base, soil and Soil(soil), unit_weight=unit_weight, alpha=alpha))
        count = int(base - top) + 1
        depths += [top + (index + 0.5) * (base - top) / count for index in range(count)]
        results += [Result(Source.REPORTED, modulus, net_limit_pressure=limit, **result)] * count
        top = base
    tests = tuple(map(PressuremeterTest, depths))
    return GroundProfile(Boring(name, position, strata=tuple(strata), tests=tests), results)
