"""Real QGIS under Xvfb, with the plugin in a clean profile."""

import compileall
import os
import shutil
import subprocess
from pathlib import Path

from _plugin import ROOT

SETTINGS = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
news-feed\\disabled=true
[fonts]
downloadMissingFonts=false
[PythonPlugins]
pressuremeter=true
"""


def install(scratch):
    profile = scratch / "profiles/default"
    unshipped = shutil.ignore_patterns(".*", "__pycache__", "tests", "out", "build", "dist")
    compileall.compile_dir(shutil.copytree(ROOT, profile / "python/plugins/pressuremeter", ignore=unshipped), quiet=2)
    (profile / "QGIS").mkdir()
    (profile / "QGIS/QGIS3.ini").write_text(SETTINGS)


def run_qgis(scratch, script, language="en", stdout=None, **variables):
    # The first QGIS on the PATH. Debian's is a script beside the program.
    folder = Path(shutil.which("qgis") or "").parent
    qgis = [shutil.which("qgis.bin", path=folder) or "qgis", "--nologo", "--noversioncheck", "--profiles-path", scratch]
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
    command = [*screen, *qgis, "--lang", language, "--code", script]
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", **variables}
    return subprocess.run(command, cwd=scratch, env=environment, stdout=stdout, stderr=subprocess.DEVNULL)
