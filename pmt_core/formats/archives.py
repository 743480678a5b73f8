"""Opening zip files and their XML within limits."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.parsers import expat

from ..errors import InputError
from ..language import tr
from .limits import check_size

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, LookupError, RuntimeError, expat.ExpatError)


def damaged(place: str, reason: object) -> InputError:
    return InputError(
        place, tr("it is damaged, protected or oversized ({reason}). Save or copy it again.", reason=reason)
    )


@contextmanager
def opened_archive(data: bytes, place: str, most_bytes: int) -> Iterator[zipfile.ZipFile]:
    """A member never yields more than its declared size, so their sum bounds the work."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            check_size(place, sum(member.file_size for member in members), most_bytes, is_unpacked=True)
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise damaged(place, tr("an unusual compression"))
            yield archive
    except _DAMAGE as error:
        raise damaged(place, error) from error


def xml_parser(place: str) -> Any:
    """A parser that refuses a document type, the only place where entities can be declared."""

    def refuse(*_: object) -> None:
        raise InputError(place, tr("its XML declares a document type or entities, which are not read. Save it again."))

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler = refuse
    return parser
