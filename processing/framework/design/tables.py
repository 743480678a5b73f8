"""Optional tables with several rows for each design, such as the points of a curve."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFeatureSink

from ....pmt_core import quantities as q
from ....pmt_core.quantities import Quantity
from .. import compat
from ..base import Algorithm
from ..run import Run
from .inputs import FOUNDATIONS

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile
    from .algorithm import Design


def declare_table(algorithm: Algorithm, name: str, title: str, help_text: str) -> None:
    algorithm.add(QgsProcessingParameterFeatureSink(name, title, compat.TABLE_SOURCE, None, True, False), help_text)


def write_table(
    run: Run,
    name: str,
    columns: Sequence[Quantity],
    designs: Sequence[Design],
    rows_of: Callable[[GroundProfile, Any], Iterable[Sequence[Any]]],
) -> dict[str, str | None]:
    """`rows_of` takes a design's profile and result. Each row starts with the foundation's name and its boring's."""
    if not run.has(name):
        return {name: None}
    first = 0 if run.has(FOUNDATIONS) else 1
    rows = [
        (None, [design.place.name, design.ground.profile.boring.name, *row][first:])
        for design in run.progress.part(0.7, 0.8).over(designs)
        if design.ground and design.result is not None
        for row in rows_of(design.ground.profile, design.result)
    ]
    destination = run.write(name, [q.NAME, q.BORING, *columns][first:], rows)
    run.on_load(destination, run.algorithm.parameterDefinition(name).description())
    return {name: destination}
