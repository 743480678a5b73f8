"""What an import set aside is told by every result at its boring."""

import shutil
from dataclasses import replace
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from shapely.geometry import LineString, Point, box

from pressuremeter import api
from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.invented.ground import TrueGround
from pressuremeter.pmt_core.invented.instruments import MENARD
from pressuremeter.pmt_core.model.enumerations import SetAsidePart as Part
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, SetAside, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import reduce_site
from pressuremeter.pmt_core.reduction.quality.review import review_list
from pressuremeter.pmt_core.store.sites import create_site, read_site
from pressuremeter.processing.framework.design.algorithm import DesignAlgorithm
from pressuremeter.processing.framework.site_algorithm import SiteAlgorithm

SET_ASIDE = {
    "Whole": None,
    "Test": (Part.TEST, 5.0),
    "Second": (Part.SECOND_TEST, 5.0),
    "Value": (Part.VALUE, 5.0),
    "Unknown": (Part.TEST, None),
    "Deep": (Part.TEST, 39.0),
    "Reading": (Part.READING, 5.0),
}
TOLD = {
    "Test": "The import set aside a test at 5 m",
    "Second": "The import set aside a second, different test at 5 m",
    "Value": "The import set aside a reported value at 5 m",
    "Unknown": "The import set aside 1 row whose depth is unknown",
    "Deep": "The import set aside a test at 39 m",
}
IN_DOUBT = {"Test", "Second", "Value", "Unknown"}
DOUBT = "What the import set aside could change this result."
PLACES = {name: (600000.0 + 200 * index, 6700000.0 + 200 * (index % 2)) for index, name in enumerate(SET_ASIDE)}
AT_BORINGS = {
    "acceptance": {"LEAST_LIMIT": 1, "BASE": 12},
    "specificsettlement": {},
    "parameter": {"TOP": 1, "BASE": 12},
    "depthtostrength": {"THICKNESS": 8},
    "footing": {"WIDTH": 2, "LOAD": 500},
    "sizefooting": {"LOAD": 1500},
    "raft": {"WIDTH": 4, "LENGTH": 4, "PRESSURE": 100},
    "loadsettlement": {"WIDTH": 3, "LOAD": 500},
    "pile": {"LENGTH": 12},
    "sizepile": {"LOAD": 1500},
    "pilesettlement": {"LENGTH": 12, "LOAD": 500},
    "pilegroup": {"LENGTH": 12},
    "lateralpile": {"LENGTH": 12},
    "wall": {"HEIGHT": 3, "EMBEDMENT": 7, "FRICTION_ANGLE": 33, "STIFFNESS": 100000},
}
OTHERS = {
    *("groundsettlement", "reduce", "export", "section", "report", "differentialsettlement", "supportsettlement"),
    *("proposeformations", "formations", "runcases"),
}


def boring(name):
    """Uniform sand, tested every metre, in which nothing else is in doubt."""
    ground = TrueGround(15000, 1500, 50, 1.7, True, 0.15)
    reported = Result(Source.REPORTED, 15000, net_limit_pressure=1500, net_creep_pressure=880)
    model = replace(MENARD.run(ground, 5, np.random.RandomState(1)), reported=reported, in_slotted_tube=name == "Whole")
    entries = (SetAside(*SET_ASIDE[name], "log.csv", 14, "<b>1,2,3</b>"),) if SET_ASIDE[name] else ()
    empty = [entry.depth for entry in entries if entry.part is Part.TEST]
    tests = (PressuremeterTest(z) if z in empty else replace(model, depth=z) for z in map(float, range(1, 41)))
    return Boring(name, PLACES[name], False, 100, None, (Stratum(0, 41, Soil.SAND),), tuple(tests), set_aside=entries)


@pytest.fixture(scope="module")
def reduced_site(tmp_path_factory):
    path = tmp_path_factory.mktemp("set aside") / "site.gpkg"
    site = Site(tuple(map(boring, SET_ASIDE)), {MENARD.name: MENARD.probe()}, crs.wkt("EPSG:2154"))
    create_site(path, reduce_site(site))
    return path


@pytest.fixture
def site(reduced_site, tmp_path):
    return shutil.copyfile(reduced_site, tmp_path / "site.gpkg")


def told_in(text):
    return {name for name, sentence in TOLD.items() if sentence in text}


def sql(path, statement):
    dataset = ogr.Open(str(path), 1)
    dataset.ExecuteSQL(statement)


