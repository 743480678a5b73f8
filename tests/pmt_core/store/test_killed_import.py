import shutil
import subprocess
import sys

import pytest

from pressuremeter.pmt_core.invented.field_files import write_field_files
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.store.sites import create_site, read_site

# Each child is killed after a set number of calls into GDAL, the last of which commit and close the file.
# Its page cache is tiny, so that the kills find uncommitted pages on the disk.
KILLER = """
import os, runpy, signal, sys
from pathlib import Path
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.store import sites
os.environ["OGR_SQLITE_PRAGMA"] = "cache_size=2"
files, paths = [Path(sys.argv[2])], [Path(name) for name in sys.argv[3:]]

def run(path, fatal_call):
    calls = 0
    def count(frame, event, function):
        nonlocal calls
        if event == "c_return" and "osgeo" in frame.f_code.co_filename:
            calls += 1
            if calls == fatal_call:
                os.kill(os.getpid(), signal.SIGKILL)
    def merged(site):
        site = import_files(files, site, ImportOptions()).site
        sys.setprofile(count)
        return site
    sites.update_site(path, merged) if path.exists() else sites.create_site(path, merged(Site()))
    sys.setprofile(None)
    return calls

run(paths[0], None)
total, spread = run(paths[1], None), len(paths) - 8
for path, call in zip(paths[2:], [1 + total * i // spread for i in range(spread)] + list(range(total - 5, total + 1))):
    if os.fork() == 0:
        run(path, call)
        os._exit(0)
    print(os.WIFSIGNALED(os.wait()[1]), flush=True)
"""


def contents(path):
    if not path.exists():
        return None
    borings = read_site(path).borings
    return [(one.name, len(one.strata), [len(test.readings) for test in one.tests]) for one in borings]


@pytest.mark.skipif(sys.platform == "win32", reason="It forks.")
@pytest.mark.parametrize("site_exists", [True, False])
def test_a_killed_import_leaves_all_of_it_or_none(checkout, tmp_path, site_exists):
    whole = invented_site(borings=9, tests=6).site
    write_field_files(whole, tmp_path / "files")
    paths = [tmp_path / f"{number}.gpkg" for number in range(28)]
    if site_exists:
        create_site(paths[0], type(whole)(whole.borings[:2], whole.probes, whole.crs_wkt))
        for path in paths[1:]:
            shutil.copy(paths[0], path)
    before = contents(paths[0])
    command = [sys.executable, "-I", "-c", KILLER, checkout / "benchmarks/_plugin.py", tmp_path / "files", *paths]
    killed = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    after = [(one.name, len(one.strata), [len(test.readings) for test in one.tests]) for one in whole.borings]
    outcomes = [contents(path) for path in paths[2:]]
    assert killed == ["True"] * 26
    assert contents(paths[0]) == after
    assert all(outcome in (before, after) for outcome in outcomes)
    assert before in outcomes
