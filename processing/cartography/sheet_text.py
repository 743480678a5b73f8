"""The figures and notes on the printed map, kept as variables of the project."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsExpressionContextUtils, QgsProject, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.language import tr, trn
from ...pmt_core.model.result_marks import DOUBT_MARK
from ...pmt_core.notice import Names, sentences
from ...pmt_core.quantities.site import OBSTACLE, SOIL_IS_ASSUMED
from ...pmt_core.site.founding import DEFINITION, Obstacle
from ...pmt_core.site.point_status import PointStatus
from ...pmt_core.site.statistics import site_figures
from ...pmt_core.text import listed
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
    notes, repeats = _point_notes(rows), _repeats(rows)
    stored = points.dataProvider().crs()
    system = points.crs().description() or (tr("local grid") if stored.isValid() else tr("no system"))
    variables = {
        "pmt_figures": "\n".join(site_figures(values).lines()),
        SETTLEMENT_NOTES: _fitted([definition, *notes, *_without(repeats, settlement_notes)]),
        VARIABILITY_NOTES: _fitted([definition, *notes, *_without(repeats, variability_notes)]),
        "pmt_footer": tr(
            "Coordinates: {system}. Made on {date} with Pressuremeter for QGIS {version}.",
            system=system,
            date=datetime.date.today(),
            version=plugin_version(),
        ),
    }
    for name, text in variables.items():
        QgsExpressionContextUtils.setProjectVariable(project, name, text)


def legend_notes(has_doubt: bool, has_low_coverage: bool) -> list[str]:
    """What the legend of the specific settlement has no room to say."""
    doubt = tr(
        "{mark} The value has low coverage, or rests largely on flagged tests, or a stratum has no test, or data were "
        "set aside at import.",
        mark=DOUBT_MARK,
    )
    low_coverage = tr("Low coverage: under 75 % of the weights lie on tested ground.")
    return [doubt] * has_doubt + [low_coverage] * has_low_coverage


def _point_notes(rows: list[dict[str, Any]]) -> list[str]:
    reasons = {obstacle.value: str(obstacle.notice) for obstacle in Obstacle}
    lacking: dict[str, list[str]] = {}
    for row in rows:
        if row[q.SPECIFIC_SETTLEMENT.field] is None:
            reason = reasons.get(row[OBSTACLE.field], tr("No test has a usable modulus."))
            lacking.setdefault(reason, []).append(row[q.BORING.field])
    notes = [
        tr("No value at {names}. {reason}", names=listed(names, 6), reason=reason) for reason, names in lacking.items()
    ]
    if len(rows) > MANY_POINTS:
        notes.append(tr("The borings are labelled only at scales that leave room."))
    notes += legend_notes(any(row[q.IN_DOUBT.field] for row in rows), any(row[q.LOW_COVERAGE.field] for row in rows))
    if assumed := sum(bool(row[SOIL_IS_ASSUMED.field]) for row in rows):
        notes.append(
            trn(
                "The soil is not logged, and is assumed, at {count} boring.",
                "The soil is not logged, and is assumed, at {count} borings.",
                assumed,
            )
        )
    if unplaced := [row[q.BORING.field] for row in rows if not row["placed"]]:
        notes.append(tr("Not shown, for want of a position: {names}.", names=listed(unplaced, 6)))
    return notes


def _repeats(rows: list[dict[str, Any]]) -> list[str]:
    """What each map says of its points, and the sheet has already said in its own words."""
    from ...pmt_core.site.geostatistics.survey import left_out_notices

    unplaced = [row[q.BORING.field] for row in rows if not row["placed"]]
    empty = [row[q.BORING.field] for row in rows if row["placed"] and row[q.SPECIFIC_SETTLEMENT.field] is None]
    doubtful = [row[q.BORING.field] for row in rows if row[q.IN_DOUBT.field]]
    return sentences([*left_out_notices(unplaced, empty), PointStatus.IN_DOUBT.notice(Names(doubtful))])


def _without(repeats: Sequence[str], notes: Sequence[str]) -> list[str]:
    for sentence in repeats:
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
