"""The profiles that designs are made on: the ground model's at any place, and those that are typed outright."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..errors import CalculationError
from ..ground.layered import LayeredProfile, layered_fields
from ..ground.slices import Measure
from ..language import tr
from ..model.formations import TypedProfile
from ..model.site import Boring, Site
from ..notice import Notice, Phrase, phrase
from ..site.plan.positions import Array
from ..text import listed
from .beds import formation_bed, stacked, typed_bed, unusual_values, unusual_weight
from .doubts.boundaries import Boundaries
from .doubts.evidence import Evidence
from .doubts.witnesses import Neighbour, Witness
from .geometry import without_gaps
from .model import GroundModel
from .values import FormationValues

THINNEST = 0.02
"""Kriging leaves a film where a formation pinches out. One that is thinner (m) counts with the formation below."""
MOST_NEIGHBOURS = 12


@dataclass(frozen=True)
class TypedGround(LayeredProfile):
    """A typed profile. All its values are the engineer's own."""

    def notices_between(self, measure: Measure, top: float, base: float) -> list[Notice]:
        weights = (notice for bed in self.beds if bed.overlaps(0.0, base) for notice in unusual_weight(bed))
        loaded = (bed for bed in self.beds if bed.overlaps(top, base))
        return [*weights, *(notice for bed in loaded for notice in unusual_values(bed, list(Measure)))]

    def short_notice(self, needed: float) -> Notice:
        return Notice.note(
            "profile_too_short",
            "The typed profile ends at {proved:.3g} m, and its last layer is carried down to {needed:.3g} m.",
            proved=self.proved_depth,
            needed=needed,
        )

    def short_remedy(self) -> Phrase:
        return phrase("Type the ground below {depth:.3g} m.", depth=self.proved_depth)


@dataclass(frozen=True)
class ModelGround(LayeredProfile):
    """The ground model at one place. Its `boring` has the name of the nearest boring."""

    evidence: Evidence = field(default_factory=Evidence)
    neighbours: Sequence[Neighbour] = ()
    """The borings that speak for this place, nearest first."""
    reached_tops: Mapping[str, float] = field(default_factory=dict)
    """The depth (m) of each formation's top, by its level in the borings that reach it."""

    @property
    def formations(self) -> Mapping[str, FormationValues]:
        return self.evidence.formations

    def notices_between(self, measure: Measure, top: float, base: float) -> list[Notice]:
        return self.evidence.notices_between(self, self.neighbours, measure, top, base)

    def notices_at_bearing(self, depth: float, top: float, base: float) -> list[Notice]:
        boundaries = Boundaries(self, self.neighbours, self.evidence.beds, self.reached_tops)
        return list(boundaries.notices(depth, top, base))


def typed_profile_named(site: Site, name: str) -> TypedProfile:
    """Case and the spaces at the ends count only where they tell two profiles apart."""
    profiles = site.typed_profiles
    exact = [one for one in profiles if one.name == name]
    found = exact or [one for one in profiles if one.name.strip().casefold() == name.strip().casefold()]
    if len(found) == 1:
        return found[0]
    if not profiles:
        raise CalculationError(
            tr('The site has no typed profile, so none is named "{name}". Type one in the Ground tab.', name=name)
        )
    known = listed((one.name for one in profiles), len(profiles))
    raise CalculationError(tr('No typed profile is named "{name}". The site has: {known}.', name=name, known=known))


def typed_ground(site: Site, typed: TypedProfile, **options: Any) -> TypedGround:
    """`options` are passed on to `GroundProfile`."""
    bases = [layer.base for layer in typed.layers]
    if not bases:
        raise CalculationError(tr('The typed profile "{name}" has no layer. Give it one.', name=typed.name))
    if not all(upper < lower for upper, lower in zip([0.0, *bases], bases)):
        raise CalculationError(
            tr('In the typed profile "{name}", each base must be deeper than the one above.', name=typed.name)
        )
    names = [layer.name or tr("layer {number}", number=at) for at, layer in enumerate(typed.layers, 1)]
    beds = stacked([(layer.base, typed_bed(name, layer)) for name, layer in zip(names, typed.layers)])
    place = Boring(typed.name, ground_level=typed.ground_level, water_depth=typed.water_depth)
    return TypedGround(**layered_fields(place, beds), assumptions=site.assumptions, proved_depth=bases[-1], **options)


