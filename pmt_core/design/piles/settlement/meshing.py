"""A pile in its ground, cut into elements for the load-transfer solver."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....errors import CalculationError
from ....ground.slices import SLIVER
from ....language import tr
from ....model.site import Array
from ..capacity import Capacity
from ..drag.downdrag import SettlingLayer
from ..resistance import ShaftPart
from .drag_limits import CombarieuLimits, DragLimits
from .solver import Mesh, Shape
from .springs.rule import Slope, SpringRule

LEAST_ELEMENTS, MOST_ELEMENTS = 200, 4000
_ELEMENTS_IN_A_DECAY, _LEAST_IN_A_DECAY = 20, 4
"""The force in a long pile falls by a factor e over the length √(EA/kP). Four elements there err by under 1 %."""


@dataclass(frozen=True)
class ShaftSpring:
    """Limits in kPa. A part that neither carries nor drags has no slope."""

    part: ShaftPart
    slope: Slope | None
    limit: float
    drag_limit: float


def shaft_springs(capacity: Capacity, rule: SpringRule, drag: DragLimits | None) -> tuple[ShaftSpring, ...]:
    springs = []
    for part in drag.parts if drag else capacity.parts:
        limit = part.share * part.friction.value if part.share else 0.0
        drag_limit = drag.limit(part) if drag else 0.0
        slope = rule.shaft_slope(part.ground) if limit or drag_limit else None
        springs.append(ShaftSpring(part, slope, limit, drag_limit))
    return tuple(springs)


def mesh_of(
    capacity: Capacity,
    springs: Sequence[ShaftSpring],
    tip_slope: float,
    axial_stiffness: float,
    shape: Shape,
    layers: Sequence[SettlingLayer],
    drag: DragLimits | None,
) -> Mesh:
    """`tip_slope` is in kN/m."""
    resistance, perimeter = capacity.resistance, capacity.resistance.ultimate.perimeter
    rows = [(one.part.base, one.slope.value if one.slope else 0.0, one.limit, one.drag_limit) for one in springs]
    if capacity.ground.head < -SLIVER:
        rows.insert(0, (0.0, 0.0, 0.0, 0.0))
    bases, *terms = np.array(rows).T
    size = _element_size(resistance.length, axial_stiffness, terms[0].max() * perimeter)
    ends = np.append(capacity.ground.head, bases)
    depths = _nodes(ends, size)
    slopes, limits, drag_limits = (perimeter * _over_elements(term, ends, depths) for term in terms)
    if isinstance(drag, CombarieuLimits):
        # The drag grows within a part, so a part's mean would make the result depend on the spacing of the tests.
        forces = [drag.hanging.force_to(depth) for depth in np.unique(depths.clip(max=drag.depth)).tolist()]
        drag_limits = np.append(np.diff(forces), np.zeros(len(depths) - len(forces)))
    ground = np.zeros_like(depths)
    for layer in layers:
        ground += layer.settlement * np.clip((layer.base - depths) / (layer.base - layer.top), 0, 1)
    return Mesh(depths, axial_stiffness, slopes, limits, drag_limits, tip_slope, resistance.tip, shape, ground)


def _nodes(ends: Array, size: float) -> Array:
    """At the ends of the parts, and between them. A sliver would be too stiff to solve with: it joins the next."""
    cuts = [ends[0]]
    for base in ends[1:]:
        if base - cuts[-1] > size / 100:
            cuts += np.linspace(cuts[-1], base, math.ceil((base - cuts[-1]) / size) + 1)[1:].tolist()
    return np.array([*cuts[:-1], ends[-1]])


def _over_elements(values: Array, ends: Array, nodes: Array) -> Array:
    """The integral over each element of a value that is constant in each part."""
    return np.diff(np.interp(nodes, ends, np.append(0.0, np.cumsum(values * np.diff(ends)))))


def _element_size(length: float, axial_stiffness: float, steepest_spring: float) -> float:
    """`steepest_spring` is kP, in kN/m for each metre of pile."""
    decay, least = math.sqrt(axial_stiffness / max(steepest_spring, SLIVER)), length / MOST_ELEMENTS
    if decay < _LEAST_IN_A_DECAY * least:
        raise CalculationError(
            tr("The pile is far too compressible for this ground. Check its modulus and the area of its material.")
        )
    return max(min(length / LEAST_ELEMENTS, decay / _ELEMENTS_IN_A_DECAY), least)
