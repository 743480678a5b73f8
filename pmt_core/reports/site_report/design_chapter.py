"""The report's chapter of design cases. Each case is its own note, cut to a length that a client reads."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import dropwhile
from typing import Any, NamedTuple

from ... import quantities as q
from ...language import tr, trn
from ...notice import Notice, Severity, urgency
from ...quantities import Quantity, UnitSystem
from ...quantities.loads import FOUNDATION_NAMES
from ...text import listed, quoted
from ...verdict import Verdict
from ..document.blocks import NO_VALUE, Block, Cell, Column, Drawing, Heading, Paragraph, Table, Tone, lowered
from ..document.rich_text import bold, notice_text, unmarked
from ..notes.calculation_note import CalculationNote, value_cell
from .report import Chapter

MOST_ROWS, MOST_DOUBTS, MOST_WARNINGS, MOST_NAMES = 40, 20, 8, 12
"""So much of each case is printed. The workbook has all."""
_DOUBTS = (q.IN_DOUBT, q.HAS_RESERVATIONS)


class CaseRow(NamedTuple):
    cells: Mapping[str, Any]
    """By field, in the core's units."""
    notices: Sequence[Notice] = ()

    @property
    def name(self) -> str:
        return str(next(iter(self.cells.values())))

    @property
    def verdict(self) -> Verdict:
        return self.cells.get(q.VERDICT.field) or Verdict.NOT_ASSESSED

    @property
    def utilisation(self) -> float | None:
        return self.cells.get(q.UTILISATION.field)

    @property
    def is_in_doubt(self) -> bool:
        return any(self.cells.get(one.field) for one in _DOUBTS)

    @property
    def is_refused(self) -> bool:
        return any(notice.code == "no_result" for notice in self.notices)

    @property
    def severity(self) -> tuple[bool, bool, float]:
        return self.verdict is Verdict.FAIL, self.is_refused, self.utilisation or 0.0


@dataclass(frozen=True)
class ReportedCase:
    name: str
    kind: str = ""
    """The title of its algorithm."""
    refusal: str = ""
    """Why it cannot be run. It then has nothing more."""
    basis: str = ""
    """The borings and the layers on which it was computed, in words."""
    rows: Sequence[CaseRow] = ()
    note: Sequence[Block] = ()
    """Its first heading on a new page ends the summary, and starts the worst row's calculation."""
    map: Drawing | None = None
    warnings: Sequence[str] = ()
    """Those of the whole run."""

    def count(self, verdict: Verdict) -> int:
        return sum(row.verdict is verdict for row in self.rows)

    @cached_property
    def calculation(self) -> list[Block]:
        return list(dropwhile(lambda one: not (isinstance(one, Heading) and one.new_page), lowered(self.note, 0)))

    @cached_property
    def summary(self) -> list[Block]:
        """Without the note's opening aside, which says when it was made."""
        blocks = list(dropwhile(lambda one: getattr(one, "tone", None) is Tone.ASIDE, lowered(self.note, 0)))
        return [one for one in blocks[: len(blocks) - len(self.calculation)] if one != Heading(tr("Summary"))]

    @property
    def fails_as_a_whole(self) -> bool:
        """A check of all the rows together, as that of a model pile, may fail where each row passes."""
        return any(isinstance(one, Paragraph) and one.tone is Tone.FAILS for one in self.summary)


def plain_note(rows: Sequence[CaseRow], columns: Sequence[Quantity], said: Sequence[str]) -> list[Block]:
    """For an algorithm that writes no note. Its log ends with the summary, and gives advice under a row's name."""
    note = CalculationNote("")
    note.paragraph("".join(said[-1:]))
    note.columns((one, [row.cells.get(one.field) for row in rows]) for one in columns)
    note.warnings(line for line in said[:-1] if is_about_a_row(line, rows))
    return note.blocks


def is_about_a_row(line: str, rows: Sequence[CaseRow]) -> bool:
    return any(re.match(r"\s*[:(]", line[len(row.name) :]) for row in rows if line.startswith(row.name))


def design_chapter(cases: Sequence[ReportedCase], units: UnitSystem, is_of_some_borings: bool) -> Chapter:
    said = [
        tr(
            "Each case was computed for this report, from the site's data as they are today. A utilisation above 1 "
            "fails. Only the checks that are listed were made, by a program that is not certified against any standard."
        )
    ]
    if is_of_some_borings:
        said.append(tr("This report is of some borings only, but each case keeps its own, which it names."))
    if units is not UnitSystem.SI:
        said.append(bold(tr("This chapter is in SI units.")))
    blocks: list[Block] = [Paragraph(" ".join(said)), _overview(cases)]
    blocks += [Paragraph(not_run_sentence(case), Tone.FAILS) for case in cases if case.refusal]
    for index, case in enumerate(case for case in cases if not case.refusal):
        blocks += [Heading(case.name, new_page=index > 0), *_case_blocks(case)]
    return Chapter(tr("Design cases"), blocks, _findings(cases))


