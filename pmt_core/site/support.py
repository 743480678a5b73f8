"""How well a boring's tests support an answer over a range of depths."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from ..flags import Flag
from ..profile import GroundProfile, Layer
from .specific_settlement import THIN, depths_text


def flag_warnings(layers: Sequence[Layer], doubts: Collection[str]) -> list[str]:
    """The flags of these layers' tests that put one of `doubts` in doubt."""
    depths: dict[Flag, list[float]] = defaultdict(list)
    for layer in layers:
        if layer.result is not None and layer.test_depth is not None:
            for flag in layer.result.flags:
                if set(flag.doubts) & set(doubts):
                    depths[flag].append(layer.test_depth)
    return [f"At {depths_text(found)}: {flag.cause}." for flag, found in depths.items()]


def gap_warnings(profile: GroundProfile, values: Sequence[float | None], top: float, base: float) -> list[str]:
    """The tests and the strata between two depths for which others stand in."""
    passed_over = [
        test.depth
        for test, result, value in zip(profile.boring.tests, profile.results, values)
        if top <= test.depth <= base and (value is None or result.is_rejected)
    ]
    warnings = [f"No usable value at {depths_text(passed_over)}: the neighbouring tests stand in."] * bool(passed_over)
    return warnings + [
        f"The {one.soil.value} from {one.top:g} to {one.base:g} m has no value of its own."
        for one in profile.untested_strata(values)
        if one.soil and min(one.base, base) - max(one.top, top) >= min(THIN, (base - top) / 4)
    ]
