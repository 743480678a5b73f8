"""pmt:section"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import sentences
from ....pmt_core.quantities import UnitSystem
from ...framework import compat
from ...framework.base import MAPS
from ...framework.inputs.chosen_ground import crs_of, read_chosen
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from .section_line import SECTION_FILTERS, USUAL_CORRIDOR, line_in


class Section(SiteAlgorithm):
    NAME = "section"
    TITLE = "Section"
    GROUP = MAPS
    HELP = (
        "Draws the borings near a line at their elevations, with their strata, moduli and limit pressures.\n\nEach "
        "boring is projected square onto the line, and its offset is written above it. Borings that would overlap "
        "are moved apart.\n\nWhere the site has formations, the ground model is drawn along the line, with its "
        "retained values, and ground that no boring proves is hatched. Otherwise nothing is interpolated."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterFeatureSource("LINE", tr("Line"), [compat.LINE_SOURCE]),
            tr("A layer or a selection with one line, which may bend, in any coordinate system."),
        )
        self.add(
            QgsProcessingParameterNumber(
                "CORRIDOR", tr("Borings within (m)"), compat.DOUBLE, USUAL_CORRIDOR, minValue=0
            ),
            tr("The greatest distance from the line to a boring that is drawn."),
        )
        self.add(QgsProcessingParameterString("TITLE", tr("Title"), optional=True), tr("Printed above the section."))
        self.add(
            QgsProcessingParameterEnum(
                "UNITS", tr("Units of the figure"), [tr("m and MPa"), tr("ft and tsf")], defaultValue=0
            ),
            tr("They change only what is printed."),
        )
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Figure"), tr(SECTION_FILTERS)),
            tr(
                "Its ending, .png, .svg, .pdf or .dxf, sets the format. A figure is A4, and larger where the borings "
                "need it. DXF is always in true metres and MPa."
            ),
        )
        self.addOutput(QgsProcessingOutputNumber("COUNT", tr("Borings drawn")))
        self.declare_warnings()

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.figures.section import SectionFigure
        from ....pmt_core.site.section import cut_section

        source = run.source("LINE")
        if source is None:
            raise CalculationError(tr("Choose the layer that holds the section's line."))
        shapes = [feature.geometry() for feature in source.getFeatures() if not feature.geometry().isEmpty()]
        if len(shapes) != 1:
            raise CalculationError(
                tr(
                    'A section follows one line, and "{layer}" has {count} features. Select one, and tick "Selected '
                    'features only".',
                    layer=source.sourceName(),
                    count=len(shapes),
                )
            )
        site = read_chosen(run)
        line = line_in(shapes[0], source.sourceCrs(), crs_of(site), run.context.transformContext())
        section = cut_section(site, line, run.number("CORRIDOR"))
        run.progress.reach(0.3)
        figure = SectionFigure(site, section, (UnitSystem.SI, UnitSystem.US)[run.choice("UNITS")], run.text("TITLE"))
        warnings = run.warn_all(sentences(figure.section.notices))
        run.progress.reach(0.6)
        path = run.outputs.write_file("OUTPUT", figure.content_of(run.outputs.required_path("OUTPUT")))
        return {"OUTPUT": path, "COUNT": len(section.stations), "WARNINGS": warnings}
