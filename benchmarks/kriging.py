"""The default surface against inverse distance and PyKrige: accuracy on invented sites, speed, and scale.

python benchmarks/kriging.py [accuracy] [intervals] [speed] [scale] [--sites N] [--seed N]
"""

import argparse
import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from _plugin import load
from pykrige.ok import OrdinaryKriging
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist
from shapely.geometry import box

load()

from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging  # noqa: E402
from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface  # noqa: E402
from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather  # noqa: E402
from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram  # noqa: E402
from pressuremeter.pmt_core.site.mapping.boundary import boundary_of  # noqa: E402
from pressuremeter.pmt_core.site.mapping.surface_map import map_surface  # noqa: E402

SITE = np.array([300.0, 200.0])  # m
UNSEEN_POINTS = 150
HALF_INTERVAL = 1.6449  # standard deviations, for 90 %
PYKRIGE_MODELS = ("linear", "spherical", "exponential")


# Each kind of ground gives ln w_s at the points. Only the first follows a model that the plugin fits.


def random_field(rng, points, correlation):
    covariance = correlation(cdist(points, points)) + 1e-8 * np.eye(len(points))
    return np.linalg.cholesky(covariance) @ rng.standard_normal(len(points))


def exponential(rng, points):
    reach = rng.uniform(60, 400)
    return random_field(rng, points, lambda distance: np.exp(-3 * distance / reach))


def smooth(rng, points):
    reach = rng.uniform(80, 250)
    field = random_field(rng, points, lambda distance: np.exp(-3 * (distance / reach) ** 2))
    return field + rng.normal(0, 0.05, len(points))


def noisy(rng, points):
    reach = rng.uniform(80, 300)

    def spherical(distance):
        share = np.minimum(distance / reach, 1)
        return 1 - 1.5 * share + 0.5 * share**3

    return random_field(rng, points, spherical) + rng.normal(0, rng.uniform(0.2, 0.6), len(points))


def turned(rng, points):
    angle = rng.uniform(0, np.pi)
    return (points - SITE / 2) @ [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]


def dipping(rng, points):
    """A trend, under ground four times as continuous one way as the other."""
    axes = turned(rng, points)
    return axes[:, 1] / 120 + 0.6 * exponential(rng, axes * [0.5, 2])


def channel(rng, points):
    along, across = turned(rng, points).T
    offset = across - rng.uniform(-40, 40) - 20 * np.sin(along / rng.uniform(30, 70))
    return 2.3 * np.exp(-((offset / rng.uniform(20, 45)) ** 2)) + 0.25 * exponential(rng, points)


def zones(rng, points):
    """Six zones with sharp edges."""
    zone = cdist(points, rng.uniform(0, SITE, (6, 2))).argmin(axis=1)
    return rng.standard_normal(6)[zone] + rng.normal(0, 0.15, len(points))


def outliers(rng, points):
    """One point in thirty is off by a factor of 5 to 80."""
    jumps = rng.choice([-1, 1], len(points)) * rng.uniform(np.log(5), np.log(80), len(points))
    return exponential(rng, points) + jumps * (rng.random(len(points)) < 1 / 30)


GROUNDS = (exponential, smooth, noisy, dipping, channel, zones, outliers)


def scattered(rng, count):
    return rng.uniform(0, SITE, (count, 2))


