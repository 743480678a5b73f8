"""Reading a site's formations and typed profiles."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from ..language import marked, tr
from ..model.formations import Formation, Span, TypedLayer, TypedProfile, free_colour, including_those_named, name_key
from . import schema
from .geopackage import GeoPackage
from .rows import SAME_NAME, Row, checked_rows, children, refuse_repeats

_SAME_BASE = marked("the row with fid {fid} has the same profile and base. Change or delete one of them.")


def read_formations(file: GeoPackage, logs: Iterable[Sequence[Span]]) -> tuple[Formation, ...]:
    """A row with no order goes last. A formation that only the strata name is given its place among the others."""
    rows = _named_rows(file, schema.FORMATIONS)
    formations: list[Formation] = []
    for row in sorted(rows, key=lambda row: math.inf if row.values["rank"] is None else row.values["rank"]):
        del row.values["rank"]
        colour = (row.values.pop("colour") or free_colour(formations)).strip().lower()
        # QGIS's colour picker puts the opacity first, where there is any.
        colour = re.sub("^#[0-9a-f]{2}(?=[0-9a-f]{6}$)", "#", colour)
        if not re.fullmatch("#[0-9a-f]{6}", colour):
            raise row.refuse(tr('"{colour}" is not a colour. Write it like #e69f00, or leave it empty.', colour=colour))
        formations.append(Formation(**row.values, colour=colour, id=row.id))
    return including_those_named(formations, logs)


def formation_spellings(file: GeoPackage) -> Callable[[str], str]:
    """Gives the site's spelling of a name that was typed among the strata in another case, or with other accents."""
    names = [row.values["name"] for row in _named_rows(file, schema.FORMATIONS)]
    by_key = {name_key(name): name for name in reversed(names)}

    @cache
    def spelt(typed: str) -> str:
        return typed if typed.strip() in names else str(by_key.get(name_key(typed), typed))

    return spelt


def read_typed_profiles(file: GeoPackage) -> tuple[TypedProfile, ...]:
    rows = _named_rows(file, schema.TYPED_PROFILES)
    layers = children(file, schema.TYPED_LAYERS, [row.id for row in rows])
    return tuple(TypedProfile(**row.values, layers=_layers(layers[row.id]), id=row.id) for row in rows)


def _named_rows(file: GeoPackage, table: schema.Table) -> list[Row]:
    rows = checked_rows(file, table)
    for row in rows:
        row.values["name"] = row.values["name"].strip()
    refuse_repeats(rows, [row.values["name"] for row in rows], SAME_NAME)
    return rows


def _layers(rows: Sequence[Row]) -> tuple[TypedLayer, ...]:
    refuse_repeats(rows, [row.values["base"] for row in rows], _SAME_BASE)
    return tuple(sorted((TypedLayer(**row.values) for row in rows), key=lambda layer: layer.base))
