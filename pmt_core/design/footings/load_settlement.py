"""A footing's load-settlement curve from the tests' whole curves. Briaud (2007)."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...ground.coverage import DOUBTFUL_SHARE, LOW_COVERAGE
from ...ground.old_warnings import set_aside_doubts, short_profile_warnings, soil_warnings
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import Measure, slices_between
from ...language import tr
from ...quantities import footings as f
from ...verdict import Check
from ..classes import FAMILIES, Family
from .bearing import base_ground
from .case import FootingCase
from .creep import Creep, creep_over_life
from .curve_factors import CurveFactors, curve_factors
from .curve_warnings import curve_warnings, doubts_beyond_curve
from .design import NO_NET_PRESSURE

STRAINS = (0.006, 0.012, 0.024, 0.032, 0.055, 0.10, 0.20)
"""ΔR/R0."""
_VOLUME_STRAINS = tuple((1 + strain) ** 2 - 1 for strain in STRAINS)
GAMMAS = (2.25, 2.0, 1.6, 1.5, 1.3, 1.1, 1.0)
SETTLEMENT_PER_STRAIN = 0.24
"""s/B = 0.24·ΔR/R0."""
REACH = 2.0
"""In widths."""


@dataclass(frozen=True)
class CurveCase:
    case: FootingCase
    gammas: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Contribution:
    depth: float
    top: float
    base: float
    weight: float
    pressures: tuple[float, ...]
    """Net, in kPa, at each of `STRAINS`."""


@dataclass(frozen=True)
class LoadSettlement:
    """Pressures in kPa, net unless they say otherwise, and settlements in m."""

    case: FootingCase
    overburden: float
    contributions: tuple[Contribution, ...]
    gammas: tuple[float, ...]
    factors: CurveFactors
    creep: Creep | None
    net_pressure: float | None
    is_in_doubt: bool
    remarks: tuple[str, ...]

    @property
    def mean_pressures(self) -> list[float]:
        return [sum(one.weight * one.pressures[index] for one in self.contributions) for index in range(len(STRAINS))]

    @property
    def settlements(self) -> list[float]:
        return [SETTLEMENT_PER_STRAIN * strain * self.case.footing.width for strain in STRAINS]

    def pressures(self, at_edge: bool = False) -> list[float]:
        """p_footing = f·Γ·p, for each of `settlements`."""
        factor = self.factors.edge if at_edge else self.factors.centre
        return [factor * gamma * pressure for gamma, pressure in zip(self.gammas, self.mean_pressures)]

    @property
    def loads(self) -> list[float]:
        """In kN, or kN/m on a strip, and like the load that is given: with the footing's weight or without."""
        weight = 0.0 if self.case.loading.adds_weight else self.overburden
        return [(pressure + weight) * self.case.footing.area for pressure in self.pressures()]

    @property
    def peak(self) -> float:
        return max(self.pressures())

    @property
    def settlement(self) -> float | None:
        return self._settlement_on(self.pressures())

    @property
    def edge_settlement(self) -> float | None:
        return self._settlement_on(self.pressures(at_edge=True))

    @property
    def life_settlement(self) -> float | None:
        return None if self.creep is None or self.settlement is None else self.creep.factor * self.settlement

    @property
    def edge_life_settlement(self) -> float | None:
        return None if self.creep is None or self.edge_settlement is None else self.creep.factor * self.edge_settlement

    @property
    def settlement_pressure(self) -> float | None:
        """The gross pressure at which the edge reaches the limit, or the curve its end."""
        if self.case.settlement_limit is None:
            return None
        limit = self.case.settlement_limit / (self.creep.factor if self.creep else 1.0)
        settlements, pressures = [0.0, *self.settlements], [0.0, *self.pressures(at_edge=True)]
        # The curve may dip, and a load settles where the curve first reaches it.
        earlier = (pressure for settlement, pressure in zip(settlements, pressures) if settlement <= limit)
        return self.overburden + max(float(np.interp(limit, settlements, pressures)), *earlier)

    @property
    def checks(self) -> tuple[Check, ...]:
        """A load on the curve is no proof of safety, so alone it gives no pass."""
        if self.net_pressure is None:
            return ()
        if self.edge_settlement is None:
            return (
                Check(tr("Within the curve"), f.NET_PRESSURE, self.net_pressure, max(self.pressures(at_edge=True))),
            )
        if self.case.settlement_limit is None:
            return ()
        settlement = self.edge_life_settlement or self.edge_settlement
        return (Check(f.EDGE_SETTLEMENT.label, f.SETTLEMENT, settlement, self.case.settlement_limit),)

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.net_pressure is not None and self.edge_settlement is None:
            return (tr("The load is beyond the end of the curve: it gives no settlement there."), *self.remarks)
        return self.remarks

    def _settlement_on(self, pressures: list[float]) -> float | None:
        """Where the curve first reaches the load."""
        points = [(0.0, 0.0), *zip(pressures, self.settlements)]
        for (low, start), (high, end) in zip(points, points[1:]):
            if self.net_pressure is not None and self.net_pressure <= high and high > low:
                return start + (end - start) * (self.net_pressure - low) / (high - low)
        return None


