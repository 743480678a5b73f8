"""The reduction's accuracy on invented curves, and its speed beside a loop of SciPy's curve_fit."""

import time
import warnings
from dataclasses import replace

import numpy as np
from _plugin import load
from scipy.optimize import curve_fit

load()
from pressuremeter.pmt_core.invented.curves import invented_tests, lift_off_tests, rock_tests  # noqa: E402
from pressuremeter.pmt_core.model.flags import LIMIT, MODULUS, Flag  # noqa: E402
from pressuremeter.pmt_core.model.site import Picks  # noqa: E402
from pressuremeter.pmt_core.reduction.reduce import reduce_test, reduce_tests  # noqa: E402
from pressuremeter.pmt_core.reduction.setting import Setting  # noqa: E402

COUNT, TESTS_IN_A_BORING, PEER_STRIDE = 10_000, 20, 5
DENSE_COUNT = 1000
VALUES = {"modulus": MODULUS, "limit_pressure": LIMIT}


def double_hyperbola(p, a1, a2, a3, a4, a5, a6):
    return a1 + a2 * p + a3 / (a5 - p) + a4 / (a6 - p)


def peer_fit(points):
    """The same model on axes scaled to one, from a fair first guess, by the quicker of its methods (no bounds)."""
    pressure, volume = (np.array([point[column] for point in points]) for column in (1, 2))
    x, y = (pressure - pressure.min()) / np.ptp(pressure), volume / volume.max()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            curve_fit(double_hyperbola, x, y, (0.1, 0.1, 0.01, 0.1, -0.1, 1.2))
    except RuntimeError:
        return False
    return True


def speed(tests, jobs):
    """The two take turns, so that both meet the same load on the machine."""
    reductions, own, peer, fits = [], 0.0, 0.0, []
    for start in range(0, len(tests), TESTS_IN_A_BORING):
        began = time.process_time()
        batch = reduce_tests(jobs[start : start + TESTS_IN_A_BORING])
        middle = time.process_time()
        fits += [peer_fit(one.branches.loading) for one in batch[::PEER_STRIDE]]
        own, peer = own + middle - began, peer + time.process_time() - middle
        reductions += [one.result for one in batch]
    ratio = peer / len(fits) / (own / len(tests))
    print(f"{len(tests)} tests reduced in {own:.1f} s: {ratio:.0f} times as fast as curve_fit on the hyperbola alone")
    print(f"(curve_fit timed on {len(fits)} of them, and failed on {fits.count(False)})\n")
    return reductions


def accuracy(name, pairs):
    cells = []
    for value, doubt in VALUES.items():
        errors = np.array([abs(getattr(result, value) / getattr(one.ground, value) - 1) for one, result in pairs])
        flagged = np.array(
            [
                (value == "limit_pressure" and result.limit_is_lower_bound)
                or any(doubt in flag.doubts and flag is not Flag.NOT_PREBORED for flag in result.flags)
                for _, result in pairs
            ]
        )
        far = errors > 0.2
        cells.append(
            f"{value}: {np.mean(errors <= 0.1):.1%} within 10 %, {np.mean(flagged):.0%} flagged, "
            f"{(far & flagged).sum()} of {far.sum()} beyond 20 % flagged, worst unflagged {errors[~flagged].max():.0%}"
        )
    print(f"{name}\n  " + "\n  ".join(cells))


def dense_accuracy(name, tests):
    results = [reduce_test(one.test, None, Setting(0, 0, one.at_rest_pressure)).result for one in tests]
    errors = np.array([abs(result.modulus / one.modulus - 1) for one, result in zip(tests, results)])
    print(f"{name}\n  modulus: {np.mean(errors <= 0.1):.1%} within 10 %, worst {errors.max():.0%}")


def main():
    tests = sorted(invented_tests(COUNT, seed=99), key=lambda one: one.rig.name)
    probes = {rig.name: rig.probe() for rig in dict.fromkeys(one.rig for one in tests)}
    jobs = [(one.test, probes[one.rig.name], Setting(0, 0, one.ground.at_rest_pressure, one.soil)) for one in tests]
    pairs = list(zip(tests, speed(tests, jobs)))
    accuracy("All", pairs)
    for name in probes:
        accuracy(name, [pair for pair in pairs if pair[0].rig.name == name])
    standard = [
        (one, reduce_test(replace(test, picks=Picks(volume_tolerance=3.0)), *rest).result, result)
        for (one, result), (test, *rest) in zip(pairs, jobs)
        if one.rig.volume_step is None
    ]
    accuracy("Ménard tests by the standard's rule alone", [(one, result) for one, result, _ in standard])
    print(f"  the same modulus as by default: {np.mean([a.modulus == b.modulus for _, a, b in standard]):.0%}")
    dense_accuracy("Dense curves in clay, still until lift-off", list(lift_off_tests(DENSE_COUNT, seed=99)))
    dense_accuracy("Dense curves in rock, with holds and loops", list(rock_tests(DENSE_COUNT, seed=99)))


if __name__ == "__main__":
    main()
