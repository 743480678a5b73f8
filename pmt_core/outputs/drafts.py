"""Files that appear whole and together, or not at all.

GDAL's and Qt's writers do not all say when the disk is full. So they write to memory, and only this module to the disk.
"""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import UnwritableError, writing_to
from ..language import tr
from .geopackages import may_be_site
from .paths import check_length, free_name, hidden_beside, is_present, real_path, side_files


def write_file(path: Path, content: bytes) -> None:
    with drafting() as drafts:
        drafts.add(path, content)


@contextmanager
def drafting() -> Iterator[Drafts]:
    """The files take their places if the block ends normally."""
    drafts = Drafts()
    try:
        yield drafts
        drafts.put_in_place()
    finally:
        drafts.discard()


def check_replaceable(path: Path) -> None:
    check_length(path)
    with writing_to(path):
        if not path.exists():
            return
        if not path.is_file():
            raise UnwritableError(path, tr("it is a folder or a device"), tr("Choose another name."))
        if may_be_site(path):
            raise UnwritableError(path, tr("that would replace a site"), tr("Choose another name."))
        # Renaming would replace a file that was marked read-only.
        if not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
            raise UnwritableError(path, tr("it is read-only"), tr("Choose another name."))


class Moves:
    """Renamings that can be taken back. Windows refuses to rename an open file, and by then others may have moved."""

    def __init__(self) -> None:
        self._done: list[tuple[Path, Path]] = []
        self._hidden: list[Path] = []

    def move(self, path: Path, to: Path) -> None:
        path.replace(to)
        self._done.append((path, to))

    def hide(self, paths: Iterable[Path]) -> None:
        """Hides the files that exist. `confirm` then deletes them."""
        for path in filter(is_present, paths):
            hidden = hidden_beside(path)
            with writing_to(path):
                self.move(path, hidden)
            self._hidden.append(hidden)

    def keep(self, path: Path) -> str:
        """Gives the file a new name, and returns the sentence that says so."""
        kept = free_name(path)
        with writing_to(path):
            for old, new in zip((path, *side_files(path)), (kept, *side_files(kept))):
                if is_present(old):
                    self.move(old, new)
        return tr(
            "{path} was not written by this plugin, or has been changed since. It is kept as {name}.",
            path=path,
            name=kept.name,
        )

    def confirm(self) -> None:
        delete(self._hidden)
        self._done, self._hidden = [], []

    def take_back(self) -> None:
        for path, moved in reversed(self._done):
            with suppress(OSError):
                try:
                    moved.replace(path)
                except PermissionError:
                    moved.replace(free_name(path))
        self._done, self._hidden = [], []


def delete(paths: Iterable[Path]) -> None:
    """Deletes the files as far as the system allows. A failure to tidy up must not hide what went before."""
    for path in paths:
        with suppress(OSError):
            path.unlink()


class Drafts:
    def __init__(self) -> None:
        self._drafts: dict[Path, Path] = {}
        self._to_keep: list[Path] = []
        self.kept: list[str] = []
        """A sentence for each earlier file that was given a new name."""

    @contextmanager
    def stream(self, path: Path) -> Iterator[BinaryIO]:
        check_replaceable(path)
        # A link stays a link.
        target = real_path(path)
        draft = self._drafts.setdefault(target, hidden_beside(target))
        with writing_to(path), draft.open("wb") as stream:
            yield stream
            stream.flush()
            # A network drive may say only now that it is full.
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)

    def add(self, path: Path, content: bytes, keeps_earlier: bool = False) -> None:
        with self.stream(path) as stream:
            stream.write(content)
        if keeps_earlier and is_present(path):
            self._to_keep.append(real_path(path))

    def put_in_place(self) -> None:
        moves = Moves()
        try:
            kept = [moves.keep(path) for path in self._to_keep]
            moves.hide(side for path in self._drafts for side in side_files(path) if side not in self._drafts)
            for number, (path, draft) in enumerate(self._drafts.items(), 1):
                # Nothing can fail after the last, so it replaces the earlier file in one step.
                if number < len(self._drafts):
                    check_replaceable(path)
                    moves.hide([path])
                with writing_to(path):
                    moves.move(draft, path)
        except BaseException:
            moves.take_back()
            raise
        moves.confirm()
        self.kept += kept
        self._drafts, self._to_keep = {}, []

    def discard(self) -> None:
        delete(self._drafts.values())
        self._drafts, self._to_keep = {}, []
