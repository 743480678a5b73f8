"""TRANSITIONAL: delete this file when nothing imports it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..language import ENGLISH, current_language, marked, number, tr
from ..model.flags import WITHHOLDING, Flag
from ..model.site import Boring
from ..quantities import Quantity
from ..text import listed
from . import set_aside
from .coverage import DOUBTFUL_SHARE, LOW_COVERAGE, THIN
from .profile import GREATEST_REACH, GroundProfile, Layer
from .slices import SLIVER, Measure, Slice

MOST_DEPTHS = 6
REJECTED_AT = marked("Rejected at {depths}: the neighbouring tests stand in.")
NO_VALUE_AT = marked("No usable value at {depths}: the neighbouring tests stand in.")


def depths_text(depths: Iterable[float]) -> str:
    """Each with its unit in French, where "1, 3 m" would read as one depth."""
    texts = [number(depth, ".4g") for depth in sorted(depths)]
    if current_language() == ENGLISH and len(texts) <= MOST_DEPTHS:
        return f"{listed(texts)} m"
    return listed((f"{text} m" for text in texts), MOST_DEPTHS)


def stand_in_warnings(message: str, depths: Sequence[float]) -> list[str]:
    """A `marked` message about tests that were passed over, or nothing where there are none."""
    return [tr(message, depths=depths_text(depths))] if depths else []


def flag_warnings(layers: Iterable[Layer], doubts: Collection[str]) -> list[str]:
    """The flags of these layers' tests that put one of `doubts` in doubt."""
    depths: dict[Flag, set[float]] = defaultdict(set)
    for layer in layers:
        if layer.result is not None and layer.test_depth is not None:
            for flag in layer.result.flags:
                if any(doubt in doubts for doubt in flag.doubts):
                    depths[flag].add(layer.test_depth)
    return _causes(depths)


def withheld_warnings(profile: GroundProfile, passed_over: Collection[float] | None = None) -> list[str]:
    """Why moduli that cannot be true are not used, in the tests at these depths or else in all."""
    depths: dict[Flag, set[float]] = defaultdict(set)
    for test, result in zip(profile.boring.tests, profile.results):
        if result.withheld_modulus and not result.is_rejected and (passed_over is None or test.depth in passed_over):
            depths[next(flag for flag in result.flags if flag in WITHHOLDING)].add(test.depth)
    return _causes(depths)


def _causes(depths: Mapping[Flag, set[float]]) -> list[str]:
    return [tr("At {depths}: {cause}.", depths=depths_text(found), cause=flag.cause) for flag, found in depths.items()]


def gap_warnings(profile: GroundProfile, values: Sequence[float | None], top: float, base: float) -> list[str]:
    """The tests and the strata between two depths for which others stand in."""
    passed_over = [
        test.depth
        for test, result, value in zip(profile.boring.tests, profile.results, values)
        if top <= test.depth <= base and (value is None or result.is_rejected)
    ]
    return [
        *stand_in_warnings(NO_VALUE_AT, passed_over),
        *withheld_warnings(profile, passed_over),
        *untested_warnings(profile, values, top, base),
    ]


def untested_warnings(profile: GroundProfile, values: Sequence[float | None], top: float, base: float) -> list[str]:
    return [
        tr(
            "The {soil} from {top:g} to {base:g} m has no value of its own.",
            soil=one.soil.label,
            top=one.top,
            base=one.base,
        )
        for one in profile.untested_strata(values)
        if one.soil and min(one.base, base) - max(one.top, top) >= min(THIN, (base - top) / 4)
    ]


@dataclass(frozen=True)
class Support:
    coverage: float
    is_in_doubt: bool
    """Coverage is low, a stratum is untested, a test was set aside, or a quarter rests on flagged tests."""
    warnings: tuple[str, ...]


def soil_warnings(profile: GroundProfile, slices: list[Slice]) -> list[str]:
    """Of soils that the log does not give outright."""
    warnings = []
    for one in slices:
        if one.stratum is None or one.stratum.soil is None:
            warnings.append(tr("No soil is logged at some depths: {soil} is assumed.", soil=profile.default_soil.label))
            continue
        if one.soil is not one.stratum.soil:
            logged, soil = one.stratum.soil.label, one.soil.label
            warnings.append(tr("The {logged} is designed as {soil}, as you assigned.", logged=logged, soil=soil))
        if max(one.base, one.top + 2 * SLIVER) > one.stratum.base + SLIVER:
            warnings.append(tr("The log ends at {depth:g} m: its last soil is assumed below.", depth=one.stratum.base))
        elif one.stratum.soil_is_inferred:
            warnings.append(tr("The soil is assumed from the words of the log's description."))
    return list(dict.fromkeys(warnings))


