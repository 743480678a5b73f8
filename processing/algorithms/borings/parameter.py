"""pmt:parameter"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.site.parameters import PARAMETERS
from ....pmt_core.text import plain
from ...framework import compat
from ...framework.base import MAPS
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from .boring_points import Answer, BoringPoints

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile


class ParameterOverDepth(SiteAlgorithm):
    NAME = "parameter"
    TITLE = "Test parameter over a depth range"
    GROUP = MAPS
    HELP = (
        "Gives the mean of a test parameter between two depths at each boring, as points for Contour map. The mean "
        "is by thickness, and harmonic for moduli.\n\nA test stands for the ground halfway to its neighbours, or up "
        "to a logged boundary. A mean that takes in a lower bound is marked as one. A boring with no test in or next "
        "to the range gets no value."
    )

    def declare(self) -> None:
        self.declare_site()
        captions = [parameter.quantity.caption for parameter in PARAMETERS]
        self.add(
            QgsProcessingParameterEnum("PARAMETER", tr("Parameter"), captions, defaultValue=0),
            tr("The output's field is named as in the table of Reduce tests, such as em_mpa."),
        )
        for name, title, default, help_text in (
            ("TOP", tr("Depth of the top (m)"), 1.0, tr("The top of the range, below the ground at each boring.")),
            ("BASE", tr("Depth of the base (m)"), 5.0, tr("The base of the range, below the ground at each boring.")),
        ):
            self.add(QgsProcessingParameterNumber(name, title, compat.DOUBLE, default, False, 0, 1000), help_text)
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Parameter at the borings"), compat.POINT_SOURCE),
            tr("A point for each boring, with its value, its coverage and its warnings."),
        )
        self.addOutput(QgsProcessingOutputString("FIELD", tr("The field that holds the value")))
        self.addOutput(QgsProcessingOutputNumber("COUNT", q.BORING_COUNT.label))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.reduction.derived import derive
        from ....pmt_core.reduction.setting import setting_of
        from ....pmt_core.site.range_mean import range_mean
        from ...cartography.borings import style_parameter_points

        parameter, top, base = PARAMETERS[run.choice("PARAMETER")], run.number("TOP"), run.number("BASE")
        quantity, scope = parameter.quantity, tr("{top} to {base} m deep", top=plain(top), base=plain(base))
        points = BoringPoints(run)

        def answer(profile: GroundProfile) -> Answer:
            boring = profile.boring
            holders = [
                derive(result, setting_of(points.site, boring, test)) if parameter.is_derived else result
                for test, result in zip(boring.tests, profile.results)
            ]
            mean = range_mean(profile, parameter, [getattr(one, parameter.attribute) for one in holders], top, base)
            marks = mean.is_lower_bound, mean.coverage, mean.has_low_coverage, mean.is_in_doubt
            return (mean.value, *marks, scope), mean.notices

        points.compute(answer)
        if not points.values:
            raise CalculationError(
                tr("{label}: no boring has a usable value from {scope}.", label=quantity.label, scope=scope)
            )
        output = points.write((quantity, q.IS_LOWER_BOUND, q.COVERAGE, q.LOW_COVERAGE, q.IN_DOUBT, q.SCOPE))
        mean = (
            marked("{label}, harmonic mean from {scope}")
            if parameter.is_modulus
            else marked("{label}, mean from {scope}")
        )
        title = tr(mean, label=quantity.label, scope=scope)
        run.on_load(output, title, lambda layer: style_parameter_points(layer, quantity))
        return {"OUTPUT": output, "FIELD": quantity.field, "COUNT": len(points.values)}
