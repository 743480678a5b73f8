"""Never run. Each marked line is Qt 5 or old QGIS code that qt6.py must object to, and the rest is sound."""

from typing import Any

from qgis.core import Qgis, QgsProject, QgsTask, QgsVectorLayer
from qgis.PyQt import QtCore, QtWebKit  # fault
from qgis.PyQt.QtCore import QRegExp  # fault
from qgis.PyQt.QtGui import QFontMetrics, QMouseEvent, QWheelEvent
from qgis.PyQt.QtWidgets import QAction, QDialog, QLabel

IMPORTED = (QtWebKit, QRegExp, QAction)


class Dialog(QDialog):
    def enums(self, label: QLabel) -> None:
        label.setAlignment(QtCore.Qt.AlignmentFlag.AlignLeft | QtCore.Qt.AlignmentFlag.AlignTop)
        label.setAlignment(QtCore.Qt.AlignLeft)  # fault
        label.setAlignment(1)  # fault
        print(QDialog.DialogCode.Accepted, QgsTask.Flag.CanCancel, Qgis.MessageLevel.Warning)
        print(QDialog.Accepted)  # fault
        print(self.Accepted)  # fault
        print(QgsTask.CanCancel)  # fault
        print(Qgis.Warning)  # fault
        print(QtCore.Qt.MouseButton.MidButton)  # fault
        print(QtCore.QVariant.Double)  # fault

    def methods(self, metrics: QFontMetrics, click: QMouseEvent, wheel: QWheelEvent, unknown: Any) -> None:
        self.exec()
        self.exec_()  # fault
        unknown.exec_()  # fault
        metrics.horizontalAdvance("text")
        metrics.width("text")  # fault
        click.globalPos()  # fault
        wheel.pos()  # fault
        self.resize(1.5, 2)  # fault

    def deprecated(self, layer: QgsVectorLayer) -> None:
        QgsProject.instance().addMapLayer(layer)
        layer.setAutoRefreshEnabled(True)  # fault
