"""Telling the values that a reduction stored from those that were typed over them."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from ..language import number, tr
from ..model.result import Result
from ..text import listed
from . import schema
from .geopackage import GeoPackage, among

_NOT_VALUES = ("test_id", "source", "flag_text", "flag_codes", "fingerprint", "checksums")
_VALUES = [column for column in schema.RESULTS.first_columns if column.attribute not in _NOT_VALUES]
_values_of = attrgetter(*(column.attribute for column in _VALUES))
_DIGITS = 4
_EMPTY = "0" * _DIGITS


def checksums_of(result: Result) -> str:
    """A checksum for each value, so that a warning can say which was typed."""
    values = zip(_VALUES, _values_of(result))
    return "".join([_checksum(column.quantity.stored(value)) if value else _EMPTY for column, value in values])


def typed_over(file: GeoPackage, boring_ids: Sequence[int] | None) -> list[str]:
    """One warning, if any is needed. It gives the typed values, since the next reduction replaces them."""
    names = dict(
        map(
            tuple, file.rows(schema.BORINGS, ["fid", "boring"], "1" if boring_ids is None else among("fid", boring_ids))
        )
    )
    tests = file.rows(schema.TESTS, ["fid", "boring_id", "depth_m"], among("boring_id", list(names)))
    places = {fid: (names.get(boring_id), depth) for fid, boring_id, depth in tests}
    fields = ["test_id", "fingerprint", "checksums", *(column.name for column in _VALUES)]
    is_reduced = f"source != 'reported' AND {among('test_id', list(places))}"  # untranslated
    found = []
    for test_id, fingerprint, checksums, *values in file.rows(schema.RESULTS, fields, is_reduced):
        if (checksums or not fingerprint) and checksums != "".join(map(_checksum, values)):
            typed = [
                f"{column.name} = {_shown(value)}"
                for index, (column, value) in enumerate(zip(_VALUES, values))
                if _checksum(value) != (str(checksums or "")[index * _DIGITS :][:_DIGITS] or _EMPTY)
            ]
            if typed:
                boring, depth = places[test_id]
                found.append(f"{tr('{boring} at {depth} m', boring=boring, depth=_shown(depth))} ({listed(typed)})")
    if not found:
        return []
    return [
        tr(
            'Values were typed into the table "results", on rows that are computed from the readings: {places}. They '
            "are not used, and a reduction replaces them. To use values of your own, enter them as reported results, "
            "with Enter Data or an import.",
            places=listed(found, 30),
        )
    ]


def _checksum(value: Any) -> str:
    """The checksum of a value, to the digits that a reduction's fingerprint holds. An unticked box counts as empty."""
    if not value:
        return _EMPTY
    text = value if isinstance(value, str) else f"{value:.8g}"
    return f"{zlib.crc32(text.encode()):08x}"[:_DIGITS]


def _shown(value: Any) -> str:
    return number(value, "g") if isinstance(value, (int, float)) else str(value or "NULL")
