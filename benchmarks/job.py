"""The whole job, from files to map; a large import beside GDAL's own copy of its table; and one pick."""

import tempfile
import time
from dataclasses import replace
from itertools import count
from pathlib import Path
from statistics import median

from _against import algorithm, compare, internal, measure, pmt, step
from _plugin import ROOT, load

ROUNDS, PICKS = 3, 30


def timed(work):
    began = time.process_time()
    outcome = work()
    return time.process_time() - began, outcome


def field_files(borings, folder):
    internal("write_field_files")(internal("invented_site")(borings=borings, tests=20).site, folder)
    return folder


def read_files(files):
    import_files, site, options = internal("import_files"), internal("Site")(), internal("ImportOptions")()
    return timed(lambda: import_files([files], site, options).site)


def store_unreduced(files):
    create_site, (reading, site) = internal("create_site"), read_files(files)
    return reading + timed(lambda: create_site(Path("site.gpkg"), site))[0]


def beside_gdal(files, folder):
    """They take turns, so that both meet the same load on the machine."""
    from osgeo import gdal

    gdal.UseExceptions()
    create_site, names, rounds = internal("create_site"), (folder / f"{n}.gpkg" for n in count()), []
    for _ in range(ROUNDS):
        reading, site = read_files(files)
        writing, _ = timed(step(create_site, next(names), site))
        peer, _ = timed(lambda: bool(gdal.VectorTranslate(str(next(names)), str(files / "readings.csv"))))
        rounds.append((reading, writing, (reading + writing) / peer))
        readings = sum(len(test.readings) for boring in site.borings for test in boring.tests)
        del site
    reading, writing, ratio = map(median, zip(*rounds))
    print(f"{readings} readings: read in {reading:.1f} s, written in {writing:.1f} s, {ratio:.1f} times GDAL's copy")


def change_picks():
    """What the panel asks of the store for a pick, and then to learn whether the maps and the cases are stale."""
    from pressuremeter.pmt_core.reduction.in_use import reduce_site
    from pressuremeter.pmt_core.store import cases, sites

    path, times = Path("site.gpkg"), []
    stamp = sites.content_stamp(path)

    def picked(pressure, site):
        (boring,) = site.borings
        test = replace(boring.tests[0], picks=replace(boring.tests[0].picks, at_rest_pressure=pressure))
        return reduce_site(replace(site, borings=(replace(boring, tests=(test, *boring.tests[1:])),)))

    for pressure in range(PICKS):
        began = time.process_time()
        sites.typed_result_warnings(path, [1])
        sites.update_site(path, step(picked, float(pressure)), [1])
        sites.read_site(path, [1])
        cases.read_cases(path)
        assert not sites.Today(path).has(stamp)
        times.append(time.process_time() - began)
    return median(times)


def main(folder):
    def assess(title, files):
        return compare(f"{title}, from files to map, starting QGIS included", step(pmt, str(files), "--out", "."))

    files = {borings: field_files(borings, folder / str(borings)) for borings in (25, 100, 1000)}
    assess("The example", ROOT / "examples/invented_site")
    small, large = assess("100 borings", files[100]), assess("1,000 borings", files[1000])
    print(
        f"Ten times the borings take {large.seconds / small.seconds:.1f} times the time, "
        f"and {large.megabytes / small.megabytes:.1f} times the memory"
    )
    compare("Their readings into a site, without reducing them", step(store_unreduced, files[1000]))
    beside_gdal(files[1000], folder)
    for borings in (25, 1000):
        importing = step(algorithm, "pmt:import", INPUTS=[str(files[borings])], SITE="./site.gpkg")
        print(f"One pick among {borings} borings: {1000 * measure(importing, step(change_picks)).seconds:.0f} ms")


if __name__ == "__main__":
    load()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
