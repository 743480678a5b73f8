"""Where a boring's tests leave the ground uncertain, and the same profile with cautious values there.

The rule is this project's own. docs/methods/ground.md gives it in a table.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from typing import Any, NamedTuple

from ..model.expansion import Branch, ExpansionCurve
from ..model.flags import LOOPS, Flag
from ..model.result import Result
from ..model.site import PressuremeterTest, Stratum, depth_key
from ..model.soils import Soil
from ..notice import Severity
from .coverage import THIN
from .layered import CAUTIOUS_SHARE
from .profile import GREATEST_REACH, GroundProfile, Layer
from .set_aside import unsettled_entries
from .slices import Measure, has_flag_on, slice_at

SOFTEST = {
    Soil.PEAT: (200.0, 20.0),
    Soil.CLAY: (500.0, 50.0),
    Soil.FILL: (500.0, 50.0),
    Soil.SAND: (500.0, 100.0),
    Soil.SILT: (2000.0, 200.0),
    Soil.GRAVEL: (2000.0, 200.0),
    Soil.CHALK: (2000.0, 200.0),
    Soil.MARL: (5000.0, 600.0),
    Soil.ROCK: (5000.0, 600.0),
}
"""E_M and p_L* (kPa) at the low end of each soil's range (D.60 §2.4). Gravel and chalk are as silt, rock as marl."""
THINNEST = 0.01
"""Thinner untested ground (m) is left as it is."""
_SCALE_UNKNOWN = (Flag.YIELDS_AT_TINY_STRAIN, Flag.PROBE_NOT_CALIBRATED)
"""As with a fault, the test's own value then sets no bound on the true one."""
_GROSS = {Measure.LIMIT: "limit_pressure", Measure.CREEP: "creep_pressure"}

Values = dict[Measure, float]


class Cause(Enum):
    FLAGGED = auto()
    SET_ASIDE = auto()
    UNTESTED_STRATUM = auto()
    UNTESTED = auto()
    """Above the last test: ground that no test reaches, or whose test is rejected or lacks a value."""
    BELOW_TESTS = auto()


class Gap(NamedTuple):
    """One test or one range of depths in doubt, with the cautious values that it takes."""

    cause: Cause
    top: float
    base: float
    soil: Soil | None
    result: Result
    curve: ExpansionCurve | None
    test: int | None = None
    """The index of the test whose values are replaced. With None, a test is added for the whole range."""


@dataclass(frozen=True)
class CautiousProfile(GroundProfile):
    spans: Mapping[float, tuple[float, float]] = field(default_factory=dict)
    """The ground that each added test stands for, by its depth."""

    def _change_between(self, upper: float, lower: float) -> float:
        if upper in self.spans:
            return min(self.spans[upper][1], lower)
        if lower in self.spans:
            return max(self.spans[lower][0], upper)
        return super()._change_between(upper, lower)


def gaps_of(profile: GroundProfile) -> tuple[Gap, ...]:
    """From the top down."""
    return profile.remembered(Gap, lambda: _Survey(profile).gaps())


def with_cautious_values(profile: GroundProfile, gaps: Sequence[Gap]) -> GroundProfile:
    """The profile in which these gaps have their cautious values, and the others are as they were."""
    key = tuple((gap.test, gap.top, gap.base, gap.result) for gap in gaps)
    return profile.remembered((CautiousProfile, key), lambda: _applied(profile, gaps))


def softest_below_log(profile: GroundProfile) -> Gap | None:
    """The ground under the log and the tests, where nothing is known, as the softest clay."""
    below = [gap for gap in gaps_of(profile) if gap.base == math.inf]
    if not below:
        return None
    gap, known = below[0], _values_of(below[0].result)
    values = {measure: min(value, softest_value(measure, Soil.CLAY)) for measure, value in known.items()}
    share = min(values[measure] / value for measure, value in known.items())
    return gap._replace(result=_with_values(gap.result, values), curve=_lowered(gap.curve, share))