def not_run_sentence(case: ReportedCase) -> str:
    return tr('The case "{name}" was not run. {reason}', name=case.name, reason=case.refusal)


def _findings(cases: Sequence[ReportedCase]) -> Paragraph:
    rows = [row for case in cases for row in case.rows]
    verdicts = Counter(row.verdict for row in rows)
    said = [trn("There is {count} design case.", "There are {count} design cases.", len(cases))]
    whole = [quoted(case.name) for case in cases if case.fails_as_a_whole and not case.count(Verdict.FAIL)]
    if whole:
        said.append(bold(tr("A check of the whole site fails in {cases}.", cases=listed(whole))))
    if failing := [quoted(case.name) for case in cases if case.count(Verdict.FAIL)]:
        words = {"total": len(rows), "cases": listed(failing)}
        count = verdicts[Verdict.FAIL]
        said.append(
            bold(
                trn(
                    "{count} result of {total} fails, in {cases}.",
                    "{count} results of {total} fail, in {cases}.",
                    count,
                    **words,
                )
            )
        )
    elif not whole and (count := verdicts[Verdict.PASS]):
        said.append(
            trn(
                "{count} result of {total} passes, and none fails.",
                "{count} results of {total} pass, and none fails.",
                count,
                total=len(rows),
            )
        )
    if count := verdicts[Verdict.NOT_ASSESSED]:
        said.append(trn("{count} result has no verdict.", "{count} results have no verdict.", count))
    if count := sum(row.is_in_doubt for row in rows):
        said.append(trn("{count} result is in doubt.", "{count} results are in doubt.", count))
    if broken := [quoted(case.name) for case in cases if case.refusal]:
        said.append(bold(tr("Not run: {cases}.", cases=listed(broken))))
    is_clear = not any(row.is_in_doubt or row.verdict is not Verdict.PASS for row in rows)
    tone = Tone.FAILS if failing or whole or broken else Tone.VERDICT if is_clear else Tone.WARNING
    return Paragraph(" ".join(said), tone)


def _overview(cases: Sequence[ReportedCase]) -> Table:
    def row(case: ReportedCase) -> list[Cell]:
        if case.refusal:
            return [Cell(case.name), Cell(case.kind), *[Cell(NO_VALUE)] * 6, Cell(bold(tr("not run")))]
        weighs_doubt = any(one.field in case.rows[0].cells for one in _DOUBTS) if case.rows else False
        counts = [*map(case.count, Verdict), sum(one.is_in_doubt for one in case.rows) if weighs_doubt else None]
        shown = case.calculation[0] if case.calculation else None
        checked = (one for one in case.rows if one.utilisation is not None)
        worst = max(checked, key=lambda one: (one.utilisation, one.name == getattr(shown, "text", "")), default=None)
        return [
            Cell(case.name),
            Cell(case.kind),
            *(Cell(NO_VALUE if count is None else str(count), count) for count in counts),
            value_cell(q.UTILISATION, worst and worst.utilisation),
            Cell(worst.name if worst else NO_VALUE),
            Cell(_verdict_words(case)),
        ]

    numbers = (tr("Passing"), tr("Failing"), tr("No verdict"), q.IN_DOUBT.label, tr("Greatest utilisation"))
    columns = [Column(tr("Case")), Column(tr("Calculation")), *(Column(one, is_number=True) for one in numbers)]
    return Table([*columns, Column(tr("Found at")), Column(q.VERDICT.label)], list(map(row, cases)))


def _verdict_words(case: ReportedCase) -> str:
    """A case passes only if every row does."""
    if case.count(Verdict.FAIL) or case.fails_as_a_whole:
        return bold(Verdict.FAIL.label)
    if not case.count(Verdict.PASS):
        return Verdict.NOT_ASSESSED.label
    if case.count(Verdict.NOT_ASSESSED):
        return tr("incomplete")
    return tr("passes, in doubt") if any(row.is_in_doubt for row in case.rows) else Verdict.PASS.label


