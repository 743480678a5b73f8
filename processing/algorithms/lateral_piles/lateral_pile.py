"""pmt:lateralpile"""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import Quantity
from ....pmt_core.quantities import beam as qb
from ....pmt_core.quantities import lateral_piles as ql
from ...framework.design.algorithm import HIGH, LOW, Design, DesignAlgorithm
from ...framework.design.in_panel import InPanel
from ...framework.design.inputs import FOUNDATIONS, Values, expression_of
from ...framework.design.places import INTERPOLATED, is_on_layers
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from .inputs import INPUTS, METHOD, SPRING_RULE, pile_of

if TYPE_CHECKING:
    from ....pmt_core.design.lateral_piles.design import LateralResult
    from ....pmt_core.design.lateral_piles.pile import LateralPile
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class LateralPileAlgorithm(DesignAlgorithm["LateralPile", "LateralResult"]):
    NAME = "lateralpile"
    TITLE = "Laterally loaded pile"
    HELP = (
        "Solves a single pile as a beam on springs that come from the pressuremeter tests, at every boring or at each "
        "of a layer's foundations. It gives the deflection, the greatest moment, the ultimate load and the factor "
        "against creep. A load that the ground cannot carry fails, and has no deflection. Loads are static, and "
        "groups of piles are not covered."
    )
    INPUTS = INPUTS
    COLUMNS = MappingProxyType(
        {
            qb.DEFLECTION: "deflected.deflection",
            ql.MAX_MOMENT: "deflected.response.greatest_moment",
            qb.MAX_MOMENT_DEPTH: "deflected.response.greatest_moment_depth",
            ql.MAX_SHEAR: "deflected.response.greatest_shear",
            ql.GROUND_DEFLECTION: "deflected.ground_deflection",
            ql.HEAD_SLOPE: "deflected.slope",
            ql.ULTIMATE_SHEAR: "ultimate.shear",
            ql.CREEP_FACTOR: "deflected.creep.factor",
            ql.BUCKLING_LOAD: "buckling_load",
            ql.TRANSFER_LENGTH: "uniform.transfer_length",
            ql.CLOSED_DEFLECTION: "closed_form.ground_deflection",
            ql.CLOSED_MOMENT: "closed_form.greatest_moment",
        }
    )
    HEADLINES = MappingProxyType({qb.DEFLECTION: HIGH, ql.MAX_MOMENT: HIGH, ql.ULTIMATE_SHEAR: LOW})
    COMPARES_METHODS = True
    PANEL = InPanel(
        marked("Lateral pile"),
        leading=("SHEAR", "MOMENT", "DIAMETER", "LENGTH", "STIFFNESS", "METHOD"),
        dragged={"LENGTH": 1},
    )

    def case(self, values: Values) -> LateralPile:
        return pile_of(values)

    def design(self, profile: GroundProfile, case: LateralPile) -> LateralResult:
        from ....pmt_core.design.lateral_piles.design import design_lateral_pile

        return design_lateral_pile(profile, case)

    def drawing(self, profile: GroundProfile, case: LateralPile, result: LateralResult | None) -> Drawing:
        from ....pmt_core.figures.live.beams import lateral_drawing

        return lateral_drawing(case, result)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: LateralResult) -> None:
        from ....pmt_core.reports.notes.lateral_piles.note import explain_lateral_pile

        explain_lateral_pile(note, result)

    def needs_curves(self, run: Run) -> bool:
        """Interpolated and layered ground have no curves, so a rule that can do without them is given none there."""
        from ....pmt_core.design.lateral_piles.method import CurveUse, springs_named

        method, rule = (
            None if expression_of(run.parameters.get(one.key)) is not None else one.constant(run)
            for one in (METHOD, SPRING_RULE)
        )
        use = CurveUse.WHERE_PRESENT if method is None else springs_named(method).curve_use(rule)
        if use is CurveUse.REQUIRED:
            return True
        if is_on_layers(run) or (run.has(FOUNDATIONS) and run.choice("GROUND") == INTERPOLATED):
            return False
        return use is CurveUse.WHERE_PRESENT or run.has("COMPARISON")

    def declare_more(self) -> None:
        declare_table(
            self,
            "PROFILES",
            tr("Profiles with depth"),
            tr("A table of the deflection, the slope, the moment, the shear and the reaction down each pile."),
        )
        declare_table(
            self,
            "LOAD_CURVES",
            tr("Load-deflection curves"),
            tr("A table of each head's deflection and the greatest moment, as the load rises to its ultimate value."),
        )
        declare_table(
            self,
            "PY_CURVES",
            tr("P-y curves"),
            tr(
                "A table for structural programs: the curve at the top and at the base of each layer. Interpolate "
                "between the two, and keep the last reaction beyond the last point."
            ),
        )

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ....pmt_core.reports.notes.lateral_piles.tables import head_curve, pile_curves, pile_profile

        return {
            **write_table(run, "PROFILES", ql.PILE_PROFILE, designs, lambda _, one: pile_profile(one)),
            **write_table(run, "LOAD_CURVES", ql.HEAD_CURVE, designs, lambda _, one: head_curve(one)),
            **write_table(run, "PY_CURVES", ql.PILE_CURVES, designs, lambda _, one: pile_curves(one)),
        }

    def badness(self, result: LateralResult, quantity: Quantity) -> float:
        """A deflection is as bad in either direction."""
        badness = super().badness(result, quantity)
        return abs(badness) if quantity is qb.DEFLECTION else badness
