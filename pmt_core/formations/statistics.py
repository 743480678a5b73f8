"""A cautious estimate of one value of a formation, from its tests. Eurocode 7, §2.4.5.2."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

FEWEST_TESTS = 3
"""With fewer there is no statistic, and the least value stands in."""
CONFIDENCE = 0.95
FEWEST_TESTS_FOR_TREND = 5
TREND_CONFIDENCE = 0.995
MARKED_TREND = 2.0
"""A trend is marked if the value changes by this factor from the highest test to the deepest."""


@dataclass(frozen=True)
class Trend:
    """The least-squares line of the value's logarithm against depth (m)."""

    top: float
    base: float
    at_top: float
    at_base: float

    def at(self, depth: float) -> float:
        """It is held level beyond the tests."""
        share = min(1.0, max(0.0, (depth - self.top) / (self.base - self.top)))
        return float(self.at_top * (self.at_base / self.at_top) ** share)


@dataclass(frozen=True)
class Statistics:
    count: int
    least: float
    greatest: float
    mean: float
    """Harmonic for a modulus, and geometric for a pressure."""
    deviation: float | None
    """s, of the natural logarithms, over n − 1."""
    student: float | None
    """t, one-sided, for n − 1."""
    characteristic: float
    """mean · exp(−t·s/√n), for a foundation that loads much ground."""
    low: float
    """mean · exp(−t·s·√(1 + 1/n)), for a local failure."""
    trend: Trend | None
    """None unless it is marked."""


def statistics_of(values: Sequence[float], depths: Sequence[float], harmonic: bool = False) -> Statistics:
    """`values` are above zero, and there is one at least."""
    count, least, greatest = len(values), min(values), max(values)
    logarithms = np.log(values)
    mean = count / sum(1 / value for value in values) if harmonic else math.exp(logarithms.mean())
    if count < FEWEST_TESTS:
        return Statistics(count, least, greatest, mean, None, None, least, least, None)
    deviation, student = float(logarithms.std(ddof=1)), float(stdtrit(count - 1, CONFIDENCE))
    return Statistics(
        count,
        least,
        greatest,
        mean,
        deviation,
        student,
        characteristic=mean * math.exp(-student * deviation / math.sqrt(count)),
        low=mean * math.exp(-student * deviation * math.sqrt(1 + 1 / count)),
        trend=_marked_trend(values, depths),
    )


def _marked_trend(values: Sequence[float], depths: Sequence[float]) -> Trend | None:
    count, top, base = len(values), min(depths), max(depths)
    if count < FEWEST_TESTS_FOR_TREND or base == top:
        return None
    logarithms, middle = np.log(values), sum(depths) / count
    offsets = np.array(depths) - middle
    slope = float(offsets @ logarithms / (offsets @ offsets))
    residuals = logarithms - logarithms.mean() - slope * offsets
    slope_error = math.sqrt(residuals @ residuals / (count - 2) / (offsets @ offsets))
    is_real = abs(slope) > stdtrit(count - 2, TREND_CONFIDENCE) * slope_error
    if not is_real or abs(slope) * (base - top) < math.log(MARKED_TREND):
        return None
    at_top, at_base = (math.exp(logarithms.mean() + slope * (depth - middle)) for depth in (top, base))
    return Trend(top, base, at_top, at_base)
