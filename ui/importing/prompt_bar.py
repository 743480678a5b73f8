"""The strip above the grid, which asks one thing at a time."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from qgis.core import QgsCoordinateReferenceSystem
from qgis.gui import QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QLineEdit, QPushButton, QToolButton, QVBoxLayout, QWidget

from ...pmt_core.errors import PressuremeterError
from ...pmt_core.language import tr
from .prompts import Prompt

LOOK = "#prompt { background: #dcebfa; border: 1px solid #7fb0e0 } #prompt QLabel { color: black }"  # untranslated


class PromptBar(QFrame):
    answered = pyqtSignal(object)
    """The new Answers."""
    skipped = pyqtSignal(object)
    """The prompt's key."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("prompt")
        self.setStyleSheet(LOOK)
        self.prompt: Prompt | None = None
        self.text = QLabel()
        self.text.setTextFormat(Qt.TextFormat.PlainText)
        self.text.setWordWrap(True)
        bold = self.text.font()
        bold.setBold(True)
        self.text.setFont(bold)
        self.entry = QLineEdit()
        self.entry.returnPressed.connect(self._enter)
        self.confirm, self.skip = QPushButton(tr("OK")), QPushButton(tr("Skip"))
        self.confirm.clicked.connect(self._enter)
        self.skip.clicked.connect(lambda: self.prompt and self.skipped.emit(self.prompt.key))
        self.system = QgsProjectionSelectionWidget()
        self.system.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.buttons: list[QToolButton] = []
        self._choices = QHBoxLayout()
        row = QHBoxLayout()
        for widget in (self.entry, self.confirm):
            row.addWidget(widget)
        row.addWidget(self.system, 4)
        row.addLayout(self._choices)
        row.addStretch(1)
        row.addWidget(self.skip)
        for button in (self.confirm, self.skip):
            button.setAutoDefault(False)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addLayout(row)
        self.hide()

    def ask(self, prompt: Prompt | None) -> None:
        self.prompt = prompt
        self.setVisible(prompt is not None)
        self.setEnabled(True)
        while self.buttons:
            self._drop(self.buttons.pop())
        if prompt is None:
            return
        self.text.setText(prompt.text)
        self.entry.clear()
        self.entry.setPlaceholderText(prompt.hint)
        # The hint ends with the unit, so none of it may be cut off.
        self.entry.setFixedWidth(max(160, self.entry.fontMetrics().horizontalAdvance(prompt.hint) + 24))
        is_typed = prompt.on_type is not None or prompt.asks_system
        for widget in (self.entry, self.confirm):
            widget.setVisible(is_typed)
        self.system.setVisible(prompt.asks_system)
        for title, answer in prompt.buttons:
            button = QToolButton()
            button.setText(title)
            button.clicked.connect(partial(self._answer, answer))
            self._choices.addWidget(button)
            self.buttons.append(button)
        if is_typed:
            self.entry.setFocus()

    def _drop(self, widget: QWidget) -> None:
        self._choices.removeWidget(widget)
        widget.hide()
        widget.deleteLater()

    def _enter(self) -> None:
        if not self.prompt or not (text := self.entry.text().strip()):
            return
        if self.prompt.on_type:
            self._answer(partial(self.prompt.on_type, text))
        elif (system := _system_of(text)).isValid():
            self.system.setCrs(system)
        else:
            reason = tr('"{text}" is no EPSG code that QGIS knows. Choose the system with the button.', text=text)
            self.text.setText(f"{self.prompt.text}\n{reason}")

    def _answer(self, answer: Callable[[], object], *_: object) -> None:
        try:
            self.answered.emit(answer())
        except PressuremeterError as error:
            self.text.setText(f"{self.prompt.text if self.prompt else ''}\n{error}")


def _system_of(text: str) -> QgsCoordinateReferenceSystem:
    code = re.fullmatch(r"(?:EPSG\s*:?\s*)?([0-9]{4,6})", text, re.IGNORECASE)
    return QgsCoordinateReferenceSystem(f"EPSG:{code[1]}" if code else "")
