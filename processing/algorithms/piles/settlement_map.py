"""The base class of the piles whose negative friction may take the settlement of the ground from a raster."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsProcessingParameterRasterLayer

from ....pmt_core.errors import CalculationError, InputError
from ....pmt_core.language import tr
from ....pmt_core.model.cases import Case, CaseBoring
from ....pmt_core.notice import Amount, Notice
from ....pmt_core.quantities import piles as pq
from ...framework.design.algorithm import Design
from ...framework.design.designer import CaseT, ResultT
from ...framework.design.inputs import FOUNDATIONS
from ...framework.design.places import Place, Places
from ...framework.inputs.feature_values import FeatureValues, finite_number
from ...framework.run import Run
from .drag_inputs import MAPPED
from .pile_algorithm import PileAlgorithm

if TYPE_CHECKING:
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

SETTLEMENT_MAP = "SETTLEMENT_MAP"
OUTSIDE, EMPTY = "outside", "empty"
DOUBTFUL_HEAVE = 0.005
"""A pile's friction is mostly mobilised by this movement (m)."""


class OnSettlementMap(PileAlgorithm[CaseT, ResultT]):
    SAMPLED = (SETTLEMENT_MAP,)

    def declare_surroundings(self) -> None:
        self.add(
            QgsProcessingParameterRasterLayer(SETTLEMENT_MAP, tr("Map of the ground's settlement (mm)"), None, True),
            tr(
                "For negative friction, with the depth of the settling ground. Each place takes its cell, in place of "
                "one settlement for all. A stored case keeps the values, and does not follow the map."
            ),
            advanced=True,
        )

    def read_at(self, run: Run, system: Any, places: Sequence[Place]) -> list[dict[str, Any]]:
        if not run.has(SETTLEMENT_MAP):
            return super().read_at(run, system, places)
        if not run.has("SETTLING_DEPTH"):
            raise CalculationError(
                tr(
                    'With a map of settlement, give "{parameter}" too: the base of the soft ground, or the depth at '
                    "which the map's sum stops.",
                    parameter=pq.SETTLING_DEPTH.caption,
                )
            )
        if run.has("GROUND_SETTLEMENT"):
            raise CalculationError(tr("The settlement of the ground is given both as a map and as a value. Give one."))
        return [{MAPPED.key: cell} for cell in _sampled(run, system, places)]

    def with_samples(self, run: Run, case: Case) -> Case:
        if not run.has(SETTLEMENT_MAP):
            return case
        where: Places = self.places(run)
        places = where.all()
        cells = self.read_at(run, where.system, places)
        if layer := case.layers.get(FOUNDATIONS):
            shapes = tuple(one._replace(cells={**one.cells, **own}) for one, own in zip(layer.shapes, cells))
            return replace(case, layers={**case.layers, FOUNDATIONS: layer._replace(shapes=shapes)})
        borings, ids = {one.name: one for one in case.borings}, _boring_ids(run)
        for place, own in zip(places, cells):
            known = borings.get(place.name, CaseBoring(place.name, ids.get(place.name), {}))
            borings[place.name] = known._replace(cells={**known.cells, **own})
        return replace(case, borings=tuple(borings.values()))

    def design_at(self, place: Place, inputs: FeatureValues) -> Design[ResultT]:
        if (cell := inputs.values.get(MAPPED.key)) is None:
            return super().design_at(place, inputs)
        try:
            settlement, notices = _settlement(cell, inputs.values.get("GROUND_SETTLEMENT"))
        except CalculationError as error:
            return super().design_at(place, inputs._replace(faults=(*inputs.faults, error)))
        values = {**inputs.values, "GROUND_SETTLEMENT": settlement, MAPPED.key: None}
        return super().design_at(place, inputs._replace(values=values, notices=(*inputs.notices, *notices)))

    def more_outputs(self, run: Run, designs: Sequence[Design[ResultT]]) -> dict[str, Any]:
        if _is_fixed(run):
            run.warn(str(_fixed_notice()))
        return super().more_outputs(run, designs)

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design[ResultT]]) -> None:
        super().introduce(note, run, designs)
        if run.has(SETTLEMENT_MAP):
            layer = _layer(run).name()
            note.paragraph(
                tr('The settlement of the ground is read from the map "{layer}" at each place.', layer=layer)
            )
        elif _is_fixed(run):
            note.notices([_fixed_notice()])


