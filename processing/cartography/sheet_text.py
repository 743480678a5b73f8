"""The figures and notes on the printed map, kept as variables of the project."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsExpressionContextUtils, QgsProject, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.language import tr, trn
from ...pmt_core.quantities.site import OBSTACLE, SOIL_IS_ASSUMED
from ...pmt_core.site.founding import DEFINITION, Obstacle
from ...pmt_core.site.statistics import site_figures
from ...pmt_core.text import listed
from ..algorithms.maps.surface_inputs import IN_DOUBT
from ..framework import compat
from ..framework.version import plugin_version
from .crowding import MANY_POINTS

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
    definition = tr(DEFINITION, level=rows[0][q.FOUNDED.field])
    cautions, repeats = _cautions(rows), _repeats(rows)
    stored = points.dataProvider().crs()
    system = points.crs().description() or (tr("local grid") if stored.isValid() else tr("no system"))
    variables = {
        "pmt_figures": "\n".join(site_figures(values).lines()),
        SETTLEMENT_NOTES: _fitted([definition, *cautions, *_without(repeats, settlement_notes)]),
        VARIABILITY_NOTES: _fitted([definition, *cautions, *_without(repeats, variability_notes)]),
        "pmt_footer": tr(
            "Coordinates: {system}. Made on {date} with Pressuremeter for QGIS {version}.",
            system=system,
            date=datetime.date.today(),
            version=plugin_version(),
        ),
    }
    for name, text in variables.items():
        QgsExpressionContextUtils.setProjectVariable(project, name, text)


def _cautions(rows: list[dict[str, Any]]) -> list[str]:
    reasons = {obstacle.value: obstacle.reason for obstacle in Obstacle}
    lacking: dict[str, list[str]] = {}
    for row in rows:
        if row[q.SPECIFIC_SETTLEMENT.field] is None:
            reason = reasons.get(row[OBSTACLE.field], tr("No test has a usable modulus."))
            lacking.setdefault(reason, []).append(row[q.BORING.field])
    cautions = [
        tr("No value at {names}. {reason}", names=listed(names, 6), reason=reason) for reason, names in lacking.items()
    ]
    if len(rows) > MANY_POINTS:
        cautions.append(tr("The borings are labelled only at scales that leave room."))
    if any(row[q.IN_DOUBT.field] for row in rows):
        cautions.append(
            tr(
                "* The value rests largely on flagged tests or on ground with no modulus of its own, or data were set "
                "aside at import."
            )
        )
    if any(row[q.LOW_COVERAGE.field] for row in rows):
        cautions.append(tr("Low coverage: under 75 % of the weights lie on tested ground."))
    if assumed := sum(bool(row[SOIL_IS_ASSUMED.field]) for row in rows):
        cautions.append(
            trn(
                "The soil is not logged, and is assumed, at {count} boring.",
                "The soil is not logged, and is assumed, at {count} borings.",
                assumed,
            )
        )
    if unplaced := [row[q.BORING.field] for row in rows if not row["placed"]]:
        cautions.append(tr("Not shown, for want of a position: {names}.", names=listed(unplaced, 6)))
    return cautions


def _repeats(rows: list[dict[str, Any]]) -> list[str]:
    """What each map says of its points, and the sheet has already said in its own words."""
    from ...pmt_core.site.geostatistics.survey import left_out_warnings

    unplaced = [row[q.BORING.field] for row in rows if not row["placed"]]
    empty = [row[q.BORING.field] for row in rows if row["placed"] and row[q.SPECIFIC_SETTLEMENT.field] is None]
    doubtful = [row[q.BORING.field] for row in rows if row[q.IN_DOUBT.field]]
    return [*left_out_warnings(unplaced, empty), tr(IN_DOUBT, names=listed(doubtful))]


def _without(sentences: Sequence[str], notes: Sequence[str]) -> list[str]:
    for sentence in sentences:
        notes = [note.replace(f" {sentence}", "").replace(sentence, "") for note in notes]
    return [note for note in notes if note]


def _fitted(notes: Sequence[str]) -> str:
    kept: list[str] = []
    for index, note in enumerate(notes):
        if sum(len(one) + 25 for one in kept) + len(note) > LONGEST_NOTES:
            kept.append(
                trn(
                    "There is no room for {count} more warning: see the run's log.",
                    "There is no room for {count} more warnings: see the run's log.",
                    len(notes) - index,
                )
            )
            break
        kept.append(note)
    return "\n".join(kept)
