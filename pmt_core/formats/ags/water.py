"""What an AGS file says of the water: the strikes, and the level at each test."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...language import marked, tr
from ...model.enumerations import SetAsidePart
from ...text import listed
from ...units import is_above_datum
from ..findings import Findings, FoundBoring
from ..tables.records.keys import named_rows, optional
from ..tables.records.table import Table
from .file import AgsFile
from .groups import Group
from .keys import KeyedGroup


def read_strikes(file: AgsFile) -> None:
    struck = _read_strikes(file, file.take("WSTG"), "WSTG_DPTH") | _read_strikes(file, file.take("WSTK"), "WSTK_DEP")
    for levels in file.groups:
        if levels.name in ("WSTD", "WSTK"):
            _tell_of_rises(file, levels, struck)


def read_water_of_tests(general: KeyedGroup) -> None:
    file, heading = general.file, f"{general.family.general}_WAT"
    if is_above_datum(general.group.unit(heading) or ""):
        table = file.table(general.group, ground_level=heading)
        depths = _depths_from_levels(file, table, heading)
    else:
        table = file.table(general.group, water_depth=heading)
        depths = optional(table.numbers("water_depth"))
    for row in np.flatnonzero(table.spoiled("water_depth", "ground_level")).tolist():
        general.lose_row(row, SetAsidePart.VALUE)
    rows = [row for row, key in enumerate(general.keys) if key.boring and depths[row] is not None]
    for (name, depth), row in {(general.keys[row].boring, depths[row]): row for row in reversed(rows)}.items():
        file.findings.borings.append(FoundBoring(table.place_of(row), name, water_depth=depth, water_is_observed=True))
    if rows:
        said = tr(
            "{heading} gives the depth of the water below the ground. A boring takes the shallowest of these and of "
            "its strikes.",
            heading=heading,
        )
        file.findings.note(table.place, said)


def _depths_from_levels(file: AgsFile, table: Table, heading: str) -> list[float | None]:
    grounds = {one.name: one.ground_level for one in file.findings.borings[::-1] if one.ground_level is not None}
    levels = table.numbers("ground_level")
    depths = np.round(np.array([grounds.get(name, math.nan) for name in table.texts("boring")]) - levels, 6)
    cause = tr("{heading} is a level, and the boring has no ground level. Give it, or give a depth.", heading=heading)
    table.set_aside(np.flatnonzero(np.isnan(depths) & ~np.isnan(levels)), cause, "water_depth")
    return optional(depths)


def _read_strikes(file: AgsFile, group: Group, heading: str) -> dict[str, float]:
    """Gives the shallowest of each boring."""
    table = file.table(group, water_depth=heading)
    rows = named_rows(table, table.texts("boring"), ~np.isnan(table.numbers("water_depth")))
    shallowest = _shallowest_water(table)
    file.findings.borings += [
        FoundBoring(table.place_of(row), name, water_depth=depth, water_is_observed=True)
        for name, (depth, row) in shallowest.items()
    ]
    file.account(table, set(rows), marked("water strikes, of which each boring's shallowest is its water depth"))
    return {name: depth for name, (depth, _) in shallowest.items()}


def _tell_of_rises(file: AgsFile, group: Group, struck: dict[str, float]) -> None:
    # These levels are not imported, so their faults go to findings of their own and set nothing aside.
    table = replace(file, findings=Findings()).table(group, water_depth=f"{group.name}_POST")
    risen = [
        tr("{boring} ({depth:g} m)", boring=name, depth=depth)
        for name, (depth, _) in _shallowest_water(table).items()
        if depth < struck.get(name, math.inf)
    ]
    if risen:
        file.findings.warn(
            table.place,
            tr(
                "water rose above the shallowest strike, which is taken as the water depth: {borings}. Correct the "
                "water depth if it stands there.",
                borings=listed(risen),
            ),
        )


def _shallowest_water(table: Table) -> dict[str, tuple[float, int]]:
    """The shallowest water depth of each boring, and the row that gives it."""
    names, depths = table.texts("boring"), optional(table.numbers("water_depth"))
    shallowest: dict[str, tuple[float, int]] = {}
    for depth, row in sorted((depth, row) for row, depth in enumerate(depths) if depth is not None and names[row]):
        shallowest.setdefault(names[row], (depth, row))
    return shallowest
