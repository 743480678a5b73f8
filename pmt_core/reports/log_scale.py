"""How a log is cut into pages, and how its rows keep clear of each other."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ..site import section

SPANS = {
    "m": (40, 35, 30, 25, 20, 15, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05),
    "ft": (120, 100, 80, 60, 40, 20, 10, 5, 2, 1, 0.5, 0.1),
}
"""Of one page."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Stretch:
    """The depths on one page, in the unit shown. A test on its base is on it, and one on its top is not."""

    top: float
    base: float

    def holds(self, depth: float) -> bool:
        return (self.top == 0 or depth > self.top + _ROUNDING) and depth <= self.base + _ROUNDING

    def meets(self, top: float, base: float) -> bool:
        return top < self.base - _ROUNDING and base > self.top + _ROUNDING

    @property
    def ticks(self) -> list[float]:
        span = self.base - self.top
        power = 10 ** math.floor(math.log10(span / 30))
        step = next(power * one for one in (1, 2, 5, 10) if span / (power * one) <= 30.001)
        return [self.top + step * index for index in range(int(span / step + 1e-6) + 1)]


def stretches(marks: Sequence[float], spans: Sequence[float], fits: Callable[[Stretch], bool]) -> list[Stretch] | None:
    """The fewest pages that all fit, at the largest scale that takes no more. Only those with a mark on are kept."""
    found = None
    for span in spans:
        numbers = sorted({max(0, math.ceil((depth - _ROUNDING) / span) - 1) for depth in marks})
        pages = [Stretch(number * span, (number + 1) * span) for number in numbers]
        if found and len(pages) > len(found):
            break
        if all(map(fits, pages)):
            found = pages
        if found and span <= 5:
            break
    return found


def spread(wanted: Sequence[float], heights: Sequence[float], top: float, bottom: float) -> list[float]:
    """The tops of blocks, in order, as near those wanted as they can be without overlapping or leaving the room."""
    *above, total = accumulate(heights, initial=0.0)
    starts = section.spread([start - taken for start, taken in zip(wanted, above)], 0, top, bottom - total)
    return [start + taken for start, taken in zip(starts, above)]
