"""What the user has made of a result layer outlives Refresh Maps."""

import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsRenderContext, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from pressuremeter.processing.framework import compat
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.project.refresh import Refresh
from pressuremeter.processing.provider import algorithm_classes

SOFTER = "UPDATE readings SET pressure_kpa = pressure_kpa * 0.6"


def refreshed_after(project, site, *edits):
    """Returns the warnings."""
    dataset = ogr.Open(str(site), 1)
    for edit in edits:
        dataset.ExecuteSQL(edit)
    dataset, context, plan = None, QgsProcessingContext(), Refresh.plan(project, site)
    context.setProject(project)
    assert plan.apply(project, plan.compute(context, QgsProcessingFeedback())) and not plan.left
    return plan.warnings


def shown(project, name, **parameters):
    context = QgsProcessingContext()
    algorithm = next(one for one in algorithm_classes() if name == one.NAME)
    outcome = algorithm.as_step(
        {key: str(value) for key, value in parameters.items()}, context, QgsProcessingFeedback()
    )
    source = outcome.results["OUTPUT"]
    layer = context.takeResultLayer(source) if parameters["OUTPUT"] == "memory:" else QgsVectorLayer(source, "Mine")
    outcome.present("OUTPUT", project.addMapLayer(layer), project)
    return layer


def add_notes(layer, note_of):
    layer.startEditing()
    layer.addAttribute(compat.field("note", str))
    for row in layer.getFeatures():
        layer.changeAttributeValue(row.id(), layer.fields().indexOf("note"), note_of(row))
    assert layer.commitChanges()


@pytest.mark.parametrize("output", ["memory:", "points.gpkg", "points.shp", "points.geojson"])
def test_a_column_stays_with_its_boring(provider, run, rows_of, project, small_site, tmp_path, output):
    layer = shown(project, "specificsettlement", SITE=small_site, OUTPUT=output if ":" in output else tmp_path / output)
    add_notes(layer, lambda row: f"of {row['boring']}")
    (file := tmp_path / "new.csv").write_text("boring,depth (m),EM (MPa),pl (MPa)\nNew,2,10,1\n")
    run("import", INPUTS=[file], SITE=small_site)
    (warning,) = refreshed_after(
        project,
        small_site,
        SOFTER,
        "DELETE FROM borings WHERE fid = 1",
        "UPDATE borings SET boring = 'Renamed' WHERE fid = 2",
        "UPDATE borings SET geom = (SELECT geom FROM borings WHERE fid = 9) WHERE fid = 3",
    )
    fresh = rows_of(run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / "fresh.gpkg")["OUTPUT"])
    rows = {row["boring"]: row for row in layer.getFeatures()}
    assert {name: compat.python_value(row["ws_mm"]) for name, row in rows.items()} == approx(
        {row["boring"]: row["ws_mm"] for row in fresh}
    )
    notes = {name: compat.python_value(row["note"]) for name, row in rows.items()}
    assert notes == {"New": None, "Renamed": "of SP2", **{f"SP{n}": f"of SP{n}" for n in range(3, 10)}}
    assert rows["SP3"].geometry().asWkt(3) == rows["SP9"].geometry().asWkt(3)
    (apart,) = tmp_path.glob("earlier_rows_*.gpkg")
    assert str(apart) in warning and [(row["boring"], row["note"]) for row in rows_of(apart)] == [("SP1", "of SP1")]


def test_a_column_stays_with_its_test_and_a_renamed_one_is_renewed(provider, rows_of, project, small_site, tmp_path):
    layer = shown(project, "reduce", SITE=small_site, OUTPUT=tmp_path / "tests.gpkg")
    add_notes(layer, lambda row: f"{row['boring']} {row['depth_m']}" if row["depth_m"] > 2 else None)
    layer.startEditing()
    assert layer.renameAttribute(layer.fields().indexOf("em_mpa"), "modulus") and layer.commitChanges()
    before = {row["note"]: row["modulus"] for row in rows_of(tmp_path / "tests.gpkg") if row["note"]}
    layer.setSubsetString("depth_m < 4")
    layer.renderer().symbol().setColor(QColor("#123456"))
    assert refreshed_after(project, small_site, SOFTER, "DELETE FROM tests WHERE depth_m < 2") == []
    rows = rows_of(tmp_path / "tests.gpkg")
    assert [row["note"] for row in rows] == [f"{row['boring']} {row['depth_m']}" for row in rows] == list(before)
    assert all(row["modulus"] < 0.8 * before[row["note"]] for row in rows if row["modulus"])
    assert layer.featureCount() == 9 and layer.renderer().symbol().color().name() == "#123456"


@pytest.mark.parametrize("is_from_an_earlier_release", [False, True])
def test_a_changed_style_stays_and_an_untouched_one_follows_the_data(
    run, project, small_files, tmp_path, is_from_an_earlier_release
):
    def layers():
        made = [(Recipe.read(layer), layer) for layer in project.mapLayers().values()]
        return {f"{recipe.algorithm} {recipe.output}": layer for recipe, layer in made if recipe}

    def top_of(bands):
        return max(one.upperValue() for one in bands.renderer().ranges())

    made = run("assess", INPUTS=[small_files], FOLDER=tmp_path)
    (tmp_path / "map.pdf").unlink()
    project.read(made["PROJECT"])
    found = layers()
    for layer in found.values() if is_from_an_earlier_release else ():
        layer.removeCustomProperty("pressuremeter/style")
    found["contour LINES"].renderer().symbol().setColor(QColor("#123456"))
    found["contour LINES"].setLabelsEnabled(False)
    points, changes = found["specificsettlement OUTPUT"], found["variability BANDS"]
    points.setFieldAlias(points.fields().indexOf("ws_mm"), "Mine")
    labels = points.labeling().settings()
    labels.fieldName = "'mine'"
    points.labeling().setSettings(labels)
    changes.renderer().symbols(QgsRenderContext())[0].setColor(QColor("#654321"))
    found["contour SURFACE"].renderer().setOpacity(0.5)
    found["contour UNCERTAINTY"].renderer().setClassificationMax(77)
    before = top_of(found["contour BANDS"])
    assert project.write() and project.read(made["PROJECT"])

    for edit in (SOFTER, "UPDATE readings SET pressure_kpa = pressure_kpa * 0.8 WHERE test_id < 6"):
        warnings, found = refreshed_after(project, tmp_path / "site.gpkg", edit), layers()
        bands, surface = found["contour BANDS"], found["contour SURFACE"].renderer()
        assert top_of(bands) == max(row["upper"] for row in bands.getFeatures()) > 1.3 * before
        assert surface.classificationMax() == approx(top_of(bands), rel=0.05) and surface.opacity() == 0.5
        lines, points = found["contour LINES"], found["specificsettlement OUTPUT"]
        assert lines.renderer().symbol().color().name() == "#123456" and not lines.labelsEnabled()
        assert points.fields().field("ws_mm").alias() == "Mine" and points.labeling().settings().fieldName == "'mine'"
        assert found["variability BANDS"].renderer().symbols(QgsRenderContext())[0].color().name() == "#654321"
        assert found["contour UNCERTAINTY"].renderer().classificationMax() == 77
        outdated = {found[name].name() for name in ("variability BANDS", "contour UNCERTAINTY")}
        assert {warning.split('"')[1] for warning in warnings} == outdated
