"""NF P94-262, the French standard for deep foundations, from public accounts of it. The tables are of its annex F."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, cast

import numpy as np

from .... import quantities as q
from ....ground.layered import LayeredProfile
from ....ground.slices import Slice
from ....language import localised, number, tr
from ....model.site import Array
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import Quantity
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ....units import KPA_PER_MPA
from ...classes import FAMILIES, Family, is_granular
from ...limit_state import LimitState
from ...limits import require
from ...steps import Step
from ..drag import COMBARIEU
from ..ground import PileGround
from ..groups.grid import Efficiency, Grid
from ..kinds import BORED_DRY, UNGROUTED_MICROPILES
from ..method import ShaftShares, Table
from ..model_pile import ModelPileMethod, SiteResistance
from ..pile import Pile
from ..resistance import NO_VALUE, EmbeddedPile, Friction, Resistance, Tip, Ultimate, Value
from .french import Divisors, FrenchLimits, StateFactors, tip_zone, zone_steps

# In the tables, clay includes silt, and sand includes gravel. None is a cell that the standard leaves empty.
_COLUMNS = {Family.CLAY: 0, Family.SAND: 1, Family.CHALK: 2, Family.MARL: 3, Family.ROCK: 4}

# fmt: off
PILE_CLASSES = {
    # class: its categories
    1: (1, 2, 3, 4, 5, 17, 18),
    2: (6,),
    3: (7, 8),
    4: (9, 10, 11, 12),
    5: (13,),
    6: (14, 15),
    7: (16,),
    8: (19, 20),
}

GREATEST_FACTORS = {
    #   clay  sand  chalk marl  rock
    1: (1.15, 1.10, 1.45, 1.45, 1.45),
    2: (1.30, 1.65, 1.60, 1.60, 2.00),
    3: (1.55, 3.20, 2.35, 2.10, 2.10),
    4: (1.35, 3.10, 2.30, 2.30, 2.30),
    5: (1.00, 1.90, 1.40, 1.40, 1.20),
    6: (1.20, 3.10, 1.70, 2.20, 1.50),
    7: (1.00, 1.00, 1.00, 1.00, 1.20),
    8: (1.15, 1.10, 1.45, 1.45, 1.45),
}
"""k_p,max, by the class of the pile."""

SOIL_CURVES = {
    #              a      b     c
    Family.CLAY:  (0.003, 0.04, 3.5),
    Family.SAND:  (0.010, 0.06, 1.2),
    Family.CHALK: (0.007, 0.07, 1.3),
    Family.MARL:  (0.008, 0.08, 3.0),
    Family.ROCK:  (0.010, 0.08, 3.0),
}
"""The parameters of f_sol, for pressures in MPa."""

PILE_SOIL_FACTORS: dict[int, tuple[float | None, ...]] = {
    #     clay    sand    chalk   marl    rock
    1:   (1.1,    1.0,    1.8,    1.5,    1.6),   # bored, dry
    2:   (1.25,   1.4,    1.8,    1.5,    1.6),   # bored under mud
    3:   (0.7,    0.6,    0.5,    0.9,    None),  # bored, casing left
    4:   (1.25,   1.4,    1.7,    1.4,    None),  # bored, casing pulled
    5:   (1.3,    None,   None,   None,   None),  # bored and grooved, or pier
    6:   (1.5,    1.8,    2.1,    1.6,    1.6),   # continuous flight auger
    7:   (1.9,    2.1,    1.7,    1.7,    None),  # screwed, cast in place
    8:   (0.6,    0.6,    1.0,    0.7,    None),  # screwed, cased
    9:   (1.1,    1.4,    1.0,    0.9,    None),  # driven, precast
    10:  (2.0,    2.1,    1.9,    1.6,    None),  # driven, coated
    11:  (1.2,    1.4,    2.1,    1.0,    None),  # driven, cast in place
    12:  (0.8,    1.2,    0.4,    0.9,    None),  # driven steel, closed
    13:  (1.2,    0.7,    0.5,    1.0,    1.0),   # driven steel, open
    14:  (1.1,    1.0,    0.4,    1.0,    0.9),   # driven H
    15:  (2.7,    2.9,    2.4,    2.4,    2.4),   # driven H, grouted
    16:  (0.9,    0.8,    0.4,    1.2,    1.2),   # driven sheet pile
    19:  (2.7,    2.9,    2.4,    2.4,    2.4),   # grouted once (type III)
    20:  (3.4,    3.8,    3.1,    3.1,    3.1),   # grouted repeatedly (type IV)
}
"""α, by the category of the pile. Micropiles of categories 17 and 18 take the row of their boring technique."""

GREATEST_FRICTIONS: dict[int, tuple[float | None, ...]] = {
    #     clay    sand    chalk   marl    rock
    1:   (90,     90,     200,    170,    200),   # bored, dry
    2:   (90,     90,     200,    170,    200),   # bored under mud
    3:   (50,     50,     50,     90,     None),  # bored, casing left
    4:   (90,     90,     170,    170,    None),  # bored, casing pulled
    5:   (90,     None,   None,   None,   None),  # bored and grooved, or pier
    6:   (90,     170,    200,    200,    200),   # continuous flight auger
    7:   (130,    200,    170,    170,    None),  # screwed, cast in place
    8:   (50,     90,     90,     90,     None),  # screwed, cased
    9:   (130,    130,    90,     90,     None),  # driven, precast
    10:  (170,    260,    200,    200,    None),  # driven, coated
    11:  (90,     130,    260,    200,    None),  # driven, cast in place
    12:  (90,     90,     50,     90,     None),  # driven steel, closed
    13:  (90,     50,     50,     90,     90),    # driven steel, open
    14:  (90,     130,    50,     90,     90),    # driven H
    15:  (200,    380,    320,    320,    320),   # driven H, grouted
    16:  (90,     50,     50,     90,     90),    # driven sheet pile
    19:  (200,    380,    320,    320,    320),   # grouted once (type III)
    20:  (200,    440,    440,    440,    500),   # grouted repeatedly (type IV)
}
"""q_s,max (kPa), by the category of the pile."""

CORRELATION_COUNTS =   (1,    2,    3,    4,    5,    7,    10)
CORRELATION_ON_MEAN =  (1.40, 1.35, 1.33, 1.31, 1.29, 1.27, 1.25)
CORRELATION_ON_LEAST = (1.40, 1.27, 1.23, 1.20, 1.15, 1.12, 1.08)
"""ξ3′ and ξ4′ of the model-pile procedure, by the number of borings."""
# fmt: on

EMBEDMENT_REACH, FULL_EMBEDMENT = 10, 5
"""In widths: the height over which D_ef is found, and the D_ef from which k_p is k_p,max."""
VIBRATED_TIP, VIBRATED_SHAFT = 0.5, 0.7
"""The shares of k_p and of q_s that a vibrated pile keeps."""
LONG_SHAFT, LONG_SHAFT_CATEGORIES = ShaftShares(height=25.0, upper=0.5), (1, 2, 5)
"""More than 25 m above the tip of these bored piles, half the friction counts."""


class ModelFactors(NamedTuple):
    """γ_Rd1."""

    compression: float
    tension: float


USUAL_MODEL_FACTORS = ModelFactors(1.15, 1.4)
CHALK_MODEL_FACTORS = ModelFactors(1.4, 1.7)
GROUTED_MODEL_FACTORS, COATED_OR_GROUTED = ModelFactors(2.0, 2.0), (10, 15, 17, 18, 19, 20)
GROUND_MODEL_FACTOR = 1.1
"""γ_Rd2."""
BORED_TIP_CREEP, DISPLACING_TIP_CREEP, SHAFT_CREEP = 0.5, 0.7, 0.7
"""The shares of R_bk and of R_sk that make up the creep load."""
COMPRESSION = Divisors(uls=1.1, accidental=1.0, characteristic=0.9, permanent=1.1)
TENSION = Divisors(uls=1.15, accidental=1.05, characteristic=1.1, permanent=1.5)
UNTESTED_TENSION = 0.15
"""With no load test, the quasi-permanent tension is at most this share of R_s. It is recalled, and was not checked."""
LEAST_AREA, REFERENCE_AREA = 100.0, 2500.0
"""The range of areas (m²) that the borings of a model pile may stand for."""

_CHARACTERISTIC_SYMBOLS = ("R_bk", "R_sk", "R_tk")


@dataclass(frozen=True)
class NfTip(Tip[Value], Generic[Value]):
    integral: Value
    embedment: Value
    greatest_factor: Value


@dataclass(frozen=True)
class NfLimits(FrenchLimits[Value], Generic[Value]):
    model_factor: Value
    tension_model_factor: Value
    characteristic_tip: Value
    characteristic_shaft: Value
    characteristic_tension: Value


class NfP94262(ModelPileMethod):
    COVERS_VIBRATED_PILES = True

    def inputs_used(self) -> Collection[Quantity]:
        technique = [pq.MICROPILE_BORING] if self._follows_boring_technique else []
        return [pq.GIVEN_FACTOR, pq.MODEL_FACTOR, pq.TENSION_MODEL_FACTOR, pq.HAS_LOAD_TEST, *technique]

    # The tip.

    @property
    def _pile_class(self) -> int:
        return next(found for found, categories in PILE_CLASSES.items() if self.pile.kind.category in categories)

    def tip(self, ground: PileGround, depths: Array) -> NfTip[Array]:
        """q_b = k_p·p_Le* (kPa), with k_p = 1 + (k_p,max − 1)·min(D_ef/5B, 1). Annex F.

        D_ef (m) is the integral of p_L* over the 10B above the tip, divided by p_Le*.
        """
        width, zone = self.pile.width, ground.about_tip
        top, base = tip_zone(ground, width, depths)
        limit = zone.mean(zone.net_limits, top, base)
        integral = ground.integral(ground.net_limits, depths - EMBEDMENT_REACH * width, depths)
        embedment = integral / limit
        greatest = self._greatest_factors(ground)[ground.index_under(depths)]
        factor = 1 + (greatest - 1) * np.minimum(embedment / (FULL_EMBEDMENT * width), 1)
        factor = self.factor_in_use(factor * (VIBRATED_TIP if self.pile.is_vibrated else 1))
        return NfTip(top, base, limit, factor, factor * limit, integral, embedment, greatest)

    def _greatest_factors(self, ground: PileGround) -> Array:
        factors = GREATEST_FACTORS[self._pile_class]
        return ground.by_family(lambda family: factors[_COLUMNS[family]])

    def table_factors(self, ground: PileGround) -> Array:
        return self._greatest_factors(ground) * (VIBRATED_TIP if self.pile.is_vibrated else 1)

    def tip_share(self, family: Family) -> float:
        """An open section bears on the whole area that it encloses: its k_p,max allows for it."""
        return 1.0

    def tip_steps(self, found: EmbeddedPile) -> list[Step]:
        tip, source = cast("NfTip[float]", found.resistance.tip_terms), self.label
        integral = tr("∫p_L*·dz over the {widths}B above the tip", widths=EMBEDMENT_REACH)
        of_class = tr("for piles of class {number}", number=self._pile_class)
        factor = f"1 + (k_max − 1)·min(D_e/({FULL_EMBEDMENT}B); 1)"
        if self.pile.is_vibrated:
            factor = f"({factor})/{number(1 / VIBRATED_TIP)}"
        return [
            *zone_steps(found.resistance, source),
            Step(pq.LIMIT_INTEGRAL, tip.integral, integral, source),
            Step(pq.EMBEDMENT, tip.embedment, "I/p_Le*", source),
            Step(pq.GREATEST_FACTOR, tip.greatest_factor, of_class, source),
            self.factor_step(Step(pq.BEARING_FACTOR, tip.factor, factor, source)),
            Step(pq.TIP_PRESSURE, tip.pressure, "k_p·p_Le*", source),
        ]

    # The shaft.

    @property
    def _follows_boring_technique(self) -> bool:
        return self.pile.kind.category in UNGROUTED_MICROPILES

    def friction(self, ground: Slice, net_limit: float, gross_limit: float, is_long: bool) -> Friction:
        """q_s = min(α·f_sol, q_s,max), in kPa. Annex F."""
        if (terms := self._friction_terms(ground, net_limit)) is None:
            return NO_VALUE
        of_soil, alpha, greatest = terms
        return Friction(min(alpha * of_soil, greatest))

    def _friction_terms(self, ground: Slice, net_limit: float) -> tuple[float, float, float] | None:
        """f_sol, α and q_s,max. f_sol = (a·p + b)(1 − e^(−c·p)), with p = p_L* and f_sol in MPa, is returned in kPa.

        An intermediate soil has the f_sol and the α of the nearer of clay and sand, and the q_s,max of clay.
        """
        if (family := FAMILIES.get(ground.soil)) is None:
            return None
        row, column = self.pile.kind.category, _COLUMNS[family]
        if row in UNGROUTED_MICROPILES:
            row = self.pile.boring_technique.category if self.pile.boring_technique else BORED_DRY
        alpha = PILE_SOIL_FACTORS[row][column]
        greatest = GREATEST_FRICTIONS[row][_COLUMNS[Family.CLAY] if _is_intermediate_sand(ground) else column]
        if alpha is None or greatest is None:
            return None
        (a, b, c), p = SOIL_CURVES[family], net_limit / KPA_PER_MPA
        return KPA_PER_MPA * (a * p + b) * (1 - math.exp(-c * p)), alpha, greatest

    def friction_share(self, family: Family) -> float:
        return VIBRATED_SHAFT if self.pile.is_vibrated else 1.0

    def shaft_shares(self) -> ShaftShares:
        return LONG_SHAFT if self.pile.kind.category in LONG_SHAFT_CATEGORIES else ShaftShares()

    def shaft_table(self, found: EmbeddedPile) -> Table:
        parts = found.parts
        constants = [
            tr(
                "In {soil}, a = {a:g}, b = {b:g}, c = {c:g}",
                soil=soil.label,
                **dict(zip("abc", SOIL_CURVES[FAMILIES[soil]])),
            )
            for soil in dict.fromkeys(part.ground.soil for part in parts if part.ground.soil in FAMILIES)
        ]
        formula = tr(
            "By NF P94-262, q_s = min(α·f_sol; q_smax) and f_sol = (a·p + b)(1 − e^{{−c·p}}), with f_sol and "
            "p = p_L* in MPa. {constants}.",
            constants=". ".join(constants),
        )
        rows = [None if one.friction.own else self._friction_terms(one.ground, one.net_limit) for one in parts]
        terms = {
            quantity: [row[index] if row else None for row in rows]
            for index, quantity in enumerate((pq.SOIL_FRICTION, pq.PILE_SOIL_FACTOR, pq.GREATEST_FRICTION))
        }
        reductions = []
        if self.pile.is_vibrated:
            reductions.append(tr("A vibrated pile has {share:g} of the friction.", share=VIBRATED_SHAFT))
        if any(part.share == LONG_SHAFT.upper for part in parts):
            reductions.append(
                tr("More than {height:g} m above the tip, half the friction counts.", height=LONG_SHAFT.height)
            )
        net_limits = [part.net_limit for part in parts]
        rules = [tr("intermediate") if _is_intermediate_sand(part.ground) else None for part in parts]
        formulas = [formula, *([tr("An intermediate soil has the q_smax of clay.")] if any(rules) else [])]
        return self.friction_table(
            found, formulas, {pq.RULE: rules, pq.PART_NET_LIMIT: net_limits, **terms}, reductions
        )

    # Groups, and negative friction.

    DRAG_METHOD = COMBARIEU

    def group_efficiency(self, found: EmbeddedPile, grid: Grid) -> Efficiency:
        return group_efficiency(self.pile, grid)

    # The ground-model procedure, in which one boring is the model.

    @property
    def _state_factors(self) -> StateFactors:
        tip_creep = DISPLACING_TIP_CREEP if self.pile.kind.displaces else BORED_TIP_CREEP
        return StateFactors(tip_creep, SHAFT_CREEP, COMPRESSION, TENSION)

    def _model_factors(self, is_in_chalk: bool) -> ModelFactors:
        usual = CHALK_MODEL_FACTORS if is_in_chalk else USUAL_MODEL_FACTORS
        if self.pile.kind.category in COATED_OR_GROUTED:
            usual = GROUTED_MODEL_FACTORS
        case = self.case
        return ModelFactors(case.model_factor or usual.compression, case.tension_model_factor or usual.tension)

    def _state_limits(self, tip: Value, shaft: Value, tension: Value, friction: Value) -> FrenchLimits[Value]:
        """From the three characteristic resistances, and the unfactored `friction` in tension, in kN."""
        limits = self._state_factors.limits(tip, shaft, tension)
        if self.case.has_load_test:
            return limits
        permanent = np.minimum(limits.tension.permanent, UNTESTED_TENSION * friction)
        return replace(limits, tension=replace(limits.tension, permanent=permanent))

    def _state_steps(self, limits: FrenchLimits[float], friction: str) -> list[Step]:
        *steps, permanent = self._state_factors.steps(limits, _CHARACTERISTIC_SYMBOLS, self.label, self.label)
        if self.case.has_load_test:
            return [*steps, permanent]
        formula = tr(
            "{formula}, with no load test", formula=f"min({permanent.formula}; {number(UNTESTED_TENSION)}{friction})"
        )
        return [*steps, permanent._replace(formula=formula, source=tr("{source}, recalled", source=self.label))]

    def limits(self, ground: PileGround, lengths: Array, ultimate: Ultimate[Array]) -> NfLimits[Array]:
        """The characteristic resistance is R_k = R/(γ_Rd1·γ_Rd2), in kN. The partial factors then divide it."""
        is_chalk = np.array([one.soil is Soil.CHALK for one in ground.slices])
        is_in_chalk = is_chalk[ground.index_under(ground.head + lengths)]
        factor, tension_factor = (
            np.where(is_in_chalk, in_chalk, usual)
            for in_chalk, usual in zip(self._model_factors(True), self._model_factors(False))
        )
        tip, shaft = ultimate.tip / (GROUND_MODEL_FACTOR * factor), ultimate.shaft / (GROUND_MODEL_FACTOR * factor)
        tension = ultimate.tension / (GROUND_MODEL_FACTOR * tension_factor)
        return NfLimits(
            **vars(self._state_limits(tip, shaft, tension, ultimate.tension)),
            model_factor=factor,
            tension_model_factor=tension_factor,
            characteristic_tip=tip,
            characteristic_shaft=shaft,
            characteristic_tension=tension,
        )

    def limit_steps(self, found: EmbeddedPile) -> list[Step]:
        limits, source, rd2 = _limits_of(found.resistance), self.label, number(GROUND_MODEL_FACTOR)
        rule = tr("by the category, and higher with the tip in chalk")
        is_on_layers = isinstance(found.ground.profile, LayeredProfile)
        words = tr("on the retained values") if is_on_layers else tr("with this boring as the model")
        procedure = tr("the standard's ground-model procedure, {ground}: γ_Rd2 = {factor}", ground=words, factor=rd2)
        model_factors = [
            Step(quantity, value, tr("as entered")) if given else Step(quantity, value, rule, source)
            for quantity, value, given in (
                (pq.MODEL_FACTOR, limits.model_factor, self.case.model_factor),
                (pq.TENSION_MODEL_FACTOR, limits.tension_model_factor, self.case.tension_model_factor),
            )
        ]
        return [
            Step(pq.PROCEDURE, tr("ground model"), procedure, source),
            *model_factors,
            Step(pq.CHARACTERISTIC_TIP, limits.characteristic_tip, f"R_b/({rd2}γ_Rd1)", source),
            Step(pq.CHARACTERISTIC_SHAFT, limits.characteristic_shaft, f"R_s/({rd2}γ_Rd1)", source),
            Step(pq.CHARACTERISTIC_TENSION, limits.characteristic_tension, f"R_t/({rd2}γ_Rd1t)", source),
            *self._state_steps(limits, "R_t"),
        ]

    def notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        limits, in_chalk = _limits_of(found.resistance), self._model_factors(True)
        of_chalk = sum(part.resistance for part in found.parts if part.ground.soil is Soil.CHALK)
        is_higher = in_chalk.compression > limits.model_factor or (
            self.case.has_tension and in_chalk.tension > limits.tension_model_factor
        )
        if is_higher and 2 * of_chalk > self.resistance_relied_on(found.resistance):
            yield Notice.doubt(
                "chalk_model_factor",
                "Chalk gives most of the resistance, but the tip is not in it. The model factors of chalk would be "
                "{compression:g}, and {tension:g} in tension. You may enter them.",
                compression=in_chalk.compression,
                tension=in_chalk.tension,
            )
        yield from self._intermediate_notices(found)
        is_pulled = any(load.force < 0 and load.state is LimitState.PERMANENT for load in self.case.loads)
        if is_pulled and limits.tension.permanent < limits.tension_creep / TENSION.permanent:
            yield Notice.note(
                "permanent_tension_limited",
                "With no load test, the quasi-permanent tension is limited to {share:g}R_s. A test would allow "
                "{tested:.0f} kN.",
                share=UNTESTED_TENSION,
                tested=limits.tension_creep / TENSION.permanent,
            )
        if self._follows_boring_technique and self.pile.boring_technique is None:
            yield Notice.note(
                "boring_technique_assumed",
                "The micropile is assumed to be bored dry. You may choose its boring technique.",
            )

    def _intermediate_notices(self, found: EmbeddedPile) -> Iterator[Notice]:
        """Only where the description, and not the engineer, changes the friction."""
        for part in found.parts:
            stratum = part.ground.stratum
            if not (part.share and stratum and stratum.intermediate is None and _is_intermediate_sand(part.ground)):
                continue
            clean = self.friction(part.ground._replace(stratum=None), part.net_limit, part.gross_limit, False)
            if not part.friction.own and clean.value != part.friction.value:
                yield Notice.note(
                    "intermediate_soil_inferred",
                    "By its description, the {soil} from {top:g} to {base:g} m is an intermediate soil, with the "
                    "greatest friction of clay. You may set this for the stratum.",
                    soil=part.ground.soil,
                    top=stratum.top,
                    base=stratum.base,
                )

    # The model-pile procedure, over several borings.

    def site_resistance(self, resistances: Mapping[str, Resistance[float]], area: float) -> SiteResistance:
        """R_k = min(mean/ξ3, least/ξ4), in kN, of each boring's resistance over its own γ_Rd1.

        The tip and the shaft share R_k as they share the resistance that governs: the mean, or the least.
        """
        require(pq.INVESTIGATED_AREA, area, LEAST_AREA, REFERENCE_AREA)
        each, count, source = list(resistances.values()), len(resistances), self.label
        tips = np.array([one.tip / _limits_of(one).model_factor for one in each])
        shafts = np.array([one.shaft / _limits_of(one).model_factor for one in each])
        tensions = np.array([one.tension / _limits_of(one).tension_model_factor for one in each])
        totals = tips + shafts
        on_mean, on_least = correlation_factors(count, area)
        if totals.mean() / on_mean <= totals.min() / on_least:
            tip, shaft = float(tips.mean() / on_mean), float(shafts.mean() / on_mean)
        else:
            tip, shaft = float(tips[totals.argmin()] / on_least), float(shafts[totals.argmin()] / on_least)
        tension = float(min(tensions.mean() / on_mean, tensions.min() / on_least))
        limits = self._state_limits(tip, shaft, tension, min(one.tension for one in each))

        mean_formula, least_formula = (
            localised(f"1 + ({factor:.4g} − 1)·√(S/{REFERENCE_AREA:g})")
            for factor in correlation_factors(count, REFERENCE_AREA)
        )
        shared = tr("its share of R_ck, as in the resistance that governs")
        steps = [
            Step(pq.MODEL_BORINGS, count),
            Step(pq.INVESTIGATED_AREA, area),
            Step(pq.MEAN_CORRELATION, on_mean, mean_formula, source),
            Step(pq.LEAST_CORRELATION, on_least, least_formula, source),
            Step(pq.MEAN_COMPRESSION, totals.mean(), "Σ(R_c/γ_Rd1)/N"),
            Step(pq.LEAST_COMPRESSION, totals.min(), "min(R_c/γ_Rd1)"),
            Step(pq.CHARACTERISTIC_COMPRESSION, tip + shaft, "min(R_cmean/ξ_3; R_cmin/ξ_4)", source),
            Step(pq.CHARACTERISTIC_TIP, tip, shared),
            Step(pq.CHARACTERISTIC_SHAFT, shaft, shared),
            Step(pq.MEAN_TENSION, tensions.mean(), "Σ(R_s/γ_Rd1t)/N"),
            Step(pq.LEAST_TENSION, tensions.min(), "min(R_s/γ_Rd1t)"),
            Step(pq.CHARACTERISTIC_TENSION, tension, "min(R_tmean/ξ_3; R_tmin/ξ_4)", source),
            *self._state_steps(limits, "min(R_s)"),
        ]
        introduction = tr(
            "NF P94-262 has two procedures. Each boring's row follows the ground model, with that boring as the model. "
            "The model pile takes one resistance for the whole site from the scatter between its borings."
        )
        return SiteResistance(tip + shaft, limits, introduction, _table_of_borings(resistances), steps)


def correlation_factors(count: int, area: float) -> tuple[float, float]:
    """ξ3 and ξ4 = 1 + (ξ′ − 1)·√(S/2500), for N borings on S m². Between two columns, Cerema takes the lower N."""
    column = bisect_right(CORRELATION_COUNTS, count) - 1
    on_mean, on_least = CORRELATION_ON_MEAN[column], CORRELATION_ON_LEAST[column]
    scale = math.sqrt(area / REFERENCE_AREA)
    return 1 + (on_mean - 1) * scale, 1 + (on_least - 1) * scale


def _is_intermediate_sand(ground: Slice) -> bool:
    """An intermediate clay or silt has every value of clay, and so needs no rule."""
    return is_granular(ground.soil) and ground.stratum is not None and ground.stratum.is_intermediate_as(ground.soil)


def group_efficiency(pile: Pile, grid: Grid) -> Efficiency:
    """C_e = 1 − C_d(2 − 1/m − 1/n), with C_d = 1 − (1 + d/B)/4, and 1 from d = 3B. It is for the shaft. Annex J."""
    factor = 1 - max(0.0, 1 - (1 + grid.spacing_ratio(pile)) / 4) * grid.neighbours
    formula = "1 − max(1 − (1 + d/B)/4; 0)·(2 − 1/m − 1/n)"
    return Efficiency(1.0, factor, [Step(gq.EFFICIENCY, factor, formula, tr("NF P94-262 annex J"))])


def _table_of_borings(resistances: Mapping[str, Resistance[float]]) -> Table:
    each = resistances.values()
    return Table(
        [],
        {
            q.BORING: list(resistances),
            pq.TIP_RESISTANCE: [one.tip for one in each],
            pq.SHAFT_RESISTANCE: [one.shaft for one in each],
            pq.COMPRESSION: [one.compression for one in each],
            pq.MODEL_FACTOR: [_limits_of(one).model_factor for one in each],
            pq.TENSION_MODEL_FACTOR: [_limits_of(one).tension_model_factor for one in each],
        },
    )


def _limits_of(resistance: Resistance[float]) -> NfLimits[float]:
    return cast("NfLimits[float]", resistance.limits)


METHOD = NfP94262
