"""A footing's load-settlement curve from the tests' whole curves. Briaud (2007)."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import CalculationError
from ...ground.coverage import coverage_of
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import Measure, slices_between, soil_notices
from ...language import number, tr
from ...notice import Depths, Notice, WithNotices, distinct, phrase
from ...quantities import footings as f
from ...verdict import Check
from ..classes import FAMILIES, Family
from ..steps import Step
from .bearing import bearing_capacity, bearing_checks, ground_under_base
from .case import FootingCase
from .creep import Creep, creep_over_life
from .methods import METHODS
from .notices import no_net_pressure_notice, slope_stability_notice, weaker_ground_doubts
from .response import ground_response
from .settlement import DOUBTFUL, buried_layer_doubt, failure_unchecked_doubt, own_weight_doubts
from .soft_layers import Treatment

SOURCE = "Briaud (2007)"

STRAINS = (0.006, 0.012, 0.024, 0.032, 0.055, 0.10, 0.20)
"""ΔR/R0."""
GAMMA_LIMIT, GAMMA_GAIN, GAMMA_OFFSET, STRAIN_PER_SETTLEMENT = 0.8, 0.9, 0.5, 4.2
GAMMAS = tuple(GAMMA_LIMIT + GAMMA_GAIN / (100 * strain / STRAIN_PER_SETTLEMENT + GAMMA_OFFSET) for strain in STRAINS)
"""Γ = 0.8 + 0.9/(100·s/B + 0.5), with s/B = (ΔR/R0)/4.2. FHWA's Geotechnical Engineering Circular 6, eq. 5-28."""
GAMMA_SOURCE = "FHWA GEC 6 (5-28)"  # untranslated
_VOLUME_STRAINS = tuple((1 + strain) ** 2 - 1 for strain in STRAINS)
SETTLEMENT_PER_STRAIN = 0.24
"""s/B = 0.24·ΔR/R0."""
REACH = 2.0
"""In widths under the base: the tests that give the mean curve."""

STRIP_FACTOR = 0.8
"""f_L/B of a strip. It rises in line with B/L, to 1 for a square."""
CENTRE_ECCENTRICITY_LOSS = 0.33


class SlopeRule(NamedTuple):
    """f_β = factor·(1 + d/B)^exponent ≤ 1, found for a slope of `run` across to 1 down. It holds up to `angle` (°)."""

    run: int
    angle: float
    factor: float
    exponent: float
    source: str


SLOPE_RULES = (SlopeRule(3, 18.5, 0.8, 0.1, SOURCE), SlopeRule(2, 26.6, 0.7, 0.15, "FHWA GEC 6 (5-35)"))  # untranslated


@dataclass(frozen=True)
class CurveCase:
    case: FootingCase
    gammas: tuple[float, ...] | None = None


@dataclass(frozen=True)
class CurveFactors:
    """The factors on the curve for the footing's shape, the load's eccentricity and inclination, and a slope."""

    angle: float
    shape: float
    centre_eccentricity: float
    edge_eccentricity: float
    centre_inclination: float
    edge_inclination: float
    slope: float
    slope_rule: SlopeRule | None = None

    @property
    def centre(self) -> float:
        return self.shape * self.centre_eccentricity * self.centre_inclination * self.slope

    @property
    def edge(self) -> float:
        return self.shape * self.edge_eccentricity * self.edge_inclination * self.slope

    def steps(self, case: FootingCase) -> list[Step]:
        vertical = "(V + q_0·A)" if case.loading.adds_weight else "V"
        rule = self.slope_rule
        slope = f"min({number(rule.factor)}(1 + d/B)^{{{number(rule.exponent)}}}; 1)" if rule else ""
        return [
            Step(f.INCLINATION, self.angle or None, f"atan(H/{vertical})" if case.loading.horizontal else ""),
            Step(f.SHAPE_FACTOR, self.shape, f"{number(STRIP_FACTOR)} + {number(1 - STRIP_FACTOR)}B/L", SOURCE),
            Step(f.CENTRE_ECCENTRICITY, self.centre_eccentricity, f"1 − {number(CENTRE_ECCENTRICITY_LOSS)}e/B", SOURCE),
            Step(f.EDGE_ECCENTRICITY, self.edge_eccentricity, "1 − √(e/B)", SOURCE),
            Step(f.CENTRE_INCLINATION, self.centre_inclination, "1 − (δ/90°)^2", SOURCE),
            Step(f.EDGE_INCLINATION, self.edge_inclination, "1 − √(δ/360°)", SOURCE),
            Step(f.NEAR_SLOPE, self.slope, slope, rule.source if rule else SOURCE),
            Step(f.CENTRE_FACTOR, self.centre, "f_{L/B}·f_{e,c}·f_{δ,c}·f_β"),
            Step(f.EDGE_FACTOR, self.edge, "f_{L/B}·f_{e,e}·f_{δ,e}·f_β"),
        ]


