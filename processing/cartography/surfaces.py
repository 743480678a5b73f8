"""How contours, bands and their rasters look. Each style reads its levels from the layer itself."""

from __future__ import annotations

import math
from collections.abc import Sequence

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsPalLayerSettings,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererRange,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ...pmt_core import quantities
from ...pmt_core.language import number, tr
from ...pmt_core.quantities import BAND_LOWER, BAND_UPPER, LEVEL, Quantity
from ...pmt_core.quantities.loaded_areas import GROUND_SETTLEMENT, SURFACE_SLOPE
from ...pmt_core.site.mapping.levels import FLAT, round_levels
from ...pmt_core.site.parameters import HIGH_IS_WEAK
from ...pmt_core.text import plain, significant
from ..algorithms.maps.surface_raster import read_notes
from ..framework import compat
from .labels import label_settings, set_labels, with_decimal_mark

# After ColorBrewer's YlOrBr, BuPu and GnBu, less the palest, which pass for blank paper, and the darkest, which hide
# black text.
VALUE_RAMP = ("#fffbd1", "#fff0a8", "#fed976", "#feb441", "#f78a22", "#dc5e0b")
VARIABILITY_RAMP = ("#e0ecf4", "#bfd3e6", "#9ebcda", "#8c96c6", "#9470b5")
UNCERTAINTY_RAMP = ("#e0f3db", "#ccebc5", "#a8ddb5", "#7bccc4", "#4eb3d3", "#2b8cbe")
VALUE_INK = "#662506"
VARIABILITY_INK = "#4d004b"

GRADIENT_FIELD = "gradient"
_CHANGES = (quantities.VARIABILITY_INDEX.field, GRADIENT_FIELD, SURFACE_SLOPE.field)

LINE_WIDTH = 0.18  # mm
LABEL_SIZE = 7  # pt
LABEL_REPEAT = 110  # mm
SHORTEST_LABELLED_LINE = 30  # mm


def quantity_for(field: str) -> Quantity:
    """The declared quantity that has this field, or else a plain one named after it."""
    words = field.replace("_", " ").strip()
    return quantities.by_field(field) or Quantity(field, words[:1].upper() + words[1:])


def style_lines(layer: QgsVectorLayer, quantity: Quantity) -> None:
    ink = VARIABILITY_INK if quantity.field in _CHANGES else VALUE_INK
    symbol = QgsLineSymbol.createSimple({"color": ink, "width": str(LINE_WIDTH), "joinstyle": "round"})
    symbol.setOpacity(0.75)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    set_labels(layer, _contour_labels(ink))
    _alias(layer, LEVEL, quantity.caption)


def style_bands(layer: QgsVectorLayer, quantity: Quantity) -> None:
    bands = layer.getFeatures(f'"{BAND_LOWER.field}" IS NOT NULL')
    limits = sorted({(band[BAND_LOWER.field], band[BAND_UPPER.field]) for band in bands})
    classes = []
    for (lower, upper), colour, label in zip(limits, _band_colours(quantity, limits), _labels(limits, quantity)):
        fill = {"color": colour.name(), "outline_color": colour.darker(125).name(), "outline_width": "0.1"}
        classes.append(QgsRendererRange(lower, upper, QgsFillSymbol.createSimple(fill), label))
    layer.setRenderer(QgsGraduatedSymbolRenderer(f'("{BAND_LOWER.field}" + "{BAND_UPPER.field}") / 2', classes))
    for column in (BAND_LOWER, BAND_UPPER):
        _alias(layer, column, f"{column.label} ({quantity.unit})" if quantity.unit else column.label)


def style_surface(layer: QgsRasterLayer, quantity: Quantity) -> None:
    """In the classes and colours of the bands."""
    limits = _raster_limits(layer, read_notes(layer.source()).levels)
    _classify(layer, limits, _band_colours(quantity, limits), _labels(limits, quantity))


def style_uncertainty(layer: QgsRasterLayer, quantity: Quantity) -> None:
    """`quantity` is that of the surface. A deviation of the logarithm is also given as a factor."""
    limits = _raster_limits(layer, None)
    if read_notes(layer.source()).of_logarithm:
        labels = [
            tr(
                "{deviation} (a factor of {low} – {high})",
                deviation=label,
                low=significant(math.exp(lower)),
                high=significant(math.exp(upper)),
            )
            for label, (lower, upper) in zip(_labels(limits, Quantity("", "")), limits)
        ]
    else:
        labels = _labels(limits, quantity)
    _classify(layer, limits, _colours(UNCERTAINTY_RAMP, len(limits)), labels)


