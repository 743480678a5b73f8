"""The note on the control of a treatment: the contract, the verdicts, the tests that fail and the gains."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ... import quantities as q
from ...decisions.acceptance.contract import CRITERIA, Contract, is_within
from ...decisions.acceptance.gain import Gain
from ...decisions.acceptance.verdicts import Acceptance
from ...figures.acceptance.before_and_after import draw_acceptance
from ...language import number, tr
from ...model.result import Result
from ...model.result_marks import doubt_key, lower_bound_key, with_marks
from ...quantities import acceptance as aq
from ...verdict import Verdict, verdict_of
from ..document.blocks import NO_VALUE, Cell, Column, Table, Tone
from ..document.rich_text import bold
from .calculation_note import CalculationNote, column_of, value_cell

Borings = Sequence[tuple[Acceptance, Gain]]
_ORDER = (Verdict.FAIL, Verdict.NOT_ASSESSED, Verdict.PASS)


def explain_site(note: CalculationNote, contract: Contract, borings: Borings) -> None:
    note.heading(tr("Contract"))
    ends = zip(
        (aq.TOP, aq.TOP_LEVEL, aq.BASE, aq.BASE_LEVEL),
        (
            contract.top or (0.0 if contract.top_level is None else None),
            contract.top_level,
            contract.base,
            contract.base_level,
        ),
    )
    rows = [
        [Cell(quantity.caption), Cell(number(value, ".2f"), value)] for quantity, value in ends if value is not None
    ]
    rows += [[Cell(quantity.caption), value_cell(quantity, value)] for _, quantity, value in contract.requirements()]
    note.table([tr("Quantity"), tr("Value")], rows, (1,))
    note.aside(
        tr(
            "The means are those of the tests in the range, ends included. The utilisation is the contract's value "
            "over the ground's. A boring whose tests are too few gets no verdict."
        )
    )
    note.heading(tr("Verdicts"))
    results = [found for found, _ in borings]
    by_column: list[tuple[q.Quantity, Sequence[Any]]] = [
        (q.BORING, [one.profile.boring.name for one in results]),
        (aq.TEST_COUNT, [one.test_count for one in results]),
    ]
    for criterion in contract.criteria or CRITERIA:
        figures = [one.figures.get(criterion.measure) for one in results]
        by_column.append((criterion.least, [one and one.least for one in figures]))
        by_column.append((criterion.mean, [one and one.mean for one in figures]))
    by_column.append((q.UTILISATION, [one.utilisation for one in results]))
    by_column += [(q.VERDICT, [one.verdict for one in results]), (q.IN_DOUBT, [one.is_in_doubt for one in results])]
    note.columns(by_column)
    if ranged := [one for one in borings if one[0].depths]:
        note.chart(tr("The tests of all the borings, with the contract's values."), draw_acceptance, contract, ranged)
    if failing := [(found, test.depth, test.result) for found in results for test in found.failing]:
        note.heading(aq.FAILING_COUNT.label)
        _tests_table(note, failing, with_names=True)
    _explain_gains(note, borings)


def explain_borings(note: CalculationNote, contract: Contract, borings: Borings, most: int) -> None:
    """Those that fail come first, and then those with no verdict."""
    ranked = sorted(borings, key=lambda one: (_ORDER.index(one[0].verdict), -(one[0].utilisation or 0.0)))
    note.left_out(max(len(ranked) - most, 0))
    for found, gain in ranked[:most]:
        _explain_boring(note, contract, found, gain)


def _explain_gains(note: CalculationNote, borings: Borings) -> None:
    compared = [(found, gain, gain.earlier) for found, gain in borings if gain.earlier]
    if not compared:
        return
    note.heading(tr("Gain over the earlier tests"))
    columns = [*map(column_of, (q.BORING, aq.EARLIER_BORING)), Column(tr("Distance"), "m", True)]
    for symbol in (column_of(one.mean).heading for one in CRITERIA):
        columns += [
            Column(tr("{symbol} before", symbol=symbol), "MPa", True),
            Column(tr("{symbol} after", symbol=symbol), "MPa", True),
            Column(tr("Gain"), "", True),
        ]
    rows = []
    for found, gain, earlier in compared:
        row = [Cell(found.profile.boring.name), Cell(earlier.boring.name)]
        row.append(Cell(number(gain.distance or 0.0, ".1f"), gain.distance))
        for criterion in CRITERIA:
            means = gain.means.get(criterion.measure)
            row += [value_cell(criterion.mean, one) for one in means or (None, None)]
            row.append(Cell(number(means.ratio, ".2f"), means.ratio) if means else Cell(NO_VALUE))
        rows.append(row)
    note.add(Table(columns, rows))
    note.aside(
        tr("The gain is the mean after over the mean before, in the part of the range that both borings tested.")
    )


def _explain_boring(note: CalculationNote, contract: Contract, found: Acceptance, gain: Gain) -> None:
    profile = found.profile
    note.heading(profile.boring.name, new_page=found.depths is not None)
    _explain_verdict(note, found)
    note.notices(one for one in (*found.notices, *gain.notices) if one.code != "check_failed")
    if found.depths is None:
        return
    top, base = found.depths
    caption = tr("The range is from {top:.2f} to {base:.2f} m below the ground.", top=top, base=base)
    if gain.earlier:
        words = {"name": gain.earlier.boring.name, "distance": gain.distance}
        caption += " " + (
            tr("The earlier tests are those of {name}, {distance:.1f} m away, at their own depths.", **words)
            if gain.rise is None
            else tr("The earlier tests are those of {name}, {distance:.1f} m away, at their own levels.", **words)
        )
    note.chart(caption, draw_acceptance, contract, [(found, gain)], height=3.4)
    tests = zip(profile.boring.tests, profile.results)
    _tests_table(note, [(found, test.depth, result) for test, result in tests if is_within(test.depth, top, base)])


def _explain_verdict(note: CalculationNote, found: Acceptance) -> None:
    if found.checks:
        rows: list[list[str | Cell]] = [
            [
                one.quantity.caption,
                *(value_cell(one.quantity, value) for value in (one.limit, one.demand)),
                value_cell(q.UTILISATION, one.utilisation),
                verdict_of([one]).label,
            ]
            for one in found.checks
        ]
        note.table([tr("Check"), tr("Value"), tr("Required"), q.UTILISATION.label, q.VERDICT.label], rows, (1, 2, 3))
    words = {
        Verdict.PASS: tr("The contract is met."),
        Verdict.FAIL: tr("FAILS: the contract is not met."),
        Verdict.NOT_ASSESSED: tr("Not assessed"),
    }
    if found.is_in_doubt:
        words[Verdict.PASS] = tr("Every check above is met, but the result is in doubt: read the warnings.")
    note.paragraph(bold(words[found.verdict]), Tone.FAILS if found.verdict is Verdict.FAIL else Tone.VERDICT)


def _tests_table(
    note: CalculationNote, tests: Sequence[tuple[Acceptance, float, Result]], with_names: bool = False
) -> None:
    if not tests:
        return
    has_levels = any(found.profile.boring.ground_level is not None for found, *_ in tests)
    places = [*[q.BORING] * with_names, q.DEPTH, *[q.ELEVATION] * has_levels]
    columns = [Column(one.label, one.unit, one.kind is float) for one in places]
    columns += [*(column_of(one.quantity) for one in CRITERIA), Column(tr("Under the contract's value"))]
    rows = []
    for found, depth, result in tests:
        boring = found.profile.boring
        level = None if boring.ground_level is None else boring.ground_level - depth
        row = [*[Cell(boring.name)] * with_names, Cell(number(depth, ".2f"), depth)]
        row += [value_cell(q.ELEVATION, level)] * has_levels
        for criterion in CRITERIA:
            name = criterion.measure.attribute
            cell = value_cell(criterion.quantity, getattr(result, name))
            row.append(cell if cell.value is None else Cell(with_marks(cell.text, result, name), cell.value))
        checks = [check for one in found.failing if math.isclose(one.depth, depth) for check in one.checks]
        failed = ", ".join(column_of(one.quantity).heading for one in checks)
        rows.append([*row, Cell(q.REJECTED.label if result.is_rejected else failed)])
    note.add(Table(columns, rows))
    texts = " ".join(cell.text for row in rows for cell in row[-3:-1])
    if keys := [key for key in (lower_bound_key(), doubt_key()) if key[0] in texts]:
        note.aside(". ".join(keys) + ".")
