"""The small dialogs by which a formation is added or split, and ground is given to one."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QComboBox, QLineEdit, QWidget

from ...pmt_core import quantities as q
from ...pmt_core.errors import InputError
from ...pmt_core.formations import editing
from ...pmt_core.language import tr
from ...pmt_core.model.formations import span_at
from ...pmt_core.model.site import Boring, Site
from ..entry.dialogs import EntryDialog
from ..settings import display_units
from .source import GroundSource
from .typed_text import DEEPEST, text_of, value_from


class _GroundDialog(EntryDialog):
    def __init__(self, source: GroundSource, title: str, parent: QWidget) -> None:
        super().__init__(source.session, title, parent)
        self.source = source
        self.setMinimumWidth(400)

    def has_typing(self) -> bool:
        """Too little to be worth a question."""
        return False

    def length_in(self, box: QLineEdit, label: str) -> float:
        value = value_from(box.text(), self.length, label)
        if value is None:
            raise InputError(label, tr("give a number."))
        return value


class AddDialog(_GroundDialog):
    def __init__(self, source: GroundSource, parent: QWidget) -> None:
        super().__init__(source, tr("Add a formation"), parent)
        self.name = QLineEdit()
        self.form.addRow(tr("Name"), self.name)
        self.finish_form()

    def store(self) -> None:
        name = self.name.text()
        self.source.edit(self.windowTitle(), lambda site: editing.added(site, name), [])


class SplitDialog(_GroundDialog):
    def __init__(self, source: GroundSource, name: str, depth: float | None, parent: QWidget) -> None:
        super().__init__(source, tr('Split "{name}" over the whole site', name=name), parent)
        self.name = name
        self.kind, self.at = QComboBox(), QLineEdit(text_of(depth, self.length))
        self.kind.addItems([self.length.caption, q.ELEVATION.in_units(display_units()).caption])
        # A depth that was offered is no level.
        self.kind.activated.connect(lambda: self.at.isModified() or self.at.clear())
        self.lower_name = QLineEdit(tr("{name} (lower)", name=name))
        self.form.addRow(self.kind, self.at)
        self.form.addRow(tr("Name of the lower part"), self.lower_name)
        self.finish_form()
        self.at.setFocus()

    def store(self) -> None:
        at, is_level, lower = (
            self.length_in(self.at, self.kind.currentText()),
            self.kind.currentIndex() == 1,
            self.lower_name.text(),
        )
        self.source.edit(
            tr("Split a formation"), lambda site: editing.split(site, self.name, lower, at, is_level), None
        )


class RangeDialog(_GroundDialog):
    def __init__(
        self, source: GroundSource, site: Site, boring: Boring, top: float, base: float, parent: QWidget
    ) -> None:
        super().__init__(source, tr("Give depths of {boring} to a formation", boring=boring.name), parent)
        self.boring = boring
        self.top, self.base = (QLineEdit(text_of(depth, self.length, 9)) for depth in (top, base))
        self.formation = QComboBox()
        self.formation.setEditable(True)
        self.formation.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        # It would complete a new "Sand" to "Sand and gravel".
        self.formation.setCompleter(None)
        self.formation.addItems([one.name for one in site.formations])
        span = span_at(boring.spans, (top + base) / 2)
        self.formation.setCurrentText(span.formation if span else "")
        self.formation.lineEdit().setPlaceholderText(tr("No formation"))
        self.formation.setToolTip(tr("Choose one, type a new name, or leave it empty for none."))
        self._labels = tr("Top ({length})", length=self.length.unit), tr("Base ({length})", length=self.length.unit)
        for label, box in zip((*self._labels, tr("Formation, or a new name")), (self.top, self.base, self.formation)):
            self.form.addRow(label, box)
        self.finish_form()
        self.formation.setFocus()
        self.formation.lineEdit().selectAll()

    def store(self) -> None:
        top, base = (round(self.length_in(box, label), 6) for box, label in zip((self.top, self.base), self._labels))
        if base > DEEPEST:
            raise InputError(self._labels[1], tr("this cannot be true. Check the value and its unit."))
        name = self.formation.currentText().strip() or None
        self.source.edit(
            tr("Give depths to a formation"),
            lambda site: editing.assigned(site, self.boring.name, top, base, name),
            [self.boring.id or 0],
        )
