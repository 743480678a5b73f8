"""The printed map: a page for the specific settlement, and one for the variability."""

from __future__ import annotations

import math
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt

from ...pmt_core.language import tr
from ..framework import compat
from ..framework.icons import FOLDER as ICONS

_OWN_LAYOUT = "pressuremeter/sheet"
MAP_FRAME = (12.0, 24.0, 200.0, 172.0)
"""Left, top, width and height on an A4 page, in mm."""
PANEL_LEFT, PANEL_WIDTH = 217.0, 73.0
ROUND_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10)
LEAST_EXTENT = 40.0  # m
NORTH_ARROW = ICONS / "north.svg"


@dataclass(frozen=True)
class Page:
    heading: str
    layers: Sequence[QgsVectorLayer]
    """From the top down."""
    legend: Sequence[QgsVectorLayer]
    notes_variable: str


def add_layout(project: QgsProject, pages: Sequence[Page], extent: QgsRectangle | None) -> None:
    """The layout takes its words from the project's variables, where users' text cannot be taken for an expression."""
    layout = QgsPrintLayout(project)
    layout.setName(tr("Site map"))
    layout.setCustomProperty(_OWN_LAYOUT, "yes")
    layout.renderContext().setTextRenderFormat(compat.TEXT_AS_TEXT)
    for number, page in enumerate(pages):
        paper = QgsLayoutItemPage(layout)
        paper.setPageSize(QgsLayoutSize(297, 210))
        layout.pageCollection().addPage(paper)
        _label(layout, number, (12, 7, 278, 8), page.heading, 15, bold=True)
        _label(layout, number, (12, 15, 278, 7), "[% @project_title %]", 10)
        if extent is not None:
            view = _map(layout, number, page.layers, extent)
            _scale_bar_and_arrow(layout, number, view)
            _legend(layout, number, view, page.legend)
        else:
            _label(layout, number, (12, 100, 200, 10), tr("No boring has a position, so there is no map."), 12)
        _label(layout, number, (PANEL_LEFT, 23, PANEL_WIDTH, 6), tr("Specific settlement of the site"), 9, bold=True)
        _label(layout, number, (PANEL_LEFT, 28.5, PANEL_WIDTH, 20), "[% @pmt_figures %]", 8.5)
        notes = _label(layout, number, (PANEL_LEFT, 124, PANEL_WIDTH, 72), f"[% @{page.notes_variable} %]", 6.5)
        notes.setVAlign(Qt.AlignmentFlag.AlignBottom)
        _label(layout, number, (12, 201, 278, 5), "[% @pmt_footer %]", 6.5)
    project.layoutManager().addLayout(layout)


def find_layout(project: QgsProject) -> Any:
    """The layout that `add_layout` made, under whatever name and in whatever language, or None."""
    return next((one for one in project.layoutManager().printLayouts() if one.customProperty(_OWN_LAYOUT)), None)


def maps_of(layout: QgsPrintLayout) -> list[QgsLayoutItemMap]:
    return [item for item in layout.items() if isinstance(item, QgsLayoutItemMap)]


def frame_map(view: QgsLayoutItemMap, system: Any, extent: QgsRectangle) -> None:
    """At a round scale, with room around the extent for labels, the scale bar and the arrow."""
    view.setCrs(system)
    metres = QgsUnitTypes.fromUnitToUnitFactor(system.mapUnits(), compat.METRES)
    width, height = MAP_FRAME[2:]
    needed = max(extent.width() / (width - 16), extent.height() / (height - 30), LEAST_EXTENT / height)
    per_mm = rounded_up(needed * metres * 1000, ROUND_SCALES) / 1000 / metres
    view.setExtent(QgsRectangle.fromCenterAndSize(extent.center(), width * per_mm, height * per_mm))
    interval = rounded_up(35 * per_mm, (1, 2, 2.5, 5, 10))
    view.grid().setIntervalX(interval)
    view.grid().setIntervalY(interval)


