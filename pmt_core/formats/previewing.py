"""What an import would make of each file, for a dialog in which the user can correct it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..errors import InputError, PressuremeterError
from ..language import tr
from ..progress import SILENT, Progress
from ..units import PRESSURE
from .ags.reader import read_ags
from .bor.file import GROUND, read_bor_file
from .bor.reader import KIND_NAMES
from .files import FileFormat, UnknownFormatError, format_of, list_files, read_bytes
from .findings import Findings
from .importing import sheets_of, text_of
from .options import ImportOptions
from .tables.grids.sheet import Sheet
from .tables.layout.blocks import BORINGS, CALIBRATIONS, READINGS, RESULTS, STRATA, Block, likeliest_block
from .tables.reader import lay_out, why_incomplete, why_unknown
from .tables.records.column import shortened
from .tables.wording.headings import Heading
from .tables.wording.meanings import MEANINGS, UNUSED
from .tables.wording.numerals import read_numeral

_SAMPLE_SIZE = 3
_ROWS_SAMPLED = 200


@dataclass(frozen=True)
class MeaningChoice:
    name: str
    """What a `ColumnChoice` holds."""
    label: str
    units: tuple[str, ...]


@dataclass(frozen=True)
class ColumnPreview:
    heading: str
    meaning: str | None
    unit: str | None
    """As stated or, failing that, as the import would assume."""
    sample: tuple[str, ...]
    needs_unit: bool = False
    is_label: bool = False
    """A labelled cell above the table, rather than a column."""


@dataclass(frozen=True)
class TablePreview:
    path: Path
    sheet: str | None = None
    format: str | None = None
    kinds: tuple[str, ...] = ()
    columns: tuple[ColumnPreview, ...] = ()
    row_count: int = 0
    problem: str | None = None
    """Why it would not be read. Faults in single rows are found only by importing."""


@dataclass(frozen=True)
class Preview:
    tables: tuple[TablePreview, ...]
    meanings: tuple[MeaningChoice, ...]
    problems: tuple[str, ...]
    """Of listing the folders."""


def preview(paths: Sequence[Path], options: ImportOptions, progress: Progress = SILENT) -> Preview:
    """Raises only if it is cancelled."""
    findings = Findings()
    tables = [table for file in progress.over(list_files(paths, findings)) for table in _of_file(file.path, options)]
    meanings = [MeaningChoice(meaning.name, meaning.label, meaning.units) for meaning in MEANINGS.values()]
    choices = (MeaningChoice(UNUSED, tr("not used"), ()), *meanings)
    return Preview(tuple(tables), choices, tuple(map(str, findings.problems)))


def _of_file(path: Path, options: ImportOptions) -> list[TablePreview]:
    try:
        file_format = format_of(path)
        if file_format is FileFormat.BOR:
            return [_of_bor(path)]
        if file_format is FileFormat.AGS:
            return [_of_ags(path, options)]
        sheets = sheets_of(path, file_format, options.mapping, Findings())
    except (PressuremeterError, UnknownFormatError) as error:
        problem = error.cause if isinstance(error, InputError) and error.place == path.name else str(error)
        return [TablePreview(path, problem=problem)]
    blocks = lay_out(sheets, options.mapping, Findings())
    tables = []
    for sheet in sheets:
        own = [block for owner, block in blocks if owner is sheet]
        for block in own:
            lack = why_incomplete(block) if block.lacking else None
            columns = _columns(sheet, block, options)
            tables.append(
                TablePreview(path, sheet.name, file_format.value, block.kinds, columns, len(block.rows), lack)
            )
        if not own:
            guess = likeliest_block(sheet, options.mapping)
            columns, count = (_columns(sheet, guess, options), len(guess.rows)) if guess else ((), 0)
            problem = why_unknown(sheet, options.mapping)
            tables.append(TablePreview(path, sheet.name, file_format.value, (), columns, count, problem))
    return tables or [TablePreview(path, format=file_format.value, problem=tr("it is empty."))]


def _of_bor(path: Path) -> TablePreview:
    file = read_bor_file(read_bytes(path), path.name)
    if file.kind not in KIND_NAMES:
        return TablePreview(path, format=FileFormat.BOR.value, problem=tr("it is not from a pressuremeter."))
    count = max((len(values) for values, _ in file.variables.values()), default=0)
    kind = READINGS if file.kind == GROUND else CALIBRATIONS
    return TablePreview(path, format=FileFormat.BOR.value, kinds=(kind,), row_count=count)


def _of_ags(path: Path, options: ImportOptions) -> TablePreview:
    findings = Findings()
    read_ags(text_of(path, findings), path.name, options, findings)
    holds = {
        BORINGS: findings.borings,
        STRATA: findings.strata,
        RESULTS: any(found.test.reported or found.computed for found in findings.tests),
        READINGS: any(len(found.test.readings) for found in findings.tests),
        CALIBRATIONS: findings.probes,
    }
    kinds = tuple(kind for kind, is_held in holds.items() if is_held)
    problem = str(findings.problems[0]) if findings.problems else None if kinds else tr("it holds no borings or tests.")
    return TablePreview(path, format=FileFormat.AGS.value, kinds=kinds, row_count=findings.rows_read, problem=problem)


def _columns(sheet: Sheet, block: Block, options: ImportOptions) -> tuple[ColumnPreview, ...]:
    rows = [sheet.rows[row] for row in block.rows[:_ROWS_SAMPLED]]
    columns = [_column(label.heading, [label.value], options, is_label=True) for label in block.labels.values()]
    for index, heading in enumerate(block.headings):
        if heading.text:
            cells = (cell for row in rows for cell in row[index : index + 1] if cell)
            columns.append(_column(heading, list(islice(cells, _SAMPLE_SIZE)), options, is_label=False))
    return tuple(columns)


def _column(heading: Heading, sample: list[str], options: ImportOptions, is_label: bool) -> ColumnPreview:
    meaning = MEANINGS.get(heading.meaning or "")
    beside = (numeral.unit for cell in sample if (numeral := read_numeral(cell)) and numeral.unit)
    unit, needs_unit = heading.unit, False
    if meaning and meaning.dimension and meaning.units:
        unit = next(beside, unit) or (options.pressure_unit if meaning.dimension is PRESSURE else meaning.default_unit)
        factor = meaning.dimension.factor(unit or "")
        unit = next((name for name, size in meaning.dimension.factors.items() if size == factor), unit)
        needs_unit = factor is None and bool(sample) and (unit is not None or meaning.name not in ("x", "y"))
    return ColumnPreview(heading.text, heading.meaning, unit, tuple(map(shortened, sample)), needs_unit, is_label)
