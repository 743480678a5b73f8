"""pmt:lateralpile"""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType
from typing import Any

from ...pmt_core.design.lateral.pile import LateralPile, Method, SpringRule
from ...pmt_core.language import marked
from ...pmt_core.quantities import Quantity
from ...pmt_core.quantities import lateral as ql
from ..design_algorithm import HIGH, LOW, Design, DesignAlgorithm
from ..design_inputs import FOUNDATIONS, Values, expression_of
from ..design_places import INTERPOLATED
from ..lateral_inputs import INPUTS, METHOD, SPRING_RULE, pile_of
from ..lateral_tables import Table
from ..run import Run

TABLES = (
    Table(
        "PROFILES",
        marked("Profiles with depth"),
        marked("A table of the deflection, the slope, the moment, the shear and the reaction down each pile."),
        ql.PILE_PROFILE,
    ),
    Table(
        "LOAD_CURVES",
        marked("Load-deflection curves"),
        marked("A table of each head's deflection and the greatest moment, as the load rises to its ultimate value."),
        ql.HEAD_CURVE,
    ),
    Table(
        "PY_CURVES",
        marked("P-y curves"),
        marked(
            "A table for structural programs: the curve at the top and at the base of each layer. Interpolate between "
            "the two, and keep the last reaction beyond the last point."
        ),
        ql.PILE_CURVES,
    ),
)


class LateralPileAlgorithm(DesignAlgorithm):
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
            ql.DEFLECTION: "deflected.deflection",
            ql.MAX_MOMENT: "deflected.response.greatest_moment",
            ql.MAX_MOMENT_DEPTH: "deflected.response.greatest_moment_depth",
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
    HEADLINES = MappingProxyType({ql.DEFLECTION: HIGH, ql.MAX_MOMENT: HIGH, ql.ULTIMATE_SHEAR: LOW})
    COMPARES_METHODS = True

    def case(self, values: Values) -> LateralPile:
        return pile_of(values)

    def design(self, profile: Any, case: LateralPile) -> Any:
        from ...pmt_core.design.lateral.pile_design import design_lateral_pile

        return design_lateral_pile(profile, case)

    def explain(self, note: Any, profile: Any, result: Any) -> None:
        from ...pmt_core.reports.lateral_note import explain_lateral_pile

        explain_lateral_pile(note, result)

    def needs_curves(self, run: Run) -> bool:
        """Interpolated ground has none. Every method but Briaud's can do without, and says so."""
        method, rule = (
            None if expression_of(run.parameters.get(one.key)) is not None else one.constant(run)
            for one in (METHOD, SPRING_RULE)
        )
        if method is Method.BRIAUD:
            return True
        if run.has(FOUNDATIONS) and run.choice("GROUND") == INTERPOLATED:
            return False
        is_briaud_slope = method is Method.LINEAR and rule in (None, SpringRule.BRIAUD)
        return method in (None, Method.IMAI) or is_briaud_slope or run.has("COMPARISON")

    def declare_more(self) -> None:
        for table in TABLES:
            table.declare(self)

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ...pmt_core.reports.lateral_tables import head_curve, pile_curves, pile_profile

        rows = (pile_profile, head_curve, pile_curves)
        return {table.key: table.write(run, designs, rows_of) for table, rows_of in zip(TABLES, rows)}

    def badness(self, result: Any, quantity: Quantity) -> float:
        """A deflection is as bad in either direction."""
        badness = super().badness(result, quantity)
        return abs(badness) if quantity is ql.DEFLECTION else badness
