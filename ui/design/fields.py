"""The widget for each type of Processing parameter, with its label and the place for its message."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterEnum, QgsProcessingParameterNumber
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from ...pmt_core.errors import CalculationError, InputError
from ...pmt_core.language import tr
from ...pmt_core.text import neutral, plain
from ..theme import PROBLEM_LOOK
from ..widgets import number_from

NUMBER_LETTERS = 10


class ChoiceBox(QComboBox):
    """It is narrower than its longest option, and the wheel scrolls the form past it without changing it."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class Field(QWidget):
    """`entry` is what the widget holds, good or bad, and `value` is what Processing is given."""

    edited = pyqtSignal()

    def __init__(self, definition: Any, box: Any, shares: tuple[int, int] = (1, 0)) -> None:
        super().__init__()
        self.key, self.title, self.box = definition.name(), definition.description(), box
        self.is_optional = definition.defaultValue() is None
        label, self.message = plain_label(self.title), message_label()
        label.setBuddy(box)
        box.setAccessibleName(self.title)
        self.setToolTip(f"<b>{escape(self.title)}</b><br>{escape(definition.help())}")
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(0)
        layout.addWidget(label, 0, 0)
        layout.addWidget(box, 0, 1)
        layout.addWidget(self.message, 1, 0, 1, 2)
        for column, share in enumerate(shares):
            layout.setColumnStretch(column, share)

    @property
    def entry(self) -> Any:
        raise NotImplementedError

    def value(self) -> Any:
        return self.entry

    def enter(self, value: Any) -> None:
        """Takes an entry or a value, without `edited`. It may come from a project file, and so be anything."""
        raise NotImplementedError

    def complain(self, message: str) -> None:
        self.message.setText(message)
        self.message.setVisible(bool(message))


class TextField(Field):
    def __init__(self, definition: Any, shares: tuple[int, int] = (1, 1)) -> None:
        super().__init__(definition, QLineEdit(), shares)
        self.box.textEdited.connect(self.edited)

    @property
    def entry(self) -> str:
        return str(self.box.text()).strip()

    def value(self) -> Any:
        return self.entry or None

    def enter(self, value: Any) -> None:
        self.box.setText("" if value is None else str(value))


class NumberField(TextField):
    def __init__(self, definition: Any) -> None:
        super().__init__(definition, (1, 0))
        self.box.setFixedWidth(NUMBER_LETTERS * self.fontMetrics().horizontalAdvance("0"))
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)

    def value(self) -> float | None:
        if not self.entry and not self.is_optional:
            raise CalculationError(tr("{quantity}: no value is given.", quantity=self.title))
        return number_from(self.entry, self.title) if self.entry else None

    def enter(self, value: Any) -> None:
        super().enter(_written(value) if isinstance(value, (int, float)) else value)


class ChoiceField(Field):
    def __init__(self, definition: Any) -> None:
        super().__init__(definition, ChoiceBox(), (2, 3))
        if self.is_optional:
            self.box.addItem("", None)
        for index, title in enumerate(definition.options()):
            self.box.addItem(title, index)
        self.box.activated.connect(self.edited)

    @property
    def entry(self) -> Any:
        return self.box.currentData()

    def enter(self, value: Any) -> None:
        self.box.setCurrentIndex(max(0, self.box.findData(value)) if isinstance(value, int) else 0)


class SwitchField(Field):
    def __init__(self, definition: Any) -> None:
        super().__init__(definition, QCheckBox())
        self.box.clicked.connect(self.edited)

    @property
    def entry(self) -> bool:
        return bool(self.box.isChecked())

    def enter(self, value: Any) -> None:
        self.box.setChecked(value is True)


def field_for(definition: Any) -> Field:
    fields: dict[type, Any] = {
        QgsProcessingParameterNumber: NumberField,
        QgsProcessingParameterEnum: ChoiceField,
        QgsProcessingParameterBoolean: SwitchField,
    }
    field: Field = fields.get(type(definition), TextField)(definition)
    return field


def plain_label(text: str = "") -> QLabel:
    """It wraps, and never takes the user's text for HTML."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


def message_label() -> QLabel:
    """For a refusal. It is hidden until there is one."""
    label = plain_label()
    label.setStyleSheet(PROBLEM_LOOK)
    label.hide()
    return label


def _written(value: float) -> str:
    """With the user's decimal mark, unless it would then read as thousands, as 1,125 would."""
    try:
        number_from(plain(value), "")
    except InputError:
        return neutral(value)
    return plain(value)
