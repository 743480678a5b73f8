"""Importing what is not in a file: a layer's rows, or text pasted from a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..language import marked, tr
from ..model import Site
from .findings import Findings
from .importing import conclude
from .limits import check_grid
from .options import Imported, ImportOptions
from .tables.grids.delimited import read_delimited
from .tables.grids.sheet import Sheet
from .tables.layout.blocks import Label, find_blocks
from .tables.reader import read_block, read_sheets, why_incomplete, why_unknown
from .tables.wording.headings import Heading

_PASTED = marked("Pasted text")


def import_rows(
    name: str, headings: Sequence[str], rows: Iterable[Sequence[object]], site: Site, options: ImportOptions
) -> Imported:
    """A table of any kind, whose cells are text, numbers or None. Messages call it `name`, and its first row 1.

    For a point layer the headings are "boring", "x", "y" and any others of a table of borings,
    and `options.crs` is the layer's.
    """
    options.check()
    findings = Findings()
    grid = [list(headings), *([_text(cell) for cell in row] for row in rows)]
    with findings.collecting(name):
        check_grid(name, len(grid), len(grid) * len(headings))
        for place, reason in read_sheets([Sheet(name, grid, range(len(grid)))], options, findings):
            findings.refuse(place, reason)
    return conclude(site, findings, options)


def _text(cell: object) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def import_pasted(
    text: str,
    site: Site,
    options: ImportOptions,
    boring: str,
    depth: float | None = None,
    headings: Sequence[str] = (),
) -> Imported:
    """Results of `boring`, or with `depth` (m) the readings of one of its tests.

    `headings`, such as "pressure (kPa)" and "v60 (cm3)", serve if the text has none of its own.
    """
    options.check()
    findings = Findings()
    place = tr(_PASTED)
    with findings.collecting(place):
        sheet = read_delimited(text.replace("\x00", ""), place, options.mapping, "\t" if "\t" in text else None)
        sheet = replace(sheet, english_file=_PASTED)
        blocks = find_blocks(sheet, options.mapping)
        if not blocks and headings:
            sheet = replace(sheet, rows=[headings, *sheet.rows], row_numbers=[0, *sheet.row_numbers])
            blocks = find_blocks(sheet, options.mapping)
        if not blocks:
            findings.refuse(place, why_unknown(sheet, options.mapping))
        given = {"boring": boring, **({} if depth is None else {"depth": f"{depth:.6f} m"})}
        for block in blocks:
            for name in given.keys() - block.meanings:
                block.labels[name] = Label(Heading(name, name), given[name], place)
            if block.lacking:
                findings.refuse(place, why_incomplete(block))
            else:
                read_block(sheet, block, options, findings)
    for found in findings.tests:
        if found.boring != boring or (depth is not None and abs(found.test.depth - depth) > 0.001):
            findings.refuse(
                found.place,
                tr(
                    "it is of {boring} at {depth:g} m. Paste it there instead.",
                    boring=found.boring,
                    depth=found.test.depth,
                ),
            )
    return conclude(site, findings, options)
