"""An invented site as the tables that would come back from the field."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..model.site import Site
from ..model.strata_rows import rows_of
from ..text import neutral


def write_field_files(site: Site, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    _write(
        folder / "borings.csv",
        "boring,x,y,crs,ground_level (m),water_depth (m)",
        ((b.name, *(b.position or ("", "")), site.crs_wkt, b.ground_level, b.water_depth) for b in site.borings),
    )
    _write(
        folder / "strata.csv",
        "boring,top (m),base (m),soil,unit_weight (kN/m3),description,formation",
        (
            (boring.name, one.top, one.base, one.soil and one.soil.value, one.unit_weight, one.description, formation)
            for boring in site.borings
            for one, formation, *_ in rows_of(boring.strata, boring.spans)
        ),
    )
    _write(folder / "calibrations.csv", "probe,kind,probe_volume (cm3),pressure (kPa),volume (cm3)", _holds(site))
    _write(
        folder / "readings.csv",
        "boring,depth (m),probe,gauge_height (m),pressure (kPa),v30 (cm3),v60 (cm3)",
        (
            (boring.name, test.depth, test.probe, test.gauge_height, *reading)
            for boring in site.borings
            for test in boring.tests
            for reading in zip(test.readings.pressure, test.readings.volume_30s, test.readings.volume)
        ),
    )


def _holds(site: Site) -> Iterator[Sequence[Any]]:
    for probe in site.probes.values():
        for kind, holds in (("membrane", probe.membrane), ("system", probe.system)):
            for pressure, volume in zip(holds.pressure, holds.volume) if holds else ():
                yield probe.name, kind, probe.cell_volume, pressure, volume


def _write(path: Path, headings: str, rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(headings.split(","))
        writer.writerows([neutral(round(cell, 4)) if isinstance(cell, float) else cell for cell in row] for row in rows)
