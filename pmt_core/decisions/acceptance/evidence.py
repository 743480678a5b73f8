"""Whether a boring's tests are enough to show that the ground meets a contract."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...ground.coverage import coverage_of
from ...ground.profile import GREATEST_REACH, GroundProfile, Layer
from ...ground.set_aside import unsettled_entries
from ...notice import Depths, Notice, Phrase, Severity
from .contract import ON_THE_EDGE, Contract, Criterion, Tested, is_within, meets

LONGEST_UNTESTED = GREATEST_REACH
"""A longer stretch (m) with no test withholds a pass."""
_OF_STAND_INS = ("profile_too_short", "test_rejected", "value_missing", "lower_bound")
"""The rule for coverage says with these that other tests stand in. None does for a contract."""


class Evidence(NamedTuple):
    coverage: float
    gaps: list[Notice]
    """Each withholds a pass."""
    others: list[Notice]


def evidence_of(
    profile: GroundProfile, contract: Contract, criterion: Criterion, tests: Sequence[Tested], top: float, base: float
) -> Evidence:
    """`tests` are the usable ones in the range. Only they cover it."""
    measure, symbol = criterion.measure, Phrase(criterion.measure.net_symbol)
    depths = {one.depth for one in tests}
    layers = [one for one in measure.layers(profile) if one.test_depth in depths]
    share = min(1.0, round(sum(one.tested_between(top, base) for one in layers) / (base - top), 9))
    gaps, others = _passed_over(profile, contract, criterion, depths, top, base)
    if not tests:
        notice = Notice.doubt("no_test_in_range", "No test in the range has a usable {symbol}.", symbol=symbol)
        return Evidence(0.0, [notice, *gaps], others)
    is_set_aside = any(
        one.depth is None or is_within(one.depth, top, base) for one in unsettled_entries(profile.boring)
    )
    for notice in coverage_of(profile, measure, top, base, share).notices:
        if notice.code == "low_coverage" or (notice.code == "set_aside_in_zone" and is_set_aside):
            gaps.append(notice)
        elif notice.code not in _OF_STAND_INS:
            others.append(notice)
    for upper, lower in _untested(layers, top, base):
        notice = Notice.doubt(
            "range_partly_tested", "The ground from {top:.3g} to {base:.3g} m is not tested.", top=upper, base=lower
        )
        if lower - upper > LONGEST_UNTESTED + ON_THE_EDGE:
            gaps.append(notice)
        elif upper > top and lower - upper > LONGEST_UNTESTED / 2 + ON_THE_EDGE:
            # No boring is tested from the very surface.
            others.append(notice)
    others += _faults(criterion, tests)
    others += _weak_neighbours(profile, contract, criterion, top, base)
    return Evidence(share, gaps, others)


def _untested(layers: Sequence[Layer], top: float, base: float) -> Iterator[tuple[float, float]]:
    yield from zip([top, *(one.tested_base for one in layers)], [*(one.tested_top for one in layers), base])


def _passed_over(
    profile: GroundProfile, contract: Contract, criterion: Criterion, used: set[float], top: float, base: float
) -> tuple[list[Notice], list[Notice]]:
    """The notices that withhold a pass, and the others. To reject a weak test does not show that its ground is good."""
    required = min((one for one in contract.required(criterion) if one is not None), default=None)
    missing: list[float] = []
    weak: list[float] = []
    rejected: list[float] = []
    for test, result, value in zip(profile.boring.tests, profile.results, criterion.measure.values(profile)):
        if test.depth in used or not is_within(test.depth, top, base):
            continue
        if not result.is_rejected:
            missing.append(test.depth)
        else:
            (rejected if value is None or meets(value, required) else weak).append(test.depth)
    gaps, others, symbol = [], [], Phrase(criterion.measure.net_symbol)
    if missing:
        gaps.append(
            Notice.doubt(
                "value_missing", "There is no usable {symbol} at {depths}.", symbol=symbol, depths=Depths(missing)
            )
        )
    if weak:
        gaps.append(
            Notice.doubt(
                "weak_test_rejected",
                "Rejected at {depths}, with a value under the contract's. Test that ground again.",
                depths=Depths(weak),
            )
        )
    if rejected:
        others.append(
            Notice.doubt("test_rejected", "Rejected at {depths}: that ground is not checked.", depths=Depths(rejected))
        )
    return gaps, others


def _faults(criterion: Criterion, tests: Sequence[Tested]) -> Iterator[Notice]:
    """Each test must pass, so a value that is very likely wrong matters however little ground it stands for."""
    for flag in dict.fromkeys(flag for one in tests for flag in one.result.flags):
        if flag.severity is Severity.FAULT and criterion.measure.doubt in flag.doubts:
            depths = Depths(one.depth for one in tests if flag in one.result.flags)
            yield Notice.doubt("test_flagged", "At {depths}: {cause}.", depths=depths, cause=flag.phrase)


def _weak_neighbours(
    profile: GroundProfile, contract: Contract, criterion: Criterion, top: float, base: float
) -> Iterator[Notice]:
    if depths := Depths(
        depth
        for one in criterion.measure.layers(profile)
        if not is_within(depth := one.test_depth or 0.0, top, base)
        and min(one.tested_between(top, base), one.thickness_between(top, base)) > ON_THE_EDGE
        and not (meets(one.value, contract.required(criterion)[0]) or criterion.measure.is_bound(one.result))
    ):
        yield Notice.doubt(
            "weak_test_beside_range",
            "At {depths}, just outside the range, the ground is weaker than the contract asks.",
            depths=depths,
        )


def mean_by_thickness(
    profile: GroundProfile, criterion: Criterion, tests: Sequence[Tested], top: float, base: float
) -> float:
    """The same mean, with each test weighted by the ground that it stands for."""
    by_depth = {one.depth: one.value for one in tests}
    values = [by_depth.get(test.depth) for test in profile.boring.tests]
    if criterion.measure.attribute == "modulus":
        return profile.mean(values, top, base, harmonic=True).value
    return math.exp(profile.mean([one and math.log(one) for one in values], top, base).value)
