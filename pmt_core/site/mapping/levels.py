"""The values at which contours are drawn."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from ...errors import CalculationError
from ...language import tr

FEWEST_LEVELS = 6
MOST_LEVELS = 10
MOST_GIVEN_LEVELS = 100
FLAT = 1e-8
"""A span this small beside the values is not worth a contour."""
ROUNDING = 1e-12


def is_flat(low: float, high: float) -> bool:
    return high - low <= FLAT * max(abs(low), abs(high))


def round_levels(low: float, high: float, logarithmic: bool = False) -> tuple[float, ...]:
    """Six to ten round values strictly between `low` and `high`, or none if those are the same."""
    if is_flat(low, high):
        return ()
    by_ratio = logarithmic and high > 10 * low
    scale = math.log if by_ratio else float
    for series in (_geometric_series if by_ratio else _even_series)(low, high):
        levels = strictly_inside(series, low, high)
        if FEWEST_LEVELS <= len(levels) <= MOST_LEVELS + 1:
            break
    if len(levels) <= MOST_LEVELS:
        return levels
    lowest_band_is_thinner = scale(levels[0]) - scale(low) < scale(high) - scale(levels[-1])
    return levels[1:] if lowest_band_is_thinner else levels[:-1]


def strictly_inside(levels: Sequence[float], low: float, high: float) -> tuple[float, ...]:
    """Without the levels that equal an end but for rounding, whose contour would be a speck."""
    return tuple(level for level in levels if min(level - low, high - level) > ROUNDING * abs(level))


def parse_levels(text: str) -> tuple[float, ...]:
    """Levels written like "0.5, 1, 2". A comma always parts two levels, and a list like "0,5; 1,5" is refused."""
    words = [word.strip(",") for word in re.split(r"[;\s]+", text) if word.strip(",")]
    if len(words) == 1:
        words = words[0].split(",")
    cure = tr("Write rising numbers with a decimal point, like 0.5, 1, 2.")
    try:
        levels = tuple(float(word) for word in words)
    except ValueError:
        raise CalculationError(tr('The levels "{text}" cannot be read.', text=text) + f" {cure}") from None
    if not all(map(math.isfinite, levels)) or any(upper <= lower for lower, upper in zip(levels, levels[1:])):
        raise CalculationError(tr('The levels "{text}" are not rising numbers.', text=text) + f" {cure}")
    if len(levels) > MOST_GIVEN_LEVELS:
        raise CalculationError(
            tr("There are {count} levels. Give at most {most}.", count=len(levels), most=MOST_GIVEN_LEVELS)
        )
    return levels


def _even_series(low: float, high: float) -> Iterator[list[float]]:
    """Roundest first. Halving a step that gives five levels gives at most eleven, so one of them fits."""
    power = math.floor(math.log10(high - low))
    for digits, shift in ((1, 0), (5, -1), (2, -1), (1, -1), (5, -2), (25, -2)):
        step = digits * 10.0 ** (power + shift)
        multiples = range(math.floor(low / step), math.ceil(high / step) + 1)
        yield [float(f"{multiple * digits}e{power + shift}") for multiple in multiples]


def _geometric_series(low: float, high: float) -> Iterator[list[float]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for marks in ((1, 2, 5), (1, 1.5, 2, 3, 5, 7), (1, 3)):
        yield [float(f"{mark}e{power}") for power in powers for mark in marks]
    for stride in itertools.count(1):
        yield [float(f"1e{power}") for power in powers if power % stride == 0]
