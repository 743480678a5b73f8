"""Comparing paths however they are spelt, and the files that go with a file."""

from __future__ import annotations

import errno
import os
import posixpath
import unicodedata
from pathlib import Path, PurePath

from ..errors import writing_to

LONGEST_NAME = 255
"""The limit of the usual file systems, in characters on Windows, and in bytes elsewhere."""
_SIDE_SUFFIXES = {
    ".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
}
_READ_WITH = {".csv": (".csvt", ".prj"), ".asc": (".prj",), ".bil": (".hdr", ".prj")}
"""Side files whose names other layers use too, so that they are spared and never deleted."""
_JOURNALS = ("-journal", "-wal", "-shm")
_CACHES = (".aux.xml", ".ovr")


def is_present(path: PurePath) -> bool:
    """False where `Path.exists` would raise, as for a name that is too long."""
    return os.path.lexists(path)


def real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))


def same_file(one: PurePath, other: PurePath) -> bool:
    """The system decides for files that exist. Otherwise the case of letters is ignored, as on Windows and macOS."""
    try:
        return os.path.samefile(one, other)  # noqa: PTH121 (a pure path has no such method)
    except (OSError, ValueError):
        return is_present(one) == is_present(other) and _spelling(one) == _spelling(other)


def _spelling(path: PurePath) -> str:
    plain = (real_path(path) if isinstance(path, Path) else path).as_posix()
    plain = plain.replace("//?/UNC/", "//").removeprefix("//?/")
    return unicodedata.normalize("NFC", posixpath.normpath(plain)).casefold()


def side_files(path: Path) -> list[Path]:
    """The files that would spoil a new file of this name if they stayed: its parts, journals and caches."""
    if not path.name:
        return []
    suffixes = _SIDE_SUFFIXES.get(path.suffix.lower(), ())
    parts = [path.with_suffix(one.upper() if path.suffix.isupper() else one) for one in suffixes]
    return [*parts, *(Path(f"{path}{ending}") for ending in (*_JOURNALS, *_CACHES))]


def files_read_with(path: Path) -> list[Path]:
    """The file, and those that a layer in it may need."""
    suffix = path.suffix.lower()
    suffixes = (*_SIDE_SUFFIXES.get(suffix, ()), *_READ_WITH.get(suffix, ()))
    return [path, *(path.with_suffix(cased) for one in suffixes for cased in (one, one.upper()))]


def check_length(path: Path) -> None:
    """A GeoPackage's name must leave room for that of its journal."""
    journal = _JOURNALS[0] if path.suffix.lower() == ".gpkg" else ""
    names = (*path.parent.parts, path.name + journal)
    if any(len(name if os.name == "nt" else os.fsencode(name)) > LONGEST_NAME for name in names):
        with writing_to(path):
            raise OSError(errno.ENAMETOOLONG, os.strerror(errno.ENAMETOOLONG))


def hidden_beside(path: Path) -> Path:
    """A hidden name in the same folder, since a file cannot be renamed onto another disk."""
    return path.with_name(f".{os.urandom(8).hex()}.part")


def free_name(path: Path) -> Path:
    """A free name under which to keep a file: `map_previous.pdf`, then `map_previous_2.pdf`."""
    kept, number = path.with_stem(f"{path.stem}_previous"), 1
    while any(map(is_present, (kept, *side_files(kept)))):
        number += 1
        kept = path.with_stem(f"{path.stem}_previous_{number}")
    return kept
