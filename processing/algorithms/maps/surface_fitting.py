"""The transform and the variogram, for every algorithm that draws on a surface through points."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterEnum, QgsProcessingParameterNumber

from ....pmt_core import quantities
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.progress import Progress
from ....pmt_core.quantities.formations import FORMATION_LENGTHS
from ...framework import compat
from ...framework.base import Algorithm, optional_number
from ...framework.run import Run
from .surface_inputs import mapped_field

if TYPE_CHECKING:
    from ....pmt_core.site.geostatistics.surface import Method, Surface
    from ....pmt_core.site.geostatistics.survey import Survey
    from ....pmt_core.site.geostatistics.variogram import Anisotropy


def takes_no_logarithm(run: Run) -> bool:
    """The depth to strong ground goes with its level, so that the two maps agree."""
    return quantities.by_field(mapped_field(run)) in (*quantities.ELEVATIONS, quantities.STRONG_DEPTH) or stops_at_zero(
        run
    )


def stops_at_zero(run: Run) -> bool:
    return quantities.by_field(mapped_field(run)) in (*FORMATION_LENGTHS, quantities.OWN_SETTLEMENT)


def declare_transform(algorithm: Algorithm, advanced: bool = False) -> None:
    algorithm.add(
        QgsProcessingParameterEnum(
            "TRANSFORM", tr("Transform"), [tr("Automatic"), tr("Logarithm"), tr("None")], defaultValue=0
        ),
        tr(
            "Automatic takes the logarithm, unless a value is zero or negative or the field is one of this plugin's "
            "levels, its depth to strong ground, or a formation's depth or thickness. That suits settlements, moduli "
            "and pressures. Choose None for "
            "other elevations, and for any value whose zero is arbitrary."
        ),
        advanced,
    )


def declare_cell_size(algorithm: Algorithm) -> None:
    algorithm.add(
        optional_number("CELL_SIZE", tr("Cell size (m)")),
        tr("Empty gives 250 cells along the longer side. A grid may have at most 4 million cells."),
        advanced=True,
    )


def declare_variogram(algorithm: Algorithm) -> None:
    models = [tr("Automatic"), tr("Exponential"), "Matérn 3/2"]
    for parameter, help_text in (
        (
            QgsProcessingParameterEnum("VARIOGRAM", tr("Variogram: model"), models, defaultValue=0),
            tr(
                "Automatic takes the exponential model, unless the smoother Matérn fits clearly better and does not "
                "overshoot the values."
            ),
        ),
        (
            optional_number("RANGE", tr("Variogram: practical range (m)")),
            tr(
                "The distance at which 5 % of the correlation remains, along the anisotropy's direction if there is "
                "one. Empty has it fitted."
            ),
        ),
        (
            optional_number("SILL", tr("Variogram: sill")),
            tr(
                "The variance of the natural logarithm where that is kriged, or else of the value, nugget included. "
                "Empty has it fitted."
            ),
        ),
        (
            optional_number("NUGGET", tr("Variogram: nugget, as a share of the sill")),
            tr(
                "From 0 to under 1. With a nugget the map is smoother, and no longer passes through the points' "
                "values. Empty means none."
            ),
        ),
        (
            QgsProcessingParameterNumber(
                "AZIMUTH", tr("Anisotropy: direction (°)"), compat.DOUBLE, optional=True, minValue=0, maxValue=360
            ),
            tr(
                "The direction in which the ground changes least, such as that of a channel, clockwise from the "
                "north of the points' coordinate system. Give the ratio too."
            ),
        ),
        (
            QgsProcessingParameterNumber("RATIO", tr("Anisotropy: ratio"), compat.DOUBLE, optional=True, minValue=1),
            tr("The range along that direction over the range across it, from 1 to 20. Empty means no anisotropy."),
        ),
        (
            QgsProcessingParameterBoolean("FIT_ANISOTROPY", tr("Anisotropy: fit it to the points"), False),
            tr("In place of a direction and a ratio. It takes 20 points, and is kept only if they clearly show one."),
        ),
    ):
        algorithm.add(parameter, help_text, advanced=True)


def read_surface(run: Run, survey: Survey, progress: Progress, method: Method | None = None) -> Surface:
    """Kriged, unless `method` says otherwise."""
    from ....pmt_core.site.geostatistics.scale import Scale
    from ....pmt_core.site.geostatistics.surface import Method, fit_surface
    from ....pmt_core.site.geostatistics.variogram import Model
    from ....pmt_core.site.geostatistics.variogram_fit import Overrides

    overrides = Overrides(
        (None, Model.EXPONENTIAL, Model.MATERN)[run.choice("VARIOGRAM")],
        run.optional_number("RANGE"),
        run.optional_number("SILL"),
        run.optional_number("NUGGET") or 0.0,
        _anisotropy(run),
        run.switch("FIT_ANISOTROPY"),
    )
    automatic = Scale.PLAIN if takes_no_logarithm(run) else None
    scale = (automatic, Scale.LOG, Scale.PLAIN)[run.choice("TRANSFORM")]
    return fit_surface(survey, method or Method.KRIGING, scale, overrides, progress)


def _anisotropy(run: Run) -> Anisotropy:
    from ....pmt_core.site.geostatistics.variogram import ISOTROPIC, Anisotropy

    azimuth, ratio = run.optional_number("AZIMUTH"), run.optional_number("RATIO")
    if ratio == 1 or (azimuth is None and ratio is None):
        return ISOTROPIC
    if azimuth is None or ratio is None:
        raise CalculationError(tr("An anisotropy needs both its direction and its ratio."))
    return Anisotropy(azimuth, ratio)
