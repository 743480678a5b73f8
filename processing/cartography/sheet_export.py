"""The printed map as a PDF and a picture, drawn a page at a time."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutMeasurement,
    QgsProject,
)
from qgis.PyQt.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from qgis.PyQt.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter

from ...pmt_core.errors import UnwritableError
from ...pmt_core.outputs.own_files import write_own
from ..framework import compat
from ..framework.main_thread import Stages
from ..project.file_names import PDF_FILE, PNG_FILE
from .sheet import find_layout

PNG_DPI = 200
EFFECTS, VECTORS = (compat.layout_flag(name) for name in ("UseAdvancedEffects", "ForceVectorOutput"))


class Sheet(NamedTuple):
    """Any thread may save it."""

    pages: bytes
    first_page: QImage

    def save(self, folder: Path) -> list[str]:
        """Returns a sentence for each earlier file that was kept under a new name."""
        picture = QBuffer()
        picture.open(QIODevice.OpenModeFlag.WriteOnly)
        if not self.first_page.save(picture, "PNG"):
            raise UnwritableError(folder / PNG_FILE)
        return write_own(folder, {PDF_FILE: self.pages, PNG_FILE: bytes(picture.data())})


def draw_sheet(project: QgsProject) -> Stages[Sheet | None]:
    """None where the layout goes, or has no page to print. QGIS's exportToPdf would draw all pages without a pause."""
    if (layout := find_layout(project)) is None:
        return None
    layout.refresh()
    pages = layout.pageCollection()
    papers = {n: _paper(layout, pages.page(n)) for n in range(pages.pageCount()) if pages.shouldExportPage(n)}
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer, painter = QPdfWriter(content), QPainter()
    writer.setResolution(round(layout.renderContext().dpi()))
    try:
        for number, paper in papers.items():
            writer.setPageLayout(paper)
            if painter.isActive():
                # Compressing the last page takes as long as drawing it.
                writer.newPage()
            else:
                painter.begin(writer)
            yield
            if find_layout(project) is not layout:
                return None
            _draw_as_vectors(layout, painter, number)
            yield
    finally:
        if painter.isActive():
            painter.end()
    yield
    if not papers or find_layout(project) is not layout:
        return None
    return Sheet(bytes(content.data()), QgsLayoutExporter(layout).renderPageToImage(0, dpi=PNG_DPI))


def _paper(layout: Any, page: Any) -> QPageLayout:
    millimetre = layout.convertToLayoutUnits(QgsLayoutMeasurement(1))
    size = QPageSize(QSizeF(page.rect().size()) / millimetre, QPageSize.Unit.Millimeter)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, QMarginsF())


def _draw_as_vectors(layout: Any, painter: QPainter, page: int) -> None:
    context = layout.renderContext()
    flags, text = context.flags(), context.textRenderFormat()
    context.setFlag(EFFECTS, False)
    context.setFlag(VECTORS, True)
    context.setTextRenderFormat(compat.TEXT_AS_TEXT)
    try:
        QgsLayoutExporter(layout).renderPage(painter, page)
    finally:
        context.setFlags(flags)
        context.setTextRenderFormat(text)
