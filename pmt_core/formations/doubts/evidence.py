"""How well the tests and the borings nearby bear out the ground model, where a design loads it.

The rules are this project's own. docs/methods/ground-model.md gives them in a table.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ...ground.cautious import softest_value
from ...ground.coverage import DOUBTFUL_SHARE
from ...ground.layered import BOTTOM, CAUTIOUS_SHARE, Bed, Caution, LayeredProfile, reservation
from ...ground.profile import GREATEST_REACH
from ...ground.slices import Measure
from ...model.formations import span_at
from ...model.result import VALUES
from ...model.soils import Soil
from ...notice import Amount, Depths, Notice, Phrase, Severity, phrase
from ..beds import unusual_values, unusual_weight
from ..statistics import FEWEST_TESTS, statistics_of
from ..values import SYMBOLS, FormationValues, RetainedValue
from .boundaries import BOUNDARY_BORINGS, UNSOUND, strength
from .witnesses import Neighbour, Tested

ONE_BORING_SHARE = 0.8
"""However alike the tests of one boring are, the formation elsewhere may have only this share of their value."""
WEAK = 0.9
"""A test, or a trend, is weak where it is under this share of the retained value."""
WEAK_RUN = 0.5
"""A run of n weak tests is more than scatter if the logarithm of its mean is under the retained one by this over √n."""
AS_NEAR = 1.5
"""A boring is about as near as the nearest within this multiple of its distance."""
TREND_STEPS = 4


class Evidence:
    def __init__(self, values: Sequence[FormationValues] = (), beds: Mapping[str, Bed] | None = None) -> None:
        self.formations = {one.formation.name: one for one in values}
        self.beds = beds or {}
        self._of_values: dict[tuple[str, Measure], list[tuple[Notice, Phrase | None, float]]] = {}

    def notices_between(
        self, profile: LayeredProfile, near: Sequence[Neighbour], measure: Measure, top: float, base: float
    ) -> list[Notice]:
        notices = [notice for bed in profile.beds if bed.overlaps(0.0, base) for notice in unusual_weight(bed)]
        for index, bed in enumerate(profile.beds):
            if bed.overlaps(top, base):
                notices += self._of_formation(bed, measure)
                notices += self._of_unused_values(bed)
                notices += self._of_trend(bed, measure, top, base)
                notices += _not_met(profile, index, near)
        found = (*_weak_tests(profile, near, measure), *self._out_of_order(profile, near), *_set_aside(profile, near))
        found += (*_hidden_peat_or_fill(profile, near[0]), *_gaps(near))
        return notices + [notice for upper, lower, notice in found if upper < base and top < lower]

    def _of_unused_values(self, bed: Bed) -> Iterator[Notice]:
        """A formation that is renamed in its own table leaves its strata under the old name, next in the order."""
        order = list(self.formations.values())
        at = list(self.formations).index(bed.name)
        if order[at].is_typed:
            return
        for other in order[max(0, at - 1) : at + 2]:
            for notice in (one for one in other.notices if one.code == "typed_formation_unused"):
                typed = {measure: value for measure in Measure if (value := other.retained[measure].typed)}
                cautions = [Caution(bed.stratum.top, bed.stratum.base, *one) for one in typed.items()]
                remedy = phrase('Check whether "{formation}" was renamed.', formation=bed.name)
                yield reservation(notice.doubt_if(True), remedy, cautions)

    def _of_formation(self, bed: Bed, measure: Measure) -> Iterator[Notice]:
        if (key := (bed.name, measure)) not in self._of_values:
            values = self.formations[bed.name]
            typed = [one for one in Measure if values.retained[one].typed]
            unusual = [(notice, None, 0.0) for notice in unusual_values(self.beds[bed.name], typed)]
            self._of_values[key] = [*unusual, *_of_value(bed.name, values.retained[measure])]
        for notice, remedy, cautious in self._of_values[key]:
            caution = Caution(bed.stratum.top, bed.stratum.base, measure, cautious)
            yield reservation(notice, remedy, [caution]) if remedy else notice

    def _of_trend(self, bed: Bed, measure: Measure, top: float, base: float) -> Iterator[Notice]:
        retained = self.formations[bed.name].retained[measure]
        if not (retained.statistics and (trend := retained.statistics.trend) and retained.value):
            return
        top, base = max(top, bed.stratum.top), min(base, bed.stratum.base)
        if min(trend.at(top), trend.at(base)) >= WEAK * retained.value:
            return
        step = (trend.base - trend.top) / (2 * TREND_STEPS)
        limits = [0.0, *(trend.top + step * at for at in range(1, 2 * TREND_STEPS)), BOTTOM]
        cautions = [
            Caution(max(upper, bed.stratum.top), min(lower, bed.stratum.base), measure, value)
            for at, (upper, lower) in enumerate(zip(limits, limits[1:]))
            if (value := trend.at(trend.top + step * (at + 0.5))) < retained.value and bed.overlaps(upper, lower)
        ]
        notice = next(one for one in retained.notices if one.code == "formation_trend").doubt_if(True)
        yield reservation(notice, phrase('Split "{formation}" by depth.', formation=bed.name), cautions)

    def _out_of_order(
        self, profile: LayeredProfile, near: Sequence[Neighbour]
    ) -> Iterator[tuple[float, float, Notice]]:
        """The model stacks a lens with the rest of its formation. The nearest borings show where it really lies."""
        logged = [one for one in near if one.witness.spans]
        for one in logged[:BOUNDARY_BORINGS]:
            if not one.witness.misplaced or one.distance > 2 * logged[0].distance:
                continue
            spans = [
                span
                for span in one.witness.misplaced
                if any(bed.name != span.formation and bed.overlaps(span.top, span.base) for bed in profile.beds)
            ]
            if not spans:
                continue
            notice = Notice.doubt(
                "formation_out_of_order",
                "In {boring}, the formations are not in the model's order from {top:.3g} to {base:.3g} m.",
                boring=one.witness.boring.name,
                top=spans[0].top,
                base=spans[-1].base,
            )
            cautions = [
                Caution(span.top, span.base, measure, self.beds[span.formation].value(measure) or _softest(measure))
                for span in spans
                for measure in (Measure.MODULUS, Measure.LIMIT)
            ]
            remedy = phrase("Name a formation for the lens in {boring}.", boring=one.witness.boring.name)
            yield spans[0].top, spans[-1].base, reservation(notice, remedy, cautions)


def _of_value(name: str, retained: RetainedValue) -> Iterator[tuple[Notice, Phrase | None, float]]:
    """Each doubt with its remedy and its cautious value. To type a value settles those about the statistics."""
    measure, statistics, symbol = retained.measure, retained.statistics, Phrase(SYMBOLS[retained.measure])
    if statistics is None:
        return
    own = [notice for notice in retained.notices if notice.severity is Severity.DOUBT]
    if retained.typed:
        remedy = phrase('Check the values typed for "{formation}".', formation=name)
        yield from ((notice, remedy, statistics.characteristic) for notice in own)
        return
    remedy = phrase('Test "{formation}" in more borings, or type its retained values.', formation=name)
    if statistics.count < FEWEST_TESTS:
        yield from ((notice, remedy, CAUTIOUS_SHARE * statistics.least) for notice in own)
    elif retained.boring_count == 1:
        notice = Notice.doubt(
            "formation_one_boring",
            'Only {boring} tests "{formation}", so nothing shows how it varies across the site.',
            boring=retained.samples[0].boring.name,
            formation=name,
        )
        yield notice, remedy, min(statistics.low, ONE_BORING_SHARE * statistics.characteristic)
    flagged = [measure.is_flagged(sample.result) for sample in retained.samples]
    if sum(flagged) >= DOUBTFUL_SHARE * len(flagged):
        values = [sample.value(measure) or 0.0 for sample in retained.samples]
        halved = [value * CAUTIOUS_SHARE if is_flagged else value for value, is_flagged in zip(values, flagged)]
        notice = Notice.doubt(
            "formation_tests_flagged",
            'In "{formation}", {symbol} is flagged in {count} test of {total}.',
            'In "{formation}", {symbol} is flagged in {count} tests of {total}.',
            formation=name,
            symbol=symbol,
            count=sum(flagged),
            total=len(flagged),
        )
        remedy = phrase('Review the flagged tests of "{formation}", or type its retained values.', formation=name)
        yield notice, remedy, statistics_of(halved, [0.0] * len(halved), measure is Measure.MODULUS).characteristic


def _not_met(profile: LayeredProfile, index: int, near: Sequence[Neighbour]) -> Iterator[Notice]:
    """Below the proved ground, the notice of a short profile says it already."""
    bed, logged = profile.beds[index], [one for one in near if one.witness.spans]
    nearby = [one for one in logged if one.is_near] or logged[:1]
    if bed.stratum.top >= profile.proved_depth or any(bed.name in one.witness.names for one in nearby):
        return
    notice = Notice.doubt(
        "formation_not_met_nearby",
        'No boring nearby meets "{formation}", which the model puts here from {top:.3g} m.',
        formation=bed.name,
        top=bed.stratum.top,
    )
    weakest = min(profile.beds[max(0, index - 1) : index + 2], key=strength)
    cautions = [] if weakest is bed else [Caution(bed.stratum.top, bed.stratum.base, bed=weakest)]
    yield reservation(notice, phrase("Drill near this place."), cautions)


def _weak_tests(
    profile: LayeredProfile, near: Sequence[Neighbour], measure: Measure
) -> list[tuple[float, float, Notice]]:
    """Of the nearest boring that has this value and formations, and of any other that is about as near."""

    def find() -> list[tuple[float, float, Notice]]:
        tested = [one for one in near if one.is_near and one.witness.tested[measure]]
        reach = next((AS_NEAR * one.distance for one in tested if one.witness.spans), math.inf)
        return [found for one in tested if one.distance <= reach for found in _weak_runs(profile, one, measure)]

    return profile.remembered((_weak_tests, measure), find)


def _weak_runs(profile: LayeredProfile, near: Neighbour, measure: Measure) -> Iterator[tuple[float, float, Notice]]:
    """A test keeps its place in its formation. One that is in none is set against the model at its own depth."""
    by_name = {bed.name: bed for bed in reversed(profile.beds)}

    def bed_if_weak(test: Tested) -> Bed | None:
        bed = profile.bed_at(test.depth)
        own = bed if test.span is None or test.span.formation == bed.name else by_name.get(test.span.formation)
        is_weak = own and measure not in own.missing and test.value < WEAK * (own.value(measure) or 0.0)
        return own if is_weak else None

    for bed, group in groupby(near.witness.tested[measure], bed_if_weak):
        if bed is None:
            continue
        run, retained = list(group), bed.value(measure) or 0.0
        worst = min(run, key=lambda test: test.value)
        mean = math.exp(sum(math.log(test.value) for test in run) / len(run))
        if max(math.log(retained / mean) * math.sqrt(len(run)), math.log(retained / worst.value)) < WEAK_RUN:
            continue
        # Tests that would fall outside the formation here are moved into it.
        upper, lower = bed.stratum.top, bed.stratum.base
        shift = max(upper - run[0].top, min(0.0, lower - run[-1].base))
        cautions = [Caution(one.top + shift, min(lower, one.base + shift), measure, one.value) for one in run]
        quantity, name = VALUES[measure.attribute].quantity, near.witness.boring.name
        notice = Notice.doubt(
            "nearest_boring_weaker",
            'In {boring} at {depths}, {symbol} is about {mean}, where "{formation}" retains {retained}.',
            boring=name,
            depths=Depths(test.depth for test in run),
            symbol=Phrase(SYMBOLS[measure]),
            mean=Amount(quantity, mean),
            formation=bed.name,
            retained=Amount(quantity, retained),
        )
        remedy = phrase("Check the design on {boring} alone.", boring=name)
        yield cautions[0].top, cautions[-1].base, reservation(notice, remedy, cautions)


def _hidden_peat_or_fill(profile: LayeredProfile, near: Neighbour) -> Iterator[tuple[float, float, Notice]]:
    """A formation has one soil, which may hide ground that carries nothing."""
    boring = near.witness.boring
    for stratum in (one for one in boring.strata if near.is_near and one.soil in UNSOUND):
        span = span_at(boring.spans, (stratum.top + stratum.base) / 2)
        beds = (bed for bed in profile.beds if bed.overlaps(stratum.top, stratum.base))
        for bed in beds:
            if bed.stratum.soil in (stratum.soil, Soil.PEAT) or (span and span.formation != bed.name):
                continue
            top, base = max(stratum.top, bed.stratum.top), min(stratum.base, bed.stratum.base)
            notice = Notice.doubt(
                "formation_hides_soil",
                '{boring} logs {soil} from {top:.3g} to {base:.3g} m, which the model counts as "{formation}".',
                boring=boring.name,
                soil=stratum.soil,
                top=stratum.top,
                base=stratum.base,
                formation=bed.name,
            )
            lens = bed._replace(stratum=replace(bed.stratum, soil=stratum.soil))
            remedy = phrase("Name a formation for the lens in {boring}.", boring=boring.name)
            yield top, base, reservation(notice, remedy, [Caution(top, base, bed=lens)])


def _gaps(near: Sequence[Neighbour]) -> Iterator[tuple[float, float, Notice]]:
    """The model counts ground that is in no formation with its neighbour, which may be much stronger."""
    for one in (one for one in near if one.is_near and one.distance <= AS_NEAR * near[0].distance):
        name = one.witness.boring.name
        for top, base in one.witness.untested_gaps:
            notice = Notice.doubt(
                "formation_gap",
                "In {boring}, the ground from {top:.3g} to {base:.3g} m has no formation and no test.",
                boring=name,
                top=top,
                base=base,
            )
            remedy = phrase("Give a formation to all the ground of {boring}.", boring=name)
            yield top, base, reservation(notice, remedy, [Caution(top, base, share=CAUTIOUS_SHARE)])


def _set_aside(profile: LayeredProfile, near: Sequence[Neighbour]) -> Iterator[tuple[float, float, Notice]]:
    """What the nearest boring lacks may be its weak test. A row with no depth cannot be weighed."""
    witness = near[0].witness
    if not near[0].is_near or not witness.set_aside:
        return
    notice = Notice.doubt("set_aside_in_zone", "What the import set aside could change this result.")
    if None in witness.set_aside:
        yield 0.0, BOTTOM, notice.about(witness.boring.name)
        return
    depths = [depth for depth in witness.set_aside if depth is not None]
    half = GREATEST_REACH / 2
    cautions = [
        Caution(depth - half, depth + half, measure, _softest(measure, profile.bed_at(depth).stratum.soil))
        for depth in depths
        for measure in (Measure.MODULUS, Measure.LIMIT)
    ]
    remedy = phrase("Mend and import again what was set aside at {depths}.", depths=Depths(depths))
    for depth in depths:
        yield depth - 2 * half, depth + 2 * half, reservation(notice.about(witness.boring.name), remedy, cautions)


def _softest(measure: Measure, soil: Soil | None = None) -> float:
    return softest_value(measure, soil or Soil.CLAY)
