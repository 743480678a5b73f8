"""The ground model, cut along a section's line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..model.site import Site
from ..notice import Names, Notice
from ..site.plan.positions import Array
from ..site.section import Section
from .geometry import Geometry
from .model import GroundModel
from .values import FormationValues

SAMPLES = 401
GREATEST_MISMATCH = 0.5
"""In m. A boring whose ground or boundaries differ more from those on the line is named."""
ON_THE_LINE = 0.5
"""In m."""
BELOW_THE_BORINGS = 0.04
"""The share of their height by which the formations are carried under the deepest boring."""


@dataclass(frozen=True, eq=False)
class FormationCut:
    """Each array has a level (m) for each chainage. In a section with no levels, the ground is at zero."""

    section: Section
    """With the model's notices, and its ground level at the borings that have none."""
    values: tuple[FormationValues, ...]
    chainages: Array
    surfaces: Array
    """A row for the top of each formation, so that the first is the ground, and a last row for the drawing's floor."""
    proven: Array
    """No boring shows the ground under it."""
    water: Array | None

    @property
    def ground(self) -> Array:
        return self.surfaces[0]

    @property
    def floor(self) -> float:
        return float(self.surfaces[-1, 0])

    @property
    def shown(self) -> list[int]:
        """The formations that lie on the line, or in one of its borings."""
        met = {span.formation for station in self.section.stations for span in station.boring.spans}
        thickest = -np.diff(self.surfaces, axis=0).min(axis=1)
        return [at for at, one in enumerate(self.values) if thickest[at] > 0 or one.formation.name in met]

    def outlines(self, index: int, only_proven: bool = False) -> Iterator[Array]:
        """A ring of (chainage, level) rows for each body of a formation, or of its proven part."""
        top, base = self.surfaces[index : index + 2]
        if only_proven:
            base = np.clip(self.proven, base, top)
        edges = np.flatnonzero(np.diff(np.concatenate([[0], top - base > 1e-6, [0]])))
        for start, end in edges.reshape(-1, 2):
            body = slice(max(start - 1, 0), end + 1)
            along = self.chainages[body]
            yield np.vstack([np.column_stack([along, top[body]]), np.column_stack([along, base[body]])[::-1]])


def cut_formations(site: Site, section: Section, model: GroundModel | None = None) -> FormationCut | None:
    """None where no boring has both a position and a formation. `section` and `model` are those of `site`."""
    if not any(boring.spans and boring.position for boring in site.borings):
        return None
    model = model or GroundModel.of(site)
    geometry = model.geometry
    section = _levelled(section, geometry)
    own = [station.chainage for station in section.stations]
    chainages = np.unique(np.round([*np.linspace(*section.extent, SAMPLES), *section.bends, *own], 6))
    places = section.places_at(chainages)
    levels = geometry.ground_levels(places) if section.has_levels else None
    ground = np.zeros(len(places)) if levels is None else levels
    tops = ground - _top_depths(geometry, places)
    proven = ground - geometry.proven_depths(places)
    lowest = min(proven.min(), *(one.ground_level - one.depth_reached for one in section.stations))
    floor = lowest - BELOW_THE_BORINGS * (ground.max() - lowest)
    surfaces = np.vstack([np.maximum(tops, floor), np.full(len(places), floor)])
    depths = geometry.water_depths(places)
    notices = (*section.notices, *_own_notices(section, geometry), *_mismatches(section, geometry))
    water = None if depths is None else ground - depths
    return FormationCut(replace(section, notices=notices), tuple(model.values), chainages, surfaces, proven, water)


def _top_depths(geometry: Geometry, places: Array) -> Array:
    """A row for each formation."""
    return np.vstack([np.zeros(len(places)), geometry.thicknesses(places).cumsum(axis=1).T[:-1]])


def _levelled(section: Section, geometry: Geometry) -> Section:
    places = section.places_at(np.array([station.chainage for station in section.stations]))
    levels = geometry.ground_levels(places)
    if levels is None or not section.has_levels:
        return section
    stations = (
        replace(station, ground_level=level) if station.boring.ground_level is None else station
        for station, level in zip(section.stations, levels.tolist())
    )
    return replace(section, stations=tuple(stations))


def _own_notices(section: Section, geometry: Geometry) -> Iterator[Notice]:
    """The model's notices, for the borings that are drawn."""
    drawn = {station.boring.name for station in section.stations}
    for notice in geometry.notices:
        if names := Names(name for name in notice.values["names"] if name in drawn):
            yield replace(notice, phrase=replace(notice.phrase, values=(("names", names),)))


def _mismatches(section: Section, geometry: Geometry) -> list[Notice]:
    passages = {passage.boring.name: passage for passage in geometry.passages}
    stations = [one for one in section.stations if abs(one.offset) > ON_THE_LINE and one.boring.name in passages]
    places = section.places_at(np.array([station.chainage for station in stations]))
    levels = geometry.ground_levels(places) if section.has_levels else None
    on_line = (0.0 if levels is None else levels) - _top_depths(geometry, places)
    misses = {}
    for station, tops in zip(stations, on_line.T):
        passage = passages[station.boring.name]
        own = station.ground_level - np.cumsum([0.0, *passage.thicknesses[: passage.last]])
        if (miss := float(np.abs(own - tops[: len(own)]).max())) > GREATEST_MISMATCH:
            misses[station.boring.name] = miss
    notice = Notice.note(
        "boring_off_the_line",
        "{names}: The boring stands off the line, where the ground is different. Its column shows what it met, and "
        "the section shows the model on the line.",
        names=Names(misses),
    )
    return [notice] * bool(misses)
