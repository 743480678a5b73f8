"""How the panel's pages put their parts together."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QSplitter, QVBoxLayout, QWidget


def splitter(*parts: QWidget) -> QSplitter:
    made = QSplitter()
    made.setChildrenCollapsible(False)
    for part in parts:
        made.addWidget(part)
    return made


def column(*widgets: QWidget) -> QWidget:
    made = QWidget()
    layout = QVBoxLayout(made)
    layout.setContentsMargins(2, 0, 2, 2)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget)
    return made