@dataclass(frozen=True)
class Contribution:
    """One test's part in the mean curve."""

    depth: float
    top: float
    base: float
    weight: float
    pressures: tuple[float, ...]
    """Net, in kPa, at each of `STRAINS`."""


@dataclass(frozen=True)
class LoadSettlementCurve(WithNotices):
    """Pressures in kPa, net unless they say otherwise, and settlements in m."""

    case: FootingCase
    overburden: float
    contributions: tuple[Contribution, ...]
    gammas: tuple[float, ...]
    factors: CurveFactors
    creep: Creep | None
    net_pressure: float | None
    notices: tuple[Notice, ...]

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

    def _settlement_on(self, pressures: list[float]) -> float | None:
        """The settlement at which this curve first reaches the load, or None if it never does."""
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


def curve_factors(case: FootingCase, inclination: float) -> CurveFactors:
    """For a load at `inclination` degrees from the vertical. Briaud (2007). `CurveFactors.steps` writes them out."""
    footing, around, angle = case.footing, case.surroundings, abs(inclination)
    eccentricity, slope, rule = abs(case.loading.eccentricity) / footing.width, 1.0, None
    if around.slope and around.slope_distance is not None:
        rule = next((one for one in SLOPE_RULES if around.slope <= one.angle), None)
        if rule is None:
            raise CalculationError(
                tr("The slope is {slope:g}°. This method has a factor only up to 2:1, or 26.6°.", slope=around.slope)
            )
        slope = min(1.0, rule.factor * math.pow(1 + around.slope_distance / footing.width, rule.exponent))
    return CurveFactors(
        angle=angle,
        shape=STRIP_FACTOR + (1 - STRIP_FACTOR) * footing.width_ratio,
        centre_eccentricity=1 - CENTRE_ECCENTRICITY_LOSS * eccentricity,
        edge_eccentricity=1 - math.sqrt(eccentricity),
        centre_inclination=1 - (angle / 90) ** 2,
        edge_inclination=1 - math.sqrt(angle / 360),
        slope=slope,
        slope_rule=rule,
    )


def load_settlement(profile: GroundProfile, curve_case: CurveCase) -> LoadSettlementCurve:
    case = curve_case.case.placed_on(profile)
    footing, overburden, load = case.footing, case.overburden(profile), case.loading.vertical
    top, base = footing.depth, footing.depth + REACH * footing.width
    soil = ground_under_base(profile, top).soil
    # Each layer's value is the index of its test.
    layers = profile.layers([float(index) if curve else None for index, curve in enumerate(profile.curves)])
    weights = [_share(case, layer.top, layer.base) for layer in layers]
    coverage = min(1.0, sum(_share(case, layer.tested_top, layer.tested_base) for layer in layers))
    if not coverage:
        raise CalculationError(tr("No test within 2B under the base has readings that give a curve."))
    used = [(layer, weight) for layer, weight in zip(layers, weights) if weight > 1e-9]
    contributions, short = _contributions(profile, used, top, base)
    factors, creep = curve_factors(case, case.inclination(overburden)), creep_over_life(profile, case)

    flagged = sum(weight for layer, weight in used if any(measure.is_flagged(layer.result) for measure in Measure))
    notices = [*_doubts_beyond_curve(profile, case), *_coverage_notices(profile, top, base, coverage, flagged)]
    if short:
        notices.append(
            Notice.note(
                "curve_stops_short",
                "At {depths}: the curve stops short of 20 % strain, and its last pressure is held as a lower bound.",
                depths=Depths(short),
            )
        )
    if case.surroundings.slope:
        notices.append(slope_stability_notice())
    if factors.slope_rule and factors.slope < 1:
        notices.append(
            Notice.note(
                "slope_factor_stepped",
                "The slope takes Briaud's factor for {run}:1. He gives one for 3:1 and one for 2:1, and none between.",
                run=factors.slope_rule.run,
            )
        )
    notices += [*(creep.notices if creep else ()), *soil_notices(profile, slices_between(profile, top, base))]
    if FAMILIES[soil] is not Family.SAND:
        notices.append(
            Notice.note(
                "calibrated_on_sand", "The method was calibrated on sand, and the base is in {soil}.", soil=soil
            )
        )
    if curve_case.gammas is not None:
        notices.append(Notice.note("transfer_factors_stand_in", "Your own factors Γ stand in for Briaud's."))
    if load is not None and case.pressure(load, overburden) <= overburden:
        notices.append(no_net_pressure_notice())
    curve = LoadSettlementCurve(
        case=case,
        overburden=overburden,
        contributions=contributions,
        gammas=curve_case.gammas or GAMMAS,
        factors=factors,
        creep=creep,
        net_pressure=None if load is None else max(0.0, case.pressure(load, overburden) - overburden),
        notices=distinct(notices),
    )
    if load is None or curve.edge_settlement is not None:
        return curve
    beyond = Notice.note("load_beyond_curve", "The load is beyond the end of the curve: it gives no settlement there.")
    return replace(curve, notices=(beyond, *curve.notices))


