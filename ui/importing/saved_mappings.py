"""The mappings that the user has taught, kept in the QGIS profile under each contractor's name."""

from __future__ import annotations

import hashlib
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsApplication

from ...pmt_core.errors import PressuremeterError, writing_to
from ...pmt_core.formats import Mapping
from ...pmt_core.text import fold


def folder() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath(), "pressuremeter", "mappings")


def saved_mappings() -> list[Mapping]:
    """A file that cannot be read is not offered, and is left as it is."""
    mappings = []
    for path in sorted(folder().glob("*.json")):
        with suppress(PressuremeterError):
            mapping = Mapping.load(path)
            mappings.append(replace(mapping, contractor=mapping.contractor or path.stem))
    return mappings


def remember(mapping: Mapping, replaces: bool) -> Path:
    """Unless it `replaces` what that contractor has, it adds to it."""
    name = mapping.contractor
    slug = re.sub("[^a-z0-9]+", "-", fold(name)).strip("-")[:40]
    path = folder() / f"{slug}-{hashlib.sha256(name.encode()).hexdigest()[:6]}.json"
    if not replaces and (old := next((one for one in saved_mappings() if one.contractor == name), None)):
        mapping = old.with_lessons_of(mapping)
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    mapping.save(path)
    return path
