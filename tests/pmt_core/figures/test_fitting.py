"""No legend hides a reading and no ticks merge, as matplotlib measures them once the figure is drawn."""

import itertools
import random
from dataclasses import replace

import pytest
from figure_faults import faults_of
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from pressuremeter.pmt_core.figures import comparison
from pressuremeter.pmt_core.figures.calibration import draw_calibrations
from pressuremeter.pmt_core.figures.curve import draw_curve
from pressuremeter.pmt_core.figures.formations import draw_formations
from pressuremeter.pmt_core.figures.log import draw_log
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import setting_of

DRAWS = 6


@pytest.fixture(scope="module", params=["example", "bor", "ags3"])
def site(request, checkout):
    if request.param == "example":
        return import_files([checkout / "examples/invented_site"], Site(), ImportOptions()).site
    folder = request.getfixturevalue("outside_data") / "field-data" / request.param
    return import_files([folder], Site(), ImportOptions(crs="EPSG:27700" if request.param == "ags3" else None)).site


def check(draw, subjects, least=(2.4, 1.8), most=(6.0, 5.0), count=DRAWS):
    """The first figure has the least size, and small ones are the likeliest."""
    chance, found = random.Random(18), []
    for index in range(count if subjects else 0):
        size = [low + (high - low) * chance.random() ** 2 * bool(index) for low, high in zip(least, most)]
        figure = FigureCanvasAgg(Figure(size, dpi=100)).figure
        draw(figure, chance.choice(subjects), chance.choice(list(UnitSystem)))
        found += [(size, fault) for fault in faults_of(figure)]
    assert not found


def test_curves(site):
    def draw(figure, subject, units):
        boring, test = subject
        reduction = reduce_test(test, site.probe_of(test), setting_of(site, boring, test))
        draw_curve(figure, reduction, units, is_in_use=test.depth < 10)
        is_large = figure.get_figwidth() > 4.5 and figure.get_figheight() > 4
        assert not (is_large and reduction.elastic) or figure.axes[0].get_legend()

    tests = [(boring, test) for boring in site.borings for test in boring.tests if len(test.readings)]
    check(draw, tests, count=DRAWS // 2)
    check(draw, tests, least=(3.0, 2.9))
    check(draw, tests, least=(4.6, 4.1), count=2)


def test_logs(site):
    check(lambda figure, one, units: draw_log(figure, one, results_of(site, one), units, site.formations), site.borings)


def test_calibrations(site):
    check(draw_calibrations, list(site.probes.values()), least=(3.3, 1.9), count=DRAWS // 2)


def test_formations(site):
    check(lambda figure, model, units: draw_formations(figure, model, units), [GroundModel.of(site)], (3, 2.6), count=2)


def test_comparisons(site):
    named = [replace(one, name=f"Borehole {one.name} (north)") for one in site.borings[:8]]
    sites = [replace(site, borings=tuple(named)), replace(site, borings=site.borings[:30])]
    figures = itertools.cycle(
        [
            comparison.draw_logs,
            lambda figure, site, units: comparison.draw_curves(figure, site, 2.5, 3.5, units),
            lambda figure, site, units: comparison.draw_ratio_chart(figure, site),
        ]
    )
    check(lambda *subject: next(figures)(*subject), sites, (5.0, 4.0), (8.0, 5.5), DRAWS // 2)


def test_the_check_finds_what_it_looks_for():
    figure = FigureCanvasAgg(Figure((2, 2))).figure
    axes = figure.add_subplot(xticks=range(0, 10000, 1000))
    axes.plot([0, 5000, 9000], [0, 1, 2], "o", label="readings")
    axes.legend(loc="center")
    assert {fault[0] for fault in faults_of(figure)} == {"hidden", "merged"}
