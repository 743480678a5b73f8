"""Unload and reload moduli."""

from __future__ import annotations

from dataclasses import dataclass

from ..correcting.correction import Curve
from ..correcting.point import Point
from .elastic import modulus_between
from .lines import fit_line

MOST_SPARSE_LOOP_POINTS = 8


@dataclass(frozen=True)
class Loop:
    top: Point
    bottom: Point
    end: Point
    unload_modulus: float | None
    reload_modulus: float | None


def loops_of(curve: Curve, excursions: list[list[Point]], loading: list[Point], contact_volume: float) -> list[Loop]:
    """An unloading is a loop if the test loads again after it, and the probe had met the wall."""
    loops = []
    for excursion in excursions:
        top = excursion[0]
        lowest = min(range(len(excursion)), key=lambda index: excursion[index].pressure)
        bottom = excursion[lowest]
        highest = max(range(lowest, len(excursion)), key=lambda index: excursion[index].pressure)
        end = excursion[highest]
        is_reloaded = end.pressure - bottom.pressure >= (top.pressure - bottom.pressure) / 2
        if top.volume > contact_volume and (is_reloaded or loading[-1].step > bottom.step):
            reload_modulus = _modulus(curve, excursion[lowest : highest + 1]) if is_reloaded else None
            loops.append(Loop(top, bottom, end, _modulus(curve, excursion[lowest::-1]), reload_modulus))
    return loops


def _modulus(curve: Curve, branch: list[Point]) -> float | None:
    """Between the ends of a branch, given from its bottom up. A dense one is fitted, below where it rounds off."""
    low, high = branch[0], branch[-1]
    rise = high.pressure - low.pressure
    straight = [point for point in branch if point.pressure <= high.pressure - 0.2 * rise]
    line = fit_line([point.pressure for point in straight], [point.volume for point in straight])
    if len(branch) > MOST_SPARSE_LOOP_POINTS and line:
        low, high = (point._replace(volume=line.at(point.pressure)) for point in (low, high))
    # The tubing swells by another amount in a loop than on first loading.
    volume = high.volume + (curve.swelling - curve.loop_swelling) * rise
    if rise <= 0 or volume - low.volume <= 1e-6 or low.volume <= -curve.cell_volume:
        return None
    return modulus_between(low, high._replace(volume=volume), curve.cell_volume)
