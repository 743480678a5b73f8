"""A schedule: the sized foundations of a layer, rounded to a few types and checked again at those sizes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterNumber

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.notice import Amount, Notice, Severity, by_urgency
from ....pmt_core.quantities import Quantity
from ....pmt_core.quantities import loads as lq
from ....pmt_core.verdict import Verdict
from .. import compat
from ..base import Algorithm
from ..run import Run
from .designer import Design, Designer, FoundationType, ResultT, Scheduling
from .inputs import input_columns, shown_value

if TYPE_CHECKING:
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

MOST_TYPES = 4


def declare_schedule(algorithm: Algorithm, scheduling: Scheduling) -> None:
    algorithm.add(
        QgsProcessingParameterNumber("TYPES", tr("Types in the schedule"), compat.INTEGER, MOST_TYPES, False, 1, 20),
        tr(
            "With a layer of foundations, the sizes of each shape are rounded up to this many types, and each "
            "foundation is checked again at the size of its type."
        ),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterNumber(
            "TYPE_STEP", tr("Step of the types' sizes (m)"), compat.DOUBLE, scheduling.step, False, 0.01, 10
        ),
        tr("The size of a type is a multiple of it."),
        advanced=True,
    )


def scheduled(
    designer: Designer[Any, ResultT], scheduling: Scheduling, run: Run, designs: Sequence[Design[ResultT]]
) -> list[Design[ResultT]]:
    """The same rows, each with its type if it has a size."""
    families: dict[tuple[Any, ...], list[int]] = {}
    for index, design in enumerate(designs):
        if design.values and design.cells.get(scheduling.least) is not None:
            families.setdefault(tuple(design.values[key] for key in scheduling.alike), []).append(index)
    found, marked_so_far = list(designs), 0
    for members in families.values():
        checks = _checked_as_types(designer, scheduling, run, [designs[index] for index in members])
        sizes = sorted({size for size, _ in checks})
        for index, (size, checked) in zip(members, checks):
            mark = f"{scheduling.letter}{marked_so_far + sizes.index(size) + 1}"
            found[index] = _of_type(
                designs[index], FoundationType(mark, size, checked.utilisation), checked, scheduling
            )
        marked_so_far += len(sizes)
    return found


def _checked_as_types(
    designer: Designer[Any, ResultT], scheduling: Scheduling, run: Run, designs: Sequence[Design[ResultT]]
) -> list[tuple[float, Design[ResultT]]]:
    from ....pmt_core.design.schedule import scheduled_sizes

    least = [design.cells[scheduling.least] for design in designs]

    @cache
    def checked(index: int, size: float) -> Design[ResultT]:
        run.progress.reach(0.7)
        design = designs[index]
        if abs(size - least[index]) < 1e-6:
            return design
        return designer.design_with(design.place, {**(design.values or {}), **scheduling.only(size)})

    def passes(index: int, size: float) -> bool:
        greatest = (designs[index].values or {})[scheduling.greatest]
        return (greatest is None or size <= greatest + 1e-6) and checked(index, size).verdict is Verdict.PASS

    sizes = scheduled_sizes(least, int(run.number("TYPES")), run.number("TYPE_STEP"), scheduling.power, passes)
    return [(size, checked(index, size)) for index, size in enumerate(sizes)]


def _of_type(
    design: Design[ResultT], own: FoundationType, checked: Design[ResultT], scheduling: Scheduling
) -> Design[ResultT]:
    """A larger foundation loads other ground, and so may be in doubt for a new reason."""
    known = {notice.code for notice in design.notices if notice.severity is Severity.DOUBT}
    doubts = [
        Notice.doubt(
            "type_in_doubt",
            "As type {mark}, of {size}: {warning}",
            mark=own.mark,
            size=Amount(scheduling.size, own.size),
            warning=notice,
        )
        for notice in checked.notices
        if notice.severity is Severity.DOUBT and notice.code not in known
    ]
    return replace(design, foundation_type=own, notices=by_urgency((*design.notices, *doubts)))


def type_cells(scheduling: Scheduling, design: Design[ResultT]) -> dict[Quantity, Any]:
    return dict(zip((lq.TYPE, scheduling.size, lq.TYPE_UTILISATION), design.foundation_type or [None] * 3))


def type_table(
    designer: Designer[Any, ResultT], scheduling: Scheduling, designs: Sequence[Design[ResultT]]
) -> tuple[list[Quantity], list[list[Any]]]:
    """The columns, and a row for each type. A last row with no mark has the foundations that have no size."""
    alike = input_columns([one for one in designer.INPUTS if one.key in scheduling.alike])
    by_mark: dict[str | None, list[Design[ResultT]]] = {}
    for design in designs:
        by_mark.setdefault(design.foundation_type and design.foundation_type.mark, []).append(design)
    rows = []
    for mark in sorted(by_mark, key=lambda mark: (mark is None, len(mark or ""), mark)):
        members = by_mark[mark]
        types, values = [one.foundation_type for one in members if one.foundation_type], members[0].values or {}
        rows.append(
            [
                mark or tr("no size"),
                *(shown_value(one, values[one.key]) if types else None for one in alike.values()),
                types[0].size if types else None,
                len(members),
                max((one.utilisation or 0.0 for one in types), default=None),
                sum(one.is_in_doubt for one in members),
                ", ".join(one.place.name for one in members),
            ]
        )
    totals = (lq.FOUNDATION_COUNT, q.UTILISATION, lq.DOUBT_COUNT, lq.FOUNDATION_NAMES)
    return [lq.TYPE, *alike, scheduling.size, *totals], rows


def explain_schedule(
    note: CalculationNote, designer: Designer[Any, ResultT], scheduling: Scheduling, designs: Sequence[Design[ResultT]]
) -> None:
    note.subheading(tr("Foundation schedule"))
    note.rows(*type_table(designer, scheduling, designs))
    note.aside(
        tr(
            "Each foundation is checked again at the size of its type, and the table gives the greatest utilisation. "
            "One that passes as no type keeps a size of its own."
        )
    )
