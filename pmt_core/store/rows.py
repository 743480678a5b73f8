"""The rows of a site's tables. Users edit these by hand, so every value is checked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import SiteError, placed
from ..language import marked, tr
from . import schema
from .geopackage import GeoPackage, among
from .schema import StoredColumn, Table

GREATEST_NUMBER = 1e100
"""Beyond it a number is as good as infinite: its square may be."""
SAME_NAME = marked("the row with fid {fid} has the same name. Change or delete one of them.")


@dataclass(frozen=True)
class Row:
    file: GeoPackage
    table: Table
    id: int
    values: dict[str, Any]

    def refuse(self, cause: str) -> SiteError:
        place = tr("{path}, table {table}, row with fid {fid}", path=self.file.path, table=self.table.name, fid=self.id)
        return SiteError(placed(place, cause))


def refuse_unlinked(file: GeoPackage) -> None:
    """A row whose link is empty, or is text, belongs to nothing and would be left out without a word."""
    for table in schema.DATA_TABLES:
        if link := table.owner:
            # SQLite sorts every text after every number.
            for condition in (f"{link.name} ISNULL", f"{link.name} >= ''"):
                for fid, value in file.rows(table, ["fid", link.name], condition):
                    _checked(Row(file, table, fid, {}), link, value)


def checked_rows(file: GeoPackage, table: Table, condition: str = "1") -> list[Row]:
    rows = []
    for fid, *stored in sorted(file.rows(table, ["fid", *(column.name for column in table.columns)], condition)):
        row = Row(file, table, fid, {})
        for column, value in zip(table.columns, stored):
            row.values[column.attribute] = _checked(row, column, value)
        rows.append(row)
    return rows


def _checked(row: Row, column: StoredColumn, value: Any) -> Any:
    quantity = column.quantity
    if quantity.kind is bool:
        return bool(value)
    if value is None or value == "":
        if column.required:
            raise row.refuse(tr('"{label}" is empty. Fill it in, or delete the row.', label=quantity.label))
        return None
    if column.choices:
        try:
            return column.choices(value)
        except ValueError:
            choices = ", ".join(choice.value for choice in column.choices)
            raise row.refuse(
                tr(
                    '"{value}" is no choice for "{label}". Use one of: {choices}.',
                    value=value,
                    label=quantity.label,
                    choices=choices,
                )
            ) from None
    if quantity.kind is str:
        return str(value)
    if isinstance(value, str) or not abs(value) < GREATEST_NUMBER or (column.positive and value <= 0):
        if column.positive:
            raise row.refuse(
                tr('"{label}" is {value}, and must be a number above zero.', label=quantity.label, value=value)
            )
        raise row.refuse(tr('"{label}" is {value}, and must be a number.', label=quantity.label, value=value))
    return int(value) if quantity.kind is int else value * quantity.size


def children(file: GeoPackage, table: Table, owner_ids: Sequence[int]) -> dict[int, list[Row]]:
    link = table.columns[0].name
    found = defaultdict(list)
    for row in checked_rows(file, table, among(link, owner_ids)):
        found[row.values.pop(link)].append(row)
    return found


def refuse_repeats(rows: Sequence[Row], keys: Sequence[Any], fault: str) -> None:
    first_with: dict[Any, int] = {}
    for row, key in zip(rows, keys):
        if first_with.setdefault(key, row.id) != row.id:
            raise row.refuse(tr(fault, fid=first_with[key]))
