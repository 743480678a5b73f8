"""A stored case as the parameters of its algorithm.

Anyone may have written the site. So only the algorithm's own keys get through, each with a plain value of its own type.
Text stays in cells and in text parameters, and becomes no expression, no layer's source and no path.
"""

from __future__ import annotations

import base64
import binascii
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsProcessingUtils,
    QgsProperty,
    QgsWkbTypes,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import CalculationError, SiteError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case, CaseLayer, Cell
from ..framework import compat
from ..framework.base import Algorithm
from ..framework.inputs.chosen_ground import crs_of
from ..framework.inputs.feature_values import expression_of

CASE, NAME_FIELD, LOGO = "CASE", "NAME_FIELD", "LOGO"
NOT_INPUTS = ("SITE", "BORINGS", "BORING_NAMES", CASE, NAME_FIELD)
"""A case keeps what these give in places of their own."""
RUNNING = "_CASE"
"""The key under which a run's parameters hold the `Case` that it runs."""
_GREATEST_INTEGER = 2**31 - 1
_PNG = b"\x89PNG\r\n\x1a\n"


class CellsByPlace:
    """The value of an input that was an expression at the borings: what it gave at each, by name."""

    def __init__(self, cells: Mapping[str, Cell]) -> None:
        self.cells = cells

    def at(self, place: str, title: str, is_required: bool) -> Cell:
        if place not in self.cells or (is_required and self.cells[place] is None):
            raise CalculationError(
                tr(
                    "{quantity}: the case has no value here. It keeps what an expression gave at each boring, and not "
                    "the expression. Store the case again.",
                    quantity=title,
                )
            )
        return self.cells[place]


def running_case(parameters: Mapping[str, Any]) -> Case | None:
    case = parameters.get(RUNNING)
    return case if isinstance(case, Case) else None


def algorithm_of(case: Case) -> Any:
    """A new copy of it, with its parameters declared."""
    if case.fault:
        raise SiteError(case.fault)
    algorithm = Algorithm.BY_NAME[case.algorithm].declared() if case.algorithm in Algorithm.BY_NAME else None
    if algorithm is None or not (case.is_report or algorithm.parameterDefinition(CASE)):
        raise SiteError(
            tr(
                'This version of the plugin has no cases of the algorithm "{name}". Update it, or delete the case.',
                name=case.algorithm[:60],
            )
        )
    return algorithm


def endings_of(definition: Any) -> list[str]:
    """Those that a case's file for this output may have. The first is the usual one."""
    usual = {"sink": [".gpkg"], "rasterDestination": [".tif"]}.get(definition.type())
    return usual or re.findall(r"\*(\.\w+)", definition.fileFilter())


def checked_outputs(case: Case) -> dict[str, str]:
    """The ending of each output's file."""
    algorithm = algorithm_of(case)
    endings = {one.name(): endings_of(one) for one in algorithm.destinationParameterDefinitions()}
    for name, ending in {"OUTPUT": None, **case.outputs}.items():
        if ending not in endings.get(name, ()):
            raise _refusal(name, ending)
    return dict(case.outputs)


def parameters_of(site: Path, case: Case) -> dict[str, Any]:
    """Its inputs, with no output and no CASE. Its borings and its foundations are layers in memory."""
    from ...pmt_core.store.sites import read_site

    algorithm = algorithm_of(case)
    definitions = {
        one.name(): one
        for one in algorithm.parameterDefinitions()
        if not one.isDestination() and one.name() not in NOT_INPUTS
    }
    parameters = {key: _constant(key, definitions.get(key), value) for key, value in case.inputs.items()}
    for key in dict.fromkeys(key for boring in case.borings for key in boring.cells):
        if key not in definitions or not definitions[key].isDynamic():
            raise _refusal(key, None)
        known = (one for one in case.borings if key in one.cells)
        parameters[key] = CellsByPlace({one.name: _cell(key, one.cells[key]) for one in known})
    system = crs_of(read_site(site, ())) if case.layers else None
    for key, layer in case.layers.items():
        if key not in definitions or definitions[key].type() != "source":
            raise _refusal(key, layer.title)
        columns = list(dict.fromkeys(column for shape in layer.shapes for column in shape.cells))
        for column in (one for one in columns if one not in getattr(algorithm, "USUAL_FIELDS", ())):
            if column not in definitions or layer_parameter_of(definitions[column]) != key:
                raise _refusal(column, None)
            parameters[column] = QgsProperty.fromField(column) if definitions[column].isDynamic() else column
        parameters[key] = _layer(layer, columns, system)
    if case.names_borings:
        parameters["BORINGS"] = _borings(case)
    return {**parameters, "SITE": str(site)}


