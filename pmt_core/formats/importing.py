"""Importing into a site: from files, from a layer's rows, or from text pasted from a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..language import marked, tr
from ..model.site import Site
from ..progress import SILENT, Progress
from .files import InputFile, list_files
from .findings import Findings
from .limits import check_grid
from .options import ImportOptions
from .outcome import Imported, conclude
from .place import Place
from .readers import READERS, Reader, reader_of, why_unclaimed
from .tables.grids.delimited import read_delimited
from .tables.grids.sheet import Sheet
from .tables.layout.finding import find_blocks
from .tables.reader import read_block, read_sheets
from .tables.telling import why_unknown

_READING_SHARE = 0.9
_PASTED = marked("Pasted text")


def import_files(paths: Sequence[Path], site: Site, options: ImportOptions, progress: Progress = SILENT) -> Imported:
    """The site with these files and folders merged in. What cannot be read is set aside.

    Raises `ImportRefusedError`, with every problem, if nothing comes in or if the import is strict.
    """
    options.check()
    findings = Findings()
    files = list_files(paths, findings)
    claimed: dict[Reader, list[InputFile]] = {reader: [] for reader in READERS}
    for file in files:
        with findings.collecting(file.place):
            if reader := reader_of(file):
                claimed[reader].append(file)
            else:
                file.pass_over([(file.place, why_unclaimed(file))], True, findings)
    done = 0.0
    for reader, own in claimed.items():
        if own:
            start, done = done, min(_READING_SHARE, done + _READING_SHARE * len(own) / len(files))
            reader.read(own, options, findings, progress.part(start, done))
    imported = conclude(site, findings, options, progress.part(_READING_SHARE, 1), is_without_files=not paths)
    progress.reach(1)
    return imported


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
    with findings.collecting(Place(name)):
        check_grid(name, len(grid), len(grid) * len(headings))
        for place, reason in read_sheets([Sheet(Place(name), grid, range(len(grid)))], options, findings):
            findings.set_aside(place, reason)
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
    It is always strict, since the text is at hand to be corrected.
    """
    options.check()
    findings = Findings()
    place = Place(_PASTED, is_phrase=True)
    with findings.collecting(place):
        sheet = read_delimited(text.replace("\x00", ""), place, options.mapping, "\t" if "\t" in text else None)
        blocks = find_blocks(sheet, options.mapping)
        if headings and not any(block.kinds for block in blocks):
            sheet = replace(
                sheet,
                rows=[headings, *sheet.rows],
                row_numbers=[0, *sheet.row_numbers],
                unclosed_quotes=frozenset(row + 1 for row in sheet.unclosed_quotes),
            )
            blocks = find_blocks(sheet, options.mapping)
        if not blocks:
            findings.set_aside(place, why_unknown(sheet, None))
        given = {"boring": boring, **({} if depth is None else {"depth": f"{depth:.6f} m"})}
        for block in blocks:
            if not block.kinds:
                findings.set_aside(place, why_unknown(sheet, block))
                continue
            for name in given.keys() - block.meanings:
                block.give(name, given[name])
            read_block(block, options, findings)
    for found in findings.tests:
        if found.boring != boring or (depth is not None and abs(found.test.depth - depth) > 0.001):
            findings.set_aside(
                found.place,
                tr(
                    "it is of {boring} at {depth:g} m. Paste it there instead.",
                    boring=found.boring,
                    depth=found.test.depth,
                ),
            )
    return conclude(site, findings, replace(options, strict=True))
