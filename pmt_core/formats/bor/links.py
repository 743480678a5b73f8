"""The BOR files of an import, and those that they link to."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError, unreadable
from ...language import marked, tr
from ..account import sentence
from ..files import InputFile, read_bytes
from ..findings import Findings
from ..place import Place
from .file import GROUND, PRESSURE_LOSS, VOLUME_LOSS, BorFile, read_bor_file

KIND_NAMES = {
    GROUND: marked("a test"),
    PRESSURE_LOSS: marked("a membrane calibration"),
    VOLUME_LOSS: marked("a tube calibration"),
}


class BorFiles:
    """Each is read once, and set aside once if it cannot be."""

    def __init__(self, given: Sequence[InputFile], findings: Findings) -> None:
        self._findings = findings
        self._names = {file.path: file.name for file in given}
        self._given = {file.path.name.casefold(): file.path for file in reversed(given)}
        self._files: dict[Path, BorFile | None] = {}

    def load(self, path: Path) -> BorFile | None:
        if path not in self._files:
            self._files[path], name = None, self._names.get(path, path.name)
            with self._findings.collecting(Place(name)):
                self._files[path] = read_bor_file(read_bytes(path), name)
        return self._files[path]

    def follow(self, path: Path, file: BorFile, kind: str) -> tuple[Path, BorFile] | None:
        """None if the calibration is missing or damaged. It raises `InputError` if the link itself is wrong."""
        link = file.text(f"{kind}_filename")
        if any(mark in link for mark in "/\\:") or link == "..":
            cause = sentence(
                'its link "{link}" leads out of its folder. Link to a file that lies beside it.', link=link
            )
            raise InputError(file.name, cause)
        linked = self._find(path, file, link) if link else None
        if linked is None:
            warning = (
                marked('for {kind} it names "{link}", which is not beside it. Import that calibration too.')
                if link
                else marked("for {kind} it names no file. Import that calibration too.")
            )
            self._findings.warn(Place(file.name), sentence(warning, kind=tr(KIND_NAMES[kind]), link=link))
            return None
        calibration = self.load(linked)
        if calibration and calibration.kind != kind:
            cause = sentence(
                'its link "{link}" is not {kind}. Link to the right file.', link=link, kind=tr(KIND_NAMES[kind])
            )
            raise InputError(file.name, cause)
        return (linked, calibration) if calibration else None

    def _find(self, path: Path, file: BorFile, link: str) -> Path | None:
        names = (link.casefold(), f"{link.casefold()}.bor")
        if (path.parent / link) in self._names or (path.parent / link) in self._files:
            return path.parent / link
        try:
            for neighbour in sorted(path.parent.iterdir()):
                if neighbour.name.casefold() in names and neighbour.is_file():
                    if neighbour not in self._names and neighbour.resolve().parent != path.parent.resolve():
                        cause = sentence('its link "{link}" leads out of its folder. Copy the file there.', link=link)
                        raise InputError(file.name, cause)
                    return neighbour
        except OSError as error:
            raise unreadable(path.parent, error) from error
        return next((self._given[name] for name in names if name in self._given), None)
