"""pmt:runcases after the site has changed, and what it does to the user's own work."""

from dataclasses import replace
from pathlib import Path

import docx
import pytest
from layered_ground import layered_ground
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingOutputLayerDefinition,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QImage
from shapely.geometry import Point, box

from pressuremeter.pmt_core.model.cases import RowVerdict, verdict_changes
from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.reduction import in_use
from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import read_site, update_site
from pressuremeter.processing.cases import library

PAD = {"WIDTH": 2, "DEPTH": 1, "LOAD": 1000, "NOTE_CASES": 0}
"""250 kPa. About a third of p_L* is allowed, so it passes where that is 2 MPa, and fails at 0.2 MPa."""
EAST, NORTH = 650_000, 6_860_000


@pytest.fixture
def site(project, site_of):
    places = {"A": (EAST, NORTH), "B": (EAST + 40, NORTH)}
    return site_of(*(layered_ground((10, "clay", 20_000, 2000), name=name, position=at) for name, at in places.items()))


def weakened(boring, **changes):
    tests = (replace(one, reported=replace(one.reported, net_limit_pressure=200.0)) for one in boring.tests)
    return replace(boring, tests=tuple(tests), **changes)


def out_of_date(site):
    return [one.case.name for one in library.list_cases(site, with_reports=True) if one.is_out_of_date]


def verdicts(layer):
    return {row["boring"]: row["verdict"] for row in layer.getFeatures()}


def test_rows_of_one_name_are_paired_in_order():
    rows = [RowVerdict(name, verdict, None) for name, verdict in ("ap", "af", "bp", "ap", "ap", "cf")]
    assert verdict_changes(tuple(rows[:3]), tuple(rows[3:])) == ([(rows[1], rows[4])], [rows[5]], [rows[2]], [])


def test_it_says_which_verdicts_changed_and_which_rows_are_new(run, site, layer, change_borings, rows_of):
    every = run("footing", SITE=site, CASE="Every", **PAD)
    named = run("footing", SITE=site, CASE="Named", BORINGS=layer("None", (None, {"boring": "B"})), **PAD)
    change_borings(site, lambda all: [all[0], weakened(all[1], name="B2"), replace(all[0], name="B", id=None)])
    assert out_of_date(site) == ["Every", "Named"]
    results = run("runcases", SITE=site)
    assert (results["COUNT"], results["CHANGED"], results["WARNINGS"], out_of_date(site)) == (2, 2, "", [])
    assert [(row["boring"], row["verdict"]) for row in rows_of(named["OUTPUT"])] == [("B2", "fail")]
    assert {row["boring"] for row in rows_of(every["OUTPUT"])} == {"A", "B2", "B"}
    assert all("B2" in line for line in results["SUMMARY"].splitlines()[-2:])
    assert "B2" in Path(named["NOTE"]).read_text() and "Named" in Path(named["NOTE"]).read_text()
    assert run("runcases", SITE=site)["CHANGED"] == 0


def test_a_deleted_boring_is_told_of(run, site, layer, change_borings):
    for name, borings in (("Both", "AB"), ("One", "B")):
        run("footing", SITE=site, CASE=name, BORINGS=layer("None", *((None, {"boring": b}) for b in borings)), **PAD)
    change_borings(site, lambda all: [all[0], replace(all[1], name="Gone")])
    run("runcases", SITE=site)
    change_borings(site, lambda all: all[:1])
    results = run("runcases", SITE=site)
    assert (results["COUNT"], results["BROKEN"], out_of_date(site)) == (1, 1, ["One"])
    assert "Gone" in results["WARNINGS"] and "Gone" in results["SUMMARY"]


def picked(site):
    first, *others = site.borings
    tests = (replace(first.tests[0], picks=replace(first.tests[0].picks, rejected=True)), *first.tests[1:])
    return replace(site, borings=(replace(first, tests=tests), *others))


def test_picks_formations_retained_values_and_methods_outdate_a_case(run, site, monkeypatch):
    run("footing", SITE=site, CASE="A", **PAD)
    for change in (
        picked,
        lambda whole: replace(whole, formations=(Formation("Clay"),)),
        lambda whole: replace(whole, formations=(replace(whole.formations[0], modulus=9000.0),)),
    ):
        update_site(site, change)
        assert out_of_date(site) == ["A"]
        run("runcases", SITE=site)
        assert out_of_date(site) == []
    monkeypatch.setattr(in_use, "METHOD_VERSION", in_use.METHOD_VERSION + 1)
    assert out_of_date(site) == ["A"]


