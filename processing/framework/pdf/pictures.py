"""Paper that is an image, from which maps and logs are cut for the formats that are not painted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qgis.PyQt.QtCore import QBuffer, QIODevice
from qgis.PyQt.QtGui import QColor, QImage, QPainter

from ....pmt_core.figures.charts.chart import Chart
from ....pmt_core.reports.document.paper import Box, Place
from ....pmt_core.reports.document.pictures import PLOT_DPI, PicturePaper
from .charts import PaintedCanvas
from .paper import PaintedPaper
from .text import DOTS

PIXELS_PER_POINT = 3
"""216 to the inch, at which a log's smallest figures are still sharp in print."""


class ImagePaper(PaintedPaper, PicturePaper):
    def __init__(self, painter: QPainter, size: Place) -> None:
        super().__init__(painter, size, None)
        self._page = QImage()

    def new_page(self) -> None:
        if self._page.isNull():
            width, height = (round(side * PIXELS_PER_POINT) for side in (self.width, self.height))
            self._page = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        self.close()
        self._page.fill(QColor("white"))
        _begin(self.painter, self._page, PIXELS_PER_POINT)
        super().new_page()

    def png(self, box: Box) -> bytes:
        cut = self._page.copy(*(round(side * PIXELS_PER_POINT) for side in box))
        return png_of(cut.convertToFormat(QImage.Format.Format_RGB32))

    def png_of_chart(self, chart: Chart) -> bytes:
        scale = PLOT_DPI / 72
        image = QImage(round(chart.width * scale), round(chart.height * scale), QImage.Format.Format_RGB32)
        image.fill(QColor("white"))
        painter = QPainter()
        _begin(painter, image, scale)
        try:
            chart.draw(PaintedCanvas(painter, self.typesetter, 1.0))
        finally:
            painter.end()
        return png_of(image)

    def close(self) -> None:
        if self.painter.isActive():
            self.painter.end()


def _begin(painter: QPainter, image: QImage, pixels_per_point: float) -> None:
    painter.begin(image)
    for hint in (QPainter.RenderHint.Antialiasing, QPainter.RenderHint.TextAntialiasing):
        painter.setRenderHint(hint)
    painter.scale(pixels_per_point / DOTS, pixels_per_point / DOTS)


@contextmanager
def image_paper(size: Place) -> Iterator[ImagePaper]:
    paper = ImagePaper(QPainter(), size)
    try:
        yield paper
    finally:
        paper.close()


def png_of(image: QImage) -> bytes:
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(content, "PNG")
    return bytes(content.data())
