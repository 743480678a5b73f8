import re
import sys
from dataclasses import replace
from math import pi

import pytest
from pmt_core.design.piles import invented_method
from pmt_core.design.piles.cases import soils
from pytest import approx
from qgis.core import QgsProcessingException
from shapely.geometry import Point

from pressuremeter import api
from pressuremeter.pmt_core.design.piles import methods
from pressuremeter.pmt_core.design.piles.methods import fhwa
from pressuremeter.pmt_core.design.piles.settlement import solver
from pressuremeter.pmt_core.language import speaking
from pressuremeter.processing.algorithms.piles import pile_inputs

EAST, NORTH = 652000, 6861000
LAYERS = (5, "clay", 500), (12, "sand", 1500), (25, "marl", 2500)


def boring(name, east, north, *layers):
    profile = soils(*layers, name=name, position=(EAST + east, NORTH + north))
    return replace(profile, boring=replace(profile.boring, ground_level=100.0))


@pytest.fixture
def site(site_of):
    return site_of(
        boring("A", 0, 0, *LAYERS),
        boring("<B>", 30, 0, (30, "clay", 1000)),
        boring("C", 0, 30, (14, "clay", 600), (16, "peat", 200), (30, "clay", 600)),
    )


@pytest.fixture
def design(run, rows_of, site, tmp_path):
    """The rows by name, and the run's other results. An output that is True is written to a file."""

    def run_design(name, **parameters):
        suffixes = {key: "html" if key == "NOTE" else "gpkg" for key, value in parameters.items() if value is True}
        files = {key: tmp_path / f"{key}.{suffix}" for key, suffix in {"OUTPUT": "gpkg", **suffixes}.items()}
        results = run(name, SITE=site, **{**parameters, **files})
        if "NOTE" in files:
            results["note"] = re.sub(r'src="[^"]*"', "", files["NOTE"].read_text(encoding="utf-8"))
        return {row.get("name", row["boring"]): row for row in rows_of(results["OUTPUT"])}, results

    return run_design


def test_a_pile_at_every_boring(design, rows_of):
    pile = {"METHOD": 1, "PILE_TYPE": 1, "DIAMETER": 0.8, "LENGTH": 15, "LOAD": 3000, "LIMIT_STATE": 2}
    rows, results = design("pile", **pile, NOTE=True, COMPARISON=True, CURVE=True)
    found = rows["A"]
    assert (found["rb_kn"], found["rs_kn"], found["rd_kn"]) == approx((2262, 2504, 4766 / 1.4), rel=3e-4)
    assert (found["tip_level_m"], found["tip_soil"], found["verdict"]) == (85, "marl", "pass")
    assert rows["<B>"]["verdict"] == "fail"
    assert rows["C"]["rb_kn"] is None and "is in peat" in rows["C"]["warnings"]
    assert "&lt;B&gt;" in results["note"] and "<B>" not in results["note"] and results["MODEL_RCK"] is None
    assert len(rows_of(results["COMPARISON"])) == 12
    curve = {row["tip_depth_m"]: row for row in rows_of(results["CURVE"]) if row["boring"] == "A"}
    assert curve[15]["rc_kn"] == found["rc_kn"] and curve[5]["rs_kn"] == approx(200 / 9 * 4 * pi)


def test_the_model_pile_over_the_borings(design, rows_of):
    rows, results = design("pile", LENGTH=10, LOAD=300, AREA=900, MODEL_PILE=True, NOTE=True)
    least = min(row["rc_kn"] for row in rows.values())
    assert results["MODEL_RCK"] == approx(least / 1.138 / 1.15) and results["MODEL_VERDICT"] == "pass"
    [row] = rows_of(results["MODEL_PILE"])
    assert row["rc_uls_kn"] == approx(results["MODEL_RCK"] / 1.1)
    assert row["in_doubt"] and "model_pile_on_doubts" in row["notice_codes"].split()
    assert row["warnings"].split(". ")[-1] in results["log"]
    assert "Correlation factor on the least" in results["note"]
    _, results = design("pile", LENGTH=15, NOTE=True)
    assert results["MODEL_RCK"] is None and "nothing is designed at C" in results["log"] + results["note"]


