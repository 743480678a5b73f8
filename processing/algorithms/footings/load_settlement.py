"""pmt:loadsettlement"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ....pmt_core import quantities as q
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import footings as f
from ...framework.design.algorithm import HIGH, LOW, Design, DesignAlgorithm
from ...framework.design.inputs import Text, Values
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from . import footing_inputs as inputs

if TYPE_CHECKING:
    from ....pmt_core.design.footings.load_settlement import CurveCase, LoadSettlementCurve
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class LoadSettlement(DesignAlgorithm["CurveCase", "LoadSettlementCurve"]):
    NAME = "loadsettlement"
    TITLE = "Footing: load-settlement curve"
    HELP = (
        "Turns the whole curves of the tests under a footing into its load-settlement curve, by Briaud's method. The "
        "tests need readings: reported values are not enough.\n\nThe curve ends at a settlement of 4.8 % of the width. "
        "It carries no factor of safety, and was calibrated on sand."
    )
    INPUTS = (
        *(inputs.SHAPE, inputs.WIDTH, inputs.LENGTH, inputs.DEPTH, inputs.LEVEL),
        inputs.LOAD._replace(help=marked("In service, at the base. Empty gives the curve alone.")),
        inputs.ADD_WEIGHT,
        inputs.SETTLEMENT_LIMIT._replace(default=25),
        *inputs.LOAD_AND_SLOPE,
        *inputs.LIFE,
        Text(
            "GAMMAS",
            f.GAMMAS,
            marked("Seven values, for radial strains of 0.6, 1.2, 2.4, 3.2, 5.5, 10 and 20 %, with spaces between."),
            advanced=True,
        ),
    )
    COLUMNS = {
        f.SETTLEMENT: "settlement",
        f.EDGE_SETTLEMENT: "edge_settlement",
        f.LIFE_SETTLEMENT: "life_settlement",
        f.SETTLEMENT_PRESSURE: "settlement_pressure",
        f.PEAK_PRESSURE: "peak",
        f.NET_PRESSURE: "net_pressure",
        f.OVERBURDEN: "overburden",
        q.FOUNDING_DEPTH: "case.footing.depth",
    }
    HEADLINES = {f.SETTLEMENT: HIGH, f.SETTLEMENT_PRESSURE: LOW}

    def declare_more(self) -> None:
        declare_table(self, "CURVE", tr("Load-settlement curves"), tr("A row for each point of each curve."))

    def needs_curves(self, run: Run) -> bool:
        return True

    def case(self, values: Values) -> CurveCase:
        from ....pmt_core.design.footings.load_settlement import CurveCase, parse_gammas

        return CurveCase(inputs.footing_case(values), parse_gammas(values["GAMMAS"]) if values["GAMMAS"] else None)

    def design(self, profile: GroundProfile, case: CurveCase) -> LoadSettlementCurve:
        from ....pmt_core.design.footings.load_settlement import load_settlement

        return load_settlement(profile, case)

    def severity(self, result: LoadSettlementCurve) -> tuple[float, ...]:
        """A load beyond the curve is worse than any settlement."""
        return (result.net_pressure is not None and result.edge_settlement is None, *super().severity(result))

    def explain(self, note: CalculationNote, profile: GroundProfile, result: LoadSettlementCurve) -> None:
        from ....pmt_core.reports.notes.footings.load_settlement import explain_load_settlement

        explain_load_settlement(note, profile, result)

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        def rows(profile: GroundProfile, result: LoadSettlementCurve) -> list[Sequence[Any]]:
            return list(zip(result.settlements, result.pressures(), result.pressures(at_edge=True), result.loads))

        return write_table(run, "CURVE", (f.SETTLEMENT, f.CENTRE_CURVE, f.EDGE_CURVE, f.CURVE_LOAD), designs, rows)
