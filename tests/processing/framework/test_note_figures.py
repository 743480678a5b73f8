"""A figure is the same in each format, and each time that it is drawn."""

import re
import zipfile

import numpy as np
import pytest
from matplotlib.figure import Figure
from pmt_core.design.piles.cases import soils
from qgis.PyQt.QtCore import QByteArray, Qt, QUrl
from qgis.PyQt.QtGui import QImage, QPixmap, QTextDocument

from pressuremeter.pmt_core.figures.log import draw_log
from pressuremeter.pmt_core.quantities import UnitSystem


@pytest.mark.parametrize("name", ["lateralpile", "wall", "pile", "pilesettlement", "sizefooting", "loadsettlement"])
def test_qt_shows_the_figures_of_the_html_as_word_has_them(name, run, small_site, site_of, tmp_path):
    site = small_site
    if name != "loadsettlement":
        site = site_of(
            soils((4, "clay", 400), (25, "marl", 4000), name="A", position=(700_000, 6_600_000)),
            soils((14, "sand", 1200), name="B", position=(700_100, 6_600_000)),
        )

    for ending in ("html", "docx"):
        run(name, SITE=site, OUTPUT="memory:", NOTE=tmp_path / f"note.{ending}", NOTE_CASES=1)
    viewer, html = QTextDocument(), (tmp_path / "note.html").read_text("utf-8")
    sources = re.findall(r'src="([^"]*)"', html)
    assert len(sources) >= 2
    with zipfile.ZipFile(tmp_path / "note.docx") as word:
        for number, source in enumerate(sources, 1):
            shown = viewer.resource(QTextDocument.ResourceType.ImageResource, QUrl(source))
            in_html = blurred(QImage.fromData(shown) if isinstance(shown, QByteArray) else shown)
            in_word = blurred(QImage.fromData(word.read(f"word/media/image{number}.png")))
            assert np.corrcoef(in_html, in_word)[0, 1] > 0.97


def blurred(image):
    small = image.scaled(60, 30, transformMode=Qt.TransformationMode.SmoothTransformation)
    small = small.toImage() if isinstance(small, QPixmap) else small
    return [small.pixelColor(x, y).lightness() for x in range(60) for y in range(30)]


def test_a_log_that_is_drawn_again_keeps_its_limits():
    figure, ground = Figure(), soils((4, "clay", 400), (25, "marl", 4000))
    first, second = (
        [axes.axis() for axes in draw_log(figure, ground.boring, ground.results, UnitSystem.US)] for _ in range(2)
    )
    assert first == second and not figure.axes[0].get_autoscalex_on()
