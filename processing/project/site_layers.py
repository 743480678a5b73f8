"""A site's tables in a project, with relations, aliases and forms that follow from the schema."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from qgis.core import (
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsLayerTreeGroup,
    QgsProject,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)

from ...pmt_core.errors import SiteError
from ...pmt_core.language import marked, tr
from ...pmt_core.store import schema
from ...pmt_core.store.schema import StoredColumn, Table
from ...pmt_core.store.stored_names import StoredNames
from ..cartography.borings import style_borings
from ..cartography.labels import phrase
from ..framework import compat
from ..framework.vector_layers import open_layer
from .local_grid import hide_local_grid

PIXELS_PER_LETTER = 7
_ADDITIONS = "pressuremeter/additions"
"""A property of the layer of borings, which lists the additions that the project has been given.

A table that the user removes stays away.
"""
_HIDDEN = (
    "flag_codes",
    "fingerprint",
    "checksums",
    "accepted_flags",
    "accepted_values",
    "em_basis_mpa",
    "pl_net_basis_mpa",
    "pf_net_basis_mpa",
    "is_proposed",
    "formation_is_proposed",
    "is_continued",
    "is_unlogged",
)
_ORDER = {
    schema.FORMATIONS: '"rank"',
    schema.TYPED_LAYERS: '"base_m"',
    schema.TESTS: '"depth_m"',
    schema.STRATA: '"top_m"',
    schema.READINGS: '"step"',
    schema.CALIBRATIONS: '"fid"',
}


def load_site(project: QgsProject, path: Path) -> QgsLayerTreeGroup:
    from ...pmt_core.store.sites import reserve_deleted_ids, stored_names

    reserve_deleted_ids(path)
    names = stored_names(path)
    layers = {table.name: _layer(path, table, names) for table in schema.DATA_TABLES if names.table(table)}
    group = project.layerTreeRoot().insertGroup(0, tr("Site data ({file})", file=f"{path.parent.name}/{path.name}"))
    for layer in layers.values():
        project.addMapLayer(layer, False)
        group.addLayer(layer)
    for table in schema.DATA_TABLES:
        _relate_all(project, layers, table, table.columns, names)
    layers[schema.BORINGS.name].setCustomProperty(_ADDITIONS, names.listing)
    # Results, readings and picks show their test by this, so it names the boring too.
    borings = QgsExpression.quotedString(layers[schema.BORINGS.name].id())
    boring = f"""attribute(get_feature_by_id({borings}, "boring_id"), 'boring')"""
    test = phrase(marked("{boring} at {depth} m"), boring=f"coalesce({boring}, '')", depth='"depth_m"')
    layers[schema.TESTS.name].setDisplayExpression(test)
    style_borings(layers[schema.BORINGS.name])
    return group


def show_additions(project: QgsProject, path: Path, shown: Mapping[Table, QgsVectorLayer]) -> None:
    """Give a site that `load_site` loaded the tables and columns that its file has gained since."""
    from ...pmt_core.store.sites import stored_names

    borings = shown.get(schema.BORINGS)
    if borings is None or not project.relationManager().referencedRelations(borings):
        return
    before = StoredNames(borings.customProperty(_ADDITIONS) or "")
    gained = [(table, column) for table, column in schema.additions() if before.column(table, column) is None]
    if not gained:
        return
    try:
        names = stored_names(path)
        tables = [table for table in schema.DATA_TABLES if names.table(table) and not before.table(table)]
        new = {table: _layer(path, table, names) for table in tables if table not in shown}
    except SiteError:
        # A site that cannot be read is reported by whatever next uses it.
        return
    node = project.layerTreeRoot().findLayer(borings)
    for layer in new.values():
        project.addMapLayer(layer, False)
        (node.parent() if node is not None else project.layerTreeRoot()).addLayer(layer)
    layers = {table.name: layer for table, layer in {**shown, **new}.items()}
    for table, column in gained:
        if table in shown:
            _present(shown[table], column, names.column(table, column))
        _relate_all(project, layers, table, [column], names)
    borings.setCustomProperty(_ADDITIONS, names.listing)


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
        schema.FORMATIONS: '"formation"',
        schema.TYPED_PROFILES: '"profile"',
        schema.TYPED_LAYERS: """concat("base_m", ' m ', "name")""",
        schema.SET_ASIDE: """concat("origin", ' ', "file_row")""",
    }.get(table, "")


def _layer(path: Path, table: Table, names: StoredNames) -> QgsVectorLayer:
    layer = open_layer(f"{path}|layername={names.table(table)}", tr(table.title))
    if not layer.isValid():
        raise SiteError(tr('{path}: QGIS cannot open the table "{name}".', path=path, name=table.name))
    hide_local_grid(layer)
    for column in table.columns:
        _present(layer, column, names.column(table, column))
    layer.setEditorWidgetSetup(layer.fields().lookupField("fid"), QgsEditorWidgetSetup("Hidden", {}))
    layer.setDisplayExpression(_display(table))
    listing = layer.attributeTableConfig()
    listing.update(layer.fields())
    for index, shown in enumerate(listing.columns()):
        listing.setColumnHidden(index, shown.hidden or shown.name == "fid")
        title = layer.attributeDisplayName(layer.fields().lookupField(shown.name))
        listing.setColumnWidth(index, max(110, 30 + PIXELS_PER_LETTER * len(title)))
    listing.setSortExpression(_ORDER.get(table, ""))
    layer.setAttributeTableConfig(listing)
    return layer


def _present(layer: QgsVectorLayer, column: StoredColumn, name: str | None) -> None:
    if name is None or (index := layer.fields().lookupField(name)) < 0:
        return
    layer.setFieldAlias(index, column.quantity.caption)
    layer.setEditorWidgetSetup(index, _widget(column))
    if column.required:
        layer.setFieldConstraint(index, compat.NOT_NULL)
    if column.attribute == "name" and column.required:
        layer.setFieldConstraint(index, compat.UNIQUE)
    if column.positive:
        layer.setConstraintExpression(index, f'coalesce("{name}", 1) > 0', tr("It must be above zero."))
    if column.attribute.endswith("is_proposed"):
        # A row that the engineer edits becomes their own, which no proposal or import replaces.
        layer.setDefaultValueDefinition(index, QgsDefaultValue("false", True))
    if column.name in _HIDDEN:
        listing = layer.attributeTableConfig()
        listing.update(layer.fields())
        listing.setColumnHidden([shown.name for shown in listing.columns()].index(layer.fields()[index].name()), True)
        layer.setAttributeTableConfig(listing)


def _widget(column: StoredColumn) -> QgsEditorWidgetSetup:
    if column.name in _HIDDEN:
        return QgsEditorWidgetSetup("Hidden", {})
    if column.choices:
        choices = [{choice.label.capitalize(): choice.value} for choice in column.choices]
        # This is how QGIS spells an empty choice.
        empty = [] if column.required else [{"": "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"}]
        return QgsEditorWidgetSetup("ValueMap", {"map": empty + choices})
    if column.attribute == "colour":
        return QgsEditorWidgetSetup("Color", {})
    if column.attribute == "formation":
        return QgsEditorWidgetSetup("UniqueValues", {"Editable": True})
    if column.quantity.kind is bool:
        return QgsEditorWidgetSetup("CheckBox", {})
    return QgsEditorWidgetSetup("TextEdit", {"IsMultiline": column.name in ("flags", "remark")})


def _relate_all(
    project: QgsProject,
    layers: Mapping[str, QgsVectorLayer],
    table: Table,
    columns: Sequence[StoredColumn],
    names: StoredNames,
) -> None:
    for link in columns:
        if link.parent and {link.parent, table.name} <= set(layers) and (field := names.column(table, link)):
            _relate(project, layers[table.name], table, link, field, layers[link.parent])


def _relate(
    project: QgsProject, child: QgsVectorLayer, table: Table, link: StoredColumn, field: str, parent: QgsVectorLayer
) -> None:
    relation = QgsRelation(QgsRelationContext(project))
    relation.setId(f"{child.id()}_{link.name}")
    relation.setName(tr(table.title))
    relation.setReferencingLayer(child.id())
    relation.setReferencedLayer(parent.id())
    relation.addFieldPair(field, "fid")
    if link is table.owner:
        relation.setStrength(compat.COMPOSITION)
    project.relationManager().addRelation(relation)
    options = {"Relation": relation.id(), "AllowNULL": not link.required, "ShowOpenFormButton": False}
    widget = QgsEditorWidgetSetup("RelationReference", {**options, "ReadOnly": link.parent == schema.TESTS.name})
    child.setEditorWidgetSetup(child.fields().lookupField(field), widget)
