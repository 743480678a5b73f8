"""pmt:parameter"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, has_doubt
from ....pmt_core.quantities.formations import FORMATION, FORMATION_ABSENT, FORMATION_NOT_REACHED
from ....pmt_core.site.parameters import PARAMETERS, FormationParameter, OwnWeightParameter, Parameter
from ....pmt_core.text import plain
from ...framework import compat
from ...framework.base import MAPS
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from .boring_points import Answer, BoringPoints

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.model.formations import Formation


class ParameterOverDepth(SiteAlgorithm):
    NAME = "parameter"
    TITLE = "Test parameter over a depth range"
    GROUP = MAPS
    HELP = (
        "Gives the mean of a test parameter between two depths at each boring, as points for Contour map. The mean "
        "is by thickness, and harmonic for moduli.\n\nA test stands for the ground halfway to its neighbours, or up "
        "to a logged boundary. A mean that takes in a lower bound is marked as one. A boring with no test in or next "
        "to the range gets no value.\n\nFive parameters are the top, the base and the thickness of a "
        "formation. Its thickness is zero where it is absent, and a lower bound where the boring ends in it.\n\nThe "
        "last two are sums: a year's settlement of the ground under its own weight, down the whole boring or between "
        "the two depths. Self-bearing ground gives zero."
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
        self.add(
            QgsProcessingParameterString("FORMATION", FORMATION.label, optional=True),
            tr(
                "The formation whose top, base or thickness is wanted. With a test parameter, the mean is taken over "
                "this formation, and the two depths are not used."
            ),
        )
        self.addOutput(QgsProcessingOutputString("FIELD", tr("The field that holds the value")))
        self.addOutput(QgsProcessingOutputNumber("COUNT", q.BORING_COUNT.label))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.formations.extent import formation_named

        parameter, name, points = PARAMETERS[run.choice("PARAMETER")], run.text("FORMATION"), BoringPoints(run)
        if isinstance(parameter, FormationParameter):
            output = _write_extents(points, parameter, formation_named(points.site.formations, name))
        else:
            output = _write_means(
                points, parameter, formation_named(points.site.formations, name) if name.strip() else None
            )
        return {"OUTPUT": output, "FIELD": parameter.quantity.field, "COUNT": len(points.values)}


def _write_means(
    points: BoringPoints, parameter: Parameter | OwnWeightParameter, formation: Formation | None
) -> str | None:
    from ....pmt_core.decisions.own_weight import own_settlement
    from ....pmt_core.formations.extent import extent_in
    from ....pmt_core.reduction.derived import derive
    from ....pmt_core.reduction.setting import setting_of
    from ....pmt_core.site.range_mean import range_mean
    from ...cartography.borings import style_parameter_points

    run = points.run
    quantity = parameter.quantity if isinstance(parameter, Parameter) else q.OWN_SETTLEMENT
    top, base = run.number("TOP"), run.number("BASE")
    scope = formation.name if formation else tr("{top} to {base} m deep", top=plain(top), base=plain(base))
    if is_whole := isinstance(parameter, OwnWeightParameter) and parameter.is_whole_boring and not formation:
        scope = tr("the whole boring")

    def answer(profile: GroundProfile) -> Answer:
        boring = profile.boring
        extent = extent_in(boring, formation, points.site.formations) if formation else None
        depths, own = (extent.uppermost, extent.notices) if extent else ((top, base), ())
        if depths is None:
            return (None, False, None, None, has_doubt(own), scope), own
        settings = (setting_of(points.site, boring, test) for test in boring.tests)
        if isinstance(parameter, OwnWeightParameter):
            mean = own_settlement(profile, list(settings), None if is_whole else depths)
            # A sum, unlike a mean, grows with the part of the formation that the boring did not reach.
            is_bound = mean.is_lower_bound or bool(mean.value and extent and extent.ends_in_it)
        else:
            holders = map(derive, profile.results, settings) if parameter.is_derived else profile.results
            mean = range_mean(profile, parameter, [getattr(one, parameter.attribute) for one in holders], *depths)
            is_bound, own = mean.is_lower_bound, tuple(one for one in own if one.code != "formation_not_passed")
        notices = (*mean.notices, *own)
        marks = is_bound, mean.coverage, mean.has_low_coverage, has_doubt(notices)
        return (mean.value, *marks, scope), notices

    points.compute(answer)
    _require_a_value(points, quantity, scope)
    output = points.write((quantity, q.IS_LOWER_BOUND, q.COVERAGE, q.LOW_COVERAGE, q.IN_DOUBT, q.SCOPE))
    title = f"{quantity.label}, {scope}"
    if isinstance(parameter, Parameter) and not formation:
        harmonic, plain_mean = marked("{label}, harmonic mean from {scope}"), marked("{label}, mean from {scope}")
        title = tr(harmonic if parameter.is_modulus else plain_mean, label=quantity.label, scope=scope)
    run.on_load(output, title, lambda layer: style_parameter_points(layer, quantity))
    return output


def _write_extents(points: BoringPoints, parameter: FormationParameter, formation: Formation) -> str | None:
    from ....pmt_core.formations.extent import extent_in
    from ...cartography.borings import style_formation_points

    quantity, attribute = parameter.quantity, parameter.attribute

    def answer(profile: GroundProfile) -> Answer:
        extent, ground = extent_in(profile.boring, formation, points.site.formations), profile.boring.ground_level
        value = getattr(extent, attribute)
        notices = [one for one in extent.notices if attribute != "top" or one.code != "formation_not_passed"]
        if parameter.is_level and value is not None:
            value = None if ground is None else ground - value
            if ground is None:
                notices.append(Notice.note("no_ground_level", "There is no ground level, so there is no level."))
        is_bound = extent.ends_in_it and attribute == "thickness"
        is_short = extent.is_not_reached or (extent.ends_in_it and attribute == "base")
        return (value, is_bound, extent.is_absent, is_short, extent.is_in_doubt, formation.name), notices

    points.compute(answer)
    _require_a_value(points, quantity, formation.name)
    output = points.write((quantity, q.IS_LOWER_BOUND, FORMATION_ABSENT, FORMATION_NOT_REACHED, q.IN_DOUBT, q.SCOPE))
    title = f"{quantity.label}, {formation.name}"
    points.run.on_load(output, title, lambda layer: style_formation_points(layer, quantity))
    return output


def _require_a_value(points: BoringPoints, quantity: q.Quantity, scope: str) -> None:
    if not points.values:
        raise CalculationError(
            tr("{label}: no boring has a usable value from {scope}.", label=quantity.label, scope=scope)
        )
