"""Which of the schema's additions a site has, and under what names.

An addition is a column that version 1 lacks, alone or with its table. A name in the file proves nothing, since the user
may have taken it first. So the site lists its additions, and one whose name was taken is stored with a suffix.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from . import schema
from .schema import StoredColumn, Table

LIST_COLUMN = "pmt_additions"
"""A column of the site's settings, from version 2."""
_SUFFIX = "_pmt"


def stands_for(stored: str, name: str) -> bool:
    return re.fullmatch(f"{name}({_SUFFIX})*", stored) is not None


def free_name(name: str, is_taken: Callable[[str], bool]) -> str:
    while is_taken(name):
        name += _SUFFIX
    return name


@dataclass(frozen=True)
class StoredNames:
    listing: str = ""
    """Each addition as `table.column`, with spaces between them."""

    def table(self, table: Table) -> str | None:
        """Its name in this site, or None where the site does not have it yet."""
        if table.since == 1:
            return table.name
        return next((stored for (own, _), (stored, _) in self._found.items() if own is table), None)

    def column(self, table: Table, column: StoredColumn) -> str | None:
        """Its name in this site, or None where the site does not have it yet."""
        if not table.is_addition(column):
            return column.name
        return self._found.get((table, column.name), (None, None))[1]

    def adding(self, table_name: str, column_name: str) -> StoredNames:
        return StoredNames(f"{self.listing} {table_name}.{column_name}".strip())

    def without(self, table: Table) -> StoredNames:
        kept = (word for word in self.listing.split() if word.partition(".")[0] != self.table(table))
        return StoredNames(" ".join(kept))

    @cached_property
    def _found(self) -> dict[tuple[Table, str], tuple[str, str]]:
        return _additions_in(self.listing)


@lru_cache(maxsize=8)
def _additions_in(listing: str) -> dict[tuple[Table, str], tuple[str, str]]:
    """Only the schema's names and the suffix get through, so these are safe in SQL."""
    listed = [word.partition(".") for word in listing.split()]
    return {
        (table, column.name): (table_name, column_name)
        for table, column in schema.additions()
        for table_name, _, column_name in listed
        if column_name.startswith(column.name)
        and stands_for(table_name, table.name)
        and stands_for(column_name, column.name)
    }