def support(profile: GroundProfile, measure: Measure, top: float, base: float) -> Support:
    """How far a value can be trusted between two depths. The profile must have that value somewhere."""
    layers = measure.layers(profile)
    nearby = [layer for layer in layers if layer.top < base + GREATEST_REACH and top < layer.base + GREATEST_REACH]
    used = [layer for layer in nearby if layer.thickness_between(top, base) > SLIVER]
    if not used:
        return Support(1.0, False, ())
    tested = sum(layer.tested_between(top, base) for layer in nearby)
    coverage = min(1.0, tested / (base - top))
    flagged = sum(layer.thickness_between(top, base) for layer in used if measure.is_flagged(layer.result))
    bounds = [layer.test_depth or 0.0 for layer in used if measure.is_bound(layer.result)]
    gaps = [*set_aside_doubts(profile, top, base), *untested_warnings(profile, measure.values(profile), top, base)]
    warnings = short_profile_warnings(layers[-1].tested_base, base)
    if coverage < LOW_COVERAGE:
        warnings.append(
            tr(
                "Low coverage: only {share:.0f} % of the ground from {top:.3g} to {base:.3g} m is tested.",
                share=math.floor(100 * coverage),
                top=top,
                base=base,
            )
        )
    warnings += [
        *gaps,
        *passed_over_warnings(profile, measure.values(profile), used),
        *bound_warnings(measure, bounds),
    ]
    warnings += flag_warnings(used, [measure.doubt])
    is_in_doubt = coverage < LOW_COVERAGE or bool(gaps) or flagged >= DOUBTFUL_SHARE * (base - top)
    return Support(coverage, is_in_doubt, tuple(warnings))


def short_profile_warnings(tested_base: float, needed: float) -> list[str]:
    if needed <= tested_base + SLIVER:
        return []
    return [
        tr(
            "The profile is too short: the tested ground ends at {tested:.3g} m, and its last test is carried down to "
            "{needed:.3g} m.",
            tested=tested_base,
            needed=needed,
        )
    ]


def passed_over_warnings(
    profile: GroundProfile, values: Sequence[object], used: Sequence[Layer], if_missing: str = NO_VALUE_AT
) -> list[str]:
    """Of the tests that these layers stand in for: those rejected, and those whose value is None."""
    tests = [
        (test.depth, result, value)
        for test, result, value in zip(profile.boring.tests, profile.results, values)
        if used[0].top <= test.depth <= used[-1].base
    ]
    rejected = [depth for depth, result, _ in tests if result.is_rejected]
    missing = [depth for depth, result, value in tests if not result.is_rejected and value is None]
    return [
        *stand_in_warnings(REJECTED_AT, rejected),
        *stand_in_warnings(if_missing, missing),
        *withheld_warnings(profile, missing),
    ]


def bound_warnings(measure: Measure, depths: list[float]) -> list[str]:
    if not depths:
        return []
    return [
        tr(
            "At {depths}: {symbol} is a lower bound, and is used as it is.",
            depths=depths_text(depths),
            symbol=measure.symbol.replace("_", ""),
        )
    ]


def set_aside_warnings(boring: Boring) -> list[str]:
    return list(map(str, set_aside.set_aside_notices(boring)))


def named_set_aside_warnings(borings: Sequence[Boring]) -> list[str]:
    return list(map(str, set_aside.named_set_aside_notices(borings)))


def set_aside_doubts(profile: GroundProfile, top: float, base: float) -> list[str]:
    return list(map(str, set_aside.set_aside_doubts(profile, top, base)))


def unused_warnings(*inputs: tuple[Quantity, object, object]) -> list[str]:
    return [
        tr('"{quantity}" is entered, but this calculation does not use it.', quantity=quantity.label)
        for quantity, is_given, is_used in inputs
        if is_given and not is_used
    ]
