"""Paper that is an image, from which maps and logs are cut for the formats that are not painted."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qgis.PyQt.QtCore import QBuffer, QIODevice
from qgis.PyQt.QtGui import QColor, QImage, QPainter

from ....pmt_core.reports.document.paper import Box, Place
from ....pmt_core.reports.document.pictures import PicturePaper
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
        self.painter.begin(self._page)
        for hint in (QPainter.RenderHint.Antialiasing, QPainter.RenderHint.TextAntialiasing):
            self.painter.setRenderHint(hint)
        self.painter.scale(PIXELS_PER_POINT / DOTS, PIXELS_PER_POINT / DOTS)
        super().new_page()

    def png(self, box: Box) -> bytes:
        cut = self._page.copy(*(round(side * PIXELS_PER_POINT) for side in box))
        return png_of(cut.convertToFormat(QImage.Format.Format_RGB32))

    def close(self) -> None:
        if self.painter.isActive():
            self.painter.end()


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
