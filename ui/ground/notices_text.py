"""What is said under the table of formations, as HTML."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from html import escape

from ...pmt_core.errors import CalculationError
from ...pmt_core.formations.model import GroundModel
from ...pmt_core.ground.slices import Measure
from ...pmt_core.language import tr, trn
from ...pmt_core.notice import Notice, by_urgency, distinct
from ...pmt_core.reports.result_words import SEVERITY_COLOURS
from ..theme import ink


def notices_of(model: GroundModel) -> tuple[Notice, ...]:
    """Many logs lack p_f*, so it is spoken of only where it was typed."""
    groups = [one.notices for one in model.values]
    groups += [creep.notices for one in model.values if (creep := one.retained[Measure.CREEP]).typed]
    with suppress(CalculationError):
        groups.append(model.geometry.notices)
    return distinct(*groups)


def notices_html(model: GroundModel, of_proposal: Sequence[Notice], is_of_some: bool) -> str:
    lines = []
    if is_of_some:
        scope = tr("The statistics are those of the chosen borings. The retained values are those of the whole site.")
        lines.append(f"<b>{escape(scope)}</b>")
    lines += [
        f'<span style="color:{ink(SEVERITY_COLOURS[notice.severity])}">{notice.html}</span>'
        if notice.severity
        else notice.html
        for notice in by_urgency(distinct(of_proposal, notices_of(model)))
    ]
    tests = sum(not result.is_rejected for results in model.results for result in results)
    if count := tests - sum(len(one.samples) for one in model.values):
        lines.append(escape(trn("{count} test is in no formation.", "{count} tests are in no formation.", count)))
    lines.append(tr("A value in <b>bold</b> is your own. Empty its cell to go back to that of the tests."))
    return "".join(f'<div style="margin-bottom:2px">{line}</div>' for line in lines)
