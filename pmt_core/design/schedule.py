"""Rounding the sizes of many foundations to a few types, since a builder wants few forms and few cages."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate


def rounded_up(size: float, step: float) -> float:
    return round(math.ceil(size / step - 1e-9) * step, 6)


def type_sizes(sizes: Sequence[float], most: int, power: int) -> list[float]:
    """At most `most` of these sizes, from the least up, chosen so as to waste least.

    Each foundation takes the least type that is no smaller than itself, and costs that size to this power.
    """
    counts = Counter(sizes)
    distinct = sorted(counts)
    below = [0, *accumulate(counts[size] for size in distinct)]
    # For each count of the least sizes: the cost and the types of the best choice that covers them.
    best: list[tuple[float, list[float]]] = [(0.0, []), *[(math.inf, [])] * len(distinct)]
    for _ in range(min(most, len(distinct))):
        best[1:] = [
            min(
                (cost + (below[end] - below[start]) * size**power, [*types, size])
                for start, (cost, types) in enumerate(best[:end])
            )
            for end, size in enumerate(distinct, 1)
        ]
    return best[-1][1]


def scheduled_sizes(
    least: Sequence[float], most: int, step: float, power: int, passes: Callable[[int, float], bool]
) -> list[float]:
    """The size of each foundation's type, from its least size. `passes` takes its index, and a size to check.

    A larger foundation need not be safer. One that passes as no type keeps its own size, and so adds a type.
    """
    rounded = [rounded_up(size, step) for size in least]
    types, found = type_sizes(rounded, most, power), []
    for index, own in enumerate(least):
        tried = [*(size for size in types if size >= own - 1e-9), rounded[index]]
        found.append(next((size for size in tried if passes(index, size)), own))
    return found
