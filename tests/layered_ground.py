from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Stratum
from pressuremeter.pmt_core.model.soils import Soil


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
