"""Small pieces that several dialogs use."""

from __future__ import annotations

import re

from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QLineEdit, QMessageBox, QWidget

from ..pmt_core.errors import InputError
from ..pmt_core.language import tr
from ..pmt_core.quantities import Quantity

_held: set[QWidget] = set()


def show_held(dialog: QWidget) -> None:
    """QGIS's window owns the C++ object, but forgets the Python half, with its slots, unless something holds it."""
    _held.add(dialog)
    dialog.destroyed.connect(lambda: _held.discard(dialog))
    dialog.show()


def close_held() -> None:
    while _held:
        dialog = _held.pop()
        dialog.close()
        dialog.deleteLater()


def fitting_the_screen(window: QWidget, width: int, height: int) -> QSize:
    return QSize(width, height).boundedTo(window.screen().availableSize() * 0.88)


def decimal_mark_box() -> QComboBox:
    box = QComboBox()
    for title, mark in ((tr("As the numbers show"), None), (tr("Point"), "."), (tr("Comma"), ",")):
        box.addItem(title, mark)
    box.setToolTip(tr("Settles a number such as 1,240 where the others do not."))
    return box


def number_in(box: QLineEdit, label: str) -> float | None:
    """The number in the box, or None if the box is empty."""
    text = box.text().strip()
    return number_from(text, label) if text else None


def number_from(text: str, label: str) -> float:
    """A typed number, with either decimal mark."""
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InputError(
            label, tr('"{text}" can be read in two ways. Write it with a point, or with no comma.', text=text)
        )
    if not re.fullmatch(r"[-+]?([0-9]{1,12}([.,][0-9]*)?|[.,][0-9]+)", text):
        raise InputError(label, tr('"{text}" is not a number.', text=text))
    return float(text.replace(",", "."))


def symbol_heading(quantity: Quantity, between: str = " ") -> str:
    """For a table's header, which has no subscripts."""
    return quantity.symbol.replace("_", "") + (f"{between}({quantity.unit})" if quantity.unit else "")


def is_confirmed(parent: QWidget, title: str, question: str) -> bool:
    """The question may quote the user's text. Its answer is no, unless yes is chosen."""
    answers = QMessageBox.StandardButton
    box = QMessageBox(QMessageBox.Icon.Question, title, question, answers.Yes | answers.No, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(answers.No)
    answer = box.exec()
    box.deleteLater()
    return bool(answer == answers.Yes)


def run_dialog(dialog: QDialog) -> None:
    dialog.exec()
    dialog.deleteLater()


def menu_text(text: str) -> str:
    """Qt takes an ampersand for the mark of a shortcut."""
    return text.replace("&", "&&")
