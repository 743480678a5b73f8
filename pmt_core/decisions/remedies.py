"""What would make a building pass Ménard's limit, each taken alone. D.60 §5.3.4."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..design.footings.footing import Footing
from ..errors import CalculationError
from ..ground.slices import SLIVER, Measure
from ..notice import Phrase, phrase
from ..quantities import ALLOWABLE
from ..site import differential as d60
from .building_ground import BuildingGround, variability_index
from .explored import main_borings

DEPTH_STEP = 0.5
DEEPEST_FOOTING = 6.0
"""In m. Below that, the cure is a deep foundation."""


@dataclass(frozen=True)
class Remedies:
    """In m and kPa. None is a remedy that would not do."""

    allowable: float
    """The least allowable Δw, to 0.1 mm."""
    pressure: float | None
    rigidity_class: str | None
    rigidity: float | None
    """The least k_n, to 0.01, within Ménard's range."""
    use: str | None
    depth: float | None
    deepest_tried: float | None

    @property
    def advice(self) -> Phrase:
        options, allowable = self._options(), ALLOWABLE.shown(self.allowable)
        if not options and self.deepest_tried is None:
            return phrase(
                "Neither a stiffer structure nor another use would do alone: try other footings or deep foundations, "
                "or choose a structure that allows {allowable:g} mm.",
                allowable=allowable,
            )
        if not options:
            return phrase(
                "None of Ménard's remedies would do alone: combine them, use deep foundations, or choose a structure "
                "that allows {allowable:g} mm.",
                allowable=allowable,
            )
        words = options[0]
        for option in options[1:]:
            words = phrase("{first}, or with {second}", first=words, second=option)
        advice = phrase("It would pass with {options}", options=words)
        if self.depth is None and self.deepest_tried is not None:
            advice = phrase(
                "{advice}, but with no deeper footing down to {depth:g} m", advice=advice, depth=self.deepest_tried
            )
        return Phrase("{advice}.", (("advice", advice),))

    def _options(self) -> list[Phrase]:
        options, allowable = [], ALLOWABLE.shown(self.allowable)
        if self.pressure is not None:
            options.append(phrase("a bearing pressure of {pressure:g} kPa", pressure=self.pressure))
        if self.depth is not None:
            options.append(phrase("footings {depth:g} m deep", depth=self.depth))
        if self.rigidity_class is not None:
            name = Phrase(self.rigidity_class)
            options.append(phrase('the rigidity "{name}" (k_n of {least:g} or more)', name=name, least=self.rigidity))
        elif self.rigidity is not None:
            options.append(phrase("a k_n of {least:g}, which needs a study of the structure", least=self.rigidity))
        if self.use is not None:
            options.append(
                phrase('the use "{use}" ({least:g} mm allowed or more)', use=Phrase(self.use), least=allowable)
            )
        elif options:
            options.append(phrase("a structure that allows {least:g} mm", least=allowable))
        return options


def remedies_for(
    ground: BuildingGround,
    beta: float,
    differential_with: Callable[[float], float],
    rigidity: float,
    allowable: float,
    pressure: float | None,
) -> Remedies:
    """For a building that fails. `differential_with` gives its Δw for any k_n. `pressure` is the one that passes."""
    differential = differential_with(rigidity)
    stiffer = (name for name, value in d60.RIGIDITIES.items() if differential_with(value) <= allowable)
    hundredths = range(math.floor(100 * rigidity), round(100 * d60.RIGIDITY_RANGE[1]) + 1)
    tenths = math.floor(10 * ALLOWABLE.shown(differential))
    depths = _depths_with_tests(ground)
    return Remedies(
        allowable=next(one for n in range(tenths, tenths + 3) if (one := n / 10 * ALLOWABLE.size) >= differential),
        pressure=pressure,
        rigidity_class=next(stiffer, None),
        rigidity=next((n / 100 for n in hundredths if n and differential_with(n / 100) <= allowable), None),
        use=_tolerant_use(ground, differential),
        depth=next((one for one in depths if _passes_at(ground, one, beta, allowable * rigidity)), None),
        deepest_tried=depths[-1] if depths else None,
    )


def _tolerant_use(ground: BuildingGround, differential: float) -> str | None:
    """A dwelling stays a dwelling. An allowable value that the user gave would override any use."""
    if ground.building.allowable is not None:
        return None
    kin = d60.uses_like(ground.building.use or d60.DEFAULT_USE)
    return next((use for use in kin if differential <= d60.ALLOWABLES[use]), None)


def _depths_with_tests(ground: BuildingGround) -> list[float]:
    """The deeper levels at which the footing still loads the ground. A known settlement holds for one depth only."""
    building, explored = ground.building, ground.explored
    if building.settlement is not None and building.settlement_of is None:
        return []
    footing, pressure = building.loaded_footing()
    weighing = np.flatnonzero(ground.weights)
    steps = range(math.floor(building.depth / DEPTH_STEP + 1e-9) + 1, round(DEEPEST_FOOTING / DEPTH_STEP) + 1)
    return [
        depth
        for depth in (step * DEPTH_STEP for step in steps)
        if all(_has_tests_under(ground, one, replace(footing, depth=depth)) for one in ground.main_borings)
        and all(explored.removed_stress(one, depth) < pressure for one in weighing)
    ]


def _has_tests_under(ground: BuildingGround, boring: int, footing: Footing) -> bool:
    last = Measure.MODULUS.layers(ground.explored.profiles[boring])[-1]
    return (last.test_depth or 0.0) > footing.depth and last.tested_base + SLIVER >= footing.bearing_base


def _passes_at(ground: BuildingGround, depth: float, beta: float, limit: float) -> bool:
    """Whether i_m·w stays within `limit` (m). The borings that weigh most come first, so that a failure shows early."""
    explored, weights = ground.explored, ground.weights
    footing, pressure = replace(ground.building, depth=depth).loaded_footing()
    order = [int(one) for one in np.argsort(-weights) if weights[one]]
    specific, settlements = np.zeros(len(weights)), np.zeros(len(weights))
    try:
        specific[order] = [explored.specific_value(one, depth) for one in order]
        weighted = d60.weighted_index(variability_index(weights, specific) or 0.0, beta)
        # What the other loads add is taken to be the same for a deeper footing.
        limit -= ground.building.from_others.free_differential(weighted)
        if on_layers := ground.building.settlement_of:
            return weighted * on_layers(footing, pressure) <= limit
        for one in order:
            settlements[one] = explored.settlement(one, footing, pressure).value
            if weighted * float(weights @ settlements) > limit:
                return False
        main = main_borings(np.maximum(weights, weights * settlements / (weights @ settlements)))
        explored.refuse_if_crushed(main, footing, pressure)
    except CalculationError:
        return False
    return all(_has_tests_under(ground, one, footing) for one in main)
