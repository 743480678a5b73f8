"""The section along a line that was drawn on the map."""

from __future__ import annotations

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
    QVBoxLayout,
    QWidget,
)

from ...pmt_core.figures.section import SectionFigure
from ...pmt_core.language import tr
from ...pmt_core.quantities import CHAINAGE
from ...pmt_core.site.section import cut_section
from ...pmt_core.store.sites import read_site
from ...processing.algorithms.borings.section_line import SECTION_FILTERS, USUAL_CORRIDOR, line_in
from ...processing.framework.inputs.chosen_ground import crs_of
from ..background import Job
from ..panel.session import Session
from ..settings import display_units
from ..widgets import fitting_the_screen
from .figure_files import choose_figure_file
from .picture import Picture

LEAST_SIZE = (9.5, 5.5)
"""The least size of the figure, in inches."""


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
        self._jobs: list[Job] = []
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
        self.picture = Picture()
        row = QHBoxLayout()
        for widget in (QLabel(tr("Borings within")), self.corridor, self.note, self.save_button):
            row.addWidget(widget, int(widget is self.note))
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self.picture)
        self.corridor.valueChanged.connect(self._cut)
        self.save_button.clicked.connect(self._choose_file)
        session.picks_stored.connect(self._cut)
        session.site_changed.connect(self.close)
        self._cut()

    def save(self, path: Path) -> None:
        if section := self.section:
            saved, tell = tr("Saved as {path}.", path=path), self.note.setText
            self._jobs.append(Job(tr("Drawing…"), lambda job: section.save(path), lambda _: tell(saved), tell).start())

    def _choose_file(self) -> None:
        if path := choose_figure_file(self, self.windowTitle(), SECTION_FILTERS):
            self.save(path)

    def _cut(self) -> None:
        """Cuts the section in the background, since the whole site is read."""
        path, shape, system, units = self.path, self.shape, self.system, self.units
        corridor, context = self.corridor.value() * self.length.size, QgsProject.instance().transformContext()

        def cut(job: Job) -> SectionFigure:
            site = read_site(path)
            line = line_in(shape, system, crs_of(site), context)
            return SectionFigure(site, cut_section(site, line, corridor, units), units)

        self._stop()
        self._show(None, tr("Reading…"))
        self._jobs = [Job(tr("Cutting the section"), cut, self._show, lambda reason: self._show(None, reason)).start()]

    def _stop(self) -> None:
        for job in self._jobs:
            job.stop()

    def _show(self, section: SectionFigure | None, problem: str = "") -> None:
        self.section = section
        self.note.clear()
        self.save_button.setEnabled(section is not None)
        if section is None:
            self.picture.show_text(problem)
        else:
            self.picture.show_figure(section.draw, section.least_size(LEAST_SIZE))
