"""The borings of an AGS file, and their strata."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ...language import tr
from ...model.site import depth_key
from ...text import listed
from ..account import sentence
from ..findings import Findings
from ..options import ImportOptions
from ..tables.layout.block import BORINGS, STRATA
from ..tables.records.borings import LOCAL, read_borings, read_strata
from ..tables.records.keys import optional
from .abbreviations import GRIDS
from .file import AgsFile, add_cells
from .formations import name_formations
from .groups import Group


def read_holes(file: AgsFile, group: Group) -> None:
    prefix = group.name
    is_local = not re.search("[0-9]", "".join(group.cells(f"{prefix}_NATE") + group.cells(f"{prefix}_LAT")))
    headings = {
        "x": f"{prefix}_LOCX" if is_local else f"{prefix}_NATE",
        "y": f"{prefix}_LOCY" if is_local else f"{prefix}_NATN",
        "longitude": f"{prefix}_LON",
        "latitude": f"{prefix}_LAT",
        "ground_level": f"{prefix}_GL",
    }
    group = _without_second_holes(file, group, headings)
    table = file.table(group, **headings, position_source="LOCA_PSRC")
    codes = group.cells("LOCA_GREF") if not is_local else [""] * len(table)
    systems = [own or _system_of(code, file.options) for code, own in zip(codes, group.cells("LOCA_WKT"))]
    if unknown := {code for code, system in zip(codes, systems) if code and not system and not file.options.crs}:
        file.findings.warn(
            table.place, tr("the grid {grid} is not known. Give the coordinate system.", grid=listed(sorted(unknown)))
        )
    add_cells(table, "crs", "LOCA_GREF", systems)
    file.account(table, read_borings(table, table.texts("boring"), is_alone=True), BORINGS)


def _without_second_holes(file: AgsFile, group: Group, headings: dict[str, str]) -> Group:
    """Where two rows give one name to different holes, nothing of the second row is used."""
    table = replace(file, findings=Findings()).table(group, **headings)
    first: dict[str, tuple[int, Sequence[float | None]]] = {}
    seconds = []
    for row, (name, *values) in enumerate(
        zip(table.texts("boring"), *(optional(table.numbers(own)) for own in headings))
    ):
        line, earlier = first.setdefault(name, (group.lines[row], values))
        if name and any(old and new and old != new for old, new in zip(earlier, values)):
            cause = sentence(
                "boring {boring} is also in row {row}, with another position or level. Give each boring its own name.",
                boring=name,
                row=line,
            )
            file.set_aside(group, [row], cause)
            seconds.append(row)
    return group.without(seconds)


def _system_of(code: str, options: ImportOptions) -> str:
    if found := re.fullmatch(r"EPSG[: ]?([0-9]+)", code.upper()):
        return f"EPSG:{found[1]}"
    system = GRIDS.get(re.sub(r" ?(19)?36$", "", code.upper()), "")
    return "" if system == LOCAL and options.crs else system


def read_geology(file: AgsFile, group: Group) -> None:
    spans = replace(file, findings=Findings()).table(group, top="GEOL_TOP", base="GEOL_BASE")
    tops, bases = optional(spans.numbers("top")), optional(spans.numbers("base"))
    # Loggers mark a thin band, or the end of a hole, by a row with no thickness.
    is_open = spans.is_blank("base") & ~spans.is_blank("base").all()
    thin = {row for row, top in enumerate(tops) if top is not None and (top == bases[row] or is_open[row])}
    if thin:
        said = tr("strata with no thickness are passed over.")
        file.findings.warn(spans.place, said, sorted(group.lines[row] for row in thin))
    logs: dict[str, list[tuple[int, int, int]]] = {}
    for row, (name, top, base) in enumerate(zip(spans.texts("boring"), tops, bases)):
        if name and top is not None and base is not None and row not in thin:
            logs.setdefault(name, []).append((row, depth_key(top), depth_key(base)))
    seconds = [row for name, log in logs.items() for row in _second_logs(file, group, name, log)]
    group = group.without([*thin, *seconds])
    # GEOL_LEG is not read: logs leave it at the code of topsoil where nothing was recovered.
    table = file.table(
        group,
        top="GEOL_TOP",
        base="GEOL_BASE",
        description="GEOL_DESC",
        soil="GEOL_SOIL",
        unit_weight="GEOL_UWT",
        alpha="GEOL_ALPH",
        friction_angle="GEOL_PHI",
        cohesion="GEOL_COH",
        intermediate="GEOL_INTM",
        formation="GEOL_GEOL",
        formation_proposed="GEOL_PROP",
        stratum_part="GEOL_PART",
    )
    name_formations(file, table)
    file.account(table, read_strata(table, table.texts("boring")), STRATA)


def _second_logs(file: AgsFile, group: Group, boring: str, log: Sequence[tuple[int, int, int]]) -> list[int]:
    """A hole that was begun again under one name has several whole logs, which must not be shuffled into one."""
    runs: list[list[tuple[int, int, int]]] = []
    for stratum in log:
        if runs and stratum[1] == runs[-1][-1][2]:
            runs[-1].append(stratum)
        else:
            runs.append([stratum])
    if any(len(run) < 2 or run[0][1] != log[0][1] for run in runs):
        return []
    spans = {stratum[1:] for stratum in runs[0]}
    rows = [stratum[0] for run in runs[1:] if not spans >= {own[1:] for own in run} for stratum in run]
    cause = sentence(
        "this is another log of {boring}, whose first begins in row {row}. Give each boring its own name.",
        boring=boring,
        row=group.lines[log[0][0]],
    )
    file.set_aside(group, rows, cause)
    return rows
