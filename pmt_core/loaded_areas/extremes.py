"""The search for the greatest and the least settlement under one load, at places that belong to its own shape."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..site.plan.positions import Array
from .field import StressField
from .ground import SiteGround
from .loads import grown
from .movement import Movement, movement_at
from .stress import LoadedEdges

INSET = 1e-4
"""Places on an edge are this far (m) inside it, where the pressure and the floor are the load's own."""
USUAL_SPACING = 5.0  # m
FEWEST_STEPS, MOST_STEPS = 4, 24
MOST_CORNERS = 100
REFINEMENTS = (0.4, 0.15, 0.05)
"""Shares of the lattice's step."""
_AROUND = np.array([(along, across) for along in (-1, 0, 1) for across in (-1, 0, 1) if along or across])


class Samples(NamedTuple):
    places: Array
    movement: Movement


def sides_of(shape: BaseGeometry) -> tuple[Array, Array]:
    """A corner of the least rectangle round the shape, and its two sides from there, the shorter first."""
    hull = np.array(shape.convex_hull.exterior.coords)
    along = np.diff(hull, axis=0)[:: math.ceil(len(hull) / MOST_CORNERS)]
    along /= np.linalg.norm(along, axis=1)[:, None]
    axes = np.stack([along, along[:, ::-1] * (-1, 1)], axis=1)
    lengths = np.ptp(axes @ hull.T, axis=2)
    best = lengths.prod(axis=1).argmin()
    corner = (axes[best] @ hull.T).min(axis=1) @ axes[best]
    return corner, (lengths[best, :, None] * axes[best])[lengths[best].argsort()]


def search(ground: SiteGround, field: StressField, shape: BaseGeometry, hints: Array) -> Samples:
    """The corners, the edges and a lattice along the shape's axes, refined round the extremes.

    `hints` are other places worth trying, such as borings. The extremes themselves are found with every load exact.
    """
    inner = grown(shape, -INSET)
    outline = LoadedEdges.of([(shape if inner.is_empty else inner, 1.0, 0.0)])
    corner, sides = sides_of(shape)
    counts = [2 * math.ceil(round(np.linalg.norm(side) / USUAL_SPACING / 2, 3)) for side in sides]
    counts = np.clip(counts, FEWEST_STEPS, MOST_STEPS).tolist()
    lattice = np.stack(np.meshgrid(*(np.linspace(0, 1, count + 1) for count in counts)), axis=-1).reshape(-1, 2)
    steps, stresses_at = sides / np.array(counts)[:, None], field.within(shape.bounds)
    stride = math.ceil(len(outline.starts) / MOST_CORNERS)
    rim = [outline.starts[::stride], ((outline.starts + outline.ends) / 2)[::stride]]

    def tried(wanted: Array) -> Array:
        places = _brought_inside(outline, wanted)
        return np.column_stack([places, *movement_at(ground, field, places, stresses_at(places))])

    found = tried(np.concatenate([*rim, corner + lattice @ sides, hints]))
    for share in REFINEMENTS:
        best = found[_extremes(Movement(*found[:, 2:].T)), :2]
        found = np.concatenate([found, tried((best[:, None, :] + share * _AROUND @ steps).reshape(-1, 2))])
    chosen = _extremes(Movement(*found[:, 2:].T))
    places = found[chosen, :2]
    found[chosen, 2:] = np.column_stack(movement_at(ground, field, places, field.at(places)))
    return Samples(found[:, :2], Movement(*found[:, 2:].T))


def _extremes(movement: Movement) -> list[int]:
    settlement = np.where(np.isnan(movement.settlement), movement.compression, movement.settlement)
    return sorted({int(settlement.argmax()), int(settlement.argmin()), int(movement.safety.argmin())})


def _brought_inside(outline: LoadedEdges, places: Array) -> Array:
    """A place outside goes to the nearest point of the outline."""
    is_outside = outline.stresses(places, np.zeros(1))[:, 0] < 0.99
    offsets, edges = places[is_outside, None, :] - outline.starts, outline.ends - outline.starts
    along = np.clip((offsets * edges).sum(axis=2) / (edges * edges).sum(axis=1), 0, 1)
    gaps = offsets - along[..., None] * edges
    moved = places.copy()
    moved[is_outside] -= gaps[np.arange(len(gaps)), (gaps * gaps).sum(axis=2).argmin(axis=1)]
    return moved
