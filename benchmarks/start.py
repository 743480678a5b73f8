"""What the plugin adds to the start of real QGIS, by QGIS's own timer, beside its Processing plugin.

If it is loaded before QGIS's plugins, it is also charged for the modules of Python's library that they would import.
"""

import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from _desktop import install, run_qgis

STARTS = 11
READ_TIMES = """
import json, os, time
from qgis import utils

try:
    seconds = [float(utils.plugin_times[name].rstrip("s")) for name in ("pressuremeter", "processing")]
    began = time.process_time()
    utils.plugins["pressuremeter"].provider.read_models()
    os.write(1, json.dumps([*seconds, time.process_time() - began]).encode())
finally:
    os._exit(0)
"""


def main(scratch):
    install(scratch)
    script = scratch / "read_times.py"
    script.write_text(READ_TIMES)
    starts = {"en": [], "fr": []}
    for language in [*starts] * STARTS:
        said = run_qgis(scratch, script, language, stdout=subprocess.PIPE).stdout
        starts[language].append([1000 * seconds for seconds in json.loads(said)])
    for language, times in starts.items():
        own, _, models = zip(*times)
        ratio = statistics.median(plugin / peer for plugin, peer, _ in times)
        print(
            f"Loading the plugin ({language}), {STARTS} starts: median {statistics.median(own):.0f} ms, from "
            f"{min(own):.0f} to {max(own):.0f}; {ratio:.2f} of the time of QGIS's Processing. "
            f"Its models take {statistics.median(models):.0f} ms once QGIS has started."
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
