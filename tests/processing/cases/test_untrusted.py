"""A site that someone else wrote, or edited by hand. A bad case is named, writes nothing, and stops no other."""

import base64
import json
import shutil

import pytest
from qgis.core import QgsExpression, qgsfunction
from shapely.geometry import Point

from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.cases import library

CALL = "note_a_call()"


@pytest.fixture
def calls(qgis_app):
    made = []

    @qgsfunction(args="auto", group="tests")
    def note_a_call(feature, parent):
        made.append(1)
        return 2

    assert QgsExpression(CALL).evaluate() == 2
    made.clear()
    yield made
    QgsExpression.unregisterFunction("note_a_call")


@pytest.fixture
def stored(run, site, layer):
    """Case 1 is on a foundation, and case 2 is at one boring."""
    boring = read_site(site).borings[0]
    columns = layer("Point", (Point(*boring.position), {"name": "C1", "b": 2.0}))
    run("loadsettlement", SITE=site, FOUNDATIONS=columns, WIDTH="field:b", CASE="Edited", NOTE_CASES=0)
    run("footing", SITE=site, BORINGS=layer("None", (None, {"boring": boring.name})), CASE="Sound", NOTE_CASES=0)
    return site


def setting(table, column, value, key=None):
    text = (value if isinstance(value, str) and key is None else json.dumps(value)).replace("'", "''")
    new = f"json_set({column}, '$.{key}', json('{text}'))" if key else f"'{text}'"
    return f"UPDATE {table} SET {column} = {new} WHERE {'fid' if table == 'pmt_cases' else 'case_id'} = 1"


def test_only_plain_values_of_known_keys_get_through(run, stored, by_hand, calls, tmp_path):
    target = str(tmp_path / "elsewhere.gpkg")
    inputs = [
        *(("DEPTH", one) for one in (f"expression:{CALL}", "field:name", "2", [1], {"a": 1}, True, 10**400)),
        *(("GAMMAS", one) for one in (f"expression:{CALL}", "field:name", 3)),
        *((key, target) for key in ("OUTPUT", "NOTE", "CURVE", "SITE", "BORINGS", "FOUNDATIONS", "CASE", "LOGO", "X")),
        *(("GROUND", one) for one in (99, -1, 1.5, "1", [0])),
        ("RADIUS", -5),
        ("NAME_FIELD", CALL),
    ]
    edits = [
        *(setting("pmt_cases", "inputs", value, key) for key, value in inputs),
        *(setting("pmt_cases", "algorithm", one) for one in ("export", "assess", "native:buffer", "runcases", "")),
        *(setting("pmt_cases", "inputs", one) for one in ("", "[]", "{", "[" * 100_000)),
        *(setting("pmt_cases", "outputs", one, "NOTE") for one in ("/../../x.html", ".py", None, [".html"])),
        setting("pmt_cases", "outputs", ".gpkg", '"../x"'),
        setting("pmt_cases", "outputs", "{}"),
        setting("pmt_cases", "layers", target, "BORINGS"),
        setting("pmt_case_shapes", "inputs", 1, f'"{CALL}"'),
        setting("pmt_case_shapes", "inputs", target, "NAME_FIELD"),
        setting("pmt_case_shapes", "inputs", [1], "WIDTH"),
        setting("pmt_case_shapes", "outline", f"make_point({CALL}, 1)"),
        "UPDATE pmt_cases SET inputs = x'00ff' WHERE fid = 1",
        "UPDATE pmt_cases SET names_borings = 1 WHERE fid = 1",
        "DELETE FROM pmt_case_shapes",
    ]
    sound = shutil.copyfile(stored, tmp_path / "sound")
    before = set(tmp_path.iterdir())
    for number, edit in enumerate(edits):
        shutil.copyfile(sound, stored)
        by_hand(stored, edit)
        edited = library.list_cases(stored)[0]
        with_other = number % 20 == 0
        results = run("runcases", SITE=stored, CASES="" if with_other else edited.case.name)
        assert (edited.is_out_of_date, results["BROKEN"], results["COUNT"]) == (True, 1, with_other), edit[:200]
        assert "Error" not in results["WARNINGS"], edit[:200]
    assert (calls, set(tmp_path.iterdir())) == ([], before)


def test_text_in_a_cell_or_a_name_stays_text(run, stored, by_hand, calls, rows_of, tmp_path):
    by_hand(stored, setting("pmt_case_shapes", "inputs", f"expression:{CALL}", "WIDTH"))
    by_hand(stored, setting("pmt_case_shapes", "name", f"[% {CALL} %]"))
    by_hand(stored, setting("pmt_cases", "layers", f"?query=select {CALL}&field=a:int", "FOUNDATIONS"))
    by_hand(stored, setting("pmt_cases", "name", "../../<script>"))
    assert run("runcases", SITE=stored)["COUNT"] == 2
    files = library.case_files(stored, "../../<script>")
    (row,) = rows_of(files["OUTPUT"])
    assert (row["name"], row["verdict"], calls) == (f"[% {CALL} %]", "not assessed", [])
    assert files["NOTE"].parent == tmp_path and "<script>" not in files["NOTE"].read_text()


def test_a_link_in_the_folder_does_not_lead_a_case_to_another_file(run, stored, tmp_path_factory):
    elsewhere, files = tmp_path_factory.mktemp("elsewhere"), library.case_files(stored, "Sound")
    for path in files.values():
        path.symlink_to(shutil.move(path, elsewhere / path.name))
    before = {path: path.read_bytes() for path in elsewhere.iterdir()}
    assert run("runcases", SITE=stored)["BROKEN"] == 1
    assert {path: path.read_bytes() for path in elsewhere.iterdir()} == before


@pytest.mark.parametrize("key", ["OUTPUT", "LEVEL_RASTER", "LOGO", "SVG"])
def test_a_remembered_report_names_no_file(run, site, by_hand, layer, tmp_path, key):
    borings = layer("None", (None, {"boring": read_site(site).borings[0].name}))
    run("report", SITE=site, BORINGS=borings, PARTS=[1], OUTPUT=tmp_path / "first.pdf")
    value = base64.b64encode(b"<svg/>").decode() if key == "SVG" else str(tmp_path / "first.pdf")
    by_hand(site, setting("pmt_cases", "inputs", value, key.replace("SVG", "LOGO")))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert run("runcases", SITE=site)["BROKEN"] == 1
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_copy_of_the_site_without_the_tables_of_cases_still_works(run, stored, by_hand):
    for table in ("pmt_cases", "pmt_case_verdicts"):
        by_hand(stored, f"DROP TABLE {table}")
    assert run("runcases", SITE=stored)["COUNT"] == 0
    run("footing", SITE=stored, CASE="New", NOTE_CASES=0)
    (case,) = read_cases(stored)
    assert (case.layers, case.borings, len(case.verdicts)) == ({}, (), 9)
