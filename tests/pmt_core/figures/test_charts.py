"""A chart puts each value where matplotlib would, and its SVG is read here as a browser would read it."""

import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from pytest import approx
from shapely.geometry import LineString, box

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.figures import style
from pressuremeter.pmt_core.figures.charts.chart import Chart
from pressuremeter.pmt_core.figures.curve import chart_curve, draw_curve
from pressuremeter.pmt_core.figures.foundation import draw_soils
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.language import ENGLISH, FRENCH, speaking
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import setting_of
from pressuremeter.pmt_core.reports.document.svg import svg_of

SIZE, MARGINS, RED = (500, 300), (0.6, 0.9, 0.1, 0.1), "#ff0000"


def parts(chart, tag):
    return ElementTree.fromstring(svg_of(chart)).findall(f".//{{*}}{tag}")


def red_runs(chart):
    steps = "".join(path.get("d") for path in parts(chart, "path") if path.get("stroke") == RED)
    return [np.array(re.split("[ ,]", run), float).reshape(-1, 2) for run in steps.split("M")[1:]]


def text_boxes(chart):
    """Of the upright texts, as matplotlib measures their font."""
    for text in parts(chart, "text"):
        if not text.get("transform"):
            x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
            font = FontProperties(family="DejaVu Sans", size=size, weight=text.get("font-weight", "normal"))
            width = text_to_path.get_text_width_height_descent(text.text, font, False)[0]
            left = x - {None: 0, "middle": 0.5, "end": 1}[text.get("text-anchor")] * width
            yield text.text, box(left, y - 0.73 * size, left + width, y)


@pytest.mark.parametrize("seed", range(16))
def test_values_and_their_ticks_are_where_matplotlib_puts_them(seed):
    chance, chart = np.random.default_rng(seed), Chart(*SIZE)
    x, y = chance.lognormal(size=(2, 9)) * 10.0 ** chance.integers(-3, 5, (2, 1))
    x[4], y = np.nan, (y - y[0]) * (seed % 5 > 0)
    panel, axes = chart.panel(MARGINS), style.add_axes(Figure(np.divide(SIZE, 72), dpi=72), MARGINS)
    for one in (panel, axes):
        one.plot(x, y, color=RED)
        one.axvline(2 * x[0], color=style.GREY)
        one.axhspan(y[1], 3 * y[1], facecolor=style.SKY)
        if seed % 2:
            one.set_xlim(left=0)
        if seed % 3 == 1:
            one.set_ylim(4 * y.max() + 1, 4 * y.min() - 1)
    if seed % 4 == 2:
        style.use_log_scale(axes, "x", list(x[:4]) + list(x[5:]))
        panel.x.is_log = True
        panel.set_xlim(*axes.get_xlim())
    assert [*panel.x.ends, *panel.y.ends] == approx([*axes.get_xlim(), *axes.get_ylim()])

    def on_page(points):
        return axes.transData.transform(points) * (1, -1) + (0, SIZE[1])

    before, after = red_runs(chart)
    assert before == approx(on_page(np.c_[x, y][:4]), abs=0.01) and after == approx(on_page(np.c_[x, y][5:]), abs=0.01)
    across, up = ([one for one in parts(chart, "text") if one.get("text-anchor") == side] for side in ("middle", "end"))
    assert len(across) > 1 and len(up) > 1
    assert all(float(one.get("x")) == approx(on_page([float(one.text), 0])[0], abs=0.1) for one in across)
    assert all(float(one.get("y")) == approx(on_page([x[0], float(one.text)])[1] + 3, abs=0.2) for one in up)


@pytest.mark.parametrize("seed", range(8))
def test_what_is_beyond_the_limits_is_cut_off(seed):
    points, chart = np.random.default_rng(seed).uniform(-0.7, 1.7, (12, 2)), Chart(100, 100)
    panel = chart.panel((0, 0, 0, 0))
    panel.plot(*points.T, color=RED)
    panel.plot(*points.T, marker="o", linestyle="")
    panel.set(xlim=(0, 1), ylim=(0, 1))
    inside = LineString(points).intersection(box(0, 0, 1, 1))
    assert sum(LineString(run).length for run in red_runs(chart)) == approx(100 * inside.length, abs=0.1)
    assert len(parts(chart, "circle")) == ((points > 0) & (points < 1)).all(axis=1).sum()


def test_a_users_words_stay_words_and_a_symbol_has_its_index():
    name, chart = "<b>a\"'$x$=1/..&^*\x01", Chart(*SIZE)
    chart.panel(MARGINS).set(xlabel=style.literal(name), ylabel=q.NET_LIMIT_PRESSURE.math)
    texts = [one.text for one in parts(chart, "text")]
    assert name[:-1] in [text.strip() for text in texts] and texts[-3:] == ["p", "L", "*"]


def test_the_soils_names_are_in_their_column(ground):
    chart = Chart(*SIZE)
    panel = chart.panel(MARGINS, across=(0, 0.11))
    panel.x.most_intervals = panel.y.most_intervals = 0
    draw_soils(panel, ground((4, "clay", 5000, 500), (9, "sand", 9000, 900)), 9)
    assert [box(*panel.frame).contains(shape) for _, shape in text_boxes(chart)] == [True, True]


def test_a_long_legend_stays_within_the_chart():
    chart = Chart(*SIZE)
    panel = chart.panel(MARGINS)
    for index in range(5):
        panel.plot([0, 1], [0, index], label=f"Résistance de calcul en compression {index}")
    chart.legend_below()
    assert all(box(0, 0, *SIZE).contains(shape) for _, shape in text_boxes(chart))


@pytest.mark.parametrize(("source", "language"), [("example", FRENCH), ("bor", ENGLISH), ("ags3", FRENCH)])
def test_a_sheet_has_the_panels_curves_and_no_words_meet(source, language, checkout, request):
    folder = checkout / "examples/invented_site"
    if source != "example":
        folder = request.getfixturevalue("outside_data") / "field-data" / source
    site = import_files([folder], Site(), ImportOptions(crs="EPSG:27700" if source == "ags3" else None)).site
    tests = [(boring, test) for boring in site.borings for test in boring.tests if len(test.readings)]
    for boring, test in tests[:: len(tests) // 5 + 1]:
        reduction = reduce_test(test, site.probe_of(test), setting_of(site, boring, test))
        with speaking(language):
            chart_curve(chart := Chart(330, 325), reduction, q.UnitSystem.SI, is_in_use=test.depth < 5)
            draw_curve(figure := Figure((6, 6)), reduction, q.UnitSystem.SI)
            boxes = list(text_boxes(chart))
        for panel, axes in zip(chart.panels, figure.axes):
            assert [mark.label for mark in panel.labelled] == axes.get_legend_handles_labels()[1]
            assert panel.x.ends == approx(axes.get_xlim())
        assert boxes and all(box(0, 0, 330, 325).contains(shape) for _, shape in boxes)
        assert not [(a, b) for (a, one), (b, other) in itertools.combinations(boxes, 2) if (one & other).area > 2]
