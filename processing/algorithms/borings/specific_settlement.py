"""pmt:specificsettlement"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice
from ....pmt_core.quantities.site import OBSTACLE, SOIL_IS_ASSUMED
from ...framework import compat
from ...framework.base import MAPS, Algorithm
from ...framework.inputs.chosen_ground import crs_of
from ...framework.inputs.default_soil import declare_default_soil, read_default_soil
from ...framework.inputs.founding import declare_founding, read_founding
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from .boring_points import Answer, BoringPoints

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile, Substratum

VALUES = (q.SPECIFIC_SETTLEMENT, q.COVERAGE, q.LOW_COVERAGE, q.IN_DOUBT, SOIL_IS_ASSUMED)
COLUMNS = (*VALUES, q.FOUNDING_DEPTH, q.FOUNDING_LEVEL, q.FOUNDED, OBSTACLE)
FIGURES = {
    "MEAN": marked("Mean specific settlement (mm)"),
    "STDDEV": marked("Standard deviation (mm)"),
    "INDEX": marked("Variability index"),
    "COUNT": marked("Borings with a value"),
}


def declare_settlement(algorithm: Algorithm) -> None:
    declare_founding(algorithm)
    declare_default_soil(
        algorithm, tr("The soil sets Ménard's weights. Silt, chalk, marl and rock take those of alluvium.")
    )
    for name, title in FIGURES.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, tr(title)))


class SpecificSettlement(SiteAlgorithm):
    NAME = "specificsettlement"
    TITLE = "Specific settlement"
    GROUP = MAPS
    HELP = (
        "Gives Ménard's specific settlement at each boring: that of three strip footings, 1 m wide at 4.5 m centres, "
        "under 100 kPa. It also gives the site's mean, standard deviation and variability index.\n\nA test stands for "
        "the ground halfway to its neighbours, and the last extends downward. Coverage is the share of the weights "
        "that lies on tested ground. Tests whose readings or picks have changed are reduced again first."
    )

    def declare(self) -> None:
        self.declare_site()
        declare_settlement(self)
        for name, title in (
            ("SUBSTRATUM_DEPTH", tr("Substratum: depth (m)")),
            ("SUBSTRATUM_MODULUS", tr("Substratum: modulus (MPa)")),
        ):
            self.add(
                QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=0.001),
                tr(
                    "Give both, and this ground takes the place of the last test below that depth. It never replaces "
                    "tested ground."
                ),
                advanced=True,
            )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Specific settlement"), compat.POINT_SOURCE),
            tr("A point for each boring, with its value, its coverage and its warnings."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.ground.coverage import withheld_notices
        from ....pmt_core.site.specific_settlement import specific_settlement
        from ....pmt_core.site.statistics import site_figures
        from ...cartography.borings import style_settlement_points

        points = BoringPoints(run)
        rule = read_founding(run, crs_of(points.site))
        run.tell(tr("The footings are founded {level}.", level=rule.words))
        obstacles: dict[str, None] = {}

        def answer(profile: GroundProfile) -> Answer:
            founding = rule.founding(profile)
            where = founding.depth, founding.level, rule.words, founding.obstacle
            if founding.obstacle is not None:
                obstacles[str(founding.obstacle.notice)] = None
                return (*[None] * len(VALUES), *where), [founding.obstacle.notice]
            try:
                found = specific_settlement(profile, founding.depth or 0.0)
            except CalculationError:
                return (*[None] * len(VALUES), *where), [
                    Notice.note("no_usable_value", "No test has a usable modulus."),
                    *withheld_notices(profile),
                ]
            marks = found.has_low_coverage, found.is_in_doubt, any(one.soil_is_assumed for one in found.slices)
            return (found.value, found.coverage, *marks, *where), found.notices

        points.compute(answer, default_soil=read_default_soil(run), substratum=_substratum(run))
        if obstacles and not points.values:
            raise CalculationError(
                tr(
                    "No boring gets a value when founded {level}. {reasons} Check the level, its datum and its unit, "
                    "or give a depth.",
                    level=rule.words,
                    reasons=" ".join(obstacles),
                )
            )
        if not points.values:
            raise CalculationError(
                tr("No boring has a test with a usable modulus. Reduce the tests, and read their flags.")
            )
        output = points.write(COLUMNS)
        title = tr("Specific settlement at the borings")
        if not rule.is_usual:
            title = tr("Specific settlement at the borings, founded {level}", level=rule.words)
        run.on_load(output, title, style_settlement_points)
        figures = site_figures([q.SPECIFIC_SETTLEMENT.shown(value) for value in points.values])
        run.tell(" ".join(f"{line}." for line in figures.lines()))
        numbers = figures.mean, figures.deviation, figures.index, figures.count
        return {"OUTPUT": output, **dict(zip(FIGURES, numbers))}


def _substratum(run: Run) -> Substratum | None:
    from ....pmt_core.ground.profile import Substratum

    depth, modulus = run.optional_number("SUBSTRATUM_DEPTH"), run.optional_number("SUBSTRATUM_MODULUS")
    if depth is None and modulus is None:
        return None
    if depth is None or modulus is None:
        raise CalculationError(tr("A substratum needs both its depth and its modulus."))
    return Substratum(depth, modulus * q.MODULUS.size)
