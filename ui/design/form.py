"""The inputs of one kind of foundation. They are kept in the project."""

from __future__ import annotations

import json
from collections.abc import Collection

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QScrollArea, QToolButton, QVBoxLayout, QWidget

from ...pmt_core.errors import InputError, PressuremeterError
from ...pmt_core.language import tr, trn
from ...processing.framework.design.places import SOIL_PARAMETERS
from ...processing.framework.icons import themed
from .fields import Field, field_for
from .kinds import Kind, Parameters

SCOPE = "pressuremeter"


class Form(QScrollArea):
    changed = pyqtSignal()

    def __init__(self, kind: Kind) -> None:
        super().__init__()
        self.kind = kind
        self.fields: dict[str, Field] = {}
        self.more, self.reset = QToolButton(), QToolButton()
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.toggled.connect(self._show_fold)
        self.reset.setText(tr("Reset"))
        self.reset.setIcon(themed("mIconClearText"))
        self.reset.setToolTip(tr("Puts every input of this foundation back to its usual value."))
        self.reset.clicked.connect(lambda: self.fill({}))
        self._folded, content, buttons = QWidget(), QWidget(), QHBoxLayout()
        for button in (self.more, self.reset):
            button.setAutoRaise(True)
        buttons.addWidget(self.more)
        buttons.addStretch()
        buttons.addWidget(self.reset)
        in_view, folded = _column(content, 4), _column(self._folded, 0)
        for index, (heading, definitions) in enumerate(kind.sections.items()):
            if index and heading:
                folded.addWidget(QLabel(f"<b>{heading}</b>"))
            for field in map(field_for, definitions):
                self.fields[field.key] = field
                field.edited.connect(self._note_change)
                (folded if index else in_view).addWidget(field)
        in_view.addLayout(buttons)
        in_view.addWidget(self._folded)
        in_view.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._enter({**kind.defaults(kind.algorithm), **kind.panel.usual})
        self._usual = self.entries()
        self.recall()

    def entries(self) -> Parameters:
        return {key: field.entry for key, field in self.fields.items()}

    def parameters(self, may_be_empty: Collection[str] = ()) -> Parameters:
        """Each bad entry gets its message in place, and the first is raised."""
        values, errors, replaced = {}, [], self._replaced()
        for key, field in self.fields.items():
            try:
                is_left_out = key in replaced or (key in may_be_empty and not field.entry)
                values[key] = None if is_left_out else field.value()
                field.complain("")
            except PressuremeterError as error:
                field.complain(error.cause if isinstance(error, InputError) else str(error))
                errors.append(error)
        if errors:
            raise errors[0]
        return values

    def soils(self) -> Parameters:
        """The inputs that the ground depends on. Each is a choice, and so never bad."""
        return {key: self.fields[key].value() for key in SOIL_PARAMETERS}

    def blame(self, message: str) -> None:
        """Puts a refusal under the input that it begins by naming, if there is one."""
        for field in self.fields.values():
            if message.startswith((f"{field.title} ", f"{field.title}:", f"{field.title}\N{NO-BREAK SPACE}")):
                field.complain(message)

    def change(self, values: Parameters) -> None:
        self._enter(values)
        self._note_change()

    def fill(self, values: Parameters) -> None:
        """The other inputs go back to their usual values."""
        self.change({**self._usual, **values})

    def recall(self) -> None:
        try:
            kept = dict(json.loads(QgsProject.instance().readEntry(SCOPE, self._entry_name)[0]))
        except (ValueError, TypeError):
            kept = {}
        self._enter({**self._usual, **kept})
        self._show_fold()

    def take_keyboard(self) -> None:
        box = self.fields[self.kind.panel.leading[0]].box
        box.setFocus()
        box.selectAll()

    @property
    def _entry_name(self) -> str:
        return f"design/{self.kind.name}"

    def _enter(self, values: Parameters) -> None:
        for key in values.keys() & self.fields.keys():
            self.fields[key].enter(values[key])

    def _replaced(self) -> set[str]:
        return self.kind.replaced([key for key, entry in self.entries().items() if entry])

    def _unusual(self) -> Parameters:
        return {key: entry for key, entry in self.entries().items() if entry != self._usual[key]}

    def _note_change(self) -> None:
        QgsProject.instance().writeEntry(SCOPE, self._entry_name, json.dumps(self._unusual()))
        self._show_fold()
        self.changed.emit()

    def _show_fold(self) -> None:
        """The button counts the inputs that bear on the result while they are out of sight. Unused ones are grey."""
        replaced, is_open = self._replaced(), self.more.isChecked()
        count = len(self._unusual().keys() - {*self.kind.panel.leading, *replaced})
        counted = trn("More inputs ({count} change)", "More inputs ({count} changes)", count)
        self.more.setText(counted if count else tr("More inputs"))
        self.more.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._folded.setVisible(is_open)
        for key, field in self.fields.items():
            field.setEnabled(key not in replaced)


def _column(parent: QWidget, margin: int) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, 0, margin, 0)
    layout.setSpacing(3)
    return layout
