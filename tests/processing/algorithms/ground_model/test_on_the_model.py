"""The design algorithms with GROUND 3, and with a typed profile."""

import re
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from formation_sites import boring_through, site_of
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException
from shapely.geometry import Point, box

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.model.formations import Formation, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import create_site

X, Y = 650_000.0, 6_860_000.0
ODD = "<b>a\"'$x$=1/.."
VALUES = {ODD: (6000.0, 600.0), "Marl": (30_000.0, 2500.0)}
FORMATIONS = (Formation(ODD, Soil.CLAY, unit_weight=17.0), Formation("Marl", Soil.MARL, modulus=25_000.0))
MIDDLE = TypedProfile(
    "Middle",
    (TypedLayer(5, 6000, 600, Soil.CLAY, unit_weight=17.0), TypedLayer(25, 25_000, 2500, Soil.MARL)),
    water_depth=3.0,
    ground_level=101.0,
)
FOOTING = {"WIDTH": 2, "DEPTH": 1, "LOAD": 500}
PILE = {"DIAMETER": 0.6, "LENGTH": 12, "LOAD": 700}
LATERAL = {"DIAMETER": 0.8, "LENGTH": 12, "STIFFNESS": 400_000, "SHEAR": 100}
EVERY = {
    "footing": {**FOOTING, "SHEAR": 50, "EXCAVATION": 0.5},
    "sizefooting": {"DEPTH": 1, "LOAD": 500},
    "raft": {"WIDTH": 5, "LENGTH": 20, "DEPTH": 1, "PRESSURE": 90},
    "pile": PILE,
    "sizepile": {"DIAMETER": 0.6, "LOAD": 700},
    "pilesettlement": PILE,
    "pilegroup": {**PILE, "ROWS": 2, "COLUMNS": 2, "SPACING": 2},
    "lateralpile": LATERAL,
    "wall": {"HEIGHT": 3, "EMBEDMENT": 6, "STIFFNESS": 100_000, "FRICTION_ANGLE": 30},
}


def two_borings():
    """The clay thickens from 4 to 6 m, and the ground rises from 100 to 102 m."""
    return [
        boring_through(
            name, (X + east, Y), (base, ODD), (25, "Marl"), values=VALUES, ground_level=level, water_depth=3.0
        )
        for name, east, base, level in (("A", 0, 4, 100.0), ("B", 40, 6, 102.0))
    ]


@pytest.fixture
def stored(qgis_app, tmp_path):
    def store(site):
        path = tmp_path / f"site {len(list(tmp_path.glob('site*.gpkg')))}.gpkg"
        system = QgsCoordinateReferenceSystem("EPSG:2154").toWkt() if site.borings else None
        create_site(path, replace(site, crs_wkt=system))
        return path

    return store


@pytest.fixture
def site(stored):
    return stored(site_of(*two_borings(), formations=FORMATIONS, typed_profiles=(MIDDLE,)))


@pytest.fixture
def design(run, rows_of, tmp_path):
    return lambda name, **given: rows_of(run(name, **given, OUTPUT=tmp_path / "rows.gpkg")["OUTPUT"])


def text_of(note):
    html = re.sub(r"<style>.*?</style>|<img[^>]*>", "", Path(note).read_text(encoding="utf-8"), flags=re.S)
    return unescape(re.sub(r"<[^>]+>", " ", html))


@pytest.mark.parametrize("name", EVERY)
def test_halfway_between_two_borings_the_model_is_their_mean(design, site, layer, name):
    given = {"SITE": site, "FOUNDATIONS": layer("Point", (Point(X + 20, Y), {"name": "F"})), **EVERY[name]}
    (model,), (typed,) = design(name, **given, GROUND=3), design(name, **given, TYPED_PROFILE=" middle")
    assert (model["ground"], model["distance_m"]) == ("ground model", pytest.approx(20, abs=0.1))
    assert (typed["ground"], typed["boring"], typed["distance_m"]) == ("typed profile: Middle", None, None)
    numbers = [field for field, value in typed.items() if isinstance(value, float)]
    assert "no_result" not in (model["notice_codes"] or "")
    assert [model[field] for field in numbers] == pytest.approx([typed[field] for field in numbers], rel=1e-6)


