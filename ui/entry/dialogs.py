"""Entry by hand: a boring, and its readings, results or strata."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import InputError, PressuremeterError
from ...pmt_core.formats import Imported, ImportOptions, import_pasted, import_rows
from ...pmt_core.language import marked, tr
from ...pmt_core.model.flags import Flag
from ...pmt_core.model.site import Site
from ...pmt_core.reduction.in_use import results_of
from ...pmt_core.units import PRESSURE
from ...processing.framework import compat
from ..panel.session import Session
from ..settings import display_units
from ..theme import PROBLEM_LOOK
from ..widgets import decimal_mark_box, fitting_the_screen, number_in
from .grid import EntryGrid

READINGS, RESULTS, STRATA = marked("Readings of one test"), marked("Results of several tests"), marked("Strata")
_COLUMN_WIDTH = 120  # pixels
# The import reads the grid by these headings, in either language.
_HEADINGS = {
    READINGS: (marked("Pressure ({pressure})"), "V30 (cm³)", "V60 (cm³)"),
    RESULTS: (marked("Depth ({length})"), "EM ({pressure})", "pL ({pressure})", "pf ({pressure})"),
    STRATA: (
        marked("Top ({length})"),
        marked("Base ({length})"),
        marked("Soil"),
        marked("Description"),
        "φ′ (°)",
        "c′ (kPa)",
        marked("Intermediate soil"),
        marked("Formation"),
    ),
}


class EntryDialog(QDialog):
    """A dialog that stays open, with all that was typed, until the site has taken it."""

    def __init__(self, session: Session, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.session = session
        self.setWindowTitle(title)
        self.length = q.DEPTH.in_units(display_units())
        self.form = QFormLayout(self)
        self.warnings: tuple[str, ...] = ()
        self.problem = QLabel()
        self.problem.setTextFormat(Qt.TextFormat.PlainText)
        self.problem.setWordWrap(True)
        self.problem.setStyleSheet(PROBLEM_LOOK)

    def finish_form(self) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(self.problem)
        self.form.addRow(buttons)
        self._offered = {box: box.text() for box in self.findChildren(QLineEdit)}

    def has_typing(self) -> bool:
        return any(box.text().strip() != text for box, text in self._offered.items())

    def reject(self) -> None:
        discard, cancel = QMessageBox.StandardButton.Discard, QMessageBox.StandardButton.Cancel
        question = self, self.windowTitle(), tr("Discard what you have entered?"), discard | cancel, cancel
        if self.isEnabled() and (not self.has_typing() or QMessageBox.question(*question) == discard):
            super().reject()

    def store(self) -> None:
        raise NotImplementedError

    def site_of(self, imported: Imported) -> Site:
        self.warnings = imported.warnings
        return imported.site

    def accept(self) -> None:
        self.setEnabled(False)
        try:
            self.store()
        except PressuremeterError as error:
            self.problem.setText(str(error))
            self.problem.setMinimumHeight(self.problem.heightForWidth(self.problem.width()))
        else:
            super().accept()
        finally:
            self.setEnabled(True)


class BoringDialog(EntryDialog):
    def __init__(
        self, session: Session, point: QgsPointXY, system: QgsCoordinateReferenceSystem, parent: QWidget | None
    ) -> None:
        super().__init__(session, tr("Add a boring"), parent)
        self.system = system
        self.setMinimumWidth(380)
        digits = 7 if system.isGeographic() else 2
        self.name, self.level, self.water = QLineEdit(), QLineEdit(), QLineEdit()
        self.east, self.north = QLineEdit(f"{point.x():.{digits}f}"), QLineEdit(f"{point.y():.{digits}f}")
        self.water.setPlaceholderText(tr("Empty if dry"))
        for label, box in (
            (tr("Name"), self.name),
            (tr("Longitude") if system.isGeographic() else tr("Easting"), self.east),
            (tr("Latitude") if system.isGeographic() else tr("Northing"), self.north),
            (tr("Ground level ({unit})", unit=self.length.unit), self.level),
            (tr("Water depth ({unit})", unit=self.length.unit), self.water),
        ):
            self.form.addRow(label, box)
        self.finish_form()

    def store(self) -> None:
        name, unit = self.name.text().strip(), self.length.unit
        if not name or name in self.session.names.values():
            raise InputError(tr("Name"), tr("give the boring a name that no other has."))
        boxes = {  # untranslated
            "x": self.east,
            "y": self.north,
            f"ground level ({unit})": self.level,
            f"water depth ({unit})": self.water,
        }
        row = [name, *(number_in(box, self.form.labelForField(box).text()) for box in boxes.values())]
        options = ImportOptions(
            self.system.toWkt(compat.PREFERRED_WKT) if self.system.isValid() else None, decimal_mark=".", strict=True
        )
        session = self.session
        session.add_boring(lambda site: self.site_of(import_rows(name, ["boring", *boxes], [row], site, options)))
        session.open(session.path)
        session.show_boring(next((boring_id for boring_id, known in session.names.items() if known == name), None))


class TableDialog(EntryDialog):
    def __init__(self, session: Session, parent: QWidget | None) -> None:
        self.boring = session.site.borings[0]
        super().__init__(session, tr("Enter data for {boring}", boring=self.boring.name), parent)
        self.resize(fitting_the_screen(self, 600, 660))
        self.kind, self.unit, self.probe, self.mark = QComboBox(), QComboBox(), QComboBox(), decimal_mark_box()
        for kind in _HEADINGS:
            self.kind.addItem(tr(kind), kind)
        self.unit.addItems(list(PRESSURE.factors))
        self.unit.setCurrentText(q.MODULUS.in_units(display_units()).unit)
        self.probe.addItem(tr("None: the readings are corrected already"), "")
        for name in session.site.probes:
            self.probe.addItem(name, name)
        self.probe.setCurrentIndex(max(0, self.probe.findData(session.view.test.probe if session.view else "")))
        self.test_depth, self.cell_volume, self.gauge_height = QLineEdit(), QLineEdit(), QLineEdit()
        self.cell_volume.setPlaceholderText(tr("Empty takes the probe's"))
        self.grid = EntryGrid()
        self.replace = QCheckBox(tr("Replace what the site holds, where it differs"))
        self._of_readings = {
            self.length.caption: self.test_depth,
            tr("Probe"): self.probe,
            q.PROBE_VOLUME.caption: self.cell_volume,
            tr("Gauge's height above ground ({unit})", unit=self.length.unit): self.gauge_height,
        }
        rows = {
            tr("Enter"): self.kind,
            **self._of_readings,
            tr("Unit of pressure"): self.unit,
            tr("Decimal mark"): self.mark,
        }
        for label, widget in rows.items():
            self.form.addRow(label, widget)
        hint = QLabel(tr("Type, or paste from a spreadsheet, with or without its headings. V30 may be empty."))
        hint.setWordWrap(True)
        self.form.addRow(hint)
        self.form.addRow(self.grid)
        self.form.addRow(self.replace)
        self.finish_form()
        self.kind.currentIndexChanged.connect(self._suit_kind)
        self.unit.currentIndexChanged.connect(self._name_columns)
        self._suit_kind()

    def has_typing(self) -> bool:
        return super().has_typing() or bool(self.grid.as_text({}).strip())

    def _suit_kind(self) -> None:
        for widget in self._of_readings.values():
            for part in (widget, self.form.labelForField(widget)):
                part.setVisible(self.kind.currentData() == READINGS)
        self._name_columns()

    def _name_columns(self) -> None:
        if not self.grid.has_pasted_headings:
            units = {"pressure": self.unit.currentText(), "length": self.length.unit}
            headings = [tr(heading, **units) for heading in _HEADINGS[self.kind.currentData()]]
            filled = self.grid.columnCount() if self.grid.as_text({}).strip() else 0
            self.grid.set_headings(headings + [""] * (filled - len(headings)))
            self.resize(fitting_the_screen(self, max(self.width(), _COLUMN_WIDTH * len(headings)), self.height()))

    def store(self) -> None:
        depth, test_values = None, {}
        if self.kind.currentData() == READINGS:
            depth = number_in(self.test_depth, self.length.label)
            if depth is None or depth <= 0:
                raise InputError(self.length.label, tr("give the test's depth below the ground."))
            depth *= self.length.size
            height = number_in(self.gauge_height, tr("Gauge's height"))
            test_values = {
                "cell_volume": number_in(self.cell_volume, tr("Volume of the cell")),
                "gauge_height": None if height is None else height * self.length.size,
            }
        probe = self.probe.currentData() if depth else ""
        constants = {"probe": probe} if probe else {"reading_state": "corrected"} if depth else {}
        options = ImportOptions(
            pressure_unit=self.unit.currentText(),
            replace=self.replace.isChecked(),
            decimal_mark=self.mark.currentData(),
            probe_volume=test_values.get("cell_volume"),
        )
        text, headings = self.grid.as_text(constants), [*self.grid.headings, *constants]

        def merged(site: Site) -> Site:
            imported = import_pasted(text, site, options, self.boring.name, depth, headings)
            if imported.tests_changed and not options.replace:
                raise PressuremeterError(tr("The site holds other values at this depth. Tick the box to replace them."))
            site = _with_test_values(self.site_of(imported), depth, test_values)
            for test, result in zip(site.borings[0].tests, results_of(site, site.borings[0])):
                if depth and abs(test.depth - depth) < 0.001 and Flag.NO_PROBE_VOLUME in result.flags:
                    raise InputError(tr("Volume of the cell"), tr("give it, or choose a probe that has one."))
            return site

        self.session.change_site(merged, [self.boring.id or 0])
        self.session.open(self.session.path)
        if depth and self.session.boring:
            depths = [abs(test.depth - depth) for test in self.session.boring.tests]
            self.session.show_test(depths.index(min(depths)))


def _with_test_values(site: Site, depth: float | None, values: dict[str, Any]) -> Site:
    given = {name: value for name, value in values.items() if value is not None}
    if depth is None or not given:
        return site
    if given.get("cell_volume", 1) <= 0:
        raise InputError(tr("Volume of the cell"), tr("it must be above zero."))
    (boring,) = site.borings
    tests = tuple(replace(test, **given) if abs(test.depth - depth) < 0.001 else test for test in boring.tests)
    return replace(site, borings=(replace(boring, tests=tests),))
