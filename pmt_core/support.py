"""How well a boring's tests support an answer over a range of depths."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from .flags import WITHHOLDING, Flag
from .language import ENGLISH, current_language, marked, number, tr
from .profile import GroundProfile, Layer
from .text import listed

LOW_COVERAGE = 0.75
"""With a smaller share on tested ground, an answer is in doubt."""
DOUBTFUL_SHARE = 0.25
"""So it is with this share from flagged tests."""
THIN = 0.5
"""A stratum with less thickness (m) in the range needs no test of its own."""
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
