"""The section along a line that was drawn on the map."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDoubleSpinBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ..pmt_core.errors import PressuremeterError
from ..pmt_core.figures import style
from ..pmt_core.figures.section import SectionFigure
from ..pmt_core.quantities import CHAINAGE
from ..pmt_core.site.section import cut_section
from ..pmt_core.store.sites import read_site
from ..processing.section_line import FIGURE_FILTERS, USUAL_CORRIDOR, line_in
from ..processing.site_algorithm import crs_of
from .canvas import Canvas
from .session import Session
from .settings import display_units

LEAST_SIZE = (9.5, 5.5)
"""Of the figure, in inches."""
PIXELS_PER_INCH = 100


class SectionDialog(QDialog):
    def __init__(
        self, session: Session, path: Path, shape: QgsGeometry, system: Any, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Section")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1200, 760)
        self.path, self.shape, self.system, self.units = path, QgsGeometry(shape), system, display_units()
        self.length = CHAINAGE.in_units(self.units)
        self.section: SectionFigure | None = None
        self.problem = ""
        self.corridor = QDoubleSpinBox()
        self.corridor.setRange(0, 99999)
        self.corridor.setDecimals(0)
        self.corridor.setSingleStep(5)
        self.corridor.setSuffix(f" {self.length.unit}")
        self.corridor.setValue(self.length.shown(USUAL_CORRIDOR))
        self.corridor.setKeyboardTracking(False)
        self.note = QLabel()
        self.note.setTextFormat(Qt.TextFormat.PlainText)
        self.note.setWordWrap(True)
        self.save_button = QPushButton("Save As…")
        self.save_button.setAutoDefault(False)
        self.canvas = Canvas(self._plot)
        # The borings are spread out for one size of figure.
        self.canvas.mpl_connect("resize_event", lambda _: self.canvas.invalidate())
        scroller = QScrollArea()
        scroller.setWidgetResizable(True)
        scroller.setWidget(self.canvas)
        row = QHBoxLayout()
        for widget in (QLabel("Borings within"), self.corridor, self.note, self.save_button):
            row.addWidget(widget, int(widget is self.note))
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(scroller)
        self.corridor.valueChanged.connect(self._cut)
        self.save_button.clicked.connect(self._choose_file)
        session.picks_stored.connect(self._cut)
        session.site_changed.connect(self.close)
        self._cut()

    def save(self, path: Path) -> None:
        try:
            if self.section is not None:
                self.section.save(path)
                self.note.setText(f"Saved as {path}.")
        except PressuremeterError as error:
            self.note.setText(str(error))

    def _choose_file(self) -> None:
        name, chosen_filter = QFileDialog.getSaveFileName(self, "Save the section", "section", FIGURE_FILTERS)
        if name:
            self.save(Path(name if Path(name).suffix else name + chosen_filter[-5:-1]))

    def _cut(self) -> None:
        size = LEAST_SIZE
        try:
            site = read_site(self.path)
            line = line_in(self.shape, self.system, crs_of(site), QgsProject.instance().transformContext())
            cut = cut_section(site, line, self.corridor.value() * self.length.size, self.units)
            self.section = SectionFigure(site, cut, self.units)
            size = self.section.least_size(LEAST_SIZE)
        except PressuremeterError as error:
            self.section, self.problem = None, str(error)
        self.note.clear()
        self.save_button.setEnabled(self.section is not None)
        self.canvas.setMinimumSize(*(math.ceil(side * PIXELS_PER_INCH) for side in size))
        self.canvas.invalidate()

    def _plot(self) -> None:
        if self.section is None:
            style.show_message(self.canvas.figure, self.problem)
        elif all(side >= least - 0.01 for side, least in zip(self.canvas.figure.get_size_inches(), LEAST_SIZE)):
            self.section.draw(self.canvas.figure)
