"""The figures and notes on the printed map, kept as variables of the project."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsExpressionContextUtils, QgsProject, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.site.founding import Obstacle
from ...pmt_core.site.statistics import site_figures
from ...pmt_core.text import counted, listed, plain
from .. import compat
from ..version import plugin_version

SETTLEMENT_NOTES, VARIABILITY_NOTES = "pmt_settlement_notes", "pmt_variability_notes"
LONGEST_NOTES = 1150
"""Characters that fit the page."""


def write_sheet_text(
    project: QgsProject, points: QgsVectorLayer, settlement_notes: Sequence[str], variability_notes: Sequence[str]
) -> None:
    rows = [
        {
            "placed": not feature.geometry().isEmpty(),
            **dict(zip(points.fields().names(), map(compat.python_value, feature.attributes()))),
        }
        for feature in points.getFeatures()
    ]
    values = [row[q.SPECIFIC_SETTLEMENT.field] for row in rows if row[q.SPECIFIC_SETTLEMENT.field] is not None]
    # A layer from an earlier version has only the depth.
    founded = rows[0].get(q.FOUNDED.field) or f"{plain(rows[0][q.FOUNDING_DEPTH.field])} m deep"
    definition = (
        "Specific settlement is that of three strip footings, 1 m wide at 4.5 m centres, under 100 kPa (Ménard, "
        f"D.60), founded {founded}."
    )
    cautions = _cautions(rows)
    system = project.crs().description() if project.crs().isValid() else "none"
    variables = {
        "pmt_figures": "\n".join(site_figures(values).lines()),
        SETTLEMENT_NOTES: _fitted([definition, *cautions, *settlement_notes]),
        VARIABILITY_NOTES: _fitted([definition, *cautions, *variability_notes]),
        "pmt_footer": f"Coordinates: {system or 'local grid'}. Made on {datetime.date.today()} "
        f"with Pressuremeter for QGIS {plugin_version()}.",
    }
    for name, text in variables.items():
        QgsExpressionContextUtils.setProjectVariable(project, name, text)


def _cautions(rows: list[dict[str, Any]]) -> list[str]:
    cautions = []
    for obstacle in Obstacle:
        if names := [row[q.BORING.field] for row in rows if obstacle.value in (row[q.WARNINGS.field] or "")]:
            cautions.append(f"No value at {listed(names, 6)}. {obstacle.value}")
    if any(row[q.IN_DOUBT.field] for row in rows):
        cautions.append("* The value rests largely on flagged tests, or on ground with no modulus of its own.")
    if any(row[q.LOW_COVERAGE.field] for row in rows):
        cautions.append("Low coverage: under 75 % of the weights lie on tested ground.")
    if assumed := sum(" is assumed" in (row[q.WARNINGS.field] or "") for row in rows):
        cautions.append(f"The soil is not logged, and is assumed, at {counted(assumed, 'boring')}.")
    if unplaced := [row[q.BORING.field] for row in rows if not row["placed"]]:
        cautions.append(f"Not shown, for want of a position: {listed(unplaced, 6)}.")
    return cautions


def _fitted(notes: Sequence[str]) -> str:
    kept: list[str] = []
    for index, note in enumerate(notes):
        if sum(len(one) + 25 for one in kept) + len(note) > LONGEST_NOTES:
            kept.append(f"There is no room for {counted(len(notes) - index, 'more warning')}: see the run's log.")
            break
        kept.append(note)
    return "\n".join(kept)
