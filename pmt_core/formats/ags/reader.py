"""Reading AGS 4.0 to 4.2 and AGS 3.1: borings, strata, water and calibrations, then the tests."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ...language import marked, tr
from ...progress import SILENT, Progress
from ...text import listed
from ..decoding import is_text
from ..files import InputFile
from ..findings import Findings, FoundBoring
from ..options import ImportOptions
from ..place import Place
from ..tables.layout.block import BORINGS, CALIBRATIONS, STRATA
from ..tables.records.borings import LOCAL, read_borings, read_strata
from ..tables.records.calibrations import read_calibrations
from ..tables.records.keys import named_rows, optional
from ..tables.records.table import Table
from .file import AgsFile, add_cells
from .groups import Group, read_groups
from .pressuremeter import read_tests

GRIDS = {"OSGB": "EPSG:27700", "ITM": "EPSG:2157", "OSI": "EPSG:29903", "LOCAL": LOCAL}


_START = re.compile(rb'(?:^|[\r\n])[ \t]*"?(?:GROUP"?\s*,\s*"?|\*\*\??)[A-Z][A-Z0-9]{2,3}\b')


def claims(file: InputFile) -> bool:
    return is_text(file.start) and bool(_START.search(file.start.translate(None, b"\x00\xef\xbb\xbf\xff\xfe")))


def read(files: Sequence[InputFile], options: ImportOptions, findings: Findings, progress: Progress) -> None:
    for file, part in progress.shared_among(files):
        with findings.collecting(file.place):
            before = findings.record_count + len(findings.problems)
            read_ags(file.text(findings), file.name, options, findings, part)
            file.pass_over([], findings.record_count + len(findings.problems) == before, findings)


def read_ags(text: str, name: str, options: ImportOptions, findings: Findings, progress: Progress = SILENT) -> None:
    file = AgsFile(name, read_groups(text, name), options, findings)
    for group in ("LOCA", "HOLE"):
        _read_borings(file, file.take(group))
    _read_strata(file, file.take("GEOL"))
    struck = _read_water(file, file.take("WSTG"), "WSTG_DPTH") | _read_water(file, file.take("WSTK"), "WSTK_DEP")
    for levels in file.groups:
        if levels.name in ("WSTD", "WSTK"):
            _tell_of_rises(file, levels, struck)
    _read_calibrations(file, file.take("PMCA"))
    read_tests(file, progress.part(0.2, 1))
    file.name_unused_groups()


def _read_borings(file: AgsFile, group: Group) -> None:
    prefix = group.name
    is_local = not any(group.cells(f"{prefix}_NATE") + group.cells(f"{prefix}_LAT"))
    table = file.table(
        group,
        x=f"{prefix}_LOCX" if is_local else f"{prefix}_NATE",
        y=f"{prefix}_LOCY" if is_local else f"{prefix}_NATN",
        longitude=f"{prefix}_LON",
        latitude=f"{prefix}_LAT",
        ground_level=f"{prefix}_GL",
        position_source="LOCA_PSRC",
    )
    for name in {"longitude", "latitude"} & set(table.columns):
        table.columns[name].heading = replace(table.columns[name].heading, unit=None)
    codes = group.cells("LOCA_GREF") if not is_local else [""] * len(table)
    systems = [own or _system_of(code, file.options) for code, own in zip(codes, group.cells("LOCA_WKT"))]
    if unknown := {code for code, system in zip(codes, systems) if code and not system and not file.options.crs}:
        file.findings.warn(
            table.place, tr("the grid {grid} is not known. Give the coordinate system.", grid=listed(sorted(unknown)))
        )
    add_cells(table, "crs", "LOCA_GREF", systems)
    file.account(table, read_borings(table, table.texts("boring"), is_alone=True), BORINGS)


def _system_of(code: str, options: ImportOptions) -> str:
    if found := re.fullmatch(r"EPSG[: ]?([0-9]+)", code.upper()):
        return f"EPSG:{found[1]}"
    system = GRIDS.get(re.sub(r" ?(19)?36$", "", code.upper()), "")
    return "" if system == LOCAL and options.crs else system


def _read_strata(file: AgsFile, group: Group) -> None:
    # Loggers mark a thin band, or the end of a hole, by a row with no thickness.
    is_thick = [top != base and bool(base) for top, base in zip(group.cells("GEOL_TOP"), group.cells("GEOL_BASE"))]
    if not all(is_thick):
        lines = listed(str(line) for line, keep in zip(group.lines, is_thick) if not keep)
        file.findings.warn(
            Place(file.name), tr("strata with no thickness are passed over, in rows {lines}.", lines=lines)
        )
        rows = [row for row, keep in zip(group.rows, is_thick) if keep]
        group = replace(group, rows=rows, lines=[line for line, keep in zip(group.lines, is_thick) if keep])
    table = file.table(
        group,
        top="GEOL_TOP",
        base="GEOL_BASE",
        description="GEOL_DESC",
        soil="GEOL_SOIL",
        unit_weight="GEOL_UWT",
        alpha="GEOL_ALPH",
    )
    file.account(table, read_strata(table, table.texts("boring")), STRATA)


def _read_water(file: AgsFile, group: Group, heading: str) -> dict[str, float]:
    """Gives the water depth of each boring."""
    table = file.table(group, water_depth=heading)
    rows = named_rows(table, table.texts("boring"), ~table.is_blank("water_depth"))
    shallowest = _shallowest_water(table)
    file.findings.borings += [
        FoundBoring(table.place_of(row), name, water_depth=depth) for name, (depth, row) in shallowest.items()
    ]
    file.account(table, set(rows), marked("water strikes, of which each boring's shallowest is its water depth"))
    return {name: depth for name, (depth, _) in shallowest.items()}


def _tell_of_rises(file: AgsFile, group: Group, struck: dict[str, float]) -> None:
    # These levels are not imported, so their faults go to findings of their own and refuse nothing.
    table = replace(file.table(group, water_depth=f"{group.name}_POST"), findings=Findings())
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
    """By boring, the depth and its row."""
    names, depths = table.texts("boring"), optional(table.numbers("water_depth"))
    shallowest: dict[str, tuple[float, int]] = {}
    for depth, row in sorted((depth, row) for row, depth in enumerate(depths) if depth is not None and names[row]):
        shallowest.setdefault(names[row], (depth, row))
    return shallowest


def _read_calibrations(file: AgsFile, group: Group) -> None:
    if "PMCA_PROB" in group:
        table = file.table(
            group,
            probe="PMCA_PROB",
            kind="PMCA_KIND",
            pressure="PMCA_PRES",
            volume="PMCA_VOL",
            probe_volume="PMCA_VC",
            tube_diameter="PMCA_TDIA",
            cell_length="PMCA_CLEN",
        )
        file.account(table, read_calibrations(table), CALIBRATIONS)
