"""The layers that a design sees, from a formation's retained values or from a typed layer."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import quantities as q
from ..ground.cautious import SOFTEST
from ..ground.layered import BOTTOM, Bed
from ..ground.rheology import ALPHA_RANGE, NORMAL_RATIO
from ..ground.slices import Measure
from ..model.enumerations import Answer, Source
from ..model.flags import Flag
from ..model.formations import Formation, TypedLayer
from ..model.result import VALUES, Result
from ..model.site import Stratum
from ..model.soils import Soil
from ..notice import Amount, Notice, Phrase, Significant
from ..quantities import formations as fq
from ..reduction.correlations import is_self_bearing
from .values import DESIGN_MEASURES, SYMBOLS, FormationValues

USUAL_VALUES = {Measure.MODULUS: (200.0, 2e6), Measure.LIMIT: (20.0, 12e3), Measure.CREEP: (10.0, 12e3)}
"""In kPa, from the softest peat to rock. A value that is typed a thousand times too great or too small lies outside."""
GREATEST_LIMITS = {Soil.PEAT: 1000.0, Soil.FILL: 4000.0, Soil.CLAY: 5000.0, Soil.SILT: 5000.0}
"""In kPa. A greater p_L* in these soils was probably read in bars and typed as MPa."""
USUAL_RATIOS = (3.0, 60.0)
GREATEST_ROCK_RATIO = 400.0
"""Rock does not fail under the probe, so the p_L* that is typed for it is a bound."""
USUAL_UNIT_WEIGHTS = (9.0, 28.0)  # kN/m³
PROPERTIES = {"alpha": "α", "unit_weight": "γ", "friction_angle": "φ′", "cohesion": "c′"}
_ROCKS = (Soil.ROCK, Soil.MARL, Soil.CHALK)


def formation_bed(values: FormationValues) -> Bed:
    """Its depths are still to be given."""
    retained = {measure: values.retained[measure].value for measure in Measure}
    bed = _bed(values.formation.name, values.formation, values.soil, retained, values.modulus_ratio)
    logged: dict[str, Any] = {name: getattr(values.logged, name) for name in taken_from_logs(values)}
    intermediate = Answer.YES if values.logged.is_intermediate else None
    return bed._replace(stratum=replace(bed.stratum, intermediate=intermediate, **logged))


def taken_from_logs(values: FormationValues) -> list[str]:
    """Those of `PROPERTIES` that the strata give, and that are not typed for the formation."""
    untyped = (name for name in PROPERTIES if getattr(values.formation, name) is None)
    return [name for name in untyped if getattr(values.logged, name) is not None]


def typed_bed(name: str, layer: TypedLayer) -> Bed:
    typed = {measure: getattr(layer, measure.attribute) for measure in Measure}
    return _bed(name, layer, layer.soil, typed, None)


def _bed(
    name: str,
    given: Formation | TypedLayer,
    soil: Soil | None,
    values: Mapping[Measure, float | None],
    ratio: float | None,
) -> Bed:
    modulus, limit, creep = (values[measure] for measure in Measure)
    flags = (Flag.NOT_SELF_BEARING,) if limit and is_self_bearing(soil, limit) is False else ()
    stratum = Stratum(
        0.0,
        BOTTOM,
        soil,
        unit_weight=given.unit_weight,
        description=name,
        alpha=given.alpha,
        friction_angle=given.friction_angle,
        cohesion=given.cohesion,
    )
    result = Result(Source.REPORTED, modulus, net_limit_pressure=limit, net_creep_pressure=creep, flags=flags)
    missing = frozenset(measure for measure in DESIGN_MEASURES if not values[measure])
    return Bed(name, stratum, result, ratio or (modulus / limit if modulus and limit else None), missing)


def stacked(layers: Sequence[tuple[float, Bed]]) -> list[Bed]:
    """From (base, bed) layers. The last extends downward, and a missing value gets a stand-in."""
    beds: list[Bed] = []
    for base, bed in [*layers[:-1], (BOTTOM, layers[-1][1])]:
        bed = bed.between(beds[-1].stratum.base if beds else 0.0, base)
        beds.append(bed.with_values(_stand_ins(bed, beds[-1] if beds else None)) if bed.missing else bed)
    return beds


def _stand_ins(bed: Bed, above: Bed | None) -> dict[Measure, float]:
    """At the surface it is the softest of its soil, so that no embedment counts on it. Lower down, nothing changes."""
    modulus, limit = (bed.value(measure) for measure in DESIGN_MEASURES)
    if modulus:
        return {Measure.LIMIT: modulus / NORMAL_RATIO}
    if limit:
        return {Measure.MODULUS: limit * NORMAL_RATIO}
    if above:
        return {measure: above.value(measure) or 0.0 for measure in DESIGN_MEASURES}
    return dict(zip(DESIGN_MEASURES, SOFTEST[bed.stratum.soil or Soil.CLAY]))


def usual_ratios(soil: Soil | None) -> tuple[float, float]:
    return (USUAL_RATIOS[0], GREATEST_ROCK_RATIO) if soil in _ROCKS else USUAL_RATIOS


def unusual_values(bed: Bed, typed: Sequence[Measure]) -> Iterator[Notice]:
    """Doubts about the values that were typed for a layer, whichever of them the design uses: α rests on two."""
    values = {measure: value for measure in Measure if measure not in bed.missing and (value := bed.value(measure))}
    usual = dict(USUAL_VALUES)
    if bed.stratum.soil in GREATEST_LIMITS:
        usual[Measure.LIMIT] = usual[Measure.LIMIT][0], GREATEST_LIMITS[bed.stratum.soil]
    outside = [one for one in typed if one in values and not _is_within(values[one], usual[one])]
    for measure in outside:
        yield _unusual(bed, SYMBOLS[measure], Amount(VALUES[measure.attribute].quantity, values[measure]))
    modulus, limit, creep = map(values.get, Measure)
    ratios = usual_ratios(bed.stratum.soil)
    is_typed = any(measure in typed for measure in DESIGN_MEASURES)
    if is_typed and not outside and modulus and limit and not _is_within(modulus / limit, ratios):
        yield _unusual(bed, "E_M/p_L*", Significant(modulus / limit))
    if Measure.CREEP in typed and not outside and creep and limit and creep > limit:
        yield _unusual(bed, "p_f*/p_L*", Significant(creep / limit))
    if (alpha := bed.stratum.alpha) and not _is_within(alpha, ALPHA_RANGE):
        yield _unusual(bed, "α", Amount(q.ALPHA, alpha))


def unusual_weight(bed: Bed) -> Iterator[Notice]:
    if (weight := bed.stratum.unit_weight) and not _is_within(weight, USUAL_UNIT_WEIGHTS):
        yield _unusual(bed, "γ", Amount(fq.UNIT_WEIGHT, weight))


def _is_within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _unusual(bed: Bed, symbol: str, value: Amount | Significant) -> Notice:
    return Notice.doubt(
        "typed_value_unusual",
        'In "{layer}", {symbol} = {value} is outside the usual range of real ground. Check what was typed, and its '
        "unit.",
        layer=bed.name,
        symbol=Phrase(symbol),
        value=value,
    )
