"""The parameters that Import and Assess share."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
)

from ..pmt_core.units import PRESSURE
from . import compat
from .base import Algorithm

COUNTS = {
    "BORINGS_ADDED": "Borings added",
    "TESTS_ADDED": "Tests added",
    "TESTS_CHANGED": "Tests that differ from the site's",
    "ROWS_READ": "Rows read",
}


def declare_import(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterMultipleLayers("INPUTS", "Field files", compat.FILE_SOURCE, optional=True),
        "Tables (CSV, TXT, XLSX, ODS) of borings, strata, results, readings or calibrations; BOR and AGS files; "
        "or folders of them, in any order.",
    )
    algorithm.add(
        QgsProcessingParameterCrs("CRS", "Coordinate system of x and y", optional=True),
        "For files that name none. Empty takes the site's, or a local grid in metres for a new site.",
    )
    algorithm.add(
        QgsProcessingParameterString("PRESSURE_UNIT", "Unit of pressures that state none", optional=True),
        f"For columns of pressure or modulus with no unit: one of {PRESSURE.choices}. No unit is ever guessed.",
    )
    algorithm.add(
        QgsProcessingParameterBoolean("REPLACE", "Replace what differs in the site", defaultValue=False),
        "Where the files differ from what the site holds already, the site's values are kept, with a warning, "
        "unless this is ticked. The engineer's picks are kept either way.",
    )
    algorithm.add(
        QgsProcessingParameterString("DECIMAL_MARK", "Decimal mark", optional=True),
        "A point or a comma, for tables that leave a number such as 1,240 ambiguous.",
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterFile("MAPPING", "Column mapping", optional=True, fileFilter="Column mapping (*.json)"),
        "What unusual headings mean, and their units, as saved from the import dialog.",
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterFeatureSource(
            "POINT_LAYER", "Borings from a layer", [compat.POINT_SOURCE], optional=True
        ),
        "Any layer of points, with or without files. Each point gives a boring its position.",
        advanced=True,
    )
    for name, title in (
        ("NAME_FIELD", "name"),
        ("LEVEL_FIELD", "ground level (m)"),
        ("WATER_FIELD", "water depth (m)"),
    ):
        algorithm.add(
            QgsProcessingParameterField(name, f"Field of the {title}", None, "POINT_LAYER", optional=True),
            f"The field of that layer that holds each boring's {title}.",
            advanced=True,
        )
    for name, title in COUNTS.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, title))
