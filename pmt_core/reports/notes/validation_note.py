"""The note that goes with a contour map: how it was made, and how well it predicts each point from the others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...figures.validation import draw_leave_one_out, draw_variogram
from ...language import number, tr, trn
from ...notice import Notice, sentences
from ...quantities import Quantity
from ...site.geostatistics.scale import Scale
from ...site.geostatistics.surface import Surface
from ...site.geostatistics.validation import FALSE_ALARMS
from ...text import significant
from ..document.blocks import NO_VALUE, Cell
from ..document.document import Document

FIGURE_HEIGHT = 3.6
MOST_ROWS = 300


def validation_note(surface: Surface, quantity: Quantity, notices: Sequence[Notice], origin: str) -> Document:
    """`origin` says what the note was made from, when and with what."""
    page = Document(tr("Validation of the map: {caption}", caption=quantity.caption))
    page.aside(origin)
    page.heading(tr("Method"))
    page.paragraph(surface.note)
    if surface.scale is Scale.LOG:
        page.paragraph(tr("The map shows the median estimate. Errors and the sill are those of natural logarithms."))
    page.warnings(sentences(notices))
    if np.ptp(surface.scaled_values) == 0:
        return page
    if surface.fit is not None:
        _add_variogram(page, surface, quantity)
    page.heading(tr("Each point predicted from the others"))
    page.paragraph(surface.validation.summary)
    if surface.validation.root_mean_square is not None:
        caption = tr("Each point is left out in turn. A perfect prediction lies on the line.")
        if surface.fit is not None:
            caption += " " + tr("The variogram is that of all the points.")
        page.plot(caption, draw_leave_one_out, surface, quantity, height=FIGURE_HEIGHT)
        _add_outliers(page, surface, quantity)
        _add_points(page, surface, quantity)
    return page


def _add_variogram(page: Document, surface: Surface, quantity: Quantity) -> None:
    page.heading(tr("Variogram"))
    page.plot(
        tr(
            "The dots are half the mean squared difference between the pairs in each class of distance, with the "
            "number of pairs. The model is not fitted to the dots: what is not given is found by restricted maximum "
            "likelihood from the values themselves. The shortest distances matter most to the map."
        ),
        draw_variogram,
        surface,
        quantity,
        height=FIGURE_HEIGHT,
    )


def _add_outliers(page: Document, surface: Surface, quantity: Quantity) -> None:
    page.heading(tr("Outlying points"))
    validation = surface.validation
    if validation.standardised_errors is None:
        page.paragraph(
            tr("Only kriging knows its uncertainty, so no point is judged. The largest errors are listed below.")
        )
        return
    rule = tr(
        "A point is outlying if it is more than {limit:.2f} standard deviations from its prediction. On ground that "
        "follows the variogram, that happens on 1 site in {sites:.0f}.",
        limit=validation.outlying_limit,
        sites=1 / FALSE_ALARMS,
    )
    found = tr("These points are, and the map still uses them:") if validation.outlying else tr("No point is.")
    page.paragraph(f"{rule} {found}")
    if validation.outlying:
        _add_table(page, surface, quantity, validation.outlying)


def _add_points(page: Document, surface: Surface, quantity: Quantity) -> None:
    validation = surface.validation
    errors = validation.errors if validation.standardised_errors is None else validation.standardised_errors
    page.heading(tr("The points, worst predicted first"))
    _add_table(page, surface, quantity, np.argsort(-np.abs(errors), kind="stable")[:MOST_ROWS].tolist())
    if len(errors) > MOST_ROWS:
        page.aside(
            trn("One other point is not listed.", "The other {count} points are not listed.", len(errors) - MOST_ROWS)
        )


def _add_table(page: Document, surface: Surface, quantity: Quantity, indices: Iterable[int]) -> None:
    validation, names = surface.validation, surface.survey.place_names
    unit = f" ({quantity.unit})" if quantity.unit else ""
    measured = surface.scale.back(surface.scaled_values)
    predicted = surface.scale.back(surface.scaled_values + validation.errors)
    # Levels differ only in their last digits.
    digits = 3 + max(0, int(np.log10(np.abs(measured).max() / np.ptp(measured)) + 0.5))
    headings = [tr("Point"), tr("Measured") + unit, tr("Predicted") + unit]
    headings += [tr("Predicted less measured, in standard deviations")] * (validation.standardised_errors is not None)
    rows = []
    for index in indices:
        values = (float(one[index]) for one in (measured, predicted))
        cells = (Cell(significant(one, digits), one) if np.isfinite(one) else Cell(NO_VALUE) for one in values)
        rows.append([Cell(names[index]), *cells])
        if validation.standardised_errors is not None:
            error = float(validation.standardised_errors[index])
            rows[-1].append(Cell(number(error, "+.2f"), error))
    page.table(headings, rows, numbers=(1, 2, 3))
