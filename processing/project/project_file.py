"""Saving a project whole or not at all."""

from __future__ import annotations

import os
import tempfile
import zipfile
from pathlib import Path

from qgis.core import QgsProject

from ...pmt_core.errors import UnwritableError
from ...pmt_core.outputs.drafts import delete, write_file
from ...pmt_core.outputs.room import check_room

_ROOM = 1 << 22
"""Bytes: more than an assessment's project takes, before it is compressed."""


def save_project(project: QgsProject, path: Path) -> None:
    """QGIS writes only to the disk, by way of the temporary folder, and may report success when either is full."""
    # Beside the project, so that its relative paths are right.
    draft = path.with_suffix(f".{os.urandom(8).hex()}{path.suffix}")
    try:
        if not (project.write(str(draft)) and _is_whole(draft)):
            check_room(path, _ROOM)
            check_room(Path(tempfile.gettempdir(), path.name), _ROOM)
            raise UnwritableError(path, project.error())
        content = draft.read_bytes()
    finally:
        delete([draft])
        project.setFileName(str(path))
    write_file(path, content)


def _is_whole(draft: Path) -> bool:
    try:
        with zipfile.ZipFile(draft) as archive:
            documents = [archive.read(name) for name in archive.namelist() if name.endswith(".qgs")]
            return archive.testzip() is None and any(one.rstrip().endswith(b"</qgis>") for one in documents)
    except (OSError, zipfile.BadZipFile):
        return False
