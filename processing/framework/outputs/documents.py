"""Outputs that are documents. The ending of the name says which format is written."""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....pmt_core.language import tr
from ....pmt_core.progress import SILENT, Progress
from ..version import plugin_version

if TYPE_CHECKING:
    from ....pmt_core.reports.document.document import Document
    from ....pmt_core.reports.document.paper import Place
    from ..run import Run


def paged_formats() -> str:
    return f"{tr('PDF document (*.pdf)')};;{tr('Word document (*.docx)')}"


def note_formats() -> str:
    return f"{tr('HTML files (*.html)')};;{paged_formats()}"


def program() -> str:
    return f"Pressuremeter for QGIS {plugin_version()}"  # untranslated


def made_today() -> str:
    return tr("Made on {date} with {program}", date=datetime.date.today(), program=program())


def is_for_word(path: Path) -> bool:
    return path.suffix.lower() == ".docx"


def write_document(
    run: Run, path: Path, document: Document, progress: Progress = SILENT, size: Place | None = None, logo: Any = None
) -> int | None:
    """`path` is one that the run has claimed, and `logo` a QImage. Returns the number of pages of a PDF."""
    from ....pmt_core.reports.document.html_writer import html_of
    from ....pmt_core.reports.document.paper import A4
    from ....pmt_core.reports.document.paper_writer import write_pages
    from ....pmt_core.reports.document.word.writer import Logo, write_word
    from ..pdf.paper import pdf_paper
    from ..pdf.pictures import image_paper, png_of

    with run.outputs.stream(path) as stream:
        if path.suffix.lower() == ".pdf":
            with pdf_paper(stream, size or A4, logo, document.title, program()) as paper:
                write_pages(document, paper, progress)
            return paper.page
        with image_paper(size or A4) as images:
            if is_for_word(path):
                picture = None if logo is None else Logo(png_of(logo), logo.width() / logo.height())
                write_word(document, stream, images, picture, progress)
            else:
                stream.write(html_of(document.title, document.blocks, images, progress).encode())
    return None


def write_note_file(run: Run, note: Document, progress: Progress = SILENT) -> str:
    """Writes the output NOTE, and returns where it goes."""
    path = run.outputs.required_path("NOTE")
    note.origin = made_today()
    if run.notes is None:
        write_document(run, path, note, progress)
    else:
        run.notes.append(note)
    return str(path)
