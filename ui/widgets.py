"""Small pieces that several dialogs use."""

from __future__ import annotations

import re

from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QComboBox, QLineEdit, QWidget

from ..pmt_core.errors import InputError
from ..pmt_core.language import tr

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
