"""Ménard's specific settlement: that of three strip footings, 1 m wide at 4.5 m centres, under 1 bar. D.60 §2.7."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..errors import CalculationError
from ..ground.coverage import coverage_of, is_low
from ..ground.profile import Estimate, GroundProfile
from ..ground.slices import Measure
from ..ground.weighing import Outcome, weighed
from ..language import tr
from ..model.soils import Soil
from ..notice import Notice, WithNotices
from ..quantities import SPECIFIC_SETTLEMENT
from ..units import KPA_PER_BAR
from ..verdict import Verdict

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

    def weight_between(self, top: float, base: float) -> float:
        return self.weight * max(0.0, min(base, self.base) - max(top, self.top)) / (self.base - self.top)

    @property
    def flagged_share(self) -> float:
        """The share of its settlement that comes from flagged moduli. Each layer settles as its thickness over E."""
        flagged = sum(
            layer.thickness_between(self.top, self.base) / layer.value
            for layer in self.modulus.layers
            if Measure.MODULUS.is_flagged(layer.result)
        )
        return flagged / ((self.base - self.top) / self.modulus.value)


@dataclass(frozen=True)
class SpecificSettlement(WithNotices):
    value: float
    """In m."""
    coverage: float
    """The share of the weights that lies on tested ground."""
    slices: tuple[Slice, ...]
    notices: tuple[Notice, ...]

    @property
    def has_low_coverage(self) -> bool:
        return is_low(self.coverage)


def specific_settlement(profile: GroundProfile, founding_depth: float = 1.0) -> SpecificSettlement:
    """w_s = Σ n_i/E_i. Slice 0 is the half metre under the founding level; slice i runs from i − 0.5 to i + 0.5 m."""
    if not 0 <= founding_depth < DEEPEST_FOUNDING:
        raise CalculationError(
            tr(
                "The founding depth is {founding_depth:g} m. It must be at or below the ground.",
                founding_depth=founding_depth,
            )
        )
    found = _settlement(profile, founding_depth)
    notices = weighed(profile, _outcome(found), lambda ground: _outcome(_settlement(ground, founding_depth)))
    return replace(found, notices=notices)


def specific_value(profile: GroundProfile, founding_depth: float) -> float:
    """w_s (m) alone, for a search over many depths."""
    return sum(_slice(profile, founding_depth, index).settlement for index in range(len(_ALLUVIUM)))


def _settlement(profile: GroundProfile, founding_depth: float) -> SpecificSettlement:
    slices = tuple(_slice(profile, founding_depth, index) for index in range(len(_ALLUVIUM)))
    value = sum(one.settlement for one in slices)
    weights = sum(one.weight for one in slices)
    coverage = sum(one.weight * one.modulus.tested_share for one in slices) / weights
    flagged_share = sum(one.settlement * one.flagged_share for one in slices) / value

    def share_of_weights(top: float, base: float) -> float:
        return sum(one.weight_between(top, base) for one in slices) / weights

    found = coverage_of(
        profile, Measure.MODULUS, slices[0].top, slices[-1].base, coverage, flagged_share, share_of_weights
    )
    # Hardly any boring reaches the last slice, and the coverage already says how much that matters.
    notices = [notice for notice in found.notices if notice.code != "profile_too_short"]
    return SpecificSettlement(value, coverage, slices, (*notices, *_soil_notices(profile, slices)))


def _outcome(found: SpecificSettlement) -> Outcome:
    return Outcome({SPECIFIC_SETTLEMENT: found.value}, Verdict.NOT_ASSESSED, found.notices)


def _slice(profile: GroundProfile, founding_depth: float, index: int) -> Slice:
    """A slice takes the weight of its thickest soil, and of the more compressible where two tie."""
    top, base = founding_depth + max(0.0, index - 0.5), founding_depth + index + 0.5

    def weight(soil: Soil | None) -> float:
        return _WEIGHTS.get(soil or profile.default_soil, _ALLUVIUM)[index]

    # Founding depths that are whole metres apart share nearly all their slices.
    thicknesses, modulus = profile.remembered(
        (Slice, top, base), lambda: (profile.soil_thicknesses(top, base), profile.harmonic_modulus(top, base))
    )
    soil = max(thicknesses, key=lambda soil: (round(thicknesses[soil], 6), weight(soil)))
    return Slice(top, base, soil or profile.default_soil, soil is None, weight(soil), modulus)


def _soil_notices(profile: GroundProfile, slices: tuple[Slice, ...]) -> list[Notice]:
    strata, soil = profile.boring.strata, profile.default_soil
    if not strata:
        return [Notice.note("soil_assumed", "No strata are logged: {soil} is assumed.", soil=soil)]
    notices = []
    if any(one.soil_is_assumed for one in slices):
        notices.append(
            Notice.note("soil_assumed", "The log names no soil at some depths: {soil} is assumed there.", soil=soil)
        )
    if any(strata[-1].base < test.depth < slices[-1].base for test in profile.boring.tests):
        notices.append(
            Notice.note(
                "log_too_short",
                "The log ends at {base:g} m, above some tests: its last soil is carried down.",
                base=strata[-1].base,
            )
        )
    return notices
