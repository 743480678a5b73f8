"""What an import would make of each file, for a dialog in which the user can correct it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, PressuremeterError
from ..language import tr
from ..progress import SILENT, Progress
from .files import InputFile, list_files
from .findings import Findings
from .options import ImportOptions
from .place import Place
from .readers import TABLES, reader_of, why_unclaimed
from .tables.layout.block import BORINGS, CALIBRATIONS, FORMATIONS, READINGS, RESULTS, STRATA, TYPED_PROFILES
from .tables.marked_sheet import MarkedSheet, marked_sheets
from .tables.reader import sheets_of


@dataclass(frozen=True)
class Preview:
    """What an import would make of one sheet, or of a whole file that has no sheets."""

    place: Place
    kinds: tuple[str, ...] = ()
    row_count: int = 0
    problem: str | None = None
    """Why it would not be read. Faults in single rows are found only by importing."""
    sheet: MarkedSheet | None = None


def preview(paths: Sequence[Path], options: ImportOptions, progress: Progress = SILENT) -> list[Preview]:
    """Raises only if it is cancelled."""
    try:
        files = list_files(paths, Findings())
    except PressuremeterError:
        return []
    return [one for file in progress.over(files) for one in _of_file(file, options)]


def _of_file(file: InputFile, options: ImportOptions) -> list[Preview]:
    findings = Findings()
    try:
        reader = reader_of(file)
        if reader is None:
            return [Preview(file.place, problem=why_unclaimed(file))]
        if reader is not TABLES:
            reader.read([file], options, findings, SILENT)
            return [_of_findings(file.place, findings)]
        sheets = marked_sheets(sheets_of(file, options.mapping, findings), options)
    except PressuremeterError as error:
        return [Preview(file.place, problem=error.cause if isinstance(error, InputError) else str(error))]
    previews = [Preview(sheet.place, sheet.kinds, sheet.row_count, sheet.problem, sheet) for sheet in sheets]
    return previews or [Preview(file.place, problem=tr("it is empty."))]


def _of_findings(place: Place, findings: Findings) -> Preview:
    holds = {
        BORINGS: findings.borings,
        STRATA: findings.strata,
        FORMATIONS: findings.formations,
        TYPED_PROFILES: findings.typed_profiles,
        RESULTS: any(found.test.reported or found.computed for found in findings.tests),
        READINGS: any(len(found.test.readings) for found in findings.tests),
        CALIBRATIONS: findings.probes,
    }
    kinds = tuple(kind for kind, is_held in holds.items() if is_held)
    reasons = [remark.text for remark in [*findings.problems, *findings.warnings]]
    return Preview(place, kinds, findings.rows_read, None if kinds else next(iter(reasons), tr("it holds no values.")))
