"""Assess and Refresh Maps in a worker, as the window runs them, with the main thread taking their stages."""

import re
import sys
import threading
import time

import pytest
from pytest import approx
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsLayoutExporter,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QApplication

from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.algorithms.data import assess
from pressuremeter.processing.cartography import sheet_export
from pressuremeter.processing.framework import compat
from pressuremeter.processing.framework.inputs.chosen_ground import crs_of
from pressuremeter.processing.framework.worker import as_worker
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.project.refresh import Refresh
from pressuremeter.ui.background import Job


def wait(until):
    deadline = time.monotonic() + 60
    while not until():
        assert time.monotonic() < deadline
        QApplication.processEvents()
        time.sleep(0.002)
    QApplication.processEvents()


def page_sizes(pdf):
    return [tuple(map(float, box)) for box in re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf.read_bytes())]


@pytest.fixture
def at_each_page(monkeypatch):
    """A list of things to do just after a page of the PDF is drawn, which must be on the main thread."""
    actions, raised, draw = [], [], sheet_export._draw_as_vectors

    def drawn(*arguments):
        assert compat.is_main_thread()
        draw(*arguments)
        for action in actions:
            action()

    monkeypatch.setattr(sheet_export, "_draw_as_vectors", drawn)
    monkeypatch.setattr(sys, "excepthook", lambda *error: raised.append(error))
    yield actions
    assert not raised


@pytest.fixture
def start(provider, project, small_files, tmp_path, at_each_page):
    context, feedback, ended = QgsProcessingContext(), QgsProcessingFeedback(), []

    def start_assessing():
        parameters = {"INPUTS": [str(small_files)], "FOLDER": str(tmp_path)}
        task = QgsProcessingAlgRunnerTask(provider.algorithm("assess"), parameters, context, feedback)
        task.executed.connect(lambda *outcome: ended.extend(outcome))
        QgsApplication.taskManager().addTask(task)
        return task, feedback, ended

    return start_assessing


def test_a_worker_gets_the_pages_that_qgis_would_export(start, project, tmp_path):
    *_, ended = start()
    wait(lambda: ended)
    assert ended[0] and project.read(ended[1]["PROJECT"]) and (tmp_path / "map.png").stat().st_size > 50000
    exporter = QgsLayoutExporter(project.layoutManager().printLayouts()[0])
    exporter.exportToPdf(str(tmp_path / "own.pdf"), QgsLayoutExporter.PdfExportSettings())
    assert page_sizes(tmp_path / "map.pdf") == page_sizes(tmp_path / "own.pdf") == [(842, 595)] * 2
    assert b"/ToUnicode" in (tmp_path / "map.pdf").read_bytes()


def test_a_script_that_waits_for_the_task_still_gets_the_map(start, tmp_path, monkeypatch):
    monkeypatch.setattr(assess, "PATIENCE", 0.2)
    task, _, ended = start()
    assert task.waitForFinished(60_000)
    wait(lambda: ended)
    assert ended[0] and len(page_sizes(tmp_path / "map.pdf")) == 2


def test_cancelling_between_pages_leaves_no_half_map(start, at_each_page, tmp_path):
    _, feedback, ended = start()
    at_each_page.append(feedback.cancel)
    wait(lambda: ended)
    assert not ended[0] and not list(tmp_path.glob("map.*"))


def test_a_map_that_cannot_be_written_fails_the_run(start, at_each_page, tmp_path):
    at_each_page.append(lambda: (tmp_path / "map.pdf").mkdir(exist_ok=True))
    _, feedback, ended = start()
    wait(lambda: ended)
    assert not ended[0] and "map.pdf cannot be written" in feedback.textLog()


def test_the_coordinate_system_outlives_the_worker_that_first_used_it(provider, run, project, tmp_path):
    # No other test may use this system.
    code, rows = "EPSG:3947", "A,1700000,6200000,2,10\nB,1700040,6200000,2,20\nC,1700000,6200040,2,5\n"
    (tmp_path / "log.csv").write_text(f"boring,x,y,depth (m),EM (MPa)\n{rows}")
    made, may_end, algorithm = {}, threading.Event(), provider.algorithm("assess").create()
    parameters = {"INPUTS": [str(tmp_path / "log.csv")], "CRS": code, "FOLDER": str(tmp_path / "out")}
    algorithm.prepareAlgorithm(parameters, QgsProcessingContext(), None)

    def work():
        try:
            made.update(algorithm.processAlgorithm(parameters, QgsProcessingContext(), QgsProcessingFeedback()))
        finally:
            made["ended"] = True
        may_end.wait(60)

    worker = threading.Thread(target=work)
    worker.start()
    wait(lambda: "ended" in made)
    project.read(made["PROJECT"])
    shown = [project.crs(), crs_of(read_site(tmp_path / "out/site.gpkg")), QgsCoordinateReferenceSystem(code)]
    shown += [layer.crs() for layer in project.mapLayers().values() if layer.isSpatial()]
    assert all("CC47" in system.toWkt() for system in shown)
    may_end.set()
    worker.join()
    time.sleep(0.2)  # Python's thread ends before the system's.
    assert ["CC47" in system.toWkt() for system in shown] == [True] * len(shown)
    points = run("specificsettlement", OUTPUT=tmp_path / "points.gpkg")["OUTPUT"]
    assert QgsVectorLayer(points).crs().authid() == code