def _is_fixed(run: Run) -> bool:
    return run.has(MAPPED.key) and not run.has(SETTLEMENT_MAP)


def _fixed_notice() -> Notice:
    return Notice.note(
        "mapped_settlement_fixed",
        "The settlement of the ground was read from a map when the case was stored, and is fixed. If the map changes, "
        "store the case again.",
    )


def _boring_ids(run: Run) -> dict[str, int]:
    from pathlib import Path

    from ....pmt_core.store.sites import boring_names

    return {name: fid for fid, name in boring_names(Path(run.text("SITE"))).items()}


def _settlement(cell: str, given: float | None) -> tuple[float, list[Notice]]:
    """In m, from what the map gave."""
    if given is not None:
        raise CalculationError(tr("The settlement of the ground is given both as a map and as a value. Give one."))
    if cell == OUTSIDE:
        raise CalculationError(tr("It lies off the map of settlement. Extend the map, or check the position."))
    if (shown := finite_number(cell)) is None:
        raise CalculationError(
            tr("The map of settlement is empty here. The ground may fail under the loads: read the map's warnings.")
        )
    if (settlement := shown * pq.SOIL_MOVEMENT.size) >= 0:
        return settlement, []
    heave = Notice.doubt(
        "ground_heaves",
        "The map gives a heave of {heave} here. No settlement is taken, and the pull on the pile is not checked.",
        heave=Amount(pq.SOIL_MOVEMENT, -settlement),
    )
    return 0.0, [heave.doubt_if(-settlement >= DOUBTFUL_HEAVE)]


def _layer(run: Run) -> Any:
    layer = run.algorithm.parameterAsRasterLayer(run.parameters, SETTLEMENT_MAP, run.context)
    if layer is None or not layer.isValid() or layer.providerType() != "gdal":
        title = run.algorithm.parameterDefinition(SETTLEMENT_MAP).description()
        raise CalculationError(tr('Choose a raster file, such as a GeoTIFF, for "{parameter}".', parameter=title))
    return layer


def _sampled(run: Run, system: Any, places: Sequence[Place]) -> list[str]:
    """A raster with no coordinate system is taken to be in the site's."""
    from osgeo import gdal

    from ....pmt_core.gdal_calls import gdal_calls, opened

    layer = _layer(run)
    transform = QgsCoordinateTransform(system, layer.crs(), run.context.transformContext())

    def cell_at(raster: Any, place: Place) -> str:
        try:
            point = transform.transform(place.point.asPoint()) if place.point else None
        except QgsCsException:
            point = None
        if point is None:
            return OUTSIDE
        column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), point.x(), point.y())
        if not (0 <= column < raster.RasterXSize and 0 <= row < raster.RasterYSize):
            return OUTSIDE
        band, window = raster.GetRasterBand(1), (int(column), int(row), 1, 1)
        (value,) = struct.unpack("d", opened(band.ReadRaster(*window, buf_type=gdal.GDT_Float64)))
        if not math.isfinite(value) or not any(opened(band.GetMaskBand().ReadRaster(*window))):
            return EMPTY
        return repr(round(value * (band.GetScale() or 1.0) + (band.GetOffset() or 0.0), 4))

    try:
        with gdal_calls():
            raster = opened(gdal.Open(layer.source()))
            return [cell_at(raster, place) for place in places]
    except RuntimeError as error:
        raise InputError(layer.source(), tr("it cannot be read as a raster ({reason}).", reason=str(error))) from None
