"""Starting QGIS's programs: those that go with this Python, on a machine that may have several."""

import os
import shutil
import sys
from pathlib import Path


def program(name):
    """Debian's wrapper of qgis_process is broken in some releases."""
    folders = os.pathsep.join([str(Path(sys.base_prefix, "bin")), os.environ["PATH"]])
    found = Path(shutil.which(name, path=folders))
    return shutil.which(f"{name}.bin", path=found.parent) or str(found)


def clean_environment():
    """Without what pytest-qgis has set, but with what says where QGIS is installed."""
    kept = ("PYTHONPATH", "QGIS_PREFIX_PATH")
    return {
        name: value for name, value in os.environ.items() if name in kept or not name.startswith(("PYTHON", "QGIS_"))
    }
