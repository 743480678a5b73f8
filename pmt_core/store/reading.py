"""A site's rows as the data model."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..language import marked, tr
from ..model.enumerations import CalibrationKind, Source
from ..model.flags import Flag
from ..model.result import Result
from ..model.site import (
    NO_READINGS,
    Assumptions,
    Boring,
    Calibration,
    Picks,
    PressuremeterTest,
    Probe,
    Readings,
    SetAside,
    Site,
    Stratum,
    depth_key,
)
from ..model.strata_rows import StratumRow, spans_of, strata_of
from ..progress import Progress
from . import schema
from .geopackage import GeoPackage, among
from .ground_model import formation_spellings, read_formations, read_typed_profiles
from .rows import GREATEST_NUMBER, SAME_NAME, Row, checked_rows, children, refuse_repeats, refuse_unlinked

_BORINGS_AT_ONCE = 20
"""Parsing the rows holds the interpreter, and so QGIS's window, and their lists set off the garbage collector."""
_SAME_TEST = marked("the row with fid {fid} is for the same test. Change or delete one of them.")
_SAME_DEPTH = marked("the row with fid {fid} has the same boring and depth. Change or delete one of them.")


def read(file: GeoPackage, boring_ids: Sequence[int] | None, progress: Progress, with_tests: bool = True) -> Site:
    """The whole site, or only some of its borings. Rows whose boring or test was deleted are passed over."""
    refuse_unlinked(file)
    borings = checked_rows(file, schema.BORINGS, "1" if boring_ids is None else among("fid", boring_ids))
    refuse_repeats(borings, [row.values["name"] for row in borings], SAME_NAME)
    ids = [row.id for row in borings]
    probes = _probes(file)
    logged = children(file, schema.STRATA, ids)
    strata = {fid: _strata_rows(logged[fid]) for fid in ids}
    spelt = formation_spellings(file)
    spans = {
        fid: spans_of(row._replace(formation=spelt(row.formation)) for row in rows if row.formation)
        for fid, rows in strata.items()
    }
    set_aside = children(file, schema.SET_ASIDE, ids)
    tests: dict[int, tuple[PressuremeterTest, ...]] = dict.fromkeys(ids, ())
    for start in progress.over(range(0, len(ids) * with_tests, _BORINGS_AT_ONCE)):
        tests.update(_tests(file, ids[start : start + _BORINGS_AT_ONCE], probes))
    positions = _positions(file, ids)
    settings = checked_rows(file, schema.SITE)[0].values
    return Site(
        tuple(
            Boring(
                **row.values,
                position=positions.get(row.id),
                strata=strata_of(strata[row.id]),
                spans=spans[row.id],
                tests=tests[row.id],
                id=row.id,
                set_aside=tuple(_set_aside(one, tests[row.id]) for one in set_aside[row.id]),
            )
            for row in borings
        ),
        {probe.name: probe for probe in probes.values()},
        file.crs_wkt(),
        Assumptions(settings["k0"], settings["unit_weight"]),
        formations=read_formations(file, spans.values()),
        typed_profiles=read_typed_profiles(file),
    )


def _positions(file: GeoPackage, ids: Sequence[int]) -> dict[int, tuple[float, float]]:
    layer = file.layer(schema.BORINGS)
    positions = {}
    for fid in ids:
        feature = layer.GetFeature(fid)
        point = feature.GetGeometryRef()
        if point is not None and not point.IsEmpty():
            positions[fid] = (point.GetX(), point.GetY())
            if not all(abs(coordinate) < GREATEST_NUMBER for coordinate in positions[fid]):
                raise Row(file, schema.BORINGS, fid, {}).refuse(tr("its position is not finite. Place it again."))
    return positions


def _strata_rows(rows: list[Row]) -> list[StratumRow]:
    reached = 0.0
    rows = sorted(rows, key=lambda row: row.values["top"])
    for row in rows:
        top, base = row.values["top"], row.values["base"]
        if top < reached - 1e-6 or base <= top:
            raise row.refuse(
                tr(
                    "the stratum from {top:g} to {base:g} m is upside down, or overlaps the one above.",
                    top=top,
                    base=base,
                )
            )
        reached = base
    return [_stratum_row(row.values) for row in rows]


def _stratum_row(values: dict[str, Any]) -> StratumRow:
    of_formation = [values.pop(name) for name in StratumRow._fields[1:]]
    return StratumRow(Stratum(**values), *of_formation)


def _set_aside(row: Row, tests: Sequence[PressuremeterTest]) -> SetAside:
    """An entry follows its test if that is moved to another depth.

    If the test is gone, it keeps the depth that it was imported with.
    """
    test_id = row.values.pop("test_id")
    depth = next((test.depth for test in tests if test.id == test_id), row.values["depth"])
    return SetAside(**{**row.values, "depth": depth, "origin": row.values["origin"] or ""})


