"""pmt:lateralpile and pmt:wall, as QGIS runs them."""

import sys
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from scipy.optimize import brentq
from shapely.geometry import Point

from pressuremeter.pmt_core.design.lateral_piles import layers as pile_layers
from pressuremeter.pmt_core.design.lateral_piles import methods as pile_methods
from pressuremeter.pmt_core.design.lateral_piles.options import LINEAR_RULES, METHODS
from pressuremeter.pmt_core.design.walls import methods as wall_methods
from pressuremeter.pmt_core.design.walls.options import SPRING_RULES
from pressuremeter.pmt_core.language import speaking

PILE = {"DIAMETER": 0.6, "LENGTH": 15, "STIFFNESS": 1e5, "SHEAR": 100}
WALL = {"HEIGHT": 6, "EMBEDMENT": 5, "FRICTION_ANGLE": 32, "ANCHOR_1_DEPTH": 1, "ANCHOR_1_STIFFNESS": 1e4}


def codes(row):
    return set((row["notice_codes"] or "").split())


@pytest.fixture
def site(ground, site_of):
    return site_of(
        ground((20, "sand", 10_000, 1000), name="firm <b>", position=(700_000, 6_600_000), net_creep_pressure=600),
        ground((20, "clay", 1000, 100), name="soft", position=(700_100, 6_600_000), net_creep_pressure=60),
    )


@pytest.fixture
def design(run, rows_of, tmp_path):
    """The rows of each table that is asked for, and the note's text."""

    def designed(name, *tables, **parameters):
        paths = {key: tmp_path / f"{key}.gpkg" for key in ("OUTPUT", *tables)}
        results = run(name, NOTE=tmp_path / "note.html", **paths, **parameters)
        return {"NOTE": Path(results["NOTE"]).read_text("utf-8"), **{key: rows_of(results[key]) for key in paths}}

    return designed


def test_linear_springs_give_the_closed_form_in_the_fields_units(design, site):
    found = design("lateralpile", SITE=site, METHOD=3, SPRING_CONSTANT=25, ALLOWABLE_DEFLECTION=5, **PILE)
    firm, soft = found["OUTPUT"]
    # l0 = 2 m.
    assert [firm["deflection_mm"], firm["closed_form_mm"], firm["head_slope_mrad"]] == pytest.approx(
        [4, 4, -2], rel=1e-3
    )
    assert (firm["max_moment_knm"], firm["max_moment_depth_m"]) == pytest.approx((64.48, np.pi / 2), rel=1e-3)
    assert (firm["verdict"], soft["verdict"], soft["deflection_mm"]) == ("pass", "fail", None)
    assert "firm &lt;b&gt;" in found["NOTE"] and "firm <b>" not in found["NOTE"]


def test_a_load_that_the_ground_cannot_carry_still_has_its_ultimate_load(design, site):
    found = design("lateralpile", "PROFILES", "LOAD_CURVES", SITE=site, **{**PILE, "LENGTH": 4, "SHEAR": 200})
    firm, soft = found["OUTPUT"]
    assert (soft["deflection_mm"], soft["max_moment_knm"], soft["verdict"]) == (None, None, "fail")
    assert "lateral_load_not_carried" in codes(soft) and soft["ultimate_shear_kn"] < 200 < firm["ultimate_shear_kn"]
    assert {row["boring"] for row in found["PROFILES"]} == {"firm <b>"}
    assert found["LOAD_CURVES"][-1]["head_shear_kn"] == pytest.approx(soft["ultimate_shear_kn"])
    assert "Ultimate shear at the head" in found["NOTE"] and "FAILS" in found["NOTE"]


@pytest.mark.parametrize("method", range(5))
def test_the_exported_curves_are_those_that_were_solved(design, small_site, method):
    inputs = {**PILE, "LENGTH": 7, "SHEAR": 150, "METHOD": method, "NOTE_CASES": 1}
    found = design("lateralpile", "PROFILES", "PY_CURVES", SITE=small_site, **inputs)
    boring, curves = found["PROFILES"][0]["boring"], {}
    own = (row for row in found["PY_CURVES"] if row["boring"] == boring)
    for (layer, depth), rows in groupby(own, lambda row: (row["py_layer"], row["depth_m"])):
        curves.setdefault(layer, {})[depth] = np.array([(row["y_mm"], row["p_kn_per_m"]) for row in rows]).T
    checked = 0
    for row in found["PROFILES"]:
        for ends in curves.values():
            if row["boring"] == boring and min(ends) + 1e-3 < row["depth_m"] < max(ends) - 1e-3:
                reactions = [np.sign(row["y_mm"]) * np.interp(abs(row["y_mm"]), *curve) for curve in ends.values()]
                assert row["p_kn_per_m"] == pytest.approx(np.interp(row["depth_m"], list(ends), reactions), abs=1e-3)
                checked += 1
    assert checked > 100


