"""Listing the files of an import, and telling their formats by their content."""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from pathlib import Path

from ..errors import InputError, unreadable
from ..language import tr
from .archives import damaged
from .bor.file import DESCRIPTION
from .decoding import is_text
from .findings import Findings
from .limits import MOST_FILE_BYTES, MOST_FILES, check_size

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".ags")
_ARCHIVE_SUFFIXES = (".xlsx", ".xlsm", ".ods", ".bor")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_AGS_START = re.compile(rb'(?:^|[\r\n])[ \t]*"?(?:GROUP"?\s*,\s*"?|\*\*\??)[A-Z][A-Z0-9]{2,3}\b')


class FileFormat(Enum):
    TEXT = "text"
    XLSX = "XLSX"
    ODS = "ODS"
    BOR = "BOR"
    AGS = "AGS"


class UnknownFormatError(Exception):
    """The file is of no format that is read. The message says why."""


@dataclass(frozen=True)
class InputFile:
    path: Path
    must_yield: bool
    """A table that the user named has to hold something; a file that merely lies in a folder does not."""


def list_files(paths: Sequence[Path], findings: Findings) -> list[InputFile]:
    files: dict[Path, InputFile] = {}
    for given in paths:
        path = Path(os.path.normpath(Path(given).absolute()))
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where this is false)
            for inner in islice(_walk(path, findings), MOST_FILES + 1):
                files.setdefault(inner, InputFile(inner, must_yield=False))
        else:
            files[path] = InputFile(path, must_yield=path.suffix.lower() in _TABLE_SUFFIXES)
        if len(files) > MOST_FILES:
            findings.refuse(
                path.name, tr("there are more than {most:,} files. Choose the site's own folder.", most=MOST_FILES)
            )
            return []
    return sorted(files.values(), key=lambda file: (file.path.name, file.path))


def _walk(folder: Path, findings: Findings) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        findings.problems.append(unreadable(Path(error.filename), error))

    for parent, folders, names in os.walk(folder, onerror=refuse):
        hidden = {name for name in [*folders, *names] if name.startswith((".", "~$", "__MACOSX"))}
        for name in sorted(hidden):
            findings.note(name, tr("passed over: it is hidden or temporary."))
        folders[:] = [name for name in folders if name not in hidden]
        for name in folders:
            if Path(parent, name).is_symlink():
                findings.warn(name, tr("passed over: it is a link to a folder. Name that folder too."))
        yield from (Path(parent, name) for name in names if name not in hidden)


def read_bytes(path: Path, most: int | None = None) -> bytes:
    """The whole file, or its first `most` bytes."""
    try:
        if not path.is_file():
            raise InputError(path.name, tr("there is no such file in {parent}. Check the path.", parent=path.parent))
        if most is None:
            check_size(path.name, path.stat().st_size, MOST_FILE_BYTES)
        with path.open("rb") as stream:
            return stream.read(most)
    except OSError as error:
        raise unreadable(path, error) from error


def format_of(path: Path) -> FileFormat:
    start = read_bytes(path, 4096)
    suffix = path.suffix.lower()
    if start.startswith(b"PK\x03\x04"):
        return _archive_format(path)
    if start.startswith(_OLD_OFFICE):
        raise UnknownFormatError(tr("it is an old or password-protected Office file. Save a workbook as plain XLSX."))
    if not is_text(start):
        if suffix in _ARCHIVE_SUFFIXES:
            raise damaged(path.name, tr("it is not a zip archive"))
        raise UnknownFormatError(tr("it is not a table, a workbook, a BOR file or an AGS file."))
    return FileFormat.AGS if _AGS_START.search(start.translate(None, b"\x00\xef\xbb\xbf\xff\xfe")) else FileFormat.TEXT


def _archive_format(path: Path) -> FileFormat:
    try:
        with zipfile.ZipFile(path) as archive:
            names = set(archive.namelist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise damaged(path.name, error) from error
    if DESCRIPTION in names:
        return FileFormat.BOR
    if "xl/workbook.xml" in names:
        return FileFormat.XLSX
    if "content.xml" in names and (
        b"opendocument.spreadsheet" in read_bytes(path, 200) or path.suffix.lower() == ".ods"
    ):
        return FileFormat.ODS
    if path.suffix.lower() in _ARCHIVE_SUFFIXES:
        raise damaged(path.name, tr("its main part is missing"))
    raise UnknownFormatError(tr("it is an archive, but neither a workbook nor a BOR file. Unpack it if it holds data."))
