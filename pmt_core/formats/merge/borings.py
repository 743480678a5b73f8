"""Merging all that an import found into a site, leaving what it does not touch as it was."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ...model.site import Boring, Site
from ...progress import Progress
from ...text import listed, plain
from ..account import sentence
from ..findings import Findings, FoundBoring
from ..options import ImportOptions
from ..tables.wording.meanings import MEANINGS
from .arrivals import Records, follow_user_changes
from .combining import agree, outcome
from .formations import with_formations, with_typed_profiles
from .plausibility import check_site, check_values
from .positions import Position, locate, with_given_system
from .pressuremeter import TestMerger
from .probes import check_probes, merge_probes
from .strata import with_strata

Item = TypeVar("Item")

_SAME_SPOT = 0.02  # m
_LOGGER_ERROR = 500.0  # m
_SAME_LEVEL = 0.1
"""In m. It moves the pressure at rest by less than 1 kPa."""


class Merged(NamedTuple):
    site: Site
    tests_added: int
    tests_changed: int


def merge(stored: Site, findings: Findings, options: ImportOptions, progress: Progress) -> Merged:
    site = with_given_system(stored, options, findings)
    crs_wkt, positions = locate(site, options, findings)
    probes = merge_probes(site, findings, options.replace)
    test_merger = TestMerger(probes, findings, options)
    read = Records(findings.borings, positions, findings.strata, findings.tests, findings.lost, findings.spans)
    taken, arrivals = follow_user_changes(site, read, findings, options.replace)
    described = _grouped(taken.borings, lambda found: found.name)
    located = _grouped(taken.positions, lambda position: position.found.name)
    strata = _grouped(taken.strata, lambda found: found.boring)
    tests = _grouped(taken.tests, lambda found: found.boring)
    lost = _grouped(taken.lost, lambda pair: pair[0])
    spans = _grouped(taken.spans, lambda found: found.boring)
    logged = (name for name, own in spans.items() if any(one.span.base > one.span.top for one in own))
    names = dict.fromkeys([*described, *strata, *tests, *lost, *logged])
    existing = {boring.name for boring in site.borings}
    borings = [*site.borings, *(Boring(name) for name in names if name not in existing)]
    for index, boring in enumerate(progress.part(0, 0.5).over(borings)):
        name = boring.name
        if name in names:
            boring = _with_position(boring, located.get(name, []), findings, options.replace)
            records = described.get(name, [])
            boring = _with_value(boring, "ground_level", records, findings, options.replace)
            boring = _with_value(boring, "water_depth", water_records(records, findings), findings, options.replace)
            boring = with_strata(boring, strata.get(name, []), findings, options.replace)
            borings[index] = test_merger.merge(boring, tests.get(name, []), [entry for _, entry in lost.get(name, [])])
    merged = replace(site, borings=tuple(borings), probes=probes, crs_wkt=crs_wkt, arrivals=arrivals)
    merged = with_formations(merged, spans, findings, options.replace)
    merged = with_typed_profiles(merged, findings, options.replace)
    check_values(findings)
    progress.reach(0.8)
    check_probes(merged, findings)
    check_site(merged, set(names), findings)
    return Merged(merged, test_merger.added, test_merger.changed)


def _grouped(items: Iterable[Item], key: Callable[[Item], str]) -> dict[str, list[Item]]:
    groups: dict[str, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _with_position(boring: Boring, positions: Sequence[Position], findings: Findings, replaces: bool) -> Boring:
    surveyed = [position for position in positions if not position.found.from_logger]
    if not surveyed:
        if not positions or boring.position:
            return boring
        findings.note(
            positions[0].found.place,
            sentence("boring {boring} is placed by the logger's GPS, which is rough.", boring=boring.name),
        )
        return replace(boring, position=positions[0].point, position_is_from_logger=True)
    point, place = surveyed[0].point, surveyed[0].found.place
    for other in surveyed[1:]:
        if (gap := math.dist(point, other.point)) > _SAME_SPOT:
            findings.set_aside(
                other.found.place,
                sentence(
                    "boring {boring} is also in {place}, {gap:.2f} m away. Keep one position.",
                    boring=boring.name,
                    place=place,
                    gap=gap,
                ),
            )
    logged = [position.point for position in positions if position.found.from_logger]
    if boring.position and boring.position_is_from_logger:
        logged.append(boring.position)
    elif boring.position:
        gap = math.dist(point, boring.position)
        if gap > _SAME_SPOT:
            findings.warn(
                place,
                sentence(
                    "boring {boring} is {gap:.2f} m from its position in the site. {outcome}",
                    boring=boring.name,
                    gap=gap,
                    outcome=outcome(replaces),
                ),
            )
        if gap <= _SAME_SPOT or not replaces:
            return boring
    if logged and (gap := min(math.dist(point, fix) for fix in logged)) > _LOGGER_ERROR:
        findings.warn(
            place,
            sentence(
                "boring {boring} is {gap:.1f} km from its logger's GPS. Check the position.",
                boring=boring.name,
                gap=gap / 1000,
            ),
        )
    return replace(boring, position=point, position_is_from_logger=False)


def _with_value(boring: Boring, part: str, found: Sequence[FoundBoring], findings: Findings, replaces: bool) -> Boring:
    given = [(record.place, value) for record in found if (value := getattr(record, part)) is not None]
    if not given:
        return boring
    (place, value), old, label = given[0], getattr(boring, part), MEANINGS[part].label
    for other_place, other in given[1:]:
        if not agree(value, other):
            findings.set_aside(
                other_place,
                sentence(
                    "the {label} of {boring} is {other:g} m here and {value:g} m in {place}, which is used. Keep one.",
                    label=label,
                    boring=boring.name,
                    other=other,
                    value=value,
                    place=place,
                ),
            )
    if agree(old, value):
        return boring
    if old is not None:
        findings.warn(
            place,
            sentence(
                "the {label} of {boring} is {value:g} m, and {old:g} m in the site. {outcome}",
                label=label,
                boring=boring.name,
                value=value,
                old=old,
                outcome=outcome(replaces),
            ),
        )
    return replace(boring, **{part: value}) if old is None or replaces else boring


def water_records(records: Sequence[FoundBoring], findings: Findings) -> list[FoundBoring]:
    """The records that state the water depth, or else the shallowest observation, which lowers net pressures most."""
    given = [record for record in records if record.water_depth is not None]
    observed = sorted((one for one in given if one.water_is_observed), key=lambda one: one.water_depth or 0)
    chosen = [record for record in given if not record.water_is_observed] or observed[:1]
    if not observed:
        return chosen
    depth = chosen[0].water_depth or 0
    others = dict.fromkeys(one.water_depth or 0 for one in observed)
    if differing := [plain(other) for other in others if abs(other - depth) > _SAME_LEVEL]:
        findings.warn(
            chosen[0].place,
            sentence(
                "the water depth of {boring} is taken from here as {depth:g} m, though its tests or strikes also "
                "give {others} m. Correct the water depth if another holds.",
                boring=chosen[0].name,
                depth=depth,
                others=listed(differing),
            ),
        )
    return chosen
