"""pmt:sizefooting"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ....pmt_core.design.limits import require
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import footings as f
from ....pmt_core.quantities import loads as lq
from ...framework.design.algorithm import HIGH, Design
from ...framework.design.designer import Scheduling
from ...framework.design.inputs import Number, Values
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from .. import load_inputs
from . import footing_inputs as inputs
from .among_neighbours import AmongNeighbours
from .footing import COLUMNS

if TYPE_CHECKING:
    from ....pmt_core.design.footings.design import FootingDesign
    from ....pmt_core.design.footings.sizing import SizedFooting, Sizing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

CHART_COLUMNS = (f.WIDTH, f.BEARING_PRESSURE, f.SETTLEMENT_PRESSURE, f.ALLOWABLE_PRESSURE, f.ALLOWABLE_LOAD)


class SizeFooting(AmongNeighbours["Sizing", "SizedFooting"]):
    NAME = "sizefooting"
    TITLE = "Footing: least width"
    HELP = (
        "Finds the least width at which a footing meets its bearing capacity, the limit on eccentricity, the check of "
        "sliding and a limit on its settlement, at every boring or for each feature in a layer of "
        "foundations.\n\nEvery width is tried in turn, since a wider footing loads deeper ground and need not be "
        "safer. The note has the chart of allowable pressure against width. With a layer of foundations, the widths "
        "are also rounded to the few types of a schedule."
    )
    INPUTS = (
        inputs.METHOD,
        inputs.SHAPE,
        Number("RATIO", f.LENGTH_RATIO, marked("Of a rectangle. 1 gives a square."), 1.0),
        inputs.DEPTH,
        inputs.LEVEL,
        *load_inputs.LOADS,
        inputs.LOAD._replace(help=marked("At the base, with the weight of the footing and its backfill."), default=500),
        *(inputs.ADD_WEIGHT, inputs.LIMIT_STATE, inputs.SERVICE_LOAD, inputs.SETTLEMENT_LIMIT._replace(default=25)),
        Number("MIN_WIDTH", f.LEAST_WIDTH, marked("The search starts here."), 0.4, advanced=True),
        Number("MAX_WIDTH", f.GREATEST_WIDTH, marked("If this does not pass, no width is given."), 10, advanced=True),
        Number("STEP", f.WIDTH_STEP, marked("The width is the least plus a whole number of steps."), 0.05, True),
        *load_inputs.FACTORS,
        *inputs.LOAD_AND_SLOPE,
        *inputs.REDUCTIONS,
        *inputs.STABILITY,
        *inputs.GROUND,
        *inputs.LIFE,
    )
    COLUMNS = {
        f.WIDTH: "width",
        f.LENGTH: "length",
        f.GOVERNS: "governed_by",
        **{quantity: f"design.{path}" for quantity, path in COLUMNS.items()},
    }
    HEADLINES = {f.WIDTH: HIGH}
    COMPARES_METHODS = True
    FOOTING = "shown."
    SCHEDULING = Scheduling(
        letter="F",
        least=f.WIDTH,
        size=lq.TYPE_WIDTH,
        step=0.1,
        power=2,
        alike=("SHAPE", "RATIO"),
        smallest="MIN_WIDTH",
        greatest="MAX_WIDTH",
        only=lambda width: {"MIN_WIDTH": width, "MAX_WIDTH": width},
    )

    def declare_more(self) -> None:
        declare_table(self, "CHART", tr("Allowable pressure against width"), tr("A row for each width of the chart."))

    def case(self, values: Values) -> Sizing:
        from ....pmt_core.design.footings.sizing import Sizing, Widths

        require(f.LENGTH_RATIO, values["RATIO"], 1, 1000)
        widths = Widths(values["MIN_WIDTH"], values["MAX_WIDTH"], values["STEP"])
        widest = widths.all()[-1]
        return Sizing(inputs.footing_case({**values, "WIDTH": widest, "LENGTH": widest * values["RATIO"]}), widths)

    def footing_of(self, result: SizedFooting) -> FootingDesign | None:
        return result.design

    def design(self, profile: GroundProfile, case: Sizing) -> SizedFooting:
        from ....pmt_core.design.footings.sizing import size_footing

        return size_footing(profile, case)

    def severity(self, result: SizedFooting) -> tuple[float, ...]:
        """Every sized footing is near its limit, so the widest is the worst."""
        return (float("inf") if result.width is None else result.width, *super().severity(result))

    def explain(self, note: CalculationNote, profile: GroundProfile, result: SizedFooting) -> None:
        from ....pmt_core.reports.notes.footings.sizing import explain_sizing

        explain_sizing(note, profile, result)

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ....pmt_core.design.footings.sizing import pressure_chart

        def rows(profile: GroundProfile, result: SizedFooting) -> list[Sequence[Any]]:
            return [
                (
                    one.case.footing.width,
                    one.bearing_pressure,
                    *(one.settlement_pressure, one.allowable_pressure, one.allowable_load),
                )
                for one in pressure_chart(profile, result)
            ]

        return write_table(run, "CHART", CHART_COLUMNS, designs, rows)
