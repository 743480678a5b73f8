"""The points that a map is drawn from."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...crs import Point
from ...errors import CalculationError
from ...language import tr, trn
from ...notice import Names, Notice, WithNotices, sentences
from ..plan.frame import Frame
from ..plan.positions import Array, Indices
from ..point_status import PointStatus

COINCIDENT = 0.1  # m
WIDEST_SITE = 200_000.0  # m
FEWEST_POSITIONS = 3
LEAST_BREADTH = 0.001
"""A share of the points' length. Anything narrower, or narrower than `COINCIDENT`, is a line."""


@dataclass(frozen=True)
class Observation:
    name: str
    point: Point | None
    value: float | None
    statuses: tuple[PointStatus, ...] = ()


@dataclass(frozen=True, eq=False)
class Survey(WithNotices):
    frame: Frame
    names: tuple[str, ...]
    positions: Array
    values: Array
    places: tuple[Indices, ...]
    """For each distinct position, the points that stand there."""
    notices: tuple[Notice, ...]

    def mean_by_place(self, per_point: Array) -> Array:
        counts = np.array([len(place) for place in self.places])
        sums = np.add.reduceat(per_point[np.concatenate(self.places)], np.cumsum(counts) - counts)
        return (sums.T / counts).T

    @property
    def distinct_positions(self) -> Array:
        return self.mean_by_place(self.positions)

    @property
    def place_names(self) -> list[str]:
        return [" + ".join(dict.fromkeys(self.names[point] for point in place)) for place in self.places]


def gather(observations: Sequence[Observation], layer_system: str) -> Survey:
    """The usable observations in local metres. `layer_system` is WKT or "EPSG:n", or empty where there is none."""
    names, points, values, unplaced, empty = [], [], [], [], []
    for each in observations:
        if each.point is None or not all(map(math.isfinite, each.point)):
            unplaced.append(each.name)
        elif each.value is None or not math.isfinite(each.value):
            empty.append(each.name)
        else:
            names.append(each.name)
            points.append(each.point)
            values.append(each.value)
    notices = [*left_out_notices(unplaced, empty), *status_notices(observations)]
    if len(points) < FEWEST_POSITIONS:
        shortage = tr(
            "A map needs at least three points with a position and a value, and the layer has {count}.",
            count=len(points),
        )
        raise CalculationError(" ".join([shortage, *sentences(notices)]))
    if not layer_system:
        notices.append(
            Notice.note(
                "no_coordinate_system", "The points have no coordinate system. Their coordinates are taken as metres."
            )
        )
    frame = Frame.around(points, layer_system)
    positions = frame.to_local(np.array(points, dtype=float))
    if (extent := np.ptp(positions, axis=0).max()) > WIDEST_SITE:
        notices.append(
            Notice.note(
                "points_too_far_apart",
                "The points spread over {distance:.0f} km, too far for one site. Check their positions.",
                distance=extent / 1000,
            )
        )
    survey = Survey(frame, tuple(names), positions, np.array(values, dtype=float), places_of(positions), tuple(notices))
    _require_an_area(survey.distinct_positions)
    return survey


def left_out_notices(unplaced: Sequence[str], empty: Sequence[str]) -> list[Notice]:
    no_position = Notice.note(
        "no_position",
        "Left out {count} point with no position: {names}.",
        "Left out {count} points with no position: {names}.",
        count=len(unplaced),
        names=Names(unplaced),
    )
    no_value = Notice.note(
        "points_without_value",
        "Left out {count} point with no value: {names}.",
        "Left out {count} points with no value: {names}.",
        count=len(empty),
        names=Names(empty),
    )
    return [no_position] * bool(unplaced) + [no_value] * bool(empty)


def status_notices(observations: Sequence[Observation]) -> list[Notice]:
    """One for each status, with the names of the points that have it."""
    names: dict[PointStatus, list[str]] = {}
    for each in observations:
        for status in each.statuses:
            names.setdefault(status, []).append(each.name)
    return [status.notice(Names(dict.fromkeys(found))) for status, found in names.items()]


def places_of(positions: Array) -> tuple[Indices, ...]:
    """For each distinct position, the points that stand there."""
    pairs = cKDTree(positions).query_pairs(COINCIDENT, output_type="ndarray")
    links = coo_matrix((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(len(positions),) * 2)
    _, place_of = connected_components(links, directed=False)
    return tuple(np.split(place_of.argsort(kind="stable"), np.cumsum(np.bincount(place_of))[:-1]))


def _require_an_area(positions: Array) -> None:
    if len(positions) < FEWEST_POSITIONS:
        raise CalculationError(
            trn(
                "A map needs at least three points more than {gap:g} m apart, and these stand at {count} position. "
                "If they are in degrees, set the layer's coordinate system.",
                "A map needs at least three points more than {gap:g} m apart, and these stand at {count} positions. "
                "If they are in degrees, set the layer's coordinate system.",
                len(positions),
                gap=COINCIDENT,
            )
        )
    centred = positions - positions.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    breadth, length = np.ptp(centred @ axes, axis=0)
    if breadth < max(COINCIDENT, LEAST_BREADTH * length):
        raise CalculationError(
            tr("The points lie on one line, and say nothing of the ground on either side. A map needs a point off it.")
        )