def drilled_deeper(profile: GroundProfile, top: float, base: float) -> GroundProfile:
    """The profile with its last usable test repeated at every metre between these depths."""
    last = max(index for index, result in enumerate(profile.results) if _values_of(result))
    result, curve = replace(profile.results[last], flags=()), profile.curves[last] if profile.curves else None
    tops = (top + step for step in range(math.ceil(base - top)))
    return _applied(profile, [Gap(Cause.BELOW_TESTS, z, z + 1, None, result, curve) for z in tops])


def _applied(profile: GroundProfile, gaps: Sequence[Gap]) -> GroundProfile:
    tests, spans = profile.boring.tests, {}
    rows = list(zip(tests, profile.results, profile.curves or [None] * len(tests)))
    for gap in gaps:
        if gap.test is not None:
            rows[gap.test] = (tests[gap.test], gap.result, gap.curve)
            continue
        depth = gap.top + min(GREATEST_REACH, gap.base - gap.top) / 2
        spans[depth] = (gap.top, gap.base)
        rows.append((PressuremeterTest(depth), gap.result, gap.curve))
    tests, results, curves = zip(*sorted(rows, key=lambda row: row[0].depth))
    kept = {one.name: getattr(profile, one.name) for one in fields(GroundProfile)}
    kept.update(boring=replace(profile.boring, tests=tests), results=results, curves=curves if profile.curves else ())
    return CautiousProfile(**kept, spans=spans)


