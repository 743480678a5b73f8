"""A site's tables in a project, with relations, aliases and forms that follow from the schema."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsLayerTreeGroup,
    QgsProject,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)

from ...pmt_core.errors import SiteError
from ...pmt_core.store import schema
from ...pmt_core.store.schema import Column, Table
from .. import compat
from .borings import style_borings

PIXELS_PER_LETTER = 7
_HIDDEN = ("fid", "flag_codes", "fingerprint", "accepted_flags", "accepted_values")
_DISPLAY = {
    schema.BORINGS: '"boring"',
    schema.STRATA: """concat("top_m", ' to ', "base_m", ' m: ', "soil")""",
    schema.READINGS: """concat('Reading ', "step")""",
    schema.RESULTS: '"source"',
    schema.PICKS: """coalesce("remark", 'Picks')""",
    schema.PROBES: '"probe"',
    schema.CALIBRATIONS: """concat("kind", ' ', "step")""",
}
_ORDER = {schema.TESTS: '"depth_m"', schema.STRATA: '"top_m"', schema.READINGS: '"step"', schema.CALIBRATIONS: '"fid"'}


def load_site(project: QgsProject, path: Path) -> QgsLayerTreeGroup:
    layers = {table.name: _layer(path, table) for table in schema.DATA_TABLES}
    group = project.layerTreeRoot().insertGroup(0, f"Site data ({path.parent.name}/{path.name})")
    for layer in layers.values():
        project.addMapLayer(layer, False)
        group.addLayer(layer)
    for table in schema.DATA_TABLES:
        for column in table.columns:
            if column.parent:
                _relate(project, layers[table.name], table, column, layers[column.parent])
    # Results, readings and picks show their test by this, so it names the boring too.
    boring = f"""attribute(get_feature_by_id({QgsExpression.quotedString(layers[schema.BORINGS.name].id())}, "boring_id"), 'boring')"""
    layers[schema.TESTS.name].setDisplayExpression(f"""concat({boring}, ' at ', "depth_m", ' m')""")
    style_borings(layers[schema.BORINGS.name])
    return group


def _layer(path: Path, table: Table) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(f"{path}|layername={table.name}", table.title, "ogr", options)
    if not layer.isValid():
        raise SiteError(f'{path}: QGIS cannot open the table "{table.name}".')
    for column in table.columns:
        index = layer.fields().lookupField(column.name)
        layer.setFieldAlias(index, column.quantity.caption)
        layer.setEditorWidgetSetup(index, _widget(column))
        if column.required:
            layer.setFieldConstraint(index, compat.NOT_NULL)
        if column.attribute == "name":
            layer.setFieldConstraint(index, compat.UNIQUE)
        if column.positive:
            layer.setConstraintExpression(index, f'coalesce("{column.name}", 1) > 0', "It must be above zero.")
    for name in set(_HIDDEN) & set(layer.fields().names()):
        layer.setEditorWidgetSetup(layer.fields().lookupField(name), QgsEditorWidgetSetup("Hidden", {}))
    layer.setDisplayExpression(_DISPLAY.get(table, ""))
    listing = layer.attributeTableConfig()
    listing.update(layer.fields())
    for index, shown in enumerate(listing.columns()):
        listing.setColumnHidden(index, shown.hidden or shown.name in _HIDDEN)
        title = layer.attributeDisplayName(layer.fields().lookupField(shown.name))
        listing.setColumnWidth(index, max(110, 30 + PIXELS_PER_LETTER * len(title)))
    listing.setSortExpression(_ORDER.get(table, ""))
    layer.setAttributeTableConfig(listing)
    return layer


def _widget(column: Column) -> QgsEditorWidgetSetup:
    if column.choices:
        choices = [{choice.value.capitalize(): choice.value} for choice in column.choices]
        # This is how QGIS spells an empty choice.
        empty = [] if column.required else [{"": "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"}]
        return QgsEditorWidgetSetup("ValueMap", {"map": empty + choices})
    if column.quantity.kind is bool:
        return QgsEditorWidgetSetup("CheckBox", {})
    return QgsEditorWidgetSetup("TextEdit", {"IsMultiline": column.name in ("flags", "remark")})


def _relate(project: QgsProject, child: QgsVectorLayer, table: Table, link: Column, parent: QgsVectorLayer) -> None:
    relation = QgsRelation(QgsRelationContext(project))
    relation.setId(f"{child.id()}_{link.name}")
    relation.setName(table.title)
    relation.setReferencingLayer(child.id())
    relation.setReferencedLayer(parent.id())
    relation.addFieldPair(link.name, "fid")
    if link is table.owner:
        relation.setStrength(compat.COMPOSITION)
    project.relationManager().addRelation(relation)
    options = {"Relation": relation.id(), "AllowNULL": not link.required, "ShowOpenFormButton": False}
    widget = QgsEditorWidgetSetup("RelationReference", {**options, "ReadOnly": link.parent == schema.TESTS.name})
    child.setEditorWidgetSetup(child.fields().lookupField(link.name), widget)
