"""Files whose names the plugin chose. It replaces only those that it wrote, and that nobody has changed since.

A hidden list in the folder holds the digest of each. Without it, every file there counts as the user's.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .drafts import Moves, delete, drafting, write_file
from .geopackages import content_digest, is_geopackage
from .paths import is_present, side_files

LIST_FILE = ".pressuremeter-files.json"


def is_own(path: Path) -> bool:
    listed = _listed(path.parent).get(path.name)
    return listed is not None and listed == _digest(path)


def own_files_in(folder: Path) -> list[Path]:
    return [path for path in (folder / name for name in _listed(folder)) if is_own(path)]


def record(paths: Iterable[Path]) -> None:
    """Records these files as the plugin's own, in their present state."""
    paths = list(paths)
    for folder in {path.parent for path in paths}:
        digests = {path.name: _digest(path) for path in paths if path.parent == folder}
        if not digests.items() <= _listed(folder).items():
            write_file(folder / LIST_FILE, _list_with(folder, digests))


def write_own(folder: Path, contents: Mapping[str, bytes]) -> list[str]:
    """The files, by name. Returns a sentence for each earlier one that was kept under a new name."""
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    with drafting() as drafts:
        for name, content in contents.items():
            path = folder / name
            drafts.add(path, content, keeps_earlier=not is_own(path) and _digest(path) != digests[name])
        drafts.add(folder / LIST_FILE, _list_with(folder, digests))
    return drafts.kept


class Renewal:
    """Files that are written anew one by one. It clears their names at once, and can bring the earlier ones back."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._paths, self._moves = paths, Moves()
        self._kept: list[str] = []
        try:
            for path in paths:
                if is_present(path) and not is_own(path):
                    self._kept.append(self._moves.keep(path))
                self._moves.hide([path, *side_files(path)])
        except BaseException:
            self._moves.take_back()
            raise

    def confirm(self) -> list[str]:
        """Returns a sentence for each earlier file that was kept under a new name."""
        record(self._paths)
        self._moves.confirm()
        return self._kept

    def take_back(self) -> None:
        delete(file for path in self._paths for file in (path, *side_files(path)))
        self._moves.take_back()


def _listed(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / LIST_FILE).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _list_with(folder: Path, digests: Mapping[str, str | None]) -> bytes:
    listed = {name: digest for name, digest in {**_listed(folder), **digests}.items() if digest}
    return json.dumps(listed, indent=1, sort_keys=True).encode()


def _digest(path: Path) -> str | None:
    """None for what is absent or cannot be read."""
    try:
        return content_digest(path) if is_geopackage(path) else hashlib.sha256(path.read_bytes()).hexdigest()
    except (OSError, RuntimeError):
        return None