def test_foundations_take_their_inputs_from_fields_and_compare_methods(design, site, layer):
    piles = layer(
        "Point",
        (Point(700_001, 6_600_000), {"name": "P1", "h": 50.0}),
        (Point(700_002, 6_600_000), {"name": "P2", "h": -100.0}),
        (Point(700_003, 6_600_000), {"name": "P3", "h": None}),
    )
    inputs = {**PILE, "SHEAR": "field:h", "FOUNDATIONS": piles, "NOTE_CASES": 1}
    found = design("lateralpile", "COMPARISON", "LOAD_CURVES", SITE=site, **inputs)
    first, second, empty = found["OUTPUT"]
    assert second["deflection_mm"] == pytest.approx(-2 * first["deflection_mm"]) and "is empty" in empty["warnings"]
    assert {(row["name"], row["boring"]) for row in found["LOAD_CURVES"]} == {("P1", "firm <b>"), ("P2", "firm <b>")}
    compared = [row for row in found["COMPARISON"] if row["name"] == "P1"]
    assert [row["deflection_mm"] is None for row in compared] == [False, True, False, False, False]
    assert "has a curve" in compared[1]["warnings"]
    worst = design("lateralpile", SITE=site, GROUND=1, RADIUS=200, **{**inputs, "SHEAR": -20})["OUTPUT"][0]
    assert worst["boring"] == "soft" and "worse_nearby" not in codes(worst)
    with pytest.raises(QgsProcessingException, match="whole test curves"):
        design("lateralpile", SITE=site, GROUND=2, METHOD=1, **inputs)


def test_an_anchored_wall(design, site):
    found = design("wall", "PROFILES", "PY_CURVES", "COMPARISON", SITE=site, **WALL, ANCHOR_1_PRELOAD=30)
    firm, soft = found["OUTPUT"]
    profile = [row for row in found["PROFILES"] if row["boring"] == "soft"]
    above, below = (row for row in profile if row["depth_m"] == 1)
    # The anchor was locked where it had pulled the wall furthest back.
    assert soft["anchor_1_kn_per_m"] == pytest.approx(30 + 10 * (above["y_mm"] - above["least_y_mm"]), rel=1e-4)
    assert above["shear_force_kn_per_m"] - below["shear_force_kn_per_m"] == pytest.approx(
        soft["anchor_1_kn_per_m"], abs=1e-3
    )
    assert soft["max_deflection_mm"] > firm["max_deflection_mm"] and soft["anchor_2_kn_per_m"] is None
    toe = [(row["y_mm"], row["net_pressure_kpa"]) for row in found["PY_CURVES"][-5:]]
    assert profile[-1]["net_pressure_kpa"] == pytest.approx(np.interp(profile[-1]["y_mm"], *zip(*toe)), abs=1e-3)
    assert firm["verdict"] == "pass" and len(found["COMPARISON"]) == 6


def test_a_walls_row_tables_and_note_give_the_envelope_of_its_stages(design, ground, site_of):
    """The values are those of a separate finite-difference calculation."""
    site = site_of(ground((20, "sand", 20_000, 2000), position=(700_000, 6_600_000), unit_weight=19))
    wall = {"HEIGHT": 6, "EMBEDMENT": 4, "STIFFNESS": 2e5, "FRICTION_ANGLE": 30, "SURCHARGE": 10}
    anchor = {"ANCHOR_1_DEPTH": 3, "ANCHOR_1_STIFFNESS": 1e4, "ANCHOR_1_PRELOAD": 40}
    found = design("wall", "STAGES", "PROFILES", SITE=site, SUBGRADE_MODULUS=54.74, **wall, **anchor)
    (row,), stages = found["OUTPUT"], found["STAGES"]
    assert [row["deflection_mm"], row["max_moment_knm_per_m"], row["anchor_1_kn_per_m"]] == pytest.approx(
        [19.9, 150, 103], rel=0.01
    )
    assert (row["max_moment_stage"], row["embedment_m"], row["verdict"]) == (1, 4, "pass")
    assert [(one["stage"], one["excavation_m"]) for one in stages] == [(1, 3.5), (2, 3.5), (3, 6)]
    assert [one["max_moment_knm_per_m"] for one in stages] == pytest.approx([150, 145, 58], rel=0.01)
    assert max(one["greatest_bending_knm_per_m"] for one in found["PROFILES"]) == pytest.approx(150, rel=0.01)
    assert max(abs(one["bending_knm_per_m"]) for one in found["PROFILES"]) == pytest.approx(58, rel=0.01)
    assert all(one["work"] in found["NOTE"] for one in stages) and ">145" in found["NOTE"]