def _contour_labels(ink: str) -> QgsPalLayerSettings:
    labels = label_settings(with_decimal_mark(f'"{LEVEL.field}"'), LABEL_SIZE, ink)
    labels.dist = 0
    labels.placement = compat.LABEL_ALONG_LINE
    labels.lineSettings().setPlacementFlags(compat.LABEL_ON_LINE)
    labels.repeatDistance = LABEL_REPEAT
    labels.thinningSettings().setMinimumFeatureSize(SHORTEST_LABELLED_LINE)
    labels.obstacleSettings().setIsObstacle(False)
    # The borings' labels come first.
    labels.priority = 2
    return labels


def _band_colours(quantity: Quantity, limits: Sequence[tuple[float, float]]) -> list[QColor]:
    if quantity.field == GROUND_SETTLEMENT.field:
        from ...pmt_core.figures.settlement import band_colours

        return [QColor(colour) for colour in band_colours(limits)]
    return _colours(_ramp(quantity), len(limits))


def _ramp(quantity: Quantity) -> Sequence[str]:
    """Poor ground is dark on every map."""
    if quantity.field in _CHANGES:
        return VARIABILITY_RAMP
    return VALUE_RAMP if HIGH_IS_WEAK.get(quantity.field, True) else VALUE_RAMP[::-1]


def _colours(stops: Sequence[str], count: int) -> list[QColor]:
    inner = [QgsGradientStop(index / (len(stops) - 1), QColor(stops[index])) for index in range(1, len(stops) - 1)]
    ramp = QgsGradientColorRamp(QColor(stops[0]), QColor(stops[-1]), False, inner)
    return [ramp.color(index / (count - 1) if count > 1 else 0.3) for index in range(count)]


def _labels(limits: Sequence[tuple[float, float]], quantity: Quantity) -> list[str]:
    unit = f" {quantity.unit}".rstrip()
    if len(limits) == 1:
        low, high = (_number(float(f"{end:.6g}")) for end in limits[0])
        return [(low if low == high else tr("{low} to {high}", low=low, high=high)) + unit]
    # A dash beside a minus sign is hard to read.
    has_minus = any(lower < 0 for lower, _ in limits[1:])
    ends = [(_number(lower), _number(upper) + unit) for lower, upper in limits]
    labels = [tr("{low} to {high}", low=low, high=high) if has_minus else f"{low} – {high}" for low, high in ends]
    if limits:
        labels[0] = tr("under {value}", value=_number(limits[0][1]) + unit)
        labels[-1] = tr("{value} or more", value=_number(limits[-1][0]) + unit)
    return labels


def _number(value: float) -> str:
    return plain(float(f"{value:.12g}")) if 1e-4 <= abs(value) < 1e5 else number(value, ".12g")


def _alias(layer: QgsVectorLayer, column: Quantity, alias: str) -> None:
    layer.setFieldAlias(layer.fields().lookupField(column.field), alias)


def _raster_limits(layer: QgsRasterLayer, levels: Sequence[float] | None) -> list[tuple[float, float]]:
    statistics = layer.dataProvider().bandStatistics(1)
    low, high = statistics.minimumValue, statistics.maximumValue
    limits = [low, *(round_levels(low, high) if levels is None else levels), high]
    return list(zip(limits, limits[1:]))


def _classify(
    layer: QgsRasterLayer, limits: Sequence[tuple[float, float]], colours: Sequence[QColor], labels: Sequence[str]
) -> None:
    low, high = limits[0][0], limits[-1][1]
    # QGIS counts a class's top as inside it, where a band does not.
    tops = [upper - FLAT * (high - low) for _, upper in limits[:-1]] + [math.inf]
    classes = QgsColorRampShader(low, high, None, compat.DISCRETE_COLOURS)
    classes.setColorRampItemList([QgsColorRampShader.ColorRampItem(*item) for item in zip(tops, colours, labels)])
    legend = QgsColorRampLegendNodeSettings()
    legend.setUseContinuousLegend(False)
    classes.setLegendSettings(legend)
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(classes)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    layer.setRenderer(renderer)
