"""Importing files into a site."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..errors import ImportRefusedError, PressuremeterError
from ..language import tr
from ..model import Site
from ..progress import SILENT, Progress
from .ags.reader import read_ags
from .bor.reader import BorReader
from .decoding import decode
from .files import FileFormat, InputFile, UnknownFormatError, format_of, list_files, read_bytes
from .findings import Findings
from .merge.borings import merge
from .options import Imported, ImportOptions
from .tables.grids.delimited import read_delimited
from .tables.grids.sheet import Sheet
from .tables.grids.workbooks import read_workbook
from .tables.reader import read_sheets
from .tables.wording.mapping import Mapping

_READING_SHARE = 0.9


def import_files(paths: Sequence[Path], site: Site, options: ImportOptions, progress: Progress = SILENT) -> Imported:
    """The site with these files and folders merged in. Raises `ImportRefusedError` with every problem."""
    options.check()
    findings = Findings()
    bor_reader = BorReader(findings)
    files = list_files(paths, findings)
    for file, part in progress.part(0, _READING_SHARE).shared_among(files):
        with findings.collecting(file.path.name):
            _read_file(file, options, findings, bor_reader, part)
    bor_reader.finish()
    imported = conclude(site, findings, options, progress.part(_READING_SHARE, 1))
    progress.reach(1)
    return imported


def conclude(site: Site, findings: Findings, options: ImportOptions, progress: Progress = SILENT) -> Imported:
    if not findings.record_count and not findings.problems:
        reasons = [*findings.warnings, tr("No borings, strata, tests or calibrations were found.")]
        raise ImportRefusedError([PressuremeterError(reason) for reason in reasons])
    return merge(site, findings, options, progress)


def _read_file(
    file: InputFile, options: ImportOptions, findings: Findings, bor_reader: BorReader, progress: Progress
) -> None:
    before = findings.record_count + len(findings.problems)
    try:
        file_format = format_of(file.path)
        if file_format is FileFormat.BOR:
            bor_reader.add(file.path)
            return
        if file_format is FileFormat.AGS:
            read_ags(text_of(file.path, findings), file.path.name, options, findings, progress)
            unread = []
        else:
            sheets = sheets_of(file.path, file_format, options.mapping, findings, progress.part(0, 0.5))
            unread = read_sheets(sheets, options, findings, progress.part(0.5, 1))
    except UnknownFormatError as error:
        unread = [(file.path.name, str(error))]
    is_barren = findings.record_count + len(findings.problems) == before
    if is_barren and not unread:
        unread = [(file.path.name, tr("it holds no values."))]
    for place, reason in unread:
        if is_barren and file.must_yield:
            findings.refuse(place, reason)
        else:
            findings.warn(place, tr("passed over: {reason}", reason=reason))


def text_of(path: Path, findings: Findings) -> str:
    return decode(read_bytes(path), path.name, findings)


def sheets_of(
    path: Path, file_format: FileFormat, mapping: Mapping, findings: Findings, progress: Progress = SILENT
) -> list[Sheet]:
    if file_format is FileFormat.TEXT:
        return [read_delimited(text_of(path, findings), path.name, mapping, progress=progress)]
    return read_workbook(read_bytes(path), path.name, file_format.value, progress)
