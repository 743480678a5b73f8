"""Reading AGS 4.0 to 4.2 and AGS 3.1: borings, strata, water and calibrations, then the tests."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...language import tr
from ...model.enumerations import SetAsidePart
from ...progress import SILENT, Progress
from ..decoding import is_text
from ..files import InputFile, read_bytes
from ..findings import Findings, UnreadableError
from ..options import ImportOptions
from ..tables.layout.block import CALIBRATIONS
from ..tables.records.calibrations import read_calibrations
from ..tables.records.table import UNREADABLE
from .abbreviations import AGS3, AS_REPORTED, MENARD, OTHERS, Family
from .file import AgsFile
from .formations import read_ground_model
from .ground import read_geology, read_holes
from .keys import KeyedGroup
from .readings import read_data
from .repeats import without_second_tests
from .results import read_reported
from .syntax import FIRST_LINE, read_groups
from .water import read_strikes, read_water_of_tests


def claims(file: InputFile) -> bool:
    start = file.start.translate(None, b"\x00\xef\xbb\xbf\xff\xfe").replace(b"\r", b"\n")
    return is_text(file.start) and bool(FIRST_LINE.search(start.decode("latin-1")))


def read(files: Sequence[InputFile], options: ImportOptions, findings: Findings, progress: Progress) -> None:
    for file, part in progress.shared_among(files):
        with findings.collecting(file.place):
            before = findings.record_count + len(findings.problems)
            read_ags(_text(file, findings), file.name, options, findings, part)
            file.pass_over([], findings.record_count + len(findings.problems) == before, findings)


def read_ags(text: str, name: str, options: ImportOptions, findings: Findings, progress: Progress = SILENT) -> None:
    file = AgsFile(name, read_groups(text, name), options, findings)
    for group in ("LOCA", "HOLE"):
        read_holes(file, file.take(group))
    read_geology(file, file.take("GEOL"))
    read_ground_model(file)
    read_strikes(file)
    _read_calibrations(file)
    read_tests(file, progress.part(0.2, 1))
    file.name_unused_headings()
    file.name_unused_groups()


def _text(file: InputFile, findings: Findings) -> str:
    """Files are often pasted together from several programs' exports, each with its own encoding."""
    try:
        return file.text(findings)
    except UnreadableError as error:
        if file.start.count(0) > len(file.start) // 4:
            raise
        findings.warn(error.where, tr("the text is damaged or mixes encodings, so check the letters of its names."))
    lines = []
    for line in read_bytes(file.path).splitlines():
        try:
            lines.append(line.decode("utf-8"))
        except UnicodeDecodeError:
            lines.append(line.removeprefix(b"\xef\xbb\xbf").decode("cp1252", errors="replace"))
    return "\n".join(lines).rstrip("\x00").replace("\ufeff", "").replace("\x00", UNREADABLE)


def _read_calibrations(file: AgsFile) -> None:
    """PMCA is no standard group, so another program's may hold anything."""
    if not any("PMCA_PROB" in group for group in file.groups):
        return
    group = file.take("PMCA")
    group.used |= {"PROJ_ID", "PMCA_SEQ"}
    if group.faults:
        file.findings.files_with_unread_calibrations.add(file.name)
    table = file.table(
        group,
        probe="PMCA_PROB",
        kind="PMCA_KIND",
        pressure="PMCA_PRES",
        volume="PMCA_VOL",
        probe_volume="PMCA_VC",
        tube_diameter="PMCA_TDIA",
        cell_length="PMCA_CLEN",
    )
    file.account(table, read_calibrations(table), CALIBRATIONS)


def read_tests(file: AgsFile, progress: Progress) -> None:
    for family, part in progress.shared_among((MENARD, OTHERS, AGS3, AS_REPORTED)):
        _read_family(file, family, part)


def _read_family(file: AgsFile, family: Family, progress: Progress) -> None:
    names = (family.general, family.parameters, family.loops, family.data)
    groups = [KeyedGroup.taken(file, family, name) for name in names]
    if not any(keyed.group.row_count for keyed in groups):
        return
    known = {key for keyed in (groups[0], groups[-1]) for key in keyed.rows_by_key}
    damaged_tests, damaged_readings = groups[0].damaged(known), groups[-1].damaged(known)
    general, parameters, loops, data = without_second_tests(groups[0], groups[1:])
    for fault, key in damaged_tests:
        part = SetAsidePart.SECOND_TEST if fault.is_row else SetAsidePart.VALUE
        general.lose(key, part if key in general.rows_by_key else SetAsidePart.TEST, fault.line, fault.text)
    read_water_of_tests(general)
    read_reported(general if general.keys or damaged_tests else _listing(data), parameters, loops, known)
    if data.keys or damaged_readings:
        read_data(data, general, damaged_readings, progress)


def _listing(data: KeyedGroup) -> KeyedGroup:
    """Where the file has no general group, the first row of each test's readings stands for its own."""
    tests = data.rows_by_key.values()
    # A lone row among readings may be a stray, which is no test.
    rows = [own[0] for own in tests if len(own) > 1 or len(tests) == len(data.keys)]
    keys, references = [data.keys[row] for row in rows], [data.references[row] for row in rows]
    return replace(data, group=data.group.only(rows), keys=keys, references=references)
