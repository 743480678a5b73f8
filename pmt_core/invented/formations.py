"""Invented sites that have no strata, and whose every test is in a known formation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..model.enumerations import Source
from ..model.formations import span_at
from ..model.result import Result
from ..model.site import Array, Boring, PressuremeterTest, Site

KINDS = ("level", "crust", "pinch-out", "channel", "lenses", "gradient")
CONTRASTS = (2.0, 4.5)
"""The least and the greatest ratio of p_L* between a formation and the next."""
OUTLIERS, MISSING = 0.03, 0.03
"""The share of the tests that are out by a factor of 2 to 4, and the share that lack each value."""
PROBE_CAPACITY = 8000.0  # kPa
SIDE = 200.0  # m


class KnownSite(NamedTuple):
    site: Site
    results: list[list[Result]]
    formations: list[list[int]]
    """The true formation of each test of each boring."""


def known_site(kind: str, seed: int, borings: int | None = None) -> KnownSite:
    """Of 4 to 40 borings, unless their number is given. They are 15 to 30 m deep, and some end early."""
    random = np.random.RandomState([seed, KINDS.index(kind)])
    count = borings or round(math.exp(random.uniform(math.log(4), math.log(40))))
    places, deepest, spacing = random.uniform(0, 1, (count, 2)), random.uniform(15, 30), random.choice([1.0, 1.0, 1.5])
    relief = random.uniform(0, 1.5) * _waves(places, random)
    bases, bodies, levels = _ground(kind, places, deepest, random)
    bases = np.maximum.accumulate(bases + relief[:, None] * (bases > 0), axis=1)
    slopes = np.zeros(len(levels))
    if kind == "gradient":
        slopes = random.uniform(0.03, 0.08, len(levels)) * (random.uniform(size=len(levels)) < 0.75)
    tops = np.append(0.0, bases.mean(axis=0))
    # A contrast is that at the boundary, so what a gradient gains is carried into the formations below.
    levels = levels + np.append(0.0, np.cumsum(slopes[: len(levels) - 1] * np.diff(tops)[: len(levels) - 1]))
    ratios, deviations = np.log(random.uniform(8, 15, len(levels))), random.uniform(0.2, 0.35, (len(levels), 2))
    correlation = random.uniform(0.5, 0.85)
    made, truth = [], []
    for index in range(count):
        end = deepest * (random.uniform(0.5, 0.9) if random.uniform() < 0.25 else 1.0)
        depths = np.arange(1.0, end, spacing)
        own = bodies[np.searchsorted(bases[index], depths, side="right")]
        noise = random.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], len(depths)) * deviations[own]
        noise += random.normal(0, 0.08) + random.normal(0, 0.06, len(levels))[own, None]
        is_outlier = random.uniform(size=len(depths)) < OUTLIERS
        noise[is_outlier] += random.choice([-1, -1, 1]) * np.log(random.uniform(2, 4, (is_outlier.sum(), 2)))
        limits = levels[own] + slopes[own] * (depths - tops[own])
        values = np.exp(np.column_stack([limits + ratios[own], limits]) + noise)
        tests = tuple(PressuremeterTest(float(z), reported=_result(pair, random)) for z, pair in zip(depths, values))
        east, north = places[index] * SIDE * max(1.0, math.sqrt(count / 40))
        position = (700_000 + float(east), 6_600_000 + float(north))
        made.append(Boring(f"B{index + 1}", position, ground_level=50 + float(relief[index]), tests=tests))
        truth.append(own.tolist())
    return KnownSite(Site(tuple(made)), [[test.reported for test in one.tests if test.reported] for one in made], truth)


def share_right(known: KnownSite, borings: Sequence[Boring]) -> float:
    """The share of all tests that are in the right formation, once each true one is matched with one proposed."""
    names = list(dict.fromkeys(span.formation for boring in borings for span in boring.spans))
    table = np.zeros((max(map(max, known.formations)) + 1, len(names)))
    for boring, formations in zip(borings, known.formations):
        for test, formation in zip(boring.tests, formations):
            if span := span_at(boring.spans, test.depth):
                table[formation, names.index(span.formation)] += 1
    return float(table[linear_sum_assignment(-table)].sum() / sum(map(len, known.formations)))


def _ground(kind: str, places: Array, deepest: float, random: np.random.RandomState) -> tuple[Array, Array, Array]:
    """The depths of the layers' bases at each place, each layer's formation, and each formation's ln p_L*."""
    count = random.randint(3, 6) if kind in ("level", "crust", "pinch-out") else random.randint(2, 5)
    means = 2.0 + random.dirichlet(np.full(count, 3.0)) * (deepest - 2.0 * count)
    thicknesses = np.column_stack([mean * (1 + 0.15 * _waves(places, random)) for mean in means[:-1]])
    steps = np.log(random.uniform(*CONTRASTS, count - 1))
    if kind == "crust":
        steps[0] *= -1
    elif count > 3:
        steps[random.randint(1, count - 1)] *= -1
    levels = np.append(0.0, np.cumsum(steps))
    levels += math.log(random.uniform(150, 450)) - levels.min()
    bodies, angle = np.arange(count), random.uniform(0, 2 * math.pi)
    across = (places - 0.5) @ [math.cos(angle), math.sin(angle)]
    if kind == "pinch-out":
        thicknesses[:, random.randint(count - 1)] *= np.clip(4 * (across + random.uniform(0, 0.25)), 0, 1.6)
    bases, contrast = thicknesses.cumsum(axis=1), math.log(random.uniform(*CONTRASTS))
    if kind == "channel":
        floor = random.uniform(0.25, 0.5) * deepest * np.maximum(1 - (across / random.uniform(0.15, 0.3)) ** 2, 0)
        bases, levels = np.column_stack([floor, bases]), np.append(levels[0] - contrast, levels)
        bodies = np.arange(count + 1)
    if kind == "lenses":
        reach = np.linalg.norm(places - random.uniform(0.25, 0.75, 2), axis=1) / random.uniform(0.3, 0.45)
        half, host = random.uniform(1.25, 2.25) * np.sqrt(np.maximum(1 - reach**2, 0)), int(means.argmax())
        if random.uniform() < 0.5:  # Inside a formation, which goes on below it, and is still one formation.
            middle = means[:host].sum() + means[host] * random.uniform(0.35, 0.65)
            bases = np.column_stack([bases[:, :host], middle - half, middle + half, bases[:, host:]])
            bodies = np.insert(bodies, host, [host, count])
            level = levels[host] + random.choice([-1, 1]) * contrast
        else:
            host = random.randint(count - 1)
            middle = bases[:, host]
            bases = np.column_stack([bases[:, :host], middle - half, middle + half, bases[:, host + 1 :]])
            bodies, level = np.insert(bodies, host + 1, count), levels[host : host + 2].min() - contrast
        levels = np.append(levels, level)
    return bases, bodies, levels


def _waves(places: Array, random: np.random.RandomState) -> Array:
    """A smooth surface, of mean 0 and deviation 1."""
    phases = places @ random.normal(0, 4, (2, 8)) + random.uniform(0, 2 * math.pi, 8)
    return np.asarray(np.cos(phases).sum(axis=1) / 2)


def _result(values: Array, random: np.random.RandomState) -> Result:
    modulus, limit = values
    lacks_modulus, lacks_limit = random.uniform(size=2) < MISSING
    return Result(
        Source.REPORTED,
        None if lacks_modulus else float(modulus),
        net_limit_pressure=None if lacks_limit else min(float(limit), PROBE_CAPACITY),
        limit_is_lower_bound=bool(limit > PROBE_CAPACITY and not lacks_limit),
    )
