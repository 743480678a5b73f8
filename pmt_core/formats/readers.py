"""The formats that are read. Each is told by a file's content, and has a folder of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..language import tr
from ..progress import Progress
from .ags import reader as ags
from .archives import damaged
from .bor import reader as bor
from .files import InputFile
from .findings import Findings
from .options import ImportOptions
from .tables import reader as tables

_ARCHIVE_SUFFIXES = (".xlsx", ".xlsm", ".ods", ".bor")


class Reader(NamedTuple):
    claims: Callable[[InputFile], bool]
    read: Callable[[Sequence[InputFile], ImportOptions, Findings, Progress], None]
    """It is given all the files that it claims, since one may link to another."""


TABLES = Reader(tables.claims, tables.read)
# The first to claim a file reads it, and any text passes for a table.
READERS = (Reader(bor.claims, bor.read), Reader(ags.claims, ags.read), TABLES)


def reader_of(file: InputFile) -> Reader | None:
    reader = next((reader for reader in READERS if reader.claims(file)), None)
    if reader is None and file.path.suffix.lower() in _ARCHIVE_SUFFIXES:
        raise damaged(file.name, tr("its main part is missing") if file.members else tr("it is not a zip archive"))
    return reader


def why_unclaimed(file: InputFile) -> str:
    if file.members:
        return tr("it is an archive, but neither a workbook nor a BOR file. Unpack it if it holds data.")
    return tr("it is not a table, a workbook, a BOR file or an AGS file.")
