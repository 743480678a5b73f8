"""Telling a column of formations from one of descriptions. Contractors head either "Geology" or "Faciès"."""

from __future__ import annotations

from dataclasses import replace

from ..wording.headings import CHOSEN, as_meaning
from ..wording.numerals import is_missing
from ..wording.unit_words import is_unit
from .block import Block

_MOST_WORDS_OF_A_NAME = 5
_FEWEST_ROWS_TO_REPEAT = 12


def settle_formation_column(block: Block) -> None:
    """By its cells, unless the user chose its meaning."""
    for column, heading in block.headings.items():
        if heading.meaning != "formation" or heading.rank == CHOSEN:
            continue
        cells = [cell for row in block.rows if not is_missing(cell := block.sheet.cell(row, column))]
        is_plain, is_described = heading.level == 0, "description" in block.column_meanings
        is_trusted = (is_plain and is_described) or "formation_order" in block.column_meanings
        needs_repeats = len(cells) >= _FEWEST_ROWS_TO_REPEAT or not (is_plain or is_described)
        are_units = heading.concepts == {"unit"} and any(map(is_unit, set(cells)))
        if are_units or ("layer" in heading.concepts and not is_plain and _are_serial(cells)):
            block.headings[column] = replace(heading, meaning=None)
        elif not is_trusted and _are_descriptions(cells, needs_repeats):
            others = (match.meaning for match in heading.alternatives if match.meaning in ("soil", "description"))
            free = next((meaning for meaning in others if meaning not in block.column_meanings), None)
            block.headings[column] = as_meaning(heading, free) if free else replace(heading, meaning=None)


def _are_serial(cells: list[str]) -> bool:
    """A "Layer no." or a "Layer ID" counts the strata, and says nothing of their ground."""
    is_unique = len(cells) >= _FEWEST_ROWS_TO_REPEAT and len(set(cells)) == len(cells)
    return is_unique or all(map(str.isdecimal, cells))


def _are_descriptions(cells: list[str], needs_repeats: bool) -> bool:
    """A formation has a short name, which comes back in other borings."""
    words = [len(cell.split()) for cell in cells]
    if 2 * sum(count > _MOST_WORDS_OF_A_NAME for count in words) > len(cells):
        return True
    return needs_repeats and len(set(cells)) > 0.8 * len(cells) and sum(words) > 2 * len(cells)