def test_a_stage_that_falls_stops_no_other_row(design, site, layer):
    walls = layer("Point", *((Point(700_001, 6_600_000), {"name": f"W{depth}", "z": depth}) for depth in (6, 1)))
    inputs = {**WALL, "EMBEDMENT": 3.5, "ANCHOR_1_DEPTH": "field:z"}
    found = design("wall", "STAGES", "PROFILES", SITE=site, FOUNDATIONS=walls, **inputs)
    fallen, standing = found["OUTPUT"]
    assert (fallen["verdict"], standing["verdict"]) == ("fail", "pass") and "stages_not_calculated" in codes(fallen)
    assert [one["deflection_mm"] is None for one in found["STAGES"]] == [True, False, False]
    assert {one["name"] for one in found["PROFILES"]} == {"W1"}


def test_a_search_that_does_not_converge_stops_no_other_row(design, site, monkeypatch):
    searches = []

    def fails_once(*arguments, **options):
        searches.append(arguments)
        return brentq(*arguments, **options, maxiter=100 if searches[1:] else 1)

    monkeypatch.setattr(pile_layers, "brentq", fails_once)
    first, second = design("lateralpile", "LOAD_CURVES", SITE=site, METHOD=4, **{**PILE, "SHEAR": 10})["OUTPUT"]
    assert "no_result" in codes(first) and second["deflection_mm"] > 0


def test_a_wall_that_falls_has_its_least_embedment_and_no_deflection(design, site):
    found = design("wall", SITE=site, HEIGHT=6, EMBEDMENT=2, PASSIVE=0, NOTE_CASES=1)
    for row in found["OUTPUT"]:
        assert (row["deflection_mm"], row["verdict"]) == (None, "fail") and 5 < row["least_embedment_m"] < 7
    assert "Least stable embedment" in found["NOTE"]


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("lateralpile", {"DIAMETER": 0}, "Diameter or width"),
        ("wall", {"ANCHOR_1_DEPTH": 1}, "Anchor 1: stiffness"),
        ("wall", {"ANCHOR_2_PRELOAD": 50}, "Anchor 2: depth"),
    ],
)
def test_bad_input_is_named(design, site, name, inputs, words):
    with pytest.raises(QgsProcessingException, match=words):
        design(name, SITE=site, **inputs)


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("lateralpile", {"SHEAR": 0}, "Pieu"),
        ("lateralpile", {"METHOD": 4, "AXIAL_LOAD": 1e7}, "flambe"),
        ("lateralpile", {"LENGTH": 1.5, "SHEAR": 0, "MOMENT": 5, "FIXITY": 0.5}, "Solutions analytiques"),
        ("lateralpile", {"METHOD": 2}, "min(R; 0,3 m) (Briaud–Smith–Meyer, §1.2"),
        ("wall", {}, "0,133·(9a)"),
        ("wall", {**WALL, "METHOD": 2, "PASSIVE_SAFETY": 1, "SIZE_EMBEDMENT": True}, "1,35 × 1,4"),
        ("wall", {"METHOD": 1, "PASSIVE": 1, "WATER_BEHIND": 0, "WATER_IN_FRONT": 1}, "Écran"),
    ],
)
def test_unusual_cases_have_a_note_in_french(design, site, name, inputs, words):
    with speaking("fr"):
        assert words in design(name, SITE=site, NOTE_CASES=1, **inputs)["NOTE"]


