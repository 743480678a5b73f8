"""Blocks of cells, and their saving as a workbook. A cell knows which facts it states, so the judge can name it."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import openpyxl

LONGEST_SHEET_NAME = 31


@dataclass(frozen=True)
class Cell:
    value: object = None
    facts: tuple = ()
    """Each is (subject, aspect). The aspect of a reading is its index."""
    wording: str = ""
    width: int = 1
    height: int = 1


Block = list[list[Cell]]


@dataclass(frozen=True)
class Sheet:
    name: str
    block: Block
    facts: tuple = ()
    """Those that its name states."""


@dataclass(frozen=True)
class Place:
    sheet: str
    row: int | None
    wording: str


def beneath(*blocks: Block, gap: int = 1) -> Block:
    rows: Block = []
    for block in filter(None, blocks):
        rows += [[]] * (gap if rows else 0) + block
    return rows


def beside(*blocks: Block, gap: int = 1) -> Block:
    rows: Block = [[] for _ in range(max(map(len, blocks)))]
    for block in filter(None, blocks):
        width = max(map(len, block)) + gap
        for index, row in enumerate(rows):
            cells = block[index] if index < len(block) else []
            row += cells + [Cell()] * (width - len(cells))
    return rows


def shifted(block: Block, down: int, right: int) -> Block:
    return [[]] * down + [[Cell()] * right + row for row in block]


def save(sheets: list[Sheet], path: Path) -> dict[tuple, list[Place]]:
    """Returns the places at which each fact is stated."""
    book, places = openpyxl.Workbook(), defaultdict(list)
    book.remove(book.active)
    for sheet in sheets:
        page = book.create_sheet(_free_name(sheet.name, book.sheetnames))
        for fact in sheet.facts:
            places[fact].append(Place(page.title, None, ""))
        for row, cells in enumerate(sheet.block, 1):
            for column, cell in enumerate(cells, 1):
                if cell.value is not None:
                    page.cell(row, column, cell.value)
                if cell.width * cell.height > 1:
                    page.merge_cells(None, row, column, row + cell.height - 1, column + cell.width - 1)
                for fact in cell.facts:
                    places[fact].append(Place(page.title, row, cell.wording))
    book.save(path)
    return dict(places)


def _free_name(wanted: str, taken: list[str]) -> str:
    """Within Excel's rules, and numbered as Excel numbers a copy."""
    name = re.sub(r"[\\/*?:\[\]]", "-", wanted)[:LONGEST_SHEET_NAME].strip()
    stem, number = name[: LONGEST_SHEET_NAME - 4], 1
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{stem} ({number})"
    return name
