"""A document's paper as a PDF. Any thread may paint it, and each page goes to the disk as it is finished."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from qgis.PyQt.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF, Qt
from qgis.PyQt.QtGui import (
    QBrush,
    QColor,
    QImage,
    QImageReader,
    QPageSize,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
)

from ....pmt_core.errors import InputError
from ....pmt_core.figures.charts.chart import Chart
from ....pmt_core.language import tr
from ....pmt_core.reports.document.paper import BODY, LEFT, RULE, Box, Font, Paper, Place
from .charts import PaintedCanvas, polygon
from .figures import TEXT_SCALE, FigureRenderer
from .text import DOTS, Typesetter

LOGO_PIXELS = QSize(900, 220)
MIDDLE_TO_BASELINE = 0.35


class PaintedPaper(Paper):
    """The painter has `DOTS` units to the point."""

    def __init__(self, painter: QPainter, size: Place, logo: QImage | None) -> None:
        self.painter, self.typesetter, self.image = painter, Typesetter(), logo
        super().__init__(size, self.typesetter.width, None if logo is None else logo.width() / logo.height())
        self._figures: dict[Hashable, Any] = {}

    def text(self, x: float, y: float, text: str, font: Font = BODY, side: float = LEFT) -> None:
        if text:
            left = x - side * self.measure(text, font)
            self.typesetter.paint(self.painter, left, y + MIDDLE_TO_BASELINE * font.size, text, font)

    def line(self, places: Sequence[Place], colour: str = RULE, width: float = 0.4, dashed: bool = False) -> None:
        dashes = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(QColor(colour), width * DOTS, dashes, Qt.PenCapStyle.FlatCap))
        self.painter.drawPolyline(polygon(places))

    def shape(self, rings: Sequence[Sequence[Place]], fill: str | None, edge: str | None = None) -> None:
        outline = QPainterPath()
        for ring in rings:
            outline.addPolygon(polygon(ring))
            outline.closeSubpath()
        self.painter.setPen(QPen(QColor(edge), 0.45 * DOTS) if edge else QPen(Qt.PenStyle.NoPen))
        self.painter.setBrush(QBrush(QColor(fill)) if fill else QBrush())
        self.painter.drawPath(outline)

    def chart(self, box: Box, draw: Callable[[Chart], Any]) -> None:
        chart = Chart(box.width, box.height)
        draw(chart)
        self.painter.save()
        try:
            self.painter.translate(box.left * DOTS, box.top * DOTS)
            chart.draw(PaintedCanvas(self.painter, self.typesetter, TEXT_SCALE))
        finally:
            self.painter.restore()

    def figure(self, box: Box, kind: Hashable, draw: Callable[[Any], Any]) -> None:
        if kind not in self._figures:
            self._figures[kind] = _new_figure((box.width, box.height))
        draw(self._figures[kind])
        self._figures[kind].draw(FigureRenderer(self.painter, self.typesetter, box))

    def sideways_figure(self, box: Box, size: Place, draw: Callable[[Any], Any]) -> None:
        figure, scale = _new_figure(size), box.height / size[0]
        draw(figure)
        self.painter.save()
        try:
            self.painter.translate(box.left * DOTS, box.bottom * DOTS)
            self.painter.rotate(-90)
            self.painter.scale(scale, scale)
            figure.draw(FigureRenderer(self.painter, self.typesetter, Box(0, 0, *size)))
        finally:
            self.painter.restore()

    def paint(self, box: Box, draw: Callable[[QPainter], None]) -> None:
        self.painter.save()
        try:
            self.painter.translate(box.left * DOTS, box.top * DOTS)
            self.painter.setClipRect(QRectF(0, 0, box.width * DOTS, box.height * DOTS))
            draw(self.painter)
        finally:
            self.painter.restore()

    def picture(self, box: Box, png: bytes) -> None:
        self.painter.drawImage(QRectF(*(DOTS * side for side in box)), QImage.fromData(png))

    def logo(self, box: Box) -> None:
        self.painter.drawImage(QRectF(*(DOTS * side for side in box)), self.image)


class PdfPaper(PaintedPaper):
    def __init__(
        self, writer: QPdfWriter, painter: QPainter, size: Place, logo: QImage | None, flush: Callable[[], None]
    ) -> None:
        super().__init__(painter, size, logo)
        self.writer, self._flush = writer, flush

    def new_page(self) -> None:
        if self.page:
            self.writer.newPage()
            self._flush()
        super().new_page()


def _new_figure(size: Place) -> Any:
    # Slow to load, and most notes have only charts.
    from matplotlib.figure import Figure

    return Figure((size[0] / 72, size[1] / 72), dpi=72, frameon=False)


def read_logo(path: Path) -> QImage:
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    if (size := reader.size()).isValid() and (reader.format() == b"svg" or size.boundedTo(LOGO_PIXELS) != size):
        reader.setScaledSize(size.scaled(LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1)))
    if (image := reader.read()).isNull():
        raise InputError(str(path), tr("it cannot be read as a picture. Give the logo as PNG, JPEG or SVG."))
    return image


@contextmanager
def pdf_paper(stream: BinaryIO, size: Place, logo: QImage | None, title: str, creator: str) -> Iterator[PdfPaper]:
    """Qt would not notice a full disk, so it writes to memory, and that is emptied into `stream` after each page."""
    pending = QBuffer()
    pending.open(QIODevice.OpenModeFlag.WriteOnly)

    def flush() -> None:
        stream.write(bytes(pending.data()))
        pending.buffer().clear()
        pending.seek(0)

    writer = QPdfWriter(pending)
    writer.setTitle(title)
    writer.setCreator(creator)
    writer.setResolution(72 * DOTS)
    writer.setPageSize(QPageSize(QSizeF(*size), QPageSize.Unit.Point))
    writer.setPageMargins(QMarginsF())
    painter = QPainter(writer)
    # Otherwise the logo is stored as a JPEG.
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    try:
        yield PdfPaper(writer, painter, size, logo, flush)
    finally:
        painter.end()
    flush()
