"""The calculation note of one run."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....pmt_core import quantities as q
from ....pmt_core.design.steps import Step
from ....pmt_core.errors import CalculationError, arithmetic_guarded
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, Phrase
from ....pmt_core.quantities import loads as lq
from ...cases.parameters import running_case
from ..outputs.documents import write_note_file
from ..run import Run
from ..version import plugin_version
from .designer import Design, Designer, ResultT
from .inputs import input_columns, shown_value
from .schedule import explain_schedule
from .summary import summary_of

if TYPE_CHECKING:
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

_JUDGEMENT = (q.UTILISATION, q.GOVERNED_BY, q.VERDICT)


def new_note(run: Run) -> CalculationNote:
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

    title, case = run.algorithm.displayName(), running_case(run.parameters)
    note = CalculationNote(f"{case.name} · {title}" if case else title)
    note.aside(
        tr(
            "Calculation note for the site {site}, made on {time} with Pressuremeter for QGIS {version}, which is not "
            "certified against any standard. The manual gives the source and the checks of each method.",
            site=Path(run.text("SITE")).name,
            time=f"{datetime.datetime.now():%Y-%m-%d %H:%M}",
            version=plugin_version(),
        )
    )
    return note


def write_note(
    designer: Designer[Any, ResultT],
    run: Run,
    are_foundations: bool,
    designs: Sequence[Design[ResultT]],
    comparisons: Sequence[Sequence[Design[ResultT]]],
) -> str | None:
    if run.outputs.path("NOTE") is None:
        return None
    from ....pmt_core.reports.document.blocks import Contents

    note = new_note(run)
    note.heading(tr("Summary"))
    add_summary(designer, note, designs, are_foundations)
    if designer.SCHEDULING and are_foundations:
        explain_schedule(note, designer, designer.SCHEDULING, designs)
    try:
        with arithmetic_guarded():
            designer.introduce(note, run, designs)
    except CalculationError as error:
        note.notices([Notice.refusal(error)])
    severities = {index: designer.severity(one.result) for index, one in enumerate(designs) if one.result is not None}
    designed = sorted(severities, key=severities.__getitem__, reverse=True)
    shown = designed[: int(run.number("NOTE_CASES"))]
    note.left_out(len(designed) - len(shown))
    if len(shown) > 1:
        note.add(Contents())
    for index in run.progress.part(0.8, 0.84).over(shown):
        add_case(designer, note, designs[index], comparisons[index] if comparisons else ())
    return write_note_file(run, note, run.progress.part(0.84, 1))


def add_summary(
    designer: Designer[Any, ResultT], note: CalculationNote, designs: Sequence[Design[ResultT]], are_foundations: bool
) -> None:
    note.paragraph(" ".join(summary_of(designs, designer.HEADLINES)))
    # An input that is the same for every row is given once, and any other has a column.
    shared, varying = [], {}
    for quantity, given in input_columns(designer.INPUTS).items():
        values = [shown_value(given, one.values[given.key]) if one.values else None for one in designs]
        if len(found := {value for one, value in zip(designs, values) if one.values}) > 1:
            varying[quantity] = values
        else:
            shared += [Step(quantity, value) for value in found]
    if shared:
        note.steps(shared)
    names = [q.NAME, q.BORING] if are_foundations else [q.BORING]
    if any(one.ground and one.ground.boring_name is None for one in designs):
        names = [q.NAME]
    typed = [lq.TYPE] * any(one.foundation_type for one in designs)
    checked = _JUDGEMENT[:-1] if any(one.checks for one in designs) else ()
    note.rows(
        [*names, *varying, *designer.HEADLINES, *typed, *checked, q.VERDICT, q.IN_DOUBT, q.WARNING_COUNT],
        (
            [
                *(one.place.name, one.ground and one.ground.boring_name)[: len(names)],
                *(values[index] for values in varying.values()),
                *map(one.cells.get, designer.HEADLINES),
                *[one.foundation_type and one.foundation_type.mark] * len(typed),
                *(one.utilisation, one.governed_by)[: len(checked)],
                one.verdict if one.result else tr("not designed"),
                one.is_in_doubt if one.result else None,
                len(one.sentences),
            ]
            for index, one in enumerate(designs)
        ),
    )
    note.notices(_all_in_one(one) for one in designs if one.result is None)


def _all_in_one(refused: Design[ResultT]) -> Notice:
    """The refusal under the row's name, followed in the same paragraph by the row's other notices."""
    refusal, *others = {str(notice): notice for notice in refused.notices}.values()
    words = refusal.phrase
    for notice in others:
        words = Phrase("{first} {second}", (("first", words), ("second", notice)))
    return replace(refusal, phrase=words).about(refused.place.name)


def add_case(
    designer: Designer[Any, ResultT], note: CalculationNote, design: Design[ResultT], others: Sequence[Design[ResultT]]
) -> None:
    from ....pmt_core.ground.layered import LayeredProfile
    from ....pmt_core.reports.notes.layered_ground import ground_sentence

    if design.ground is None or design.values is None or design.result is None:
        return
    ground, values = design.ground, design.values
    note.heading(design.place.name, new_page=True)
    if isinstance(ground.profile, LayeredProfile):
        note.paragraph(ground_sentence(ground.profile))
    elif ground.words:
        note.paragraph(
            tr(
                "Designed on {boring}, {distance:.1f} m away ({rule}).",
                boring=ground.profile.boring.name,
                distance=ground.distance,
                rule=ground.words,
            )
        )
    note.subheading(tr("Inputs"))
    # A rare switch that was left off is not listed. One that was turned off is.
    given = [one for one in designer.INPUTS if not (one.advanced and one.default is False and not values[one.key])]
    note.steps(Step(one.quantity, shown_value(one, values[one.key])) for one in given)
    with note.guarded_by(partial(design.guarded, tr("Calculation note"))):
        designer.explain(note, ground.profile, design.result)
    if others:
        note.subheading(tr("Methods side by side"))
        note.rows(
            [q.METHOD, *designer.HEADLINES, *_JUDGEMENT],
            (
                [
                    designer.method_of(one),
                    *map(one.cells.get, designer.HEADLINES),
                    one.utilisation,
                    one.governed_by,
                    one.verdict,
                ]
                for one in others
            ),
        )
        note.notices(
            notice.about(designer.method_of(one) or "")
            for one in others
            for notice in one.notices
            if str(notice) not in design.sentences
        )
    note.subheading(q.WARNINGS.label)
    note.notices(design.all_notices)
    if not design.all_notices:
        note.paragraph(tr("There are none."))
    note.subheading(q.VERDICT.label)
    note.verdict(design.result.checks, design.is_in_doubt)
