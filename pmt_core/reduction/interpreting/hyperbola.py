"""The double hyperbola V = A1 + A2·p + A3/(A5 − p) + A4/(A6 − p), with A5 below the curve and A6 above it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from ..correcting.point import Point

LEAST_POINTS = 7
"""One more than the parameters."""
_NEAREST, _FARTHEST = 1e-3, 20.0
"""The poles are sought this far from the curve's ends, as shares of its span."""
_GRIDS = [np.geomspace(low, high, 17)[:, None] for low, high in ((_NEAREST, _FARTHEST), (1 / 2, 2), (1 / 1.1, 1.1))]
"""Factors on the best gaps so far."""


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


def fit_double_hyperbolas(curves: Sequence[Sequence[Point]]) -> list[DoubleHyperbola | None]:
    """Least squares, for many curves at once, since NumPy's overhead would dwarf the work on one.

    A1 to A4 are linear, so only the poles are searched, on finer and finer grids. With the straight part
    projected out, the fit for every pair of poles follows from three dot products.
    """
    usable = [index for index, curve in enumerate(curves) if len({point.pressure for point in curve}) >= LEAST_POINTS]
    fits = dict(zip(usable, _fit([curves[index] for index in usable]))) if usable else {}
    return [fits.get(index) for index in range(len(curves))]


def _fit(curves: list[Sequence[Point]]) -> list[DoubleHyperbola]:
    """Arrays run over curves, then over trial poles, then over points. Short curves are padded with no weight."""
    counts = [len(curve) for curve in curves]
    padded = [point for curve in curves for point in (*curve, *[curve[-1]] * (max(counts) - len(curve)))]
    pressure = np.array([point.pressure for point in padded]).reshape(len(curves), 1, -1)
    volume = np.array([point.volume for point in padded]).reshape(len(curves), 1, -1)
    weight = (np.arange(max(counts)) < np.array(counts)[:, None, None]).astype(float)
    lowest = pressure.min(axis=2, keepdims=True)
    span = pressure.max(axis=2, keepdims=True) - lowest
    x = (pressure - lowest) / span
    level = _unit(weight)[0]
    tilt, tilt_norm = _unit(weight * x - _dot(x, level) * level)
    straight = np.concatenate([level, tilt], axis=1)

    def bent(columns: Array) -> Array:
        """What is left of these weighted columns without their straight part. It is written over them."""
        columns -= _dot(columns, straight) @ straight
        return columns

    target, each = bent(volume * weight), np.arange(len(curves))
    low_gap = high_gap = np.ones((len(curves), 1, 1))
    for factors in _GRIDS:
        low_gaps, high_gaps = (
            np.maximum(_NEAREST, np.minimum(gap * factors, _FARTHEST)) for gap in (low_gap, high_gap)
        )
        lows, highs = bent(weight / (low_gaps + x)), bent(weight / (high_gaps + 1 - x))
        low_norms, high_norms = _norms(lows), _norms(highs)
        on_low, cosine = _dot(lows, target) / low_norms, _dot(lows, highs) / (low_norms * high_norms.swapaxes(1, 2))
        beyond_low: Array = _dot(target, highs) / high_norms.swapaxes(1, 2) - cosine * on_low
        on_high = beyond_low / np.maximum(1 - cosine * cosine, 1e-9)
        explained = on_low * on_low + beyond_low * on_high
        i, j = np.divmod(explained.reshape(len(curves), -1).argmax(axis=1), len(factors))
        low_gap, high_gap = low_gaps[each, i, None], high_gaps[each, j, None]

    best_on_high = on_high[each, i, j]
    best_on_low = on_low[each, i, 0] - cosine[each, i, j] * best_on_high
    high_weight = (best_on_high / high_norms[each, j, 0])[:, None, None]
    low_weight = (best_on_low / low_norms[each, i, 0])[:, None, None]
    rest = volume - low_weight / (low_gap + x) - high_weight / (high_gap + 1 - x)
    slope = _dot(rest, tilt) / tilt_norm
    intercept = _dot(rest - slope * x, weight) / _dot(weight, weight)
    a1, a2 = intercept - slope * lowest / span, slope / span
    a3, a4 = -low_weight * span, high_weight * span
    a5, a6 = lowest - low_gap * span, lowest + (1 + high_gap) * span
    return [DoubleHyperbola(*row) for row in np.concatenate((a1, a2, a3, a4, a5, a6), axis=2)[:, 0].tolist()]


def _dot(columns: Array, others: Array) -> Array:
    return np.asarray(columns @ others.transpose(0, 2, 1))


def _norms(columns: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("cpn,cpn->cp", columns, columns) + 1e-300)[:, :, None])


def _unit(columns: Array) -> tuple[Array, Array]:
    norms = _norms(columns)
    return columns / norms, norms
