"""A list to tick, on the box of BORING_NAMES. Only Processing's dialogs import this module."""

from __future__ import annotations

import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QLabel, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout

from ....pmt_core.errors import PressuremeterError
from ....pmt_core.language import tr
from ....pmt_core.libraries import library_errors
from ....pmt_core.model.boring_names import names_text, split_names
from ..icons import themed
from ..site_algorithm import site_named


class WithList:
    """Processing asks this class for a wrapper, and gets its own for a text, whose box gains a button.

    A wrapper written in Python is deprecated, and would lose the model designer's choice of sources.
    """

    def __new__(cls, parameter: Any, dialog: Any, row: int = 0, column: int = 0) -> Any:
        factory, metadata = sys.modules["processing.gui.wrappers"].WidgetWrapperFactory, parameter.metadata()
        parameter.setMetadata({})
        try:
            wrapper = factory.create_wrapper(parameter, dialog, row, column)
        finally:
            parameter.setMetadata(metadata)
        # The box is made once the wrapper has been returned.
        QTimer.singleShot(0, lambda: _add_button(wrapper, dialog))
        return wrapper


class BoringList(QDialog):
    def __init__(self, names: Sequence[str], ticked: Collection[str], problem: str, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Borings"))
        self.list, search = QListWidget(), QLineEdit()
        for name in names:
            QListWidgetItem(name, self.list).setCheckState(_state(name in ticked))
        search.setPlaceholderText(tr("Search"))
        search.textChanged.connect(self._filter)
        hint = QLabel(problem or tr("With none ticked, every boring is taken."))
        hint.setTextFormat(Qt.TextFormat.PlainText)
        hint.setWordWrap(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        for title, is_ticked in ((tr("Tick All"), True), (tr("Untick All"), False)):
            button = buttons.addButton(title, QDialogButtonBox.ButtonRole.ActionRole)
            button.clicked.connect(lambda _, is_ticked=is_ticked: self._tick_shown(is_ticked))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (search, self.list, hint, buttons):
            layout.addWidget(widget)

    def ticked(self) -> list[str]:
        return [item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked]

    def _items(self) -> list[Any]:
        return [self.list.item(row) for row in range(self.list.count())]

    def _filter(self, text: str) -> None:
        for item in self._items():
            item.setHidden(text.casefold() not in item.text().casefold())

    def _tick_shown(self, is_ticked: bool) -> None:
        for item in self._items():
            if not item.isHidden():
                item.setCheckState(_state(is_ticked))


def _state(is_ticked: bool) -> Any:
    return Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked


def _add_button(wrapper: Any, dialog: Any) -> None:
    """The model designer has no such box, and no site to list."""
    if sip.isdeleted(wrapper) or sip.isdeleted(dialog) or not hasattr(wrapper, "wrappedWidget"):
        return
    if isinstance(box := wrapper.wrappedWidget(), QLineEdit):
        box.setPlaceholderText(tr("All the borings"))
        action = box.addAction(themed("mActionOpenTable"), QLineEdit.ActionPosition.TrailingPosition)
        action.setToolTip(tr("Tick the borings in a list"))
        action.triggered.connect(lambda: _choose(box, _site_text(wrapper, dialog)))


def _site_text(wrapper: Any, dialog: Any) -> str:
    """The dialog has its wrappers by name, and a batch has them in rows."""
    wrappers = dialog.mainWidget().wrappers
    rows = [list(wrappers.values())] if isinstance(wrappers, dict) else wrappers
    row = filter(None, next((row for row in rows if wrapper in row), ()))
    return next((str(one.parameterValue() or "") for one in row if one.parameterDefinition().name() == "SITE"), "")


def _choose(box: QLineEdit, site: str) -> None:
    names, problem = [], ""
    try:
        with library_errors():
            names = _names_in(site_named(site, QgsProject.instance()))
    except PressuremeterError as error:
        problem = str(error)
    dialog = BoringList(names, split_names(box.text(), names), problem, box)
    if dialog.exec() and not problem:
        box.setText(names_text(dialog.ticked(), names))
    dialog.deleteLater()


def _names_in(site: Path) -> list[str]:
    from ....pmt_core.store.sites import boring_names

    return list(boring_names(site).values())
