"""Which bandwidth lets Ménard's Δw best foretell the true differential settlement of buildings on invented sites."""

import numpy as np
from kriging import GROUNDS, LAYOUTS, SITE, survey_of
from scipy.stats import spearmanr
from shapely.geometry import box

from pressuremeter.pmt_core.site.differential import default_beta, weighted_index
from pressuremeter.pmt_core.site.mapping.variability import gaussian_weights
from pressuremeter.pmt_core.site.plan.positions import spacing
from pressuremeter.pmt_core.site.plan.sampling import support_grid

SHARES_OF_SPACING = (0.25, 0.35, 0.5, 0.6, 0.75, 1.0, 1.5)
SITES_OF_EACH_KIND = 30


def foretold(weights, values):
    count, mean = 1 / (weights @ weights), weights @ values
    index = np.sqrt(weights @ (values - mean) ** 2 / max(1 - 1 / count, 1e-12)) / mean
    return weighted_index(index, default_beta(count)) * mean


def buildings(rng, ground, layout, count):
    """For each of ten: the root mean square over its 10 m spans, and Δw at each bandwidth."""
    drilled = layout(rng, count)
    grids = [support_grid(box(x, y, x + 40, y + 20)) for x, y in rng.uniform(10, SITE - (50, 30), (10, 2))]
    field = ground(rng, np.vstack([drilled, *(grid.nodes for grid in grids)]))
    usual = spacing(survey_of(drilled, field[:count]).distinct_positions)
    for grid, true in zip(grids, np.exp(field[count:]).reshape(len(grids), -1)):
        weights = [gaussian_weights(grid.nodes, drilled, share * usual).mean(axis=0) for share in SHARES_OF_SPACING]
        spans = np.sqrt(np.mean(np.ptp(true[grid.spans], axis=1) ** 2))
        yield spans, *(foretold(one, np.exp(field[:count])) for one in weights)


def main():
    print("Rank correlation of Δw with the truth within a site, and the share of buildings whose truth exceeds Δw.")
    print(f"{'borings':>7}" + "".join(f"{share:>14}" for share in SHARES_OF_SPACING))
    for count in (10, 30, 80):
        sites = [
            np.array(
                list(buildings(np.random.default_rng([count, kind, site]), ground, LAYOUTS[site % len(LAYOUTS)], count))
            )
            for kind, ground in enumerate(GROUNDS)
            for site in range(SITES_OF_EACH_KIND)
        ]
        ranks = np.mean([spearmanr(rows)[0][0, 1:] for rows in sites], axis=0)
        exceeded = np.mean([rows[:, :1] > rows[:, 1:] for rows in sites], axis=(0, 1))
        print(f"{count:>7}" + "".join(f"{rank:>9.2f} {share:>4.0%}" for rank, share in zip(ranks, exceeded)))


if __name__ == "__main__":
    main()
