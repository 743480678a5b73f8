"""The calculation note of one run."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.language import tr, trn
from ..run import Run
from ..version import plugin_version
from .inputs import shown_value

if TYPE_CHECKING:
    from ....pmt_core.reports.notes.calculation_note import CalculationNote
    from .algorithm import Design, DesignAlgorithm


def write_note(
    algorithm: DesignAlgorithm,
    run: Run,
    are_foundations: bool,
    designs: Sequence[Design],
    comparisons: Sequence[Sequence[Design]],
) -> str | None:
    if run.outputs.path("NOTE") is None:
        return None
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

    note = CalculationNote(algorithm.displayName())
    note.aside(
        tr(
            "Calculation note for the site {site}, made on {time} with Pressuremeter for QGIS {version}, which is not "
            "certified against any standard. The manual gives the source and the checks of each method.",
            site=Path(run.text("SITE")).name,
            time=f"{datetime.datetime.now():%Y-%m-%d %H:%M}",
            version=plugin_version(),
        )
    )
    note.heading(tr("Summary"))
    _add_summary(algorithm, note, designs, are_foundations)
    algorithm.introduce(note, run, designs)
    designed = [index for index, design in enumerate(designs) if design.result is not None]
    designed.sort(key=lambda index: algorithm.severity(designs[index].result), reverse=True)
    shown = designed[: int(run.number("NOTE_CASES"))]
    if rest := len(designed) - len(shown):
        note.aside(
            trn(
                "The calculations follow, worst first. {count} is left out: its warnings are in the results.",
                "The calculations follow, worst first. {count} are left out: their warnings are in the results.",
                rest,
            )
        )
    for index in run.progress.part(0.8, 1).over(shown):
        _add_case(algorithm, note, designs[index], comparisons[index] if comparisons else ())
    return run.outputs.write_file("NOTE", note.html().encode())


def _add_summary(
    algorithm: DesignAlgorithm, note: CalculationNote, designs: Sequence[Design], are_foundations: bool
) -> None:
    names = [q.NAME, q.BORING] if are_foundations else [q.BORING]
    note.rows(
        [*names, *algorithm.HEADLINES, q.VERDICT, q.IN_DOUBT, q.WARNING_COUNT],
        (
            [
                *(one.place.name, one.ground and one.ground.profile.boring.name)[: len(names)],
                *(algorithm.cell(one.result, quantity) for quantity in algorithm.HEADLINES),
                one.verdict if one.result else tr("not designed"),
                one.is_in_doubt if one.result else None,
                len(one.warnings),
            ]
            for one in designs
        ),
    )
    note.warnings(
        tr("{names}: {warning}", names=one.place.name, warning=" ".join(one.warnings))
        for one in designs
        if one.result is None
    )


def _add_case(algorithm: DesignAlgorithm, note: CalculationNote, design: Design, others: Sequence[Design]) -> None:
    from ....pmt_core.design.steps import Step

    if design.ground is None or design.values is None:
        return
    ground, values = design.ground, design.values
    note.heading(design.place.name, new_page=True)
    if ground.words:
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
    given = [one for one in algorithm.INPUTS if not (one.advanced and one.default is False and not values[one.key])]
    note.steps(Step(one.quantity, shown_value(one, values[one.key])) for one in given)
    algorithm.explain(note, ground.profile, design.result)
    if others:
        note.subheading(tr("Methods side by side"))
        note.rows(
            [q.METHOD, *algorithm.HEADLINES, q.VERDICT],
            (
                [algorithm.method_of(one), *(algorithm.cell(one.result, c) for c in algorithm.HEADLINES), one.verdict]
                for one in others
            ),
        )
        note.notices(
            notice.about(algorithm.method_of(one) or "")
            for one in others
            for notice in one.notices
            if str(notice) not in design.warnings
        )
    note.subheading(q.WARNINGS.label)
    note.notices(design.notices)
    if not design.warnings:
        note.paragraph(tr("There are none."))
    note.subheading(q.VERDICT.label)
    note.verdict(design.result.checks, design.is_in_doubt)
