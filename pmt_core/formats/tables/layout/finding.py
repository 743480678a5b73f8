"""Finding a sheet's tables: one beneath another, side by side, and those of no known kind."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..grids.sheet import Sheet
from ..wording.headings import Heading, as_columns, read_heading
from ..wording.mapping import Mapping
from ..wording.meanings import MEANINGS
from ..wording.numerals import is_missing, is_number, read_numeral, read_range
from ..wording.unit_words import dimension_of
from .block import BORINGS, LABELLED, OF_THE_BORING, READINGS, Block
from .captions import read_caption
from .formation_column import settle_formation_column
from .heading_rows import Header, any_header, header_at, headless, kinds_under
from .labelled_cells import is_band
from .labels import take_labels
from .side_labels import is_row_of_labels, label_columns

MOST_TITLE_ROWS = 100
_MOST_ROWS_OF_LABELS = 40
_FEWEST_ROWS_OF_NUMBERS = 3
_MOST_ROWS_WITH_MARGINS = 5000
_STARTS_AS_NUMBER = re.compile(r"[-+>]?[0-9][0-9.,]*$|[0-9]+[.,°]").match
_LOOKALIKE_DIGITS = str.maketrans("OoIlSB", "001158")
_HAS_WORD = re.compile(r"[^\W\d_]{3}").search
_SHARED = ("boring", "depth", "step", "pressure")


def find_blocks(sheet: Sheet, mapping: Mapping) -> list[Block]:
    """The sheet's tables, with their labels.

    A table of no known kind is among them, to be accounted for and perhaps taught.
    """
    bands = _scan(sheet, mapping)
    if not bands and (guess := _likeliest_header(sheet, mapping)):
        bands = [_new_band(sheet, guess, [row for row in range(guess.rows.start) if any(sheet.rows[row])])]
        bands[0][0].rows += [row for row in range(guess.rows.stop, len(sheet.rows)) if any(sheet.rows[row])]
    for band in _in_the_margins(sheet, bands, mapping):
        beside = next((old for old in bands if old[0].rows and old[0].rows[-1] >= band[0].heading_rows.start), None)
        if beside is None:
            bands.append(band)
        else:
            beside[:] = sorted([*beside, *band], key=lambda block: block.first_column)
    for block in (block for band in bands for block in band):
        settle_formation_column(block)
    take_labels(bands, mapping)
    return [block for band in bands for block in band]


def _scan(sheet: Sheet, mapping: Mapping) -> list[list[Block]]:
    """The tables from the top down, with those that share a row of headings together."""
    bands: list[list[Block]] = []
    titles: list[int] = []
    skip_to, starts_as_number = 0, cache(_STARTS_AS_NUMBER)
    for row, cells in enumerate(sheet.rows):
        if row < skip_to or not any(cells):
            continue
        above = bands[-1][0] if bands else None
        is_data = any(map(starts_as_number, cells))
        if is_data and above and row > MOST_TITLE_ROWS and len(cells) - cells.count("") > 1:
            above.rows.append(row)
            continue
        header = (
            None if is_data and (row > MOST_TITLE_ROWS or (above and above.kinds)) else header_at(sheet, row, mapping)
        )
        if header and _is_band_of_labels(sheet, header, mapping):
            header = None
        elif not header and not (is_data and (above or row > 10 * MOST_TITLE_ROWS)):
            header = _unknown_header(sheet, row, above, mapping)
        if header is None and above and len(bands[-1]) == 1 and _names_the_rows_beneath(above, row):
            bands[-1:] = [*([bands[-1]] if above.rows else []), [_continued(above, row)]]
            continue
        if header is None:
            (above.rows if above else titles).append(row)
            continue
        skip_to = header.rows.stop
        band = _new_band(sheet, header, _titles_at_the_end(above, mapping) if above else titles[-MOST_TITLE_ROWS:])
        if not (above and _continues(bands[-1], band)):
            bands.append(band)
        if not header.rows:
            band[0].rows.append(row)
    if bands and (last := bands[-1][0]).kinds:
        last.footer_rows = _titles_at_the_end(last, mapping, is_footer=True)
    for first, *others in bands:
        for block in others:
            block.rows = list(first.rows)
    return bands


def _new_band(sheet: Sheet, header: Header, titles: Sequence[int]) -> list[Block]:
    band = []
    top = range(header.rows.stop, header.rows.stop + _FEWEST_ROWS_OF_NUMBERS)
    first_values = [max(sheet.cell(row, column) for row in top) for column in header.headings]
    for first_column, headings in panes_of(header.headings, first_values):
        columns = dict(zip(headings, as_columns(list(headings.values()))))
        if READINGS in kinds_under(columns):
            columns = {c: _as_column_of_readings(h, [sheet.cell(row, c) for row in top]) for c, h in columns.items()}
        band.append(
            Block(
                sheet, header.rows, header.signature_row, header.signature, columns, first_column, titles, header.beside
            )
        )
    return band


def _as_column_of_readings(heading: Heading, cells: Sequence[str]) -> Heading:
    """A "Point" or an "ID" that changes with every reading numbers the readings, and names no boring."""
    is_counter = heading.meaning == "boring" and heading.is_guess and len(set(cells) - {""}) == len(cells)
    return replace(heading, meaning=None) if is_counter else heading


def _names_the_rows_beneath(block: Block, row: int) -> bool:
    """Whether this row names a boring for the rows beneath, as "SP2" does alone on its row, in a table that has no
    column of borings.
    """
    cells = block.sheet.rows[row]
    is_alone = len(cells) - cells.count("") == 1
    if not is_alone or not block.kinds or "boring" in block.column_meanings or READINGS in block.kinds:
        return False
    caption = read_caption(name := max(cells))
    is_over_values = sum(is_number(block.sheet.cell(row + 1, column)) for column in block.headings) > 1
    return is_over_values and bool(caption.boring) and caption.is_plain and name[0].isalpha()


def _continued(block: Block, title_row: int) -> Block:
    titles = [title_row] if block.rows else [*block.title_rows, title_row]
    return Block(block.sheet, block.heading_rows, block.signature_row, block.signature, dict(block.headings), 0, titles)


def _continues(upper: list[Block], lower: list[Block]) -> bool:
    """Headings that are only repeated, as at the top of a page, start no new table."""
    old, new = upper[0], lower[0]
    texts = [[heading.text for block in band for heading in block.headings.values()] for band in (upper, lower)]
    if texts[0] != texts[1]:
        return False
    if len(new.heading_rows) < len(old.heading_rows):
        for before, block in zip(upper, lower):
            block.headings = dict(before.headings)
    if new.title_rows or new.headings != old.headings:
        return False
    old.repeated_headings += 1
    return True


def _is_band_of_labels(sheet: Sheet, header: Header, mapping: Mapping) -> bool:
    """Labels over one row of values, above a table that names no boring, are that table's and not one of borings."""
    if kinds_under(header.headings) != [BORINGS]:
        return False
    beneath = header.rows.stop + 1
    if any(is_number(sheet.cell(beneath, column)) for column in header.headings if column not in header.beside):
        return False
    speaks_of_a_test = any(
        h.meaning in LABELLED - set(OF_THE_BORING) or h.text.endswith(":") for h in header.headings.values()
    )
    view = sheet.without_columns(header.beside)
    has_more_bands = any(is_band(view, row, mapping) for row in range(beneath, len(sheet.rows))[:2])
    if (speaks_of_a_test or has_more_bands) and is_band(view, header.rows.start, mapping):
        return True
    for row in range(beneath, min(beneath + _MOST_ROWS_OF_LABELS, len(sheet.rows))):
        following = header_at(sheet, row, mapping)
        if following and kinds_under(following.headings) != [BORINGS]:
            return all(heading.meaning != "boring" for heading in following.headings.values())
    return False


