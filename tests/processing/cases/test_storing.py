"""CASE keeps a run in the site. The expected rows are those of the same run without it."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsVectorLayer
from shapely.geometry import Point, box

from pressuremeter.pmt_core.errors import SiteError
from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import content_stamp, read_site
from pressuremeter.processing.cases import library
from pressuremeter.processing.framework.design.algorithm import DesignAlgorithm
from pressuremeter.processing.provider import algorithm_classes

DESIGNS = [one.NAME for one in algorithm_classes() if issubclass(one, DesignAlgorithm)]
ODD = """<b>a"'$x$=1/.."""


def near(site, count):
    return [Point(x + 3, y + 2) for x, y in (one.position for one in read_site(site).borings[:count])]


def only(site, layer, *numbers):
    borings = read_site(site).borings
    return layer("None", *((None, {"boring": borings[number].name}) for number in numbers))


def out_of_date(site):
    return [one.case.name for one in library.list_cases(site) if one.is_out_of_date]


@pytest.mark.parametrize("name", DESIGNS)
def test_a_case_gives_the_rows_of_the_plain_run_now_and_later(run, site, layer, rows_of, tmp_path, name):
    given = {"SITE": site, "BORINGS": only(site, layer, 1), "NOTE_CASES": 0}
    expected = rows_of(run(name, **given, OUTPUT=tmp_path / "plain.gpkg")["OUTPUT"])
    stored = run(name, **given, CASE=ODD, OUTPUT=tmp_path / "mine.gpkg")
    assert Path(stored["OUTPUT"]) == tmp_path / "mine.gpkg"
    assert rows_of(stored["OUTPUT"]) == expected
    files = library.case_files(site, ODD)
    files["OUTPUT"].unlink()
    assert run("runcases", SITE=site)["COUNT"] == 1
    assert rows_of(files["OUTPUT"]) == expected
    assert {path.parent for path in files.values()} == {site.parent}
    (case,) = read_cases(site)
    assert [(one.name, one.verdict, one.utilisation) for one in case.verdicts] == [
        (row["boring"], row["verdict"], row["utilisation"]) for row in expected
    ]
    assert [one.verdict.value for one in library.case_designs(site, case).designs] == [expected[0]["verdict"]]


def test_foundations_are_kept_with_what_their_expressions_gave(run, site, layer, rows_of, tmp_path):
    cells = [{"tag": ODD, "b": 1.5, "n": "900"}, {"tag": None, "b": 2.5, "n": "x"}, {"tag": "C", "b": None, "n": "1"}]
    shapes = [box(one.x, one.y, one.x + 4, one.y + 6) for one in near(site, 3)]
    columns = layer("Polygon", *zip(shapes, cells), (None, cells[0]), crs="EPSG:4326")
    given = {"SITE": site, "FOUNDATIONS": columns, "NAME_FIELD": "tag", "WIDTH": "expression:2 * b", "LOAD": "field:n"}
    expected = rows_of(run("footing", **given, OUTPUT=tmp_path / "plain.gpkg")["OUTPUT"])
    made = run("footing", **given, CASE="Columns", OUTPUT="TEMPORARY_OUTPUT", NOTE_CASES=0)
    columns.unlink()
    run("runcases", SITE=site)

    def without_words(rows):
        return [{**row, "warnings": None} for row in rows]

    assert without_words(rows_of(made["OUTPUT"])) == without_words(expected)
    assert [row["verdict"] == "not assessed" for row in expected] == [False, True, True, True]
    assert b"2 * b" not in site.read_bytes()


def test_an_expression_that_fails_does_not_pass_for_an_empty_input(run, site, layer, rows_of):
    columns = layer("Point", (near(site, 1)[0], {"n": "x"}))
    made = run("footing", SITE=site, FOUNDATIONS=columns, LOAD="expression:to_real(n)", CASE="A")
    assert "no_result" in rows_of(made["OUTPUT"])[0]["notice_codes"]


