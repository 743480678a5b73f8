"""The fields of the report's title block, kept in the site's metadata.

They are in no table, since they bear on no result: changing them leaves no map and no design out of date.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..errors import SiteError
from ..language import tr
from .transactions import transaction

_PREFIX = "PMT_REPORT_"


def read_title_block(path: Path) -> dict[str, str]:
    """By the name of the report's parameter."""
    with transaction(path, writing=False) as file:
        items = file.dataset.GetMetadata() or {}
    return {key.removeprefix(_PREFIX): text for key, text in items.items() if key.startswith(_PREFIX) and text}


def store_title_block(path: Path, fields: Mapping[str, str]) -> None:
    """An empty text forgets its field, and fields that are not given stay."""
    with transaction(path, writing=True, migrating=False) as file:
        for name, text in fields.items():
            file.dataset.SetMetadataItem(_PREFIX + name, text or None)
    # GDAL writes metadata as it closes the file, and does not say if that fails.
    stored = read_title_block(path)
    if any(stored.get(name, "") != text for name, text in fields.items()):
        raise SiteError(tr("{path}: the site is locked by another program, or the disk is full.", path=path))