def _unknown_header(sheet: Sheet, row: int, above: Block | None, mapping: Mapping) -> Header | None:
    if above and above.kinds:
        return any_header(sheet, row, mapping) if _ends_the_table(above, row, mapping) else None
    if _starts_numbers(sheet, row, mapping):
        return None if above else headless(sheet, row, mapping)
    cells = sheet.without_columns(label_columns(sheet, row, mapping)).rows[row]
    if any(map(is_number, cells)) or sum(map(bool, cells)) < 2 or any(cell.endswith(":") for cell in cells):
        return None
    header = any_header(sheet, row, mapping)
    if any(header_at(sheet, index, mapping) for index in header.rows[1:]) or is_band(sheet, row, mapping):
        return None
    first = next((index for index in range(header.rows.stop, len(sheet.rows))[:3] if any(sheet.rows[index])), None)
    return (
        header if first is not None and _starts_numbers(sheet.without_columns(header.beside), first, mapping) else None
    )


def _starts_numbers(sheet: Sheet, row: int, mapping: Mapping) -> bool:
    """Whether a few rows from this one have numbers of one unit in the same columns, and are not labelled cells."""
    rows = sheet.rows[row : row + _FEWEST_ROWS_OF_NUMBERS]
    columns = [
        {(c, cell.lstrip("0123456789.,+- ")) for c, cell in enumerate(cells) if is_number(cell)} for cells in rows
    ]
    if len(rows) < _FEWEST_ROWS_OF_NUMBERS or len(shared := set.intersection(*columns)) < 2:
        return False
    words = [{cell for cell in cells if _HAS_WORD(cell) and not is_number(cell)} for cells in rows]
    are_labels = all(column and cells[column - 1] in own for cells, own in zip(rows, words) for column, _ in shared)
    return not are_labels and not any(_is_label(cell, mapping) for own in words for cell in own)