@pytest.mark.parametrize(
    ("path", "field", "words"),
    [
        ("curves/texam.csv", "notice_codes", "low_coverage"),
        ("curves/pencel.csv", "notice_codes", "reload_loop_missing"),
        ("ags3", "warnings", "no prebored"),
    ],
)
def test_real_curves(run, design, outside_data, tmp_path, path, field, words):
    site = run("import", INPUTS=[outside_data / "field-data" / path], CRS="EPSG:27700", SITE=tmp_path / "s.gpkg")[
        "SITE"
    ]
    french, briaud = (design("lateralpile", SITE=site, METHOD=m, NOTE_CASES=0, **{**PILE, "SHEAR": 10}) for m in (0, 1))
    assert words in briaud["OUTPUT"][0][field]
    assert not any({"not_converged", "ultimate_load_lower_bound"} & codes(row) for row in briaud["OUTPUT"])
    # Two methods on the same test should not differ by much more than a factor of two.
    assert 0.4 < briaud["OUTPUT"][0]["deflection_mm"] / french["OUTPUT"][0]["deflection_mm"] < 2.5


INVENTED_PILE_RULE = """
from ....ground.slices import Measure, slices_between
from ....notice import Notice
from ..layers import straight_layer
from ..method import CurveUse
from .linear import LinearSprings


class InventedSprings(LinearSprings):
    used_inputs = ()

    @classmethod
    def of(cls, profile, pile):
        slices = slices_between(profile, 0.0, pile.length)
        layers = tuple(straight_layer(one, pile.width, 2.5 * one.modulus.value) for one in slices)
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), layers, (Notice.doubt("invented", "Untried."),))

    @classmethod
    def curve_use(cls, spring_rule):
        return CurveUse.NEVER

    def explain(self, note, solution):
        note.formula("An invented formula")
        self.explain_layers(note)


SPRINGS = InventedSprings
"""
INVENTED_WALL_RULE = """
from dataclasses import replace

from ....notice import Notice
from ....quantities.walls import SUBGRADE_MODULUS
from ...steps import Step
from ..method import WallRule


class InventedSprings(WallRule):
    measures = used_inputs = ()

    def applied(self, profile, wall, layer):
        return replace(layer, subgrade_modulus=12_340, steps=(Step(SUBGRADE_MODULUS, 12_340),))

    def formulas(self):
        return ["An invented formula"]

    def notices_on(self, profile, solution):
        return [Notice.doubt("invented", "Untried.")]


RULE = InventedSprings()
"""


@pytest.fixture
def add_rule(monkeypatch, tmp_path):
    """Adds one file to a package of methods and one line to a list of options, and gives the new option's index."""
    packages = []

    def add(package, options, source):
        (tmp_path / "invented.py").write_text(source, "utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path)])
        monkeypatch.setitem(options, "invented", "Invented rule")
        packages.append(package)
        return len(options) - 1

    yield add
    for package in packages:
        vars(package).pop("invented", None)
        sys.modules.pop(f"{package.__name__}.invented", None)


def test_a_further_method_for_piles_takes_one_file_and_one_line(design, site, add_rule):
    index = add_rule(pile_methods, METHODS, INVENTED_PILE_RULE)
    found = design("lateralpile", "COMPARISON", SITE=site, METHOD=index, **PILE)
    firm = found["OUTPUT"][0]
    # K = 25 MPa, so l0 = 2 m and y = 2H/(l0·K).
    assert firm["deflection_mm"] == pytest.approx(4, rel=1e-3) and firm["method"] == "Invented rule"
    assert firm["in_doubt"] and "invented" in codes(firm) and "An invented formula" in found["NOTE"]
    assert found["COMPARISON"][index]["deflection_mm"] == firm["deflection_mm"]


def test_a_further_linear_rule_takes_one_file_and_one_line(design, site, add_rule):
    index = add_rule(pile_methods, LINEAR_RULES, INVENTED_PILE_RULE)
    found = design("lateralpile", SITE=site, METHOD=3, SPRING_RULE=index, NOTE_CASES=0, **PILE)
    assert found["OUTPUT"][0]["deflection_mm"] == pytest.approx(4, rel=1e-3)


def test_a_further_rule_for_walls_takes_one_file_and_one_line(design, site, add_rule):
    index = add_rule(wall_methods, SPRING_RULES, INVENTED_WALL_RULE)
    found = design("wall", "COMPARISON", "PY_CURVES", SITE=site, METHOD=index, NOTE_CASES=1, **WALL)
    # Near rest, both faces resist with k = 12.34 kPa/mm.
    before, rest = found["PY_CURVES"][-4:-2]
    assert (before["net_pressure_kpa"] - rest["net_pressure_kpa"]) / -before["y_mm"] == pytest.approx(24.68, rel=1e-3)
    assert "An invented formula" in found["NOTE"] and ">12.34<" in found["NOTE"]
    assert found["COMPARISON"][index]["method"] == "Invented rule" and "invented" in codes(found["COMPARISON"][index])
