"""Reading and changing the design cases of a site. A case that cannot be read says so, and stops no other."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import SiteError
from ..language import tr
from ..model.cases import Case, CaseBoring, CaseLayer, CaseShape, RowVerdict
from . import schema
from .geopackage import GeoPackage, among
from .rows import Row, checked_rows, children
from .transactions import transaction
from .writing import put_row

LONGEST_NAME = 120


def case_name(text: str) -> str:
    """The name on one line, as it is stored."""
    name = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise SiteError(tr("Give the case a name of 1 to {most} characters.", most=LONGEST_NAME))
    return name


def read_cases(path: Path) -> list[Case]:
    """In the order in which they were first stored. The reports are among them."""
    with transaction(path, writing=False) as file:
        borings = _Borings(file)
        return [_case(file, fid, borings) for (fid,) in sorted(file.rows(schema.CASES, ["fid"]))]


def check_writable(path: Path) -> None:
    """Raises for a site that is read-only or locked, and changes nothing."""
    with transaction(path, writing=True, migrating=False) as file:
        # SQLite takes its lock only for a statement that may write.
        file.execute(f"DELETE FROM {schema.SITE.name} WHERE 0")  # nosec B608  # untranslated


def store_case(path: Path, case: Case) -> Case:
    """It takes the place of the case that has its id. Returns it with its id."""
    with transaction(path, writing=True) as file:
        if not case.is_report:
            _refuse_taken(file, case.name, case.id)
        row = {
            **vars(case),
            "inputs": json.dumps(case.inputs, ensure_ascii=False),
            "outputs": json.dumps(case.outputs),
            "layers": json.dumps({key: layer.title for key, layer in case.layers.items()}, ensure_ascii=False),
        }
        fid = put_row(file, schema.CASES, row, case.id if _exists(file, case.id) else None)
        shapes = [{**one._asdict(), "layer": key} for key, layer in case.layers.items() for one in layer.shapes]
        _replace_rows(file, schema.CASE_SHAPES, fid, [_with_json(one) for one in shapes])
        borings = [_with_json({**one._asdict(), "boring_id": one.id}) for one in case.borings]
        _replace_rows(file, schema.CASE_BORINGS, fid, borings)
        _write_verdicts(file, fid, case)
    return replace(case, id=fid)


def store_results(path: Path, case: Case) -> None:
    """Only its verdicts and its stamp, since it may have been edited or deleted while it ran."""
    with transaction(path, writing=True) as file:
        if case.id is None or not _exists(file, case.id):
            return
        _change(file, case.id, stamp=case.stamp, is_written=case.is_written)
        _write_verdicts(file, case.id, case)
        borings = _Borings(file)
        for row in children(file, schema.CASE_BORINGS, [case.id])[case.id]:
            name, boring_id = borings.today(row)
            put_row(file, row.table, {**row.values, "case_id": case.id, "name": name, "boring_id": boring_id}, row.id)


def store_name(path: Path, case_id: int, name: str) -> None:
    with transaction(path, writing=True) as file:
        _refuse_taken(file, name, case_id)
        _change(file, case_id, name=name)


def remove_case(path: Path, case_id: int) -> None:
    with transaction(path, writing=True) as file:
        for table in schema.CASE_TABLES:
            file.delete(table, table.owner.name if table.owner else "fid", [case_id])


class _Borings:
    def __init__(self, file: GeoPackage) -> None:
        self._names = {fid: str(name or "") for fid, name in file.rows(schema.BORINGS, ["fid", "boring"])}
        self.ids = {name: fid for fid, name in self._names.items()}

    def today(self, row: Row) -> tuple[str, int | None]:
        """The name and the id of the row's boring. One that was deleted and imported again is known by its name."""
        name, fid = row.values["name"] or "", row.values["boring_id"]
        return (self._names[fid], fid) if fid in self._names else (name, self.ids.get(name))


def _case(file: GeoPackage, fid: int, borings: _Borings) -> Case:
    case = Case(tr("Case {id}", id=fid), "", id=fid)
    try:
        (row,) = checked_rows(file, schema.CASES, among("fid", [fid]))
        case = replace(case, algorithm=row.values["algorithm"] or "")
        case = replace(case, name=tr("Report") if case.is_report else row.values["name"] or case.name)
        shapes, named, verdicts = (children(file, table, [fid])[fid] for table in schema.CASE_TABLES[1:])
        return replace(
            case,
            inputs=_mapping(row, "inputs"),
            outputs=_mapping(row, "outputs"),
            layers={key: _layer(key, title, shapes) for key, title in _mapping(row, "layers").items()},
            borings=tuple(CaseBoring(*borings.today(one), _mapping(one, "cells")) for one in named),
            verdicts=tuple(_verdict(one, borings) for one in verdicts),
            **{name: row.values[name] for name in ("names_borings", "stamp", "is_written")},
        )
    except (SiteError, RuntimeError) as error:
        return replace(case, fault=str(error))


def _layer(key: str, title: Any, rows: list[Row]) -> CaseLayer:
    own = (row for row in rows if row.values["layer"] == key)
    shapes = (CaseShape(row.values["name"] or "", row.values["outline"], _mapping(row, "cells")) for row in own)
    return CaseLayer(str(title), tuple(shapes))


def _verdict(row: Row, borings: _Borings) -> RowVerdict:
    name, boring_id = (row.values["name"] or "", None) if row.values["boring_id"] is None else borings.today(row)
    verdict, utilisation, in_doubt, size = (row.values[key] for key in ("verdict", "utilisation", "in_doubt", "size"))
    return RowVerdict(name, verdict, utilisation, boring_id, bool(in_doubt), size)


def _mapping(row: Row, attribute: str) -> dict[str, Any]:
    """An empty cell is refused too, or the defaults would stand in for the inputs without a word."""
    try:
        found = json.loads(row.values[attribute] or "")
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        field = next(column.name for column in row.table.columns if column.attribute == attribute)
        raise row.refuse(tr('"{field}" cannot be read. Store the case again, or delete it.', field=field))
    return found


def _with_json(row: Mapping[str, Any]) -> dict[str, Any]:
    return {**row, "cells": json.dumps(row["cells"], ensure_ascii=False)}


def _exists(file: GeoPackage, case_id: int | None) -> bool:
    return case_id is not None and bool(file.rows(schema.CASES, ["fid"], among("fid", [case_id])))


def _refuse_taken(file: GeoPackage, name: str, case_id: int | None) -> None:
    for fid, taken, algorithm in file.rows(
        schema.CASES, ["fid", "CAST(name AS TEXT)", "CAST(algorithm AS TEXT)"]
    ):  # untranslated
        if taken == name and fid != case_id and not Case(name, algorithm).is_report:
            raise SiteError(tr('There is already a case called "{name}". Choose another name.', name=name))


def _change(file: GeoPackage, case_id: int, **values: Any) -> None:
    for row in checked_rows(file, schema.CASES, among("fid", [case_id])):
        put_row(file, schema.CASES, {**row.values, **values}, case_id)


def _write_verdicts(file: GeoPackage, case_id: int, case: Case) -> None:
    _replace_rows(file, schema.CASE_VERDICTS, case_id, [one._asdict() for one in case.verdicts])


def _replace_rows(file: GeoPackage, table: schema.Table, case_id: int, rows: list[dict[str, Any]]) -> None:
    file.delete(table, "case_id", [case_id])
    for row in rows:
        put_row(file, table, {**row, "case_id": case_id})
