"""Reading AGS 4 against python-ags4, and importing 240,000 invented readings in each format.

python benchmarks/formats.py [--borings N] [--repeats N]
"""

import argparse
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from _plugin import load
from python_ags4 import AGS4

load()

from pressuremeter.pmt_core import crs  # noqa: E402
from pressuremeter.pmt_core.formats import ExportFormat, ImportOptions, export_site, import_files  # noqa: E402
from pressuremeter.pmt_core.formats.ags.syntax import read_groups  # noqa: E402
from pressuremeter.pmt_core.formats.decoding import decode  # noqa: E402
from pressuremeter.pmt_core.formats.findings import Findings  # noqa: E402
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Readings, Site  # noqa: E402

TESTS_PER_BORING = 40
READINGS_PER_TEST = 20


def invented_site(boring_count):
    random = np.random.default_rng(1)

    def test(depth):
        pressure = np.cumsum(random.uniform(50, 150, READINGS_PER_TEST)).round(1)
        volume = np.cumsum(random.uniform(10, 50, READINGS_PER_TEST)).round(1)
        readings = Readings.of(pressure, volume=volume, volume_30s=(volume - 1.5).round(1))
        return PressuremeterTest(depth, readings, cell_volume=535, gauge_height=1.2)

    borings = [
        Boring(
            f"B{number}",
            (700_000 + 30.0 * (number % 20), 6_600_000 + 30.0 * (number // 20)),
            tests=tuple(test(1.0 + index) for index in range(TESTS_PER_BORING)),
        )
        for number in range(boring_count)
    ]
    return Site(tuple(borings), crs_wkt=crs.wkt("EPSG:2154"))


def best_time(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def parse(path):
    return read_groups(decode(path.read_bytes(), path.name, Findings()), path.name)


def import_all(paths, test_count):
    assert import_files(paths, Site(), ImportOptions()).tests_added == test_count


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--borings", type=int, default=300)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    timed = partial(best_time, repeats=arguments.repeats)
    site = invented_site(arguments.borings)
    test_count = arguments.borings * TESTS_PER_BORING
    print(f"{test_count * READINGS_PER_TEST:,} readings in {test_count:,} tests; best of {arguments.repeats}")
    with tempfile.TemporaryDirectory() as folder:
        for format in ExportFormat:
            start = time.perf_counter()
            paths = export_site(site, {}, Path(folder, f"site.{format.value}"), format).paths
            exporting = time.perf_counter() - start
            importing = timed(partial(import_all, paths, test_count))
            print(f"{format.name:5} import {importing:5.2f} s, export {exporting:5.2f} s")
        path = Path(folder, "site.ags")
        own = timed(partial(parse, path))
        for peer in (AGS4.AGS4_to_dataframe, AGS4.AGS4_to_dict):
            other = timed(partial(peer, path))
            print(f"AGS parse {own:.2f} s; python-ags4's {peer.__name__} {other:.2f} s; ratio {own / other:.2f}")


if __name__ == "__main__":
    main()
