"""Guards against what other programs can do to a site's tables, fields and ids."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping

from ..errors import SiteError
from ..gdal_calls import selected
from ..language import tr
from ..text import listed, quoted
from . import schema
from .geopackage import GeoPackage, missing_table
from .schema import Table
from .stored_names import LIST_COLUMN

Columns = Mapping[str, list[str]]
"""The names of each table's fields, all in lower case."""

_GREATEST_ID = 10**9
"""A link beyond it is a slip, and no row will ever be given it."""


def columns_in_file(file: GeoPackage) -> Columns:
    """The fields of the tables that may be the site's."""
    is_own = " OR ".join(f"t.name LIKE '{table.name}%'" for table in schema.TABLES)  # untranslated
    is_plain = "t.type = 'table' AND t.rootpage > 0"  # untranslated
    pairs = "json_group_array(json_array(lower(t.name), lower(c.name)))"
    query = f"SELECT {pairs} FROM sqlite_master t, pragma_table_info(t.name) c WHERE {is_plain} AND ({is_own})"  # nosec B608
    columns: dict[str, list[str]] = {}
    for table, column in json.loads(selected(file.dataset, query).decode("utf-8", "replace")):
        columns.setdefault(table, []).append(column)
    return columns


def check_structure(file: GeoPackage, columns: Columns, tables: Iterable[Table]) -> None:
    for table in tables:
        if (stored := file.names.table(table)) is None:
            continue
        if stored not in columns:
            raise missing_table(file, table)
        for name in _fields_of(file, table):
            if name not in columns[stored]:
                raise missing_field(file, table, name, columns)


def missing_field(file: GeoPackage, table: Table, name: str, columns: Columns) -> SiteError:
    stored, own = str(file.names.table(table)), [*_fields_of(file, table), LIST_COLUMN]
    fact = tr('{path}: the table "{table}" has no field "{field}".', path=file.path, table=stored, field=name)
    if others := [quoted(other) for other in columns[stored] if other not in own]:
        cure = tr(
            "If it was renamed, perhaps to {names}, rename it back. If it was deleted, restore a copy of the site.",
            names=listed(others),
        )
    else:
        cure = tr("It was deleted, so the site is damaged. Restore a copy, or import the files into a new site.")
    return SiteError(f"{fact} {cure}")


def _fields_of(file: GeoPackage, table: Table) -> list[str]:
    declared = filter(None, (file.names.column(table, column) for column in table.columns))
    return ["fid", *["geom"] * (table is schema.BORINGS), *declared]


def unreserved_ids(file: GeoPackage) -> dict[str, int]:
    """For each table, the highest id that rows still link to, where a new row could be given it.

    SQLite remembers the ids of deleted rows, but a copy that is made layer by layer does not.
    """
    found: dict[str, int] = {}
    for table in schema.TABLES:
        for link in table.columns:
            if link.parent and (name := file.names.column(table, link)):
                linked = _number(
                    file, f"max({name}) FROM {file.names.table(table)} WHERE {name} < {_GREATEST_ID}"
                )  # untranslated
                parent = str(file.names.table(next(one for one in schema.TABLES if one.name == link.parent)))
                found[parent] = max(linked, found.get(parent, 0))
    return {parent: linked for parent, linked in found.items() if linked > _last_id(file, parent)}


def reserve_ids(file: GeoPackage) -> None:
    """Keeps a new row, whatever program adds it, from taking over the rows that a deleted one left behind."""
    for parent, linked in unreserved_ids(file).items():
        file.execute(f"DELETE FROM sqlite_sequence WHERE name = '{parent}'")  # nosec B608
        file.execute(f"INSERT INTO sqlite_sequence (name, seq) VALUES ('{parent}', {linked})")  # nosec B608


def _last_id(file: GeoPackage, table: str) -> int:
    return _number(file, f"max(seq) FROM sqlite_sequence WHERE name = '{table}'")  # untranslated


def _number(file: GeoPackage, selection: str) -> int:
    return int(selected(file.dataset, f"SELECT CAST(coalesce((SELECT {selection}), 0) AS INTEGER) || ''"))  # nosec B608
