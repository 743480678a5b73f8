"""The column of formations in a boring's log."""

from formation_sites import boring_through, site_of
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

from pressuremeter.pmt_core.figures.log import draw_log, formation_axes
from pressuremeter.pmt_core.quantities import UnitSystem

ODD = "<b>$\\x$"
FIRST = boring_through("1", (0, 0), (3.048, ODD), (9.144, "Marl"))
SECOND = boring_through("2", (9, 0), (6.096, "Marl"))
SITE = site_of(FIRST, SECOND)


def test_each_span_is_a_named_block_in_the_units_shown():
    figure = FigureCanvasAgg(Figure((6, 6))).figure
    column = draw_log(figure, FIRST, [], UnitSystem.US, SITE.formations)[3]
    figure.canvas.draw()
    assert column is formation_axes(figure) and column.get_ylim() == approx((30, 0))
    assert [(one.get_y(), one.get_height()) for one in column.patches] == [approx((0, 10)), approx((10, 20))]
    assert [one.get_text().replace("\\$", "$") for one in column.texts] == [ODD, "Marl"]


def test_the_next_boring_replaces_the_blocks_and_a_site_without_formations_has_no_column():
    figure = Figure()
    marl = draw_log(figure, FIRST, [], UnitSystem.SI, SITE.formations)[3].patches[1].get_facecolor()
    column = draw_log(figure, SECOND, [], UnitSystem.SI, SITE.formations)[3]
    assert [one.get_facecolor() for one in column.patches] == [marl]
    assert len(draw_log(figure, SECOND, [], UnitSystem.SI)) == 3 and formation_axes(figure) is None
