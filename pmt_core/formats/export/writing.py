"""Exporting a site, and writing blank templates."""

from __future__ import annotations

import csv
import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from ...errors import InputError, writing_to
from ...language import ENGLISH, speaking, tr, trn
from ...model.site import Picks, Site
from ...outputs.drafts import drafting, write_file
from ...outputs.own_files import write_own
from ...outputs.paths import is_present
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
    site: Site,
    results: Results,
    path: Path,
    format: ExportFormat,
    progress: Progress = SILENT,
    claim: Callable[[Path], None] = lambda path: None,
) -> Exported:
    """`results` holds the values in use, by boring name and `depth_key`. A test that it lacks gives its reported ones.

    CSV takes a file for each table: in the folder `path`, or beside `path` and named after it if it ends in .csv.
    `claim` is told of each of those before any is written, and may refuse it.
    """
    if not (site.borings or site.probes or site.formations or site.typed_profiles):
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
        _make_folder(path)
        write_file(path, text.encode("utf-8"))
        return Exported((path,), (*warnings, *_character_warnings(site)))
    with speaking(ENGLISH):
        tables = site_tables(site, results, progress.part(0, 0.4))
    if format is ExportFormat.XLSX:
        content = workbook_bytes([table for table in tables if table.rows], path.name, progress.part(0.4, 1))
        _make_folder(path)
        write_file(path, content)
        return Exported((path,), tuple(warnings))
    contents = {}
    for table, part in progress.part(0.4, 1).shared_among(tables):
        target = _csv_path(path, table)
        # An empty table still replaces an earlier export's, which would otherwise pass for part of this one.
        if table.rows or is_present(target):
            claim(target)
            contents[target] = _csv_bytes(table, part)
    _make_folder(target)
    kept = write_own(target.parent, {file.name: content for file, content in contents.items()})
    return Exported(tuple(contents), (*warnings, *kept))


def write_templates(path: Path, format: ExportFormat) -> Exported:
    """A blank table of each kind, as a workbook or as CSV files. An earlier file that is not blank is kept."""
    if format is ExportFormat.AGS:
        raise InputError(path.name, tr("AGS has no blank form. Choose XLSX or CSV."))
    tables = [OutputTable(name, headings) for name, headings in TEMPLATE_HEADINGS.items()]
    if format is ExportFormat.XLSX:
        contents = {path: workbook_bytes(tables, path.name, SILENT)}
    else:
        contents = {_csv_path(path, table): _csv_bytes(table, SILENT) for table in tables}
    with drafting() as drafts:
        for target, content in contents.items():
            _make_folder(target)
            drafts.add(target, content, keeps_earlier=not _holds(target, content))
    return Exported(tuple(contents), tuple(drafts.kept))


def _holds(path: Path, content: bytes) -> bool:
    """A workbook is compared by its parts, since it also holds the time of writing."""
    try:
        if path.suffix.lower() != ".xlsx":
            return path.read_bytes() == content
        with zipfile.ZipFile(path) as earlier, zipfile.ZipFile(io.BytesIO(content)) as blank:
            return [part.CRC for part in earlier.infolist()] == [part.CRC for part in blank.infolist()]
    except (OSError, zipfile.BadZipFile):
        return False


def _character_warnings(site: Site) -> list[str]:
    names = [*(boring.name for boring in site.borings), *site.probes]
    names += [one.name for one in site.formations] + [one.name for one in site.typed_profiles]
    names += [layer.name or "" for one in site.typed_profiles for layer in one.layers]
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


def _csv_path(path: Path, table: OutputTable) -> Path:
    is_stem = path.suffix.lower() == ".csv"
    return path.with_name(f"{path.stem}-{table.name}.csv") if is_stem else path / f"{table.name}.csv"


def _csv_bytes(table: OutputTable, progress: Progress) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(table.headings)
    writer.writerows(map(_csv_cell, row) for row in progress.over(table.rows))
    return stream.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    return "" if cell is None else guarded(cell) if isinstance(cell, str) else f"{cell:.12g}"


def _make_folder(path: Path) -> None:
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
