"""Ménard's specific settlement: that of three strip footings, 1 m wide at 4.5 m centres, under 1 bar. D.60 §2.7."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..errors import CalculationError
from ..ground.coverage import DOUBTFUL_SHARE, LOW_COVERAGE, THIN
from ..ground.old_warnings import (
    REJECTED_AT,
    depths_text,
    flag_warnings,
    set_aside_doubts,
    stand_in_warnings,
    withheld_warnings,
)
from ..ground.profile import GREATEST_REACH, Estimate, GroundProfile
from ..language import marked, tr
from ..model.flags import MODULUS, Flag
from ..model.result_marks import is_in_doubt
from ..model.soils import Soil
from ..units import KPA_PER_BAR

# fmt: off
_SAND = (11, 10, 5.3, 3.7, 2.9, 2.2, 1.7, 1.2, 0.9, 0.7, 0.5, 0.45, 0.4,
         0.4, 0.35, 0.35, 0.3, 0.3, 0.25, 0.25, 0.25, 0.2, 0.2, 0.2, 0.2, 0.2)
_ALLUVIUM = (16, 13, 7.8, 5.8, 4.6, 3.5, 2.8, 2.2, 1.7, 1.4, 1.1, 0.9, 0.8,
             0.7, 0.65, 0.6, 0.55, 0.5, 0.5, 0.45, 0.45, 0.4, 0.4, 0.35, 0.35, 0.3)
_CLAY = (21, 18, 10.3, 7.5, 6.0, 5.0, 4.0, 3.3, 2.8, 2.3, 1.9, 1.6, 1.4,
         1.2, 1.1, 1.0, 0.9, 0.8, 0.7, 0.65, 0.65, 0.6, 0.6, 0.55, 0.55, 0.5)
_FILL = (34.5, 30, 18, 15, 13.3, 11.6, 10, 8.6, 7.3, 6.3, 5.5, 4.7, 4.1,
         3.5, 3.1, 2.7, 2.3, 2.1, 1.9, 1.7, 1.6, 1.5, 1.5, 1.5, 1.5, 1.4)
# fmt: on
_WEIGHTS = {Soil.SAND: _SAND, Soil.GRAVEL: _SAND, Soil.CLAY: _CLAY, Soil.FILL: _FILL, Soil.PEAT: _FILL}
"""D.60's n_0 to n_25. Every other soil takes those of alluvium."""
DEEPEST_FOUNDING = 1e4  # m


@dataclass(frozen=True)
class Slice:
    top: float
    base: float
    soil: Soil
    soil_is_assumed: bool
    weight: float
    modulus: Estimate

    @property
    def settlement(self) -> float:
        """In m: n/E gives cm where E is in bar."""
        return self.weight / (self.modulus.value / KPA_PER_BAR) / 100

    @property
    def flagged_share(self) -> float:
        """Of its settlement, from moduli that a flag puts in doubt. Each layer settles as its thickness over E."""
        flagged = sum(
            layer.thickness_between(self.top, self.base) / layer.value
            for layer in self.modulus.layers
            if layer.result and is_in_doubt(layer.result, "modulus")
        )
        return flagged / ((self.base - self.top) / self.modulus.value)


@dataclass(frozen=True)
class SpecificSettlement:
    value: float
    """In m."""
    coverage: float
    """The share of the weights that lies on tested ground."""
    is_in_doubt: bool
    """A quarter or more of the value comes from flagged moduli, or of the weights from ground with no modulus;
    or a test was set aside in the ground that counts."""
    slices: tuple[Slice, ...]
    warnings: tuple[str, ...]

    @property
    def has_low_coverage(self) -> bool:
        return self.coverage < LOW_COVERAGE


