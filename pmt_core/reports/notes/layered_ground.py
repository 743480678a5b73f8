"""The ground of a note that is the model's or a typed profile: its layers, and where each value comes from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

from ... import quantities as q
from ...figures.foundation import Sketch, Zone, draw_foundation
from ...formations.beds import PROPERTIES, taken_from_logs
from ...formations.profiles import ModelGround, distance_to_borings
from ...formations.statistics import FEWEST_TESTS
from ...formations.values import DESIGN_MEASURES, FormationValues, RetainedValue
from ...ground.layered import Bed, LayeredProfile
from ...ground.rheology import table_alpha
from ...ground.slices import Measure, Slice, slices_between
from ...language import tr
from ...model.result import VALUES
from ...quantities import Quantity
from ...quantities import formations as fq
from ...text import listed
from ...units import KPA_PER_MPA

_LAYER = Quantity("", "Layer", kind=str)
_STATISTICS = (
    fq.FORMATION,
    Quantity("", "Tests", kind=int),
    Quantity("", "Borings", kind=int),
    Quantity("", "Mean", "MPa", size=KPA_PER_MPA),
    Quantity("", "Characteristic", "MPa", size=KPA_PER_MPA),
    Quantity("", "Retained", "MPa", size=KPA_PER_MPA),
    Quantity("", "Origin", kind=str),
)


class NoteWriter(Protocol):
    def paragraph(self, text: str) -> None: ...
    def formula(self, text: str) -> None: ...
    def aside(self, text: str) -> None: ...
    def rows(self, columns: Sequence[Quantity], rows: Iterable[Sequence[Any]]) -> None: ...
    def columns(self, columns: Iterable[tuple[Quantity, Sequence[Any]]]) -> None: ...
    def chart(self, caption: str, draw: Callable[..., None], *arguments: Any) -> None: ...


def ground_sentence(profile: LayeredProfile) -> str:
    name = profile.boring.name
    if not isinstance(profile, ModelGround):
        return tr('Designed on the typed profile "{name}". All its values are the engineer\'s own.', name=name)
    if profile.boring.position or not (distance := distance_to_borings(profile)):
        return tr("Designed on the ground model, at {boring}.", boring=name)
    return tr(
        "Designed on the ground model at this place. The nearest boring, {boring}, is {distance:.1f} m away.",
        boring=name,
        distance=distance,
    )


def explain_layered_ground(note: NoteWriter, profile: LayeredProfile, sketch: Sketch, zones: Sequence[Zone]) -> None:
    note.chart(tr("Each layer has one value of each parameter."), draw_foundation, profile, sketch, zones)
    slices = slices_between(profile, 0.0, max([sketch.base, *(zone.base for zone in zones)]))
    beds = [profile.bed_at(one.top) for one in slices]
    measures = [one for one in Measure if one in DESIGN_MEASURES or any(zone.measure is one for zone in zones)]
    note.columns(
        [
            (fq.FORMATION if isinstance(profile, ModelGround) else _LAYER, [bed.name for bed in beds]),
            (q.FROM_DEPTH, [one.top for one in slices]),
            (q.TO_DEPTH, [one.base for one in slices]),
            (q.SOIL, [one.soil_words for one in slices]),
            *((VALUES[one.attribute].quantity, [_shown(bed, one) for bed in beds]) for one in measures),
            (q.ALPHA, list(map(_alpha, beds, slices))),
            (fq.UNIT_WEIGHT, [bed.stratum.unit_weight or profile.assumptions.unit_weight for bed in beds]),
            (q.FRICTION_ANGLE, [bed.stratum.friction_angle for bed in beds]),
            (q.COHESION, [bed.stratum.cohesion for bed in beds]),
        ]
    )
    if isinstance(profile, ModelGround):
        _explain_formations(note, [profile.formations[name] for name in dict.fromkeys(b.name for b in beds)], measures)
    if beds[0].missing.issuperset(DESIGN_MEASURES):
        note.aside(tr('"{formation}" has no values. It counts as the softest of its soil.', formation=beds[0].name))
    note.aside(" ".join(_place_sentences(profile)))
    note.formula(tr("Where a method needs p_L, the pressure at rest is added to p_L*."))


def _explain_formations(note: NoteWriter, formations: Sequence[FormationValues], measures: Sequence[Measure]) -> None:
    for measure in measures:
        if measure is Measure.MODULUS:
            note.formula(tr("E_M in each formation, over all its tests. The mean is harmonic."))
        else:
            symbol = measure.net_symbol
            note.formula(tr("{symbol} in each formation, over all its tests. The mean is geometric.", symbol=symbol))
        note.rows(_STATISTICS, ([one.formation.name, *_statistics(one.retained[measure])] for one in formations))
    note.formula(characteristic_words())
    for values in formations:
        given = values.formation
        if own := [symbol for name, symbol in PROPERTIES.items() if getattr(given, name) is not None]:
            note.aside(tr('"{formation}" has the engineer\'s own {values}.', formation=given.name, values=listed(own)))

    if logged := listed(dict.fromkeys(PROPERTIES[name] for one in formations for name in taken_from_logs(one))):
        note.aside(tr("Where it is not typed, the logged strata give: {values}.", values=logged))


def characteristic_words() -> str:
    """In the notation of a formula."""
    return tr(
        "The characteristic value is the mean times exp(−t·s/√n), where s is the deviation of the logarithms and t "
        "is Student's one-sided 95 % value (Eurocode 7, §2.4.5.2). Unless it is typed, α follows the soil and the "
        "E_M/p_L* of the means."
    )


def retained_origin(retained: RetainedValue) -> str:
    if retained.typed:
        return tr("the engineer's own")
    if found := retained.statistics:
        return tr("the characteristic value") if found.count >= FEWEST_TESTS else tr("the least of the tests")
    return tr("none")


def _statistics(retained: RetainedValue) -> list[Any]:
    found, origin = retained.statistics, retained_origin(retained)
    characteristic = found.characteristic if found and found.count >= FEWEST_TESTS else None
    return [len(retained.samples), retained.boring_count, found and found.mean, characteristic, retained.value, origin]


def _shown(bed: Bed, measure: Measure) -> float | None:
    return None if measure in bed.missing else bed.value(measure)


def _alpha(bed: Bed, ground: Slice) -> float | None:
    return bed.stratum.alpha or (table_alpha(ground.settling_soil, bed.modulus_ratio) if bed.modulus_ratio else None)


def _place_sentences(profile: LayeredProfile) -> Iterable[str]:
    level, water = profile.boring.ground_level, profile.boring.water_depth
    if level is not None:
        yield tr("The ground is at level {level:.2f} m.", level=level)
    yield (
        tr("No water level is recorded.")
        if water is None
        else tr("The water is {depth:g} m deep.", depth=round(water, 2))
    )
    if isinstance(profile, ModelGround):
        yield tr("The borings nearby prove the ground down to {depth:.3g} m.", depth=profile.proved_depth)
