"""What a run was given, as a case: every constant, and each feature with what its fields and expressions gave."""

from __future__ import annotations

import base64
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsExpression, QgsGeometry
from qgis.PyQt.QtCore import QBuffer, QIODevice

from ...pmt_core import quantities as q
from ...pmt_core.errors import CalculationError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case, CaseBoring, CaseLayer, CaseShape, Cell
from ...pmt_core.notice import sentences
from ...pmt_core.store.sites import boring_names, read_site
from ..framework.inputs.chosen_ground import chosen_borings, crs_of, picks_borings
from ..framework.inputs.feature_values import FeatureReader, InputSource, expression_of, finite_number
from ..framework.inputs.shapes import Shapes
from ..framework.run import Run
from ..framework.vector_layers import column_of, name_of
from .parameters import LOGO, NAME_FIELD, NOT_INPUTS, CellsByPlace, layer_parameter_of


def case_of(run: Run, name: str, outputs: Mapping[str, str]) -> Case:
    site = Path(run.text("SITE"))
    left_out = (*NOT_INPUTS, *getattr(run.algorithm, "SAMPLED", ()))
    definitions = [
        one for one in run.algorithm.parameterDefinitions() if not one.isDestination() and one.name() not in left_out
    ]
    given = [one.name() for one in definitions if one.type() == "source" and run.has(one.name())]
    by_layer: dict[str, list[InputSource]] = {key: [] for key in given}
    inputs: dict[str, Any] = {}
    unbound: list[InputSource] = []
    by_place = {key: one.cells for key, one in run.parameters.items() if isinstance(one, CellsByPlace)}
    for one in (one for one in definitions if one.type() != "source" and one.name() not in by_place):
        key = one.name()
        if (expression := _expression(run, one)) is not None:
            source = InputSource(key, one.description(), expression, parse=_plain)
            by_layer.get(layer_parameter_of(one) or "", unbound).append(source)
        elif one.type() != "field":
            inputs[key] = _constant(run, one)
    for source, cells in zip(unbound, _at_places(run, unbound)):
        if (number := _one_number(run, source, cells)) is None:
            by_place[source.key] = cells
        else:
            inputs[source.key] = number
    system = crs_of(read_site(site, ())) if given else None
    layers = {key: _layer(run, key, sources, system) for key, sources in by_layer.items()}
    return Case(name, run.algorithm.name(), inputs, outputs, layers, _borings(run, site, by_place), picks_borings(run))


def _expression(run: Run, definition: Any) -> str | None:
    key = definition.name()
    if definition.type() == "field":
        has_both = run.has(key) and run.has(layer_parameter_of(definition) or "")
        return str(QgsExpression.quotedColumnRef(run.text(key))) if has_both else None
    return expression_of(run.parameters.get(key)) if definition.isDynamic() else None


def _constant(run: Run, definition: Any) -> Any:
    key, kind = definition.name(), definition.type()
    if not run.has(key):
        return None if kind == "string" else definition.defaultValue()
    if kind == "enum" and definition.allowMultiple():
        return list(run.algorithm.parameterAsEnums(run.parameters, key, run.context))
    if key == LOGO:
        return _picture(Path(run.text(key)))
    read = {"number": run.number, "distance": run.number, "enum": run.choice, "boolean": run.switch, "string": run.text}
    if kind not in read:
        raise CalculationError(
            tr('The site cannot keep "{parameter}", which is a file of its own.', parameter=definition.description())
        )
    return read[kind](key)


def _picture(path: Path) -> str:
    from ..framework.pdf.paper import read_logo

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    read_logo(path).save(buffer, "PNG")
    return base64.b64encode(buffer.data().data()).decode()


def _plain(cell: Any) -> Cell:
    is_plain = isinstance(cell, (str, int)) or (isinstance(cell, float) and math.isfinite(cell) and abs(cell) < 1e300)
    return cell if is_plain else str(cell)


def _cells(reader: FeatureReader, sources: Sequence[InputSource], feature: Any) -> dict[str, Cell]:
    """An expression that fails leaves its reason in the cell. An empty cell could pass for "no load"."""
    values, _, faults = reader.read(feature)
    reasons = map(str, faults)
    return {one.key: values[one.key] if one.key in values else next(reasons) for one in sources}


def _at_places(run: Run, sources: Sequence[InputSource]) -> list[dict[str, Cell]]:
    """For each input, its cell at each place."""
    if not sources:
        return []
    fields, features = run.algorithm.features_without_layer(run)
    reader = FeatureReader(sources, fields, run.algorithm.expression_context(run))
    rows = {name: _cells(reader, sources, feature) for name, feature in features.items()}
    return [{name: row[one.key] for name, row in rows.items()} for one in sources]


def _one_number(run: Run, source: InputSource, cells: Mapping[str, Cell]) -> float | None:
    """An expression that asks nothing of the boring, such as a project's variable, holds for later borings too."""
    expression, found = QgsExpression(source.expression), set(cells.values())
    asks_boring = expression.referencedColumns() or expression.needsGeometry()
    is_number = run.algorithm.parameterDefinition(source.key).type() == "number"
    return finite_number(found.pop()) if is_number and not asks_boring and len(found) == 1 else None


def _layer(run: Run, key: str, sources: Sequence[InputSource], system: Any) -> CaseLayer:
    shapes, algorithm = Shapes(run, key, system), run.algorithm
    run.warn_all(sentences(shapes.notices))
    fields, naming = shapes.source.fields(), algorithm.parameterDefinition(NAME_FIELD)
    usual = [name for name in getattr(algorithm, "USUAL_FIELDS", ()) if fields.lookupField(name) >= 0]
    sources = [*sources, *(InputSource(one, one, QgsExpression.quotedColumnRef(one), parse=_plain) for one in usual)]
    reader = FeatureReader(sources, fields, algorithm.expression_context(run) if sources else None)
    chosen = run.text(NAME_FIELD) if naming and layer_parameter_of(naming) == key else ""
    column = column_of(shapes.source, chosen, q.NAME.field)
    kept = (
        CaseShape(name_of(feature, column), _outline(shapes, feature), _cells(reader, sources, feature))
        for feature in shapes.some_features()
    )
    return CaseLayer(shapes.source.sourceName(), tuple(kept))


def _outline(shapes: Shapes, feature: Any) -> str | None:
    """None for a feature with no shape in the site's system. Its row of results says so."""
    geometry = QgsGeometry()
    try:
        geometry.fromWkb(shapes.outline(feature) or b"")
    except CalculationError:
        return None
    return str(geometry.asWkt()) if not geometry.isEmpty() and geometry.boundingBox().isFinite() else None


def _borings(run: Run, site: Path, by_place: Mapping[str, Mapping[str, Cell]]) -> tuple[CaseBoring, ...]:
    ids = {name: fid for fid, name in boring_names(site).items()}
    names = [name for cells in by_place.values() for name in cells]
    if picks_borings(run):
        names = [boring.name for boring in chosen_borings(run, read_site(site))]
    return tuple(
        CaseBoring(name, ids.get(name), {key: cells[name] for key, cells in by_place.items() if name in cells})
        for name in dict.fromkeys(names)
    )
