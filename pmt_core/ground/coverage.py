"""How far a boring's tests can be trusted over a range of depths. Every map and design takes its doubts from here."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..model.flags import WITHHOLDING, Flag
from ..model.result import Result
from ..model.result_marks import is_lower_bound
from ..model.site import Stratum
from ..model.soils import Soil
from ..notice import Depths, Notice, Phrase, WithNotices
from .layered import BOTTOM, CAUTIOUS_SHARE, Caution, LayeredProfile, reservation
from .profile import GREATEST_REACH, GroundProfile, Layer
from .set_aside import set_aside_doubts
from .slices import SLIVER, Measure, has_flag_on

LOW_COVERAGE = 0.75
"""A result is in doubt if a smaller share of it lies on tested ground."""
DOUBTFUL_SHARE = 0.25
"""A result is in doubt if this share of it, or more, comes from flagged tests."""
THIN = 0.5
"""A stratum with less thickness (m) in the range needs no test of its own."""
NEGLIGIBLE_WEIGHT = 0.05
"""Where a method weighs the ground by depth, a stratum with a smaller share of the weights needs no test of its own."""

Weights = Callable[[float, float], float]
"""The share of a method's weights that lies between two depths."""


@dataclass(frozen=True)
class ParameterValues:
    """Takes the place of a `Measure` for any other value that each test gives, such as E_M/p_L*."""

    by_test: Sequence[float | None]
    attribute: str
    doubts: tuple[str, ...]
    """The values whose flags bear on it."""
    symbol: str

    def values(self, profile: GroundProfile) -> Sequence[float | None]:
        return self.by_test

    def layers(self, profile: GroundProfile) -> list[Layer]:
        return profile.layers(self.by_test)

    def is_bound(self, result: Result | None) -> bool:
        return result is not None and is_lower_bound(result, self.attribute)


@dataclass(frozen=True)
class Coverage(WithNotices):
    share: float
    """The share of the result that lies on tested ground."""
    notices: tuple[Notice, ...]

    @property
    def is_low(self) -> bool:
        return is_low(self.share)


def is_low(tested_share: float) -> bool:
    return tested_share < LOW_COVERAGE


def coverage_of(
    profile: GroundProfile,
    measure: Measure | ParameterValues,
    top: float,
    base: float,
    tested_share: float | None = None,
    flagged_share: float | None = None,
    weights: Weights | None = None,
) -> Coverage:
    """The one rule for a result that rests on a value between two depths.

    It is in doubt if its coverage is low, a stratum has no test, a test was set aside, or much of it comes from flagged
    tests. Shares are by thickness. A method that weighs the ground in another way gives its own two shares. If it
    gives its `weights` too, an untested stratum that carries almost none of them is only noted.
    """
    layers, values = measure.layers(profile), measure.values(profile)
    nearby = [layer for layer in layers if layer.top < base + GREATEST_REACH and top < layer.base + GREATEST_REACH]
    used = [layer for layer in nearby if layer.thickness_between(top, base) > SLIVER]
    if not used:
        return Coverage(1.0, ())
    if tested_share is None:
        tested_share = min(1.0, sum(layer.tested_between(top, base) for layer in nearby) / (base - top))
    if isinstance(profile, LayeredProfile) and isinstance(measure, Measure):
        return Coverage(tested_share, _layered_notices(profile, measure, top, base, tested_share))
    if flagged_share is None:
        flagged = [layer for layer in used if has_flag_on(layer.result, measure.doubts)]
        flagged_share = sum(layer.thickness_between(top, base) for layer in flagged) / (base - top)
    return Coverage(
        tested_share,
        (
            *short_profile_notices(layers[-1].tested_base, base),
            *_low_coverage_notices(tested_share, top, base, weights is not None),
            *set_aside_doubts(profile, top, base),
            *untested_notices(profile, values, top, base, weights),
            *passed_over_notices(profile, values, used),
            *bound_notices(measure, [layer.test_depth or 0.0 for layer in used if measure.is_bound(layer.result)]),
            *(one.doubt_if(flagged_share >= DOUBTFUL_SHARE) for one in flag_notices(used, measure.doubts)),
        ),
    )


def _layered_notices(
    profile: LayeredProfile, measure: Measure, top: float, base: float, tested_share: float
) -> tuple[Notice, ...]:
    """Layers have no tests of their own to judge, so the profile says what it knows of their values."""
    notices = [*missing_value_notices(profile, measure, top, base), *profile.notices_between(measure, top, base)]
    if base > profile.proved_depth + SLIVER:
        below = Caution(profile.proved_depth, BOTTOM, share=CAUTIOUS_SHARE)
        notices.append(reservation(profile.short_notice(base), profile.short_remedy(), [below]))
        if is_low(tested_share):
            notices.append(
                Notice.doubt(
                    "low_coverage",
                    "Low coverage: only {share:.0f} % of the result rests on ground that is known.",
                    share=math.floor(100 * tested_share),
                )
            )
    return tuple(notices)


