"""The whole job, from files to map, and a large import beside GDAL's own conversion of the same table."""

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
from pressuremeter.pmt_core.model import Site  # noqa: E402
from pressuremeter.pmt_core.store.sites import create_site  # noqa: E402


def timed(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def assess(files, out):
    return timed(lambda: subprocess.run([ROOT / "scripts/pmt", files, "--out", out], check=True, capture_output=True))


def main(folder):
    times = [assess(ROOT / "examples/invented_site", folder / f"example {run}") for run in range(3)]
    print(f"The example, from files to map, starting QGIS included: {', '.join(f'{one:.1f}' for one in times)} s")
    site, files = invented_site(borings=1000, tests=20).site, folder / "files"
    write_field_files(site, files)
    count = sum(len(test.readings) for boring in site.borings for test in boring.tests)
    own = timed(lambda: create_site(folder / "site.gpkg", import_files([files], Site(), ImportOptions()).site))
    peer = timed(lambda: gdal.VectorTranslate(str(folder / "peer.gpkg"), str(files / "readings.csv")))
    print(f"{count} readings, from CSV into a site: {own:.1f} s, {own / peer:.1f} times GDAL's unchecked copy")
    print(f"Those 1,000 borings, from files to map: {assess(files, folder / 'large'):.0f} s")


if __name__ == "__main__":
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