def parse_gammas(text: str) -> tuple[float, ...]:
    try:
        gammas = tuple(float(word.replace(",", ".")) for word in re.split(r"\s*;\s*|,?\s+", text.strip()))
    except ValueError:
        gammas = ()
    if len(gammas) != len(STRAINS) or not all(0 < gamma <= 10 for gamma in gammas):
        raise CalculationError(
            tr('Γ is "{text}". Give seven factors above 0 and up to 10, with spaces between them.', text=text)
        )
    return gammas


def strain_influence(relative_depth: float) -> float:
    """The share of Schmertmann's triangle that lies above z/B. It rises from the base to B/2, and ends at 2B."""
    z = min(max(relative_depth, 0.0), REACH)
    return z * z if z <= 0.5 else 1 - (REACH - z) ** 2 / 3


def load_settlement(profile: GroundProfile, curve_case: CurveCase) -> LoadSettlement:
    case = curve_case.case.placed_on(profile)
    footing, overburden, load = case.footing, case.overburden(profile), case.loading.vertical
    top, base = footing.depth, footing.depth + REACH * footing.width
    soil = base_ground(profile, top).soil
    # Each layer's value is the index of its test.
    layers = profile.layers([float(index) if curve else None for index, curve in enumerate(profile.curves)])
    weights = [_share(case, layer.top, layer.base) for layer in layers]
    coverage = min(1.0, sum(_share(case, layer.tested_top, layer.tested_base) for layer in layers))
    if not coverage:
        raise CalculationError(tr("No test within 2B under the base has readings that give a curve."))
    used = [(layer, weight) for layer, weight in zip(layers, weights) if weight > 1e-9]
    contributions, short = _contributions(profile, used, top, base)
    factors, creep = curve_factors(case, case.inclination(overburden)), creep_over_life(profile, case)

    remarks = short_profile_warnings(layers[-1].tested_base, base)
    if coverage < LOW_COVERAGE:
        remarks.append(
            tr("Low coverage: only {share:.0f} % of the weights lie on ground with a curve.", share=100 * coverage)
        )
    remarks += curve_warnings(profile, [layer for layer, _ in used], short)
    remarks += [*factors.warnings, *(creep.warnings if creep else ())]
    remarks += soil_warnings(profile, slices_between(profile, top, base))
    if FAMILIES[soil] is not Family.SAND:
        remarks.append(tr("The method was calibrated on sand, and the base is in {soil}.", soil=soil.label))
    if curve_case.gammas is None:
        remarks.append(tr("The factors Γ stand in for Briaud's chart, and were not checked against its text."))
    doubts = [*set_aside_doubts(profile, top, base), *doubts_beyond_curve(profile, case)]
    if load is not None and case.pressure(load, overburden) <= overburden:
        remarks.append(tr(NO_NET_PRESSURE))
    flagged = sum(weight for layer, weight in used if any(measure.is_flagged(layer.result) for measure in Measure))
    return LoadSettlement(
        case=case,
        overburden=overburden,
        contributions=contributions,
        gammas=curve_case.gammas or GAMMAS,
        factors=factors,
        creep=creep,
        net_pressure=None if load is None else max(0.0, case.pressure(load, overburden) - overburden),
        is_in_doubt=bool(doubts) or coverage < LOW_COVERAGE or flagged >= DOUBTFUL_SHARE,
        remarks=(*doubts, *remarks),
    )


def _share(case: FootingCase, top: float, base: float) -> float:
    upper, lower = ((depth - case.footing.depth) / case.footing.width for depth in (top, base))
    return strain_influence(lower) - strain_influence(upper)


def _contributions(
    profile: GroundProfile, used: list[tuple[Layer, float]], top: float, base: float
) -> tuple[tuple[Contribution, ...], list[float]]:
    """And the depths of the tests that stop short of the last strain, whose last pressure is held."""
    contributions, short = [], []
    for layer, weight in used:
        curve, depth = profile.curves[int(layer.value)], layer.test_depth or 0.0
        if curve is not None:
            strains = curve.loading.radial_strain
            pressures = tuple(np.interp(_VOLUME_STRAINS, curve.loading.volume_strain, curve.loading.pressure).tolist())
            contributions.append(Contribution(depth, max(top, layer.top), min(base, layer.base), weight, pressures))
            if strains[-1] < STRAINS[-1] and not math.isclose(strains[-1], STRAINS[-1]):
                short.append(depth)
    return tuple(contributions), short