def _probes(file: GeoPackage) -> dict[int, Probe]:
    rows = checked_rows(file, schema.PROBES)
    refuse_repeats(rows, [row.values["name"] for row in rows], SAME_NAME)
    holds = children(file, schema.CALIBRATIONS, [row.id for row in rows])

    def calibration(probe_id: int, kind: CalibrationKind) -> Calibration | None:
        own = [row.values for row in holds[probe_id] if row.values["kind"] is kind]
        own.sort(key=lambda hold: math.inf if hold["step"] is None else hold["step"])
        return Calibration(*zip(*((hold["pressure"], hold["volume"]) for hold in own))) if own else None

    return {
        row.id: Probe(
            **row.values,
            membrane=calibration(row.id, CalibrationKind.MEMBRANE),
            system=calibration(row.id, CalibrationKind.SYSTEM),
        )
        for row in rows
    }


def _tests(
    file: GeoPackage, boring_ids: list[int], probes: dict[int, Probe]
) -> dict[int, tuple[PressuremeterTest, ...]]:
    by_boring = children(file, schema.TESTS, boring_ids)
    ids = [row.id for rows in by_boring.values() for row in rows]
    readings = _readings(file, ids)
    picks = children(file, schema.PICKS, ids)
    results = children(file, schema.RESULTS, ids)

    def test(row: Row) -> PressuremeterTest:
        probe_id = row.values.pop("probe_id")
        if probe_id is not None and probe_id not in probes:
            raise row.refuse(
                tr("the test's probe was deleted. Choose another for it, or import the calibrations again.")
            )
        reported = [result for result in results[row.id] if result.values["source"] is Source.REPORTED]
        reduced = [result for result in results[row.id] if result.values["source"] is not Source.REPORTED]
        for single in (reported, picks[row.id]):
            refuse_repeats(single, [None] * len(single), _SAME_TEST)
        return PressuremeterTest(
            **row.values,
            readings=readings.get(row.id, NO_READINGS),
            probe=None if probe_id is None else probes[probe_id].name,
            picks=_picks(picks[row.id][0]) if picks[row.id] else Picks(),
            reported=_result(reported[0]) if reported else None,
            reduced=_result(reduced[0]) if reduced else None,
            id=row.id,
        )

    found = {}
    for boring_id in boring_ids:
        rows = sorted(by_boring[boring_id], key=lambda row: row.values["depth"])
        refuse_repeats(rows, [depth_key(row.values["depth"]) for row in rows], _SAME_DEPTH)
        found[boring_id] = tuple(test(row) for row in rows)
    return found


def _readings(file: GeoPackage, test_ids: list[int]) -> dict[int, Readings]:
    link, *columns = schema.READINGS.columns
    condition = among(link.name, test_ids)
    rows = file.rows(schema.READINGS, [link.name, "fid", *(column.name for column in columns)], condition)
    if not rows:
        return {}
    try:
        grid = np.array(rows, dtype=float)
    except ValueError:
        # The slow reader names the cell.
        checked_rows(file, schema.READINGS, condition)
        raise
    if (np.abs(grid) >= GREATEST_NUMBER).any():
        checked_rows(file, schema.READINGS, condition)
    # By test, then by step; a reading added by hand without a step goes last.
    grid = grid[np.lexsort((grid[:, 1], grid[:, 2], grid[:, 0]))]
    grid[:, 2:] *= [column.quantity.size for column in columns]
    found = {}
    for block in np.split(grid, np.flatnonzero(np.diff(grid[:, 0])) + 1):
        values = dict(zip((column.attribute for column in columns), np.array(block[:, 2:].T)))
        unnumbered = np.isnan(values["step"])
        if unnumbered.any():
            values["step"][unnumbered] = values["step"][~unnumbered].max(initial=0) + 1 + np.arange(unnumbered.sum())
        found[int(block[0, 0])] = Readings(**values)
    return found


def _picks(row: Row) -> Picks:
    listed = row.values.pop("left_out") or ""
    if not re.fullmatch(r"[0-9,; ]*", listed):
        raise row.refuse(tr('"{listed}" is not a list of readings. Write their numbers like 3, 12.', listed=listed))
    accepted = frozenset(_flags(row.values.pop("accepted")))
    return Picks(**row.values, accepted=accepted, left_out=frozenset(map(int, re.findall(r"[0-9]+", listed))))


def _flags(codes: str | None) -> tuple[Flag, ...]:
    return tuple(Flag[code] for code in (codes or "").split() if code in Flag.__members__)


def _result(row: Row) -> Result:
    del row.values["flag_text"], row.values["checksums"]
    flags = _flags(row.values.pop("flag_codes"))
    return Result(**row.values, flags=flags)
