"""The whole job, from files to map, and a large import beside GDAL's own conversion of the same table."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from _plugin import ROOT, load
from osgeo import gdal

load()
from pressuremeter.pmt_core.formats import ImportOptions, import_files  # noqa: E402
from pressuremeter.pmt_core.invented.field_files import write_field_files  # noqa: E402
from pressuremeter.pmt_core.invented.site import invented_site  # noqa: E402
from pressuremeter.pmt_core.model.site import Site  # noqa: E402
from pressuremeter.pmt_core.store.sites import create_site  # noqa: E402


def timed(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def assess(files, out):
    """Its CPU time (s), which other work on the machine affects least, and its peak memory (MB)."""
    command = [ROOT / "scripts/pmt", files, "--out", out]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"pmt failed on {files}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(folder):
    times = [assess(ROOT / "examples/invented_site", folder / f"example {run}")[0] for run in range(3)]
    print(f"The example, from files to map, starting QGIS included: {', '.join(f'{one:.1f}' for one in times)} s")
    write_field_files(invented_site(borings=100, tests=20).site, folder / "few")
    small, _ = assess(folder / "few", folder / "small")
    site, files = invented_site(borings=1000, tests=20).site, folder / "files"
    write_field_files(site, files)
    # Before this process grows, since a child's peak memory starts from its parent's.
    large, memory = assess(files, folder / "large")
    count = sum(len(test.readings) for boring in site.borings for test in boring.tests)
    own = timed(lambda: create_site(folder / "site.gpkg", import_files([files], Site(), ImportOptions()).site))
    peer = timed(lambda: gdal.VectorTranslate(str(folder / "peer.gpkg"), str(files / "readings.csv")))
    print(f"{count} readings, from CSV into a site: {own:.1f} s, {own / peer:.1f} times GDAL's unchecked copy")
    print(f"Those 1,000 borings, from files to map: {large:.0f} s and {memory:.0f} MB, {large / small:.1f} times 100")


if __name__ == "__main__":
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
