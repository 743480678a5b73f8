"""How a log is cut into pages."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

SPANS = {
    "m": (40, 35, 30, 25, 20, 15, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05),
    "ft": (120, 100, 80, 60, 40, 20, 10, 5, 2, 1, 0.5, 0.1),
}
"""Of one page."""
MOST_TICKS = 30
LEAST_USUAL_SPAN = 5
"""A smaller one is taken only where no other fits."""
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
        power = 10 ** math.floor(math.log10(span / MOST_TICKS))
        step = next(power * one for one in (1, 2, 5, 10) if span / (power * one) <= MOST_TICKS + 1e-3)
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
        if found and span <= LEAST_USUAL_SPAN:
            break
    return found