def missing_value_notices(profile: GroundProfile, measure: Measure, top: float, base: float) -> list[Notice]:
    """For the layers between these depths that lack a value. `weighed` refuses a design that depends on one."""
    return [
        Notice.note(
            "formation_without_value",
            '"{formation}" has no {symbol}, on which this result does not depend.',
            formation=bed.name,
            symbol=Phrase(measure.net_symbol),
        )
        for bed in (profile.beds if isinstance(profile, LayeredProfile) else ())
        if measure in bed.missing and bed.overlaps(top, base)
    ]


def doubtful_borings_notices(share: float) -> list[Notice]:
    """For a result that rests on several borings, of which those in doubt count for this share."""
    if share < DOUBTFUL_SHARE:
        return []
    return [
        Notice.doubt("borings_in_doubt", "Borings in doubt count for {share:.0f} % of the result.", share=100 * share)
    ]


def _low_coverage_notices(share: float, top: float, base: float, is_weighted: bool) -> list[Notice]:
    if not is_low(share):
        return []
    if is_weighted:
        return [
            Notice.doubt(
                "low_coverage",
                "Low coverage: only {share:.0f} % of the weights lie on tested ground.",
                share=math.floor(100 * share),
            )
        ]
    return [
        Notice.doubt(
            "low_coverage",
            "Low coverage: only {share:.0f} % of the ground from {top:.3g} to {base:.3g} m is tested.",
            share=math.floor(100 * share),
            top=top,
            base=base,
        )
    ]


def short_profile_notices(tested_base: float, needed: float) -> list[Notice]:
    if needed <= tested_base + SLIVER:
        return []
    return [
        Notice.note(
            "profile_too_short",
            "The profile is too short: the tested ground ends at {tested:.3g} m, and its last test is carried down to "
            "{needed:.3g} m.",
            tested=tested_base,
            needed=needed,
        )
    ]


def untested_notices(
    profile: GroundProfile, values: Sequence[float | None], top: float, base: float, weights: Weights | None = None
) -> list[Notice]:
    def matters(stratum: Stratum) -> bool:
        # Peat is so much softer than its neighbours that a little of it can govern.
        return weights is None or stratum.soil is Soil.PEAT or weights(stratum.top, stratum.base) >= NEGLIGIBLE_WEIGHT

    return [
        Notice.doubt(
            "stratum_untested",
            "The {soil} from {top:g} to {base:g} m has no value of its own.",
            soil=one.soil,
            top=one.top,
            base=one.base,
        ).doubt_if(matters(one))
        for one in profile.untested_strata(values)
        if one.soil and min(one.base, base) - max(one.top, top) >= min(THIN, (base - top) / 4)
    ]


def passed_over_notices(profile: GroundProfile, values: Sequence[object], used: Sequence[Layer]) -> list[Notice]:
    """Names the tests that these layers stand in for: those rejected, and those whose value is None."""
    top, base = used[0].top, used[-1].base
    tests = [
        (test.depth, result, value)
        for test, result, value in zip(profile.boring.tests, profile.results, values)
        if top <= test.depth <= base and (value is None or result.is_rejected)
    ]
    if not tests:
        return []
    notices = []
    if rejected := Depths(depth for depth, result, _ in tests if result.is_rejected):
        notices.append(
            Notice.note("test_rejected", "Rejected at {depths}: the neighbouring tests stand in.", depths=rejected)
        )
    if missing := Depths(depth for depth, result, value in tests if not result.is_rejected and value is None):
        notices.append(
            Notice.note(
                "value_missing", "No usable value at {depths}: the neighbouring tests stand in.", depths=missing
            )
        )
    return [*notices, *withheld_notices(profile, missing)]


def bound_notices(measure: Measure | ParameterValues, depths: Collection[float]) -> list[Notice]:
    if not depths:
        return []
    return [
        Notice.note(
            "lower_bound",
            "At {depths}: {symbol} is a lower bound, and is used as it is.",
            depths=Depths(depths),
            symbol=Phrase(measure.symbol),
        )
    ]


def flag_notices(layers: Iterable[Layer], doubts: Collection[str]) -> list[Notice]:
    """The flags of these layers' tests that put one of `doubts` in doubt."""
    depths: dict[Flag, set[float]] = defaultdict(set)
    for layer in layers:
        if layer.result is not None and layer.test_depth is not None:
            for flag in layer.result.flags:
                if any(doubt in doubts for doubt in flag.doubts):
                    depths[flag].add(layer.test_depth)
    return _causes(depths)


def withheld_notices(profile: GroundProfile, passed_over: Collection[float] | None = None) -> list[Notice]:
    """Why moduli that cannot be true are not used, in the tests at these depths or else in all."""
    depths: dict[Flag, set[float]] = defaultdict(set)
    for test, result in zip(profile.boring.tests, profile.results):
        if result.withheld_modulus and not result.is_rejected and (passed_over is None or test.depth in passed_over):
            depths[next(flag for flag in result.flags if flag in WITHHOLDING)].add(test.depth)
    return _causes(depths)


def _causes(depths: Mapping[Flag, set[float]]) -> list[Notice]:
    return [
        Notice.note("test_flagged", "At {depths}: {cause}.", depths=Depths(sorted(found)), cause=flag.phrase)
        for flag, found in depths.items()
    ]
