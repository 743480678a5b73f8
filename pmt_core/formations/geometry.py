"""Where the formations lie between the borings.

The ground level and each formation's thickness are kriged, and the thicknesses are stacked from the ground down. So
the surfaces never cross, and pass through every boring whose formations are in order.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import MultiPoint, Point
from shapely.prepared import PreparedGeometry, prep

from ..errors import CalculationError
from ..language import tr
from ..model.formations import Formation, Span
from ..model.site import Boring
from ..model.strata_rows import SAME_DEPTH
from ..notice import Names, Notice, WithNotices
from ..site.geostatistics.survey import places_of
from ..site.plan.frame import Frame
from ..site.plan.positions import Array
from .fields import Field, Thickness

LEAST_REACH = 10.0
"""In m. A boring proves the ground this far around it, or half the usual spacing if that is more."""
DISAGREEMENT = 0.1
"""In m, between borings at one place."""


@dataclass(frozen=True)
class Passage:
    """What one boring shows of the formations."""

    boring: Boring
    thicknesses: tuple[float, ...]
    """In m, for each formation of the site. Ground in no formation counts with the formation above it."""
    last: int
    """The formation in which the boring ends, whose thickness is only a least one. Of those below, it shows nothing."""
    is_in_order: bool
    has_gaps: bool

    @property
    def end(self) -> float:
        return self.boring.spans[-1].base


def passage_of(boring: Boring, formations: Sequence[Formation]) -> Passage:
    """The boring has one span at least."""
    rank, spans = {formation.name: index for index, formation in enumerate(formations)}, boring.spans
    thicknesses = [0.0] * len(formations)
    for span in without_gaps(spans):
        thicknesses[rank[span.formation]] += span.base - span.top
    ranks = [rank[span.formation] for span in spans]
    has_gaps = any(span.top > above + SAME_DEPTH for above, span in zip([0.0, *(one.base for one in spans)], spans))
    return Passage(boring, tuple(thicknesses), max(ranks), ranks == sorted(ranks), has_gaps)


def without_gaps(spans: Sequence[Span]) -> list[Span]:
    """The first span is carried up to the ground, and each other down to the next."""
    tops = [0.0, *(span.top for span in spans[1:])]
    bases = [*tops[1:], spans[-1].base]
    return [Span(top, base, span.formation, span.is_proposed) for top, base, span in zip(tops, bases, spans)]


class Geometry(WithNotices):
    """Places are arrays of (east, north) rows, in the local metres of `frame`."""

    def __init__(self, formations: Sequence[Formation], borings: Sequence[Boring], system: str) -> None:
        self.formations = tuple(formations)
        self.passages = [passage_of(one, formations) for one in borings if one.spans and one.position]
        """The borings that shape the model."""
        if not self.passages:
            raise CalculationError(tr("No boring has both a position and a formation."))
        placed = [one for one in borings if one.position]
        self.frame = Frame.around([one.position for one in placed if one.position], system)
        self._placed = placed
        self._places = self.frame.to_local(np.array([one.position for one in placed], dtype=float))
        self.positions = self._places[[bool(one.spans) for one in placed]]
        """One for each passage."""
        self.deepest = max(passage.last for passage in self.passages)
        """The lowest formation that any boring meets. It extends downward."""
        self.notices = (*_notices(borings, self.passages), *_merged_notices(self.passages, self.positions))

    def thicknesses(self, places: Array) -> Array:
        """In m, with a row for each place and a column for each formation. The deepest is infinite."""
        found = np.zeros((len(places), len(self.formations)))
        given_up = np.zeros(len(places))
        for index, field in enumerate(self._thickness_fields):
            found[:, index], given_up = field.at(places, given_up)
        found[found < SAME_DEPTH] = 0.0
        found[:, self.deepest] = math.inf
        return found

    def ground_levels(self, places: Array) -> Array | None:
        """None where no boring has a level."""
        return self._level_field.at(places) if self._level_field else None

    def water_depths(self, places: Array) -> Array | None:
        """None where no boring has water. The water's level is kriged if the ground's is known, or else its depth."""
        if self._water_field is None:
            return None
        levels = self.ground_levels(places)
        water = self._water_field.at(places)
        return np.maximum((0.0 if levels is None else levels) - water, 0.0)

    def reached_tops(self, places: Array) -> dict[str, Array]:
        """For each formation that some boring falls short of, the depth (m) of its top by its level in the others."""
        levels = self.ground_levels(places)
        ground = 0.0 if levels is None else levels
        return {name: np.maximum(ground - field.at(places), 0.0) for name, field in self._top_fields.items()}

    def proven_depths(self, places: Array) -> Array:
        """The depth (m) of a surface through the borings' ends, under which the model is a guess. Far off, zero."""
        is_near = [self._explored.contains(Point(*place)) for place in places]
        return np.where(is_near, self._end_field.at(places), 0.0)

    @cached_property
    def _reach(self) -> float:
        gaps = cKDTree(self.positions).query(self.positions, 2)[0][:, 1] if len(self.positions) > 1 else [0.0]
        return max(LEAST_REACH, float(np.median(gaps)) / 2)

    @cached_property
    def _explored(self) -> PreparedGeometry:
        return prep(MultiPoint(self.positions.tolist()).convex_hull.buffer(self._reach))

    @cached_property
    def _end_field(self) -> Field:
        """A short boring beside a deep one does not undo what that proves."""
        ends = np.array([passage.end for passage in self.passages])
        beside = cKDTree(self.positions).query_ball_point(self.positions, self._reach)
        return Field(self.positions, np.array([ends[near].max() for near in beside]))

    @cached_property
    def _thickness_fields(self) -> list[Thickness]:
        last = np.array([passage.last for passage in self.passages])
        thicknesses = np.array([passage.thicknesses for passage in self.passages])
        return [
            Thickness(self.positions, thicknesses[:, index], last > index, last == index)
            for index in range(self.deepest)
        ]

    @cached_property
    def _top_fields(self) -> dict[str, Field]:
        last, levels = np.array([passage.last for passage in self.passages]), self.ground_levels(self.positions)
        bases = np.array([passage.thicknesses for passage in self.passages]).cumsum(axis=1)
        base_levels = (0.0 if levels is None else levels[:, None]) - bases
        return {
            self.formations[index].name: Field(self.positions[last >= index], base_levels[last >= index, index - 1])
            for index in range(1, self.deepest + 1)
            if (last >= index).sum() < len(self._placed)
        }

    @cached_property
    def _level_field(self) -> Field | None:
        return _field_of(self._places, [one.ground_level for one in self._placed])

    @cached_property
    def _water_field(self) -> Field | None:
        levels = self.ground_levels(self._places)
        depths = [one.water_depth for one in self._placed]
        grounds = [0.0] * len(depths) if levels is None else levels.tolist()
        return _field_of(self._places, [None if z is None else level - z for level, z in zip(grounds, depths)])


