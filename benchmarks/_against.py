"""One job on this checkout and on the commit of `scripts/benchmark --against`, each in processes of its own.

    compare("A footing", step(pmt, str(files), "--out", "."), step(algorithm, "pmt:footing", SITE="./site.gpkg", ...))

The steps run in order, in an empty folder for each checkout, and only the last is measured. The earlier ones prepare
it, since a commit cannot read the sites of a later one. A step is `pmt`, `algorithm`, or any function of a module that
imports the plugin only inside its functions. It may return the CPU time of the part that counts.
"""

import importlib
import os
import pickle
import re
import subprocess
import sys
import tempfile
import time
from functools import partial as step
from pathlib import Path
from typing import NamedTuple

from _plugin import ROOT, load

__all__ = ["OTHER", "algorithm", "compare", "internal", "measure", "pmt", "step"]

OTHER = Path(os.environ["PMT_AGAINST"]) if os.environ.get("PMT_AGAINST") else None
"""The other commit's checkout, in a folder that is named after the commit."""
_alive = []


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of memory."""
    written: float
    """The megabytes that the step added to its folder."""

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB of memory, {self.written:.1f} MB written"


def compare(title, *steps):
    """Prints the costs and their ratios, and returns this checkout's cost."""
    own = measure(*steps)
    print(f"{title}: {own}")
    if OTHER:
        other = measure(*steps, root=OTHER)
        size = f", {own.written / other.written:.2f} of the size" if other.written > 0 else ""
        print(f"  at {OTHER.parent.name}: {other}")
        print(
            f"  {other.seconds / own.seconds:.2f} times as fast, "
            f"in {own.megabytes / other.megabytes:.2f} of the memory{size}"
        )
    return own


def measure(*steps, root=ROOT):
    with tempfile.TemporaryDirectory() as scratch:
        folder, cost = Path(scratch, "job"), Path(scratch, "cost")
        folder.mkdir()
        for one in steps:
            before = _size(folder)
            module = Path(sys.modules[one.func.__module__].__file__).stem
            order = pickle.dumps((module, one.func.__name__, one.args, one.keywords))
            done = subprocess.run([sys.executable, __file__, root, cost], input=order, cwd=folder, capture_output=True)
            if done.returncode:
                raise SystemExit(f"{one.func.__name__} failed in {root}:\n{done.stderr.decode()[-4000:]}")
        return Cost(*map(float, cost.read_text().split()), _size(folder) - before)


def pmt(*arguments):
    """The command, with the start of Python and of QGIS."""
    if importlib.import_module("pressuremeter.__main__").main(arguments):
        raise SystemExit(1)


def algorithm(name, **parameters):
    """Without the start of QGIS. A text such as "./note.html" is a file in the step's folder."""
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProject

    _alive.append(QgsApplication([], False))
    QgsApplication.initQgis()
    for provider in (internal("Provider")(), QgsNativeAlgorithms()):
        _alive.append(provider)
        QgsApplication.processingRegistry().addProvider(provider)
    paths = {key: str(Path(value).resolve()) for key, value in parameters.items() if str(value).startswith("./")}
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(QgsProject.instance())
    began = time.process_time()
    created = QgsApplication.processingRegistry().createAlgorithmById(name)
    if not created.run({**parameters, **paths}, context, feedback)[1]:
        raise SystemExit(feedback.textLog())
    return time.process_time() - began


def internal(name):
    """The function or class of that name, in whichever module the loaded checkout keeps it."""
    root = Path(sys.modules["pressuremeter"].__file__).parent
    definition = re.compile(rf"^(def|class) {name}\b", re.MULTILINE)
    sources = (path for folder in ("pmt_core", "processing", "ui") for path in (root / folder).rglob("*.py"))
    (source,) = (path for path in sources if definition.search(path.read_text(encoding="utf-8")))
    module = ".".join(source.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    return getattr(importlib.import_module(f"pressuremeter.{module}"), name)


def _size(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 2**20


def _take_step(root, cost):
    module, name, arguments, keywords = pickle.load(sys.stdin.buffer)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    load(Path(root))
    seconds = getattr(importlib.import_module(module), name)(*arguments, **keywords)
    # Unlike the peak that `resource` gives, this one does not start from the parent's.
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    Path(cost).write_text(f"{sum(os.times()[:4]) if seconds is None else seconds} {int(peak) / 1024}")
    # QGIS is still running, and would crash as Python takes its objects apart.
    os._exit(0)


if __name__ == "__main__":
    _take_step(*sys.argv[1:])
