"""The rows of a run's results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ....pmt_core import quantities as q
from ....pmt_core.notice import codes
from ....pmt_core.quantities import Quantity
from .. import compat
from ..run import Run
from .places import Places

if TYPE_CHECKING:
    from .algorithm import Design, DesignAlgorithm


def write_rows(
    algorithm: DesignAlgorithm, run: Run, name: str, places: Places, designs: Sequence[Design]
) -> str | None:
    is_points, rows = name == "OUTPUT", []
    if not is_points and not run.has(name):
        return None
    for design in designs:
        ground = design.ground
        cells: dict[Quantity, Any] = {q.BORING: design.place.name}
        if places.are_foundations:
            cells = {
                q.NAME: design.place.name,
                q.BORING: ground and ground.profile.boring.name,
                q.GROUND_USED: ground and ground.words,
                q.BORING_DISTANCE: ground and ground.distance,
            }
        if algorithm.methods:
            cells[q.METHOD] = algorithm.method_of(design)
        cells |= {quantity: algorithm.cell(design.result, quantity) for quantity in algorithm.COLUMNS}
        cells |= {q.VERDICT: design.verdict, q.IN_DOUBT: design.is_in_doubt, q.WARNINGS: " ".join(design.warnings)}
        cells[q.NOTICE_CODES] = " ".join(codes(design.notices))
        rows.append((design.place.point if is_points else None, list(cells.values())))
    return run.write(name, list(cells), rows, compat.POINT if is_points else compat.NO_GEOMETRY, places.system)