@pytest.mark.parametrize("name", EVERY)
def test_a_typed_profile_needs_no_boring_and_its_note_speaks_of_none(run, rows_of, stored, tmp_path, name):
    site = stored(Site(typed_profiles=(MIDDLE,)))
    found = run(name, SITE=site, GROUND=3, **EVERY[name], OUTPUT=tmp_path / "o.gpkg", NOTE=tmp_path / "note.html")
    (row,) = rows_of(found["OUTPUT"])
    assert (found["COUNT"], row["boring"], row["ground"]) == (1, "Middle", "typed profile: Middle")
    assert not re.findall(
        r".{30}\b(?:(?<!load )tests?|tested(?! piles)|borings?)\b.{30}", text_of(found["NOTE"]), flags=re.I | re.S
    )


def test_a_raft_on_a_typed_profile_takes_its_size_from_a_shape_in_degrees(design, stored, layer):
    site = stored(Site(typed_profiles=(MIDDLE,)))
    given = {"DEPTH": 1, "PRESSURE": 90}
    shapes = layer("Polygon", (box(X, Y, X + 10, Y + 20), {"name": "R"}), crs="EPSG:4326")
    (row,) = design("raft", SITE=site, TYPED_PROFILE="Middle", FOUNDATIONS=shapes, SIZE_FROM_FOOTPRINT=True, **given)
    (sized,) = design("raft", SITE=site, TYPED_PROFILE="Middle", WIDTH=10, LENGTH=20, **given)
    assert row["settlement_mm"] == pytest.approx(sized["settlement_mm"], rel=0.005)


def test_drawn_piles_on_a_typed_profile_need_no_boring(design, stored, layer):
    piles = layer("Point", *((Point(X + east, Y + north), {"name": "p"}) for east in (0, 2) for north in (0, 2)))
    given = {"SITE": stored(Site(typed_profiles=(MIDDLE,))), "TYPED_PROFILE": "Middle", **PILE}
    (drawn,), (grid,) = (
        design("pilegroup", **given, PILES=piles),
        design("pilegroup", **given, ROWS=2, COLUMNS=2, SPACING=2),
    )
    assert drawn["group_rd_kn"] == pytest.approx(grid["group_rd_kn"], rel=0.01)


def test_each_boring_keeps_its_own_formations_even_with_no_position(design, stored):
    borings = [replace(one, position=None) for one in two_borings()]
    site = stored(site_of(*borings, replace(borings[0], name="C", spans=()), formations=FORMATIONS))
    first, second, third = design("pile", SITE=site, GROUND=3, **PILE)
    assert (first["socket_m"], second["socket_m"], first["ground"]) == (8, 6, "ground model")
    assert "no_result" in third["notice_codes"]


def test_a_chosen_boring_is_designed_on_the_model_of_the_whole_site(design, site, layer):
    chosen = layer("Point", (Point(X, Y), {"boring": "B"}))
    (row,) = design("pile", SITE=site, GROUND=3, BORINGS=chosen, **PILE)
    among_all = design("pile", SITE=site, GROUND=3, **PILE)[1]
    assert {**row, "fid": 0} == {**among_all, "fid": 0} and "formation_one_boring" not in row["notice_codes"]


def test_the_model_under_foundations_is_made_of_the_chosen_borings(design, site, layer):
    chosen, at = layer("Point", (Point(X, Y), {"boring": "A"})), layer("Point", (Point(X + 39, Y), {"name": "F"}))
    (row,) = design("pile", SITE=site, GROUND=3, BORINGS=chosen, FOUNDATIONS=at, **PILE)
    assert (row["socket_m"], row["boring"], row["in_doubt"]) == (8, "A", True)
    assert "formation_one_boring" in row["notice_codes"]


def test_a_foundation_far_from_the_borings_is_in_doubt_and_then_refused(design, site, layer):
    at = layer("Point", *((Point(X - east, Y), {"name": "F"}) for east in (1, 80, 900)), (None, {"name": "none"}))
    near, far, lost, unplaced = design("footing", SITE=site, GROUND=3, FOUNDATIONS=at, **FOOTING)
    assert (near["in_doubt"], far["in_doubt"], "far_from_borings" in far["notice_codes"]) == (False, True, True)
    assert lost["notice_codes"] == unplaced["notice_codes"] == "no_result"


def test_the_note_has_the_table_and_names_the_procedure_and_no_model_pile_is_made(run, site, tmp_path):
    found = run("pile", SITE=site, GROUND=3, **PILE, OUTPUT="memory:", NOTE=tmp_path / "note.html", NOTE_CASES=1)
    text = " ".join(text_of(found["NOTE"]).split())
    assert f"{ODD} 10 2 6.000 6.000 6.000 the characteristic value" in text
    assert "Marl 40 2 30.00 30.00 25.00 the engineer's own" in text
    assert "ground-model procedure, on the retained values" in text
    assert found["MODEL_RCK"] is None and "Model pile" not in text


