"""The layers of the ground's settlement: a row for each load, the surface, its slope, its bands and its contours."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from ....pmt_core import quantities as q
from ....pmt_core.decisions.ground_settlement.load_verdict import LoadVerdict
from ....pmt_core.decisions.ground_settlement.site_settlement import Refused, SiteSettlement
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, codes, has_doubt, sentences
from ....pmt_core.quantities import loaded_areas as a
from ....pmt_core.verdict import Verdict, governing_titles, greatest_utilisation
from ...cartography import settlement as styles
from ...cartography import surfaces
from ...framework import compat
from ...framework.design.inputs import Input, input_columns
from ...framework.inputs.shapes import geometry_of
from ...framework.run import Row, Run
from ..maps.surface_raster import RasterNotes, write_raster
from .load_layer import LoadRow

_RESULTS = {
    a.GREATEST: lambda found: found.greatest,
    a.LEAST: lambda found: found.least,
    a.DIFFERENTIAL: lambda found: found.differential,
    a.SAFETY: lambda found: found.safety,
    a.AFTER_DIGGING: lambda found: found.after_digging,
    a.APPLIED: lambda found: found.load.net_pressure,
    a.SUM_DEPTH: lambda found: found.mean("base"),
    a.STRESS_LEFT: lambda found: found.mean("stress_left"),
    q.UTILISATION: lambda found: greatest_utilisation(found.checks),
    q.GOVERNED_BY: lambda found: governing_titles(found.checks),
}


def notices_of(row: LoadVerdict | Refused) -> tuple[str, Sequence[Notice]]:
    return (row.name, [row.notice]) if isinstance(row, Refused) else (row.load.name, row.notices)


def write_rows(
    run: Run, found: SiteSettlement, given: Sequence[LoadRow], inputs: Sequence[Input], system: Any
) -> str | None:
    """In the site's coordinate system, with each shape as it was mended."""
    columns, rows = input_columns(inputs), []
    for row, read in zip_longest(found.rows, given):
        name, notices = notices_of(row)
        is_refused = isinstance(row, Refused)
        shape = row.shape if isinstance(row, Refused) else row.load.shape
        cells = [
            name,
            *(None if is_refused else value_of(row) for value_of in _RESULTS.values()),
            Verdict.NOT_ASSESSED if isinstance(row, Refused) else row.verdict,
            has_doubt(notices),
            *(read.values.get(one.key) if read else None for one in columns.values()),
            " ".join(sentences(notices)),
            " ".join(codes(notices)),
        ]
        rows.append((None if shape is None or shape.is_empty else _geometry(found, shape), cells))
    fields = [q.NAME, *_RESULTS, q.VERDICT, q.IN_DOUBT, *columns, q.WARNINGS, q.NOTICE_CODES]
    output = run.write("OUTPUT", fields, rows, compat.MULTI_POLYGON, system)
    run.on_load(output, tr("Settlement under each load"), styles.style_loads)
    return output


def write_surfaces(run: Run, found: SiteSettlement, system: Any) -> dict[str, Any]:
    contours, failed, caption = found.map.contours, found.map.failed, a.GROUND_SETTLEMENT.caption
    notes = RasterNotes(contours.levels, has_failures=not failed.is_empty)
    surface = write_raster(run, "SURFACE", contours, contours.values, caption, notes)
    slope = write_raster(run, "SLOPE", contours, found.map.slopes, a.SURFACE_SLOPE.caption, RasterNotes())
    rows: list[Row] = [(band.shape, (band.lower, band.upper, False)) for band in contours.bands]
    rows += [] if failed.is_empty else [(failed, (None, None, True))]
    bands = run.write(
        "BANDS",
        [q.BAND_LOWER, q.BAND_UPPER, a.FAILS],
        ((_geometry(found, shape), cells) for shape, cells in rows),
        compat.MULTI_POLYGON,
        system,
    )
    traced = ((_geometry(found, line.shape), (line.level,)) for line in contours.lines)
    lines = run.write("LINES", [q.LEVEL], traced, compat.MULTI_LINE, system)
    run.on_load(surface, tr("{caption}, surface", caption=caption), styles.style_settlement)
    run.on_load(slope, a.SURFACE_SLOPE.caption, lambda layer: surfaces.style_surface(layer, a.SURFACE_SLOPE))
    run.on_load(bands, caption, styles.style_settlement_bands)
    run.on_load(
        lines,
        tr("{caption}, contours", caption=caption),
        lambda layer: surfaces.style_lines(layer, a.GROUND_SETTLEMENT),
    )
    return {"SURFACE": surface, "SLOPE": slope, "BANDS": bands, "LINES": lines}


def _geometry(found: SiteSettlement, shape: Any) -> Any:
    return geometry_of(found.site.explored.frame.shape_to_layer(shape))
