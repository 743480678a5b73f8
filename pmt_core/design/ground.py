"""What the design methods ask of a ground profile, with the warnings that go with each answer."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from .. import flags
from ..flags import Severity
from ..language import tr
from ..model import Stratum
from ..profile import GREATEST_REACH, GroundProfile, Layer
from ..result import Result
from ..set_aside import set_aside_doubts
from ..soils import Soil
from ..support import (
    DOUBTFUL_SHARE,
    LOW_COVERAGE,
    NO_VALUE_AT,
    REJECTED_AT,
    depths_text,
    flag_warnings,
    stand_in_warnings,
    untested_warnings,
    withheld_warnings,
)

SLIVER = 1e-9
"""Thinner ground (m) is left by rounding, and must not bring in the soil and the flags of the next layer."""


class Measure(Enum):
    """A value of each test: its attribute, the one that makes it a lower bound, how flags name it, and its symbol."""

    MODULUS = ("modulus", "modulus_is_lower_bound", flags.MODULUS, "EM")
    LIMIT = ("net_limit_pressure", "limit_is_lower_bound", flags.LIMIT, "pL")
    CREEP = ("net_creep_pressure", "creep_is_lower_bound", flags.CREEP, "pf")

    def __init__(self, attribute: str, bound_attribute: str, doubt: str, symbol: str) -> None:
        self.attribute, self.bound_attribute, self.doubt, self.symbol = attribute, bound_attribute, doubt, symbol

    def values(self, profile: GroundProfile) -> list[float | None]:
        return profile.remembered(self, lambda: [getattr(result, self.attribute) for result in profile.results])

    def layers(self, profile: GroundProfile) -> list[Layer]:
        return profile.layers_of(self.attribute)

    def is_bound(self, result: Result | None) -> bool:
        return result is not None and bool(getattr(result, self.bound_attribute))

    def is_flagged(self, result: Result | None) -> bool:
        found = result.flags if result else ()
        return any(flag.severity > Severity.NOTE and self.doubt in flag.doubts for flag in found)


class Slice(NamedTuple):
    """Ground of one stratum, in which each value comes from one test. A value that no test has is None."""

    top: float
    base: float
    stratum: Stratum | None
    soil: Soil
    """As the methods take it: logged, or else the default; and for peat or fill, the soil assigned to it, if any."""
    modulus: Layer | None
    limit: Layer | None
    creep: Layer | None

    @property
    def thickness(self) -> float:
        return self.base - self.top

    @property
    def reload_modulus(self) -> float | None:
        return self.modulus.result.reload_modulus if self.modulus and self.modulus.result else None

    @property
    def logged_soil(self) -> Soil | None:
        return self.stratum.soil if self.stratum else None

    @property
    def settling_soil(self) -> Soil:
        """Whatever soil peat is assigned for its strength, it settles as peat."""
        return Soil.PEAT if self.logged_soil is Soil.PEAT else self.soil


@dataclass(frozen=True)
class Support:
    coverage: float
    is_in_doubt: bool
    """Coverage is low, a stratum is untested, a test was set aside, or a quarter rests on flagged tests."""
    warnings: tuple[str, ...]


def slices_between(profile: GroundProfile, top: float, base: float) -> list[Slice]:
    tops, whole = profile.remembered(Slice, lambda: _all_slices(profile))
    slices = whole[max(0, bisect_right(tops, top + SLIVER) - 1) : bisect_left(tops, base - SLIVER)]
    if not slices or base - top <= SLIVER:
        return []
    slices[0] = slices[0]._replace(top=top)
    slices[-1] = slices[-1]._replace(base=base)
    return slices


def slice_at(profile: GroundProfile, depth: float) -> Slice:
    """The ground just under a depth."""
    tops, whole = profile.remembered(Slice, lambda: _all_slices(profile))
    return whole[max(0, bisect_right(tops, depth + SLIVER) - 1)]._replace(top=depth, base=depth)


def _all_slices(profile: GroundProfile) -> tuple[list[float], list[Slice]]:
    series, strata = [measure.layers(profile) for measure in Measure], profile.boring.strata
    limits = sorted(
        {
            0.0,
            *(layer.top for layers in series for layer in layers),
            *(z for one in strata for z in (one.top, one.base)),
        }
    )
    tops = [top for top, base in zip(limits, [*limits[1:], math.inf]) if base - top > SLIVER]
    slices = []
    for top, base in zip(tops, [*tops[1:], math.inf]):
        inside = top + SLIVER
        stratum = next((one for one in strata if one.top <= inside and (inside < one.base or one is strata[-1])), None)
        soil = (stratum and stratum.soil) or profile.default_soil
        modulus, limit, creep = (next((one for one in layers if inside < one.base), None) for layers in series)
        slices.append(Slice(top, base, stratum, profile.assigned_soils.get(soil, soil), modulus, limit, creep))
    return tops, slices


def soil_warnings(profile: GroundProfile, slices: list[Slice]) -> list[str]:
    """Of soils that the log does not give outright."""
    warnings = []
    for one in slices:
        if one.stratum is None or one.stratum.soil is None:
            warnings.append(tr("No soil is logged at some depths: {soil} is assumed.", soil=profile.default_soil.label))
            continue
        if one.soil is not one.stratum.soil:
            logged, soil = one.stratum.soil.label, one.soil.label
            warnings.append(tr("The {logged} is designed as {soil}, as you assigned.", logged=logged, soil=soil))
        if max(one.base, one.top + 2 * SLIVER) > one.stratum.base + SLIVER:
            warnings.append(tr("The log ends at {depth:g} m: its last soil is assumed below.", depth=one.stratum.base))
        elif one.stratum.soil_is_inferred:
            warnings.append(tr("The soil is assumed from the words of the log's description."))
    return list(dict.fromkeys(warnings))


def geometric_limit(profile: GroundProfile, top: float, base: float) -> float:
    """The geometric mean of p_L* (kPa), by thickness."""
    layers = profile.net_limit_pressure_integral(top, base).layers
    return math.exp(sum(layer.thickness_between(top, base) * math.log(layer.value) for layer in layers) / (base - top))


def limit_integral(profile: GroundProfile, top: float, base: float) -> float:
    """∫ p_L* dz (kPa·m), which is nothing over no thickness."""
    return profile.net_limit_pressure_integral(top, base).value if base > top else 0.0


def support(profile: GroundProfile, measure: Measure, top: float, base: float) -> Support:
    """How far a value can be trusted between two depths. The profile must have that value somewhere."""
    layers = measure.layers(profile)
    nearby = [layer for layer in layers if layer.top < base + GREATEST_REACH and top < layer.base + GREATEST_REACH]
    used = [layer for layer in nearby if layer.thickness_between(top, base) > SLIVER]
    if not used:
        return Support(1.0, False, ())
    tested = sum(layer.tested_between(top, base) for layer in nearby)
    coverage = min(1.0, tested / (base - top))
    flagged = sum(layer.thickness_between(top, base) for layer in used if measure.is_flagged(layer.result))
    bounds = [layer.test_depth or 0.0 for layer in used if measure.is_bound(layer.result)]
    gaps = [*set_aside_doubts(profile, top, base), *untested_warnings(profile, measure.values(profile), top, base)]
    warnings = short_profile_warnings(layers[-1].tested_base, base)
    if coverage < LOW_COVERAGE:
        warnings.append(
            tr(
                "Low coverage: only {share:.0f} % of the ground from {top:.3g} to {base:.3g} m is tested.",
                share=math.floor(100 * coverage),
                top=top,
                base=base,
            )
        )
    warnings += [
        *gaps,
        *passed_over_warnings(profile, measure.values(profile), used),
        *bound_warnings(measure, bounds),
    ]
    warnings += flag_warnings(used, [measure.doubt])
    is_in_doubt = coverage < LOW_COVERAGE or bool(gaps) or flagged >= DOUBTFUL_SHARE * (base - top)
    return Support(coverage, is_in_doubt, tuple(warnings))


def short_profile_warnings(tested_base: float, needed: float) -> list[str]:
    if needed <= tested_base + SLIVER:
        return []
    return [
        tr(
            "The profile is too short: the tested ground ends at {tested:.3g} m, and its last test is carried down to "
            "{needed:.3g} m.",
            tested=tested_base,
            needed=needed,
        )
    ]


def passed_over_warnings(
    profile: GroundProfile, values: Sequence[object], used: Sequence[Layer], if_missing: str = NO_VALUE_AT
) -> list[str]:
    """Of the tests that these layers stand in for: those rejected, and those whose value is None."""
    tests = [
        (test.depth, result, value)
        for test, result, value in zip(profile.boring.tests, profile.results, values)
        if used[0].top <= test.depth <= used[-1].base
    ]
    rejected = [depth for depth, result, _ in tests if result.is_rejected]
    missing = [depth for depth, result, value in tests if not result.is_rejected and value is None]
    return [
        *stand_in_warnings(REJECTED_AT, rejected),
        *stand_in_warnings(if_missing, missing),
        *withheld_warnings(profile, missing),
    ]


def bound_warnings(measure: Measure, depths: list[float]) -> list[str]:
    if not depths:
        return []
    return [
        tr(
            "At {depths}: {symbol} is a lower bound, and is used as it is.",
            depths=depths_text(depths),
            symbol=measure.symbol,
        )
    ]
