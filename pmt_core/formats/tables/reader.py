"""Reading a file's sheets: each block of rows becomes a table, and every row is accounted for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from operator import itemgetter

from ...language import tr, trn
from ...progress import SILENT, Progress
from ...text import joined, listed, quoted
from ..findings import Findings
from ..options import ImportOptions
from .grids.sheet import Sheet
from .layout.blocks import BORINGS, CALIBRATIONS, READINGS, RESULTS, STRATA, Block, find_blocks, likeliest_block
from .layout.captions import complete_from_names
from .records.borings import read_borings, read_strata
from .records.calibrations import read_calibrations
from .records.column import Column, shortened
from .records.keys import boring_names, depths_of_tests
from .records.readings import read_readings
from .records.results import read_results
from .records.table import Table, rows_read_as
from .wording.headings import Heading
from .wording.mapping import Mapping
from .wording.meanings import MEANINGS
from .wording.numerals import is_missing, is_number

_SUMMARY = re.compile(
    r"((sub|sous|grand).?)?total|totaux|sum|somme|mean|average|moyenne|m[eé]diane?|(min|max)(imum)?|std|[eé]cart.type",
    re.IGNORECASE,
).fullmatch


def lay_out(sheets: Sequence[Sheet], mapping: Mapping, findings: Findings) -> list[tuple[Sheet, Block]]:
    blocks = [(sheet, block) for sheet in sheets for block in find_blocks(sheet, mapping)]
    complete_from_names(blocks, findings)
    return blocks


def read_sheets(
    sheets: Sequence[Sheet], options: ImportOptions, findings: Findings, progress: Progress = SILENT
) -> list[tuple[str, str]]:
    """Gives the place of each sheet or table that could not be read, and why."""
    blocks = lay_out(sheets, options.mapping, findings)
    with_tables = {id(sheet) for sheet, _ in blocks}
    unread = [(sheet.place, why_unknown(sheet, options.mapping)) for sheet in sheets if id(sheet) not in with_tables]
    for (sheet, block), part in progress.shared_among(blocks):
        if block.lacking:
            unread.append((sheet.place_of(block.heading_row), why_incomplete(block)))
        elif not block.rows:
            unread.append((sheet.place, tr("there are no rows beneath the headings.")))
        else:
            read_block(sheet, block, options, findings, part)
    return unread


def why_unknown(sheet: Sheet, mapping: Mapping) -> str:
    if not any(map(any, sheet.rows)):
        return tr("it is empty.")
    block = likeliest_block(sheet, mapping)
    if block is None or not block.column_meanings:
        return tr("it has no table with known headings. Use those of the templates, or a mapping.")
    known = listed(MEANINGS[heading.meaning].label for heading in block.headings if heading.meaning)
    unknown = _quoted([heading.text for heading in block.headings if heading.text and not heading.meaning])
    row = sheet.row_numbers[block.heading_row]
    sentences = [
        tr("row {row} has {known}, which is too little for any kind of table.", row=row, known=known),
        tr("Not recognised: {unknown}.", unknown=unknown) if unknown else "",
        tr("Use the headings of the templates, or a mapping."),
    ]
    return " ".join(filter(None, sentences))


def why_incomplete(block: Block) -> str:
    kinds, (first, *second) = joined(map(tr, block.kinds)), (MEANINGS[name].label for name in block.lacking)
    if second:
        return tr(
            "this table of {kinds} gives no {first} and no {second}. Add a column, or a labelled cell above the table.",
            kinds=kinds,
            first=first,
            second=second[0],
        )
    return tr(
        "this table of {kinds} gives no {first}. Add a column, or a labelled cell above the table.",
        kinds=kinds,
        first=first,
    )


def read_block(
    sheet: Sheet, block: Block, options: ImportOptions, findings: Findings, progress: Progress = SILENT
) -> None:
    for place, cause in block.problems:
        findings.refuse(place, cause)
    rows = _whole_rows(sheet, block, findings)
    progress.reach(0.1)
    table = _table(sheet, block, rows, options, findings)
    progress.reach(0.2)
    kinds = block.kinds
    if CALIBRATIONS in kinds:
        read = read_calibrations(table)
    else:
        names = boring_names(table, fills_down=kinds != (BORINGS,))
        read = set()
        if BORINGS in kinds:
            read |= read_borings(table, names, is_alone=len(kinds) == 1)
        if STRATA in kinds:
            read |= read_strata(table, names)
        if RESULTS in kinds or READINGS in kinds:
            depths = depths_of_tests(table, names, fills_down=READINGS in kinds)
            if RESULTS in kinds:
                read |= read_results(table, names, depths, is_alone=not {READINGS, STRATA} & set(kinds))
            if READINGS in kinds:
                read |= read_readings(table, names, depths, progress.part(0.3, 1))
    _account(sheet, block, table, read)
    _name_unused_columns(sheet, block, rows, table)
    if RESULTS in kinds:
        _tell_of_lone_bound_marks(sheet, rows, table)


def _whole_rows(sheet: Sheet, block: Block, findings: Findings) -> list[int]:
    """Without remarks and totals, and without rows whose cells may have slipped into the wrong columns."""
    width = len(block.headings)
    named_width = max(index for index, heading in enumerate(block.headings) if heading.text) + 1
    lengths = {len(sheet.rows[row]) for row in block.rows}
    # An unquoted decimal comma adds a cell, which is empty if the row ended with an empty one.
    may_trail = sheet.separator != "," or len(lengths) == 1
    rows, remarks = [], []
    for position, row in enumerate(block.rows):
        cells = sheet.rows[row]
        if _SUMMARY(next(filter(None, cells)).rstrip(" :.")):
            remarks.append(row)
            continue
        if len(cells) - cells.count("") == 1 or cells[0].startswith("#"):
            if _is_remark(sheet, block, position):
                remarks.append(row)
                continue
            if len(cells) == 1 and not is_number(cells[0]):
                rows.append(row)
                continue
        is_long = len(cells) > width and (any(cells[named_width:]) or not may_trail)
        if sheet.separator and (is_long or len(cells) < named_width):
            findings.refuse(
                sheet.place_of(row),
                trn(
                    "it has {count} cell under {headings} headings. Give each column a cell, and put quotation marks "
                    "around any value that holds the separator.",
                    "it has {count} cells under {headings} headings. Give each column a cell, and put quotation marks "
                    "around any value that holds the separator.",
                    len(cells),
                    headings=named_width,
                ),
            )
        else:
            rows.append(row)
    for row in remarks[:20]:
        text = shortened(" ".join(filter(None, sheet.rows[row])))
        findings.warn(sheet.place_of(row), tr('"{text}" is passed over as a remark or a summary.', text=text))
    if remarks[20:]:
        findings.warn(
            sheet.place,
            trn("{count} more row passed over likewise.", "{count} more rows passed over likewise.", len(remarks[20:])),
        )
    return rows


def _is_remark(sheet: Sheet, block: Block, position: int) -> bool:
    cells = sheet.rows[block.rows[position]]
    if cells[0].startswith("#") and len(cells) != len(block.headings) and not any(map(is_number, cells)):
        return True
    if len(cells) - cells.count("") > 1:
        return False
    column, text = next((column, cell) for column, cell in enumerate(cells) if cell)
    if column >= len(block.headings) or block.headings[column].meaning not in ("boring", "probe", "kind"):
        return not is_number(text) and not is_missing(text) and not text[0].isdigit()
    if block.kinds == (BORINGS,):
        return len(cells) == 1 or text.startswith("#") or len(text.split()) > 3
    # A name alone on its row heads the rows beneath it, if they have none.
    below = [sheet.rows[row] for row in block.rows[position + 1 : position + 2]]
    return not below or any(below[0][column : column + 1])


def _table(sheet: Sheet, block: Block, rows: list[int], options: ImportOptions, findings: Findings) -> Table:
    width = len(block.headings)
    grid = [cells if len(cells := sheet.rows[row]) >= width else [*cells, *[""] * width] for row in rows]
    columns: dict[str, Column] = {}
    for index, heading in enumerate(block.headings):
        if heading.meaning is None:
            continue
        column = Column(heading, MEANINGS[heading.meaning], tuple(map(itemgetter(index), grid)))
        first = columns.setdefault(heading.meaning, column)
        if (first.cells, first.heading.unit) != (column.cells, heading.unit):
            findings.refuse(
                sheet.place_of(block.heading_row),
                tr(
                    '"{first}" and "{heading}" both give the {label}. Rename one, or map it as unused.',
                    first=first.heading.text,
                    heading=heading.text,
                    label=column.meaning.label,
                ),
            )
    for name, label in block.labels.items():
        columns[name] = Column(label.heading, MEANINGS[name], (label.value,) * len(rows), label.place)
    return Table(
        sheet.place,
        sheet.origin,
        tuple(sheet.row_numbers[row] for row in rows),
        columns,
        options,
        findings,
        has_numeric_cells=sheet.separator is None,
        usual_mark="." if sheet.separator == "," else None,
    )


def _account(sheet: Sheet, block: Block, table: Table, read: set[int]) -> None:
    findings = table.findings
    findings.rows_read += len(read)
    parts = [rows_read_as(len(read), joined(map(tr, block.kinds)))]
    if block.title_rows:
        labels = listed(
            f"{label.heading.text} {label.value}" for name, label in block.labels.items() if name in table.used
        )
        parts.append(
            trn("{count} row above the headings", "{count} rows above the headings", len(block.title_rows))
            + (f" ({labels})" if labels else "")
        )
    if block.repeated_headings:
        parts.append(
            trn("the headings repeated {count} time", "the headings repeated {count} times", block.repeated_headings)
        )
    findings.note(
        sheet.place, reduce(lambda first, second: tr("{first}; {second}", first=first, second=second), parts) + "."
    )
    if empty := [row for row in range(len(table)) if row not in read]:
        findings.note(table.rows_named(empty), tr("no values to read."))


def _name_unused_columns(sheet: Sheet, block: Block, rows: list[int], table: Table) -> None:
    width = max((len(sheet.rows[row]) for row in rows), default=0)
    headings = block.headings + [Heading("")] * (width - len(block.headings))
    unused = [
        heading.text or tr("column {number}", number=index + 1)
        for index, heading in enumerate(headings)
        if heading.meaning not in table.used
        and (heading.text or any(any(sheet.rows[row][index : index + 1]) for row in rows))
    ]
    if unused:
        table.findings.note(sheet.place, tr("columns not used: {unused}.", unused=_quoted(unused)))


def _tell_of_lone_bound_marks(sheet: Sheet, rows: list[int], table: Table) -> None:
    if marked := [index for index, row in enumerate(rows) if not {">", ">=", "≥"}.isdisjoint(sheet.rows[row])]:
        table.findings.warn(
            table.rows_named(marked),
            tr('a ">" in a cell of its own is not read as a lower bound. Write it with its value, like >4.8.'),
        )


def _quoted(texts: list[str]) -> str:
    return listed((quoted(shortened(text)) for text in texts), most=30)
