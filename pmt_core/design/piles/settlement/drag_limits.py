"""The limit of the negative friction on the load-transfer curves, by each method for the drag. In m and kPa."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ....ground.slices import SLIVER
from ....notice import Notice
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ...classes import FAMILIES
from ...unused import unused_notices
from ..drag.combarieu import Assumed, Combarieu, ShaftDrag, drag_class, drag_pieces
from ..notices import LEAST_DRAG
from ..resistance import ShaftPart


@dataclass(frozen=True)
class DragLimits(ABC):
    hanging: Combarieu

    @property
    @abstractmethod
    def depth(self) -> float:
        """Nothing drags under it."""

    @abstractmethod
    def _above_depth(self, part: ShaftPart) -> float: ...

    @abstractmethod
    def notices(self) -> Iterable[Notice]: ...

    @cached_property
    def parts(self) -> list[ShaftPart]:
        """The parts of the shaft, cut where the drag ends."""
        parts, depth = [], self.depth
        for part in self.hanging.capacity.parts:
            is_cut = part.top + SLIVER < depth < part.base - SLIVER
            parts += [replace(part, base=depth), replace(part, top=depth)] if is_cut else [part]
        return parts

    def limit(self, part: ShaftPart) -> float:
        return self._above_depth(part) if part.top < self.depth - SLIVER else 0.0


class CombarieuLimits(DragLimits):
    @property
    def depth(self) -> float:
        return self.hanging.stop_depth

    def _above_depth(self, part: ShaftPart) -> float:
        """The mean of K·tan δ·σ′_v."""
        force = self.hanging.force_to(part.base) - self.hanging.force_to(part.top)
        return force / (self.hanging.lone.perimeter * (part.base - part.top))

    def notices(self) -> Iterable[Notice]:
        given = self.hanging.given
        return unused_notices(
            (pq.NEGATIVE_FRICTION, given.friction is not None, False),
            (gq.IS_COATED, given.is_coated, given.factor is None),
        )


class StandInLimits(DragLimits):
    """D.60's curve D was not available. The whole positive friction stands in, even where none counts as support."""

    @property
    def depth(self) -> float:
        return self.hanging.given.depth

    def _above_depth(self, part: ShaftPart) -> float:
        """The user's own friction may raise it, but not lower it: a low one is on the safe side only for support."""
        if self.hanging.given.friction is not None:
            return self.hanging.given.friction
        of_method = part.friction.of_method
        if _has_no_friction(part):
            by_stress = self._by_stress.force_to(part.base) - self._by_stress.force_to(part.top)
            of_method = max(LEAST_DRAG, by_stress / (part.base - part.top))
        return max(of_method, part.friction.value) if part.friction.own else of_method

    @cached_property
    def _by_stress(self) -> ShaftDrag:
        """K·tan δ·σ′_v in all the settling ground, for each metre of perimeter."""
        pieces = drag_pieces(self.hanging.capacity, self.hanging.given, self.depth, None, Assumed(drag_class))
        return ShaftDrag(tuple(pieces), 1.0, None)

    def notices(self) -> Iterator[Notice]:
        given, dragging = self.hanging.given, [part for part in self.parts if self.limit(part)]
        uses_stress = given.friction is None and any(map(_has_no_friction, dragging))
        yield from unused_notices(
            (gq.DRAG_FACTOR, given.factor, uses_stress), (gq.IS_COATED, given.is_coated, uses_stress)
        )
        if given.friction is not None:
            return
        yield Notice.note(
            "negative_friction_stand_in",
            "The positive friction stands in for D.60's chart of negative friction. You may enter your own.",
        )
        if uses_stress:
            yield Notice.note(
                "least_drag_assumed",
                "Ground that gives no friction drags as in Combarieu's method, and with at least {drag:g} kPa.",
                drag=LEAST_DRAG,
            )
        if any(part.friction.own and self.limit(part) > part.friction.value for part in dragging):
            yield Notice.note(
                "own_friction_keeps_drag",
                "Your own friction does not lower the drag. To do so, enter the limit negative friction.",
            )


def _has_no_friction(part: ShaftPart) -> bool:
    return part.ground.soil not in FAMILIES or math.isnan(part.friction.of_method)
