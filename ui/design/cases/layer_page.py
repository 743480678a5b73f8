"""The part of the Apply dialog for a layer of foundations: its ground, and which of its fields give inputs."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProperty, QgsVectorLayer
from qgis.PyQt.QtWidgets import QCheckBox, QFormLayout, QFrame, QLabel, QScrollArea, QWidget

from ....pmt_core.language import tr, trn
from ....pmt_core.text import plain
from ....processing.algorithms.load_inputs import LOADS
from ....processing.algorithms.loaded_areas.neighbour_inputs import is_of_other_loads
from ....processing.framework.design.inputs import FOUNDATIONS
from ....processing.framework.design.places import TYPED_PROFILE
from ..fields import ChoiceBox, field_for
from ..kinds import Kind, Parameters
from .field_guess import guessed_fields


class LayerPage(QScrollArea):
    """`typed` has the panel's parameters. `earlier` has those of the case, if the layer is that case's own."""

    def __init__(self, kind: Kind, layer: QgsVectorLayer, typed: Parameters, earlier: Parameters | None) -> None:
        super().__init__()
        self.kind, self.layer, self._typed, self._is_stored = kind, layer, typed, earlier is not None
        self._sized: dict[str, int] = {}
        content, count = QWidget(), layer.selectedFeatureCount()
        layout = QFormLayout(content)
        layout.setContentsMargins(0, 0, 4, 0)
        layout.setVerticalSpacing(3)
        self.only_selected = QCheckBox(trn("Only the selected feature", "Only the {count} selected features", count))
        if count:
            layout.addRow(self.only_selected)
        keys = (*(() if TYPED_PROFILE in typed else ("GROUND", "RADIUS")), *kind.panel.of_layers)
        self.options = {key: field_for(kind.definition(key)) for key in keys}
        for key, option in self.options.items():
            option.enter({key: kind.definition(key).defaultValue(), **(earlier or {}), **typed}[key])
            layout.addRow(option)
        if earlier is None:
            numeric = [field.name() for field in layer.fields().toList() if field.isNumeric()]
            given = guessed_fields(kind.algorithm.INPUTS, numeric)
        else:
            given = {
                key: value.field()
                for key, value in earlier.items()
                if isinstance(value, QgsProperty) and not is_of_other_loads(key)
            }
        given = {key: field for key, field in given.items() if key not in kind.replaced(given) and kind.definition(key)}
        layout.addRow(QLabel(f"<b>{tr('Inputs from the fields of the layer')}</b>"))
        self.boxes: dict[str, ChoiceBox] = {}
        main = [one.key for one in kind.algorithm.INPUTS if not one.advanced and one.key in typed]
        for key in dict.fromkeys([*(key for key in (*kind.panel.leading, *main) if key != "METHOD"), *given]):
            box = self.boxes[key] = ChoiceBox()
            box.setMinimumContentsLength(12)
            box.addItem("", None)
            for name in layer.fields().names():
                box.addItem(tr("The field {name}", name=name), name)
            box.setCurrentIndex(max(0, box.findData(given[key])) if key in given else 0)
            box.activated.connect(lambda _, key=key: self._settle_conflict(key))
            layout.addRow(kind.definition(key).description(), box)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._show_constants()

    def set_sized(self, keys: set[str]) -> None:
        """These inputs are to be found. Their fields come back if they no longer are."""
        for key in (keys ^ self._sized.keys()) & self.boxes.keys():
            box = self.boxes[key]
            if key in keys:
                self._sized[key] = box.currentIndex()
            box.setCurrentIndex(0 if key in keys else self._sized.pop(key))
            box.setDisabled(key in keys)
        self._show_constants()

    def parameters(self) -> Parameters:
        source: Any = self.layer if self._is_stored else self.layer.id()
        if self.only_selected.isChecked():
            source = QgsProcessingFeatureSourceDefinition(self.layer.id(), True)
        return {
            **self._typed,
            **{key: QgsProperty.fromField(field) for key, field in self._fields().items()},
            **dict.fromkeys(self._unused()),
            **{key: option.value() for key, option in self.options.items()},
            FOUNDATIONS: source,
        }

    def _fields(self) -> dict[str, str]:
        return {key: box.currentData() for key, box in self.boxes.items() if box.currentData() is not None}

    def _settle_conflict(self, chosen: str) -> None:
        """Of a single load and a permanent one, the field that was chosen last stands."""
        if chosen in self._fields():
            loads = {one.key for one in LOADS}
            rivals = loads if chosen in self.kind.replaced(loads) else self.kind.replaced([chosen])
            for key in rivals & self.boxes.keys():
                self.boxes[key].setCurrentIndex(0)
        self._show_constants()

    def _unused(self) -> set[str]:
        """The panel's permanent load must not take the place of a load that the layer gives."""
        fields, loads = self._fields().keys(), {one.key for one in LOADS}
        dropped = loads - fields if self.kind.replaced(loads) & fields else set()
        typed = {key for key, value in self._typed.items() if value is not None}
        return dropped | self.kind.replaced((typed - dropped) | fields)

    def _show_constants(self) -> None:
        unused = self._unused()
        for key, box in self.boxes.items():
            definition, value = self.kind.definition(key), self._typed.get(key)
            value = definition.defaultValue() if value is None else value
            if key in self._sized or key in unused or value is None:
                words = tr("Found by sizing") if key in self._sized else tr("Not given")
            else:
                words = tr("{value}, as in the panel", value=_shown(definition, value))
            box.setItemText(0, words)


def _shown(definition: Any, value: Any) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if definition.type() == "enum":
        return str(definition.options()[value])
    return value if isinstance(value, str) else plain(value)