class _Survey:
    """Finds the gaps of one profile."""

    def __init__(self, profile: GroundProfile) -> None:
        self.profile = profile
        self.depths = [test.depth for test in profile.boring.tests]
        self.measured = [_values_of(result) for result in profile.results]
        self.set_aside = {depth_key(one.depth) for one in unsettled_entries(profile.boring) if one.depth is not None}
        self.strata = _joined(profile.boring.strata)
        self.stratum_of = [self._stratum_at(depth) for depth in self.depths]
        self.sound = [
            {measure: value for measure, value in values.items() if not measure.is_flagged(result)}
            for values, result in zip(self.measured, profile.results)
        ]
        self.trusted = [self._trusted(index) for index in range(len(self.depths))]

    def gaps(self) -> tuple[Gap, ...]:
        if not any(self.measured):
            return ()
        at_tests = (gap for index in range(len(self.depths)) if (gap := self._at_test(index)))
        between = (self._untested(top, base) for top, base in self._ranges_without_test())
        return tuple(sorted([*at_tests, *between], key=lambda gap: gap.top))

    def _trusted(self, index: int) -> Values:
        """A flagged value is halved, and is no better than a sound neighbour in its stratum."""
        result, depth, values = self.profile.results[index], self.depths[index], dict(self.measured[index])
        for measure in values.keys() - self.sound[index].keys():
            bounds = [CAUTIOUS_SHARE * values[measure]]
            bounds += self._neighbours(self.sound, measure, depth, self.stratum_of[index])
            flags = [flag for flag in result.flags if measure.doubt in flag.doubts]
            if any(flag.severity is Severity.FAULT or flag in _SCALE_UNKNOWN for flag in flags):
                bounds.append(self._softest(measure, depth))
            values[measure] = min(bounds)
        if depth_key(depth) in self.set_aside:
            return {measure: min(value, self._softest(measure, depth)) for measure, value in values.items()}
        return values

    def _at_test(self, index: int) -> Gap | None:
        own, depth, curves = self.profile.results[index], self.depths[index], self.profile.curves
        is_set_aside = depth_key(depth) in self.set_aside
        values = {**self._borrowed(depth, is_set_aside), **self.trusted[index]}
        has_loops_in_doubt = bool(self.measured[index]) and has_flag_on(own, (LOOPS,))
        lacks_curve = any(curves) and not (curves[index] and self.measured[index])
        if values == self.measured[index] and not has_loops_in_doubt and not lacks_curve:
            return None
        is_flagged = has_loops_in_doubt or self.trusted[index] != self.measured[index] or own.withheld_modulus
        cause = Cause.FLAGGED if is_flagged and not own.is_rejected else Cause.UNTESTED
        result = _with_values(own, values, CAUTIOUS_SHARE if has_loops_in_doubt else 1.0)
        curve = self._curve(depth, values, None if lacks_curve else index)
        soil = slice_at(self.profile, depth).logged_soil
        return Gap(Cause.SET_ASIDE if is_set_aside else cause, depth, depth, soil, result, curve, index)

    def _untested(self, top: float, base: float) -> Gap:
        depth = top + THINNEST / 2
        values, stratum = self._borrowed(depth), self._stratum_at(depth)
        cause = Cause.UNTESTED_STRATUM if self._has_no_test(stratum) else Cause.UNTESTED
        nearest = self._nearest(depth, (index for index, one in enumerate(self.measured) if one))
        result = replace(_with_values(self.profile.results[nearest], values), flags=())
        cause = Cause.BELOW_TESTS if depth > self.depths[-1] else cause
        return Gap(cause, top, base, stratum.soil if stratum else None, result, self._curve(depth, values))

    def _ranges_without_test(self) -> Iterator[tuple[float, float]]:
        """The ground beyond every test's reach, or in a stratum that has no test, cut at the log's boundaries."""
        reaches = [(one.tested_top, one.tested_base) for one in self._reaches()]
        boundaries = sorted({z for one in self.strata for z in (one.top, one.base)})
        floor = self.profile.substratum.depth if self.profile.substratum else math.inf
        limits = [(0.0, 0.0), *((depth, reach[1]) for depth, reach in zip(self.depths, reaches))]
        ends = [*((depth, reach[0]) for depth, reach in zip(self.depths, reaches)), (math.inf, math.inf)]
        for (upper, reached), (lower, resumed) in zip(limits, ends):
            inside = [z for z in boundaries if upper < z <= lower]
            cuts = [upper, *inside, lower]
            for top, base in zip(cuts, cuts[1:]):
                if not self._has_no_test(self._stratum_at(top + THINNEST / 2)):
                    if min(base, resumed) - max(top, reached) < THINNEST:
                        continue
                    # A test does not reach across a boundary.
                    top = reached if top == upper else top
                    base = resumed if base == lower and lower not in inside else base
                if min(base, floor) - top >= THINNEST:
                    yield top, min(base, floor)

    def _reaches(self) -> list[Layer]:
        """A layer for every test, whether or not it can be used."""
        usable = [replace(result, flags=()) for result in self.profile.results]
        return replace(self.profile, results=usable).layers([1.0] * len(usable))

    def _borrowed(self, depth: float, may_be_softest: bool = False) -> Values:
        """Half of the weaker neighbour in the stratum. If it has none, no more than the softest of its soil."""
        stratum, values = self._stratum_at(depth), {}
        for measure in Measure:
            own = self._neighbours(self.trusted, measure, depth, stratum)
            if found := own or self._neighbours(self.trusted, measure, depth, anywhere=True):
                values[measure] = CAUTIOUS_SHARE * min(found)
                if may_be_softest or (not own and stratum and stratum.soil):
                    values[measure] = min(values[measure], self._softest(measure, depth))
        return values

    def _neighbours(
        self,
        tests: Sequence[Values],
        measure: Measure,
        depth: float,
        stratum: Stratum | None = None,
        anywhere: bool = False,
    ) -> list[float]:
        """The values of the nearest test above and of the nearest below."""
        known = [
            (z, values[measure])
            for z, values, own in zip(self.depths, tests, self.stratum_of)
            if measure in values and (anywhere or own is stratum)
        ]
        return [*[value for z, value in known if z < depth][-1:], *[value for z, value in known if z >= depth][:1]]

    def _softest(self, measure: Measure, depth: float) -> float:
        """Ground of no known soil may be clay."""
        return softest_value(measure, slice_at(self.profile, depth).logged_soil or Soil.CLAY)

    def _curve(self, depth: float, values: Values, own: int | None = None) -> ExpansionCurve | None:
        """The test's own curve or the nearest, with its pressures lowered as much as any of its values is."""
        curves = self.profile.curves
        having = [index for index, curve in enumerate(curves) if curve and self.measured[index]]
        if not having:
            return None
        index = self._nearest(depth, having) if own is None else own
        shares = [values[measure] / value for measure, value in self.measured[index].items()]
        if own is None or has_flag_on(self.profile.results[own], (LOOPS,)) or len(shares) < len(values):
            shares.append(CAUTIOUS_SHARE)
        return _lowered(curves[index], min(shares))

    def _nearest(self, depth: float, indices: Iterable[int]) -> int:
        return min(indices, key=lambda index: abs(self.depths[index] - depth))

    def _stratum_at(self, depth: float) -> Stratum | None:
        """The last one extends downward."""
        last = self.strata[-1] if self.strata else None
        return next((one for one in self.strata if one.top <= depth and (depth < one.base or one is last)), None)

    def _has_no_test(self, stratum: Stratum | None) -> bool:
        return stratum is not None and stratum.soil is not None and all(one is not stratum for one in self.stratum_of)


