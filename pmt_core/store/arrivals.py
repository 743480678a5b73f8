"""The record of what each file brought in. It holds ids, so it follows what the user renames, moves or deletes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..model.formations import Span
from ..model.site import Arrival, Site, depth_key
from . import schema
from .geopackage import GeoPackage

_FIELDS = [column.name for column in schema.ARRIVALS.columns]
_HAS_DEPTH = "depth_m BETWEEN 0 AND 1e9"  # untranslated
_IS_SOUND = f"origin NOTNULL AND boring NOTNULL AND (depth_m ISNULL OR {_HAS_DEPTH})"  # untranslated
_IS_SPAN = "formation NOTNULL AND top_m BETWEEN 0 AND 1e9 AND base_m BETWEEN top_m AND 1e9"  # untranslated


def read_arrivals(file: GeoPackage, site: Site) -> tuple[Arrival, ...]:
    """`site` is the whole of it."""
    borings = {boring.id: (boring.name, None) for boring in site.borings}
    tests = {test.id: (boring.name, test.depth) for boring in site.borings for test in boring.tests}
    return tuple(
        Arrival(
            origin,
            name,
            depth,
            *(borings.get(boring, (None, None)) if depth is None else tests.get(test, (None, None))),
        )
        for origin, name, depth, boring, test in file.rows(schema.ARRIVALS, _FIELDS, _IS_SOUND)
    )


def read_arrived_spans(file: GeoPackage, site: Site) -> dict[str, tuple[Span, ...]]:
    names = {boring.id: boring.name for boring in site.borings}
    fields = [column.name for column in schema.ARRIVED_SPANS.columns]
    found: dict[str, tuple[Span, ...]] = {}
    rows = [row for row in file.rows(schema.ARRIVED_SPANS, fields, _IS_SPAN) if row[0] in names]
    for boring, top, base, formation, is_proposed in sorted(rows, key=lambda row: row[1]):
        found[names[boring]] = (*found.get(names[boring], ()), Span(top, base, str(formation), bool(is_proposed)))
    return found


def changed_spans(file: GeoPackage, before: Site, after: Site) -> tuple[list[int], list[dict[str, Any]]]:
    """The ids of the borings whose record of formations has changed, and their rows. The borings are stored already."""
    changed = {name: spans for name, spans in after.arrived_spans.items() if spans != before.arrived_spans.get(name)}
    if after.arrivals is None or not changed:
        return [], []
    ids = {name: fid for name, fid in file.rows(schema.BORINGS, ["boring", "fid"]) if name in changed}
    return list(ids.values()), [{**vars(span), "boring_id": fid} for name, fid in ids.items() for span in changed[name]]


def changed_rows(
    file: GeoPackage, before: Sequence[Arrival], after: Sequence[Arrival]
) -> tuple[list[int], list[dict[str, Any]]]:
    """The fids of the rows to delete, and the rows to add. The borings and the tests are stored already."""
    known = set(before)
    if known == set(after):
        return [], []
    borings = dict(map(tuple, file.rows(schema.BORINGS, ["boring", "fid"])))
    tests = {
        (boring, depth_key(depth)): fid
        for fid, boring, depth in file.rows(schema.TESTS, ["fid", "boring_id", "depth_m"], _HAS_DEPTH)
    }
    kept = {(one.origin, one.name_in_file, one.depth_in_file) for one in after if one in known}
    stored = file.rows(schema.ARRIVALS, ["fid", *_FIELDS[:3]])
    rows = []
    for one in (one for one in after if one not in known):
        boring = borings.get(one.name)
        rows.append(
            {**vars(one), "boring_id": boring, "test_id": one.depth and tests.get((boring, depth_key(one.depth)))}
        )
    return [fid for fid, *key in stored if tuple(key) not in kept], rows