class ModelProfiles:
    """`radius` (m) is how far a boring speaks for the ground. `options` are passed on to `GroundProfile`."""

    def __init__(self, model: GroundModel, radius: float = 50.0, **options: Any) -> None:
        site = model.site
        if not any(boring.spans for boring in site.borings):
            raise CalculationError(_why_no_model(site))
        self.model, self.radius = model, radius
        self._options = {"assumptions": site.assumptions, **options}
        self._beds = {one.formation.name: formation_bed(one) for one in model.values}
        self._evidence = Evidence(model.values, self._beds)
        self._witnesses = {
            boring.name: Witness(boring, results, site.formations)
            for boring, results in zip(site.borings, model.results)
        }

    def to_local(self, points: Sequence[tuple[float, float]]) -> Array:
        """From the site's coordinate system to the places of the model's geometry."""
        return self.model.geometry.frame.to_local(np.array(points, dtype=float).reshape(-1, 2))

    def at(self, places: Array) -> list[ModelGround]:
        """Places are (east, north) rows in the local metres of the model's geometry. Ask for many at once."""
        geometry, names = self.model.geometry, list(self._beds)
        bases = geometry.thicknesses(places).cumsum(axis=1).round(3).tolist()
        levels, waters = (
            _rounded(find(places), len(places)) for find in (geometry.ground_levels, geometry.water_depths)
        )
        reached = {name: depths.tolist() for name, depths in geometry.reached_tops(places).items()}
        return [
            self._profile(
                Boring(_nearest_logged(near).witness.boring.name, ground_level=level, water_depth=water),
                _without_films(list(zip(own, names)), 0.0),
                near,
                {name: depths[at] for name, depths in reached.items()},
            )
            for at, (own, level, water, near) in enumerate(zip(bases, levels, waters, self._neighbours(places)))
        ]

    def at_borings(self) -> list[ModelGround | None]:
        """For each boring, its own formations, continued downward. None where it has no formation and no position."""
        borings = self.model.site.borings
        placed = [one for one in borings if one.position] if any(one.position and one.spans for one in borings) else []
        found = self.at(self.to_local([one.position for one in placed if one.position])) if placed else []
        kriged = {boring.name: ground for boring, ground in zip(placed, found)}
        return [self._at_boring(boring, kriged.get(boring.name)) for boring in borings]

    def _at_boring(self, boring: Boring, kriged: ModelGround | None) -> ModelGround | None:
        own = Neighbour(self._witnesses[boring.name], 0.0, True)
        layers = [(span.base, span.formation) for span in without_gaps(boring.spans)] if boring.spans else []
        level, water, near = boring.ground_level, boring.water_depth, [own]
        if kriged:
            below = [(bed.stratum.base, bed.name) for bed in kriged.beds]
            layers += _without_films(below, layers[-1][0] if layers else 0.0)
            level = kriged.boring.ground_level if level is None else level
            water = kriged.boring.water_depth if water is None else water
            near += [one for one in kriged.neighbours if one.witness is not own.witness]
        if not layers:
            return None
        place = Boring(boring.name, boring.position, ground_level=level, water_depth=water)
        return self._profile(place, layers, near, kriged.reached_tops if kriged else {})

    def _profile(
        self,
        place: Boring,
        layers: Sequence[tuple[float, str]],
        near: Sequence[Neighbour],
        reached_tops: Mapping[str, float],
    ) -> ModelGround:
        """From (base, formation) layers."""
        joined = [one for one, below in zip(layers, [*layers[1:], None]) if not below or below[1] != one[1]]
        beds = stacked([(base, self._beds[name]) for base, name in joined])
        logged = [one for one in near if one.is_near and one.witness.boring.spans] or [_nearest_logged(near)]
        proved = max(one.witness.end_below(place.ground_level) for one in logged)
        return ModelGround(
            **layered_fields(place, beds),
            proved_depth=proved,
            evidence=self._evidence,
            neighbours=near,
            reached_tops=reached_tops,
            **self._options,
        )

    def _neighbours(self, places: Array) -> list[list[Neighbour]]:
        """The nearest borings that have formations, and any nearer one that has none."""
        found: list[list[Neighbour]] = [[] for _ in places]
        for (witnesses, tree), most in zip(self._trees, (MOST_NEIGHBOURS, 1)):
            if not witnesses or not len(places):
                continue
            distances, indices = tree.query(places, range(1, min(most, len(witnesses)) + 1))
            for near, own_distances, own in zip(found, distances.tolist(), indices.tolist()):
                near += [Neighbour(witnesses[at], far, far <= self.radius) for far, at in zip(own_distances, own)]
        return [sorted(near, key=lambda one: one.distance) for near in found]

    @cached_property
    def _trees(self) -> list[tuple[list[Witness], Any]]:
        placed = [one for one in self._witnesses.values() if one.boring.position]
        groups = [one for one in placed if one.boring.spans], [one for one in placed if not one.boring.spans]
        points = ([one.boring.position for one in group if one.boring.position] for group in groups)
        return [(group, cKDTree(self.to_local(own)) if own else None) for group, own in zip(groups, points)]


def distance_to_borings(profile: ModelGround) -> float:
    """In m, to the nearest boring that has formations."""
    return _nearest_logged(profile.neighbours).distance


def _nearest_logged(near: Sequence[Neighbour]) -> Neighbour:
    return next(one for one in near if one.witness.boring.spans)


def _without_films(layers: Sequence[tuple[float, str]], top: float) -> list[tuple[float, str]]:
    """The (base, formation) layers that have some thickness below `top`."""
    kept = []
    for base, name in layers:
        if top < math.inf and base - top >= THINNEST:
            kept.append((base, name))
            top = base
    return kept


def _rounded(values: Array | None, count: int) -> list[float | None]:
    return [None] * count if values is None else list(values.round(3).tolist())


def _why_no_model(site: Site) -> str:
    if site.typed_profiles:
        return tr(
            'No boring has formations, so there is no ground model. Run "Propose formations", or name a typed profile: '
            "{names}.",
            names=listed(one.name for one in site.typed_profiles),
        )
    return tr(
        'No boring has formations, so there is no ground model. Run "Propose formations", import strata with a column '
        '"formation", or type a profile in the Ground tab.'
    )