def test_a_group_keeps_its_drawn_piles(run, site, layer, rows_of, tmp_path):
    (centre,) = near(site, 1)
    piles = layer("Point", *((Point(centre.x + x, centre.y + y), {"name": f"{x}{y}"}) for x in (0, 3) for y in (0, 2)))
    given = {"SITE": site, "PILES": piles, "LENGTH": 4, "NOTE_CASES": 0}
    plain = run("pilegroup", **given, OUTPUT=tmp_path / "a.gpkg", PILE_LOADS=tmp_path / "b.gpkg")
    made = run("pilegroup", **given, CASE="Cap", PILE_LOADS="TEMPORARY_OUTPUT")
    assert all(rows_of(made[name]) == rows_of(plain[name]) for name in ("OUTPUT", "PILE_LOADS"))


def test_every_input_is_kept_so_that_a_later_default_changes_nothing(run, site, provider):
    run("pile", SITE=site, CASE="P", NOTE_CASES=0)
    (case,) = read_cases(site)
    algorithm = provider.algorithm("pile")
    for key in ("GROUND", "RADIUS", "DEFAULT_SOIL", "AREA", *(one.key for one in algorithm.INPUTS)):
        assert case.inputs[key] == algorithm.parameterDefinition(key).defaultValue()


def test_an_expression_at_the_borings_is_kept_as_its_values(run, site, rows_of, change_borings):
    width = "expression:1 + ground_level_m / 100"
    made = run("footing", SITE=site, WIDTH=width, LOAD="expression:2 * 300", CASE="A", NOTE_CASES=0)
    levels = [one.ground_level for one in read_site(site).borings]
    change_borings(site, lambda all: [replace(all[0], name="Z"), *all[1:], replace(all[1], name="New", id=None)])
    run("runcases", SITE=site)
    *earlier, new = rows_of(made["OUTPUT"])
    assert [row["input_width_m"] for row in earlier] == pytest.approx([1 + level / 100 for level in levels])
    assert (new["boring"], new["verdict"], read_cases(site)[0].inputs["LOAD"]) == ("New", "not assessed", 600)


def test_storing_outdates_neither_the_maps_nor_other_cases(run, site):
    stamp = content_stamp(site)
    for name in ("A", "B"):
        run("footing", SITE=site, CASE=name, NOTE_CASES=0)
    assert (content_stamp(site), out_of_date(site)) == (stamp, [])


def test_a_name_is_reused_only_by_the_same_algorithm(run, site):
    run("footing", SITE=site, CASE="A", WIDTH=1, NOTE_CASES=0)
    assert "replaced" in run("footing", SITE=site, CASE=" A ", WIDTH=2, NOTE_CASES=0)["log"]
    with pytest.raises(QgsProcessingException, match="pmt:footing"):
        run("pile", SITE=site, CASE="A")
    assert [(case.algorithm, case.inputs["WIDTH"]) for case in read_cases(site)] == [("footing", 2)]


def test_a_failed_or_cancelled_run_stores_nothing(run, site, tmp_path):
    before, cancelled = set(tmp_path.iterdir()), QgsProcessingFeedback()
    cancelled.progressChanged.connect(lambda done: done > 50 and cancelled.cancel())
    for given in ({"WIDTH": -1}, {"feedback": cancelled}, {"OUTPUT": site}, {"OUTPUT": tmp_path / "no/such.gpkg"}):
        with pytest.raises(QgsProcessingException):
            run("footing", SITE=site, CASE="A", NOTE_CASES=0, **given)
    assert (read_cases(site), set(tmp_path.iterdir())) == ([], before)


def test_a_case_whose_files_cannot_be_written_is_taken_back(run, site):
    made = run("footing", SITE=site, CASE="A", WIDTH=1, NOTE_CASES=0)
    os.chmod(made["OUTPUT"], 0o444)  # noqa: PTH101
    with pytest.raises(QgsProcessingException, match="read-only"):
        run("footing", SITE=site, CASE="A", WIDTH=2, NOTE_CASES=0)
    assert read_cases(site)[0].inputs["WIDTH"] == 1


