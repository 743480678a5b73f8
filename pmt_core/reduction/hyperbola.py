"""The double hyperbola V = A1 + A2·p + A3/(A5 − p) + A4/(A6 − p), with A5 below the curve and A6 above it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model import Array

LEAST_POINTS = 7
"""One more than the parameters."""
_GAPS = (np.log(1e-3), np.log(20.0))
"""The poles are sought this far from the curve's ends, as logarithms of shares of its span."""
_SPREAD = np.linspace(-1.0, 1.0, 33)
_PASSES, _ZOOM = 3, 8.0


@dataclass(frozen=True)
class DoubleHyperbola:
    a1: float
    a2: float
    a3: float
    a4: float
    a5: float
    a6: float

    def volume(self, pressure: float) -> float:
        return self.a1 + self.a2 * pressure + self.a3 / (self.a5 - pressure) + self.a4 / (self.a6 - pressure)


def fit_double_hyperbola(pressures: Sequence[float], volumes: Sequence[float]) -> DoubleHyperbola | None:
    """Least squares. A1 to A4 are linear, so only the poles are searched, on finer and finer grids.

    With the straight part projected out, the fit for every pair of poles follows from three dot products.
    """
    if len(set(pressures)) < LEAST_POINTS:
        return None
    lowest, span = min(pressures), max(pressures) - min(pressures)
    x, volume = (np.array(pressures) - lowest) / span, np.array(volumes)
    centred = x - x.sum() / len(x)
    variance = centred @ centred
    projection = np.eye(len(x)) - 1 / len(x) - centred[:, None] * centred / variance
    offsets = np.array([x, 1 - x])[:, None, :]
    target = volume @ projection
    centres, reach = np.full((2, 1), sum(_GAPS) / 2), (_GAPS[1] - _GAPS[0]) / 2
    for _ in range(_PASSES):
        logs = np.minimum(np.maximum(centres + reach * _SPREAD, _GAPS[0]), _GAPS[1])
        columns = (1 / (np.exp(logs)[:, :, None] + offsets)) @ projection
        low, high, low_weight, high_weight = _best_pair(columns, target)
        centres, reach = np.array([[logs[0, low]], [logs[1, high]]]), reach / _ZOOM
    low_gap, high_gap = np.exp(centres[:, 0]).tolist()
    rest = volume - low_weight / (low_gap + x) - high_weight / (high_gap + 1 - x)
    slope = float(rest @ centred / variance)
    intercept = float(rest.sum() - slope * x.sum()) / len(x)
    return DoubleHyperbola(
        intercept - slope * lowest / span,
        slope / span,
        -low_weight * span,
        high_weight * span,
        lowest - low_gap * span,
        lowest + (1 + high_gap) * span,
    )


def _best_pair(columns: Array, target: Array) -> tuple[int, int, float, float]:
    """Which of the lower and of the upper columns explain most of the target, and their weights."""
    norms = np.sqrt(np.einsum("ijk,ijk->ij", columns, columns)) + 1e-300
    units = columns / norms[:, :, None]
    low, high = units @ target
    cosine = units[0] @ units[1].T
    sine_squared = np.maximum(1 - cosine * cosine, 1e-9)
    beyond_low = high - cosine * low[:, None]
    explained = beyond_low * beyond_low / sine_squared + (low * low)[:, None]
    i, j = divmod(int(explained.argmax()), len(high))
    high_weight = beyond_low[i, j] / sine_squared[i, j]
    return i, j, float((low[i] - cosine[i, j] * high_weight) / norms[0, i]), float(high_weight / norms[1, j])
