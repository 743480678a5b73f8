"""NF P94-262's model-pile procedure: one characteristic resistance from the scatter between borings."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...language import tr
from ...quantities import piles as pq
from ...verdict import Check
from ..limits import require
from .capacity import Capacity, load_checks
from .case import Case
from .limit_states import Limits, characteristic_limits

LEAST_AREA, GREATEST_AREA = 100.0, 2500.0  # m²
_COUNTS = (1, 2, 3, 4, 5, 7, 10)
_ON_MEAN = (1.40, 1.35, 1.33, 1.31, 1.29, 1.27, 1.25)
_ON_LEAST = (1.40, 1.27, 1.23, 1.20, 1.15, 1.12, 1.08)


@dataclass(frozen=True)
class ModelPile:
    """Means and least values are of each boring's resistance (kN) over its own γ_Rd1."""

    capacities: Mapping[str, Capacity]
    area: float
    mean_factor: float
    least_factor: float
    mean_compression: float
    least_compression: float
    mean_tension: float
    least_tension: float
    compression: float
    limits: Limits
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]

    @property
    def case(self) -> Case:
        return next(iter(self.capacities.values())).case

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.warnings)

    @property
    def table_factors(self) -> tuple[float, float]:
        """ξ3′ and ξ4′."""
        return correlation_factors(len(self.capacities), GREATEST_AREA)

    @property
    def design_resistance(self) -> float:
        return float(self.limits.against(self.case.chief_load))


def correlation_factors(count: int, area: float) -> tuple[float, float]:
    """ξ3 and ξ4 = 1 + (ξ′ − 1)·√(S/2500), for N borings on S m². ξ′ is linear in N between the table's columns."""
    on_mean, on_least = (float(np.interp(count, _COUNTS, row)) for row in (_ON_MEAN, _ON_LEAST))
    scale = math.sqrt(area / GREATEST_AREA)
    return 1 + (on_mean - 1) * scale, 1 + (on_least - 1) * scale


def model_pile(
    capacities: Mapping[str, Capacity], area: float = GREATEST_AREA, positions: Sequence[tuple[float, float]] = ()
) -> ModelPile:
    """R_k = min(mean/ξ3, least/ξ4)/γ_Rd1, of one pile by NF P94-262 at borings whose `positions` are in m.

    The tip and the shaft share R_k as they share the resistance that governs: the mean, or the least.
    """
    require(pq.INVESTIGATED_AREA, area, LEAST_AREA, GREATEST_AREA)
    each = [one.resistance for one in capacities.values()]
    tips = np.array([one.tip / one.limits.model_factor for one in each])
    shafts = np.array([one.shaft / one.limits.model_factor for one in each])
    tensions = np.array([one.tension / one.limits.tension_model_factor for one in each])
    totals = tips + shafts
    on_mean, on_least = correlation_factors(len(each), area)
    if totals.mean() / on_mean <= totals.min() / on_least:
        tip, shaft = tips.mean() / on_mean, shafts.mean() / on_mean
    else:
        tip, shaft = tips[totals.argmin()] / on_least, shafts[totals.argmin()] / on_least
    case = next(iter(capacities.values())).case
    tension = min(tensions.mean() / on_mean, tensions.min() / on_least)
    limits = characteristic_limits(case, float(tip), float(shaft), float(tension))
    warnings = []
    if (spread := _spread(positions)) > area:
        warnings.append(
            tr(
                "The borings spread over {spread:.0f} m², but the model pile is for {area:.0f} m². Apply it to one "
                "homogeneous zone at a time.",
                spread=spread,
                area=area,
            )
        )
    if any(one.is_in_doubt for one in capacities.values()):
        warnings.append(tr("The model pile rests on results that are in doubt: see their warnings."))
    return ModelPile(
        capacities=capacities,
        area=area,
        mean_factor=on_mean,
        least_factor=on_least,
        mean_compression=float(totals.mean()),
        least_compression=float(totals.min()),
        mean_tension=float(tensions.mean()),
        least_tension=float(tensions.min()),
        compression=float(tip + shaft),
        limits=limits,
        checks=load_checks(case.loads, limits),
        warnings=tuple(warnings),
    )


def _spread(positions: Sequence[tuple[float, float]]) -> float:
    """The area (m²) of a rectangle along their main direction that holds them, and is at least half as wide as long."""
    if len(positions) < 2:
        return 0.0
    centred = np.array(positions) - np.mean(positions, axis=0)
    width, length = sorted(np.ptp(centred @ np.linalg.eigh(centred.T @ centred)[1], axis=0))
    return float(length * max(width, length / 2))
