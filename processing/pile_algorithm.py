"""What the algorithms of axially loaded piles share: their tables, and the check of the user's own friction."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFeatureSink

from ..pmt_core import quantities as q
from ..pmt_core.language import tr
from ..pmt_core.quantities import Quantity
from ..pmt_core.quantities import piles as pq
from . import compat
from .design_algorithm import Design, DesignAlgorithm
from .design_inputs import FOUNDATIONS
from .run import Run

if TYPE_CHECKING:
    from ..pmt_core.design.piles.capacity import Capacity
    from ..pmt_core.reports.calculation_note import CalculationNote


class PileAlgorithm(DesignAlgorithm):
    def capacity(self, result: Any) -> Capacity:
        capacity: Capacity = getattr(result, "capacity", result)
        return capacity

    def declare_table(self, name: str, title: str, help_text: str) -> None:
        self.add(QgsProcessingParameterFeatureSink(name, title, compat.TABLE_SOURCE, None, True, False), help_text)

    def declare_more(self) -> None:
        self.declare_table(
            "CURVE",
            tr("Resistance with depth"),
            tr("A table of the resistances of piles of every length, 0.1 m apart."),
        )

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        for warning in self._unused_frictions(designs):
            run.warn(warning)
        return self.tables(run, designs)

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design]) -> None:
        note.warnings(self._unused_frictions(designs))

    def tables(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        columns = (pq.TIP_DEPTH, pq.PILE_LENGTH, pq.TIP_RESISTANCE, pq.SHAFT_RESISTANCE, pq.COMPRESSION, pq.TENSION)
        return self.write_table(run, "CURVE", (*columns, pq.DESIGN_RESISTANCE), designs, self._with_depth)

    def write_table(
        self,
        run: Run,
        name: str,
        columns: Sequence[Quantity],
        designs: Sequence[Design],
        rows_of: Callable[[Design], Iterable[Sequence[float]]],
    ) -> dict[str, Any]:
        """Each design's rows, after its name. A value that the method does not give is left empty."""
        if not run.has(name):
            return {name: None}
        names = [q.NAME, q.BORING] if run.has(FOUNDATIONS) else [q.BORING]
        rows = []
        for design in run.progress.part(0.8, 0.8).over(designs):
            if design.result is not None and design.ground:
                cells = (design.place.name, design.ground.profile.boring.name)[: len(names)]
                rows += [(None, [*cells, *(None if math.isnan(v) else v for v in row)]) for row in rows_of(design)]
        destination = run.write(name, [*names, *columns], rows)
        run.on_load(destination, self.parameterDefinition(name).description())
        return {name: destination}

    def _with_depth(self, design: Design) -> Iterable[Sequence[float]]:
        from ..pmt_core.design.piles.capacity import resistance_with_depth

        if design.ground is None:
            return ()
        capacity = self.capacity(design.result)
        curve = resistance_with_depth(design.ground.profile, capacity.case, capacity.resistance.length)
        allowed = curve.limits.against(capacity.case.chief_load)
        return zip(curve.depth, curve.length, curve.tip, curve.shaft, curve.compression, curve.tension, allowed)

    def _unused_frictions(self, designs: Sequence[Design]) -> list[str]:
        capacities = [self.capacity(design.result) for design in designs if design.result is not None]
        used = {part.friction.own for capacity in capacities for part in capacity.parts}
        given = dict.fromkeys(entry for capacity in capacities for entry in capacity.case.own_frictions)
        return [
            tr('Your own friction "{entry}" applies to none of the piles.', entry=entry.text)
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
        pq.LIMIT_STATE: "case.chief_load.state",
        pq.DESIGN_RESISTANCE: "design_resistance",
        q.UTILISATION: "utilisation",
    }
    return {quantity: capacity + path for quantity, path in paths.items()}
