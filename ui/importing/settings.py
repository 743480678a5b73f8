"""The import dialog's settings: the site, the coordinate system, units, and a layer of points."""

from __future__ import annotations

from pathlib import Path

from qgis.gui import QgsFieldComboBox, QgsFileWidget, QgsMapLayerComboBox, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QWidget

from ...pmt_core.formats import ImportOptions
from ...pmt_core.language import tr
from ...pmt_core.units import PRESSURE
from ...processing.algorithms.data.import_request import PointTable
from ...processing.framework import compat
from ...processing.framework.site_algorithm import SITE_FILTER, with_site_suffix
from ..widgets import decimal_mark_box
from .prompts import Answers


class ImportSettings(QWidget):
    changed = pyqtSignal()

    def __init__(self, site: Path | None) -> None:
        super().__init__()
        self.site = QgsFileWidget()
        self.site.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.site.setConfirmOverwrite(False)
        self.site.setFilter(tr(SITE_FILTER))
        self.site.setFilePath(str(site or ""))
        self.site.lineEdit().setPlaceholderText(tr("A new GeoPackage, or a site to add to"))
        self.system = QgsProjectionSelectionWidget()
        self.system.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.system.setNotSetText(tr("The files' own, or the site's"))
        self.unit, self.mark = QComboBox(), decimal_mark_box()
        self.unit.addItem(tr("Ask"), None)
        for name in PRESSURE.factors:
            self.unit.addItem(name, name)
        self.replace = QCheckBox(tr("Replace what differs in the site"))
        self.strict = QCheckBox(tr("Refuse everything at the first problem"))
        self.points, self.name_field = QgsMapLayerComboBox(), QgsFieldComboBox()
        self.points.setFilters(compat.POINT_LAYERS)
        self.points.setAllowEmptyLayer(True)
        self.points.setLayer(None)
        self.points.layerChanged.connect(self.name_field.setLayer)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        rows = (
            ((tr("Site"), self.site), ("", self.replace)),
            ((tr("Coordinate system of x and y"), self.system), (tr("Decimal mark"), self.mark)),
            ((tr("Also take borings from the layer"), self.points), (tr("named by its field"), self.name_field)),
            ((tr("Pressures that state no unit"), self.unit), ("", self.strict)),
        )
        for row, pairs in enumerate(rows):
            for column, (label, widget) in enumerate(pairs):
                grid.addWidget(QLabel(label), row, 2 * column)
                grid.addWidget(widget, row, 2 * column + 1)
        grid.setColumnStretch(1, 1)
        for signal in (
            *(self.site.fileChanged, self.system.crsChanged, self.name_field.fieldChanged),
            *(box.toggled for box in (self.replace, self.strict)),
            *(box.currentIndexChanged for box in (self.unit, self.mark, self.points)),
        ):
            signal.connect(self.changed)

    def site_path(self) -> Path | None:
        text = self.site.filePath().strip()
        return with_site_suffix(Path(text).resolve()) if text else None

    def options(self, answers: Answers) -> ImportOptions:
        system = self.system.crs()
        return ImportOptions(
            system.toWkt(compat.PREFERRED_WKT) if system.isValid() else None,
            self.unit.currentData() or answers.pressure_unit,
            self.replace.isChecked(),
            answers.mapping,
            self.mark.currentData() or answers.decimal_mark,
            strict=self.strict.isChecked(),
            probe_volume=answers.probe_volume,
            answers=answers.typed,
        )

    def point_table(self) -> PointTable | None:
        layer = self.points.currentLayer()
        return None if layer is None else PointTable.of(layer, {"NAME_FIELD": self.name_field.currentField()})