def layer_parameter_of(definition: Any) -> str | None:
    """The layer whose features may give this parameter its values."""
    if definition.type() == "field":
        return str(definition.parentLayerParameterName())
    return str(definition.dynamicLayerParameterName()) if definition.isDynamic() else None


def _constant(key: str, definition: Any, value: Any) -> Any:
    kind = definition.type() if definition else None
    if kind and value is None:
        return None
    if kind == "file" and key == LOGO and isinstance(value, str):
        return _picture_file(value)
    if kind == "enum":
        options = value if definition.allowMultiple() and isinstance(value, list) else [value]
        is_plain = all(type(one) is int and 0 <= one < len(definition.options()) for one in options)
    elif kind in ("number", "distance"):
        is_plain = _is_number(value) and definition.minimum() <= value <= definition.maximum()
    elif kind == "string":
        is_plain = isinstance(value, str) and not (definition.isDynamic() and expression_of(value) is not None)
    else:
        is_plain = kind == "boolean" and isinstance(value, bool)
    if not is_plain:
        raise _refusal(key, value)
    return float(value) if kind in ("number", "distance") and abs(value) > _GREATEST_INTEGER else value


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e300


def _cell(key: str, value: Any) -> Any:
    if not (value is None or isinstance(value, (str, bool)) or _is_number(value)):
        raise _refusal(key, value)
    return value


def _refusal(key: str, value: Any) -> SiteError:
    return SiteError(
        tr(
            'The stored entry "{key}", {value}, is not one that this algorithm takes. Store the case again, or delete '
            "it.",
            key=key[:60].encode(errors="replace").decode(),
            value=repr(value)[:60],
        )
    )


def _picture_file(text: str) -> str:
    """Only a PNG is taken, since an SVG may name other files."""
    from ...pmt_core.outputs.drafts import write_file

    try:
        content = base64.b64decode(text, validate=True)
    except (binascii.Error, ValueError):
        content = b""
    if not content.startswith(_PNG):
        raise _refusal(LOGO, text)
    path = Path(QgsProcessingUtils.generateTempFilename("logo.png"))
    write_file(path, content)
    return str(path)


def _borings(case: Case) -> Any:
    if not (names := [one.name for one in case.borings if one.id is not None]):
        raise SiteError(tr("None of its borings is in the site any more. Choose others, or delete the case."))
    return _memory_layer(tr("Borings"), {q.BORING.field: names}, [QgsGeometry()] * len(names), compat.NO_GEOMETRY)


def _layer(layer: CaseLayer, columns: Sequence[str], system: Any) -> Any:
    cells: dict[str, list[Any]] = {q.NAME.field: [shape.name for shape in layer.shapes]}
    cells |= {key: [_cell(key, shape.cells.get(key)) for shape in layer.shapes] for key in columns}
    outlines = [QgsGeometry.fromWkt(shape.outline) if shape.outline else QgsGeometry() for shape in layer.shapes]
    for shape, outline in zip(layer.shapes, outlines):
        if shape.outline and (outline.isNull() or not outline.boundingBox().isFinite()):
            raise _refusal(shape.name, shape.outline)
    kinds = {one.wkbType() for one in outlines if not one.isNull()} or {compat.POINT}
    if len(kinds) > 1:
        kinds = set(map(QgsWkbTypes.multiType, kinds))
    made = _memory_layer(layer.title, cells, outlines, kinds.pop() if len(kinds) == 1 else compat.ANY_GEOMETRY)
    made.setCrs(system)
    return made


def _memory_layer(title: str, cells: Mapping[str, Sequence[Any]], outlines: Sequence[Any], geometry_type: Any) -> Any:
    fields, kinds = QgsFields(), [_kind_of(column) for column in cells.values()]
    for name, kind in zip(cells, kinds):
        fields.append(compat.field(name, kind))
    features = []
    for outline, row in zip(outlines, zip(*cells.values())):
        features.append(QgsFeature(fields))
        features[-1].setGeometry(outline)
        features[-1].setAttributes([None if cell is None else kind(cell) for kind, cell in zip(kinds, row)])
    layer = QgsMemoryProviderUtils.createMemoryLayer(title, fields, geometry_type)
    layer.dataProvider().addFeatures(features)
    if layer.featureCount() != len(features):
        raise _refusal(title, None)
    return layer


def _kind_of(cells: Sequence[Any]) -> type:
    kinds = {float if type(one) is int and abs(one) > _GREATEST_INTEGER else type(one) for one in cells} - {type(None)}
    return float if kinds == {int, float} else kinds.pop() if len(kinds) == 1 else str
