"""Merging all that an import found into a site, leaving what it does not touch as it was."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ...errors import ImportRefusedError
from ...language import tr
from ...model import Boring, Site, Stratum, depth_key
from ...progress import Progress
from ..findings import Findings, FoundBoring, FoundStratum
from ..options import Imported, ImportOptions
from ..tables.wording.meanings import MEANINGS
from .combining import agree, overlay
from .plausibility import check_site, check_values
from .positions import Position, locate
from .pressuremeter import TestMerger, check_probes, merge_probes, outcome

Item = TypeVar("Item")

_SAME_SPOT = 0.02  # m
_LOGGER_ERROR = 500.0  # m


def merge(site: Site, findings: Findings, options: ImportOptions, progress: Progress) -> Imported:
    crs_wkt, positions = locate(site, options, findings)
    probes = merge_probes(site, findings, options.replace)
    test_merger = TestMerger(probes, findings, options.replace)
    described = _grouped(findings.borings, lambda found: found.name)
    located = _grouped(positions, lambda position: position.found.name)
    strata = _grouped(findings.strata, lambda found: found.boring)
    tests = _grouped(findings.tests, lambda found: found.boring)
    names = dict.fromkeys([*described, *strata, *tests])
    existing = {boring.name for boring in site.borings}
    borings = [*site.borings, *(Boring(name) for name in names if name not in existing)]
    for index, boring in enumerate(progress.part(0, 0.5).over(borings)):
        name = boring.name
        if name in names:
            boring = _with_position(boring, located.get(name, []), findings, options.replace)
            for part in ("ground_level", "water_depth"):
                boring = _with_value(boring, part, described.get(name, []), findings, options.replace)
            boring = _with_strata(boring, strata.get(name, []), findings, options.replace)
            borings[index] = test_merger.merge(boring, tests.get(name, []))
    if findings.problems:
        raise ImportRefusedError(findings.problems)
    merged = replace(site, borings=tuple(borings), probes=probes, crs_wkt=crs_wkt)
    check_values(findings)
    progress.reach(0.8)
    check_probes(merged, findings)
    check_site(merged, set(names), findings)
    return Imported(
        merged,
        tuple(dict.fromkeys(findings.notes)),
        tuple(dict.fromkeys(findings.warnings)),
        len(borings) - len(site.borings),
        test_merger.added,
        test_merger.changed,
        findings.rows_read,
    )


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
            tr("boring {boring} is placed by the logger's GPS, which is rough.", boring=boring.name),
        )
        return replace(boring, position=positions[0].point, position_is_from_logger=True)
    point, place = surveyed[0].point, surveyed[0].found.place
    for other in surveyed[1:]:
        if (gap := math.dist(point, other.point)) > _SAME_SPOT:
            findings.refuse(
                other.found.place,
                tr(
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
                tr(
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
            tr(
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
            findings.refuse(
                other_place,
                tr(
                    "the {label} of {boring} is {other:g} m here and {value:g} m in {place}. Keep one.",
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
            tr(
                "the {label} of {boring} is {value:g} m, and {old:g} m in the site. {outcome}",
                label=label,
                boring=boring.name,
                value=value,
                old=old,
                outcome=outcome(replaces),
            ),
        )
    return replace(boring, **{part: value}) if old is None or replaces else boring


def _span(stratum: Stratum) -> tuple[int, int]:
    return depth_key(stratum.top), depth_key(stratum.base)


def _overlap(first: Stratum, second: Stratum) -> bool:
    return depth_key(max(first.top, second.top)) < depth_key(min(first.base, second.base))


def _overlay_stratum(old: Stratum, new: Stratum) -> tuple[Stratum, list[str]]:
    # A soil that was stated is not overruled by one inferred from the same description.
    if new.soil_is_inferred and old.soil and old.description == new.description:
        new = replace(new, soil=None)
    stratum, differences = overlay(old, new, ("soil", "unit_weight", "description", "alpha"))
    if new.soil is None and old.soil_is_inferred and "description" in differences:
        return replace(stratum, soil=None, soil_is_inferred=False), differences
    return stratum if stratum.soil is old.soil else replace(stratum, soil_is_inferred=new.soil_is_inferred), differences


def _gather_strata(found_strata: Sequence[FoundStratum], findings: Findings) -> list[Stratum]:
    gathered: list[FoundStratum] = []
    for found in sorted(found_strata, key=lambda found: _span(found.stratum)):
        if not gathered or not (
            _overlap(gathered[-1].stratum, found.stratum) or _span(gathered[-1].stratum) == _span(found.stratum)
        ):
            gathered.append(found)
            continue
        above = gathered[-1]
        stratum, differences = _overlay_stratum(above.stratum, found.stratum)
        if differences or _span(above.stratum) != _span(found.stratum):
            findings.refuse(
                found.place,
                tr(
                    "this stratum of {boring} overlaps that in {place}. Correct one.",
                    boring=found.boring,
                    place=above.place,
                ),
            )
        else:
            gathered[-1] = replace(above, stratum=stratum)
    return [found.stratum for found in gathered]


def _with_strata(boring: Boring, found: Sequence[FoundStratum], findings: Findings, replaces: bool) -> Boring:
    if not found:
        return boring
    by_span = {_span(stratum): stratum for stratum in boring.strata}
    strata, differs = [], False
    for new in _gather_strata(found, findings):
        stratum, differences = _overlay_stratum(by_span.pop(_span(new), new), new)
        strata.append(stratum)
        differs |= bool(differences)
    untouched = [old for old in by_span.values() if not any(_overlap(old, new) for new in strata)]
    if differs or len(untouched) < len(by_span):
        findings.warn(
            found[0].place,
            tr("the log of {boring} differs from the site's. {outcome}", boring=boring.name, outcome=outcome(replaces)),
        )
        if not replaces:
            return boring
    merged = tuple(sorted([*untouched, *strata], key=_span))
    return boring if merged == boring.strata else replace(boring, strata=merged)
