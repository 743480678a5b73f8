"""Every branch on the version of QGIS, of Qt or of matplotlib's binding to it."""

from __future__ import annotations

from typing import Any

import qgis.core
from qgis.core import Qgis, QgsField
from qgis.PyQt import QtCore, QtGui


def _member(*spellings: str) -> Any:
    """The first of these members of `qgis.core` that exists, newest spelling first."""
    for spelling in spellings:
        found: Any = qgis.core
        for name in spelling.split("."):
            found = getattr(found, name, None)
        if found is not None:
            return found
    raise AttributeError(f"This QGIS has none of {', '.join(spellings)}.")  # untranslated


def _moved(new_enum: str, old_enum: str, name: str, old_name: str = "") -> Any:
    return _member(f"Qgis.{new_enum}.{name}", f"{old_enum}.{old_name or name}")


def _source_type(name: str) -> Any:
    return _moved("ProcessingSourceType", "QgsProcessing.SourceType", name, f"Type{name}")


POINT_SOURCE = _source_type("VectorPoint")
LINE_SOURCE = _source_type("VectorLine")
POLYGON_SOURCE = _source_type("VectorPolygon")
ANY_GEOMETRY_SOURCE = _source_type("VectorAnyGeometry")
TABLE_SOURCE = _source_type("Vector")
FILE_SOURCE = _source_type("File")
ADVANCED = _moved("ProcessingParameterFlag", "QgsProcessingParameterDefinition.Flag", "Advanced", "FlagAdvanced")
OPTIONAL = _moved("ProcessingParameterFlag", "QgsProcessingParameterDefinition.Flag", "Optional", "FlagOptional")
HIDDEN = _moved("ProcessingParameterFlag", "QgsProcessingParameterDefinition.Flag", "Hidden", "FlagHidden")
DOUBLE = _moved("ProcessingNumberParameterType", "QgsProcessingParameterNumber.Type", "Double")
INTEGER = _moved("ProcessingNumberParameterType", "QgsProcessingParameterNumber.Type", "Integer")
NUMERIC_FIELD = _moved("ProcessingFieldParameterDataType", "QgsProcessingParameterField.DataType", "Numeric")

POINT = _moved("WkbType", "QgsWkbTypes.Type", "Point")
MULTI_POINT = _moved("WkbType", "QgsWkbTypes.Type", "MultiPoint")
MULTI_LINE = _moved("WkbType", "QgsWkbTypes.Type", "MultiLineString")
MULTI_POLYGON = _moved("WkbType", "QgsWkbTypes.Type", "MultiPolygon")
NO_GEOMETRY = _moved("WkbType", "QgsWkbTypes.Type", "NoGeometry")
ANY_GEOMETRY = _moved("WkbType", "QgsWkbTypes.Type", "Unknown")
POINT_GEOMETRY = _moved("GeometryType", "QgsWkbTypes.GeometryType", "Point", "PointGeometry")

METRES = _moved("DistanceUnit", "QgsUnitTypes.DistanceUnit", "Meters", "DistanceMeters")

