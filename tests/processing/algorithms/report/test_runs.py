import gc
import re
import time

import pytest
from matplotlib.figure import Figure
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QApplication

from pressuremeter.pmt_core.reduction.reduce import Reduction

SUMMARY, LOGS, SHEETS = range(3)


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "out" / "report.pdf"
    path.parent.mkdir()
    path.write_bytes(b"the report that was sent")
    return path


def is_untouched(path):
    return path.read_bytes() == b"the report that was sent" and list(path.parent.iterdir()) == [path]


def test_a_worker_thread_writes_real_text(provider, small_site, earlier):
    context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
    parameters = {"SITE": str(small_site), "OUTPUT": str(earlier), "PARTS": [SUMMARY, SHEETS]}
    task = QgsProcessingAlgRunnerTask(provider.algorithm("report"), parameters, context, feedback)
    task.executed.connect(lambda *ended: outcome.extend(ended))
    QgsApplication.taskManager().addTask(task)
    deadline = time.monotonic() + 200
    while not outcome and time.monotonic() < deadline:
        QApplication.processEvents()
        time.sleep(0.02)
    content = earlier.read_bytes()
    assert outcome[0] and len(re.findall(rb"/Type /Page\b", content)) == outcome[1]["PAGES"] >= 47
    assert b"/ToUnicode" in content and b"/Subtype /Image" not in content and feedback.progress() == 100


def test_cancelling_leaves_the_earlier_file(run, small_site, earlier):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda done: done > 45 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("report", feedback, SITE=small_site, OUTPUT=earlier)
    assert is_untouched(earlier)


def test_bad_input_is_named_and_leaves_the_earlier_file(run, small_site, earlier, tmp_path):
    (tmp_path / "logo.png").write_text("no picture")
    (tmp_path / "folder.pdf").mkdir()
    for parameters, message in (
        ({"LOGO": tmp_path / "logo.png"}, "logo.png: it cannot be read as a picture"),
        ({"OUTPUT": small_site}, "End its name with .pdf or .docx"),
        ({"OUTPUT": tmp_path / "folder.pdf"}, "folder.pdf cannot be written"),
        ({"PARTS": []}, "at least one part"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("report", **{"SITE": small_site, "OUTPUT": earlier, **parameters})
    assert is_untouched(earlier)


def test_only_the_chosen_borings_are_reported(report, small_site):
    chosen = QgsVectorLayer(f"{small_site}|layername=borings|subset=boring IN ('SP1', 'SP2', 'SP5')", "", "ogr")
    printed = report(small_site, BORINGS=chosen, PARTS=[SUMMARY, LOGS], DEPTH=2)
    assert "Borings 3 Tests 15" in printed.text(1) and "founded 2 m deep" in printed.text(1)
    assert len(printed.pages_with("Log of")) == 3 and not printed.pages_with("SP3")


def test_finished_pages_are_not_kept(run, small_site, earlier):
    feedback, held = QgsProcessingFeedback(), {}

    def note(done):
        if done >= 30 and done // 20 not in held:
            gc.collect()
            held[done // 20] = sum(isinstance(one, (Figure, Reduction)) for one in gc.get_objects())

    feedback.progressChanged.connect(note)
    run("report", feedback, SITE=small_site, OUTPUT=earlier, PARTS=[SHEETS])
    # The five tests of one boring are reduced together, and 45 are printed.
    assert len(held) >= 4 and max(held.values()) - min(held.values()) <= 5
