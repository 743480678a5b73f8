import subprocess
import sys

LOAD_WITHOUT_THEM = """
import sys, qgis.core, qgis.gui, qgis.utils
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "shapely"]))
from pressuremeter.processing.provider import algorithm_classes
from pressuremeter.ui import commands
for algorithm in algorithm_classes():
    algorithm().declare()
    print(algorithm.NAME)
"""


def test_the_menu_and_the_algorithms_load_without_the_numerical_libraries(checkout, tmp_path):
    (tmp_path / "pressuremeter").symlink_to(checkout)
    done = subprocess.run([sys.executable, "-c", LOAD_WITHOUT_THEM], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert {"assess", "contour", "wall"} <= set(done.stdout.split())
