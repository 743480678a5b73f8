"""Unload and reload moduli."""

from __future__ import annotations

from dataclasses import dataclass

from .correction import Curve
from .elastic import modulus_between
from .holds import Point


@dataclass(frozen=True)
class Loop:
    top: Point
    bottom: Point
    end: Point
    unload_modulus: float | None
    reload_modulus: float | None


def loops_of(curve: Curve, excursions: list[list[Point]], loading: list[Point]) -> list[Loop]:
    """An unloading is a loop if the test loads again after it."""
    loops = []
    for excursion in excursions:
        top = excursion[0]
        lowest = min(range(len(excursion)), key=lambda index: excursion[index].pressure)
        bottom = excursion[lowest]
        end = max(excursion[lowest:], key=lambda point: point.pressure)
        is_reloaded = end.pressure - bottom.pressure >= (top.pressure - bottom.pressure) / 2
        if is_reloaded or (loading and loading[-1].step > bottom.step):
            reload_modulus = _modulus(curve, bottom, end) if is_reloaded else None
            loops.append(Loop(top, bottom, end, _modulus(curve, bottom, top), reload_modulus))
    return loops


def _modulus(curve: Curve, low: Point, high: Point) -> float | None:
    """The tubing swells by another amount in a loop than on first loading."""
    rise = high.pressure - low.pressure
    volume = high.volume + (curve.swelling - curve.loop_swelling) * rise
    if rise <= 0 or volume - low.volume <= 1e-6:
        return None
    return modulus_between(low, high._replace(volume=volume), curve.cell_volume)
