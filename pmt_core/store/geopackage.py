"""Reading and writing the rows of an open site."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from .. import crs
from ..errors import SiteError
from ..gdal_calls import execute, selected
from ..language import tr
from ..model.site import Array
from . import schema
from .schema import Table
from .stored_names import StoredNames

NO_ROWS = b"[]"
_ROWS_PER_STATEMENT = 500
_TEXT_OR_INFINITY = re.compile(r'("(?:[^"\\]|\\.)*")|Inf')


class GeoPackage:
    """An open site. Only the schema's names and numbers ever enter its SQL."""

    def __init__(self, path: Path, dataset: Any) -> None:
        self.path = path
        self.dataset = dataset
        self.version = 1
        self.names = StoredNames()

    def layer(self, table: Table) -> Any:
        layer = self.dataset.GetLayerByName(self.names.table(table) or "")
        if layer is None:
            raise missing_table(self, table)
        return layer

    def rows(self, table: Table, names: Sequence[str], condition: str = "1") -> list[list[Any]]:
        """The named columns of each row."""
        text = self.rows_as_json(table, names, condition).decode("utf-8", "replace")
        try:
            return list(json.loads(text))
        except json.JSONDecodeError:
            # SQLite before 3.42 spells an infinite number in a way that is not JSON.
            return list(json.loads(_TEXT_OR_INFINITY.sub(lambda found: found[1] or "9e999", text)))

    def rows_as_json(self, table: Table, names: Sequence[str], condition: str) -> bytes:
        """One JSON value is many times quicker to fetch than a feature per row."""
        if self.names.table(table) is None:
            return NO_ROWS
        rows = f"json_group_array(json_array({', '.join(names)}))"
        return selected(self.dataset, f"SELECT {rows} FROM {self._as_declared(table)} WHERE {condition}")  # nosec B608

    def _as_declared(self, table: Table) -> str:
        """SQL for the table under the schema's names, with an empty column for each that the site lacks."""
        stored = {column.name: self.names.column(table, column) for column in table.columns}
        if all(name == own for name, own in stored.items()):
            return str(self.names.table(table))
        columns = ["fid", *["geom"] * (table is schema.BORINGS)]
        columns += [f"{own or 'NULL'} AS {name}" for name, own in stored.items()]
        return f"(SELECT {', '.join(columns)} FROM {self.names.table(table)})"  # nosec B608

    def has_field(self, table: Table, name: str) -> bool:
        """Whether the table has this field. As in SQLite, capitals make no difference."""
        return bool(self.layer(table).GetLayerDefn().GetFieldIndex(name) >= 0)

    def names_in_use(self) -> set[str]:
        """The names that a new table cannot take, in lower case."""
        names = "SELECT name FROM sqlite_master UNION SELECT identifier FROM gpkg_contents"
        found = selected(self.dataset, f"SELECT json_group_array(lower(name)) FROM ({names})")  # nosec B608
        return set(json.loads(found.decode("utf-8", "replace")))

    def delete(self, table: Table, column: str, ids: Sequence[int]) -> None:
        if ids:
            self.execute(f"DELETE FROM {self.names.table(table)} WHERE {among(column, ids)}")  # nosec B608

    def append_numbers(self, table: Table, rows: Array) -> None:
        """A value for each column, NaN where empty. One statement is several times quicker than a feature per row."""
        for start in range(0, len(rows), _ROWS_PER_STATEMENT):
            block = rows[start : start + _ROWS_PER_STATEMENT]
            is_filled = ~np.isnan(block).all(axis=0)
            columns, block = compress(table.columns, is_filled), block[:, is_filled]
            names = ", ".join(str(self.names.column(table, column)) for column in columns)
            # Whole numbers are written three times as fast as others.
            is_whole = ((block == np.rint(block)) & (np.abs(block) < 1e12)).all(axis=0)
            pattern = f"({','.join('%d' if whole else '%.12g' for whole in is_whole)})"
            values = (",".join([pattern] * len(block)) % tuple(block.ravel().tolist())).replace("nan", "NULL")
            self.execute(f"INSERT INTO {self.names.table(table)} ({names}) VALUES {values}")  # nosec B608

    def execute(self, statement: str) -> None:
        execute(self.dataset, statement)

    def crs_wkt(self) -> str | None:
        system = self.layer(schema.BORINGS).GetSpatialRef()
        if system is None or system.GetName().startswith("Undefined"):
            return None
        return crs.wkt_of(system)

    def close(self) -> None:
        self.dataset = None


def missing_table(file: GeoPackage, table: Table) -> SiteError:
    return SiteError(
        tr(
            '{path}: the table "{table}" is missing. If it was renamed, rename it back. If it was deleted, the site is '
            "damaged: restore a copy.",
            path=file.path,
            table=file.names.table(table),
        )
    )


def among(column: str, ids: Sequence[int]) -> str:
    return f"{column} IN ({', '.join(str(int(one)) for one in ids)})"


def is_new(path: Path) -> bool:
    return not (path.exists() and path.stat().st_size)
