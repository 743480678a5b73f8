"""Writing what differs between a site as it was read and as it should be."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from osgeo import ogr

from ..gdal_calls import opened, succeeded
from ..language import ENGLISH, speaking
from ..model.enumerations import CalibrationKind, Source
from ..model.flags import Flag, describe
from ..model.formations import Formation, TypedProfile, including_those_named
from ..model.result import Result
from ..model.site import (
    NO_READINGS,
    Array,
    Assumptions,
    Boring,
    Picks,
    PressuremeterTest,
    Probe,
    Readings,
    Site,
    depth_key,
)
from ..model.strata_rows import rows_of
from ..progress import Progress
from . import schema
from .arrivals import changed_rows, changed_spans
from .geopackage import GeoPackage, among
from .schema import Table
from .typed_results import checksums_of

_TESTS_AT_ONCE = 200
_READING_SIZES = np.array([column.quantity.size for column in schema.READINGS.columns])
_ROW_KEYS = {
    schema.STRATA: ("boring_id", "top"),
    schema.TYPED_LAYERS: ("profile_id", "base"),
    schema.PICKS: ("test_id",),
    schema.RESULTS: ("test_id", "source"),
    schema.SET_ASIDE: ("boring_id", "part", "origin", "row", "content"),
}
"""What makes a row the same as before, in the tables of children that users edit."""
_NO_TEST = PressuremeterTest(math.nan)


def write(file: GeoPackage, before: Site, after: Site, progress: Progress) -> None:
    changes = _Changes(file)
    if after.assumptions != before.assumptions:
        changes.write_assumptions(after.assumptions)
    changes.write_probes(before.probes, after.probes)
    formations = including_those_named(after.formations, (boring.spans for boring in after.borings))
    changes.write_formations(before.formations, formations)
    changes.write_typed_profiles(before.typed_profiles, after.typed_profiles)
    old_borings = {boring.id: boring for boring in before.borings}
    for boring in progress.part(0, 0.2).over(after.borings):
        changes.write_boring(old_borings.pop(boring.id, None), boring)
    for boring in old_borings.values():
        changes.remove_boring(boring)
    changes.finish(progress.part(0.2, 0.9))
    outdated, arrivals = changed_rows(file, before.arrivals or (), after.arrivals or ())
    file.delete(schema.ARRIVALS, "fid", outdated)
    for row in progress.part(0.9, 1).over(arrivals):
        changes.put(schema.ARRIVALS, row)
    borings, spans = changed_spans(file, before, after)
    file.delete(schema.ARRIVED_SPANS, "boring_id", borings)
    for row in spans:
        changes.put(schema.ARRIVED_SPANS, row)


class _Changes:
    """Parents are written at once, for their ids. Children wait, so that each table needs one deletion."""

    def __init__(self, file: GeoPackage) -> None:
        self.file = file
        self.probe_ids: dict[str | None, int] = dict(map(tuple, file.rows(schema.PROBES, ["probe", "fid"])))
        self.replaced: dict[Table, dict[int, Sequence[Mapping[str, Any]]]] = {
            table: {} for table in (schema.CALIBRATIONS, *_ROW_KEYS)
        }
        self.readings: dict[int, Readings] = {}
        self.removed: dict[Table, list[int]] = {schema.TESTS: [], schema.BORINGS: []}
        self._writers: dict[Table, _RowWriter] = {}

    def write_assumptions(self, assumptions: Assumptions) -> None:
        ((fid,),) = self.file.rows(schema.SITE, ["fid"])
        self.put(schema.SITE, {"format_version": schema.FORMAT_VERSION, **vars(assumptions)}, fid)

    def write_probes(self, before: Mapping[str, Probe], after: Mapping[str, Probe]) -> None:
        for name, probe in after.items():
            if probe != before.get(name):
                fid = self.probe_ids[name] = self.put(schema.PROBES, vars(probe), self.probe_ids.get(name))
                self.replaced[schema.CALIBRATIONS][fid] = _calibration_rows(probe)

    def write_formations(self, before: Sequence[Formation], after: Sequence[Formation]) -> None:
        if before != after:
            self._write_whole(schema.FORMATIONS, [{**vars(one), "rank": rank} for rank, one in enumerate(after, 1)])

    def write_typed_profiles(self, before: Sequence[TypedProfile], after: Sequence[TypedProfile]) -> None:
        if before != after:
            ids = self._write_whole(schema.TYPED_PROFILES, list(map(vars, after)))
            layers = self.replaced[schema.TYPED_LAYERS]
            layers.update({one.id: [] for one in before if one.id is not None})
            layers.update({fid: list(map(vars, one.layers)) for fid, one in zip(ids, after)})

    def _write_whole(self, table: Table, rows: Sequence[Mapping[str, Any]]) -> list[int]:
        """Makes these the table's rows, and gives their ids. A row whose `id` is there keeps the user's fields."""
        unused = {fid for (fid,) in self.file.rows(table, ["fid"])}
        ids = []
        for row in rows:
            ids.append(self.put(table, row, row["id"] if row["id"] in unused else None))
            unused.discard(ids[-1])
        self.file.delete(table, "fid", list(unused))
        return ids

    def write_boring(self, old: Boring | None, boring: Boring) -> None:
        if boring is old:
            return
        fid = old.id if old else None
        if fid is None or old is None or _differ(schema.BORINGS, old, boring) or old.position != boring.position:
            fid = self.put(schema.BORINGS, vars(boring), fid)
        if (boring.strata, boring.spans) != ((old.strata, old.spans) if old else ((), ())):
            rows = rows_of(boring.strata, boring.spans)
            self.replaced[schema.STRATA][fid] = [{**vars(row.stratum), **row._asdict()} for row in rows]
        old_tests = {test.id: test for test in old.tests} if old else {}
        test_ids = {
            depth_key(test.depth): self._write_test(fid, old_tests.pop(test.id, _NO_TEST), test)
            for test in boring.tests
        }
        if boring.set_aside != (old.set_aside if old else ()) or (boring.set_aside and old_tests):
            self.replaced[schema.SET_ASIDE][fid] = [
                {**vars(one), "test_id": None if one.depth is None else test_ids.get(depth_key(one.depth))}
                for one in boring.set_aside
            ]
        for test in old_tests.values():
            self._remove_test(test)

    def remove_boring(self, boring: Boring) -> None:
        for test in boring.tests:
            self._remove_test(test)
        if boring.id is not None:
            self.replaced[schema.STRATA][boring.id] = self.replaced[schema.SET_ASIDE][boring.id] = []
            self.removed[schema.BORINGS].append(boring.id)

    def finish(self, progress: Progress) -> None:
        for table, ids in self.removed.items():
            self.file.delete(table, "fid", ids)
        for (table, by_owner), part in progress.part(0, 0.5).shared_among(self.replaced.items()):
            link = table.columns[0].name
            rows = [{**row, link: owner} for owner, own_rows in by_owner.items() for row in own_rows]
            if table in _ROW_KEYS:
                self._update_rows(table, list(by_owner), rows, part)
            else:
                self.file.delete(table, link, list(by_owner))
                for row in part.over(rows):
                    self.put(table, row)
        self.file.delete(schema.READINGS, "test_id", list(self.readings))
        ids = list(self.readings)
        for start in progress.part(0.5, 1).over(range(0, len(ids), _TESTS_AT_ONCE)):
            some = {one: self.readings[one] for one in ids[start : start + _TESTS_AT_ONCE]}
            self.file.append_numbers(schema.READINGS, _reading_rows(some))

    def _update_rows(
        self, table: Table, owners: Sequence[int], rows: Sequence[Mapping[str, Any]], progress: Progress
    ) -> None:
        """Makes `rows` those of these owners. One that was there already keeps the fields that the user added."""
        columns = [column for column in table.columns if column.attribute in _ROW_KEYS[table]]
        names = [column.name for column in columns]
        unused = defaultdict(list)
        for fid, *key in sorted(self.file.rows(table, ["fid", *names], among(names[0], owners))):
            unused[_row_key(table, key)].append(fid)
        for row in progress.over(rows):
            same = unused and unused[_row_key(table, [one.quantity.stored(row[one.attribute]) for one in columns])]
            self.put(table, row, same.pop(0) if same else None)
        self.file.delete(table, "fid", [fid for fids in unused.values() for fid in fids])

    def _write_test(self, boring_id: int, old: PressuremeterTest, test: PressuremeterTest) -> int:
        fid = old.id
        if fid is None or _differ(schema.TESTS, old, test) or old.probe != test.probe:
            if test.probe is not None and test.probe not in self.probe_ids:
                self.probe_ids[test.probe] = self.put(schema.PROBES, {"name": test.probe})
            links = {"boring_id": boring_id, "probe_id": self.probe_ids.get(test.probe)}
            fid = self.put(schema.TESTS, {**vars(test), **links}, fid)
        if test.readings is not old.readings:
            self.readings[fid] = test.readings
        if test.picks is not old.picks and test.picks != old.picks:
            self.replaced[schema.PICKS][fid] = [] if test.picks == Picks() else [_picks_row(test.picks)]
        if (test.reported, test.reduced) != (old.reported, old.reduced):
            self.replaced[schema.RESULTS][fid] = [_result_row(one) for one in (test.reported, test.reduced) if one]
        return fid

    def _remove_test(self, test: PressuremeterTest) -> None:
        if test.id is not None:
            self.readings[test.id] = NO_READINGS
            self.replaced[schema.PICKS][test.id] = self.replaced[schema.RESULTS][test.id] = []
            self.removed[schema.TESTS].append(test.id)

    def put(self, table: Table, values: Mapping[str, Any], fid: int | None = None) -> int:
        if table not in self._writers:
            self._writers[table] = _RowWriter(self.file, table)
        return self._writers[table].put(values, fid)


def put_row(file: GeoPackage, table: Table, values: Mapping[str, Any], fid: int | None = None) -> int:
    return _RowWriter(file, table).put(values, fid)


class _RowWriter:
    def __init__(self, file: GeoPackage, table: Table) -> None:
        self._table, self._layer = table, file.layer(table)
        fields = self._layer.GetLayerDefn()
        self._columns = [
            (fields.GetFieldIndex(file.names.column(table, column)), column.attribute, column.quantity.stored)
            for column in table.columns
        ]
        # Making a feature takes longer than storing it, so one serves for every new row.
        self._new = ogr.Feature(fields)
        self._set_in_new: dict[int, Any] = {}

    def put(self, values: Mapping[str, Any], fid: int | None) -> int:
        """Add a row, or change the row `fid`, keeping any field that the user has added to the table."""
        feature = self._new if fid is None else opened(self._layer.GetFeature(fid))
        for index, attribute, stored in self._columns:
            value = values.get(attribute)
            if fid is None:
                if value is self._set_in_new.get(index):
                    continue
                self._set_in_new[index] = value
            if value is not None:
                value = stored(value)
                feature.SetField(index, int(value) if isinstance(value, bool) else value)
            elif fid is None:
                feature.UnsetField(index)
            else:
                feature.SetFieldNull(index)
        if self._table is schema.BORINGS:
            feature.SetGeometry(_point(values["position"]))
        if fid is None:
            feature.SetFID(ogr.NullFID)
        succeeded(self._layer.CreateFeature(feature) if fid is None else self._layer.SetFeature(feature))
        return int(feature.GetFID())


def _row_key(table: Table, values: Sequence[Any]) -> tuple[Any, ...]:
    """A pick turns a test's automatic row into its manual one."""
    return (values[0], values[1] == Source.REPORTED.value) if table is schema.RESULTS else tuple(values)


