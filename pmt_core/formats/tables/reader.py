"""Reading text files and workbooks: each sheet's tables are found and completed, and every row is accounted for."""

from __future__ import annotations

from collections.abc import Sequence

from ...language import tr
from ...model.enumerations import SetAsidePart
from ...progress import SILENT, Progress
from ..account import sentence
from ..decoding import is_text
from ..files import InputFile, read_bytes
from ..findings import Findings, Lack, Question
from ..options import ImportOptions
from ..place import Place
from .block_tables import table_of, table_of_labels
from .completing import complete
from .grids.delimited import read_delimited
from .grids.sheet import Sheet
from .grids.workbooks import driver_for, read_workbook
from .layout.block import (
    BORINGS,
    CALIBRATIONS,
    FORMATIONS,
    READINGS,
    RESULTS,
    STRATA,
    TYPED_PROFILES,
    Block,
    describes_borings,
)
from .layout.finding import find_blocks
from .layout.labels import all_labels, cover_labels
from .records.borings import read_borings, read_strata
from .records.calibrations import read_calibrations
from .records.formations import read_formations, read_formations_of_tests, read_typed_profiles
from .records.keys import boring_names, depths_of_tests
from .records.readings import read_readings
from .records.results import read_results
from .telling import tell_of_cover, tell_of_table, why_incomplete, why_unknown
from .wording.cell_words import calibration_named, says_calibration
from .wording.mapping import Mapping
from .wording.meanings import UNUSED
from .wording.numerals import is_number

_QUESTIONS = {"boring": Lack.BORING, "depth": Lack.DEPTH}


def claims(file: InputFile) -> bool:
    return driver_for(file) is not None or is_text(file.start)


def read(files: Sequence[InputFile], options: ImportOptions, findings: Findings, progress: Progress) -> None:
    for file, part in progress.shared_among(files):
        with findings.collecting(file.place):
            before = findings.record_count + len(findings.problems)
            sheets = sheets_of(file, options.mapping, findings, part.part(0, 0.5))
            unread = read_sheets(sheets, options, findings, part.part(0.5, 1))
            file.pass_over(unread, findings.record_count + len(findings.problems) == before, findings)


def sheets_of(file: InputFile, mapping: Mapping, findings: Findings, progress: Progress = SILENT) -> list[Sheet]:
    if driver := driver_for(file):
        return read_workbook(read_bytes(file.path), file.name, driver, progress)
    return [read_delimited(file.text(findings), file.place, mapping, progress=progress)]


def lay_out(sheets: Sequence[Sheet], options: ImportOptions, findings: Findings) -> list[Block]:
    """The tables of one file, of known kinds or not."""
    wanted = [sheet for sheet in sheets if options.mapping.kind_of_sheet(sheet.title) != UNUSED]
    blocks = [block for sheet in wanted for block in find_blocks(sheet, options.mapping)]
    with_tables = {block.sheet.place for block in blocks if not _may_be_cover(block)}
    covers = [sheet for sheet in wanted if sheet.place not in with_tables]
    cover = cover_labels(covers, options.mapping)
    complete(blocks, cover, options, findings)
    read_as_tables = {block.sheet.place for block in blocks if block.kinds}
    if "boring" in cover and describes_borings(cover) and cover["boring"].place.table not in read_as_tables:
        read_borings(table_of_labels(cover, options, findings), [cover["boring"].value], is_alone=True)
    return blocks


def _may_be_cover(block: Block) -> bool:
    """Where a sheet of its own describes one boring, the workbook's tests belong to that boring."""
    return (block.kinds == (BORINGS,) and len(block.rows) == 1) or not (block.kinds or block.holds_numbers)


