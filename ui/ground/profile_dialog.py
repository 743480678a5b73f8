"""A profile that is typed outright, or pasted from a spreadsheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QTableWidgetItem,
    QWidget,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import InputError, PressuremeterError
from ...pmt_core.formations import editing
from ...pmt_core.formations.typed_values import CREEP, LIMIT, MODULUS
from ...pmt_core.language import tr
from ...pmt_core.model.formations import TypedProfile
from ...pmt_core.units import PRESSURE
from ..entry.dialogs import EntryDialog
from ..entry.grid import EntryGrid
from ..settings import display_units
from ..widgets import fitting_the_screen, is_confirmed
from .layer_rows import cells_of, heading_of, own_columns, pasted_columns, read_layers
from .source import GroundSource
from .typed_text import text_of, value_from

MOST_QUESTIONS = 6
REAL_LEVELS, REAL_WATER_DEPTHS = (-12000.0, 9000.0), (-100.0, 2000.0)  # m


@dataclass(frozen=True)
class Draft:
    """What the dialog opens with. A layer's values are by their attribute, and any may be missing."""

    name: str = ""
    layers: Sequence[Mapping[str, Any]] = field(default_factory=list)
    ground_level: float | None = None
    water_depth: float | None = None
    is_stored: bool = False

    @classmethod
    def of(cls, profile: TypedProfile) -> Draft:
        return cls(profile.name, list(map(vars, profile.layers)), profile.ground_level, profile.water_depth, True)


class ProfileDialog(EntryDialog):
    def __init__(self, source: GroundSource, draft: Draft, parent: QWidget | None) -> None:
        super().__init__(source.session, tr("Typed profile"), parent)
        self.source, self.draft = source, draft
        self.resize(fitting_the_screen(self, 860, 430))
        self.name = QLineEdit(draft.name)
        self.level, self.water = (
            QLineEdit(text_of(one, self.length)) for one in (draft.ground_level, draft.water_depth)
        )
        self.water.setPlaceholderText(tr("Empty if dry"))
        self.unit = QComboBox()
        self.unit.addItems(["MPa", "bar", "kPa", "tsf"])
        self.unit.setCurrentText(q.MODULUS.in_units(display_units()).unit)
        self.unit.setToolTip(tr("It says how the figures are read, and does not convert them."))
        self.grid = EntryGrid()
        self.grid.horizontalHeader().setMinimumSectionSize(72)
        self._labels = (
            tr("Ground level ({unit})", unit=self.length.unit),
            tr("Water depth ({unit})", unit=self.length.unit),
        )
        settings = QHBoxLayout()
        for label, box in zip((*self._labels, tr("Unit of pressure")), (self.level, self.water, self.unit)):
            settings.addWidget(QLabel(label))
            settings.addWidget(box)
        hint = QLabel(
            tr(
                "Give a row to each layer, from the top down, with its base, EM and pL* at least. The last layer "
                "extends downward. Type, or paste from a spreadsheet, with or without its headings."
            )
        )
        hint.setWordWrap(True)
        self.form.addRow(tr("Name"), self.name)
        for part in (settings, hint, self.grid):
            self.form.addRow(part)
        self.finish_form()
        self.delete = self.findChild(QDialogButtonBox).addButton(tr("Delete"), QDialogButtonBox.ButtonRole.ResetRole)
        self.delete.setVisible(draft.is_stored)
        self.delete.clicked.connect(self._delete)
        self._name_columns()
        self.unit.currentIndexChanged.connect(self._name_columns)
        for row, layer in enumerate(draft.layers):
            for column, text in enumerate(cells_of(layer, self._own_columns())):
                self.grid.setItem(row, column, QTableWidgetItem(text))
        self._offered_grid = self.grid.as_text({}).strip()
        self._answered = set(self._first_questions())

    def has_typing(self) -> bool:
        return super().has_typing() or self.grid.as_text({}).strip() != self._offered_grid

    def store(self) -> None:
        profile, questions = self._profile()
        if new := [one for one in questions if one not in self._answered]:
            text = "\n".join(new[:MOST_QUESTIONS] + ["…"] * (len(new) > MOST_QUESTIONS))
            if not is_confirmed(self.parentWidget(), self.windowTitle(), f"{text}\n\n{tr('Store it as it is?')}"):
                raise PressuremeterError(text)
        replacing = self.draft.name if self.draft.is_stored else None
        self.source.edit(tr("Type a profile"), lambda site: editing.with_profile(site, profile, replacing), [])

    def _profile(self) -> tuple[TypedProfile, list[str]]:
        own, grid = self._own_columns(), self.grid
        columns = pasted_columns(grid.headings, own) if grid.has_pasted_headings else list(own.items())
        items = ([grid.item(row, at) for at in range(grid.columnCount())] for row in range(grid.rowCount()))
        rows = [[item.text().strip() if item else "" for item in row] for row in items]
        layers, questions = read_layers(rows, columns, grid.headings)
        level = self._length(self.level, self._labels[0], REAL_LEVELS)
        water = self._length(self.water, self._labels[1], REAL_WATER_DEPTHS)
        return TypedProfile(self.name.text(), layers, water, level), questions

    def _length(self, box: QLineEdit, label: str, limits: tuple[float, float]) -> float | None:
        value = value_from(box.text(), self.length, label)
        if value is not None and not limits[0] <= value <= limits[1]:
            raise InputError(label, tr("this cannot be true. Check the value and its unit."))
        return value

    def _first_questions(self) -> list[str]:
        """They were answered when the profile was stored."""
        try:
            return self._profile()[1] if self.draft.is_stored else []
        except PressuremeterError:
            return []

    def _own_columns(self) -> dict[str, q.Quantity]:
        columns, unit = own_columns(display_units()), self.unit.currentText()
        for name in (MODULUS, LIMIT, CREEP):
            columns[name] = replace(columns[name], unit=unit, size=PRESSURE.factors[unit])
        return columns

    def _name_columns(self) -> None:
        if not self.grid.has_pasted_headings:
            headings = list(map(heading_of, self._own_columns().values()))
            self.grid.set_headings(headings + [""] * (self.grid.columnCount() - len(headings)))

    def _delete(self) -> None:
        try:
            self.source.edit(tr("Delete a profile"), lambda site: editing.without_profile(site, self.draft.name), [])
        except PressuremeterError as error:
            self.problem.setText(str(error))
        else:
            self.done(QDialog.DialogCode.Accepted)
