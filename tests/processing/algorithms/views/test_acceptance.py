import zipfile
from dataclasses import replace
from html import escape
from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from pressuremeter.pmt_core.crs import transform
from pressuremeter.pmt_core.model.site import Picks
from pressuremeter.pmt_core.store.sites import create_site, read_site

EAST, NORTH = 650_000, 6_860_000
CONTRACT = {"LEAST_LIMIT": 0.8, "LEAST_MODULUS": 8, "BASE": 5}
GOOD, WEAK = (12, 1.2), (5, 0.5)
NAME = "<b>a'$x$=1/.."


def log(*values):
    return [(depth, *value) for depth, value in enumerate(values, 1) if value]


@pytest.fixture
def judge(site_of, run, rows_of, tmp_path):
    def rows(site, **parameters):
        if isinstance(site, dict):
            site = site_of(*((name, 30 * n, 0, 10, tests) for n, (name, tests) in enumerate(site.items())))
        found = run("acceptance", SITE=site, OUTPUT=tmp_path / "verdicts.gpkg", **parameters)
        return {row["boring"]: row for row in rows_of(found["OUTPUT"])}

    return rows


def verdicts(rows):
    return {name: row["verdict"] + "?" * row["in_doubt"] for name, row in rows.items()}


def test_the_checks_by_hand(judge, rows_of, tmp_path):
    logs = {"A": log((5, 0.5), (10, 1), (20, 2), WEAK), "B": log(GOOD, GOOD, GOOD, WEAK)}
    contract = {"LEAST_LIMIT": 0.6, "LEAST_MODULUS": 4, "MEAN_LIMIT": 0.9, "MEAN_MODULUS": 9, "TOP": 0.5, "BASE": 3.5}
    a, b = judge(logs, FAILURES=tmp_path / "failures.gpkg", **contract).values()
    figures = [a[one] for one in ("pl_net_min_mpa", "em_min_mpa", "pl_net_geometric_mpa", "em_harmonic_mpa")]
    assert figures == approx([0.5, 5, 1, 3 / 0.35])
    assert (a["verdict"], a["utilisation"], a["tests_in_range"], a["tests_failing"]) == ("fail", approx(1.2), 3, 1)
    assert a["governed_by"] == "Least net limit pressure; Harmonic mean of the moduli"
    assert (b["verdict"], b["utilisation"], b["in_doubt"], b["notice_codes"] or "") == ("pass", approx(0.75), False, "")
    (failure,) = rows_of(tmp_path / "failures.gpkg")
    assert [failure[one] for one in ("boring", "depth_m", "elevation_m", "pl_net_mpa")] == ["A", 1, 9, 0.5]


def test_no_boring_passes_on_too_little(judge):
    cases = {
        "Whole": (log(*[GOOD] * 8), "pass", ""),
        "Below": (log(*[None] * 8, GOOD, GOOD), "not assessed?", "no_test_in_range"),
        "Short": (log(*[GOOD] * 4), "not assessed?", "low_coverage"),
        "Stops early": (log(*[GOOD] * 6), "not assessed?", "range_partly_tested"),
        "Nearly": (log(*[GOOD] * 7), "pass?", "range_partly_tested"),
        "No modulus": (log(GOOD, (None, 1.2), *[GOOD] * 6), "not assessed?", "value_missing"),
        "Set aside": (log(GOOD, ("1 / 2", "x"), *[GOOD] * 6), "not assessed?", "set_aside_in_zone"),
        "Low bound": (log(GOOD, (12, ">0.6"), *[GOOD] * 6), "not assessed?", "bound_proves_nothing"),
        "High bound": (log(GOOD, (12, ">0.8"), *[GOOD] * 6), "pass", "lower_bound"),
        "Short and weak": (log(GOOD, WEAK), "fail", "low_coverage"),
        "Bound and weak": (log((12, ">0.2"), WEAK, *[GOOD] * 6), "fail", "bound_proves_nothing"),
    }
    rows = judge({name: case[0] for name, case in cases.items()}, **{**CONTRACT, "BASE": 8.2})
    assert verdicts(rows) == {name: case[1] for name, case in cases.items()}
    assert all(case[2] in (rows[name]["notice_codes"] or "") for name, case in cases.items())
    assert rows["Bound and weak"]["utilisation"] == approx(1.6) and rows["Low bound"]["utilisation"] is None


def test_a_lower_bound_leaves_a_mean_open_only_if_it_could_make_it_up(judge):
    logs = {"Open": log((">6", 1), (9, 1), (9, 1)), "Settled": log((">6", 1), (4, 0.4), (4, 0.4))}
    assert verdicts(judge(logs, MEAN_MODULUS=10, TOP=1, BASE=3)) == {"Open": "not assessed?", "Settled": "fail"}


