"""A library that is installed, but fails as it is imported."""

import subprocess
import sys

import pytest

from pressuremeter.pmt_core.libraries import LibraryError, library_errors

WAYS_IN = """
import os, runpy, sys
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

application = QgsApplication([], False)
application.initQgis()
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.processing.provider import Provider
from pressuremeter.ui.background import Job

provider = Provider()
provider.register()
for library in ("osgeo", "numpy", "scipy", "shapely", "matplotlib"):
    sound = {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == library}
    sys.path.insert(0, os.path.abspath(f"broken {library}"))
    algorithm = provider.algorithm("assess").create()
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    parameters = {"INPUTS": [sys.argv[2]], "FOLDER": f"out {library}"}
    try:
        algorithm.prepareAlgorithm(parameters, context, feedback)
        algorithm.processAlgorithm(parameters, context, feedback)
    except QgsProcessingException as error:
        print(error)
    job = Job("", lambda job: __import__(library), print, print)
    job.finished(job.run())
    del sys.path[0]
    sys.modules.update(sound)
sys.stdout.flush()
os._exit(0)
"""


def plant(folder, library, source):
    (folder / library).mkdir(parents=True)
    (folder / library / "__init__.py").write_text(source)


@pytest.fixture
def import_scipy(tmp_path, monkeypatch):
    for name in [name for name in sys.modules if name.partition(".")[0] == "scipy"]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.syspath_prepend(tmp_path)

    def attempt(source, statement="import scipy"):
        plant(tmp_path, "scipy", source)
        with library_errors():
            exec(statement, {})

    yield attempt
    sys.modules.pop("scipy", None)


@pytest.mark.parametrize(
    ("source", "statement", "reason"),
    [
        ("raise ValueError('numpy.dtype size changed.')", "import scipy", "numpy.dtype size changed"),
        ("raise OSError('libgfortran.so.5: no such file')", "import scipy", "libgfortran"),
        ("raise ImportError('\\n\\nDLL load failed\\n\\nAdvice follows')", "import scipy", "DLL load failed"),
        ("import a_package_it_needs", "import scipy", "a_package_it_needs"),
        ("def cut_short(", "import scipy", "__init__.py"),
        ("", "import scipy.spatial", "scipy.spatial"),
        ("", "from scipy import spatial", "spatial"),
    ],
)
def test_the_message_names_the_library_the_reason_and_the_cure(import_scipy, source, statement, reason):
    with pytest.raises(LibraryError, match=rf'"scipy" is installed, but cannot be loaded \(.*{reason}.*python3-scipy'):
        import_scipy(source, statement)


def test_a_missing_library_is_called_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "osgeo", None)
    with pytest.raises(LibraryError, match=r'"osgeo" is missing.*python3-gdal'), library_errors():
        import osgeo  # noqa: F401


def test_a_fault_in_a_call_is_not_blamed_on_the_installation(import_scipy):
    with pytest.raises(ZeroDivisionError):
        import_scipy("def solve(): 1 / 0", "import scipy; scipy.solve()")


@pytest.mark.starts_qgis
def test_algorithms_and_jobs_say_so_of_every_library(checkout, small_files, tmp_path):
    libraries = ("osgeo", "numpy", "scipy", "shapely", "matplotlib")
    for library in libraries:
        plant(tmp_path / f"broken {library}", library, "raise AttributeError('_ARRAY_API not found')")
    command = [sys.executable, "-c", WAYS_IN, checkout / "benchmarks/_plugin.py", small_files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for library in libraries:
        assert done.stdout.count(f'"{library}" is installed, but cannot be loaded (_ARRAY_API not found)') == 2
