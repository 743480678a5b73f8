"""Importing files into a site."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..model.site import Site
from ..progress import SILENT, Progress
from .files import InputFile, list_files
from .findings import Findings
from .options import ImportOptions
from .outcome import Imported, conclude
from .readers import READERS, Reader, reader_of, why_unclaimed

_READING_SHARE = 0.9


def import_files(paths: Sequence[Path], site: Site, options: ImportOptions, progress: Progress = SILENT) -> Imported:
    """The site with these files and folders merged in. What cannot be read is set aside.

    Raises `ImportRefusedError`, with every problem, if nothing comes in or if the import is strict.
    """
    options.check()
    findings = Findings()
    files = list_files(paths, findings)
    claimed: dict[Reader, list[InputFile]] = {reader: [] for reader in READERS}
    for file in files:
        with findings.collecting(file.place):
            if reader := reader_of(file):
                claimed[reader].append(file)
            else:
                file.pass_over([(file.place, why_unclaimed(file))], True, findings)
    done = 0.0
    for reader, own in claimed.items():
        if own:
            start, done = done, min(_READING_SHARE, done + _READING_SHARE * len(own) / len(files))
            reader.read(own, options, findings, progress.part(start, done))
    imported = conclude(site, findings, options, progress.part(_READING_SHARE, 1), is_without_files=not paths)
    progress.reach(1)
    return imported
