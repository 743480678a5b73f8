"""Sections through invented formations, as figures and as DXF."""

import itertools
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely.wkb
from formation_sites import boring_through, site_of
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from osgeo import ogr
from pytest import approx

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.figures.section import SectionFigure
from pressuremeter.pmt_core.figures.section_parts.formations import Stretch
from pressuremeter.pmt_core.formations.section import cut_formations
from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.model.site import Boring, Site
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.pmt_core.site.section import choose_sections, cut_section

ODD = '_<b>é"$\\x$=1/..'
VALUES = {ODD: (4000, 400), "Marl": (30_000, 2000)}
WEST = boring_through("West", (0, 0), (4, ODD), (10, "Marl"), values=VALUES, ground_level=100.0, water_depth=2.0)
EAST = boring_through("Est é", (100, 0), (20, "Marl"), values=VALUES, ground_level=98.0)
LINE = [(0, 0), (100, 0)]


def cut_of(site, line=LINE):
    return cut_formations(site, cut_section(site, line, 20))


def at(cut, levels, chainage):
    return np.interp(chainage, cut.chainages, levels)


@pytest.mark.parametrize("system", [None, "EPSG:2263", "EPSG:4326"])
def test_a_wedge_between_two_borings_is_the_same_in_any_system(system):
    line = crs.transform([(590_000, 4_510_000), (590_080, 4_510_060)], "EPSG:32618", system) if system else LINE
    borings = (replace(one, position=place) for one, place in zip((WEST, EAST), line))
    cut = cut_of(site_of(*borings, crs_wkt=system and crs.wkt(system)), line)
    assert at(cut, cut.ground, [0, 50, 100]) == approx([100, 99, 98], abs=0.01)
    assert at(cut, cut.surfaces[1], [0, 50, 100]) == approx([96, 97, 98], abs=0.01)
    assert at(cut, cut.proven, [0, 50, 100]) == approx([90, 84, 78], abs=0.02)
    assert not cut.section.notices


def test_with_no_levels_the_ground_is_at_zero_and_a_bend_is_followed():
    borings = (replace(one, ground_level=None) for one in (WEST, replace(EAST, position=(60, 40))))
    cut = cut_of(site_of(*borings), [(0, 0), (60, 0), (60, 40)])
    assert not cut.ground.any() and at(cut, cut.surfaces[1], [0, 100]) == approx([-4, 0])


def test_a_boring_off_the_line_does_not_bend_the_section_and_is_named():
    beside = boring_through("Beside", (0, 15), (9, ODD), (12, "Marl"), ground_level=103.0)
    cut = cut_of(site_of(WEST, EAST, beside))
    assert cut.surfaces[:2, 0] == approx([100, 96])
    assert [(one.code, one.values["names"]) for one in cut.section.notices] == [("boring_off_the_line", ("Beside",))]


def test_only_the_drawn_borings_bring_the_models_notices():
    lens = boring_through("Lens", (50, 300), (2, "Marl"), (4, ODD), (9, "Marl"), ground_level=99.0)
    formations = [Formation(ODD), Formation("Marl")]
    assert not cut_of(site_of(WEST, EAST, lens, formations=formations)).section.notices
    near = site_of(WEST, EAST, replace(lens, position=(50, 0)), formations=formations)
    assert codes(cut_of(near).section.notices) == ["formation_out_of_order"]


def test_the_ground_is_stretched_with_borings_that_are_moved_apart():
    stretch = Stretch.through([10, 50, 52], [10, 46, 56], (0, 100), 4)
    assert stretch.place_of([0, 10, 50, 51, 52, 100]) == approx([0, 10, 46, 51, 56, 100]) and not stretch.is_even