def _case_blocks(case: ReportedCase) -> Iterator[Block]:
    said = {unmarked(block.text) for block in case.summary if isinstance(block, Paragraph)}
    methods = dict.fromkeys(filter(None, (row.cells.get(q.METHOD.field) for row in case.rows)))
    method = tr("Method: {names}.", names=listed(methods)) if methods else ""
    yield Paragraph(" ".join(filter(None, (bold(f"{case.kind}."), method, case.basis))))
    yield from (Paragraph(text, Tone.WARNING) for text in case.warnings if text not in said)
    yield from _summary_blocks(case)
    yield from _doubts(case.rows)
    if case.calculation and isinstance(heading := case.calculation[0], Heading):
        title = tr("Governing calculation: {name}", name=heading.text) if len(case.rows) > 1 else tr("Calculation")
        yield Heading(title, 2)
        yield from lowered(case.calculation[1:])


def _summary_blocks(case: ReportedCase) -> Iterator[Block]:
    """The map goes before the table of the rows, which unlike it can run on to the next page."""
    blocks, plan, names = case.summary, case.map, [row.name for row in case.rows]
    warnings = [at for at, one in enumerate(blocks) if isinstance(one, Paragraph) and one.tone is Tone.WARNING]
    left_out = set(warnings[MOST_WARNINGS:])
    for at, block in enumerate(blocks):
        is_of_rows = isinstance(block, Table) and [cells[0].text for cells in block.rows] == names
        if plan and (is_of_rows or isinstance(block, Heading)):
            yield from (Heading(tr("Map"), 2), plan)
            yield from [Heading(tr("Results"), 2)] * is_of_rows
            plan = None
        if isinstance(block, Table):
            severities = [row.severity for row in case.rows] if is_of_rows else None
            yield from _abridged(_with_fewer_names(block), MOST_ROWS, severities)
        elif isinstance(block, Heading):
            yield replace(block, rank=2, new_page=False)
        elif at not in left_out:
            yield block
        elif at == warnings[-1]:
            more = trn("{count} more warning is left out.", "{count} more warnings are left out.", len(left_out))
            yield Paragraph(more, Tone.WARNING)
    if plan:
        yield from (Heading(tr("Map"), 2), plan)


def _abridged(table: Table, most: int, severities: Sequence[Any] | None = None) -> Iterator[Block]:
    """With `severities` it keeps the worst rows, in their own order. Otherwise it keeps the first."""
    total = len(table.rows)
    ranked = sorted(range(total), key=severities.__getitem__, reverse=True) if severities else range(total)
    shown = [table.rows[at] for at in sorted(ranked[:most])]
    if total > most and severities:
        words = tr("These are the {count} worst rows of {total}. The workbook has all:", count=most, total=total)
        yield Paragraph(words)
    elif total > most:
        yield Paragraph(
            tr("These are the first {count} rows of {total}. The workbook has all:", count=most, total=total)
        )
    yield replace(table, rows=shown, whole=table.whole or table)


def _with_fewer_names(table: Table) -> Table:
    """A schedule names every foundation of each type."""
    if table.columns[-1].heading != FOUNDATION_NAMES.label:
        return table
    rows = [[*cells[:-1], Cell(listed(cells[-1].text.split(", "), MOST_ROWS))] for cells in table.rows]
    return replace(table, rows=rows, whole=table)


def _doubts(rows: Sequence[CaseRow]) -> Iterator[Block]:
    """Each sentence once, with the rows that it bears on. Every kind of doubt comes before a second of any kind."""
    says_refusals = sum(row.is_refused for row in rows) > MOST_WARNINGS
    names: dict[str, list[str]] = {}
    notices: dict[str, Notice] = {}
    for row in rows:
        for notice in row.notices if says_refusals or not row.is_refused else ():
            if notice.severity >= Severity.DOUBT:
                names.setdefault(text := notice_text(notice), []).append(row.name)
                notices[text] = notice
    has_notices = any(row.notices for row in rows)
    for row in () if has_notices else rows:
        if text := row.cells.get(q.WARNINGS.field) or "":
            names.setdefault(text, []).append(row.name)
    if not names:
        return
    texts = sorted(names, key=lambda text: -len(names[text]))
    if has_notices:
        seen: Counter[str] = Counter()
        turns = {}
        for text in texts:
            turns[text] = seen[notices[text].code] if len(texts) > MOST_DOUBTS else 0
            seen[notices[text].code] += 1
        texts.sort(key=lambda text: (turns[text], urgency(notices[text]), notices[text].code))

    def table(most: int) -> Table:
        cells = [[Cell(listed(dict.fromkeys(names[text]), most)), Cell(text)] for text in texts]
        return Table([Column(tr("Found at")), Column(q.WARNINGS.label)], cells)

    yield Heading(tr("Doubts") if has_notices else q.WARNINGS.label, 2)
    yield from _abridged(replace(table(MOST_NAMES), whole=table(len(rows))), MOST_DOUBTS)