def _differ(table: Table, old: Any, new: Any) -> bool:
    names = [column.attribute for column in table.columns if not column.parent]
    return any(getattr(old, name) != getattr(new, name) for name in names)


def _point(position: tuple[float, float] | None) -> Any:
    if position is None:
        return None
    point = ogr.Geometry(ogr.wkbPoint)
    point.AddPoint_2D(*position)
    return point


def _calibration_rows(probe: Probe) -> list[dict[str, Any]]:
    return [
        {"kind": kind, "step": step, "pressure": pressure, "volume": volume}
        for kind, holds in ((CalibrationKind.MEMBRANE, probe.membrane), (CalibrationKind.SYSTEM, probe.system))
        if holds is not None
        for step, (pressure, volume) in enumerate(zip(holds.pressure, holds.volume), 1)
    ]


def _picks_row(picks: Picks) -> dict[str, Any]:
    left_out = ", ".join(map(str, sorted(picks.left_out)))
    accepted = " ".join(sorted(flag.name for flag in picks.accepted))
    return {**vars(picks), "left_out": left_out or None, "accepted": accepted or None}


def _result_row(result: Result) -> dict[str, Any]:
    codes = " ".join(flag.name for flag in result.flags)
    flags = {"flag_text": _in_english(result.flags) or None, "flag_codes": codes or None}
    return {**vars(result), **flags, "checksums": None if result.source is Source.REPORTED else checksums_of(result)}


@lru_cache(maxsize=256)
def _in_english(flags: tuple[Flag, ...]) -> str:
    """A site's file is the same whatever language it is written in."""
    with speaking(ENGLISH):
        return describe(flags)


def _reading_rows(by_test: Mapping[int, Readings]) -> Array:
    tests = by_test.values()
    columns = [
        np.repeat(list(by_test), list(map(len, tests))),
        *(np.concatenate([getattr(one, column.attribute) for one in tests]) for column in schema.READINGS.columns[1:]),
    ]
    return np.array(columns).T / _READING_SIZES