def _share(case: FootingCase, top: float, base: float) -> float:
    """The weight of the ground between two depths in the mean curve."""
    upper, lower = ((depth - case.footing.depth) / case.footing.width for depth in (top, base))
    return strain_influence(lower) - strain_influence(upper)


def _contributions(
    profile: GroundProfile, used: list[tuple[Layer, float]], top: float, base: float
) -> tuple[tuple[Contribution, ...], list[float]]:
    """Each test's part, and the depths of the tests that stop short and have their last pressure held."""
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


def _coverage_notices(
    profile: GroundProfile, top: float, base: float, tested_share: float, flagged_share: float
) -> list[Notice]:
    """The rule for coverage, in which a test counts if it has a curve. A flag on any of its values is on the curve."""
    with_curves = profile.remembered(_tested_by_curves, lambda: _tested_by_curves(profile))
    notices = []
    for measure in Measure:
        for notice in coverage_of(with_curves, measure, top, base, tested_share, flagged_share).notices:
            if notice.code == "value_missing":
                depths = notice.values["depths"]
                notices.append(
                    Notice.note(
                        "curve_missing", "No curve at {depths}: the neighbouring tests stand in.", depths=depths
                    )
                )
            elif notice.code != "lower_bound":  # The curve is used, and not the value that is a bound.
                notices.append(notice)
    return notices


def _tested_by_curves(profile: GroundProfile) -> GroundProfile:
    """A profile in which only the tests that have a curve have values. The values themselves mean nothing."""
    results = [
        replace(result, modulus=value, net_limit_pressure=value, net_creep_pressure=value)
        for result, value in zip(profile.results, (1.0 if curve else None for curve in profile.curves))
    ]
    return replace(profile, results=results, substratum=None)


def _doubts_beyond_curve(profile: GroundProfile, case: FootingCase) -> list[Notice]:
    """The curve sees only 2B of ground, and has no factor of safety. The rules for a footing look further."""
    footing, doubts = case.footing, []
    if Measure.LIMIT.layers(profile):
        bearing = bearing_capacity(profile, case)
        doubts += weaker_ground_doubts(profile, case, bearing)
        if not all(check.passes for check in bearing_checks(case, bearing)):
            doubts.append(
                Notice.doubt(
                    "load_exceeds_service",
                    "The load is more than {method} allows in service.",
                    method=phrase(METHODS[case.method]),
                )
            )
    else:
        doubts.append(failure_unchecked_doubt())
    if Measure.MODULUS.layers(profile):
        deeper = coverage_of(profile, Measure.MODULUS, footing.depth, footing.settlement_base)
        doubts += [notice for notice in deeper.notices if notice.code in ("set_aside_in_zone", "stratum_untested")]
        response = replace(ground_response(profile, case), treatment=Treatment.BOTTOMLESS_TOO)
        doubts += own_weight_doubts(profile, response.basic.pieces)
        if response.without_soft_layers and response.first_loading >= DOUBTFUL * response.without_soft_layers.value:
            doubts.append(buried_layer_doubt())
    return doubts
