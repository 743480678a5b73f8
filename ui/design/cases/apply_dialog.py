"""Applying the tab's foundation to borings or to a layer of foundations, under the name of a case."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from qgis.core import QgsFeature, QgsFields, QgsMemoryProviderUtils, QgsProject, QgsProperty, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import PressuremeterError
from ....pmt_core.language import tr
from ....pmt_core.store.cases import LONGEST_NAME, case_name
from ....pmt_core.text import listed
from ....processing.algorithms.loaded_areas.neighbour_inputs import is_of_other_loads
from ....processing.cases.parameters import CASE, CellsByPlace
from ....processing.framework import compat
from ....processing.framework.design.inputs import FOUNDATIONS
from ....processing.framework.design.places import TYPED_PROFILE
from ....processing.project.open_sites import site_table_of
from ....processing.project.recipe import Recipe
from ...panel.session import Session
from ...widgets import fitting_the_screen, is_confirmed
from ..fields import ChoiceBox, message_label, plain_label
from ..kinds import Kind, Parameters
from .layer_page import LayerPage

ALL_BORINGS, CHOSEN_BORINGS, OWN_LAYER = "all", "chosen", "own"


class OpenedCase(NamedTuple):
    """A stored case whose inputs were put in the form."""

    name: str
    is_sized: bool
    parameters: Parameters


class ApplyDialog(QDialog):
    applied = pyqtSignal(str, dict)
    """The algorithm's name, and its parameters."""

    def __init__(
        self,
        session: Session,
        kind: Kind,
        typed: Parameters,
        taken: Mapping[str, str],
        opened: OpenedCase | None,
        parent: QWidget,
    ) -> None:
        """`typed` has the panel's parameters, and `taken` the algorithm of each of the site's cases, by its name."""
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Apply: {foundation}", foundation=kind.title))
        self.setModal(True)
        self.kind, self._typed, self._taken, self._opened = kind, typed, taken, opened
        self._site, self._earlier = session.path, opened.parameters if opened else {}
        self.target, self.name, self.borings, self.message = ChoiceBox(), QLineEdit(), QListWidget(), message_label()
        self.name.setMaxLength(LONGEST_NAME)
        self.sizes = QCheckBox(tr("Size each foundation"))
        self.sizes.setChecked(bool(opened and opened.is_sized))
        self._by_place = {key: one for key, one in self._earlier.items() if isinstance(one, CellsByPlace)}
        titles = listed(kind.definition(key).description() for key in self._by_place)
        self.keeps = QCheckBox(tr("Keep what the case has at each boring for: {inputs}", inputs=titles))
        self.keeps.setChecked(True)
        self.about, self._stack, self._pages = plain_label(), QStackedWidget(), dict[str, Any]()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply_button = buttons.addButton(tr("Apply and Keep"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        head, layout = QFormLayout(), QVBoxLayout(self)
        head.addRow(tr("Apply to"), self.target)
        head.addRow(tr("Name of the case"), self.name)
        layout.addLayout(head)
        for part in (self.sizes, self.keeps, self.about, self._stack, self.message, buttons):
            layout.addWidget(part, int(part is self._stack))
        self.sizes.setVisible(kind.sizer is not None)
        self.resize(fitting_the_screen(self, 620, 520))

        self._list_targets(session)
        self.name.textChanged.connect(self._name_the_button)
        self.target.currentIndexChanged.connect(self._show_target)
        self.sizes.toggled.connect(self._show_target)
        self._show_target()

    @property
    def page(self) -> Any:
        return self._stack.currentWidget()

    def accept(self) -> None:
        algorithm = self.kind.sizer if self.sizes.isChecked() else self.kind.algorithm
        try:
            name, parameters = case_name(self.name.text()), self._parameters()
            if self._taken.get(name, algorithm.NAME) != algorithm.NAME:
                raise PressuremeterError(tr('There is already a case called "{name}". Choose another name.', name=name))
        except PressuremeterError as error:
            self.message.setText(str(error))
            self.message.show()
            return
        is_another = name in self._taken and not (self._opened and self._opened.name == name)
        if not is_another or is_confirmed(self, self.windowTitle(), tr('Replace the case "{name}"?', name=name)):
            self.applied.emit(algorithm.NAME, {**parameters, "SITE": str(self._site), CASE: name})
            super().accept()

    def _parameters(self) -> Parameters:
        """What a reopened case has that neither the form nor this dialog shows stays as it was."""
        chosen_here = ("BORINGS", FOUNDATIONS, "GROUND", TYPED_PROFILE, *self.kind.panel.of_layers)
        sizing = self.kind.panel.sizing
        chosen_here += (sizing.switch or "",) if sizing else ()
        given = {
            key: one
            for key, one in self._earlier.items()
            if key not in chosen_here and (is_of_other_loads(key) or not isinstance(one, QgsProperty))
        }
        if isinstance(self.page, LayerPage):
            given |= {"BORINGS": self._earlier.get("BORINGS"), **self.page.parameters()}
        else:
            given |= {**self._typed, **(self._by_place if self.keeps.isChecked() else {})}
        if self.page is self.borings:
            given["BORINGS"] = _layer_of(self._ticked())
        return self.kind.for_sizing(given) if self.sizes.isChecked() else self.kind.for_design(given)

    def _ticked(self) -> list[str]:
        items = map(self.borings.item, range(self.borings.count()))
        if not (names := [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]):
            raise PressuremeterError(tr("Tick at least one boring."))
        return names

    def _list_targets(self, session: Session) -> None:
        is_typed, own_borings = TYPED_PROFILE in self._typed, self._earlier.get("BORINGS")
        chosen = {session.names[one] for one in session.chosen if one in session.names}
        first = CHOSEN_BORINGS if len(chosen) > 1 and not self._opened else ALL_BORINGS
        self.target.addItem(tr("The typed profile") if is_typed else tr("All the borings"), ALL_BORINGS)
        if not is_typed:
            self.target.addItem(tr("The borings that are ticked below"), CHOSEN_BORINGS)
        if own_borings is not None:
            first, chosen = CHOSEN_BORINGS, {row[q.BORING.field] for row in own_borings.getFeatures()}
        if (own_layer := self._earlier.get(FOUNDATIONS)) is not None:
            first = OWN_LAYER
            self.target.addItem(tr("{layer}, as the case keeps it", layer=own_layer.name()), OWN_LAYER)
        for layer in _layers_of_foundations():
            self.target.addItem(tr("The layer {layer}", layer=layer.name()), layer.id())
        self.target.setCurrentIndex(max(0, self.target.findData(first)))
        for name in session.names.values():
            is_ticked = name in chosen if chosen else bool(session.boring and session.boring.name == name)
            item = QListWidgetItem(name, self.borings)
            item.setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        self._pages = {ALL_BORINGS: QWidget(), CHOSEN_BORINGS: self.borings}
        for page in self._pages.values():
            self._stack.addWidget(page)

    def _show_target(self) -> None:
        target, sizing = self.target.currentData(), self.kind.panel.sizing
        if target not in self._pages:
            is_own = target == OWN_LAYER
            layer = self._earlier[FOUNDATIONS] if is_own else QgsProject.instance().mapLayer(target)
            self._pages[target] = LayerPage(self.kind, layer, self._typed, self._earlier if is_own else None)
            self._stack.addWidget(self._pages[target])
        self._stack.setCurrentWidget(self._pages[target])
        if isinstance(self.page, LayerPage):
            self.page.set_sized(set(sizing.found) if sizing and self.sizes.isChecked() else set())
        self.keeps.setVisible(bool(self._by_place) and not isinstance(self.page, LayerPage))
        self.about.setText(" ".join(self._about(target)))
        if not self.name.isModified():
            self.name.setText(self._proposed_name())

    def _name_the_button(self, name: str) -> None:
        self.apply_button.setText(tr("Replace the Case") if name.strip() in self._taken else tr("Apply and Keep"))

    def _about(self, target: str) -> Iterator[str]:
        yield tr("The site keeps the case. Its layer and its note are saved beside the site.")
        if target == ALL_BORINGS and TYPED_PROFILE not in self._typed:
            yield tr("It takes in the borings that are imported later.")
        if isinstance(self.page, LayerPage) and target != OWN_LAYER:
            yield tr("The fields are guessed from their names. Check them, and that their units are those shown.")

    def _proposed_name(self) -> str:
        if self._opened and self._opened.is_sized == self.sizes.isChecked():
            return self._opened.name
        where = {ALL_BORINGS: self._typed.get(TYPED_PROFILE, tr("all borings")), CHOSEN_BORINGS: tr("chosen borings")}
        words = {"foundation": self.kind.title, "where": where.get(self.target.currentData()) or self.page.layer.name()}
        usual = (
            tr("{foundation}, sized: {where}", **words)
            if self.sizes.isChecked()
            else tr("{foundation}: {where}", **words)
        )
        usual = case_name(usual[: LONGEST_NAME - 6])
        numbered = (f"{usual} ({number})" for number in itertools.count(2))
        return next(name for name in itertools.chain([usual], numbered) if name not in self._taken)


def _layers_of_foundations() -> Iterator[QgsVectorLayer]:
    """The user's own layers, and the plugin's layers of named buildings."""
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        layer = node.layer()
        if isinstance(layer, QgsVectorLayer) and layer.isValid() and layer.isSpatial() and not site_table_of(layer):
            recipe = Recipe.read(layer)
            if recipe is None or "BUILDINGS" in recipe.parameters:
                yield layer


def _layer_of(borings: list[str]) -> Any:
    fields, features = QgsFields(), []
    fields.append(compat.field(q.BORING.field, str))
    for name in borings:
        features.append(QgsFeature(fields))
        features[-1].setAttributes([name])
    layer = QgsMemoryProviderUtils.createMemoryLayer(tr("Borings"), fields)
    layer.dataProvider().addFeatures(features)
    return layer
