"""Cases and the report through quitting, moving the folder, reopening and one more boring."""

import shutil
from pathlib import Path

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

from pressuremeter.processing.cases import library
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.ui.stale_maps import find_stale_layers

SOFT_BORING = "boring,x,y,depth (m),EM (MPa),pl* (MPa)\n" + "".join(
    f"NEW,{{x}},{{y}},{depth},1,0.1\n" for depth in range(1, 12)
)


def stale(project, user):
    found = []
    find_stale_layers(project, found.append)
    user.wait(lambda: found)
    return sorted(found[0])


def saved(project, site, algorithm, **parameters):
    context = QgsProcessingContext()
    context.setProject(project)
    given = {"SITE": str(site), "NOTE_CASES": 0, **parameters}
    return library.save_case(algorithm, given, context, QgsProcessingFeedback())


def test_one_step_brings_every_case_and_the_report_up_to_date(commands, project, run, small_files, tmp_path, user):
    first, moved = tmp_path / "job", tmp_path / "moved job"
    site = Path(run("import", INPUTS=[small_files], SITE=first / "site.gpkg")["SITE"])
    commands.open_site(site)
    x, y = (next(QgsVectorLayer(f"{site}|layername=borings").getFeatures()).geometry().asPoint()[i] + 6 for i in (0, 1))
    columns = QgsVectorLayer(f"Point?crs={project.mapLayersByName('Borings')[0].crs().authid()}", "Columns", "memory")
    columns.startEditing()
    columns.addFeature(_feature_at(x, y))
    columns.commitChanges()
    saved(project, site, "footing", CASE="Pad", FOUNDATIONS=columns, WIDTH=2, LOAD=300)
    saved(project, site, "pile", CASE="Pile", LENGTH=3, LOAD=50)
    run("footing", SITE=site, CASE="Unseen", NOTE_CASES=0)
    pages = run("report", SITE=site, PARTS=[1], OUTPUT=tmp_path / "issued.pdf")["PAGES"]
    assert [row["verdict"] for row in project.mapLayersByName("Pad")[0].getFeatures()] == ["pass"]
    assert stale(project, user) == [] and project.write(str(first / "job.qgz"))
    project.clear()
    user.wait()

    shutil.move(first, moved)
    site = moved / "site.gpkg"
    assert project.read(str(moved / "job.qgz"))
    user.wait(lambda: commands.workbench.session.path == site)
    assert stale(project, user) == []
    (tmp_path / "new.csv").write_text(SOFT_BORING.format(x=x, y=y))
    assert "pmt:runcases" in run("import", INPUTS=[tmp_path / "new.csv"], SITE=site, CRS=columns.crs())["log"]
    assert stale(project, user) == ["Pad", "Pile", "Report", "Unseen"]

    commands.workbench.refresh_maps()
    user.wait()
    assert stale(project, user) == [] and not first.exists()
    (pad,), (pile,), (unseen,) = map(project.mapLayersByName, ("Pad", "Pile", "Unseen"))
    assert [(row["boring"], row["verdict"]) for row in pad.getFeatures()] == [("NEW", "fail")]
    assert pile.featureCount() == unseen.featureCount() == 10
    assert all("NEW" in library.case_files(site, name)["NOTE"].read_text() for name in ("Pad", "Pile", "Unseen"))
    assert (moved / "site_report.pdf").read_bytes().count(b"/Type /Page\n") == pages + 1
    said = [item.text() for item in commands.iface.messageBar().items()]
    assert any("Pad" in text and "fail" in text for text in said)


def test_a_map_of_a_case_follows_it(commands, bench, project, provider, small_site, user, tmp_path):
    saved(project, small_site, "footing", CASE="Pad", WIDTH=2, LOAD=100)
    (pad,) = project.mapLayersByName("Pad")
    context = QgsProcessingContext()
    context.setProject(project)
    given = {"INPUT": pad.id(), "FIELD": "settlement_mm", "CELL_SIZE": 10, "LINES": str(tmp_path / "lines.gpkg")}
    outcome = type(provider.algorithm("contour")).as_step(given, context, QgsProcessingFeedback())
    lines = project.addMapLayer(QgsVectorLayer(outcome.results["LINES"], "Lines"))
    outcome.present("LINES", lines, project)
    before = max(row["level"] for row in lines.getFeatures())
    saved(project, small_site, "footing", CASE="Pad", WIDTH=2, LOAD=400)
    assert max(row["level"] for row in lines.getFeatures()) > 2 * before
    assert Recipe.read(pad).case is not None and stale(project, user) == []


def test_a_map_that_fails_stops_neither_the_cases_nor_the_other_maps(
    commands, project, run, small_files, tmp_path, user
):
    folder = tmp_path / "job"
    run("assess", INPUTS=[small_files], FOLDER=folder)
    project.read(str(folder / "site.qgz"))
    bench, printed = commands.workbench, (folder / "map.png").read_bytes()
    saved(project, folder / "site.gpkg", "footing", CASE="Pad", WIDTH=2, LOAD=100)
    recipes = {layer: recipe for layer in project.mapLayers().values() if (recipe := Recipe.read(layer))}
    contours = {layer: recipe for layer, recipe in recipes.items() if recipe.algorithm == "contour"}
    for layer, recipe in contours.items():
        recipe._replace(parameters={**recipe.parameters, "FIELD": "gone"}).attach(layer, recipe.output, None)
    bench.session.pick(elastic_first=4, elastic_last=14)
    user.wait()
    assert {"Pad", "Specific settlement at the borings"} < set(stale(project, user))

    bench.refresh_maps()
    user.wait()
    assert stale(project, user) == ["Specific settlement at the borings"]
    assert sum("gone" in item.text() for item in commands.iface.messageBar().items()) == 1
    assert (folder / "map.png").read_bytes() == printed


def _feature_at(x, y):
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
    return feature
