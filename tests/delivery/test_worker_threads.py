import os
import subprocess
import sys

FIRST_RUN = """
import os, runpy, sys
from qgis.core import *
from qgis.PyQt.QtCore import QEventLoop

application = QgsApplication([], True)
application.initQgis()
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.processing.provider import Provider

provider = Provider()
provider.register()
assert "scipy" not in sys.modules
model = application.processingRegistry().createAlgorithmById("pmt:pilelengthmap")
parameters = {"SITE": sys.argv[2], "METHOD": 0, "PILE_TYPE": 1, "DIAMETER": 0.6, "LOAD": 200, "LIMIT_STATE": 0}
parameters |= {"LEAST_SOCKET": 0, "piles:Piles": "TEMPORARY_OUTPUT", "contour:Bands": "TEMPORARY_OUTPUT"}
context, feedback, loop = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop()
task = QgsProcessingAlgRunnerTask(model, parameters, context, feedback)
task.executed.connect(lambda succeeded, results: os._exit(0 if succeeded else 1))
application.taskManager().addTask(task)
loop.exec()
"""


def test_a_model_runs_in_the_background_as_the_first_thing_after_qgis_starts(checkout, small_site, tmp_path):
    """Its first step imports SciPy in a worker thread, and its second uses it there."""
    command = [sys.executable, "-c", FIRST_RUN, checkout / "benchmarks/_plugin.py", small_site]
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path)}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