def test_rejecting_a_weak_test_does_not_pass_its_boring(site_of, judge, tmp_path):
    logs = {"Weak": log(GOOD, WEAK, *[GOOD] * 6), "Good": log(*[GOOD] * 8)}
    site = read_site(Path(site_of(*((name, 9 * len(name), 0, 10, tests) for name, tests in logs.items()))))
    borings = [
        replace(one, tests=tuple(replace(test, picks=Picks(rejected=test.depth == 2)) for test in one.tests))
        for one in site.borings
    ]
    create_site(tmp_path / "rejected.gpkg", replace(site, borings=tuple(borings)))
    rows = judge(tmp_path / "rejected.gpkg", **{**CONTRACT, "BASE": 8})
    assert verdicts(rows) == {"Weak": "not assessed?", "Good": "pass?"}


def test_a_weak_test_beside_the_range_or_over_more_ground_is_a_doubt(judge):
    rows = judge({"A": log(WEAK, *[GOOD] * 5)}, **CONTRACT, TOP=1.2)
    assert verdicts(rows) == {"A": "pass?"} and "weak_test_beside_range" in rows["A"]["notice_codes"]
    uneven = [(1, 20, 2), (2, 20, 2), (3, 20, 2), (5, *WEAK), (7, *WEAK)]
    row = judge({"A": uneven}, MEAN_LIMIT=1.1, TOP=1, BASE=8)["A"]
    assert row["verdict"] == "pass" and row["in_doubt"] and "mean_by_thickness_fails" in row["notice_codes"]


@pytest.mark.parametrize("bar", [5.7, 8.1, 10.1, 11, 16.1, 20.1])
def test_a_value_on_the_limit_passes_in_any_unit(run, judge, tmp_path, bar):
    rows = "".join(f"A,{depth},{bar * 10:g},{bar}\n" for depth in range(1, 6))
    (tmp_path / "log.csv").write_text(f"boring,depth (m),EM (bar),pl* (bar)\n{rows}")
    site = run("import", INPUTS=[tmp_path / "log.csv"], SITE=tmp_path / "bar.gpkg")["SITE"]
    limit = float(f"{bar / 10:g}")
    row = judge(site, LEAST_LIMIT=limit, MEAN_LIMIT=limit, LEAST_MODULUS=bar, MEAN_MODULUS=bar, BASE=5)["A"]
    assert (row["verdict"], row["utilisation"]) == ("pass", 1)
    assert judge(site, LEAST_LIMIT=limit + 1e-4, BASE=5)["A"]["verdict"] == "fail"


def test_a_range_of_levels(site_of, judge):
    tests = log(WEAK, GOOD, GOOD, GOOD, WEAK)
    site = site_of(
        ("In", 0, 0, 10.3, tests), ("Low", 9, 0, 9.3, tests), ("None", 20, 0, None, tests), ("Pit", 30, 0, 5, tests)
    )
    rows = judge(site, LEAST_LIMIT=0.8, TOP_LEVEL=8.3, BASE_LEVEL=6.3)
    assert verdicts(rows) == {"In": "pass", "Low": "fail", "None": "not assessed", "Pit": "not assessed"}
    assert [rows["In"][one] for one in ("range_top_m", "range_base_m", "tests_in_range")] == [2, 4, 3]


def test_what_makes_no_contract_is_refused(site_of, judge, tmp_path):
    site = site_of(("A", 0, 0, 10, log(*[GOOD] * 5)))
    (tmp_path / "text.gpkg").write_text("no site")
    for given, words in (
        ({"LEAST_LIMIT": 800}, "in MPa"),
        ({"LEAST_MODULUS": 8000}, "in MPa"),
        ({"MEAN_LIMIT": 0.0008}, "in MPa"),
        ({"MEAN_LIMIT": 0}, "leave it empty"),
        ({"BASE": None}, "down to which"),
        ({"TOP": 6}, "below its top"),
        ({"BASE_LEVEL": 3}, "not as both"),
        ({"LEAST_LIMIT": None, "LEAST_MODULUS": None}, "at least one"),
        ({"BEFORE": site}, "the site itself"),
        ({"BEFORE": tmp_path / "text.gpkg"}, "text.gpkg"),
        ({"BEFORE": site_of(("A", None, None, 10, log(GOOD)))}, "has a position"),
        ({"BEFORE": site_of(("A", 0, 0, 10, log(GOOD))), "CASE": "Zone 1"}, "cannot keep"),
    ):
        with pytest.raises(QgsProcessingException, match=words):
            judge(site, **{**CONTRACT, **given})
    for in_bar in ({"LEAST_LIMIT": 8}, {"LEAST_LIMIT": 8, "LEAST_MODULUS": 80}, {"LEAST_LIMIT": 0.08}):
        row = judge(site, **{**CONTRACT, **in_bar})["A"]
        assert row["in_doubt"] and "requirement_unit_doubtful" in row["notice_codes"]