def specific_settlement(profile: GroundProfile, founding_depth: float = 1.0) -> SpecificSettlement:
    """w_s = Σ n_i/E_i. Slice 0 is the half metre under the founding level; slice i runs from i − 0.5 to i + 0.5 m."""
    if not 0 <= founding_depth < DEEPEST_FOUNDING:
        raise CalculationError(
            tr(
                "The founding depth is {founding_depth:g} m. It must be at or below the ground.",
                founding_depth=founding_depth,
            )
        )
    slices = tuple(_slice(profile, founding_depth, index) for index in range(len(_ALLUVIUM)))
    value = sum(one.settlement for one in slices)
    weights = sum(one.weight for one in slices)
    coverage = sum(one.weight * one.modulus.tested_share for one in slices) / weights
    gaps, gap_weight = _gaps(profile, slices)
    doubts = set_aside_doubts(profile, slices[0].top, slices[-1].base)
    warnings = [*doubts, *_soil_warnings(profile, slices), *gaps, *_modulus_warnings(slices)]
    if coverage < LOW_COVERAGE:
        warnings.insert(0, tr("Only {coverage:.0f} % of the weights lie on tested ground.", coverage=100 * coverage))
    flagged_settlement = sum(one.settlement * one.flagged_share for one in slices)
    doubtful_share = max(flagged_settlement / value, gap_weight / weights)
    is_in_doubt = bool(doubts) or doubtful_share >= DOUBTFUL_SHARE
    return SpecificSettlement(value, coverage, is_in_doubt, slices, tuple(warnings))


def _gaps(profile: GroundProfile, slices: tuple[Slice, ...]) -> tuple[list[str], float]:
    """Warnings of ground for which other tests stand in, and the weight of what nobody chose to leave out."""
    top, base = slices[0].top, slices[-1].base
    tests = [
        (test.depth, result)
        for test, result in zip(profile.boring.tests, profile.results)
        if top - GREATEST_REACH < test.depth < base
    ]
    rejected = [depth for depth, result in tests if result.is_rejected]
    missing = [depth for depth, result in tests if result.modulus is None and not result.is_rejected]
    strata = [one for one in profile.untested_strata() if one.soil and min(one.base, base) - max(one.top, top) >= THIN]
    warnings = stand_in_warnings(REJECTED_AT, rejected)
    warnings += stand_in_warnings(marked("No modulus at {depths}: the neighbouring tests stand in."), missing)
    warnings += withheld_warnings(profile, missing)
    warnings += [
        tr(
            "The {soil} from {top:g} to {base:g} m has no modulus of its own.",
            soil=one.soil.label,
            top=one.top,
            base=one.base,
        )
        for one in strata
        if one.soil
    ]
    ranges = [(depth - GREATEST_REACH, depth + GREATEST_REACH) for depth in missing] + [
        (one.top, one.base) for one in strata
    ]
    if any(one.soil is Soil.PEAT for one in strata):
        # Peat is so much softer than its neighbours that a little of it can govern.
        return warnings, math.inf
    return warnings, sum(one.weight for one in slices if any(a < (one.top + one.base) / 2 < b for a, b in ranges))


def _slice(profile: GroundProfile, founding_depth: float, index: int) -> Slice:
    """A slice takes the weight of its thickest soil, and of the more compressible where two tie."""
    top, base = founding_depth + max(0.0, index - 0.5), founding_depth + index + 0.5

    def weight(soil: Soil | None) -> float:
        return _WEIGHTS.get(soil or profile.default_soil, _ALLUVIUM)[index]

    thicknesses = profile.soil_thicknesses(top, base)
    soil = max(thicknesses, key=lambda soil: (round(thicknesses[soil], 6), weight(soil)))
    return Slice(
        top, base, soil or profile.default_soil, soil is None, weight(soil), profile.harmonic_modulus(top, base)
    )


def _modulus_warnings(slices: tuple[Slice, ...]) -> list[str]:
    layers = [layer for one in slices for layer in one.modulus.layers]
    warnings, flag = flag_warnings(layers, [MODULUS]), Flag.MODULUS_LOWER_BOUND
    if bounds := {layer.test_depth or 0.0 for layer in layers if layer.result and flag in layer.result.flags}:
        warnings.append(tr("At {depths}: {cause}.", depths=depths_text(bounds), cause=flag.cause))
    return warnings


def _soil_warnings(profile: GroundProfile, slices: tuple[Slice, ...]) -> list[str]:
    strata, soil = profile.boring.strata, profile.default_soil.label
    if not strata:
        return [tr("No strata are logged: {soil} is assumed.", soil=soil)]
    warnings = []
    if any(one.soil_is_assumed for one in slices):
        warnings.append(tr("The log names no soil at some depths: {soil} is assumed there.", soil=soil))
    if any(strata[-1].base < test.depth < slices[-1].base for test in profile.boring.tests):
        warnings.append(
            tr("The log ends at {base:g} m, above some tests: its last soil is carried down.", base=strata[-1].base)
        )
    return warnings
