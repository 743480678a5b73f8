import itertools
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.figures.section import SectionFigure
from pressuremeter.pmt_core.figures.spreading import spread
from pressuremeter.pmt_core.model.site import Boring, Site
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.site.section import cut_section
from pressuremeter.pmt_core.store.sites import read_site

EAST, NORTH = 650_000, 6_860_000
LINE = [(EAST, NORTH), (EAST + 100, NORTH)]
TESTS = [(1, 9.576, 0.5), (2, 20, ">2"), (3, 30, 3)]


def placements(section):
    return {one.boring.name: (approx(one.chainage, abs=0.05), approx(one.offset, abs=0.05)) for one in section.stations}


def test_borings_are_projected_onto_a_line_that_bends():
    places = {
        "before": (-3, 4),
        "left": (30, 5),
        "corner": (106, -8),
        "right": (107, 20),
        "after": (100, 56),
        "far": (50, 11),
    }
    site = Site(tuple(Boring(name, place) for name, place in places.items()))
    section = cut_section(site, [(0, 0), (100, 0), (100, 0), (100, 50)], 10)
    expected = {"before": (-3, -4), "left": (30, -5), "corner": (100, 10), "right": (120, 7), "after": (156, 0)}
    assert placements(section) == expected and (section.length, section.bends) == (approx(150), approx([100]))


@pytest.mark.parametrize("system", ["EPSG:2263", "EPSG:4326"])
def test_distances_are_in_metres_in_any_system(system):
    start, end, boring = crs.transform(
        [(590_000, 4_510_000), (590_080, 4_510_060), (590_046, 4_510_022)], "EPSG:32618", system
    )
    section = cut_section(Site((Boring("A", boring),), crs_wkt=crs.wkt(system)), [start, end], 20)
    assert placements(section) == {"A": (50, 10)}


def test_only_the_nearest_of_a_crowd_are_drawn_and_the_rest_are_named():
    site = Site((*(Boring(f"B{n}", (n, n / 10), ground_level=5) for n in range(32)), Boring("Lost")))
    section = cut_section(site, [(0, 0), (50, 0)], 10)
    assert len(section.stations) == 30
    assert [(one.code, one.values["names"]) for one in section.notices] == [
        ("too_many_borings", ("B30", "B31")),
        ("no_position", ("Lost",)),
    ]


@pytest.mark.parametrize(
    ("borings", "line", "message"),
    [
        ([Boring("A", (5, 40))], [(0, 0), (9, 0)], r"The nearest, A, is 40\.0 m away"),
        ([Boring("A", (5, 0))], [(0, 0), (0, 0)], "no length"),
        ([Boring("A")], [(0, 0), (9, 0)], "No boring has a position"),
    ],
)
def test_a_section_with_nothing_to_show_gets_a_message(borings, line, message):
    with pytest.raises(CalculationError, match=message):
        cut_section(Site(tuple(borings)), line, 10)


def test_only_crowded_places_move():
    assert spread([5, 50, 52, 90], [10] * 4, 0, 110) == approx([5, 46, 56, 90])


def drawn(path, units=UnitSystem.SI):
    site = read_site(Path(path))
    section = SectionFigure(site, cut_section(site, LINE, 20), units, "Job $\\x$")
    figure = Figure(section.least_size())
    section.draw(figure)
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    (axes,) = figure.axes
    texts = [*axes.texts, *figure.texts]
    boxes = [text.get_window_extent(renderer).padded(-1) for text in texts]
    assert not [pair for pair in itertools.combinations(zip(boxes, texts), 2) if pair[0][0].overlaps(pair[1][0])]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    return axes, {text.get_text(): text for text in texts}


def test_borings_at_one_chainage_stay_legible_at_their_elevations(site_of):
    dense = [(depth / 10, 11, 1) for depth in range(10, 14)]
    site = site_of(
        ("A", 50, 5, 100, TESTS),
        ("Un nom très long $\\x$", 50, -12, 104, [(2, 77, 7), (40, 88, 8)]),
        ("C", 50.2, 0, None, dense),
        strata=[("A", 0, 4, "clay")],
    )
    axes, texts = drawn(site)
    assert {"5.0 m left", "12.0 m right", "on the line", "at 50.2 m", "no ground level", "clay"} <= set(texts)
    assert [texts[value].get_position()[1] for value in ("9.58", "77.0")] == [99, 102]
    assert any(text.startswith(">2.0") for text in texts) and any("No ground level at C" in text for text in texts)
    assert axes.get_ylabel() == "Elevation (m)"


def test_a_section_with_no_levels_is_by_depth_in_the_units_asked_for(site_of):
    axes, texts = drawn(site_of(("A", 30.48, 3.048, None, TESTS), ("Empty", 80, 0, None, [])), UnitSystem.US)
    assert {"at 100.0 ft", "10.0 ft left"} <= set(texts) and axes.get_ylabel() == "Depth (ft)"
    assert texts["100"].get_position()[1] == approx(-1 / 0.3048)
    assert axes.yaxis.get_major_formatter()(-5, 0) == "5"


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_algorithm_saves_a_figure(run, site_of, layer_of, tmp_path, ending, start):
    site = site_of(("A", 10, 5, 100, TESTS), ("Far", 10, 50, 100, TESTS))
    ends = ", ".join(f"{x} {y} 3" for x, y in crs.transform(LINE, "EPSG:2154", crs.WGS84))
    line = layer_of("MultiLineStringZ?crs=EPSG:4326", (f"MultiLineStringZ(({ends}))",))
    results = run("section", SITE=site, LINE=line, OUTPUT=tmp_path / f"section.{ending}")
    assert results["COUNT"] == 1 and Path(results["OUTPUT"]).read_bytes().startswith(start)


def test_a_site_on_a_local_grid_takes_a_line_with_no_system(run, site_of, layer_of, tmp_path):
    site = site_of(("A", 10, 5, 100, TESTS), system=None, origin=(1000, 1000))
    line = layer_of("LineString?crs=", ("LineString(1000 1000, 1100 1000)",))
    assert run("section", SITE=site, LINE=line, CORRIDOR=5, OUTPUT=tmp_path / "section.svg")["COUNT"] == 1


@pytest.mark.parametrize(
    ("shapes", "name", "message"),
    [
        (["((0 0, 1 1))", "((0 0, 2 2))"], "a.png", "has 2 features"),
        (["((0 0, 1 1), (5 5, 6 6))"], "a.png", "one unbroken line"),
        (["((650000 6860000, 650050 6860000))"], "a.docx", r"End its name with \.png, \.pdf, \.svg or \.dxf"),
    ],
)
def test_a_bad_line_or_file_gets_a_message(run, site_of, layer_of, tmp_path, shapes, name, message):
    from qgis.core import QgsProcessingException

    line = layer_of("MultiLineString?crs=EPSG:2154", *((f"MultiLineString{shape}",) for shape in shapes))
    with pytest.raises(QgsProcessingException, match=message):
        run("section", SITE=site_of(("A", 10, 5, 100, TESTS)), LINE=line, OUTPUT=tmp_path / name)