def test_a_layer_of_piles_takes_its_inputs_from_fields(design, layer):
    piles = layer(
        "Point",
        (Point(EAST + 29, NORTH), {"name": "P1", "b": 1.0, "own": "clay = 40"}),
        (Point(EAST + 28, NORTH), {"name": "P2", "b": -1.0, "own": None}),
    )
    rows, _ = design("pile", FOUNDATIONS=piles, DIAMETER="field:b", FRICTION="field:own")
    assert (rows["P1"]["boring"], rows["P1"]["rs_kn"]) == ("<B>", approx(400 * pi))
    assert "It must be at least" in rows["P2"]["warnings"]


def test_own_friction_that_applies_nowhere_is_reported(design):
    _, results = design("pile", FRICTION="A: sand = 10; Z: clay = 5", NOTE=True)
    assert '"Z: clay = 5" applies to none' in results["log"] and "applies to none" in results["note"]
    assert '"A: sand = 10" applies' not in results["log"]


def test_sized_piles_pass_and_the_next_length_down_fails(design):
    rows, results = design("sizepile", LOAD=1000, GREATEST_LENGTH=20, NOTE=True)
    length = rows["A"]["pile_length_m"]
    verdicts = [design("pile", LOAD=1000, LENGTH=one)[0]["A"]["verdict"] for one in (length, length - 0.1)]
    assert verdicts == ["pass", "fail"] and rows["A"]["tip_level_m"] == approx(100 - length)
    assert (rows["C"]["pile_length_m"], rows["C"]["not_reached"], rows["C"]["verdict"]) == (None, True, "fail")
    assert "the shortest that passes" in results["note"] and "No length passes" in results["note"]


def test_the_examples_columns_stop_clear_of_the_peat(run, rows_of, checkout, tmp_path):
    """With 150 kN, columns A4, C1 and C4 would be carried at 3.3 m, just above the peat from 3.7 to 5.2 m."""
    site = run("import", INPUTS=[checkout / "examples/invented_site"], SITE=tmp_path / "example.gpkg")["SITE"]
    columns = {"SITE": site, "FOUNDATIONS": checkout / "examples/invented_columns.geojson", "LOAD": "field:load_kn"}
    for name, socket, least in (("usual", {}, 1.5), ("none", {"LEAST_SOCKET": 0}, 0)):
        output = run("sizepile", **columns, **socket, OUTPUT=tmp_path / f"{name}.gpkg")["OUTPUT"]
        rows = {row["name"]: row for row in rows_of(output)}
        assert len(rows) == 12 and min(row["socket_m"] for row in rows.values()) == approx(least, abs=1e-6)
        for row in (rows["A4"], rows["C1"], rows["C4"]):
            assert row["tip_depth_m"] > 5.19 + least and "peat_or_fill_governs" in row["notice_codes"].split()


def test_a_load_test_allows_more_permanent_tension(design):
    untested, tested = (design("pile", LOAD=-200, LOAD_TEST=flag)[0]["<B>"] for flag in (0, 1))
    assert (untested["verdict"], tested["verdict"]) == ("fail", "pass")
    assert untested["rt_permanent_kn"] == approx(0.15 * untested["rs_kn"])


