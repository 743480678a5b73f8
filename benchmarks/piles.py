"""Sizing a pile at 1,000 invented borings, beside a loop of the full calculation over the same lengths."""

import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from _plugin import load

load()
from pressuremeter.pmt_core.design.limit_state import LimitState  # noqa: E402
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity  # noqa: E402
from pressuremeter.pmt_core.design.piles.case import Load, PileCase  # noqa: E402
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES  # noqa: E402
from pressuremeter.pmt_core.design.piles.methods import METHODS  # noqa: E402
from pressuremeter.pmt_core.design.piles.pile import Pile  # noqa: E402
from pressuremeter.pmt_core.design.piles.sizing import Search, size_pile  # noqa: E402
from pressuremeter.pmt_core.errors import CalculationError  # noqa: E402
from pressuremeter.pmt_core.ground.profile import GroundProfile  # noqa: E402
from pressuremeter.pmt_core.invented.site import CRS, invented_site  # noqa: E402
from pressuremeter.pmt_core.model.enumerations import Source  # noqa: E402
from pressuremeter.pmt_core.model.result import Result  # noqa: E402
from pressuremeter.pmt_core.model.site import PressuremeterTest  # noqa: E402
from pressuremeter.pmt_core.reduction.in_use import results_of  # noqa: E402

BORINGS, PEER_STRIDE, LOAD = 1000, 25, 1000.0


def site_with_values():
    """The tests carry their true values, so that no reduction is timed."""
    invented = invented_site(BORINGS)

    def tested(boring):
        tests = (
            PressuremeterTest(test.depth, reported=Result(Source.REPORTED, truth.modulus, truth.limit_pressure))
            for test, truth in zip(boring.tests, invented.truths[boring.name])
        )
        return replace(boring, tests=tuple(tests))

    return replace(invented.site, borings=tuple(map(tested, invented.site.borings)), probes={})


def peer_length(profile, case):
    """It stops at the first length that passes, even above peat."""
    for decimetres in range(20, 211):
        try:
            if pile_capacity(profile, case, decimetres / 10).checks[0].passes:
                return decimetres / 10
        except CalculationError:
            continue
    return None


def timed(work):
    began = time.process_time()
    return work(), time.process_time() - began


def compare(site, results, method):
    case = PileCase(Pile(PILE_TYPES[1], 0.6), method, (Load(LOAD, LimitState.PERMANENT),))
    profiles = [GroundProfile(boring, found) for boring, found in zip(site.borings, results)]
    sized, own = timed(lambda: [size_pile(profile, case, Search(least_socket=0)).found for profile in profiles])
    lengths, peer = timed(lambda: [peer_length(profile, case) for profile in profiles[::PEER_STRIDE]])
    same = sum((one and one.resistance.length) == length for one, length in zip(sized[::PEER_STRIDE], lengths))
    ratio = peer * PEER_STRIDE / own
    print(f"{METHODS[method]}: {own:.2f} s, {ratio:.0f} times the loop's speed (the same at {same} of {len(lengths)})")


def whole_algorithm(site):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProcessingContext, QgsProcessingFeedback

    from pressuremeter.pmt_core.store.sites import create_site
    from pressuremeter.processing.algorithms.piles.size_pile import SizePile
    from pressuremeter.processing.framework.worker import scopes_for_workers

    application = QgsApplication([], False)
    application.initQgis()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "site.gpkg")
        create_site(path, replace(site, crs_wkt=QgsCoordinateReferenceSystem(CRS).toWkt()))
        parameters = {"SITE": str(path), "LOAD": LOAD, "OUTPUT": str(Path(folder, "piles.gpkg"))}
        context = QgsProcessingContext()
        context.setExpressionContext(scopes_for_workers(None))
        outcome, seconds = timed(lambda: SizePile.as_step(parameters, context, QgsProcessingFeedback()))
    print(f"pmt:sizepile, from the site's file to a layer of {outcome.results['COUNT']} piles: {seconds:.2f} s")


def main():
    site = site_with_values()
    results = [results_of(site, boring) for boring in site.borings]
    print(f"{BORINGS} borings with 14 tests each, and 191 lengths at each. Times are CPU time.")
    for method in METHODS:
        compare(site, results, method)
    whole_algorithm(site)


if __name__ == "__main__":
    main()