def gridded(rng, count):
    rows = round((count / 1.5) ** 0.5)
    shape = np.array([-(-count // rows), rows])
    cells = rng.permutation(np.argwhere(np.ones(shape)))[:count]
    return (cells + rng.uniform(0.25, 0.75, (count, 2))) * SITE / shape


def twinned(rng, count):
    """One boring in five is a few metres from another."""
    first = gridded(rng, count - count // 5)
    return np.vstack([first, first[: count // 5] + rng.normal(0, 4, (count // 5, 2))])


LAYOUTS = (scattered, gridded, twinned)


def survey_of(points, logarithms):
    pairs = zip(points.tolist(), np.exp(logarithms).tolist())
    return gather([Observation(f"B{number}", tuple(point), value) for number, (point, value) in enumerate(pairs)], "")


def invented_site(rng, ground, layout, count):
    """Borings and their values, then unseen points inside their hull and the values there."""
    borings = layout(rng, count)
    candidates = scattered(rng, 20 * UNSEEN_POINTS)
    unseen = candidates[Delaunay(borings).find_simplex(candidates) >= 0][:UNSEEN_POINTS]
    field = ground(rng, np.vstack([borings, unseen]))
    return borings, field[:count], unseen, field[count:]


def score(borings, measured, unseen, true):
    """The share of true values in the 90 % interval, then each method's root-mean-square error."""
    survey = survey_of(borings, measured)
    ours = fit_surface(survey).interpolator.predict(survey.frame.to_local(unseen))
    weights = cdist(unseen, borings) ** -2.0
    estimates = [ours.value, weights @ measured / weights.sum(axis=1)]
    for model in PYKRIGE_MODELS:
        estimates.append(OrdinaryKriging(*borings.T, measured, variogram_model=model).execute("points", *unseen.T)[0])
    held = np.mean(np.abs(ours.value - true) <= HALF_INTERVAL * np.sqrt(ours.variance))
    return [held, *(np.sqrt(np.mean((estimate - true) ** 2)) for estimate in estimates)]


def accuracy(options):
    print(f"Error in ln w_s at unseen points, {options.sites} sites of each kind. Ratios are ours over theirs.")
    rivals = ("inv. dist.", *(f"PK {model[:6]}" for model in PYKRIGE_MODELS))
    print(f"{'borings':>7} {'ground':<12}{'90 % holds':>11}{'our error':>11}" + "".join(f"{r:>11}" for r in rivals))
    for count in (10, 40, 200):
        rows = {}
        for number, ground in enumerate(GROUNDS):
            rng = np.random.default_rng([options.seed, count, number])
            sites = (invented_site(rng, ground, LAYOUTS[site % len(LAYOUTS)], count) for site in range(options.sites))
            rows[ground.__name__] = np.mean([score(*site) for site in sites], axis=0)
        rows["ALL"] = np.mean(list(rows.values()), axis=0)
        for name, (held, ours, *theirs) in rows.items():
            ratios = "".join(f"{ours / error:11.3f}" for error in theirs)
            print(f"{count:7} {name:<12}{100 * held:9.1f} %{ours:11.3f}{ratios}", flush=True)


def model_field(model, reach, rng, points):
    def correlation(distance):
        scaled = 4.749031 * distance / reach
        return np.exp(-3 * distance / reach) if model is Model.EXPONENTIAL else (1 + scaled) * np.exp(-scaled)

    return random_field(rng, points, correlation)


def shares_held(borings, measured, unseen, true):
    """By the 90 % interval that takes the fitted variogram as true, and by the one that is given."""
    survey = survey_of(borings, measured)
    surface = fit_surface(survey)
    ours = surface.interpolator.predict(survey.frame.to_local(unseen))
    errors = np.abs(ours.value - true) / np.sqrt(ours.variance)
    return np.mean(errors * surface.widening <= HALF_INTERVAL), np.mean(errors <= HALF_INTERVAL), surface.widening


def intervals(options):
    print("% of unseen points in the 90 % interval (fit as true → as given ± standard error); median widening.")
    modelled = {
        f"{model.value} {reach} m": partial(model_field, model, reach) for model in Model for reach in (50, 150, 450)
    }
    for count in options.borings:
        # A site of few borings says little, and costs little.
        sites = options.sites * max(1, 80 // count)
        print(f"{count} borings, {sites} sites of each kind")
        for group, grounds in enumerate((modelled, {ground.__name__: ground for ground in GROUNDS})):
            rows = {}
            for number, (name, ground) in enumerate(grounds.items()):
                rng = np.random.default_rng([options.seed, count, group, number])
                layouts = (LAYOUTS[site % len(LAYOUTS)] for site in range(sites))
                rows[name] = np.array([shares_held(*invented_site(rng, ground, one, count)) for one in layouts])
            for name, row in {**rows, "ALL": np.vstack(list(rows.values()))}.items():
                before, after, factors = row.T
                error = after.std(ddof=1) / len(after) ** 0.5
                print(
                    f"  {name:<18}{100 * before.mean():5.1f} → {100 * after.mean():4.1f} ± {100 * error:.1f}"
                    f"{np.median(factors):7.2f}",
                    flush=True,
                )


def timed(work):
    start = time.process_time()
    outcome = work()
    return time.process_time() - start, outcome


def speed(options):
    rng = np.random.default_rng(options.seed)
    borings = scattered(rng, 300)
    measured = exponential(rng, borings)
    axes = np.linspace(0, SITE, 500).T

    def given():
        return Kriging(borings, measured, Variogram(Model.EXPONENTIAL, 150.0)).on_grid(*axes)

    def fitted():
        survey = survey_of(borings, measured)
        return fit_surface(survey).interpolator.on_grid(*survey.frame.to_local(axes.T).T)

    def theirs(backend):
        parameters = {"sill": 1.0, "range": 150.0, "nugget": 0.0}
        kriging = OrdinaryKriging(*borings.T, measured, variogram_model="exponential", variogram_parameters=parameters)
        return kriging.execute("grid", *axes, backend=backend)

    print("300 borings on 500 × 500 cells, value and variance; the median CPU time of three runs, taken in turns.")
    for backend in ("vectorized", "C"):
        times = []
        for _ in range(3):
            runs = [timed(work) for work in (given, fitted, partial(theirs, backend))]
            times.append([seconds for seconds, _ in runs])
        estimate, _, (value, variance) = (outcome for _, outcome in runs)
        *our_times, their_time = np.median(times, axis=0)
        gap = max(np.abs(value.ravel() - estimate.value).max(), np.abs(variance.ravel() - estimate.variance).max())
        print(f"  PyKrige ({backend}), with the variogram given: {their_time:.2f} s; gap {gap:.0e}")
        for title, seconds in zip(("with the variogram given", "with the fit and its doubt"), our_times):
            print(f"    ours, {title}: {seconds:.2f} s, {their_time / seconds:.1f} times as fast")


def map_many_borings(seed):
    rng = np.random.default_rng(seed)
    borings = rng.uniform(0, 3000, (5000, 2))
    waves = np.sin(borings @ rng.normal(0, 1 / 150, (2, 30)) + rng.uniform(0, 2 * np.pi, 30))
    survey = survey_of(borings, waves.sum(axis=1) / 4 + rng.normal(0, 0.05, len(borings)))
    outline = box(0, 0, 3000, 3000).wkb
    seconds, drawn = timed(lambda: map_surface(fit_surface(survey), boundary_of(survey, [outline]), cell_size=6))
    return seconds, drawn.contours.grid.shape, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def scale(options):
    # A process of its own, so that the peak of memory is not PyKrige's.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        seconds, (rows, columns), megabytes = pool.submit(map_many_borings, options.seed).result()
    print(f"5,000 borings on {rows} × {columns} cells, from the fit to the bands: {seconds:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    # Scale comes first: on Linux a child's peak of memory starts at its parent's.
    parts = {part.__name__: part for part in (scale, accuracy, intervals, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--sites", type=int, default=30, help="of each kind and size")
    parser.add_argument("--borings", type=int, nargs="+", default=[10, 40, 200], help="for the intervals")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    for name, part in parts.items():
        if name in (options.parts or parts):
            part(options)