@pytest.mark.parametrize("suffix", ["xlsx", "ags"])
def test_an_intermediate_soil_is_imported_stored_exported_and_designed_on(run, rows_of, tmp_path, suffix):
    logs = {
        "A": "sand,Sable argileux,",
        "B": "sand,Sable argileux,non",
        "C": "sand,Dense,oui",
        "D": "silty sand,Dense,",
    }
    strata, results = tmp_path / "strata.csv", tmp_path / "results.csv"
    lines = (f"{name},0,20,{log}\n" for name, log in logs.items())
    strata.write_text("boring,top (m),base (m),soil,description,Sol intermédiaire\n" + "".join(lines), encoding="utf-8")
    lines = (f"{name},{depth + 0.5},25,2.5\n" for name in logs for depth in range(20))
    results.write_text("boring,depth (m),EM (MPa),pL* (MPa)\n" + "".join(lines), encoding="utf-8")
    first = run("import", INPUTS=[strata, results], SITE=tmp_path / "first.gpkg")["SITE"]
    exported = run("export", SITE=first, OUTPUT=tmp_path / f"site.{suffix}")["OUTPUT"]
    second = run("import", INPUTS=[exported], SITE=tmp_path / "second.gpkg")["SITE"]
    assert [one.strata[0].intermediate for one in api.read_site(second).borings] == [None, False, True, True]
    found = run("pile", SITE=second, PILE_TYPE=5, LENGTH=12, OUTPUT=tmp_path / "piles.gpkg")["OUTPUT"]
    assert [row["rs_kn"] for row in rows_of(found)] == approx([2036, 3288, 2036, 2036], rel=3e-4)


def test_settlement_with_its_curves(design, rows_of):
    drag = {"SETTLING_DEPTH": 5, "GROUND_SETTLEMENT": 100, "PILE_COUNT": 4, "GROUP_WIDTH": 2.4}
    rows, results = design("pilesettlement", LOAD=300, **drag, CURVE=True, PROFILE=True, NOTE=True)
    found = rows["A"]
    curve, along = ([row for row in rows_of(results[key]) if row["boring"] == "A"] for key in ("CURVE", "PROFILE"))
    assert curve[-1]["head_load_kn"] == approx(found["rb_kn"] + found["rs_kn"])
    assert (along[0]["axial_force_kn"], along[0]["soil_settlement_mm"]) == approx((300, 100))
    assert max(row["axial_force_kn"] for row in along) == approx(300 + found["drag_kn"])
    assert 4 < found["neutral_depth_m"] < 5 and found["group_settlement_mm"] > 0
    assert "Depth of the neutral point" in results["note"]


def test_a_pile_that_cannot_be_solved_is_refused_at_its_own_boring(design):
    rows, results = design("pilesettlement", PILE_MODULUS=0.1, MATERIAL_AREA=5e-5, LOAD=100, CURVE=True)
    assert "too compressible" in rows["<B>"]["warnings"] and (results["REFUSED"], results["COUNT"]) == (1, 2)


def test_a_pile_that_does_not_converge_stops_no_other(design, rows_of, monkeypatch):
    """One step of Newton's method solves only a pile that nothing loads."""
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 1)
    rows, results = design("pilesettlement", LOAD="expression:if(boring = 'A', 0, 300)", PROFILE=True)
    assert "does not converge" in rows["<B>"]["warnings"] and (results["REFUSED"], results["COUNT"]) == (2, 1)
    assert {row["boring"] for row in rows_of(results["PROFILE"])} == {"A"}


@pytest.mark.parametrize(
    ("name", "parameters", "words"),
    [
        ("pile", {"METHOD": 2, "PILE_TYPE": 13, "SECTION": 3, "DIAMETER": 0.36}, "Resistance along the steel"),
        ("pile", {"METHOD": 3, "BELL_DIAMETER": 1.8, "BELL_HEIGHT": 1}, "Resistance of the ring"),
        ("pile", {"METHOD": 3, "PILE_TYPE": 10, "EXPANDED_BASE_DIAMETER": 0.9}, "for an expanded base"),
        ("pile", {"PILE_TYPE": 8, "LENGTH": 13.7}, "that punching leaves"),
        ("pile", {"METHOD": 3, "STRIPPED_FACES": 2, "BEARING_FACTOR": 2}, "Bearing factor before stripping"),
        ("sizepile", {"METHOD": 3, "PILE_TYPE": 8, "TIP_DIAMETER": 0.2, "LOAD": 200}, "Mean radius"),
        ("sizepile", {"METHOD": 1, "LOAD": -200, "LIMIT_STATE": 2, "CUT_OFF_LEVEL": 101}, "none is allowed"),
        ("pilesettlement", {"LENGTH": 2, "DIAMETER": 1.2, "LOAD": 100, "SPRINGS": 1}, "Settlement by rule T4"),
        ("pilesettlement", {"PILE_TYPE": 17, "DIAMETER": 0.2, "LOAD": 5000}, "plunges"),
    ],
)
def test_the_note_explains_each_kind_of_pile(design, name, parameters, words):
    note = design(name, **parameters, NOTE=True, NOTE_CASES=1)[1]["note"]
    assert words in note and not re.search(r"\b(nan|inf|None)\b", note)


