import json
import os
import subprocess
import sys

FIRST_RUN = """
import json, os, runpy, sys, time
from qgis.core import *
from qgis.PyQt.QtCore import QEventLoop, QThreadPool

application = QgsApplication([], True)
application.initQgis()
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.processing.provider import Provider

provider = Provider()
provider.register()
assert "scipy" not in sys.modules
name, output, parameters = json.loads(sys.argv[2])
algorithm = application.processingRegistry().createAlgorithmById(name)
parameters[output] = "TEMPORARY_OUTPUT"
context, feedback, loop = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop()
task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
manager, made = application.taskManager(), {}
getattr(manager, "threadPool", QThreadPool.globalInstance)().setExpiryTimeout(10)
task.executed.connect(lambda succeeded, results: (made.update(results), loop.quit()))
manager.addTask(task)
loop.exec()
time.sleep(0.5)
print(context.getMapLayer(made[output]).crs().toWkt(), flush=True)
os._exit(0)
"""


def system_after_first_run(checkout, folder, *job):
    """That of the output, once the worker has ended, in a QGIS that has done nothing else."""
    command = [sys.executable, "-c", FIRST_RUN, checkout / "benchmarks/_plugin.py", json.dumps(job)]
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": str(folder)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_scipy_is_imported_by_one_step_of_a_model_and_used_by_the_next(checkout, small_site, tmp_path):
    parameters = {"SITE": str(small_site), "METHOD": 0, "PILE_TYPE": 1, "DIAMETER": 0.6, "LOAD": 200}
    parameters |= {"LIMIT_STATE": 0, "LEAST_SOCKET": 0, "piles:Piles": "TEMPORARY_OUTPUT"}
    system_after_first_run(checkout, tmp_path, "pmt:pilelengthmap", "contour:Bands", parameters)


def test_a_temporary_layer_keeps_its_coordinate_system(checkout, small_site, tmp_path):
    job = "pmt:specificsettlement", "OUTPUT", {"SITE": str(small_site)}
    assert "Lambert-93" in system_after_first_run(checkout, tmp_path, *job)
