"""Short ways to describe a pile and its ground."""

from dataclasses import fields, replace

from layered_ground import layered_ground

from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load, PileCase
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES
from pressuremeter.pmt_core.design.piles.own_friction import parse_frictions
from pressuremeter.pmt_core.design.piles.pile import Pile

METHODS = {"NF": "nf_p94_262", "FASCICULE": "fascicule_62", "FHWA": "fhwa", "MENARD": "menard"}


def case(category=2, width=0.6, method="NF", load=None, state="PERMANENT", friction="", **more):
    of_pile = {one.name: more.pop(one.name) for one in fields(Pile) if one.name in more}
    loads = () if load is None else (Load(load, LimitState[state]),)
    pile = Pile(PILE_TYPES[category - 1], width, **of_pile)
    return PileCase(pile, METHODS[method], **{"loads": loads, "own_frictions": parse_frictions(friction), **more})


def capacity(profile, length, *arguments, **more):
    return pile_capacity(profile, case(*arguments, **more), length)


def soils(*layers, **more):
    """From (base, soil, p_L) layers with no pressure at rest, so that p_L = p_L*. E_M is 10·p_L."""
    profile = layered_ground(*((base, soil, 10 * limit, limit) for base, soil, limit in layers), **more)
    return replace(profile, results=[replace(one, limit_pressure=one.net_limit_pressure) for one in profile.results])


def changed(profile, top, base, **values):
    """With other values at the tests between two depths."""
    pairs = zip(profile.boring.tests, profile.results)
    return replace(profile, results=[replace(one, **values) if top < test.depth < base else one for test, one in pairs])


def described(profile, description, **more):
    strata = tuple(replace(one, description=description, **more) for one in profile.boring.strata)
    return replace(profile, boring=replace(profile.boring, strata=strata))


def notice_codes(result):
    return [one.code for one in result.notices]


def notice(result, code):
    """The values of the one notice that has this code."""
    [found] = [one for one in result.notices if one.code == code]
    return found.values
