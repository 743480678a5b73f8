"""Each formation's tests, and the values that are retained for design."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..ground.rheology import NORMAL_RATIO, table_alpha
from ..ground.slices import Measure
from ..model.formations import NO_TESTS, Formation, span_at
from ..model.result import VALUES, Result
from ..model.site import Boring, PressuremeterTest, Stratum
from ..model.soils import Soil
from ..notice import Amount, Notice, Phrase, WithNotices
from .statistics import FEWEST_TESTS, Statistics, statistics_of

MOVED = 0.02
"""The tests have moved if their characteristic value has changed by this share since a value was typed."""
SYMBOLS = {Measure.MODULUS: "E_M", Measure.LIMIT: "p_L*", Measure.CREEP: "p_f*"}
DESIGN_MEASURES = (Measure.MODULUS, Measure.LIMIT)
"""Few methods need p_f*, and many logs lack it, so only a design that uses it speaks of it."""


class Sample(NamedTuple):
    boring: Boring
    test: PressuremeterTest
    result: Result

    def value(self, measure: Measure) -> float | None:
        value: float | None = getattr(self.result, measure.attribute)
        return value if value and value > 0 and not self.result.is_rejected else None


@dataclass(frozen=True)
class RetainedValue(WithNotices):
    """One of E_M, p_L* and p_f* (kPa) in one formation."""

    measure: Measure
    samples: tuple[Sample, ...]
    """The tests that have this value and are not rejected."""
    statistics: Statistics | None
    typed: float | None
    has_moved: bool
    """The tests have changed since it was typed."""
    notices: tuple[Notice, ...]

    @property
    def value(self) -> float | None:
        return self.typed or (self.statistics.characteristic if self.statistics else None)

    @property
    def boring_count(self) -> int:
        return len({sample.boring.name for sample in self.samples})


class Logged(NamedTuple):
    """What the strata give over most of a formation's logged thickness. It stands where nothing is typed."""

    unit_weight: float | None = None
    alpha: float | None = None
    friction_angle: float | None = None
    cohesion: float | None = None
    is_intermediate: bool = False


@dataclass(frozen=True)
class FormationValues(WithNotices):
    formation: Formation
    samples: tuple[Sample, ...]
    """Its tests, but for those that are rejected."""
    retained: Mapping[Measure, RetainedValue]
    soil: Soil | None
    """The formation's own, or else that which most of its logged thickness has."""
    notices: tuple[Notice, ...]
    """Those of E_M and p_L*."""
    logged: Logged = Logged()

    @property
    def boring_count(self) -> int:
        return len({sample.boring.name for sample in self.samples})

    @property
    def is_typed(self) -> bool:
        return any(self.retained[measure].typed for measure in DESIGN_MEASURES)

    @property
    def modulus_ratio(self) -> float | None:
        """E_M/p_L* of the means, or else of the retained values."""
        modulus, limit = (self.retained[measure] for measure in DESIGN_MEASURES)
        if modulus.statistics and limit.statistics:
            return modulus.statistics.mean / limit.statistics.mean
        return modulus.value / limit.value if modulus.value and limit.value else None

    def alpha(self, default_soil: Soil) -> float:
        given = self.formation.alpha or self.logged.alpha
        return given or table_alpha(self.soil or default_soil, self.modulus_ratio or NORMAL_RATIO)


def samples_by_formation(
    borings: Sequence[Boring], results: Sequence[Sequence[Result]]
) -> dict[str | None, list[Sample]]:
    """`results` has a list for each boring. Tests in no formation are under None, and rejected ones are left out."""
    found: dict[str | None, list[Sample]] = {}
    for boring, own_results in zip(borings, results):
        for test, result in zip(boring.tests, own_results):
            if not result.is_rejected:
                span = span_at(boring.spans, test.depth)
                found.setdefault(span.formation if span else None, []).append(Sample(boring, test, result))
    return found


def formation_values(
    formations: Sequence[Formation], borings: Sequence[Boring], results: Sequence[Sequence[Result]]
) -> list[FormationValues]:
    """In the formations' order."""
    samples, strata = samples_by_formation(borings, results), _logged_strata(borings)
    met = {span.formation for boring in borings for span in boring.spans}
    found = []
    for formation in formations:
        own = tuple(samples.get(formation.name, ()))
        retained = {measure: _retained(formation, measure, own) for measure in Measure}
        notices = tuple(notice for measure in DESIGN_MEASURES for notice in retained[measure].notices)
        if met and formation.name not in met and (formation.modulus or formation.net_limit_pressure):
            notices += (_unused(formation.name),)
        logs = strata.get(formation.name, [])
        soil = formation.soil or _prevalent_soil(logs)
        found.append(FormationValues(formation, own, retained, soil, notices, _logged(logs, soil)))
    return found


def _unused(name: str) -> Notice:
    return Notice.note(
        "typed_formation_unused",
        'None of these borings meets "{formation}", so its typed values are not used. If you renamed it in its table, '
        "give its strata the same name.",
        formation=name,
    )


