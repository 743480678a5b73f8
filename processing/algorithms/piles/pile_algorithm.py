"""What the algorithms of axially loaded piles share: their tables, and the check of the user's own friction."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, cast

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.quantities import piles as pq
from ...framework.design.algorithm import Design, DesignAlgorithm
from ...framework.design.designer import CaseT, ResultT
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run

if TYPE_CHECKING:
    from ....pmt_core.design.piles.capacity import Capacity
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class PileAlgorithm(DesignAlgorithm[CaseT, ResultT]):
    def capacity(self, result: ResultT) -> Capacity:
        """A sized or a settled pile holds a capacity, and any other result is one."""
        return cast("Capacity", getattr(result, "capacity", result))

    def declare_more(self) -> None:
        declare_table(
            self,
            "CURVE",
            tr("Resistance with depth"),
            tr("A table of the resistances of piles of every length, 0.1 m apart."),
        )

    def more_outputs(self, run: Run, designs: Sequence[Design[ResultT]]) -> dict[str, Any]:
        run.warn_all(sentences(self._unused_frictions(designs)))
        return self.tables(run, designs)

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design[ResultT]]) -> None:
        note.notices(self._unused_frictions(designs))

    def tables(self, run: Run, designs: Sequence[Design[ResultT]]) -> dict[str, Any]:
        columns = (pq.TIP_DEPTH, pq.PILE_LENGTH, pq.TIP_RESISTANCE, pq.SHAFT_RESISTANCE, pq.COMPRESSION, pq.TENSION)
        return write_table(run, "CURVE", (*columns, pq.DESIGN_RESISTANCE), designs, self._with_depth)

    def _with_depth(self, profile: GroundProfile, result: ResultT) -> Iterable[Sequence[float | None]]:
        """A value that the method does not give is left empty."""
        from ....pmt_core.design.piles.capacity import resistance_with_depth

        capacity = self.capacity(result)
        curve = resistance_with_depth(profile, capacity.case, capacity.resistance.length)
        allowed = curve.limits.against(capacity.leading_load)
        rows = zip(curve.depth, curve.length, curve.tip, curve.shaft, curve.compression, curve.tension, allowed)
        return ([None if math.isnan(value) else value for value in row] for row in rows)

    def _unused_frictions(self, designs: Sequence[Design[ResultT]]) -> list[Notice]:
        capacities = [self.capacity(design.result) for design in designs if design.result is not None]
        used = {part.friction.own for capacity in capacities for part in capacity.parts}
        given = dict.fromkeys(entry for capacity in capacities for entry in capacity.case.own_frictions)
        return [
            Notice.note(
                "own_friction_unused", 'Your own friction "{entry}" applies to none of the piles.', entry=entry.text
            )
            for entry in given
            if entry not in used
        ]


def resistance_columns(capacity: str) -> dict[Quantity, str]:
    """`capacity` is the dotted path to a result's capacity, with its last dot."""
    paths = {
        pq.TIP_DEPTH: "resistance.depth",
        q.TIP_LEVEL: "tip_level",
        pq.BEARING_SOIL: "tip_soil",
        pq.SOCKET: "resistance.socket",
        pq.EQUIVALENT_LIMIT: "resistance.tip_terms.limit",
        pq.BEARING_FACTOR: "resistance.tip_terms.factor",
        pq.TIP_PRESSURE: "resistance.tip_terms.pressure",
        pq.TIP_RESISTANCE: "resistance.tip",
        pq.SHAFT_RESISTANCE: "resistance.shaft",
        pq.COMPRESSION: "resistance.compression",
        pq.TENSION: "resistance.tension",
        pq.CREEP_LOAD: "resistance.limits.creep",
        pq.REFUSAL_DEPTH: "refusal.depth",
        pq.LIMIT_STATE: "leading_load.state",
        pq.DESIGN_RESISTANCE: "design_resistance",
        q.UTILISATION: "utilisation",
    }
    return {quantity: capacity + path for quantity, path in paths.items()}
