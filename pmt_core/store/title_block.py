"""The fields of the report's title block, in a table of the site that is no layer.

It is outside the schema, since it bears on no result: writing it needs no migration, and leaves no map out of date.
GDAL's metadata would not do, because some versions copy it to a file beside the site, which then overrides it.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

from ..gdal_calls import selected
from .transactions import transaction

_TABLE = "pmt_title_block"
_CREATE = "CREATE TABLE IF NOT EXISTS pmt_title_block (field TEXT PRIMARY KEY NOT NULL, content TEXT)"  # untranslated
_READ = "SELECT json_group_object(field, CAST(content AS TEXT)) FROM pmt_title_block"  # untranslated
_WRITE = "INSERT OR REPLACE INTO pmt_title_block (field, content) VALUES ({})"  # untranslated


def read_title_block(path: Path) -> dict[str, str]:
    """By the name of the report's parameter."""
    with transaction(path, writing=False) as file:
        if _TABLE not in file.names_in_use():
            return {}
        stored = json.loads(selected(file.dataset, _READ).decode("utf-8", "replace"))
    return {name: text for name, text in stored.items() if text}


def store_title_block(path: Path, fields: Mapping[str, str]) -> None:
    """An empty text forgets its field, and fields that are not given stay."""
    with transaction(path, writing=True, migrating=False) as file:
        file.execute(_CREATE)
        for field in fields.items():
            # In hexadecimal, no text can be taken for SQL.
            values = ", ".join(f"CAST(X'{text.encode().hex()}' AS TEXT)" for text in field)  # untranslated
            file.execute(_WRITE.format(values))