def _ends_the_table(block: Block, row: int, mapping: Mapping) -> bool:
    """Whether the row heads another table, such as one of penetration tests, whose rows are no readings or results."""
    sheet = block.sheet.without_columns(block.beside)
    cells = [cell for cell in sheet.rows[row] if not is_missing(cell)]
    following = next(
        (index for index in range(row + 1, len(sheet.rows))[:3] if any(map(is_number, sheet.rows[index]))), None
    )
    if len(cells) < 2 or following is None or is_row_of_labels(cells, mapping) or _is_band_in(block, row, mapping):
        return False
    over_numbers = [sheet.cell(row, column) for column, cell in enumerate(sheet.rows[following]) if is_number(cell)]
    if not all(over_numbers) or any(_is_label(cell, mapping) for cell in sheet.rows[following] if cell):
        return False
    is_named = any(not heading.is_guess and heading.meaning for heading in (read_heading(c, mapping) for c in cells))
    is_set_apart = sum(map(bool, sheet.rows[row - 1])) <= 1
    return is_named or (is_set_apart and (len(cells) > 2 or len(sheet.rows[row]) != len(block.signature)))


def _is_band_in(block: Block, row: int, mapping: Mapping) -> bool:
    """A table with a column of borings is followed by other tables, and not by labels over their values."""
    return "boring" not in block.column_meanings and is_band(block.sheet, row, mapping)


def _is_label(cell: str, mapping: Mapping) -> bool:
    if cell[0].isdigit():
        return False
    heading = read_heading(cell.partition(":")[0], mapping)
    return cell.endswith(":") or (heading.meaning in LABELLED and not heading.is_guess and len(cell) > 3)


def _titles_at_the_end(block: Block, mapping: Mapping, is_footer: bool = False) -> list[int]:
    """Takes from a table the rows beneath its last values. They head the next table, or are its own footer."""
    titles: list[int] = []
    while block.rows and len(titles) < MOST_TITLE_ROWS and _is_no_data(block, block.rows[-1], mapping, is_footer):
        titles.insert(0, block.rows.pop())
    return titles


def _is_no_data(block: Block, row: int, mapping: Mapping, is_footer: bool) -> bool:
    sheet = block.sheet.without_columns(block.beside)
    filled = [(column, cell) for column, cell in enumerate(sheet.rows[row]) if cell]
    if all(cell.endswith(":") for _, cell in filled) or all(sheet.cell(row - 1, c).endswith(":") for c, _ in filled):
        return True
    column, first = filled[0]
    meanings = {c: MEANINGS[heading.meaning] for c, heading in block.headings.items() if heading.meaning}
    of_numbers = {c for c in block.headings if is_number(sheet.cell(block.rows[0], c)) and c not in meanings}
    measured = [sheet.cell(row, c) for c in of_numbers | {c for c, meaning in meanings.items() if meaning.dimension}]
    numbers, words = sum(map(is_number, measured)), sum(bool(_HAS_WORD(c)) and not is_number(c) for c in measured)
    if any(near in block.rows[-2:] and _is_band_in(block, near, mapping) for near in (row - 1, row)):
        return True
    is_worded = first[0].isalpha() and not is_missing(first) and not is_number(first.translate(_LOOKALIKE_DIGITS))
    if (
        is_worded
        and READINGS in block.kinds
        and not {"boring", "probe", "kind"} & block.column_meanings
        and column in of_numbers | meanings.keys()
    ):
        return len(filled) > 1 or not is_footer
    if (numbers > max(1, words) and not first.endswith(":")) or read_range(first):
        return False
    if numbers and any(
        sheet.cell(row, c) for c, meaning in meanings.items() if meaning.name == "boring" and c != column
    ):
        return False
    if _is_label(first, mapping) or (":" in first and not first[0].isdigit()):
        return True
    if len(filled) == 1:
        return not is_footer and (not is_number(first) or first[-1].isalpha())
    if is_number(first) or is_missing(first) or (column in meanings and meanings[column].dimension is None):
        return not numbers and not is_footer and all(read_caption(cell).depth for _, cell in filled)
    return bool(_HAS_WORD(first) or read_heading(first, mapping).meaning or not numbers)