def test_the_factors_are_those_of_the_ground_model_procedure(design, site):
    """NF P94-262: R_d = R/(γ_Rd1·γ_Rd2·γ_t), with 1.15, 1.1 and 1.1."""
    row, _ = design("pile", SITE=site, GROUND=3, **PILE)
    assert row["rc_uls_kn"] == pytest.approx(row["rc_kn"] / (1.15 * 1.1 * 1.1))


def test_methods_that_need_curves_refuse_and_the_others_still_run(run, rows_of, design, site, tmp_path):
    with pytest.raises(QgsProcessingException, match="whole test curves"):
        design("loadsettlement", SITE=site, GROUND=3, **FOOTING)
    found = run(
        "lateralpile", SITE=site, TYPED_PROFILE="Middle", **LATERAL, OUTPUT="memory:", COMPARISON=tmp_path / "c.gpkg"
    )
    rows = rows_of(found["COMPARISON"])
    (refused,) = [row for row in rows if row["deflection_mm"] is None]
    assert len(rows) == 5 and "whole test curves" in refused["warnings"]


def test_what_is_not_there_is_refused_with_the_cure(design, site, stored):
    with pytest.raises(QgsProcessingException, match=r'"Edge".*Middle'):
        design("footing", SITE=site, TYPED_PROFILE="Edge", **FOOTING)
    with pytest.raises(QgsProcessingException, match="Propose formations"):
        design(
            "footing", SITE=stored(Site(tuple(replace(one, spans=()) for one in two_borings()))), GROUND=3, **FOOTING
        )


def test_a_support_on_the_model_settles_as_a_footing_there_by_menard(design, site, stored, layer):
    at = layer("Point", *((Point(X + east, Y), {"name": f"S{east}"}) for east in (10, 20)))
    size = {"WIDTH": 2, "LENGTH": 2, "DEPTH": 1}
    footings = design("footing", SITE=site, GROUND=3, FOUNDATIONS=at, METHOD=3, LOAD=600, ADD_WEIGHT=False, **size)
    first, second = design("supportsettlement", SITE=site, GROUND_MODEL=True, SUPPORTS=at, PRESSURE=150, **size)
    settlements = [one["settlement_mm"] for one in (first, second)]
    assert settlements == pytest.approx([one["settlement_mm"] for one in footings])
    assert (first["ground"], first["footing_width_m"]) == ("ground model", 2)
    assert "distortion_estimated" in first["notice_codes"]
    bare = stored(Site(typed_profiles=(MIDDLE,)))
    typed, _ = design("supportsettlement", SITE=bare, TYPED_PROFILE="Middle", SUPPORTS=at, PRESSURE=150, **size)
    assert (typed["settlement_mm"], typed["span_m"]) == (pytest.approx(settlements[1]), pytest.approx(10, abs=0.05))


def test_a_building_takes_its_settlement_from_the_model_and_its_variability_from_the_borings(design, site, layer):
    given = {"SITE": site, "PRESSURE": 150, "WIDTH": 2, "LENGTH": 2, "DEPTH": 1}
    shape = layer("Polygon", (box(X, Y - 5, X + 40, Y + 5), {"name": "H"}), (None, {"name": "none"}))
    usual, _ = design("differentialsettlement", BUILDINGS=shape, **given)
    model, unplaced = design("differentialsettlement", BUILDINGS=shape, GROUND_MODEL=True, **given)
    quarter = layer("Point", (Point(X + 30, Y + 2.5), {"name": "S"}))
    (support,) = design("supportsettlement", SUPPORTS=quarter, GROUND_MODEL=True, **given)
    assert model["settlement_mm"] == pytest.approx(support["settlement_mm"], rel=1e-4)
    assert (model[q.VARIABILITY_INDEX.field], unplaced["notice_codes"]) == (
        usual[q.VARIABILITY_INDEX.field],
        "no_result",
    )


def test_a_building_on_the_model_is_told_the_depth_that_passes_on_the_model(design, site, layer):
    shape = layer("Polygon", (box(X, Y - 5, X + 40, Y + 5), {"name": "H"}))
    given = {"SITE": site, "BUILDINGS": shape, "GROUND_MODEL": True, "PRESSURE": 150, "WIDTH": 1, "LENGTH": 1}
    given["ALLOWABLE"] = 0.6 * design("differentialsettlement", **given)[0]["dw_mm"]
    depth = design("differentialsettlement", **given)[0]["passing_depth_m"]
    verdicts = [design("differentialsettlement", DEPTH=one, **given)[0]["verdict"] for one in (depth, depth - 0.5)]
    assert verdicts == ["pass", "fail"]