def _logged_strata(borings: Sequence[Boring]) -> dict[str, list[tuple[Stratum, float]]]:
    """Each formation's strata, with the metres of each that lie in it."""
    found: dict[str, list[tuple[Stratum, float]]] = {}
    for boring in borings:
        for span in boring.spans:
            for stratum in boring.strata:
                if (shared := min(span.base, stratum.base) - max(span.top, stratum.top)) > 0:
                    found.setdefault(span.formation, []).append((stratum, shared))
    return found


def _prevalent_soil(strata: Sequence[tuple[Stratum, float]]) -> Soil | None:
    metres: dict[Soil, float] = {}
    for stratum, shared in strata:
        if stratum.soil:
            metres[stratum.soil] = metres.get(stratum.soil, 0.0) + shared
    return max(metres, key=metres.__getitem__, default=None)


def _logged(strata: Sequence[tuple[Stratum, float]], soil: Soil | None) -> Logged:
    """γ and α are means by thickness, and φ′ and c′ the least."""
    half = sum(shared for _, shared in strata) / 2

    def given(name: str, is_least: bool = False) -> float | None:
        known = [(value, shared) for stratum, shared in strata if (value := getattr(stratum, name)) is not None]
        if (metres := sum(shared for _, shared in known)) <= half:
            return None
        return float(min(known)[0] if is_least else round(sum(value * shared for value, shared in known) / metres, 6))

    intermediate = sum(shared for stratum, shared in strata if soil and stratum.is_intermediate_as(soil))
    strengths = given("friction_angle", True), given("cohesion", True)
    return Logged(given("unit_weight"), given("alpha"), *strengths, is_intermediate=intermediate > half)


def _retained(formation: Formation, measure: Measure, samples: Sequence[Sample]) -> RetainedValue:
    usable = [(sample, value) for sample in samples if (value := sample.value(measure))]
    statistics = None
    if usable:
        depths = [sample.test.depth for sample, _ in usable]
        statistics = statistics_of([value for _, value in usable], depths, harmonic=measure is Measure.MODULUS)
    typed, basis = (getattr(formation, measure.attribute + ending) for ending in ("", "_basis"))
    now = statistics.characteristic if statistics else NO_TESTS
    has_moved = typed is not None and basis is not None and abs(now - basis) > MOVED * basis
    bounds = sum(measure.is_bound(sample.result) for sample, _ in usable)
    notices = (
        *_of_tests(formation.name, measure, statistics, bounds, typed is not None),
        *(_of_typed(formation.name, measure, statistics, typed, has_moved) if typed else ()),
    )
    return RetainedValue(measure, tuple(sample for sample, _ in usable), statistics, typed, has_moved, notices)


def _of_tests(
    name: str, measure: Measure, statistics: Statistics | None, bounds: int, is_typed: bool
) -> Iterator[Notice]:
    symbol = Phrase(SYMBOLS[measure])
    if statistics is None:
        if not is_typed:
            yield Notice.doubt(
                "formation_untested",
                '"{formation}" has no test that gives {symbol}. Type a retained value.',
                formation=name,
                symbol=symbol,
            )
        return
    if statistics.count < FEWEST_TESTS and not is_typed:
        yield Notice.doubt(
            "formation_few_tests",
            '"{formation}" has only {count} test that gives {symbol}, so there is no statistic. Its value is retained.',
            '"{formation}" has only {count} tests that give {symbol}, so there is no statistic. The least is retained.',
            formation=name,
            count=statistics.count,
            symbol=symbol,
        )
    if bounds:
        yield Notice.note(
            "formation_lower_bounds",
            'In "{formation}", {symbol} is a lower bound in {count} test of {total}, and counts at its bound.',
            'In "{formation}", {symbol} is a lower bound in {count} tests of {total}, and counts at its bound.',
            formation=name,
            symbol=symbol,
            count=bounds,
            total=statistics.count,
        )
    if trend := statistics.trend:
        quantity = VALUES[measure.attribute].quantity
        yield Notice.note(
            "formation_trend",
            'In "{formation}", {symbol} goes from {first} at {top:.3g} m to {last} at {base:.3g} m. Split the '
            "formation, so that one value does not stand for both.",
            formation=name,
            symbol=symbol,
            first=Amount(quantity, trend.at_top),
            top=trend.top,
            last=Amount(quantity, trend.at_base),
            base=trend.base,
        )


def _of_typed(
    name: str, measure: Measure, statistics: Statistics | None, typed: float, has_moved: bool
) -> Iterator[Notice]:
    if statistics is None:
        return
    symbol, quantity = Phrase(SYMBOLS[measure]), VALUES[measure.attribute].quantity
    if typed > statistics.mean * (1 + MOVED):
        yield Notice.doubt(
            "retained_above_mean",
            'The {symbol} typed for "{formation}", {typed}, is above the mean of its tests, {mean}. Check its value '
            "and its unit.",
            symbol=symbol,
            formation=name,
            typed=Amount(quantity, typed),
            mean=Amount(quantity, statistics.mean),
        )
    if has_moved:
        yield Notice.note(
            "retained_tests_moved",
            'The tests of "{formation}" have changed since its {symbol} was typed as {typed}. Their characteristic '
            "value is now {characteristic}.",
            formation=name,
            symbol=symbol,
            typed=Amount(quantity, typed),
            characteristic=Amount(quantity, statistics.characteristic),
        ).doubt_if(statistics.characteristic < typed * (1 - MOVED))