def test_an_output_cannot_replace_the_layer_of_foundations(run, site, layer):
    columns = layer("Point", (near(site, 1)[0], {"name": "C"}))
    with pytest.raises(QgsProcessingException, match="input"):
        run("footing", SITE=site, FOUNDATIONS=columns, OUTPUT=columns, CASE="A")


def test_a_read_only_site_is_refused(run, site):
    site.chmod(0o444)
    with pytest.raises(QgsProcessingException, match="read-only"):
        run("footing", SITE=site, CASE="A")


def test_a_locked_site_is_refused(run, site):
    other = gdal.OpenEx(str(site), gdal.OF_VECTOR | gdal.OF_UPDATE)
    other.ExecuteSQL("BEGIN IMMEDIATE")
    gdal.SetConfigOption("SQLITE_BUSY_TIMEOUT", "10")
    try:
        with pytest.raises(QgsProcessingException, match="locked"):
            run("footing", SITE=site, CASE="A")
    finally:
        gdal.SetConfigOption("SQLITE_BUSY_TIMEOUT", None)
        other.ExecuteSQL("ROLLBACK")


def test_names_get_safe_and_distinct_files(run, site, layer):
    names = ["../x", "CON", "a/b", "a\\b", "Pile", "pile", "..", "é" * 120, "x|layername=borings"]
    borings = only(site, layer, 0)
    made = [run("footing", SITE=site, BORINGS=borings, CASE=name, NOTE_CASES=0) for name in names]
    files = [Path(one[output]) for one in made for output in ("OUTPUT", "NOTE")]
    assert {path.parent for path in files} == {site.parent}
    assert len({path.name.casefold() for path in files if path.is_file()}) == 2 * len(names)
    assert [one.case.name for one in library.list_cases(site)] == names


def test_a_case_is_reopened_copied_renamed_and_deleted(run, site, layer, project, in_dialog, rows_of):
    columns = layer("Point", *zip(near(site, 2), ({"name": "C1", "b": 1.0}, {"name": "C2", "b": 3.0})))
    made = in_dialog("footing", SITE=str(site), FOUNDATIONS=str(columns), WIDTH="field:b", CASE="A", NOTE_CASES=0)
    library.copy_case(site, "A", "B")
    with pytest.raises(SiteError):
        library.rename_case(site, "A", "B")
    assert out_of_date(site) == ["B"]

    algorithm, parameters = library.case_parameters(site, "B")
    assert isinstance(parameters["FOUNDATIONS"], QgsVectorLayer)
    edited = run(algorithm, **{**parameters, "DEPTH": 2})
    assert [(row["name"], row["input_width_m"], row["input_depth_m"]) for row in rows_of(edited["OUTPUT"])] == [
        ("C1", 1, 2),
        ("C2", 3, 2),
    ]

    library.rename_case(site, "A", "Hall", project)
    run("runcases", SITE=site, CASES="Hall")
    assert [one.name() for one in project.mapLayers().values()] == ["Hall"]
    assert not Path(made["NOTE"]).exists()
    assert "Hall" in library.case_files(site, "Hall")["NOTE"].name

    assert library.delete_case(site, "Hall", project) == []
    assert ([case.name for case in read_cases(site)], project.count()) == (["B"], 0)
    assert not Path(made["OUTPUT"]).exists()


def test_a_case_keeps_its_choice_of_the_ground_model(run, site, layer, rows_of, tmp_path):
    run("proposeformations", SITE=site)
    columns = layer("Point", (near(site, 1)[0], {"name": "C"}))
    given = {"SITE": site, "FOUNDATIONS": columns, "GROUND": 3, "NOTE_CASES": 0}
    made = run("footing", **given, CASE="A")
    run("runcases", SITE=site)
    assert rows_of(made["OUTPUT"]) == rows_of(run("footing", **given, OUTPUT=tmp_path / "plain.gpkg")["OUTPUT"])
