"""A test's readings as they were taken, beside the corrected curve."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from ... import quantities as q
from ...language import number, tr, trn
from ...model.site import PressuremeterTest
from ...quantities import Quantity, UnitSystem
from ...reduction.correcting.branches import MOST_SPARSE_POINTS
from ...reduction.correcting.correction import Curve
from ...reduction.correcting.holds import holds_of, strain_at_volume, uses_strain
from ...reduction.reduce import Reduction
from ..document.flow import Flow, TableColumn
from ..document.paper import ASIDE, CENTRE

SAMPLED_ROWS = 20
Cells = dict[str, list[str]]
"""Each column's cells, by its heading."""


def write_readings(flow: Flow, test: PressuremeterTest, reduction: Reduction, units: UnitSystem) -> None:
    pressure = q.PRESSURE.in_units(units)
    if reduction.curve is None:
        steps, cells = _as_stored(test, pressure)
    else:
        steps, cells = _corrected(test, reduction.curve, pressure)
    uses = _uses(reduction)
    rows = sampled_rows(len(steps), [index for index, step in enumerate(steps) if step in _range_ends(reduction)])
    flow.heading(tr("Readings"))
    if len(rows) < len(steps):
        listing = tr("The curve has {count} points, of which {listed} are listed.", count=len(steps), listed=len(rows))
        flow.paragraph(f"{listing} {tr('All readings are in the site, and can be exported.')}", ASIDE)
    elif others := len(test.readings) - len(steps):
        flow.paragraph(
            trn(
                "{count} more reading is not listed: it is incomplete, marked invalid, or taken during a hold.",
                "{count} more readings are not listed: they are incomplete, marked invalid, or taken during a hold.",
                others,
            ),
            ASIDE,
        )
    cells = {heading: column for heading, column in cells.items() if any(column)}
    flow.table(
        [
            TableColumn(tr("No."), 0.6),
            *(TableColumn(heading, 1.2) for heading in cells),
            TableColumn(tr("Part of the curve"), 1.7, CENTRE),
        ],
        ([str(steps[row]), *(column[row] for column in cells.values()), ", ".join(uses[steps[row]])] for row in rows),
    )


def sampled_rows(count: int, wanted: Collection[int] = ()) -> list[int]:
    if count <= MOST_SPARSE_POINTS:
        return list(range(count))
    return sorted({*np.linspace(0, count - 1, SAMPLED_ROWS).round().astype(int).tolist(), *wanted})


def reading_texts(quantity: Quantity, values: Sequence[float | None]) -> list[str]:
    digits = {"tsf": 2, "%": 3}.get(quantity.unit, 1)
    known = (None if value is None or not math.isfinite(value) else quantity.shown(value) for value in values)
    return ["" if value is None else number(round(value, digits) + 0.0, f".{digits}f") for value in known]


def _as_read(
    pressure: Quantity, pressures: Sequence[float], early: Sequence[float | None], sizes: Sequence[float], strain: bool
) -> Cells:
    cells = {tr("Pressure read ({unit})", unit=pressure.unit): reading_texts(pressure, pressures)}
    if strain:
        return {**cells, tr("Radial strain read (%)"): reading_texts(q.RADIAL_STRAIN, sizes)}
    at_30s = reading_texts(q.VOLUME, early)
    last = tr("Volume at 60 s (cm³)") if any(at_30s) else tr("Volume read (cm³)")
    return {**cells, tr("Volume at 30 s (cm³)"): at_30s, last: reading_texts(q.VOLUME, sizes)}


def _as_stored(test: PressuremeterTest, pressure: Quantity) -> tuple[list[int], Cells]:
    readings, strain = test.readings, uses_strain(test.readings)
    sizes = readings.radial_strain if strain else readings.volume
    cells = _as_read(pressure, readings.pressure.tolist(), readings.volume_30s.tolist(), sizes.tolist(), strain)
    return readings.step.astype(int).tolist(), cells


def _corrected(test: PressuremeterTest, curve: Curve, pressure: Quantity) -> tuple[list[int], Cells]:
    points, picks = curve.points, test.picks
    raw = holds_of(test.readings, curve.cell_volume, curve.from_strain, picks).points
    # The holds are net of what the gauges read at the surface.
    pressures = [point.pressure + (picks.initial_pressure or 0.0) for point in raw]
    volumes = [point.volume + (picks.initial_volume or 0.0) for point in raw]
    corrected = {
        tr("Corrected pressure ({unit})", unit=pressure.unit): reading_texts(pressure, [one.pressure for one in points])
    }
    if curve.from_strain:
        strains = [strain_at_volume(volume, curve.cell_volume) for volume in volumes]
        cells = {**_as_read(pressure, pressures, [], strains, True), **corrected}
    else:
        early = [None if point.creep is None else volume - point.creep for point, volume in zip(raw, volumes)]
        cells = {
            **_as_read(pressure, pressures, early, volumes, False),
            **corrected,
            tr("Corrected volume ({unit})", unit=q.VOLUME.unit): reading_texts(
                q.VOLUME, [one.volume for one in points]
            ),
            q.CREEP_VOLUME.caption: reading_texts(q.CREEP_VOLUME, [point.creep for point in points]),
        }
    return [int(point.step) for point in points], cells


def _range_ends(reduction: Reduction) -> tuple[int, ...]:
    return (reduction.elastic.start.step, reduction.elastic.end.step) if reduction.elastic else ()


def _uses(reduction: Reduction) -> dict[int, list[str]]:
    uses: dict[int, list[str]] = defaultdict(list)
    if (branches := reduction.branches) is None or reduction.curve is None:
        return uses
    for loop in branches.loops:
        is_loop = loop[-1].pressure > min(point.pressure for point in loop)
        for point in loop[1:]:
            uses[point.step].append(tr("loop") if is_loop else tr("unloading"))
    for point in branches.left_out:
        uses[point.step].append(tr("left out"))
    if ends := _range_ends(reduction):
        for point in reduction.curve.points if branches.is_thinned else branches.loading:
            if ends[0] <= point.step <= ends[1] and not uses[point.step]:
                uses[point.step].append(tr("elastic range"))
    return uses