@pytest.mark.parametrize(("units", "typed"), [(UnitSystem.SI, "9.58 MPa"), (UnitSystem.US, "100 tsf")])
def test_the_key_gives_the_retained_values_and_no_words_overlap(units, typed):
    twin = replace(WEST, name="Twin", position=(0, 3))
    site = site_of(WEST, twin, EAST, formations=[Formation(ODD, modulus=9576), Formation("Marl")])
    section = SectionFigure(site, cut_section(site, LINE, 20), units)
    figure = Figure(section.least_size())
    section.draw(figure)
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    key = [one.get_text() for one in figure.legends[1].texts]
    assert "<b>" in key[0] and typed in key[0] and "Marl" in key[1]
    words = [*figure.axes[0].texts, *figure.texts, *figure.legends]
    boxes = [one.get_window_extent(renderer).padded(-1) for one in words]
    assert not any(first.overlaps(second) for first, second in itertools.combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def read_dxf(site, path):
    SectionFigure(site, cut_section(site, LINE, 20), UnitSystem.US).save(path)
    drawing, layers = ogr.Open(str(path)), defaultdict(list)
    for feature in drawing.GetLayer(0):
        geometry = feature.GetGeometryRef()
        geometry.FlattenTo2D()
        layers[feature["Layer"]].append((shapely.wkb.loads(bytes(geometry.ExportToWkb())), feature["Text"]))
    return layers


def test_the_dxf_is_in_true_metres_with_a_layer_for_each_formation(tmp_path):
    layers = read_dxf(site_of(WEST, EAST), tmp_path / "section.DXF")
    (hatch, _), (outline, _) = layers["FORMATION_01_b_e_x_1"]
    # A triangle 4 m by 100 m, but for its thin tip.
    assert hatch.area == approx(200, rel=0.05) and outline.is_ring and hatch.bounds[1::2] == approx((96, 100))
    assert [shape.geom_type for shape, _ in layers["FORMATION_02_Marl"]] == ["Polygon", "LineString"]
    assert layers["GROUND"][0][0].bounds == approx((0, 98, 100, 100))
    assert layers["WATER"][0][0].bounds == approx((0, 98, 100, 98))
    assert {"West", "Est é"} <= {text for _, text in layers["BORING_NAMES"]}
    assert [(shape.y, text) for shape, text in layers["EM"][3:5]] == [(96.5, "4.00"), (95.5, "30.0")]
    assert any(text and text.startswith('_<b>é"$') and "4.00 MPa" in text for _, text in layers["KEY"])
    assert Path(tmp_path / "section.DXF").read_bytes().split(b"$INSUNITS")[1].split()[:2] == [b"70", b"6"]


def test_a_site_without_formations_goes_out_as_dxf_too(tmp_path):
    layers = read_dxf(Site((replace(WEST, spans=()), Boring("Empty", (50, 0)))), tmp_path / "section.dxf")
    assert len(layers["BORINGS"]) == 2 and not any(name.startswith("FORMATION") for name in layers)


def chosen(*places):
    return choose_sections(Site(tuple(Boring(str(at), place) for at, place in enumerate(places))))


def test_a_cross_of_borings_gets_a_section_along_each_arm():
    along, across = chosen(*((x, 0) for x in (200, 0, 50, 100, 150)), (100, 60), (100, -60), (20, 45))
    assert (along.line, across.line) == (((0, 0), (200, 0)), ((100, -60), (100, 60)))
    assert (len(along.stations), len(across.stations), across.ends) == (5, 3, ("C", "D"))


def test_borings_in_a_line_get_one_section_and_one_place_gets_none():
    assert [len(one.stations) for one in chosen((0, 0), (30, 1), (60, -1), (90, 0))] == [4]
    assert len(chosen((0, 0), (9, 9))) == 1 and len(chosen(*((x, 0) for x in range(50)))) == 1
    assert chosen() == chosen((0, 0), None) == chosen((0, 0), (0, 0.01)) == []


@pytest.mark.parametrize("count", [3, 12, 40, 300])
def test_chosen_sections_fit_a_page(count):
    sections = chosen(*map(tuple, np.random.default_rng(count).uniform(0, 300, (count, 2))))
    assert sections and all(2 <= len(one.stations) <= 8 for one in sections)
