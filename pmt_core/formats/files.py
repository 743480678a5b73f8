"""Listing the files of an import, and reading their bytes."""

from __future__ import annotations

import os
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from ..errors import ImportRefusedError, InputError, unreadable
from ..language import tr
from .archives import damaged
from .decoding import decode
from .findings import Findings
from .limits import MOST_FILE_BYTES, MOST_FILES, check_size
from .place import Place

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".ags")


@dataclass(frozen=True)
class InputFile:
    path: Path
    name: str
    """The file's name, with its folder if another file of the import has the same name."""
    must_yield: bool
    """A table that the user named has to hold something; a file that merely lies in a folder does not."""

    @property
    def place(self) -> Place:
        return Place(self.name)

    @cached_property
    def start(self) -> bytes:
        return read_bytes(self.path, 4096)

    @cached_property
    def members(self) -> frozenset[str]:
        """The names in it, if it is a zip archive."""
        if not self.start.startswith(b"PK\x03\x04"):
            return frozenset()
        try:
            with zipfile.ZipFile(self.path) as archive:
                return frozenset(archive.namelist())
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
            raise damaged(self.name, error) from error

    def text(self, findings: Findings) -> str:
        return decode(read_bytes(self.path), self.place, findings)

    def pass_over(self, unread: Sequence[tuple[Place, str]], is_barren: bool, findings: Findings) -> None:
        """Tells of the parts that hold nothing known, each with its reason."""
        if is_barren and not unread:
            unread = [(self.place, tr("it holds no values."))]
        for place, reason in unread:
            if is_barren and self.must_yield:
                findings.set_aside(place, reason)
            else:
                findings.warn(place, tr("passed over: {reason}", reason=reason))


def list_files(paths: Sequence[Path], findings: Findings) -> list[InputFile]:
    """A wrong path is a slip in the request and not in the data, so it refuses the import."""
    must_yield: dict[Path, bool] = {}
    for given in paths:
        path = Path(os.path.normpath(Path(given).absolute()))
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises where this is false)
            for inner in islice(_walk(path, findings), MOST_FILES + 1):
                must_yield.setdefault(inner, False)
        else:
            must_yield[path] = path.suffix.lower() in _TABLE_SUFFIXES
            if not os.path.lexists(path):
                raise ImportRefusedError([_absent(path)])
        if len(must_yield) > MOST_FILES:
            cause = tr("there are more than {most:,} files. Choose the site's own folder.", most=MOST_FILES)
            raise ImportRefusedError([InputError(path.name, cause)])
    names = _distinct_names(list(must_yield))
    ordered = sorted(must_yield, key=lambda path: (path.name, path))
    return [InputFile(path, names[path], must_yield[path]) for path in ordered]


def _distinct_names(paths: Sequence[Path]) -> dict[Path, str]:
    names = {path: path.name for path in paths}
    for length in range(2, max((len(path.parts) for path in paths), default=0) + 1):
        counts = Counter(names.values())
        names.update({path: "/".join(path.parts[-length:]) for path in paths if counts[names[path]] > 1})
    return names


def _walk(folder: Path, findings: Findings) -> Iterator[Path]:
    def set_aside(error: OSError) -> None:
        problem = unreadable(Path(error.filename), error)
        findings.set_aside(Place(problem.place), problem.cause)

    for parent, folders, names in os.walk(folder, onerror=set_aside):
        hidden = {name for name in [*folders, *names] if name.startswith((".", "~$", "__MACOSX"))}
        for name in sorted(hidden):
            findings.note(Place(name), tr("passed over: it is hidden or temporary."))
        folders[:] = [name for name in folders if name not in hidden]
        for name in folders:
            if Path(parent, name).is_symlink():
                findings.warn(Place(name), tr("passed over: it is a link to a folder. Name that folder too."))
        yield from (Path(parent, name) for name in names if name not in hidden)


def _absent(path: Path) -> InputError:
    return InputError(path.name, tr("there is no such file in {parent}. Check the path.", parent=path.parent))


def read_bytes(path: Path, most: int | None = None) -> bytes:
    """The whole file, or its first `most` bytes."""
    try:
        if not path.is_file():
            raise _absent(path)
        if most is None:
            check_size(path.name, path.stat().st_size, MOST_FILE_BYTES)
        with path.open("rb") as stream:
            return stream.read(most)
    except OSError as error:
        raise unreadable(path, error) from error