def test_only_the_chosen_cases_run(run, site):
    for name in ("a;b", "c", "d"):
        run("footing", SITE=site, CASE=name, **PAD)
    update_site(site, picked)
    assert (run("runcases", SITE=site, CASES="a;b\nd")["COUNT"], out_of_date(site)) == (2, ["c"])
    assert run("runcases", SITE=site, CASES="c; d")["COUNT"] == 2
    with pytest.raises(QgsProcessingException, match="a;b"):
        run("runcases", SITE=site, CASES="e")


def test_the_users_columns_and_files_are_kept(run, site, by_hand, rows_of, change_borings):
    made, other = (run("footing", SITE=site, CASE=name, **PAD) for name in "AB")
    by_hand(made["OUTPUT"], "ALTER TABLE output ADD COLUMN mine TEXT")
    by_hand(made["OUTPUT"], "UPDATE output SET mine = 'seen ' || boring")
    for path in (made["NOTE"], other["OUTPUT"]):
        Path(path).write_text("mine")
    change_borings(site, lambda all: [all[0], weakened(all[1])])
    for _ in range(2):
        assert run("runcases", SITE=site)["COUNT"] == 2
    assert [(row["mine"], row["verdict"]) for row in rows_of(made["OUTPUT"])] == [
        ("seen A", "pass"),
        ("seen B", "fail"),
    ]
    assert [row["verdict"] for row in rows_of(other["OUTPUT"])] == ["pass", "fail"]
    assert Path(made["NOTE"]).read_text() == "mine" != library.case_files(site, "A")["NOTE"].read_text()
    assert sum(path.read_bytes() == b"mine" for path in site.parent.iterdir()) == 2
    assert len(list(site.parent.glob("*.html"))) == 3
    assert {path.name for path in library.delete_case(site, "A")} == {
        Path(made[one]).name for one in ("OUTPUT", "NOTE")
    }


def test_the_dialog_renews_the_layer_and_keeps_its_style(in_dialog, site, project):
    made = in_dialog("footing", SITE=str(site), CASE="Pad", **PAD)
    (layer,) = project.mapLayers().values()
    assert (layer.name(), Path(layer.source()).parent, Path(made["NOTE"]).parent) == ("Pad", site.parent, site.parent)
    layer.setRenderer(QgsSingleSymbolRenderer(QgsSymbol.defaultSymbol(layer.geometryType())))
    in_dialog("footing", SITE=str(site), CASE="Pad", **{**PAD, "LOAD": 9000})
    assert list(project.mapLayers().values()) == [layer]
    assert (verdicts(layer), layer.renderer().type()) == ({"A": "fail", "B": "fail"}, "singleSymbol")


def test_a_case_that_moves_to_foundations_gets_their_fields(in_dialog, site, project, layer):
    in_dialog("footing", SITE=str(site), CASE="Pad", **PAD)
    columns = layer("Point", (Point(EAST + 35, NORTH), {"name": "C1"}))
    in_dialog("footing", SITE=str(site), CASE="Pad", FOUNDATIONS=str(columns), **PAD)
    (shown,) = project.mapLayers().values()
    assert [(row["name"], row["boring"]) for row in shown.getFeatures()] == [("C1", "B")]
    in_dialog("footing", SITE=str(site), CASE="Pad", **PAD)
    assert (project.count(), shown.fields().lookupField("name"), shown.featureCount()) == (1, -1, 2)


def test_a_layer_in_a_file_of_the_users_choice_is_renewed_too(in_dialog, run, site, project, tmp_path, change_borings):
    for _ in range(2):
        in_dialog("footing", SITE=str(site), CASE="Pad", OUTPUT=tmp_path / "mine.gpkg", **PAD)
    change_borings(site, lambda all: [all[0], weakened(all[1])])
    run("runcases", SITE=site)
    (layer,) = project.mapLayers().values()
    own = QgsVectorLayer(str(library.case_files(site, "Pad")["OUTPUT"]))
    assert layer.name() == "Pad" and verdicts(layer) == verdicts(own) == {"A": "pass", "B": "fail"}


def test_a_layer_in_edit_mode_is_left_and_its_case_stays_out_of_date(in_dialog, run, site, project):
    in_dialog("footing", SITE=str(site), CASE="Pad", **PAD)
    update_site(site, picked)
    (layer,) = project.mapLayers().values()
    layer.startEditing()
    assert (run("runcases", SITE=site)["BROKEN"], out_of_date(site)) == (1, ["Pad"])
    layer.rollBack()


def test_a_model_stores_a_case(provider, site, project):
    model, step = QgsProcessingModelAlgorithm(), QgsProcessingModelChildAlgorithm("pmt:footing")
    for key, value in {"SITE": str(site), "CASE": "From a model", **PAD}.items():
        step.addParameterSources(key, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    step.setChildId("pad")
    output = QgsProcessingModelOutput("rows")
    output.setChildId("pad")
    output.setChildOutputName("OUTPUT")
    step.setModelOutputs({"rows": output})
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    context, (destination,) = QgsProcessingContext(), model.destinationParameterDefinitions()
    context.setProject(project)
    given = {destination.name(): QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)}
    assert model.run(given, context, QgsProcessingFeedback())[1]
    assert list(context.layersToLoadOnCompletion()) == [str(library.case_files(site, "From a model")["OUTPUT"])]


