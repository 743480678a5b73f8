"""Files whose names the plugin chose: it replaces its own, and keeps the user's."""

import shutil

import pytest
from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProject, QgsVectorLayer

from pressuremeter.pmt_core.outputs.own_files import LIST_FILE
from pressuremeter.processing.project.refresh import Refresh


@pytest.fixture
def assess(run, job):
    return lambda **more: run("assess", **{"INPUTS": [job.log], "CRS": "EPSG:2154", "FOLDER": job.out, **more})


def kept_in(folder):
    return sorted(path.name for path in folder.glob("*_previous*"))


def retitle(path, title):
    project = QgsProject()
    assert project.read(str(path))
    project.setTitle(title)
    assert project.write()
    project.clear()
    return path.read_bytes()


def test_reruns_keep_all_that_the_user_made_or_changed_and_nothing_else(assess, job):
    (job.out / "map.pdf").write_text("my own map")
    assert "map.pdf was not written by this plugin, or has been changed since. It is kept as map_pr" in assess()["log"]
    first = retitle(job.out / "site.qgz", "Edited once")
    points = QgsVectorLayer(str(job.out / "settlement_points.gpkg"), "", "ogr")
    assert points.dataProvider().changeAttributeValues({1: {points.fields().indexOf("boring"): "Mine"}})
    del points
    log = assess()["log"]
    assert "kept as site_previous.qgz" in log and "kept as settlement_points_previous.gpkg" in log
    second = retitle(job.out / "site.qgz", "Edited twice")
    assess()
    assert "kept as" not in assess()["log"]
    kept = ["map_previous.pdf", "settlement_points_previous.gpkg", "site_previous.qgz", "site_previous_2.qgz"]
    assert kept_in(job.out) == kept and b"Mine" in (job.out / kept[1]).read_bytes()
    assert [(job.out / kept[n]).read_bytes() for n in (0, 2, 3)] == [b"my own map", first, second]
    assert [path.name for path in job.out.glob(".*")] == [LIST_FILE]


def test_refresh_keeps_a_changed_map_and_its_own_work_is_no_change(assess, job, project):
    def refresh():
        plan, feedback = Refresh.plan(project, job.out / "site.gpkg"), QgsProcessingFeedback()
        plan.apply(project, plan.compute(QgsProcessingContext(), feedback), feedback)
        return plan.warnings

    project.read(assess()["PROJECT"])
    with pytest.raises(QgsProcessingException, match="are open"):
        assess(FOLDER=f"{job.out}/../out")
    borings = project.mapLayersByName("Results")[0]
    assert borings.dataProvider().changeAttributeValues({1: {borings.fields().indexOf("em_mpa"): 3.0}})
    del borings
    annotated = (job.out / "map.pdf").read_bytes() + b"% checked"
    (job.out / "map.pdf").write_bytes(annotated)
    (said,) = refresh()
    assert "kept as map_previous.pdf" in said and (job.out / "map_previous.pdf").read_bytes() == annotated
    assert refresh() == []
    project.clear()
    assert "kept as" not in assess()["log"] and kept_in(job.out) == ["map_previous.pdf"]


def test_a_run_that_fails_brings_back_the_earlier_maps(assess, job, files_in, room_for):
    assess()
    (job.out / "map.png").write_text("my own picture")
    earlier = files_in(job.out)
    room = max(len(content) for name, content in earlier.items() if name.endswith(".gpkg")) + 50_000
    with room_for(room), pytest.raises(QgsProcessingException, match="the disk is full"):
        assess(DEPTH=3)
    assert {**files_in(job.out), "site.gpkg": b""} == {**earlier, "site.gpkg": b""}

    with job.log.open("a") as log:
        log.write("A,652000,6861000,50,30,40,4\n")
    with room_for(room), pytest.raises(QgsProcessingException, match="the disk is full"):
        assess()
    assert (job.out / "map_previous.pdf").read_bytes() == earlier["map.pdf"] and not (job.out / "map.pdf").exists()
    assert (job.out / "map.png").read_text() == "my own picture"


@pytest.mark.parametrize(("name", "filled"), [("blank.csv", "blank-borings.csv"), ("blank.xlsx", "blank.xlsx")])
def test_templates_keep_what_was_filled_in(run, job, name, filled):
    for _ in range(2):
        assert "kept as" not in run("templates", OUTPUT=job.out / name)["log"]
    blank = (job.out / filled).read_bytes()
    exported = run("export", SITE=job.site, OUTPUT=job.folder / name)["OUTPUT"]
    shutil.copyfile(exported, job.out / filled)
    content = (job.out / filled).read_bytes()
    assert "kept as" in run("templates", OUTPUT=job.out / name)["log"]
    (kept,) = kept_in(job.out)
    assert (job.out / kept).read_bytes() == content and len((job.out / filled).read_bytes()) == len(blank)


def test_the_csv_export_replaces_only_its_own_tables(run, job):
    (job.out / "job-readings.csv").write_text("typed by hand")
    assert "kept as job-readings_previous.csv" in run("export", SITE=job.site, OUTPUT=job.out / "job.csv")["log"]
    (job.folder / "more.csv").write_text("boring,depth (m),EM (MPa)\nA,30,40\n")
    run("import", INPUTS=[job.folder / "more.csv"], SITE=job.site)
    assert "kept as" not in run("export", SITE=job.site, OUTPUT=job.out / "job.csv")["log"]
    assert [(job.out / name).read_text() for name in kept_in(job.out)] == ["typed by hand"]
    assert "A,30,40" in (job.out / "job-results.csv").read_text()