def _field_of(positions: Array, values: Sequence[float | None]) -> Field | None:
    known = [value is not None for value in values]
    return Field(positions[known], np.array([one for one in values if one is not None])) if any(known) else None


def _merged_notices(passages: Sequence[Passage], positions: Array) -> list[Notice]:
    names: list[str] = []
    for place in places_of(positions):
        if len(place) > 1:
            own = [passages[index] for index in place]
            bases = np.array([one.thicknesses for one in own]).cumsum(axis=1)
            is_passed = np.arange(bases.shape[1]) < np.array([[one.last] for one in own])
            if (bases.max(axis=0) - np.where(is_passed, bases, np.inf).min(axis=0) > DISAGREEMENT).any():
                names += [one.boring.name for one in own]
    notice = Notice.doubt(
        "formations_at_one_place",
        "{names}: The borings stand at one place, and their formations differ. The model takes their mean "
        "thicknesses. Check their positions.",
        names=Names(names),
    )
    return [notice] * bool(names)


def passage_notices(passages: Sequence[Passage]) -> list[Notice]:
    notices = []
    if names := Names(one.boring.name for one in passages if not one.is_in_order):
        notices.append(
            Notice.doubt(
                "formation_out_of_order",
                "{names}: The formations are not in the site's order, or one comes back lower down. The model keeps "
                "their thicknesses, and stacks them in the site's order. Change the order, or name a formation for "
                "the lens.",
                names=names,
            )
        )
    if names := Names(one.boring.name for one in passages if one.has_gaps):
        notices.append(
            Notice.note(
                "formation_gap",
                "{names}: Some ground is in no formation. It counts with the formation above, or at the surface with "
                "the one below.",
                names=names,
            )
        )
    return notices


def _notices(borings: Sequence[Boring], passages: Sequence[Passage]) -> tuple[Notice, ...]:
    notices = passage_notices(passages)
    if names := Names(one.name for one in borings if not (one.spans and one.position)):
        notices.append(
            Notice.note(
                "boring_not_in_model",
                "{names}: With no position or no formation, the boring does not shape the model.",
                names=names,
            )
        )
    return tuple(notices)
