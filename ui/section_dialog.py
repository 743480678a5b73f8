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
from ..pmt_core.language import tr
from ..pmt_core.quantities import CHAINAGE
from ..pmt_core.site.section import cut_section
from ..pmt_core.store.sites import read_site
from ..processing.section_line import USUAL_CORRIDOR, line_in
from ..processing.site_algorithm import crs_of
from .background import Job
from .canvas import Canvas
from .figure_files import choose_figure_file
from .session import Session
from .settings import display_units
from .widgets import fitting_the_screen

LEAST_SIZE = (9.5, 5.5)
"""Of the figure, in inches."""
PIXELS_PER_INCH = 100


class SectionDialog(QDialog):
    def __init__(
        self, session: Session, path: Path, shape: QgsGeometry, system: Any, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Section"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(fitting_the_screen(self, 1200, 760))
        self.path, self.shape, self.system, self.units = path, QgsGeometry(shape), system, display_units()
        self.length = CHAINAGE.in_units(self.units)
        self.section: SectionFigure | None = None
        self.problem = ""
        self._job: Job | None = None
        self.finished.connect(self._stop)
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
        self.save_button = QPushButton(tr("Save As…"))
        self.save_button.setAutoDefault(False)
        self.canvas = Canvas(self._plot)
        # The borings are spread out for one size of figure.
        self.canvas.mpl_connect("resize_event", lambda _: self.canvas.invalidate())
        scroller = QScrollArea()
        scroller.setWidgetResizable(True)
        scroller.setWidget(self.canvas)
        row = QHBoxLayout()
        for widget in (QLabel(tr("Borings within")), self.corridor, self.note, self.save_button):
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
                self.note.setText(tr("Saved as {path}.", path=path))
        except PressuremeterError as error:
            self.note.setText(str(error))

    def _choose_file(self) -> None:
        if path := choose_figure_file(self, self.windowTitle()):
            self.save(path)

    def _cut(self) -> None:
        """In the background, since the whole site is read."""
        path, shape, system, units = self.path, self.shape, self.system, self.units
        corridor, context = self.corridor.value() * self.length.size, QgsProject.instance().transformContext()

        def cut(job: Job) -> SectionFigure:
            site = read_site(path)
            line = line_in(shape, system, crs_of(site), context)
            return SectionFigure(site, cut_section(site, line, corridor, units), units)

        self._stop()
        self._show(None, tr("Reading…"))
        self._job = Job(tr("Cutting the section"), cut, self._show, lambda reason: self._show(None, reason)).start()

    def _stop(self) -> None:
        if self._job in Job.running and self._job:
            self._job.cancel()

    def _show(self, section: SectionFigure | None, problem: str = "") -> None:
        self.section, self.problem = section, problem
        size = section.least_size(LEAST_SIZE) if section else LEAST_SIZE
        self.note.clear()
        self.save_button.setEnabled(self.section is not None)
        self.canvas.setMinimumSize(*(math.ceil(side * PIXELS_PER_INCH) for side in size))
        self.canvas.invalidate()

    def _plot(self) -> None:
        if self.section is None:
            style.show_message(self.canvas.figure, self.problem)
        elif all(side >= least - 0.01 for side, least in zip(self.canvas.figure.get_size_inches(), LEAST_SIZE)):
            self.section.draw(self.canvas.figure)
