"""Net values, and the faults that show in a test's values, whether they were reported or reduced here."""

from __future__ import annotations

from ...model.enumerations import Instrument, SetAsidePart, Source
from ...model.flags import Flag, worst_first
from ...model.result import Result
from ...model.site import PressuremeterTest
from ...model.soils import Soil
from .. import correlations
from ..setting import Setting
from .withholding import exceeds_loops, exceeds_strength

REMOULDED_RATIOS = {Soil.CLAY: 6.0, Soil.SILT: 5.0, Soil.SAND: 5.0}
"""E_M/p_L*: about two thirds of the least that FHWA table 8 gives for normally consolidated ground."""
OTHER_REMOULDED_RATIO = 4.0
USUAL_LIMIT_OVER_CREEP = (1.2, 3.5)
COLLAPSIBLE_RATIO = 16.0
REAL_MODULI, REAL_LIMITS, REAL_RATIOS = (50.0, 1e8), (10.0, 1e5), (1.0, 2000.0)
LEAST_NET_LIMIT = 1.0
"""kPa. It stands for no net strength (D.60 §3.2), and keeps geometric means and ratios finite."""
AT_REST_ERROR = 25.0
"""kPa. A smaller p_L* is lost in the error of p0, and says too little of the ground to refute its modulus."""


def completed(result: Result, test: PressuremeterTest, setting: Setting) -> Result:
    """The result with both the gross and the net pressures, p* = p − σ_h0, and with its flags.

    A limit pressure at or under σ_h0 is ground with no net strength. Were p_L* left empty, the test would be passed
    over, and stronger neighbours would stand in for the weakest ground.
    """
    picked = test.picks.at_rest_pressure
    is_picked = picked is not None and picked >= 0
    gross, net = result.limit_pressure, result.net_limit_pressure
    implied = gross - net if gross and net and gross >= net else None
    candidates = picked if is_picked else None, result.at_rest_pressure, implied, setting.at_rest_pressure
    at_rest = next(pressure for pressure in candidates if pressure is not None)
    limit, net_limit = _gross_and_net(gross, net, at_rest, is_picked)
    creep, net_creep = _gross_and_net(result.creep_pressure, result.net_creep_pressure, at_rest, is_picked)
    if limit is not None and limit <= at_rest and (net_limit or 0.0) <= LEAST_NET_LIMIT:
        net_limit = None
    flags = _flags(result, limit, net_limit, creep, net_creep, test, setting)
    return result.changed(
        at_rest_pressure=at_rest,
        limit_pressure=limit,
        net_limit_pressure=None if limit is None else max(net_limit or 0.0, LEAST_NET_LIMIT),
        creep_pressure=creep,
        net_creep_pressure=net_creep,
        flags=worst_first([*result.flags, *flags]),
    )


def _gross_and_net(
    gross: float | None, net: float | None, at_rest: float, is_picked: bool
) -> tuple[float | None, float | None]:
    if net is not None and not (is_picked and gross):
        return (net + at_rest if gross is None else gross), net
    return gross, gross - at_rest if gross is not None and gross > at_rest else None


def _greatest_net_limit(result: Result, net_limit: float | None, net_creep: float | None) -> float | None:
    """A test that stops short of its limit still bounds it, if the ground has yielded."""
    if net_limit and not result.limit_is_lower_bound:
        return max(net_limit, AT_REST_ERROR)
    if not (net_creep or result.creep_pressure) or result.creep_is_lower_bound:
        return None
    return max(net_limit or 0.0, USUAL_LIMIT_OVER_CREEP[1] * (net_creep or 0.0))


def _outside(value: float | None, limits: tuple[float, float]) -> bool:
    return value is not None and not limits[0] <= value <= limits[1]


def _flags(
    result: Result,
    limit: float | None,
    net_limit: float | None,
    creep: float | None,
    net_creep: float | None,
    test: PressuremeterTest,
    setting: Setting,
) -> list[Flag]:
    modulus, soil = result.modulus, setting.soil
    limit_is_known = not result.limit_is_lower_bound
    # Where p_L is a lower bound, the true ratio is lower still.
    ratio = modulus / net_limit if modulus and net_limit and not result.modulus_is_lower_bound else None
    least_ratio = REMOULDED_RATIOS.get(soil, OTHER_REMOULDED_RATIO) if soil else OTHER_REMOULDED_RATIO
    creep_ratio = net_limit / net_creep if net_limit and net_creep and not result.creep_is_lower_bound else None
    is_dry_silt = soil is Soil.SILT and setting.pore_pressure == 0
    faults = {
        Flag.REJECTED: test.picks.rejected,
        Flag.NOT_PREBORED: test.instrument not in (None, Instrument.PREBORED),
        Flag.SLOTTED_TUBE: test.in_slotted_tube,
        Flag.TEST_SET_ASIDE: SetAsidePart.TEST in setting.set_aside,
        Flag.SECOND_TEST_SET_ASIDE: SetAsidePart.SECOND_TEST in setting.set_aside,
        Flag.VALUE_SET_ASIDE: SetAsidePart.VALUE in setting.set_aside,
        # A reading casts no doubt on reported values.
        Flag.READING_SET_ASIDE: SetAsidePart.READING in setting.set_aside
        and (result.source is not Source.REPORTED or test.reported is None),
        Flag.CLOSE_TESTS: setting.is_crowded,
        Flag.MODULUS_LOWER_BOUND: result.modulus_is_lower_bound,
        Flag.LIMIT_LOWER_BOUND: result.limit_is_lower_bound,
        Flag.LIMIT_BELOW_AT_REST: limit is not None and net_limit is None,
        Flag.CREEP_BELOW_AT_REST: creep is not None and net_creep is None and not result.creep_is_lower_bound,
        Flag.NET_ABOVE_GROSS: (net_limit or 0) > (limit or 0) or (net_creep or 0) > (creep or 0),
        Flag.PICK_NOT_APPLIED: (test.picks.at_rest_pressure or 0) < 0,
        Flag.CREEP_ABOVE_LIMIT: limit_is_known and limit is not None and creep is not None and creep > limit,
        Flag.UNUSUAL_LIMIT_RATIO: limit_is_known and _outside(creep_ratio, USUAL_LIMIT_OVER_CREEP),
        Flag.REMOULDED: ratio is not None and ratio < least_ratio,
        Flag.MODULUS_ABOVE_STRENGTH: exceeds_strength(
            result, _greatest_net_limit(result, net_limit, net_creep), soil, test.instrument
        ),
        # A reduction holds its modulus against all the curve's loops, in `loop_flags`.
        Flag.MODULUS_ABOVE_LOOPS: result.source is Source.REPORTED and exceeds_loops(modulus, [result.reload_modulus]),
        Flag.IMPLAUSIBLE: _outside(modulus, REAL_MODULI)
        or _outside(limit, REAL_LIMITS)
        or (limit_is_known and _outside(ratio, REAL_RATIOS)),
        Flag.COLLAPSIBLE_SILT: is_dry_silt and limit_is_known and ratio is not None and ratio >= COLLAPSIBLE_RATIO,
        Flag.NOT_SELF_BEARING: limit_is_known
        and limit is not None
        and correlations.is_self_bearing(soil, net_limit or 0.0) is False,
    }
    return [flag for flag, found in faults.items() if found]
