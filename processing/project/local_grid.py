"""Layers of a site that has no place on Earth, or is given one later."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProject

from ..framework import compat


def is_placed(system: QgsCoordinateReferenceSystem) -> bool:
    """False for no system, for a local grid, and for what a GeoPackage calls an undefined system."""
    return system.isValid() and not _is_local(system) and '["undefined' not in system.toWkt()[:30].lower()


def hide_local_grid(layer: QgsMapLayer) -> None:
    """QGIS shows red bars for a system that it cannot tie to the earth, and none for no system. The file keeps it."""
    system = layer.crs()
    if system.isValid() and system.mapUnits() == compat.METRES and _is_local(system):
        layer.setCrs(QgsCoordinateReferenceSystem())


def take_system(layer: QgsMapLayer, system: QgsCoordinateReferenceSystem, project: QgsProject) -> None:
    """The project takes it too, unless it has a place already."""
    layer.setCrs(system)
    if not is_placed(project.crs()):
        project.setCrs(system, True)


def _is_local(system: QgsCoordinateReferenceSystem) -> bool:
    from ...pmt_core.crs import is_local

    return is_local(system.toWkt(compat.PREFERRED_WKT))
