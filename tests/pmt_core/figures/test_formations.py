from dataclasses import replace

import pytest
from formation_sites import reported_test, site_of, spans_down_to
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

from pressuremeter.pmt_core.figures.formations import NO_FORMATION_COLOUR, draw_formations
from pressuremeter.pmt_core.formations.editing import retained
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.model.site import Boring, Picks, Site
from pressuremeter.pmt_core.quantities import UnitSystem

ODD = "_<b>a\"'$x$=1/.. and a name that goes on and on"
MODULI = [6.2, 8.9, 7.4, 11.5, 5.1, 9.8, 7.9, 13.0]
LIMITS = [0.62, 0.81, 0.70, 1.05, 0.48, 0.90, 0.77, 1.12]


@pytest.fixture
def model():
    """The manual's worked example, over a lower bound, a rejected test and a test in no formation."""
    tests = (
        *(reported_test(z + 0.5, 1e3 * em, 1e3 * pl) for z, (em, pl) in enumerate(zip(MODULI, LIMITS))),
        reported_test(9, 60e3, 4e3, limit_is_lower_bound=True),
        replace(reported_test(10, 70e3, 5e3), picks=Picks(rejected=True)),
        reported_test(12, 80e3, 6e3),
    )
    first = Boring("A", ground_level=50.0, tests=tests, spans=spans_down_to((8, "Clay"), (11, ODD)))
    site = site_of(first, Boring("B", tests=(reported_test(3, 9e3, 900),)))
    return GroundModel.of(retained(site, "Clay", "modulus", 6e3, 6512))


def drawn(model, size=(7, 6), units=UnitSystem.SI, **options):
    figure = Figure(size)
    panels = draw_formations(figure, model, units, **options)
    FigureCanvasAgg(figure).draw()
    return figure, panels


def test_the_lines_are_the_values_of_the_worked_example(model):
    _, panels = drawn(model, only="Clay")
    lines = [{line.get_gid(): line.get_xdata()[0] for line in one.axes.lines if line.get_gid()} for one in panels]
    assert lines[0] == approx({"mean": 8.021, "characteristic": 6.512, "retained": 6}, abs=1e-3)
    assert lines[1] == approx({"mean": 0.7804, "characteristic": 0.6477, "retained": 0.6477}, abs=1e-4)
    assert list(panels[0].points[:, 0]) == approx(MODULI)


def test_bounds_rejected_tests_and_tests_in_no_formation_are_told_apart(model):
    _, (_, limits) = drawn(model)
    marks = {
        z: (line.get_marker(), line.get_color())
        for line in limits.axes.lines
        if not line.get_gid()
        for z in line.get_ydata()
    }
    assert (marks[9][0], marks[10][0], marks[12], marks[3]) == (">", "x", *[("o", NO_FORMATION_COLOUR)] * 2)


def test_by_level_and_in_us_units_a_boring_with_no_level_is_left_out_and_counted(model):
    _, (moduli, _) = drawn(model, units=UnitSystem.US, by_level=True)
    assert list(moduli.points[0]) == approx([6200 / 95.76, 49.5 / 0.3048])
    assert len(moduli.samples) == 11 and moduli.axes.texts[0].get_text().startswith("1 ")


@pytest.mark.parametrize("size", [(3.2, 3), (4.5, 3), (7, 7)])
def test_the_legend_stays_inside_the_figure_and_under_the_plots(model, size):
    figure, panels = drawn(model, size)
    renderer = figure.canvas.get_renderer()
    box = figure.legends[0].get_window_extent(renderer)
    assert box.x0 >= 0 and box.x1 <= figure.bbox.x1
    assert all(box.y1 <= one.axes.xaxis.label.get_window_extent(renderer).y0 + 3 for one in panels)


def test_an_empty_site_has_no_plot():
    assert drawn(GroundModel.of(Site()))[1] == []