def flags_at(path, name, depth):
    (found,) = (one for one in api.read_site(path).borings if one.name == name)
    (test,) = (one for one in found.tests if one.depth_m == depth)
    return {flag.name: flag.severity for flag in test.result.flags}


def test_every_algorithm_that_takes_a_site_is_checked_here(provider):
    names = {one.name() for one in provider.algorithms() if isinstance(one, SiteAlgorithm)}
    assert names - {"suggestborings"} == {*AT_BORINGS, *OTHERS}


@pytest.mark.parametrize("name", AT_BORINGS)
def test_each_result_at_the_boring_warns_and_is_in_doubt_within_its_range(name, provider, run, rows_of, site, tmp_path):
    note = {"NOTE": tmp_path / "note.html"} if isinstance(provider.algorithm(name), DesignAlgorithm) else {}
    results = run(name, SITE=site, OUTPUT=tmp_path / "out.gpkg", **note, **AT_BORINGS[name])
    rows = {row["boring"]: row for row in rows_of(results["OUTPUT"])}
    # One soft metre along a pile's shaft changes little.
    noted = {one for one, row in rows.items() if "pile" in name and "values_agree" in (row["notice_codes"] or "")}
    assert {one for one, row in rows.items() if row["in_doubt"]} == IN_DOUBT - noted, rows["Whole"]["warnings"]
    assert "Unknown" not in noted
    assert {one for one, row in rows.items() if DOUBT in (row["warnings"] or "")} == IN_DOUBT
    assert all(told_in(row["warnings"] or "") == {one} & set(TOLD) for one, row in rows.items())
    assert told_in(results["log"]) == set(TOLD)
    if note:
        assert told_in(unescape(Path(results["NOTE"]).read_text(encoding="utf-8"))) == set(TOLD)


def test_the_logs_of_the_algorithms_with_no_row_for_a_boring_warn(run, layer, site, tmp_path):
    line = layer("LineString", (LineString(list(PLACES.values())), {}))
    for name, inputs in (
        ("reduce", {}),
        ("export", {"OUTPUT": tmp_path / "site.ags"}),
        ("section", {"LINE": line, "OUTPUT": tmp_path / "section.svg"}),
    ):
        assert told_in(run(name, SITE=site, **inputs)["log"]) == set(TOLD)


def test_the_ground_model_and_the_stored_cases_warn_in_their_logs(run, site, tmp_path):
    assert told_in(run("proposeformations", SITE=site)["log"]) == set(TOLD)
    assert told_in(run("formations", SITE=site, OUTPUT=tmp_path / "formations.gpkg")["log"]) == set(TOLD)
    run("footing", SITE=site, CASE="Pads", OUTPUT=tmp_path / "out.gpkg", NOTE_CASES=0, **AT_BORINGS["footing"])
    assert told_in(run("runcases", SITE=site)["log"]) == set(TOLD)


@pytest.mark.parametrize(("name", "key"), [("differentialsettlement", "BUILDINGS"), ("supportsettlement", "SUPPORTS")])
def test_buildings_and_supports_warn_of_the_borings_that_they_rest_on(name, key, run, rows_of, layer, site, tmp_path):
    shapes = [(box(x - 5, y - 5, x + 5, y + 5), {"name": one}) for one, (x, y) in PLACES.items()]
    inputs = {key: layer("Polygon", *shapes), "PRESSURE": 150, "WIDTH": 2, "BANDWIDTH": 20}
    rows = rows_of(run(name, SITE=site, OUTPUT=tmp_path / "out.gpkg", **inputs)["OUTPUT"])
    assert [told_in(row["warnings"]) for row in rows] == [{one} & set(TOLD) for one in SET_ASIDE]
    doubt = "could change the verdict" if key == "BUILDINGS" else DOUBT
    assert {row["name"] for row in rows if doubt in row["warnings"]} == IN_DOUBT


def test_a_fill_warns_of_the_borings_that_it_rests_on(run, rows_of, layer, site, tmp_path):
    loads = layer("Polygon", *((box(x - 5, y - 5, x + 5, y + 5), {"name": one}) for one, (x, y) in PLACES.items()))
    results = run(
        "groundsettlement",
        SITE=site,
        LOADS=loads,
        HEIGHT=2,
        SUBSTRATUM_DEPTH=20,
        CELL_SIZE=10,
        OUTPUT=tmp_path / "out.gpkg",
    )
    rows = rows_of(results["OUTPUT"])
    assert [told_in(row["warnings"]) for row in rows] == [{one} & set(TOLD) for one in SET_ASIDE]
    assert {row["name"] for row in rows if DOUBT in row["warnings"] and row["in_doubt"]} == IN_DOUBT


