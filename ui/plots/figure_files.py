"""Saving one figure as a picture, a drawing or a PDF."""

from __future__ import annotations

import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QWidget

from ...pmt_core.errors import InputError
from ...pmt_core.figures import style
from ...pmt_core.figures.section import DXF, FORMATS, PNG_DPI
from ...pmt_core.language import tr
from ...pmt_core.outputs.drafts import write_file
from ...pmt_core.outputs.paths import is_present
from ...processing.algorithms.borings.section_line import FIGURE_FILTERS


def choose_figure_file(parent: QWidget, title: str, filters: str = FIGURE_FILTERS) -> Path | None:
    """Without one of the formats' endings, the name gets that of the chosen filter."""
    suggested = re.sub(r"\W+", "_", title).strip("_")[:80]
    name, chosen = QFileDialog.getSaveFileName(parent, tr("Save the figure"), suggested, tr(filters))
    if not name:
        return None
    path = Path(
        name if Path(name).suffix else name + next((one for one in (*FORMATS, DXF) if one in chosen), FORMATS[0])
    )
    # The file dialog has asked only about the name as it was typed.
    if path != Path(name) and is_present(path):
        question = tr("{name} exists already. Replace it?", name=path.name)
        if QMessageBox.question(parent, tr("Save the figure"), question) != QMessageBox.StandardButton.Yes:
            return None
    return path


def save_figure_as(parent: QWidget, title: str, draw: Callable[[Any], Any], size: tuple[float, float]) -> Path | None:
    """It is drawn anew at `size`, in inches, so the file does not depend on the window."""
    path = choose_figure_file(parent, title)
    if path is None:
        return None
    if path.suffix.lower() not in FORMATS:
        raise InputError(path.name, tr("a figure is saved as {formats}. Use one of those.", formats=", ".join(FORMATS)))
    figure, content = Figure(size), io.BytesIO()
    draw(figure)
    figure.text(0.5, 1, style.literal(title), ha="center", va="bottom", fontsize=style.FONT + 2, fontweight="bold")
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=PNG_DPI, bbox_inches="tight")
    write_file(path, content.getvalue())
    return path