def _place(layout: QgsPrintLayout, page: int, item: Any, frame: tuple[float, float, float, float]) -> None:
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(*frame[2:]))
    item.attemptMove(QgsLayoutPoint(*frame[:2]), page=page)


def _label(
    layout: QgsPrintLayout,
    page: int,
    frame: tuple[float, float, float, float],
    text: str,
    size: float,
    bold: bool = False,
) -> QgsLayoutItemLabel:
    label = QgsLayoutItemLabel(layout)
    label.setText(text)
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    compat.set_font(label, size, bold)
    _place(layout, page, label, frame)
    return label


def rounded_up(value: float, steps: Sequence[float]) -> float:
    power = math.pow(10, math.floor(math.log10(value)))
    return next(step * power for step in steps if step * power >= value * (1 - 1e-9))


def _map(layout: QgsPrintLayout, page: int, layers: Sequence[QgsVectorLayer], extent: QgsRectangle) -> QgsLayoutItemMap:
    view = QgsLayoutItemMap(layout)
    _place(layout, page, view, MAP_FRAME)
    view.setLayers(list(layers))
    view.setKeepLayerSet(True)
    view.setFrameEnabled(True)
    view.setFrameStrokeWidth(QgsLayoutMeasurement(0.25))
    frame_map(view, layout.project().crs(), extent)

    grid = view.grid()
    grid.setEnabled(True)
    grid.setStyle(QgsLayoutItemMapGrid.GridStyle.FrameAnnotationsOnly)
    grid.setFrameStyle(QgsLayoutItemMapGrid.FrameStyle.InteriorTicks)
    grid.setFrameWidth(1.5)
    grid.setFramePenSize(0.2)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(0)
    compat.set_font(grid, 6)
    sides = QgsLayoutItemMapGrid.BorderSide
    for side in (sides.Top, sides.Right):
        grid.setAnnotationDisplay(QgsLayoutItemMapGrid.DisplayMode.HideAll, side)
    grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, sides.Left)
    view.updateBoundingRect()
    return view


def _scale_bar_and_arrow(layout: QgsPrintLayout, page: int, view: QgsLayoutItemMap) -> None:
    left, top, width, height = MAP_FRAME
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Single Box")  # untranslated
    bar.setUnits(compat.METRES)
    bar.setUnitLabel("m")
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setSegmentSizeMode(compat.SEGMENTS_FIT_WIDTH)
    bar.setMinimumBarWidth(25)
    bar.setMaximumBarWidth(55)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    compat.set_font(bar, 7)
    _place(layout, page, bar, (left + 3, top + height - 11, 60, 8))
    bar.update()
    arrow = QgsLayoutItemPicture(layout)
    # Embedded, so that the project opens whole where the plugin is not installed.
    arrow.setPicturePath("base64:" + b64encode(NORTH_ARROW.read_bytes()).decode(), compat.SVG_PICTURE)
    arrow.setLinkedMap(view)
    _place(layout, page, arrow, (left + width - 11, top + 3, 7, 12))


def _legend(layout: QgsPrintLayout, page: int, view: QgsLayoutItemMap, layers: Sequence[QgsVectorLayer]) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(view)
    legend.setAutoUpdateModel(False)
    tree = legend.model().rootGroup()
    tree.removeAllChildren()
    for layer in layers:
        node = tree.addLayer(layer)
        if layer.renderer().type() == "RuleRenderer":
            QgsLegendRenderer.setNodeLegendStyle(node, compat.legend_part("Hidden"))
    for heading in ("Title", "Group", "Subgroup"):
        compat.set_font(legend, 9, True, compat.legend_part(heading))
    for entry in ("Symbol", "SymbolLabel"):
        compat.set_font(legend, 8, False, compat.legend_part(entry))
    legend.rstyle(compat.legend_part("Symbol")).setMargin(compat.LEGEND_TOP, 1.0)
    legend.setSymbolHeight(3.4)
    legend.setBoxSpace(0)
    legend.setBackgroundEnabled(False)
    _place(layout, page, legend, (PANEL_LEFT, 47, PANEL_WIDTH, 70))
