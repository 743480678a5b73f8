"""The tables of a run: the results, with a row for each design, and optional ones such as the points of a curve."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterFeatureSink

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.notice import codes, sentences
from ....pmt_core.quantities import Quantity
from .. import compat
from ..base import Algorithm
from ..run import Row, Run
from .designer import Design, Designer, ResultT, Scheduling, value_at
from .inputs import FOUNDATIONS, Input, input_columns, shown_value
from .places import Places
from .schedule import type_cells, type_table

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile


def declare_table(algorithm: Algorithm, name: str, title: str, help_text: str) -> None:
    algorithm.add(QgsProcessingParameterFeatureSink(name, title, compat.TABLE_SOURCE, None, True, False), help_text)


def write_results(
    designer: Designer[Any, ResultT], run: Run, name: str, places: Places, designs: Sequence[Design[ResultT]]
) -> str | None:
    """OUTPUT is a layer of points. Any other output is an optional table with the same fields."""
    is_points = name == "OUTPUT"
    if not is_points and not run.has(name):
        return None
    inputs = input_columns(designer.INPUTS)
    cells = [_cells(designer, design, inputs, places) for design in designs]
    for quantity, path in designer.last_columns(run).items():
        for design, row in zip(designs, cells):
            row[quantity] = value_at(design.result, path.split("."))
    rows = [(design.place.point if is_points else None, list(row.values())) for design, row in zip(designs, cells)]
    return run.write(name, list(cells[0]), rows, compat.POINT if is_points else compat.NO_GEOMETRY, places.system)


def _cells(
    designer: Designer[Any, ResultT], design: Design[ResultT], inputs: Mapping[Quantity, Input], places: Places
) -> dict[Quantity, Any]:
    cells: dict[Quantity, Any] = {q.BORING: design.place.name}
    if places.are_foundations:
        ground = design.ground
        cells = {
            q.NAME: design.place.name,
            q.BORING: ground and ground.boring_name,
            q.GROUND_USED: ground and ground.words,
            q.BORING_DISTANCE: ground and ground.distance,
        }
    if designer.methods:
        cells[q.METHOD] = designer.method_of(design)
    cells.update(design.cells or dict.fromkeys(designer.COLUMNS))
    cells.update({q.VERDICT: design.verdict, q.IN_DOUBT: design.is_in_doubt})
    cells[q.WARNINGS] = " ".join([*design.sentences, *sentences(design.omissions)])
    # An algorithm that has one of these among its columns keeps it in its place.
    own = {quantity.field: quantity for quantity in cells}
    for quantity, value in ((q.UTILISATION, design.utilisation), (q.GOVERNED_BY, design.governed_by)):
        cells[own.get(quantity.field, quantity)] = value
    for quantity, one in inputs.items():
        cells[quantity] = shown_value(one, design.values[one.key]) if design.values else None
    if designer.SCHEDULING and places.are_foundations:
        cells.update(type_cells(designer.SCHEDULING, design))
    cells[q.NOTICE_CODES] = " ".join(codes(design.all_notices))
    if places.are_on_layers:
        cells.setdefault(q.GROUND_USED, design.ground and design.ground.words)
    return cells


def write_schedule(
    designer: Designer[Any, ResultT],
    scheduling: Scheduling,
    run: Run,
    places: Places,
    designs: Sequence[Design[ResultT]],
) -> str | None:
    from ...cartography.designs import name_fields

    if not run.has("SCHEDULE"):
        return None
    if not places.are_foundations:
        run.warn(tr("There is no schedule: it needs a layer of foundations."))
        return None
    columns, rows = type_table(designer, scheduling, designs)
    destination = run.write("SCHEDULE", columns, [(None, row) for row in rows])
    run.on_load(destination, places.titled(tr("Foundation schedule")), partial(name_fields, quantities=columns))
    return destination


def write_table(
    run: Run,
    name: str,
    columns: Sequence[Quantity],
    designs: Sequence[Design[ResultT]],
    rows_of: Callable[[GroundProfile, ResultT], Iterable[Sequence[Any]]],
) -> dict[str, str | None]:
    """`rows_of` takes a design's profile and result. Each row starts with the foundation's name and its boring's."""
    if not run.has(name):
        return {name: None}
    first = 0 if run.has(FOUNDATIONS) else 1
    title = run.algorithm.parameterDefinition(name).description()
    rows: list[Row] = []
    for design in run.progress.part(0.7, 0.8).over(designs):
        if design.ground and design.result is not None:
            names = [design.place.name, design.ground.boring_name][: 2 - first]
            with design.guarded(title):
                rows += [(None, [*names, *row]) for row in rows_of(design.ground.profile, design.result)]
    destination = run.write(name, [q.NAME, q.BORING, *columns][first:], rows)
    run.on_load(destination, title)
    return {name: destination}
