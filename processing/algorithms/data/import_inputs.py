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

from ....pmt_core.language import marked, tr
from ....pmt_core.units import PRESSURE
from ...framework import compat
from ...framework.base import Algorithm, optional_number

COUNTS = {
    "BORINGS_ADDED": marked("Borings added"),
    "TESTS_ADDED": marked("Tests added"),
    "TESTS_CHANGED": marked("Tests that differ from the site's"),
    "ROWS_READ": marked("Rows read"),
    "SET_ASIDE": marked("Items set aside"),
}


def declare_import(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterMultipleLayers("INPUTS", tr("Field files"), compat.FILE_SOURCE, optional=True),
        tr(
            "Tables (CSV, TXT, XLSX, XLS, ODS) of borings, strata, results, readings or calibrations; BOR and AGS "
            "files; or folders of them, in any order."
        ),
    )
    algorithm.add(
        QgsProcessingParameterCrs("CRS", tr("Coordinate system of x and y"), optional=True),
        tr(
            "For files that name none. Empty takes the site's, or a local grid in metres for a new site. A site "
            "on a local grid takes the one given here."
        ),
    )
    algorithm.add(
        QgsProcessingParameterString("PRESSURE_UNIT", tr("Unit of pressures that state none"), optional=True),
        tr(
            "For columns of pressure or modulus with no unit: one of {units}. No unit is ever guessed.",
            units=PRESSURE.choices,
        ),
    )
    algorithm.add(
        QgsProcessingParameterBoolean("REPLACE", tr("Replace what differs in the site"), defaultValue=False),
        tr(
            "Where the files differ from what the site holds already, the site's values are kept, with a warning, "
            "unless this is ticked. The engineer's picks are kept either way."
        ),
    )
    algorithm.add(
        QgsProcessingParameterString("DECIMAL_MARK", tr("Decimal mark"), optional=True),
        tr("A point or a comma, for tables that leave a number such as 1,240 ambiguous."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterFile(
            "MAPPING", tr("Column mapping"), optional=True, fileFilter=tr("Column mapping (*.json)")
        ),
        tr("What unusual headings and cells mean, and their units, as saved from the import dialog."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterFeatureSource(
            "POINT_LAYER", tr("Borings from a layer"), [compat.POINT_SOURCE], optional=True
        ),
        tr("Any layer of points, with or without files. Each point gives a boring its position."),
        advanced=True,
    )
    for name, title, help_text in (
        ("NAME_FIELD", tr("Field of the name"), tr("The field of that layer that holds each boring's name.")),
        (
            "LEVEL_FIELD",
            tr("Field of the ground level (m)"),
            tr("The field of that layer that holds each boring's ground level (m)."),
        ),
        (
            "WATER_FIELD",
            tr("Field of the water depth (m)"),
            tr("The field of that layer that holds each boring's water depth (m)."),
        ),
    ):
        algorithm.add(
            QgsProcessingParameterField(name, title, None, "POINT_LAYER", optional=True),
            help_text,
            advanced=True,
        )
    algorithm.add(
        optional_number("PROBE_VOLUME", tr("Probe's volume (cm³)")),
        tr("The volume of the probe's measuring cell, for the tests whose files do not give it."),
    )
    algorithm.add(
        QgsProcessingParameterString("BORING", tr("Boring's name"), optional=True),
        tr("For the tables and BOR files that name no boring."),
        advanced=True,
    )
    algorithm.add(
        optional_number("TEST_DEPTH", tr("Test's depth (m)")),
        tr("For a file of readings that gives no depth."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterBoolean("STRICT", tr("Refuse everything at the first problem"), defaultValue=False),
        tr("Unless this is ticked, what cannot be read is set aside and listed, and the rest comes in."),
        advanced=True,
    )
    for name, title in COUNTS.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, tr(title)))