def read_sheets(
    sheets: Sequence[Sheet], options: ImportOptions, findings: Findings, progress: Progress = SILENT
) -> list[tuple[Place, str]]:
    """Gives the place of each sheet or table that holds nothing known, and why."""
    described = len(findings.borings)
    blocks = lay_out(sheets, options, findings)
    covers = {
        label.place.table for block in blocks if block.kinds for label in block.labels.values() if label.value_cell
    }
    covers |= {found.place.table for found in findings.borings[described:]}
    unread = []
    for sheet, part in progress.shared_among(sheets):
        own = [block for block in blocks if block.sheet is sheet]
        if options.mapping.kind_of_sheet(sheet.title) == UNUSED:
            findings.note(sheet.place, tr("passed over, as the mapping says."))
        elif any(block.kinds for block in own):
            for block, share in part.shared_among(own):
                unread += _read_or_explain(block, options, findings, share)
        elif sheet.place in covers:
            tell_of_cover(sheet, all_labels(sheet, options.mapping), findings)
        else:
            unread.append((sheet.place, why_unknown(sheet, own[0] if own else None)))
        if _hides_calibration(sheet, own):
            findings.files_with_unread_calibrations.add(sheet.place.file)
    return unread


def _hides_calibration(sheet: Sheet, blocks: Sequence[Block]) -> bool:
    """Whether the sheet has numbers that were not read, and that are or may be those of a calibration."""
    if any(READINGS in block.kinds and "depth" in block.lacking and block.holds_numbers for block in blocks):
        return True
    texts = [text for block in blocks if not block.kinds for text in block.captions]
    if not any(CALIBRATIONS in block.kinds for block in blocks):
        texts.append(sheet.name or "")
    is_named = any(calibration_named(text) or says_calibration(text) for text in texts)
    return is_named and any(is_number(cell) for cells in sheet.rows for cell in cells)


def _read_or_explain(
    block: Block, options: ImportOptions, findings: Findings, progress: Progress
) -> list[tuple[Place, str]]:
    sheet = block.sheet
    if not block.kinds:
        rows = [sheet.row_numbers[row] for row in [*block.heading_rows, *block.rows]]
        findings.warn(sheet.place, sentence("passed over: {reason}", reason=why_unknown(sheet, block)), rows)
    elif not block.rows or (block.lacking and not block.holds_numbers):
        return [(sheet.place, tr("there are no rows beneath the headings."))]
    else:
        read_block(block, options, findings, progress)
    return []


def read_block(block: Block, options: ImportOptions, findings: Findings, progress: Progress = SILENT) -> None:
    for place, cause in block.problems:
        findings.set_aside(place, cause)
    if block.lacking:
        _set_aside_incomplete(block, findings)
        if "boring" in block.labels and describes_borings(block.labels):
            read_borings(
                table_of_labels(block.labels, options, findings), [block.labels["boring"].value], is_alone=True
            )
        return
    table = table_of(block, options, findings)
    progress.reach(0.2)
    kinds = block.kinds
    if CALIBRATIONS in kinds:
        read = read_calibrations(table)
    elif FORMATIONS in kinds:
        read = read_formations(table)
    elif TYPED_PROFILES in kinds:
        read = read_typed_profiles(table)
    else:
        names = boring_names(table, fills_down=kinds != (BORINGS,))
        read = set()
        if BORINGS in kinds:
            read |= read_borings(table, names, is_alone=len(kinds) == 1)
        if STRATA in kinds:
            read |= read_strata(table, names)
        if RESULTS in kinds or READINGS in kinds:
            depths = depths_of_tests(table, names, fills_down=READINGS in kinds)
            if STRATA not in kinds:
                read_formations_of_tests(table, names, depths)
            if RESULTS in kinds:
                read |= read_results(table, names, depths, is_alone=not {READINGS, STRATA} & set(kinds))
            if READINGS in kinds:
                read |= read_readings(table, names, depths, progress.part(0.3, 1))
    tell_of_table(block, table, read)


def _set_aside_incomplete(block: Block, findings: Findings) -> None:
    cause = why_incomplete(block)
    for name in block.lacking:
        findings.set_aside(block.place, cause, asks=Question(_QUESTIONS[name], block.sheet.place))
    if boring := block.labels.get("boring"):
        findings.lose(boring.value, SetAsidePart.TEST, None, block.place)
