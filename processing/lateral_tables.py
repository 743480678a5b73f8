"""The optional tables of a pile or a wall: many rows for each design."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from qgis.core import QgsProcessingParameterFeatureSink

from ..pmt_core import quantities as q
from ..pmt_core.language import tr
from ..pmt_core.quantities import Quantity
from . import compat
from .design_algorithm import Design, DesignAlgorithm
from .design_inputs import FOUNDATIONS
from .run import Run


class Table(NamedTuple):
    """`title` and `help` are `marked`."""

    key: str
    title: str
    help: str
    columns: Sequence[Quantity]

    def declare(self, algorithm: DesignAlgorithm) -> None:
        sink = QgsProcessingParameterFeatureSink(self.key, tr(self.title), compat.TABLE_SOURCE, None, True, False)
        algorithm.add(sink, tr(self.help))

    def write(
        self, run: Run, designs: Sequence[Design], rows_of: Callable[[Any], Sequence[Sequence[Any]]]
    ) -> str | None:
        if not run.has(self.key):
            return None
        names = [q.NAME, q.BORING] if run.has(FOUNDATIONS) else [q.BORING]
        rows = [
            (None, [*(design.place.name, design.ground.profile.boring.name)[: len(names)], *row])
            for design in designs
            if design.ground and design.result
            for row in rows_of(design.result)
        ]
        destination = run.write(self.key, [*names, *self.columns], rows)
        run.on_load(destination, tr(self.title))
        return destination
