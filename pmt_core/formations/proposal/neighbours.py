"""Lets the borings round each one say where its boundaries are likely to be."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...model.site import Array, Boring
from ...site.plan.frame import Frame
from .boundaries import LEAST_SPREAD, LOGISTIC_SCALE, Expectation, expectation_of, gap_depths
from .fitting import Fit

NEIGHBOURS, ROUNDS = 6, 2
FEWEST_BORINGS = 4


def places_of(borings: Sequence[Boring], system: str) -> Array:
    """In local metres, and NaN for a boring that has no position."""
    places, positions = np.full((len(borings), 2), np.nan), [one.position for one in borings if one.position]
    if positions:
        local = Frame.around(positions, system).to_local(np.array(positions, dtype=float))
        places[[bool(one.position) for one in borings]] = local
    return places


def with_neighbours(fit: Fit, borings: Sequence[Boring], places: Array) -> Fit:
    """A base is expected at its neighbours' depth or level, or at the site's, whichever foretells the bases best."""
    placed = np.flatnonzero(np.isfinite(places).all(axis=1))
    if len(placed) < FEWEST_BORINGS or len(fit) == 1:
        return fit
    distances, nearest = cKDTree(places[placed]).query(places[placed], min(NEIGHBOURS + 1, len(placed)))
    others, closeness = np.zeros((len(places), nearest.shape[1]), dtype=int), np.zeros((len(places), nearest.shape[1]))
    others[placed] = placed[nearest]
    usual = max(1.0, float(np.median(distances[:, 1])))
    closeness[placed] = (placed[nearest] != placed[:, None]) / (0.25 + (distances / usual) ** 2)
    levels = np.array([np.nan if one.ground_level is None else one.ground_level for one in borings])
    for _ in range(ROUNDS):
        fit = Fit.of(fit.cells, fit.kept, fit.next_likeness(), _expected(fit, others, closeness, levels))
    return fit


def _expected(fit: Fit, others: Array, closeness: Array, levels: Array) -> Expectation:
    found, depths = fit.boundaries, gap_depths(fit.cells)
    site, seen = expectation_of(fit.cells, found), found.present[..., 1:-1]
    is_seen = seen.sum(axis=2)
    bases = (seen * depths).sum(axis=2) / (is_seen + 1e-9)
    rises = np.nan_to_num(levels[:, None] - levels[others])
    guesses = [np.broadcast_to(site.base, bases.shape)]
    for weights in (is_seen[:, others] * closeness, is_seen[:, others] * (closeness > 0)):
        for carried in (bases[:, others], bases[:, others] + rises):
            guesses.append(((weights * carried).sum(axis=2) + 0.05 * site.base) / (weights.sum(axis=2) + 0.05))
    misses = np.array([(seen * abs(depths - guess[..., None])).sum(axis=(1, 2)) for guess in guesses])
    deviation = (misses.min(axis=0) + 2.0) / (is_seen.sum(axis=1) + 1)
    absent, met = ((one[:, others] * closeness).sum(axis=2) for one in (found.absent, found.present.sum(axis=2)))
    return Expectation(
        np.array(guesses)[misses.argmin(axis=0), np.arange(len(fit))],
        np.maximum(LOGISTIC_SCALE * deviation, LEAST_SPREAD)[:, None],
        (absent + 0.5 * site.absence) / (absent + met + 0.5),
        site.endless,
    )
