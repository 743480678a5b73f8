"""What every design's rows, log and note hold, whatever the algorithm."""

import dataclasses
import gc
import math
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsExpression, QgsExpressionContext, QgsExpressionContextUtils, QgsVectorLayer

from pressuremeter import api
from pressuremeter.api import calculations
from pressuremeter.pmt_core.design.footings import sizing
from pressuremeter.pmt_core.notice import Notice
from pressuremeter.processing.algorithms.footings.footing import DesignFooting
from pressuremeter.processing.algorithms.footings.size_footing import SizeFooting
from pressuremeter.processing.algorithms.piles.pile import PileResistance
from pressuremeter.processing.cartography.designs import style_designs
from pressuremeter.processing.framework.design.algorithm import DesignAlgorithm
from pressuremeter.processing.framework.design.inputs import input_columns
from pressuremeter.processing.framework.run import Run


@pytest.fixture
def site(ground, site_of):
    weak, firm = (30, "silt", 3000, 300), (30, "silt", 30000, 3000)
    return site_of(ground(weak, name="<Weak>", position=(0, 0)), ground(firm, name="Firm", position=(50, 0)))


@pytest.fixture
def design(run, rows_of, site, tmp_path):
    def results(name, **parameters):
        files = {"OUTPUT": tmp_path / "out.gpkg", "NOTE": tmp_path / "note.html", "NOTE_CASES": 0}
        found = run(name, **{"SITE": site, **files, **parameters})
        note = unescape(Path(found["NOTE"]).read_text(encoding="utf-8"))
        return {**found, "note": note}, rows_of(found["OUTPUT"])

    return results


def test_every_design_has_the_shared_fields_once(provider, run, rows_of, small_site, tmp_path):
    for algorithm in (one for one in provider.algorithms() if isinstance(one, DesignAlgorithm)):
        inputs = [quantity.field for quantity in input_columns(algorithm.INPUTS)]
        fields = [*(quantity.field for quantity in algorithm.COLUMNS), *inputs]
        assert inputs and len(set(fields)) == len(fields)
        results = run(algorithm.name(), SITE=small_site, OUTPUT=tmp_path / f"{algorithm.name()}.gpkg", NOTE=None)
        rows = rows_of(results["OUTPUT"])
        assert {"utilisation", "governed_by", *inputs} < set(rows[0]) and list(rows[0])[-1] == "notice_codes"
        assert max(name for name in results if name != "log") == "SUMMARY"
        for row in rows:
            assert (row["verdict"] == "fail") == ("check_failed" in (row["notice_codes"] or ""))
            assert row["verdict"] == "not assessed" or row["governed_by"]
            assert row["utilisation"] is None or (row["utilisation"] > 1) == (row["verdict"] == "fail")


def test_a_failing_row_names_every_check_that_fails(design, rows_of, tmp_path):
    results, (weak, firm) = design("footing", LOAD=1200, SETTLEMENT_LIMIT=5, COMPARISON=tmp_path / "all.gpkg")
    assert weak["utilisation"] >= 300 / weak["q_bearing_kpa"] and "Bearing capacity" in weak["governed_by"]
    assert firm["utilisation"] == approx(max(300 / firm["q_bearing_kpa"], firm["settlement_mm"] / 5))
    assert (firm["input_load_kn"], firm["input_width_m"], firm["input_settlement_limit_mm"]) == (1200, 2, 5)
    assert (firm["input_length_m"], firm["input_add_weight"]) == (None, False) and firm["input_shape"]
    assert set(rows_of(results["COMPARISON"])[0]) == set(weak)
    assert 'The check "Bearing capacity" fails at <Weak>.' in results["SUMMARY"]
    assert results["log"].replace("\n", " ").endswith(results["SUMMARY"])
    assert all(words in results["note"] for words in (results["SUMMARY"], "Governed by", "Vertical load", "1200"))

    _, (weak, _) = design("footing", LOAD=600, SETTLEMENT_LIMIT=5)
    assert weak["governed_by"] == "Settlement; Bearing capacity"
    assert (
        weak["warnings"].startswith('The check "Settlement" fails') and '"Bearing capacity" fails' in weak["warnings"]
    )


def test_a_map_tip_gives_the_verdict_the_check_and_the_inputs(design):
    results, _ = design("footing", LOAD=600)
    layer = QgsVectorLayer(results["OUTPUT"], "", "ogr")
    style_designs(layer, list(DesignFooting.HEADLINES), list(input_columns(DesignFooting.INPUTS)))
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    context.setFeature(next(layer.getFeatures()))
    tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
    assert "[%" not in tip and "&lt;Weak>" in tip and "Length" not in tip
    assert all(words in tip for words in ("fail", "Utilisation: 1.", "Governed by: Bearing capacity", ": 600 kN"))
    assert layer.attributeDisplayName(layer.fields().lookupField("input_width_m")) == "Width (m)"


