"""What the design methods ask of a ground profile."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from enum import Enum
from typing import NamedTuple

from ..language import tr
from ..model.result import VALUES, Result
from ..model.site import Stratum
from ..model.soils import Soil
from ..notice import Notice
from .profile import GroundProfile, Layer

SLIVER = 1e-9
"""Thinner ground (m) is left by rounding, and must not bring in the soil and the flags of the next layer."""


class Measure(Enum):
    """A value of each test that designs use: its attribute in `Result`, and the symbol by which warnings name it."""

    MODULUS = ("modulus", "E_M")
    LIMIT = ("net_limit_pressure", "p_L")
    CREEP = ("net_creep_pressure", "p_f")

    __hash__ = object.__hash__  # Enum's own is written in Python, and is slow.

    def __init__(self, attribute: str, symbol: str) -> None:
        self.attribute, self.symbol = attribute, symbol
        self.net_symbol = symbol if attribute == "modulus" else f"{symbol}*"
        self.bound_attribute = str(VALUES[attribute].bound_attribute)
        self.doubts = VALUES[attribute].doubts
        (self.doubt,) = self.doubts

    def values(self, profile: GroundProfile) -> list[float | None]:
        return profile.remembered(self, lambda: [getattr(result, self.attribute) for result in profile.results])

    def layers(self, profile: GroundProfile) -> list[Layer]:
        return profile.layers_of(self.attribute)

    def is_bound(self, result: Result | None) -> bool:
        return result is not None and bool(getattr(result, self.bound_attribute))

    def is_flagged(self, result: Result | None) -> bool:
        return has_flag_on(result, self.doubts)


def has_flag_on(result: Result | None, doubts: Collection[str]) -> bool:
    """Whether a flag of the test puts one of these values in doubt."""
    if result is None or not result.flags:
        return False
    return any(doubt in doubts for flag in result.flags for doubt in flag.doubts)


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

    def between(self, top: float, base: float) -> Slice:
        return Slice(top, base, *self[2:])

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
    def soil_words(self) -> str:
        """The soil, and whether it is assumed or assigned."""
        soil, logged = self.soil.label, self.logged_soil
        if logged is None:
            return tr("{soil} (assumed)", soil=soil)
        return soil if logged is self.soil else tr("{logged}, as {soil}", logged=logged.label, soil=soil)

    @property
    def settling_soil(self) -> Soil:
        """Whatever soil peat is assigned for its strength, it settles as peat."""
        return Soil.PEAT if self.logged_soil is Soil.PEAT else self.soil


def slices_between(profile: GroundProfile, top: float, base: float) -> list[Slice]:
    if not (indices := indices_between(profile, top, base)):
        return []
    slices = whole_slices(profile)[indices.start : indices.stop]
    slices[0] = slices[0].between(top, slices[0].base)
    slices[-1] = slices[-1].between(slices[-1].top, base)
    return slices


def slice_at(profile: GroundProfile, depth: float) -> Slice:
    """The ground just under a depth."""
    tops, whole = profile.remembered(Slice, lambda: _all_slices(profile))
    return whole[max(0, bisect_right(tops, depth + SLIVER) - 1)].between(depth, depth)


def whole_slices(profile: GroundProfile) -> list[Slice]:
    """From the surface down. The last has no end."""
    return profile.remembered(Slice, lambda: _all_slices(profile))[1]


def indices_between(profile: GroundProfile, top: float, base: float) -> range:
    """Which of the `whole_slices` lie between two depths, if only in part."""
    if base - top <= SLIVER:
        return range(0)
    tops, _ = profile.remembered(Slice, lambda: _all_slices(profile))
    return range(max(0, bisect_right(tops, top + SLIVER) - 1), bisect_left(tops, base - SLIVER))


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


def soil_notices(profile: GroundProfile, slices: Sequence[Slice]) -> list[Notice]:
    """Notes on the soils that are assumed or assigned, rather than read from the log."""
    notices = []
    for one in slices:
        if one.stratum is None or one.stratum.soil is None:
            notices.append(
                Notice.note(
                    "soil_assumed", "No soil is logged at some depths: {soil} is assumed.", soil=profile.default_soil
                )
            )
            continue
        if one.soil is not one.stratum.soil:
            notices.append(
                Notice.note(
                    "soil_assigned",
                    "The {logged} is designed as {soil}, as you assigned.",
                    logged=one.stratum.soil,
                    soil=one.soil,
                )
            )
        if max(one.base, one.top + 2 * SLIVER) > one.stratum.base + SLIVER:
            notices.append(
                Notice.note(
                    "log_too_short",
                    "The log ends at {depth:g} m: its last soil is assumed below.",
                    depth=one.stratum.base,
                )
            )
        elif one.stratum.soil_is_inferred:
            notices.append(Notice.note("soil_inferred", "The soil is assumed from the words of the log's description."))
    return list(dict.fromkeys(notices))


def geometric_limit(profile: GroundProfile, top: float, base: float) -> float:
    """The geometric mean of p_L* (kPa), by thickness."""
    parts = profile.limit_thicknesses(top, base)
    return math.exp(sum(thickness * math.log(layer.value) for layer, thickness in parts if thickness) / (base - top))


def limit_integral(profile: GroundProfile, top: float, base: float) -> float:
    """∫ p_L* dz (kPa·m), which is nothing over no thickness."""
    if not base > top:
        return 0.0
    return sum(thickness * layer.value for layer, thickness in profile.limit_thicknesses(top, base))