@pytest.mark.parametrize("ground", [1, 2])
def test_a_foundation_is_warned_of_a_boring_that_is_not_its_nearest(ground, run, rows_of, layer, site, tmp_path):
    sql(site, "DELETE FROM borings WHERE boring NOT IN ('Whole', 'Unknown')")
    place = layer("Point", (Point(PLACES["Whole"][0] + 100, PLACES["Whole"][1]), {}))
    inputs = {"FOUNDATIONS": place, "GROUND": ground, "RADIUS": 1000, **AT_BORINGS["footing"]}
    (row,) = rows_of(run("footing", SITE=site, OUTPUT=tmp_path / "out.gpkg", **inputs)["OUTPUT"])
    assert row["boring"] == "Whole" and row["in_doubt"] and f"Unknown: {TOLD['Unknown']}" in row["warnings"]


def test_the_flags_are_in_the_table_of_tests_the_api_and_the_review_list(run, rows_of, site, tmp_path):
    assert flags_at(site, "Reading", 5) == {}
    sql(site, "DELETE FROM results WHERE test_id IN (SELECT test_id FROM set_aside WHERE part = 'reading')")
    assert flags_at(site, "Reading", 5)["READING_SET_ASIDE"] == "doubt"
    assert [flags_at(site, name, 5) for name in ("Whole", "Test", "Second", "Value")] == [
        {"SLOTTED_TUBE": "note"},
        {"TEST_SET_ASIDE": "fault"},
        {"SECOND_TEST_SET_ASIDE": "doubt"},
        {"VALUE_SET_ASIDE": "doubt"},
    ]
    results = run("reduce", SITE=site, OUTPUT=tmp_path / "tests.gpkg")
    flagged = {row["boring"] for row in rows_of(results["OUTPUT"]) if "The import set" in (row["flags"] or "")}
    assert flagged == {"Test", "Second", "Value", "Deep", "Reading"} and results["TO_REVIEW"] == 6
    listed = [(item.boring.name, item.depth) for item in review_list(read_site(site))]
    assert listed[:3] == [("Unknown", None), ("Test", 5), ("Deep", 39)] and len(listed) == 6


def test_a_stored_reduction_is_renewed_when_its_tube_or_what_was_set_aside_changes(run, site):
    sql(site, "DELETE FROM results")
    run("reduce", SITE=site)
    assert "SLOTTED_TUBE" in flags_at(site, "Whole", 5) and "READING_SET_ASIDE" in flags_at(site, "Reading", 5)
    sql(site, "UPDATE tests SET in_slotted_tube = 0")
    sql(site, "DELETE FROM set_aside")
    assert "SLOTTED_TUBE" not in flags_at(site, "Whole", 5) and "READING_SET_ASIDE" not in flags_at(site, "Reading", 5)


EMPTY = "(SELECT test_id FROM set_aside WHERE part = 'test' AND depth_m = 5)"


@pytest.mark.parametrize(
    ("edit", "told", "in_doubt", "listed"),
    [
        (f"INSERT INTO results (test_id, source, em_mpa, pl_mpa) VALUES ({EMPTY}, 'reported', 15, 1.5)", "", False, []),
        (f"UPDATE readings SET test_id = {EMPTY} WHERE test_id = 1", "", False, []),
        (f"INSERT INTO results (test_id, source) VALUES ({EMPTY}, 'reported')", "a test at 5 m", True, [5]),
        (f"INSERT INTO picks (test_id, rejected) VALUES ({EMPTY}, 1)", "a test at 5 m", False, []),
        (f"UPDATE tests SET depth_m = 45 WHERE fid = {EMPTY}", "a test at 45 m", False, [45]),
        (f"DELETE FROM tests WHERE fid = {EMPTY}", "a test at 5 m", True, [5]),
    ],
)
def test_what_the_engineer_does_to_an_empty_test(edit, told, in_doubt, listed, run, rows_of, site, tmp_path):
    sql(site, edit)
    row = rows_of(run("specificsettlement", SITE=site, OUTPUT=tmp_path / "out.gpkg")["OUTPUT"])[1]
    warnings = row["warnings"] or ""
    assert (f"set aside {told}" in warnings, row["in_doubt"]) == (bool(told), in_doubt)
    items = review_list(read_site(site))
    assert [item.depth for item in items if item.boring.name == "Test" and item.set_aside] == listed
