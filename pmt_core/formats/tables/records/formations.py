"""Formations beside tests, and the tables in which an export gives a site's formations and typed profiles."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from ....language import marked, tr
from ....model.formations import Formation, Span, TypedLayer, TypedProfile
from ....model.site import Array
from ....model.soil_descriptions import soil_named
from ....units import KPA_PER_MPA
from ...account import sentence
from ...findings import FoundFormation, FoundProfile, FoundSpan
from ...limits import GREATEST_DEPTH
from ..wording.cell_words import says_yes
from ..wording.numerals import is_missing
from .keys import DITTO, choices, filled_down, named_rows, optional, positive_numbers, sole
from .table import UNREADABLE, Table

TYPED = ("modulus", "net_limit_pressure", "net_creep_pressure", "alpha", "unit_weight", "friction_angle", "cohesion")
"""Each is both a column's meaning and a field of `Formation` and of `TypedLayer`."""
BASES = {
    "modulus_basis": "em_basis_mpa",
    "net_limit_pressure_basis": "pl_net_basis_mpa",
    "net_creep_pressure_basis": "pf_net_basis_mpa",
}
"""The heading of each of these fields of `Formation`."""


def formation_names(table: Table, borings: Sequence[str]) -> list[str]:
    """Empty where a row gives none. A ditto mark repeats the row above."""
    names: list[str] = []
    for row, text in enumerate(table.texts("formation")):
        if text and text.lower() in DITTO:
            names.append(names[-1] if row and borings[row] == borings[row - 1] else "")
        else:
            names.append("" if text == UNREADABLE or is_missing(text) else text)
    return names


def read_formations_of_tests(table: Table, borings: Sequence[str], depths: Array) -> None:
    """Each test gives a span with no thickness, which the merge extends halfway to its neighbours."""
    names = formation_names(table, borings)
    if not any(names):
        return
    tests = [row for row in np.flatnonzero(np.isfinite(depths)).tolist() if borings[row]]
    by_test = [list(rows) for _, rows in groupby(tests, lambda row: (borings[row], depths[row]))]
    rows = [next((row for row in own if names[row]), own[0]) for own in by_test]
    logs = [list(own) for _, own in groupby(rows, borings.__getitem__)]
    cells = table.texts("formation")
    is_repeated = any(names[upper] == names[lower] != "" for log in logs for upper, lower in zip(log, log[1:]))
    if not is_repeated and not all(cells[row] for row in rows):
        table.findings.note(table.place, tr("each formation is named once, and holds for the blank cells beneath."))
        for log in logs:
            for upper, lower in zip(log, log[1:]):
                names[lower] = names[lower] if cells[lower] else names[upper]
    for row in rows:
        span = Span(float(depths[row]), float(depths[row]), names[row])
        table.findings.spans.append(FoundSpan(table.place_of(row), borings[row], span))


def _typed_values(table: Table) -> list[dict[str, Any]]:
    columns: dict[str, Sequence[Any]] = {
        name: optional(table.numbers(name) if name in ("friction_angle", "cohesion") else positive_numbers(table, name))
        for name in TYPED
    }
    columns["soil"] = choices(
        table, "soil", soil_named, tr("Write peat, clay, silt, sand, gravel, chalk, marl, rock or fill.")
    )
    return [dict(zip(columns, values)) for values in zip(*columns.values())]


def _colour(text: str) -> str | None:
    return text.lower() if re.fullmatch("#[0-9a-fA-F]{6}", text) else None


def read_formations(table: Table) -> set[int]:
    names, values = formation_names(table, [""] * len(table)), _typed_values(table)
    ranks, proposed = optional(table.numbers("formation_order")), table.texts("formation_proposed")
    colours = choices(table, "formation_colour", _colour, tr("Write it like #e69f00."))
    bases = {name: optional(table.numbers(heading) * KPA_PER_MPA) for name, heading in BASES.items()}
    has_values = [bool(name) or any(own.values()) for name, own in zip(names, values)]
    rows = named_rows(table, names, np.array(has_values, dtype=bool), marked("it names no formation. Give its name."))
    for row in sorted(rows, key=lambda row: (ranks[row] is None, ranks[row])):
        given: dict[str, Any] = {**values[row], **{name: column[row] for name, column in bases.items()}}
        formation = Formation(names[row], colour=colours[row], is_proposed=bool(says_yes(proposed[row])), **given)
        table.findings.formations.append(FoundFormation(table.place_of(row), formation))
    return set(rows)


def read_typed_profiles(table: Table) -> set[int]:
    """A profile comes in whole or not at all, since the layer below would take the place of a missing one."""
    names, values = filled_down(table.texts("typed_profile")), _typed_values(table)
    bases, layer_names = optional(table.numbers("base")), table.texts("formation")
    levels, waters = optional(table.numbers("ground_level")), optional(table.numbers("water_depth"))
    by_profile: dict[str, list[int]] = {}
    for row in named_rows(table, names, np.ones(len(table), dtype=bool), marked("it names no profile. Give its name.")):
        by_profile.setdefault(names[row], []).append(row)
    read = set()
    for name, rows in by_profile.items():
        water, level = sole(table, "water_depth", waters, rows), sole(table, "ground_level", levels, rows)
        layers = {
            base: TypedLayer(base, name=layer_names[row] or None, **values[row])
            for row in rows
            if 0 < (base := bases[row] or 0) <= GREATEST_DEPTH
            if values[row]["modulus"] and values[row]["net_limit_pressure"]
        }
        is_bare = len(rows) == 1 and bases[rows[0]] is None and not any(values[rows[0]].values())
        if table.spoiled()[rows].any() or (len(layers) < len(rows) and not is_bare):
            cause = sentence(
                'the profile "{profile}" is not whole. Give each layer its own base, a modulus and a net limit '
                "pressure.",
                profile=name,
            )
            table.set_aside(rows, cause)
            continue
        profile = TypedProfile(name, tuple(layers[base] for base in sorted(layers)), water, level)
        table.findings.typed_profiles.append(FoundProfile(table.place_of(rows[0]), profile))
        read.update(rows)
    return read