@pytest.mark.parametrize("interruption", [None, "close", "cancel"])
def test_a_refresh_in_a_worker(run, rows_of, project, small_files, at_each_page, tmp_path, interruption):
    made = run("assess", INPUTS=[small_files], FOLDER=tmp_path)
    project.read(made["PROJECT"])
    (tests,) = project.mapLayersByName("Test results")
    tests.setSubsetString("depth_m < 2")
    stamp, sheet, said = Recipe.read(tests).stamp, (tmp_path / "map.pdf").read_bytes(), []
    fresh = rows_of(run("reduce", K0=1.5, OUTPUT=tmp_path / "fresh.gpkg")["OUTPUT"])
    assert fresh[0]["pl_net_mpa"] < rows_of(made["TESTS"])[0]["pl_net_mpa"]
    plan = Refresh.plan(project, tmp_path / "site.gpkg")

    def remake(job):
        return plan.apply(project, plan.compute(QgsProcessingContext(), job.feedback), job.feedback)

    job = Job("", remake, said.append, said.append)
    at_each_page.extend({None: [], "close": [project.clear], "cancel": [job.cancel]}[interruption])
    job.start()
    wait(lambda: not Job.running)
    assert [row["pl_net_mpa"] for row in rows_of(made["TESTS"])] == approx([row["pl_net_mpa"] for row in fresh])
    assert said == [9] * (interruption != "cancel")
    assert ((tmp_path / "map.pdf").read_bytes() == sheet) == bool(interruption)
    if interruption != "close":
        assert [row["pl_net_mpa"] for row in tests.getFeatures()] == [
            r["pl_net_mpa"] for r in fresh if r["depth_m"] < 2
        ]
        assert (Recipe.read(tests).stamp == stamp) == bool(interruption)


@pytest.mark.parametrize("is_refresh", [False, True])
def test_a_worker_never_asks_the_project_for_its_variables(
    provider, project, rows_of, small_site, tmp_path, is_refresh
):
    """The project builds them with no lock. A worker that asked for them would get the later value."""
    context, feedback, algorithm = (
        QgsProcessingContext(),
        QgsProcessingFeedback(),
        provider.algorithm("footing").create(),
    )
    context.setProject(project)
    parameters = {"SITE": str(small_site), "DEPTH": "expression:@depth", "OUTPUT": str(tmp_path / "f.gpkg"), "NOTE": ""}
    QgsExpressionContextUtils.setProjectVariable(project, "depth", 1.5)
    if is_refresh:
        layer = project.addMapLayer(QgsVectorLayer(f"{small_site}|layername=borings"))
        Recipe.of(algorithm, parameters).attach(layer, "OUTPUT", project)
        plan = Refresh.plan(project, small_site)
    else:
        algorithm.prepareAlgorithm(parameters, context, feedback)
    QgsExpressionContextUtils.setProjectVariable(project, "depth", 2.5)
    made = (
        plan.compute(context, feedback)[0].results
        if is_refresh
        else algorithm.processAlgorithm(parameters, context, feedback)
    )
    assert {row["founding_depth_m"] for row in rows_of(made["OUTPUT"])} == {1.5}


def test_workers_leave_the_interpreters_turns_as_they_were():
    before, first, second = sys.getswitchinterval(), as_worker(), as_worker()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert sys.getswitchinterval() < before / 10
    second.__exit__(None, None, None)
    assert sys.getswitchinterval() == approx(before)


def test_a_job_tells_of_a_cancellation_unless_it_was_stopped_or_had_ended(qgis_app):
    def said_after(interrupt, work):
        said = []
        Job("", lambda job: interrupt(job) or work(job), said.append, said.append, lambda: said.append("no")).start()
        wait(lambda: not Job.running)
        return said

    assert said_after(Job.cancel, lambda job: job.reporter.reach(0.5)) == ["no"]
    assert said_after(Job.cancel, lambda job: "stored") == ["stored"]
    assert said_after(Job.stop, lambda job: "stored") == []
