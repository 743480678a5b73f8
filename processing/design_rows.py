"""The rows of a run's results, in its layer and in its log."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..pmt_core import quantities as q
from ..pmt_core.language import tr, trn
from ..pmt_core.quantities import Quantity
from ..pmt_core.text import listed
from . import compat
from .design_places import Places
from .run import Run

if TYPE_CHECKING:
    from .design_algorithm import Design, DesignAlgorithm

MOST_LOGGED_WARNINGS = 60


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
        rows.append((design.place.point if is_points else None, list(cells.values())))
    return run.write(name, list(cells), rows, compat.POINT if is_points else compat.NO_GEOMETRY, places.system)


def log_warnings(run: Run, designs: Sequence[Design]) -> None:
    """Each once, with the rows that it bears on. Refusals come first."""
    names: dict[str, list[str]] = {}
    for design in sorted(designs, key=lambda design: design.result is not None):
        for warning in design.warnings:
            names.setdefault(warning, []).append(design.place.name)
    for warning, found in list(names.items())[:MOST_LOGGED_WARNINGS]:
        run.warn(tr("{names}: {warning}", names=listed(found), warning=warning))
    if (rest := len(names) - MOST_LOGGED_WARNINGS) > 0:
        run.warn(trn("{count} more warning is in the results.", "{count} more warnings are in the results.", rest))