def softest_value(measure: Measure, soil: Soil) -> float:
    """p_f* is about half of p_L*."""
    modulus, limit = SOFTEST[soil]
    return {Measure.MODULUS: modulus, Measure.LIMIT: limit, Measure.CREEP: limit / 2}[measure]


def _joined(strata: Sequence[Stratum]) -> list[Stratum]:
    """A thin stratum is one with a neighbour of its soil. A thick one is not: a soft clay may lie on a stiff clay."""
    joined: list[Stratum] = []
    for one in strata:
        last = joined[-1] if joined else None
        if last and last.soil is one.soil and min(last.base - last.top, one.base - one.top) < THIN:
            one = replace(one, top=joined.pop().top)
        joined.append(one)
    return joined


def _values_of(result: Result) -> Values:
    if result.is_rejected:
        return {}
    return {measure: value for measure in Measure if (value := getattr(result, measure.attribute))}


def _with_values(result: Result, values: Values, reload_share: float = 1.0) -> Result:
    """The gross pressures and the reload modulus follow. A creep pressure falls at least as the limit pressure does."""

    def share(measure: Measure) -> float:
        old = getattr(result, measure.attribute)
        return min(1.0, values[measure] / old) if old and measure in values else 1.0

    if result.net_creep_pressure and Measure.CREEP in values:
        values = {**values, Measure.CREEP: min(values[Measure.CREEP], share(Measure.LIMIT) * result.net_creep_pressure)}
    changes: dict[str, Any] = {measure.attribute: values.get(measure) for measure in Measure}
    for measure, name in _GROSS.items():
        changes[name] = values[measure] + (result.at_rest_pressure or 0.0) if measure in values else None
    reload = None if result.is_rejected or not result.modulus else result.reload_modulus
    return replace(
        result,
        **changes,
        reload_modulus=reload and reload * min(reload_share, share(Measure.MODULUS)),
        flags=tuple(flag for flag in result.flags if flag is not Flag.REJECTED),
        withheld_modulus=None,
    )


def _lowered(curve: ExpansionCurve | None, share: float) -> ExpansionCurve | None:
    def lowered(branch: Branch) -> Branch:
        stiffness = branch.stiffness and share * branch.stiffness
        return replace(branch, pressure=share * branch.pressure, stiffness=stiffness)

    return curve and replace(
        curve,
        loading=lowered(curve.loading),
        reloading=curve.reloading and lowered(curve.reloading),
        elastic=curve.elastic and replace(curve.elastic, rise=share * curve.elastic.rise),
    )