def test_a_case_on_a_local_grid_follows_the_site_into_its_system(run, site, layer, by_hand, rows_of):
    system = read_site(site).crs_wkt
    made = run("footing", SITE=site, CASE="A", FOUNDATIONS=layer("Point", (Point(EAST, NORTH), {"name": "C"})), **PAD)
    other = QgsCoordinateReferenceSystem("EPSG:32631")
    update_site(site, lambda whole: replace(whole, crs_wkt=other.toWkt()))
    run("runcases", SITE=site)
    assert system != other.toWkt() and QgsVectorLayer(made["OUTPUT"]).crs() == other
    assert rows_of(made["OUTPUT"])[0]["distance_m"] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("name", "key"), [("differentialsettlement", "BUILDINGS"), ("supportsettlement", "SUPPORTS")])
def test_buildings_and_supports_are_cases_too(run, small_site, layer, rows_of, tmp_path, name, key):
    places = [one.position for one in read_site(small_site).borings[:2]]
    cells = [{"tag": "H1", "b": 1.0, "pressure_kpa": 100.0}, {"tag": "H2", "b": 2.0, "pressure_kpa": 150.0}]
    shapes = layer("Polygon", *zip((box(x, y, x + 20, y + 10) for x, y in places), cells))
    given = {"SITE": small_site, key: shapes, "NAME_FIELD": "tag", "WIDTH_FIELD": "b", "DRAWS": 100}
    expected = rows_of(run(name, **given, OUTPUT=tmp_path / "plain.gpkg")["OUTPUT"])
    made = run(name, **given, CASE="Hall")
    shapes.unlink()
    assert run("runcases", SITE=small_site)["COUNT"] == 1
    assert rows_of(made["OUTPUT"]) == expected and expected[1]["settlement_mm"] > 0


def test_the_report_is_made_again_beside_the_site_and_an_edited_one_stays(run, site, tmp_path_factory):
    elsewhere, logo = tmp_path_factory.mktemp("elsewhere"), QImage(30, 20, QImage.Format.Format_RGB32)
    logo.fill(QColor("red"))
    logo.save(str(elsewhere / "logo.jpg"))
    run("report", SITE=site, PARTS=[1], TITLE="field: 7", LOGO=elsewhere / "logo.jpg", OUTPUT=elsewhere / "issued.pdf")
    issued = (elsewhere / "issued.pdf").read_bytes()
    (elsewhere / "logo.jpg").unlink()
    assert out_of_date(site) == [] and str(elsewhere).encode() not in site.read_bytes()

    run("footing", SITE=site, CASE="A", **PAD)
    assert out_of_date(site) == ["Report"]
    report = Path(run("runcases", SITE=site)["REPORT"])
    assert (report.parent, out_of_date(site)) == (site.parent, []) and b"/Image" in report.read_bytes()

    report.write_bytes(b"edited")
    update_site(site, picked)
    again = Path(run("runcases", SITE=site)["REPORT"])
    assert (report.read_bytes(), again.read_bytes()[:4]) == (b"edited", b"%PDF")
    assert (elsewhere / "issued.pdf").read_bytes() == issued
    assert [case.inputs["TITLE"] for case in read_cases(site) if case.is_report] == ["field: 7"]


def test_a_report_neither_needs_to_write_to_the_site_nor_changes_its_version(run, site, version_1, tmp_path):
    site.chmod(0o444)
    for path in (site, version_1):
        before = path.read_bytes()
        run("report", SITE=path, PARTS=[1], OUTPUT=tmp_path / "report.pdf")
        assert path.read_bytes() == before


def test_a_report_for_word_keeps_its_boundary_its_workbook_and_its_title_block(run, site, layer, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    boundary = layer("Polygon", (box(EAST - 9, NORTH - 9, EAST + 60, NORTH + 9), {"name": "Plot"}))
    files = {"OUTPUT": elsewhere / "a.docx", "WORKBOOK": elsewhere / "a.xlsx"}
    run("report", SITE=site, PARTS=[0], BOUNDARY=boundary, CLIENT="Invented client", **files)
    boundary.unlink()
    report = Path(run("runcases", SITE=site)["REPORT"])
    cells = [cell.text for table in docx.Document(report).tables for row in table.rows for cell in row.cells]
    assert "Invented client" in "".join(cells) and report.with_name(f"{report.stem}_workbook.xlsx").exists()
