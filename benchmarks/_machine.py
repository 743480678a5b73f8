"""Prints the machine and the versions that the benchmarks' figures belong to."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

from osgeo import gdal
from qgis.core import Qgis
from qgis.PyQt.QtCore import QT_VERSION_STR

PACKAGES = ("NumPy", "SciPy", "matplotlib", "Shapely", "PyKrige", "python-ags4")


def found(pattern, file, otherwise):
    match = re.search(pattern, Path(file).read_text(), re.MULTILINE)
    return match[1] if match else otherwise


if __name__ == "__main__":
    processor = found(r"^model name\s*: (.*)", "/proc/cpuinfo", platform.machine())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    described = subprocess.run(["git", "describe", "--always", "--dirty"], capture_output=True, text=True)
    print(f"Machine: {processor}, {len(os.sched_getaffinity(0))} cores, {memory:.1f} GiB")
    print(
        f"Load before the run: {os.getloadavg()[0]:.1f}; BLAS threads: {os.environ.get('OPENBLAS_NUM_THREADS', 'all')}"
    )
    print("System:", found(r'^PRETTY_NAME="(.*)"', "/etc/os-release", platform.system()))
    print("Commit:", described.stdout.strip() or "unknown")
    print(f"QGIS {Qgis.version()}, Qt {QT_VERSION_STR}, GDAL {gdal.__version__}, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES))
