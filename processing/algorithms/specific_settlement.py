"""pmt:specificsettlement"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import CalculationError
from ...pmt_core.soils import DEFAULT_SOIL, Soil
from ...pmt_core.text import listed
from .. import compat
from ..base import MAPS, Algorithm
from ..cartography.borings import style_settlement_points
from ..run import Run
from ..site_algorithm import SiteAlgorithm, chosen_borings, crs_of, point_of

if TYPE_CHECKING:
    from ...pmt_core.profile import Substratum

COLUMNS = (q.BORING, q.SPECIFIC_SETTLEMENT, q.COVERAGE, q.LOW_COVERAGE, q.IN_DOUBT, q.FOUNDING_DEPTH, q.WARNINGS)
FIGURES = {
    "MEAN": "Mean specific settlement (mm)",
    "STDDEV": "Standard deviation (mm)",
    "INDEX": "Variability index",
    "COUNT": "Borings with a value",
}


def declare_settlement(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterNumber("DEPTH", "Founding depth (m)", compat.DOUBLE, 1.0, minValue=0, maxValue=1000),
        "The depth of the reference footings below the ground at each boring.",
    )
    algorithm.add(
        QgsProcessingParameterEnum(
            "DEFAULT_SOIL",
            "Soil where none is logged",
            [soil.value.capitalize() for soil in Soil],
            defaultValue=list(Soil).index(DEFAULT_SOIL),
        ),
        "The soil sets Ménard's weights. Silt, chalk, marl and rock take those of alluvium.",
        advanced=True,
    )
    for name, title in FIGURES.items():
        algorithm.addOutput(QgsProcessingOutputNumber(name, title))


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
            ("SUBSTRATUM_DEPTH", "Substratum: depth (m)"),
            ("SUBSTRATUM_MODULUS", "Substratum: modulus (MPa)"),
        ):
            self.add(
                QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=0.001),
                "Give both, and this ground takes the place of the last test below that depth. It never replaces "
                "tested ground.",
                advanced=True,
            )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", "Specific settlement", compat.POINT_SOURCE),
            "A point for each boring, with its value, its coverage and its warnings.",
        )

    def execute(self, run: Run) -> dict[str, Any]:
        from ...pmt_core.profile import GroundProfile
        from ...pmt_core.reduction.in_use import results_of
        from ...pmt_core.site.specific_settlement import specific_settlement
        from ...pmt_core.site.statistics import site_figures
        from ...pmt_core.store.sites import read_site

        site = read_site(Path(run.text("SITE")))
        depth, soil, substratum = run.number("DEPTH"), list(Soil)[run.choice("DEFAULT_SOIL")], _substratum(run)
        rows, values = [], []
        warned: dict[str, list[str]] = {}
        for boring in run.progress.over(chosen_borings(run, site)):
            profile = GroundProfile(boring, results_of(site, boring), site.assumptions, soil, substratum)
            warnings = [] if boring.position else ["There is no position, so the boring is left off the map."]
            try:
                found = specific_settlement(profile, depth)
            except CalculationError:
                cells: list[Any] = [None] * 4
                warnings.append("No test has a usable modulus.")
            else:
                cells = [found.value, found.coverage, found.has_low_coverage, found.is_in_doubt]
                warnings += found.warnings
                values.append(q.SPECIFIC_SETTLEMENT.shown(found.value))
            rows.append((point_of(boring), [boring.name, *cells, depth, " ".join(warnings)]))
            for warning in warnings:
                warned.setdefault(warning, []).append(boring.name)
        for warning, names in warned.items():
            run.warn(f"{listed(names)}: {warning}")
        if not values:
            raise CalculationError(
                "No boring has a test with a usable modulus. Reduce the tests, and read their flags."
            )
        output = run.write("OUTPUT", COLUMNS, rows, compat.POINT, crs_of(site))
        run.on_load(output, "Specific settlement at the borings", style_settlement_points)
        figures = site_figures(values)
        run.tell(" ".join(f"{line}." for line in figures.lines()))
        numbers = figures.mean, figures.deviation, figures.index, figures.count
        return {"OUTPUT": output, **dict(zip(FIGURES, numbers))}


def _substratum(run: Run) -> Substratum | None:
    from ...pmt_core.profile import Substratum

    depth, modulus = run.optional_number("SUBSTRATUM_DEPTH"), run.optional_number("SUBSTRATUM_MODULUS")
    if depth is None and modulus is None:
        return None
    if depth is None or modulus is None:
        raise CalculationError("A substratum needs both its depth and its modulus.")
    return Substratum(depth, modulus * q.MODULUS.size)