def test_a_further_method_needs_only_its_module_and_its_line(design, rows_of, monkeypatch):
    """In clay of 1 MPa, for a pile of 0.6 m by 10 m. The method has k = 2, q_s = p_L*/20 and a safety of 4."""
    [choice] = [one for one in pile_inputs.PILE if one.key == "METHOD"]
    index = len(choice.options)
    monkeypatch.setitem(methods.METHODS, "invented", "Invented")
    monkeypatch.setitem(sys.modules, f"{methods.__name__}.invented", invented_method)
    tip, per_metre = 2000 * 0.09 * pi, 50 * 0.6 * pi

    rows, results = design("pile", METHOD=index, LOAD=300, MODEL_FACTOR=2, NOTE=True, NOTE_CASES=1, COMPARISON=True)
    found = rows["<B>"]
    assert (found["method"], found["rd_kn"]) == ("Invented", approx((tip + 10 * per_metre) / 4))
    assert found["notice_codes"] == "input_unused" and found["rc_uls_kn"] is None and results["MODEL_RCK"] is None
    assert "R<sub>c</sub>/4" in results["note"] and "Invented §2" in results["note"]
    assert [row["method"] for row in rows_of(results["COMPARISON"]) if row["boring"] == "A"][index] == "Invented"

    length = design("sizepile", METHOD=index, LOAD=300)[0]["<B>"]["pile_length_m"]
    assert 0 <= length - (4 * 300 - tip) / per_metre < 0.1
    rows, results = design("pilesettlement", METHOD=index, LOAD=300, NOTE=True, NOTE_CASES=1)
    assert rows["<B>"]["rb_kn"] == approx(tip) and rows["<B>"]["settlement_mm"] > 0 and "Invented §2" in results["note"]
    with pytest.raises(QgsProcessingException, match="Invented gives no value for belled"):
        design("pile", METHOD=index, BELL_DIAMETER=2, BELL_HEIGHT=1)


def test_the_note_prints_the_safety_factor_that_was_used(design, monkeypatch):
    monkeypatch.setattr(fhwa, "SAFETY", 3.5)
    rows, results = design("pile", METHOD=2, NOTE=True, NOTE_CASES=1)
    assert rows["A"]["rd_kn"] == approx(rows["A"]["rc_kn"] / 3.5 - 25 * 0.09 * pi * 10)
    assert "R<sub>c</sub>/3.5 − W" in results["note"]


def test_the_note_in_french(design):
    with speaking("fr"):
        rows, results = design("pilesettlement", NOTE=True, NOTE_CASES=1)
    assert "Frottement axial" in results["note"] and rows["A"]["limit_state"] == "SLS, quasi-permanent"
    assert "max(B/2; 0,5 m)" in results["note"] and "0,006B" in results["note"]


@pytest.mark.parametrize(
    ("name", "parameters", "words"),
    [
        ("pile", {"LENGTH": 0}, "Length of the pile"),
        ("pile", {"METHOD": 3, "BELL_HEIGHT": 1}, "Diameter of the bell .*no value"),
        ("sizepile", {"LOAD": 0}, "Give the load"),
        ("pilesettlement", {"LOAD": -10}, "at least 0"),
        ("pilesettlement", {"SURCHARGE": 40}, "Depth to which the ground settles"),
    ],
)
def test_impossible_input_stops_the_run(design, name, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        design(name, **parameters)
