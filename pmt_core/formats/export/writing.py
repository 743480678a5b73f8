"""Exporting a site, and writing blank templates."""

from __future__ import annotations

import csv
import io
import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from ...errors import InputError, writing_to
from ...language import ENGLISH, speaking, tr, trn
from ...model import Picks, Site
from ...progress import SILENT, Progress
from ...text import listed
from ..tables.grids.delimited import guarded
from ..tables.grids.sheet import Cell, OutputTable
from ..tables.grids.workbooks import workbook_bytes
from .ags_groups import site_as_ags
from .ags_syntax import latin
from .tables import TEMPLATE_HEADINGS, Results, is_exported, site_tables


class ExportFormat(Enum):
    AGS = "ags"
    XLSX = "xlsx"
    CSV = "csv"


@dataclass(frozen=True)
class Exported:
    paths: tuple[Path, ...]
    warnings: tuple[str, ...] = ()


def export_site(
    site: Site, results: Results, path: Path, format: ExportFormat, progress: Progress = SILENT
) -> Exported:
    """`results` holds the values in use, by boring name and `depth_key`. A test that it lacks gives its reported ones.

    CSV takes a file for each table: in the folder `path`, or beside `path` and named after it if it ends in .csv.
    """
    if not site.borings and not site.probes:
        raise InputError(path.name, tr("the site is empty. Import something first, or write the blank templates."))
    warnings = []
    tests = [test for boring in site.borings for test in boring.tests]
    if picked := sum(test.picks != Picks(rejected=test.picks.rejected) for test in tests):
        warnings.append(
            trn(
                "The picks of {count} test stay in the site. The values they gave are exported.",
                "The picks of {count} tests stay in the site. The values they gave are exported.",
                picked,
            )
        )
    if lacking := [b.name for b in site.borings if not all(is_exported(entry, b) for entry in b.set_aside)]:
        warnings.append(
            tr(
                "An import set aside readings, values or tests of {borings}, and the export does not say so. Tell "
                "whoever receives it, or import the corrected files first.",
                borings=listed(lacking),
            )
        )
    if format is ExportFormat.AGS:
        with speaking(ENGLISH):
            text = site_as_ags(site, results, progress)
        _write(path, text.encode("utf-8"))
        return Exported((path,), (*warnings, *_character_warnings(site)))
    with speaking(ENGLISH):
        tables = site_tables(site, results, progress.part(0, 0.4))
    return Exported(_write_tables(tables, path, format, progress.part(0.4, 1), keeps_empty=False), tuple(warnings))


def write_templates(path: Path, format: ExportFormat) -> Exported:
    """A blank table of each kind, as a workbook or as CSV files."""
    if format is ExportFormat.AGS:
        raise InputError(path.name, tr("AGS has no blank form. Choose XLSX or CSV."))
    tables = [OutputTable(name, headings) for name, headings in TEMPLATE_HEADINGS.items()]
    return Exported(_write_tables(tables, path, format, SILENT, keeps_empty=True))


def _character_warnings(site: Site) -> list[str]:
    names = [*(boring.name for boring in site.borings), *site.probes]
    descriptions = [stratum.description or "" for boring in site.borings for stratum in boring.strata]
    warnings = []
    if count := sum(latin(name) != name for name in names):
        warnings.append(
            trn(
                "AGS does not allow some characters in {count} name. They are kept, and a checker will object.",
                "AGS does not allow some characters in {count} names. They are kept, and a checker will object.",
                count,
            )
        )
    if count := sum(latin(text) != text for text in descriptions):
        warnings.append(
            trn(
                "AGS does not allow some characters in {count} description. The nearest are used.",
                "AGS does not allow some characters in {count} descriptions. The nearest are used.",
                count,
            )
        )
    return warnings


def _write_tables(
    tables: Sequence[OutputTable], path: Path, format: ExportFormat, progress: Progress, keeps_empty: bool
) -> tuple[Path, ...]:
    if format is ExportFormat.XLSX:
        _write(path, workbook_bytes([table for table in tables if table.rows or keeps_empty], path.name, progress))
        return (path,)
    contents = {}
    for table, part in progress.shared_among(tables):
        is_stem = path.suffix.lower() == ".csv"
        target = path.with_name(f"{path.stem}-{table.name}.csv") if is_stem else path / f"{table.name}.csv"
        # An empty table still replaces an earlier export's, which would otherwise pass for part of this one.
        if table.rows or keeps_empty or target.exists():
            contents[target] = _csv_bytes(table, part)
    for target, content in contents.items():
        _write(target, content)
    return tuple(contents)


def _csv_bytes(table: OutputTable, progress: Progress) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(table.headings)
    writer.writerows(map(_csv_cell, row) for row in progress.over(table.rows))
    return stream.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    return "" if cell is None else guarded(cell) if isinstance(cell, str) else f"{cell:.12g}"


def _write(path: Path, data: bytes) -> None:
    """Whole or not at all."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