@pytest.mark.parametrize(
    "error", [ZeroDivisionError(), OverflowError(34, "Too large"), np.linalg.LinAlgError("Singular"), RuntimeError("x")]
)
def test_an_arithmetic_error_stops_only_its_row(design, monkeypatch, error):
    def failing(self, profile, case, usual=DesignFooting.design):
        if profile.boring.name == "<Weak>":
            raise error
        return usual(self, profile, case)

    monkeypatch.setattr(DesignFooting, "design", failing)
    results, (weak, firm) = design("footing", LOAD=600)
    assert (results["COUNT"], results["REFUSED"], firm["verdict"]) == (1, 1, "pass")
    assert weak["notice_codes"] == "no_result" and weak["input_load_kn"] == 600


def test_a_result_that_is_no_number_is_refused(design, monkeypatch):
    monkeypatch.setattr(DesignFooting, "cell", lambda *_: math.nan)
    assert design("footing")[0]["REFUSED"] == 2


def test_a_table_or_a_note_that_fails_for_one_row_says_so_on_that_row(design, rows_of, monkeypatch, tmp_path):
    def chart(profile, sized, usual=sizing.pressure_chart):
        return [1 / 0] if profile.boring.name == "<Weak>" else usual(profile, sized)

    monkeypatch.setattr(sizing, "pressure_chart", chart)
    monkeypatch.setattr(SizeFooting, "explain", lambda _, note, profile, sized: chart(profile, sized))
    results, (weak, firm) = design("sizefooting", CHART=tmp_path / "chart.gpkg", NOTE_CASES=2)
    assert {row["boring"] for row in rows_of(results["CHART"])} == {"Firm"}
    assert weak["width_m"] and weak["warnings"].count("lacks some or all of this row") == 2
    assert "output_incomplete" in weak["notice_codes"] and "output_incomplete" not in (firm["notice_codes"] or "")
    assert "lacks some or all" in results["note"] and "lacks some or all" in results["log"]


def test_the_log_of_a_large_site_is_a_few_lines_with_the_doubts_first():
    class Log(list):
        pushWarning = list.append
        setProgress = isCanceled = None

    def notices(n):
        return [Notice.note("soil_assumed", "Silt."), Notice.doubt("low_coverage", "Only {share} %.", share=n)]

    Run(None, {}, None, log := Log()).warn_of_rows((f"B{n}", notices(n)) for n in range(300))
    assert [line.startswith("†") for line in log] == [True, True, True, False]
    assert "(low_coverage): B3, B4" in log[2] and "290 more: Silt." in log[3]


@pytest.mark.parametrize(
    ("call", "arguments", "name", "parameters"),
    [
        (api.design_footing, {"width_m": 2, "length_m": 2, "load_kn": 500}, "footing", {"LOAD": 500}),
        (api.design_pile, {"category": 1, "diameter_m": 0.6, "length_m": 12}, "pile", {"LENGTH": 12, "PILE_TYPE": 0}),
    ],
)
def test_the_api_weighs_doubts_as_the_algorithm_does(design, ground, site_of, call, arguments, name, parameters):
    def missing(top, soil, east):
        layers = (top, "silt", 10000, 1000), (top + 0.6, soil, 10000, 1000), (40, "silt", 10000, 1000)
        whole = ground(*layers, name=f"{soil} at {top}", position=(east, 0))
        tests = tuple(test for test in whole.boring.tests if not top < test.depth < top + 0.6)
        return dataclasses.replace(whole, boring=dataclasses.replace(whole.boring, tests=tests))

    site = site_of(missing(2, "clay", 0), missing(9, "marl", 50), missing(12.2, "clay", 100))
    _, rows = design(name, SITE=site, **parameters)
    for row in rows:
        found = call(api.read_profiles(site)[row["boring"]], **arguments)
        assert (found.in_doubt, " ".join(one.message for one in found.notices)) == (row["in_doubt"], row["warnings"])
    assert {"cautious_values_differ", "cautious_values_agree"} < {
        c for row in rows for c in row["notice_codes"].split()
    }


def test_the_api_has_the_algorithms_headlines():
    class Anything:
        def __getattr__(self, _):
            return self

    assert list(calculations._footing_headlines(Anything())) == list(DesignFooting.HEADLINES)
    assert list(calculations._pile_headlines(Anything())) == list(PileResistance.HEADLINES)


def test_a_run_leaves_the_garbage_collector_as_it_was(design):
    before = gc.get_threshold()
    design("footing", LOAD=500)
    assert gc.get_threshold() == before and before[2] < 1000
