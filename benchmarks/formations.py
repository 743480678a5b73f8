"""The proposal of formations: the share of tests that it gets right, and its time beside that of an import.

python benchmarks/formations.py [--seeds N] [--borings N ...]
"""

import argparse
import math
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from _plugin import load

load()

from pressuremeter.pmt_core.formations.model import GroundModel  # noqa: E402
from pressuremeter.pmt_core.formations.proposal.propose import proposed  # noqa: E402
from pressuremeter.pmt_core.formats import ImportOptions, import_files  # noqa: E402
from pressuremeter.pmt_core.invented.formations import KINDS, known_site, share_right  # noqa: E402
from pressuremeter.pmt_core.model.site import Site  # noqa: E402
from pressuremeter.pmt_core.store.sites import create_site  # noqa: E402

FIRST_SEED = 1000
"""The method was developed on lower seeds."""


def accuracy(seeds):
    print("Kind of ground | Sites | Tests right | Worst site | Sites under 80 % | Right number of formations")
    scores = {}
    for kind in KINDS:
        for seed in range(FIRST_SEED, FIRST_SEED + seeds):
            known = known_site(kind, seed)
            site, truth = proposed(known.site, known.results).site, np.concatenate(known.formations)
            score = share_right(known, site.borings), len(truth), len(site.formations) == len(set(truth))
            scores.setdefault(kind, []).append(score)
    scores["all"] = [one for kind in KINDS for one in scores[kind]]
    for kind, own in scores.items():
        shares, tests, is_count_right = np.array(own).T
        print(
            f"{kind} | {len(own)} | {np.average(shares, weights=tests):.1%} ({shares.mean():.1%} for the mean site) | "
            f"{shares.min():.0%} | {(shares < 0.8).sum()} | {is_count_right.mean():.0%}"
        )


def write_results(site, path):
    """One table of reported values, which is the quickest thing to import."""
    lines = ["boring,x,y,ground level (m),depth (m),EM (kPa),pl* (kPa)"]
    for boring in site.borings:
        for test in boring.tests:
            values = (*boring.position, boring.ground_level, test.depth)
            values += (test.reported.modulus, test.reported.net_limit_pressure)
            lines.append(",".join([boring.name, *("" if one is None else f"{one:.2f}" for one in values)]))
    path.write_text("\n".join(lines), encoding="utf-8")


def timed(work, *arguments):
    began = time.process_time()
    return work(*arguments), time.process_time() - began


def imported(table):
    site = import_files([table], Site(), ImportOptions(crs="EPSG:2154")).site
    create_site(table.with_suffix(".gpkg"), site)
    return site


def with_proposal(site):
    results = GroundModel.of(site).results
    return GroundModel(proposed(site, results).site, results)


def built(model):
    return model.values, model.geometry.thicknesses(model.geometry.positions)


def times(site, table):
    write_results(site, table)
    site, importing = timed(imported, table)
    model, proposing = timed(with_proposal, site)
    return importing, proposing, timed(built, model)[1]


def speed(counts, folder):
    print("Borings | Tests | Import (s) | Proposal (s) | Model (s) | Both, over the import | Both, over n log n (µs)")
    whole = known_site("channel", FIRST_SEED, max(counts)).site
    times(replace(whole, borings=whole.borings[:10]), folder / "warming.csv")
    for count in counts:
        site = replace(whole, borings=whole.borings[:count])
        importing, proposing, building = times(site, folder / f"{count}.csv")
        both, tests = proposing + building, sum(len(boring.tests) for boring in site.borings)
        print(
            f"{count} | {tests} | {importing:.2f} | {proposing:.2f} | {building:.2f} | {both / importing:.2f} | "
            f"{1e6 * both / (count * math.log(count)):.0f}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50, help="sites of each kind of ground")
    parser.add_argument("--borings", type=int, nargs="*", default=[250, 500, 1000, 2000, 4000])
    arguments = parser.parse_args()
    if arguments.seeds:
        accuracy(arguments.seeds)
    if arguments.borings:
        with tempfile.TemporaryDirectory() as folder:
            speed(arguments.borings, Path(folder))


if __name__ == "__main__":
    main()