def _likeliest_header(sheet: Sheet, mapping: Mapping) -> Header | None:
    """The row that looks most like headings, if numbers lie beneath it.

    It is for a sheet in which no table was found.
    """
    top = sheet.rows[:MOST_TITLE_ROWS]
    words = [sum(bool(cell) and not is_number(cell) and not cell.endswith(":") for cell in cells) for cells in top]
    if max(words, default=0) < 3 and not (sheet.separator and max(words, default=0) == 2):
        return None
    row = words.index(max(words))
    return None if is_band(sheet, row, mapping) and not sheet.separator else any_header(sheet, row, mapping)


def _in_the_margins(sheet: Sheet, bands: list[list[Block]], mapping: Mapping) -> list[list[Block]]:
    """The tables beside these, whose headings are in other rows."""
    blocks = [block for band in bands for block in band]
    if not blocks or len(sheet.rows) > _MOST_ROWS_WITH_MARGINS:
        return []
    taken = {column for block in blocks for column in block.headed_columns}
    rest = [tuple("" if column in taken else cell for column, cell in enumerate(cells)) for cells in sheet.rows]
    if sum(any(map(is_number, cells)) for cells in rest) < 2:
        return []
    found = [band for band in _scan(replace(sheet, rows=rest), mapping) if band[0].kinds]
    found = [
        band
        for band in found
        if band[0].kinds != (BORINGS,) or not is_band(band[0].sheet, band[0].signature_row, mapping)
    ]
    for block in (block for band in found for block in band):
        block.sheet = sheet
        block.headings = {column: heading for column, heading in block.headings.items() if heading.text}
        block.first_column = min(block.headings)
    if found:
        for block in blocks:
            block.headings = {column: block.headings[column] for column in sorted(block.headed_columns)}
            block.first_column = max(block.first_column, min(block.headings, default=0))
    return found


class Pane(NamedTuple):
    first_column: int
    headings: dict[int, Heading]


def panes_of(headings: dict[int, Heading], first_values: Sequence[str]) -> list[Pane]:
    """The row is cut where its headings begin again, if that makes a table of each part."""
    units = [numeral.unit if numeral else None for numeral in map(read_numeral, first_values)]
    starts = [0, *_cuts({column: replace(h, unit=h.unit or units[column]) for column, h in headings.items()})]
    parts = [_between(headings, start, end) for start, end in zip(starts, [*starts[1:], len(headings)])]
    panes = [Pane(0, parts[0])]
    for start, part in zip(starts[1:], parts[1:]):
        own = {heading.meaning for heading in part.values()} - {None}
        if not kinds_under(part) and len(own) > 1:
            # One column of depths often serves the borings that follow it.
            part = {c: h for c, h in parts[0].items() if h.meaning in _SHARED and h.meaning not in own} | part
        panes.append(Pane(start, part))
    return panes if all(kinds_under(pane.headings) for pane in panes) else [Pane(0, headings)]


def _between(headings: dict[int, Heading], start: int, end: int) -> dict[int, Heading]:
    return {column: headings[column] for column in range(start, end)}


def _cuts(headings: dict[int, Heading]) -> Iterator[int]:
    start = 0
    for column, heading in headings.items():
        earlier = [c for c in range(start, column) if _is_same_quantity(headings[c], heading)]
        if not earlier:
            continue
        gaps = [c + 1 for c in range(earlier[-1], column) if not headings[c].text]
        if gaps and (start or kinds_under(_between(headings, start, gaps[-1]))):
            yield (start := gaps[-1])
        elif any(headings[c].level == heading.level for c in earlier):
            yield (start := column)


def _is_same_quantity(first: Heading, second: Heading) -> bool:
    if first.meaning is None or first.meaning != second.meaning or first.is_loose or second.is_loose:
        return False
    dimension = dimension_of(first.unit or "")
    return dimension is None or not second.unit or dimension.factor(first.unit or "") == dimension.factor(second.unit)