PREFERRED_WKT = _moved("CrsWktVariant", "QgsCoordinateReferenceSystem.WktVariant", "Preferred", "WKT_PREFERRED")
SKIP_GEOMETRY_CHECKS = _moved(
    "ProcessingFeatureSourceFlag",
    "QgsProcessingFeatureSource.Flag",
    "SkipGeometryValidityChecks",
    "FlagSkipGeometryValidityChecks",
)
LABEL_ALONG_LINE = _moved("LabelPlacement", "QgsPalLayerSettings.Placement", "Line")
LABEL_ON_LINE = _moved("LabelLinePlacementFlag", "QgsLabeling.LinePlacementFlag", "OnLine")
LABEL_HORIZONTAL = _moved("LabelPlacement", "QgsPalLayerSettings.Placement", "Horizontal")
LABEL_CENTRED = _moved("LabelMultiLineAlignment", "QgsPalLayerSettings.MultiLineAlign", "Center", "MultiCenter")
LABEL_SHOWN = _member("QgsPalLayerSettings.Property.Show")
LABEL_FORCED = _member("QgsPalLayerSettings.Property.AlwaysShow")
PARTIAL_LABELS = _moved("LabelingFlag", "QgsLabelingEngineSettings.Flag", "UsePartialCandidates")
POINT_LAYERS = _moved("LayerFilter", "QgsMapLayerProxyModel.Filter", "PointLayer")
QUIET_TASK = qgis.core.QgsTask.Flag.CanCancel | getattr(
    qgis.core.QgsTask.Flag, "Silent", qgis.core.QgsTask.Flag.CanCancel
)
COMPOSITION = _moved("RelationshipStrength", "QgsRelation.RelationStrength", "Composition")
NOT_NULL = _member("QgsFieldConstraints.Constraint.ConstraintNotNull")
UNIQUE = _member("QgsFieldConstraints.Constraint.ConstraintUnique")
SEGMENTS_FIT_WIDTH = _moved(
    "ScaleBarSegmentSizeMode", "QgsScaleBarSettings.SegmentSizeMode", "FitWidth", "SegmentSizeFitWidth"
)
TEXT_AS_TEXT = _moved("TextRenderFormat", "QgsRenderContext.TextRenderFormat", "AlwaysText", "TextFormatAlwaysText")
LEGEND_TOP = _member("QgsLegendStyle.Side.Top")
SVG_PICTURE = _moved("PictureFormat", "QgsLayoutItemPicture.Format", "SVG", "FormatSVG")
DISCRETE_COLOURS = _moved("ShaderInterpolationMethod", "QgsColorRampShader.Type", "Discrete")


def layout_flag(name: str) -> Any:
    return _moved("LayoutRenderFlag", "QgsLayoutRenderContext.Flag", name, f"Flag{name}")


def map_flag(name: str) -> Any:
    return _moved("MapSettingsFlag", "QgsMapSettings.Flag", name)


def legend_part(name: str) -> Any:
    return _moved("LegendComponent", "QgsLegendStyle.Style", name)


def installed_font() -> QtGui.QFont:
    """The default font under its real name. With no screen, Qt names one that QGIS later reports as missing."""
    return QtGui.QFont(QtGui.QFontInfo(QtGui.QFont()).family())


def set_font(item: Any, size: float, bold: bool = False, part: Any = None) -> None:
    """Sets the font of a layout's label, its grid's annotations, or a part of its legend.

    Each began to take a text format in a different version of QGIS.
    """
    font = installed_font()
    font.setPointSizeF(size)
    font.setBold(bold)
    text = qgis.core.QgsTextFormat()
    text.setFont(font)
    text.setSize(size)
    if part is not None and Qgis.QGIS_VERSION_INT >= 33000:
        item.rstyle(part).setTextFormat(text)
    elif part is not None:
        item.setStyleFont(part, font)
    elif hasattr(item, "setAnnotationTextFormat"):
        item.setAnnotationTextFormat(text)
    elif hasattr(item, "setTextFormat"):
        item.setTextFormat(text)
    else:
        item.setFont(font)


def figure_canvas() -> Any:
    """The class of matplotlib's widget, for the Qt that QGIS has imported. The older module knows only Qt 5."""
    try:
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
    except ModuleNotFoundError:
        from matplotlib.backends.backend_qt5agg import FigureCanvasQTAgg
    return FigureCanvasQTAgg


def is_main_thread() -> bool:
    return bool(QtCore.QThread.currentThread() == QtCore.QCoreApplication.instance().thread())


def is_desktop() -> bool:
    return bool(qgis.core.QgsApplication.platform() == "desktop")


def field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= 33800:
        meta = QtCore.QMetaType.Type
        return QgsField(name, {float: meta.Double, int: meta.Int, str: meta.QString, bool: meta.Bool}[kind])
    variant = QtCore.QVariant
    return QgsField(name, {float: variant.Double, int: variant.Int, str: variant.String, bool: variant.Bool}[kind])


def python_value(attribute: Any) -> Any:
    """An attribute with None for an empty one, which Qt 5 gives as NULL."""
    return None if isinstance(attribute, QtCore.QVariant) and attribute.isNull() else attribute
