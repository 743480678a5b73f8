"""Moduli that cannot be true. Each is no value until the engineer accepts it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...model.enumerations import Instrument, Source
from ...model.flags import WITHHOLDING, Flag
from ...model.result import Result
from ...model.site import PressuremeterTest
from ...model.soils import Soil
from .acceptance import accepted_flags

GREATEST_OVER_LOOPS = 3.0
GREATEST_RATIO, GREATEST_INTACT_RATIO = 100.0, 300.0
"""E_M/p_L* in a soil, and in ground that may be cemented, or that a self-boring probe has left undisturbed."""
LEAST_ROCK_LIMIT = 4000.0
"""kPa. Ground that fails below this behaves as a soil, whatever the log calls it."""
LEAST_REPORTED_ROCK_LIMIT = 1000.0
"""In rock, logs give the pressure at which the test was stopped as its limit, often with no mark of a lower bound."""
ROCKS = (Soil.CHALK, Soil.MARL, Soil.ROCK)


def exceeds_loops(modulus: float | None, loop_moduli: Iterable[float | None]) -> bool:
    """Ground is stiffer in a loop than on first loading. The stiffest counts, since rock stiffens under pressure."""
    known = [value for value in loop_moduli if value]
    return modulus is not None and bool(known) and modulus > GREATEST_OVER_LOOPS * max(known)


def exceeds_strength(
    result: Result, greatest_net_limit: float | None, soil: Soil | None, instrument: Instrument | None
) -> bool:
    """Whether the modulus is too high for the strength. In rock, an E_M/p_L* in the hundreds can be real."""
    if not result.modulus or not greatest_net_limit:
        return False
    is_reported = result.source is Source.REPORTED and Flag.MODULUS_NOT_REPORTED not in result.flags
    may_be_rock = soil is None or soil in ROCKS
    if may_be_rock and greatest_net_limit >= (LEAST_REPORTED_ROCK_LIMIT if is_reported else LEAST_ROCK_LIMIT):
        return False
    is_intact = soil in ROCKS or instrument is Instrument.SELF_BORING or (is_reported and may_be_rock)
    return result.modulus / greatest_net_limit > (GREATEST_INTACT_RATIO if is_intact else GREATEST_RATIO)


def withheld_unless_accepted(test: PressuremeterTest, result: Result) -> Result:
    objections = WITHHOLDING.intersection(result.flags)
    if not objections or objections <= accepted_flags(test, result):
        return result
    return replace(result, modulus=None, withheld_modulus=result.modulus)
