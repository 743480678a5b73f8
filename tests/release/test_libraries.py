"""The core on whichever libraries it is given. It needs no QGIS, so it also runs on the oldest."""

import importlib
import pkgutil
import warnings

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from shapely import wkt

from pressuremeter import pmt_core
from pressuremeter.pmt_core.figures.charts.chart import Chart
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.reports.document.paper import A4, Paper
from pressuremeter.pmt_core.reports.document.paper_writer import write_pages
from pressuremeter.pmt_core.reports.document.svg import svg_of
from pressuremeter.pmt_core.reports.site_report.report import ReportOptions, SiteReport
from pressuremeter.pmt_core.reports.site_report.site_map import BoringSettlement, Settlements
from pressuremeter.pmt_core.site.plan.shapes import united, with_vertices


def test_every_module_of_the_core_is_imported():
    names = [found.name for found in pkgutil.walk_packages(pmt_core.__path__, f"{pmt_core.__name__}.")]
    assert len([importlib.import_module(name) for name in [*names, "pressuremeter.api"]]) > 200


@pytest.mark.parametrize("category", [DeprecationWarning, PendingDeprecationWarning, FutureWarning, UserWarning])
def test_a_warning_about_one_of_our_calls_is_an_error(category):
    with pytest.raises(category):
        warnings.warn_explicit("Going", category, "frame.py", 1, module="pressuremeter.pmt_core.site.plan.frame")


def test_an_outline_that_crosses_itself_keeps_both_halves():
    assert united([wkt.loads("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))")]).area == pytest.approx(8)


@pytest.mark.parametrize(
    ("given", "doubled"),
    [
        ("POINT Z (1 2 3)", "POINT (2 4)"),
        ("MULTIPOINT (1 2, 3 4)", "MULTIPOINT (2 4, 6 8)"),
        ("MULTILINESTRING ((0 0, 1 2), (3 3, 4 3))", "MULTILINESTRING ((0 0, 2 4), (6 6, 8 6))"),
        (
            "MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 1 2, 2 1, 1 1)))",
            "MULTIPOLYGON (((0 0, 18 0, 0 18, 0 0), (2 2, 2 4, 4 2, 2 2)))",
        ),
        (
            "GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (0 1, 1 2))",
            "GEOMETRYCOLLECTION (POINT (2 2), LINESTRING (0 2, 2 4))",
        ),
    ],
)
def test_every_kind_of_shape_is_moved(given, doubled):
    assert with_vertices(wkt.loads(given), lambda vertices: 2 * vertices).wkt == wkt.loads(doubled).wkt


class PaperWithoutQt(Paper):
    def __init__(self):
        super().__init__(A4, lambda text, font: 0.55 * font.size * len(text))
        self.words, self.figures, self.charts = [], {}, []

    def text(self, x, y, text, *_, **__):
        self.words.append(text)

    def chart(self, box, draw):
        draw(chart := Chart(box.width, box.height))
        self.charts.append(svg_of(chart))

    def figure(self, box, kind, draw):
        canvas = self.figures.setdefault(kind, FigureCanvasAgg(Figure((box.width / 72, box.height / 72), dpi=72)))
        draw(canvas.figure)
        canvas.draw()


def test_every_kind_of_page_of_the_report_is_drawn():
    site = invented_site(borings=9, tests=1).site
    values = {boring.name: BoringSettlement(0.004 + 0.001 * index, 1.0) for index, boring in enumerate(site.borings)}
    mapped = {}

    def write_map(flow, drawn, ground, height):
        mapped[drawn.quantity.field] = bool(drawn.contours.bands), set(ground.positions)

    options = ReportOptions("Job", "", UnitSystem.SI, Settlements(values, "Given."), write_map, True, True)
    report, paper = SiteReport(site, options), PaperWithoutQt()
    write_pages(report.document(), paper)
    assert report.summary.settlement_map.contours.lines
    assert list(mapped.values()) == [(True, set(values))] * 2
    assert {f"Log of {name}" for name in values} <= set(paper.words) and paper.page > 2 * len(values)
    assert paper.figures and len(paper.charts) >= len(values) and all("<circle" in svg for svg in paper.charts)
    assert all(any(axes.lines for axes in canvas.figure.axes) for canvas in paper.figures.values())
