"""What the account says of a table: how it was understood, what was guessed, and what was not used."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import product

from ...language import marked, tr, trn
from ...text import joined, listed, quoted
from ...units import PRESSURE, VOLUME
from ..account import sentence
from ..findings import Findings
from .block_tables import BOUND_SIGNS, bound_mark_columns, pass_over_remark
from .grids.sheet import Sheet
from .layout.block import LABELLED, OF_THE_RESULT, READINGS, RESULTS, Block, Label
from .records.column import shortened
from .records.table import Table, rows_read_as
from .wording.cell_words import casts_doubt
from .wording.headings import CHOSEN
from .wording.matching import concepts_in
from .wording.meanings import MEANINGS
from .wording.unit_words import dimension_of

_PLAIN_ENOUGH = ({"name"}, {"point"}, {"number"})
"""Vague headings that need no warning: "ID" and "Code" for a boring, and "No." for a reading."""
_SIDE_READINGS = {"30s", "figure", "creep", "cell"}
_LACKS = {
    ("boring",): marked("this table of {kinds} gives no boring. Give the import the boring's name."),
    ("depth",): marked(
        "this table of {kinds} gives no depth. Give the import the test's depth, or add it to the file."
    ),
    ("boring", "depth"): marked(
        "this table of {kinds} gives no boring and no depth. Give the import the boring's name and the test's depth."
    ),
}


def why_unknown(sheet: Sheet, block: Block | None) -> str:
    if not any(map(any, sheet.rows)):
        return tr("it is empty.")
    if block is None or not block.column_meanings:
        return tr("it has no table with known headings. Point at its columns in the import dialog, or give a mapping.")
    known = listed(MEANINGS[heading.meaning].label for heading in block.headings.values() if heading.meaning)
    unknown = _quoted([heading.text for heading in block.headings.values() if heading.text and not heading.meaning])
    sentences = [
        tr("row {row} has {known}, which is too little for any kind of table.", row=block.place.row, known=known),
        tr("Not recognised: {unknown}.", unknown=unknown) if unknown else "",
        tr("If it holds tests, point at its columns in the import dialog, or give a mapping."),
    ]
    return " ".join(filter(None, sentences))


def tell_of_cover(sheet: Sheet, labels: Sequence[Label], findings: Findings) -> None:
    findings.note(sheet.place, tr("its labelled cells are read, for the whole workbook."))
    headings = [label.heading for label in labels]
    unused = [h.text for h in headings if h.is_loose or h.meaning not in LABELLED - {"depth", "kind"}]
    if unused:
        findings.note(sheet.place, sentence("labels not used: {unused}.", unused=_quoted(list(dict.fromkeys(unused)))))


def why_incomplete(block: Block) -> str:
    if READINGS not in block.kinds and "depth" in block.lacking:
        return tr("this table of results gives no depth. Add a column of depths, or point at it in the import dialog.")
    return tr(_LACKS[tuple(block.lacking)], kinds=joined(map(tr, block.kinds)))


def tell_of_table(block: Block, table: Table, read: set[int]) -> None:
    parts = [rows_read_as(len(read), joined(map(tr, block.kinds)))]
    if block.title_rows:
        used = [label for name, label in block.labels.items() if name in table.used and label.value_cell]
        labels = listed((f"{label.heading.text.rstrip(' :')} {shortened(label.value)}" for label in used), most=15)
        parts.append(
            trn("{count} row above the headings", "{count} rows above the headings", len(block.title_rows))
            + (f" ({labels})" if labels else "")
        )
    if block.repeated_headings:
        parts.append(
            trn("the headings repeated {count} time", "the headings repeated {count} times", block.repeated_headings)
        )
    account = reduce(lambda first, second: tr("{first}; {second}", first=first, second=second), parts)
    table.findings.note(table.place, sentence("{account}.", account=account))
    table.tell_of_unread_rows(read)
    _tell_of_guesses(block, table)
    _tell_of_unused(block, table)
    if READINGS in block.kinds:
        _tell_of_other_readings(block, table.findings)
    if RESULTS in block.kinds and READINGS in block.kinds and block.labels.keys() & set(OF_THE_RESULT):
        table.findings.note(table.place, tr("the results on the sheet are stored as reported, beside its readings."))
    elif RESULTS in block.kinds:
        _tell_of_remarks(block, table.findings)


def _tell_of_guesses(block: Block, table: Table) -> None:
    headings = [
        *block.headings.values(),
        *(one.heading for one in block.labels.values() if one is not block.site_label),
    ]
    for heading in headings:
        if heading.is_guess and heading.meaning in table.used and heading.concepts not in _PLAIN_ENOUGH:
            guess = tr(
                '"{heading}" is taken for the {label}. If that is wrong, correct it in the import dialog or a mapping.',
                heading=shortened(heading.text),
                label=MEANINGS[heading.meaning].label,
            )
            table.findings.warn(table.place, guess)


def _tell_of_unused(block: Block, table: Table) -> None:
    sheet, findings = block.sheet, table.findings
    read = table.used | ({"depth_range"} if "top" in table.used else set())
    unused = [heading.text for heading in block.headings.values() if heading.text and heading.meaning not in read]
    if not block.has_neighbours:
        others = set(range(max((len(sheet.rows[row]) for row in block.rows), default=0))) - block.headed_columns
        filled = [column for column in sorted(others) if any(sheet.cell(row, column) for row in block.rows)]
        unused += [tr("column {number}", number=column + 1) for column in filled]
    if unused:
        findings.note(table.place, sentence("columns not used: {unused}.", unused=_quoted(unused)))
    labels = [*block.unused_labels, *filter(None, [block.site_label])]
    labels = [label for label in labels if label not in block.labels.values()]
    if texts := list(dict.fromkeys(label.heading.text for label in labels if label.heading.text)):
        findings.note(table.place, sentence("labels not used: {unused}.", unused=_quoted(texts)))
    known = [label for label in [*labels, *block.labels.values()] if label.heading.meaning]
    labelled = {label.value_cell[0] for label in known if label.value_cell}
    for row in block.footer_rows:
        if row not in labelled:
            pass_over_remark(block, row, findings)


def _tell_of_other_readings(block: Block, findings: Findings) -> None:
    """A second pair of pressures and volumes may be the corrected one, under words that are not known."""
    unused = [h for h in block.headings.values() if h.meaning is None and h.rank != CHOSEN]
    others = [heading for heading in unused if not concepts_in(heading.text) & _SIDE_READINGS]
    pairs = [[h.text for h in others if dimension_of(h.unit or "") is kind] for kind in (PRESSURE, VOLUME)]
    if all(pairs) and "corrected_pressure" not in block.column_meanings:
        findings.warn(
            block.sheet.place,
            sentence(
                "{headings} are not used. If they are the corrected readings, say so in the dialog or a mapping.",
                headings=_quoted([*pairs[0], *pairs[1]]),
            ),
        )


def _tell_of_remarks(block: Block, findings: Findings) -> None:
    """Reports the remarks in unused columns that bear on a row's results."""
    sheet, marking = block.sheet, bound_mark_columns(block)
    unused = [column for column, heading in block.headings.items() if not heading.meaning]
    for row, column in product(block.rows, unused):
        cell, place = sheet.cell(row, column), sheet.place_of(row)
        if cell in BOUND_SIGNS and column not in marking:
            cause = tr('a ">" in a cell of its own is not read as a lower bound. Write it with its value, like >4.8.')
            findings.warn(place, cause)
        elif cell and not cell[0].isdigit() and casts_doubt(cell):
            cause = sentence(
                'the remark "{remark}" is not applied. If the test failed, reject it. If its limit was not reached, '
                "write it like >4.8.",
                remark=shortened(cell),
            )
            findings.warn(place, cause)


def _quoted(texts: list[str]) -> str:
    return listed((quoted(shortened(text)) for text in texts), most=30)