@pytest.mark.parametrize("system", ["EPSG:2154", "EPSG:32631"])
def test_the_gain_is_by_level_against_the_nearest_earlier_boring(site_of, judge, system):
    # The ground has sunk by 1 m, so that the earlier test at 1 m is in the air now.
    earlier = log((1, 0.1), (4, 0.3), (4, 0.3), (4, 0.3), (40, 4))
    places = [("Near", 3, 4, 11, earlier), ("Further", 8, 0, 10, earlier), ("Bare", 100, 0, None, earlier)]
    places += [("Deep", 0, 1, 10, [(9, *GOOD), (10, *GOOD)])]
    points = transform([(EAST + x, NORTH + y) for _, x, y, *_ in places], "EPSG:2154", system)
    before = site_of(*((one[0], *at, *one[3:]) for one, at in zip(places, points)), system=system, origin=(0, 0))
    after = site_of(*((name, x, 0, 10, log(*[GOOD] * 5)) for name, x in (("A", 0), ("B", 101), ("C", 60))))
    a, b, c = judge(after, BEFORE=before, **{**CONTRACT, "BASE": 3}).values()
    assert (a["earlier_boring"], a["earlier_distance_m"], a["compared_by_level"]) == ("Near", approx(5), True)
    assert (a["pl_net_before_mpa"], a["pl_net_gain"], a["em_gain"]) == approx((0.3, 4, 3))
    assert (b["compared_by_level"], b["em_gain"], b["notice_codes"]) == (False, approx(6), "compared_by_depth")
    assert (c["em_gain"], c["notice_codes"], c["verdict"], c["in_doubt"]) == (None, "no_earlier_boring", "pass", False)
    assert judge(after, BEFORE=before, BASE=3)["A"]["em_gain"] == approx(3)


def test_the_note_the_layer_and_the_case(site_of, run, load, labels_of, legend_of, tmp_path):
    logs = {NAME: log(GOOD, WEAK, *[GOOD] * 3), "Good": log(*[GOOD] * 5), "Short": log(GOOD)}
    site = site_of(*((name, len(name), 0, 10, tests) for name, tests in logs.items()))
    given = {"SITE": site, **CONTRACT, "MEAN_LIMIT": 1}
    before = site_of((NAME, 0, 0, 10.4, log(*[WEAK] * 5)))
    for ending in ("html", "pdf", "docx"):
        found = run("acceptance", OUTPUT="memory:", NOTE=tmp_path / f"n.{ending}", NOTE_CASES=1, BEFORE=before, **given)
    assert [found[one] for one in ("PASSED", "FAILED", "NOT_ASSESSED", "IN_DOUBT")] == [1, 1, 1, 1]
    html = (tmp_path / "n.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;a" in html and NAME not in html and escape("FAILS") in html
    assert (tmp_path / "n.pdf").read_bytes().startswith(b"%PDF") and zipfile.is_zipfile(tmp_path / "n.docx")
    layer = load("acceptance", **given)
    assert legend_of(layer)[:3] == ["Passes", "Fails", "Not assessed"]
    assert "Good\npL* min = 1.20 MPa\nEM min = 12.0 MPa" in labels_of(layer)
    run("acceptance", CASE="Zone 1", OUTPUT="memory:", **given)
    assert "No verdict changed" in run("runcases", SITE=site)["log"]


def test_the_real_logs(run, judge, outside_data, tmp_path):
    """Soft ground over rock, with moduli from 0.6 to 800 MPa: no sign of a wrong unit."""
    files = sorted((outside_data / "field-data" / "logs").glob("seven-*"))
    site = run("import", INPUTS=files, CRS="EPSG:2154", PRESSURE_UNIT="bar", SITE=tmp_path / "real.gpkg")["SITE"]
    rows = judge(site, LEAST_LIMIT=0.5, LEAST_MODULUS=5, TOP=1, BASE=9)
    assert list(verdicts(rows).values()) == ["fail"] * 4 + ["pass?", "pass", "pass"]
    assert not any("unit" in (row["notice_codes"] or "") for row in rows.values())


@pytest.mark.parametrize("given", [{"BASE": 5}, {"TOP_LEVEL": 12, "BASE_LEVEL": 5}])
def test_the_note_takes_borings_that_have_nothing_to_show(site_of, judge, tmp_path, given):
    site = site_of(
        ("Deep", 0, 0, 10, [(20, *GOOD)]), ("Lost", None, None, None, log((">6", ">0.5"))), ("Empty", 5, 0, 9, [])
    )
    rows = judge(site, BEFORE=site_of(("A", 0, 0, 10, log(WEAK))), NOTE=tmp_path / "n.html", MEAN_LIMIT=1, **given)
    assert {row["verdict"] for row in rows.values()} == {"not assessed"} and "no_position" in rows["Lost"][
        "notice_codes"
    ]
    assert (tmp_path / "n.html").read_text(encoding="utf-8").count("Not assessed") == 1 + len(rows)
