"""pmt:wall"""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ....pmt_core.language import tr
from ....pmt_core.quantities import lateral as ql
from ...framework.design.algorithm import HIGH, Design, DesignAlgorithm
from ...framework.design.inputs import Values
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from .wall_inputs import INPUTS, wall_of

if TYPE_CHECKING:
    from ....pmt_core.design.lateral.wall import Wall


class WallAlgorithm(DesignAlgorithm):
    NAME = "wall"
    TITLE = "Embedded wall"
    HELP = (
        "Solves a cantilever or anchored wall as a beam on springs, with water and a surcharge, at every boring or at "
        "each feature of a layer. It gives the deflection, the greatest moment, the anchors' forces and the least "
        "stable embedment. The ground is drained and level, and is dug in one step. Seepage, base heave and overall "
        "stability are not checked."
    )
    INPUTS = INPUTS
    COLUMNS = MappingProxyType(
        {
            ql.DEFLECTION: "deflected.deflection",
            ql.MAX_DEFLECTION: "deflected.greatest_deflection",
            ql.WALL_MAX_MOMENT: "deflected.response.greatest_moment",
            ql.MAX_MOMENT_DEPTH: "deflected.response.greatest_moment_depth",
            ql.WALL_MAX_SHEAR: "deflected.response.greatest_shear",
            ql.ANCHOR_FORCES[0]: "deflected.first_anchor",
            ql.ANCHOR_FORCES[1]: "deflected.second_anchor",
            ql.ANCHOR_FORCES[2]: "deflected.third_anchor",
            ql.PASSIVE_MOBILISED: "deflected.passive_mobilised",
            ql.LEAST_EMBEDMENT: "least_embedment",
            ql.REQUIRED_EMBEDMENT: "required_embedment",
        }
    )
    HEADLINES = MappingProxyType({ql.MAX_DEFLECTION: HIGH, ql.WALL_MAX_MOMENT: HIGH, ql.REQUIRED_EMBEDMENT: HIGH})
    COMPARES_METHODS = True

    def case(self, values: Values) -> Wall:
        return wall_of(values)

    def design(self, profile: Any, case: Wall) -> Any:
        from ....pmt_core.design.lateral.wall_design import design_wall

        return design_wall(profile, case)

    def explain(self, note: Any, profile: Any, result: Any) -> None:
        from ....pmt_core.reports.notes.wall_note import explain_wall

        explain_wall(note, profile, result)

    def declare_more(self) -> None:
        declare_table(
            self,
            "PROFILES",
            tr("Profiles with depth"),
            tr("A table of the deflection, the slope, the moment, the shear and the pressures down each wall."),
        )
        declare_table(
            self,
            "PY_CURVES",
            tr("P-y curves"),
            tr(
                "A table for structural programs: the net pressure toward the excavation against the deflection, at "
                "the top and at the base of each layer. Each curve is flat beyond its ends."
            ),
        )

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ....pmt_core.reports.notes.lateral.tables import wall_curves, wall_profile

        return {
            **write_table(run, "PROFILES", ql.WALL_PROFILE, designs, lambda _, one: wall_profile(one)),
            **write_table(run, "PY_CURVES", ql.WALL_CURVES, designs, lambda _, one: wall_curves(one)),
        }
