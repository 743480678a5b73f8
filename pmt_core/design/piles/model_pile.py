"""The model-pile procedure: one characteristic resistance for a site, from the scatter between its borings."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import CalculationError
from ...language import tr
from ...notice import Notice, WithNotices
from ...verdict import Check
from ..steps import Step
from .capacity import Capacity, leading_load, load_checks
from .method import PileMethod, Table, method_class
from .resistance import Limits, Resistance


class SiteResistance(NamedTuple):
    """The characteristic resistance in compression (kN), the loads that it allows, and the working for the note."""

    compression: float
    limits: Limits[float]
    introduction: str
    table: Table
    steps: Sequence[Step]


class ModelPileMethod(PileMethod):
    """A method that has a model-pile procedure."""

    @abstractmethod
    def site_resistance(self, resistances: Mapping[str, Resistance[float]], area: float) -> SiteResistance:
        """From the resistance at each boring, by the boring's name. The borings stand for `area` (m²)."""


@dataclass(frozen=True)
class ModelPile(WithNotices):
    boring_count: int
    resistance: SiteResistance
    design_resistance: float
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]


def has_model_pile(method: str) -> bool:
    return issubclass(method_class(method), ModelPileMethod)


def model_pile(
    capacities: Mapping[str, Capacity], area: float, positions: Sequence[tuple[float, float]] = ()
) -> ModelPile:
    """From the capacities of one pile at borings that stand for `area` (m²), and whose `positions` are in m."""
    method = next(iter(capacities.values())).method
    if not isinstance(method, ModelPileMethod):
        raise CalculationError(tr("There is no model pile: it needs NF P94-262, and one pile at every boring."))
    found = method.site_resistance({name: one.resistance for name, one in capacities.items()}, area)
    notices = []
    if (spread := _spread(positions)) > area:
        notices.append(
            Notice.doubt(
                "model_pile_area_exceeded",
                "The borings spread over {spread:.0f} m², but the model pile is for {area:.0f} m². Apply it to one "
                "homogeneous zone at a time.",
                spread=spread,
                area=area,
            )
        )
    if any(one.is_in_doubt for one in capacities.values()):
        notices.append(
            Notice.doubt(
                "model_pile_on_doubts", "The model pile rests on results that are in doubt: see their warnings."
            )
        )
    checks = load_checks(method.case.loads, found.limits)
    return ModelPile(
        boring_count=len(capacities),
        resistance=found,
        design_resistance=found.limits.against(leading_load(method.case, checks)),
        checks=checks,
        notices=tuple(notices),
    )


def _spread(positions: Sequence[tuple[float, float]]) -> float:
    """The area (m²) of a rectangle along their main direction that holds them, and is at least half as wide as long."""
    if len(positions) < 2:
        return 0.0
    centred = np.array(positions) - np.mean(positions, axis=0)
    width, length = sorted(np.ptp(centred @ np.linalg.eigh(centred.T @ centred)[1], axis=0))
    return float(length * max(width, length / 2))
