"""What each boring shows of the ground model, for the foundations near it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ...ground.profile import GroundProfile
from ...ground.set_aside import unsettled_entries
from ...ground.slices import Measure
from ...model.formations import Formation, Span, span_at
from ...model.result import Result
from ...model.site import Boring
from ..geometry import without_gaps

LEAST_SHIFT = 0.1
"""No log places a boundary more closely (m)."""
LEAST_GAP = 1.0
"""Thinner ground (m) in no formation is topsoil, or lies between two tests."""


class Tested(NamedTuple):
    """The ground that one test stands for."""

    top: float
    base: float
    depth: float
    value: float
    span: Span | None


class Witness:
    """What one boring shows. Thousands of foundations may ask it, so its answers are kept."""

    def __init__(self, boring: Boring, results: Sequence[Result], formations: Sequence[Formation]) -> None:
        self.boring, self._results, self._formations = boring, results, formations

    def end_below(self, level: float | None) -> float:
        """The depth (m) of the end of its formations, under ground at this level."""
        own, end = self.boring.ground_level, self.boring.spans[-1].base
        # Under higher ground the same level is deeper, but the model stacks thicknesses, and so gains nothing by it.
        return end if level is None or own is None else max(LEAST_SHIFT, min(end, end + level - own))

    @cached_property
    def spans(self) -> list[Span]:
        return without_gaps(self.boring.spans) if self.boring.spans else []

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(span.formation for span in self.spans)

    @cached_property
    def tops(self) -> dict[str, float]:
        """The depth at which it reaches each formation, or passes its place in the order."""
        order = [one.name for one in self._formations]
        found: dict[str, float] = {}
        for span in self.spans:
            for name in order[: order.index(span.formation) + 1]:
                found.setdefault(name, span.top)
        return found

    @cached_property
    def misplaced(self) -> list[Span]:
        """The spans that the model stacks at other depths."""
        rank = {one.name: at for at, one in enumerate(self._formations)}
        ranks = [rank[span.formation] for span in self.spans]
        return [span for at, span in enumerate(self.spans) if not max(ranks[: at + 1]) == ranks[at] == min(ranks[at:])]

    @cached_property
    def untested_gaps(self) -> list[tuple[float, float]]:
        """The tops and bases of the ground that is in no formation, and that no test speaks for."""
        spans, depths = self.boring.spans, [one.depth for one in self.tested[Measure.LIMIT]]
        gaps = zip([0.0, *(span.base for span in spans)], (span.top for span in spans))
        return [
            (top, base) for top, base in gaps if base - top >= LEAST_GAP and not any(top < z < base for z in depths)
        ]

    @cached_property
    def tested(self) -> dict[Measure, list[Tested]]:
        profile = GroundProfile(self.boring, self._results)
        return {
            measure: [
                Tested(one.tested_top, one.tested_base, depth, one.value, span_at(self.boring.spans, depth))
                for one in measure.layers(profile)
                if (depth := one.test_depth) is not None and one.value > 0
            ]
            for measure in Measure
        }

    @cached_property
    def set_aside(self) -> list[float | None]:
        return [entry.depth for entry in unsettled_entries(self.boring)]


class Neighbour(NamedTuple):
    witness: Witness
    distance: float
    is_near: bool
    """It is within the radius."""
