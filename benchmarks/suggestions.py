"""On invented sites: what suggested borings do to the true error, and how well probabilities of exceedance hold.

python benchmarks/suggestions.py [borings] [probability] [--sites N] [--borings N] [--seed N]
"""

import argparse
from dataclasses import replace

import numpy as np
from kriging import GROUNDS, LAYOUTS, SITE, survey_of
from scipy.spatial import cKDTree
from shapely.geometry import MultiPolygon, box

from pressuremeter.pmt_core.site.geostatistics.exceedance import Simulation, exceedance
from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface
from pressuremeter.pmt_core.site.mapping.drilling_plan import plan_drilling
from pressuremeter.pmt_core.site.plan.sampling import support_grid

NEW_BORINGS = 5
RANDOM_PLANS = 4
UNSEEN_POINTS = 100
BUILDING = np.array([50.0, 30.0])  # m
# The true ground is drawn before anything is suggested, so each new boring moves to the nearest of these.
DRILLABLE = (np.argwhere(np.ones((42, 28))) + 0.5) * SITE / (42, 28)


def predicted(borings, logarithms, targets):
    survey = survey_of(borings, logarithms)
    return fit_surface(survey).interpolator.value_at(survey.frame.to_local(targets))


def widest_gaps(borings, places):
    chosen = []
    for _ in range(NEW_BORINGS):
        chosen.append(places[cKDTree(np.vstack([borings, DRILLABLE[chosen]])).query(DRILLABLE[places])[0].argmax()])
    return chosen


def errors_on_one_site(rng, ground, layout, count):
    """Over the site, then under two buildings: the error today, and after suggested, random and gap-filling borings."""
    borings = layout(rng, count)
    corners = rng.uniform(0, SITE / (2, 1) - BUILDING, (2, 2)) + np.array([[0, 0], [SITE[0] / 2, 0]])
    anywhere = rng.uniform(0, SITE, (2 * UNSEEN_POINTS, 2))
    beneath = np.vstack([rng.uniform(corner, corner + BUILDING, (UNSEEN_POINTS, 2)) for corner in corners])
    groups = borings, anywhere, beneath, DRILLABLE
    field = ground(rng, np.vstack(groups))
    measured, true_anywhere, true_beneath, found = np.split(field, np.cumsum([len(group) for group in groups[:-1]]))
    survey = survey_of(borings, measured)
    is_beneath = np.any([((corner < DRILLABLE) & (corner + BUILDING > DRILLABLE)).all(1) for corner in corners], axis=0)
    footprints = [MultiPolygon([box(*corner, *corner + BUILDING) for corner in corners]).wkb]

    def errors(unseen, true, buildings, places):
        def error(new):
            new = np.unique(np.array(new, dtype=int))
            estimate = predicted(np.vstack([borings, DRILLABLE[new]]), np.concatenate([measured, found[new]]), unseen)
            return np.sqrt(np.mean((estimate - true) ** 2))

        plan, _ = plan_drilling(survey, NEW_BORINGS, boundary=[box(0, 0, *SITE).wkb], buildings=buildings)
        suggested = cKDTree(DRILLABLE).query(survey.frame.to_layer(np.array([s.position for s in plan.suggestions])))[1]
        random = np.mean([error(rng.choice(places, NEW_BORINGS, replace=False)) for _ in range(RANDOM_PLANS)])
        return error([]), error(suggested), random, error(widest_gaps(borings, places))

    return [
        errors(anywhere, true_anywhere, None, np.arange(len(DRILLABLE))),
        errors(beneath, true_beneath, footprints, np.flatnonzero(is_beneath)),
    ]


def borings(options):
    print(f"Cut in the true error of ln w_s from {NEW_BORINGS} more borings, {options.sites} sites of each kind.")
    print("Random and gap-filling borings are kept to the same target: the site, or the buildings.")
    print(
        f"{'borings':>7} {'target':<10}{'ground':<12}{'suggested':>10}{'random':>8}{'gaps':>8}{'lead':>14}{'wins':>6}"
    )
    for count in (10, 30):
        kinds = {}
        for number, ground in enumerate(GROUNDS):
            rng = np.random.default_rng([options.seed, count, number])
            layouts = (LAYOUTS[site % len(LAYOUTS)] for site in range(options.sites))
            kinds[ground.__name__] = np.array([errors_on_one_site(rng, ground, layout, count) for layout in layouts])
        kinds["all"] = np.concatenate(list(kinds.values()))
        for column, target in enumerate(("site", "buildings")):
            for name, rows in kinds.items():
                before, *after = rows[:, column].T
                suggested, random, gaps = 100 * (before - after) / before.mean()
                lead = suggested - random
                print(
                    f"{count:>7} {target:<10}{name:<12}{suggested.mean():>9.1f}%{random.mean():>7.1f}%"
                    f"{gaps.mean():>7.1f}%{lead.mean():>8.1f} ±{lead.std(ddof=1) / len(lead) ** 0.5:>4.1f}"
                    f"{100 * (lead > 0).mean():>5.0f}%",
                    flush=True,
                )


def forecasts(rng, ground, layout, count):
    """For five buildings among `count` borings: the probability given, that which takes the fitted variogram as true,
    and whether the limit is truly exceeded.
    """
    drilled = layout(rng, count)
    grids = [support_grid(box(x, y, x + 40, y + 20)) for x, y in rng.uniform(10, SITE - (50, 30), (5, 2))]
    field = ground(rng, np.vstack([drilled, *(grid.nodes for grid in grids)]))
    survey = survey_of(drilled, field[:count])
    surface = fit_surface(survey)
    for grid, true in zip(grids, np.exp(field[count:]).reshape(len(grids), -1)):
        local = replace(grid, nodes=survey.frame.to_local(grid.nodes))
        limit = np.exp(np.median(field[:count]) + rng.uniform(-0.5, 2))
        chance, if_true = (
            exceedance(surface.interpolator, local, limit, Simulation(500), plausible).anywhere
            for plausible in (surface.plausible, None)
        )
        yield chance, if_true, (np.ptp(true[grid.spans], axis=1) > limit).any()


def probability(options):
    limits = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.001]
    print("Mean probability given / share truly exceeded (buildings), by the probability given.")
    kinds = {}
    for number, ground in enumerate(GROUNDS):
        rng = np.random.default_rng([options.seed, number])
        layouts = (LAYOUTS[site % len(LAYOUTS)] for site in range(4 * options.sites))
        kinds[ground.__name__] = np.array(
            [row for layout in layouts for row in forecasts(rng, ground, layout, options.borings)]
        )
    kinds["all"] = np.concatenate(list(kinds.values()))
    tables = {name: rows[:, [0, 2]] for name, rows in kinds.items()}
    for name, rows in {**tables, "fit as true": kinds["all"][:, 1:]}.items():
        classes = [rows[(low <= rows[:, 0]) & (rows[:, 0] < high)] for low, high in zip(limits, limits[1:])]
        cells = [f"{one[:, 0].mean():.2f}/{one[:, 1].mean():.2f} ({len(one)})" if len(one) else "" for one in classes]
        print(f"{name:<12}" + "".join(f"{cell:>17}" for cell in cells), end="")
        print(f"  Brier score {np.mean((rows[:, 0] - rows[:, 1]) ** 2):.4f}", flush=True)


if __name__ == "__main__":
    parts = {"borings": borings, "probability": probability}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", choices=[*parts, []])
    parser.add_argument("--sites", type=int, default=15, help="of each kind of ground")
    parser.add_argument("--borings", type=int, default=30, help="on each site, for the probability")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for part in arguments.parts or parts:
        parts[part](arguments)
