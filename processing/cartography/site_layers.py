"""A site's tables in a project, with relations, aliases and forms that follow from the schema."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProject,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)

from ...pmt_core.errors import SiteError
from ...pmt_core.language import marked, tr
from ...pmt_core.store import schema
from ...pmt_core.store.schema import Column, Table
from .. import compat
from ..vector_layers import open_layer
from .borings import style_borings
from .labels import phrase

PIXELS_PER_LETTER = 7
_HIDDEN = ("fid", "flag_codes", "fingerprint", "accepted_flags", "accepted_values")
_ORDER = {schema.TESTS: '"depth_m"', schema.STRATA: '"top_m"', schema.READINGS: '"step"', schema.CALIBRATIONS: '"fid"'}


def load_site(project: QgsProject, path: Path) -> QgsLayerTreeGroup:
    layers = {table.name: _layer(path, table) for table in schema.DATA_TABLES}
    group = project.layerTreeRoot().insertGroup(0, tr("Site data ({file})", file=f"{path.parent.name}/{path.name}"))
    for layer in layers.values():
        project.addMapLayer(layer, False)
        group.addLayer(layer)
    for table in schema.DATA_TABLES:
        for column in table.columns:
            if column.parent:
                _relate(project, layers[table.name], table, column, layers[column.parent])
    # Results, readings and picks show their test by this, so it names the boring too.
    borings = QgsExpression.quotedString(layers[schema.BORINGS.name].id())
    boring = f"""attribute(get_feature_by_id({borings}, "boring_id"), 'boring')"""
    test = phrase(marked("{boring} at {depth} m"), boring=f"coalesce({boring}, '')", depth='"depth_m"')
    layers[schema.TESTS.name].setDisplayExpression(test)
    style_borings(layers[schema.BORINGS.name])
    return group


def hide_local_grid(layer: QgsMapLayer) -> None:
    """QGIS shows red bars for a system that it cannot tie to the earth, and none for no system. The file keeps it."""
    from ...pmt_core.crs import is_local

    system = layer.crs()
    if system.isValid() and system.mapUnits() == compat.METRES and is_local(system.toWkt(compat.PREFERRED_WKT)):
        layer.setCrs(QgsCoordinateReferenceSystem())


def _display(table: Table) -> str:
    stratum = phrase(
        marked("{top} to {base} m: {soil}"), top='"top_m"', base='"base_m"', soil="""coalesce("soil", '')"""
    )
    return {
        schema.BORINGS: '"boring"',
        schema.STRATA: stratum,
        schema.READINGS: phrase(marked("Reading {step}"), step='"step"'),
        schema.RESULTS: '"source"',
        schema.PICKS: f'coalesce("remark", {phrase(marked("Picks"))})',
        schema.PROBES: '"probe"',
        schema.CALIBRATIONS: """concat("kind", ' ', "step")""",
    }.get(table, "")


def _layer(path: Path, table: Table) -> QgsVectorLayer:
    layer = open_layer(f"{path}|layername={table.name}", tr(table.title))
    if not layer.isValid():
        raise SiteError(tr('{path}: QGIS cannot open the table "{name}".', path=path, name=table.name))
    hide_local_grid(layer)
    for column in table.columns:
        index = layer.fields().lookupField(column.name)
        layer.setFieldAlias(index, column.quantity.caption)
        layer.setEditorWidgetSetup(index, _widget(column))
        if column.required:
            layer.setFieldConstraint(index, compat.NOT_NULL)
        if column.attribute == "name":
            layer.setFieldConstraint(index, compat.UNIQUE)
        if column.positive:
            layer.setConstraintExpression(index, f'coalesce("{column.name}", 1) > 0', tr("It must be above zero."))
    for name in set(_HIDDEN) & set(layer.fields().names()):
        layer.setEditorWidgetSetup(layer.fields().lookupField(name), QgsEditorWidgetSetup("Hidden", {}))
    layer.setDisplayExpression(_display(table))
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
        choices = [{choice.label.capitalize(): choice.value} for choice in column.choices]
        # This is how QGIS spells an empty choice.
        empty = [] if column.required else [{"": "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"}]
        return QgsEditorWidgetSetup("ValueMap", {"map": empty + choices})
    if column.quantity.kind is bool:
        return QgsEditorWidgetSetup("CheckBox", {})
    return QgsEditorWidgetSetup("TextEdit", {"IsMultiline": column.name in ("flags", "remark")})


def _relate(project: QgsProject, child: QgsVectorLayer, table: Table, link: Column, parent: QgsVectorLayer) -> None:
    relation = QgsRelation(QgsRelationContext(project))
    relation.setId(f"{child.id()}_{link.name}")
    relation.setName(tr(table.title))
    relation.setReferencingLayer(child.id())
    relation.setReferencedLayer(parent.id())
    relation.addFieldPair(link.name, "fid")
    if link is table.owner:
        relation.setStrength(compat.COMPOSITION)
    project.relationManager().addRelation(relation)
    options = {"Relation": relation.id(), "AllowNULL": not link.required, "ShowOpenFormButton": False}
    widget = QgsEditorWidgetSetup("RelationReference", {**options, "ReadOnly": link.parent == schema.TESTS.name})
    child.setEditorWidgetSetup(child.fields().lookupField(link.name), widget)
