"""pmt:wall"""

from __future__ import annotations

from collections.abc import Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import beam as qb
from ....pmt_core.quantities import walls as qw
from ...framework.design.algorithm import HIGH, Design, DesignAlgorithm
from ...framework.design.in_panel import InPanel, Sizing
from ...framework.design.inputs import Values
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from .inputs import INPUTS, wall_of

if TYPE_CHECKING:
    from ....pmt_core.design.walls.design import WallResult
    from ....pmt_core.design.walls.wall import Wall
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class WallAlgorithm(DesignAlgorithm["Wall", "WallResult"]):
    NAME = "wall"
    TITLE = "Embedded wall"
    HELP = (
        "Solves a cantilever or anchored wall as a beam on springs, with water and a surcharge, at every boring or at "
        "each feature of a layer. It follows the stages: dig to just under each anchor, stress it, and dig on. It "
        "gives the greatest deflection, moment and anchor forces of any stage, and the embedment that is required, "
        "which it can also take. The ground is drained and level, with each stratum's own friction angle and "
        "cohesion. Seepage, base heave and overall stability are not checked."
    )
    INPUTS = INPUTS
    COLUMNS = MappingProxyType(
        {
            qb.DEFLECTION: "deflected.deflection",
            qb.MAX_DEFLECTION: "envelope.greatest_deflection",
            qw.WALL_MAX_MOMENT: "envelope.greatest_moment",
            qb.MAX_MOMENT_DEPTH: "envelope.most_bent.response.greatest_moment_depth",
            qw.WALL_MAX_SHEAR: "envelope.greatest_shear",
            qw.ANCHOR_FORCES[0]: "envelope.first_anchor",
            qw.ANCHOR_FORCES[1]: "envelope.second_anchor",
            qw.ANCHOR_FORCES[2]: "envelope.third_anchor",
            qw.PASSIVE_MOBILISED: "envelope.passive_mobilised",
            qw.LEAST_EMBEDMENT: "least_embedment",
            qw.REQUIRED_EMBEDMENT: "required_embedment",
            qw.EMBEDMENT: "wall.embedment",
            qw.MAX_MOMENT_STAGE: "envelope.most_bent.stage.number",
        }
    )
    HEADLINES = MappingProxyType({qb.MAX_DEFLECTION: HIGH, qw.WALL_MAX_MOMENT: HIGH, qw.REQUIRED_EMBEDMENT: HIGH})
    COMPARES_METHODS = True
    PANEL = InPanel(
        marked("Wall"),
        leading=("HEIGHT", "EMBEDMENT", "SURCHARGE", "FRICTION_ANGLE", "STIFFNESS", "METHOD"),
        dragged={"EMBEDMENT": 1},
        sizing=Sizing("wall", {"EMBEDMENT": qw.EMBEDMENT}, switch="SIZE_EMBEDMENT"),
    )

    def case(self, values: Values) -> Wall:
        return wall_of(values)

    def design(self, profile: GroundProfile, case: Wall) -> WallResult:
        from ....pmt_core.design.walls.design import design_wall

        return design_wall(profile, case)

    def drawing(self, profile: GroundProfile, case: Wall, result: WallResult | None) -> Drawing:
        from ....pmt_core.figures.live.beams import wall_drawing

        return wall_drawing(case, result)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: WallResult) -> None:
        from ....pmt_core.reports.notes.walls.note import explain_wall

        explain_wall(note, profile, result)

    def declare_more(self) -> None:
        declare_table(
            self,
            "PROFILES",
            tr("Profiles with depth"),
            tr(
                "A table of the deflection, the slope, the moment, the shear and the pressures down each finished "
                "wall, with the envelope of all its stages."
            ),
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
        declare_table(
            self,
            "STAGES",
            tr("Stages of the work"),
            tr("A table of the deflection, the greatest moment and the anchors' forces at the end of each stage."),
        )

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ....pmt_core.reports.notes.walls.tables import stage_rows, wall_curves, wall_profile

        return {
            **write_table(
                run, "PROFILES", (*qw.WALL_PROFILE, *qw.WALL_ENVELOPE), designs, lambda _, one: wall_profile(one)
            ),
            **write_table(run, "PY_CURVES", qw.WALL_CURVES, designs, lambda _, one: wall_curves(one)),
            **write_table(run, "STAGES", qw.WALL_STAGES, designs, lambda _, one: stage_rows(one)),
        }
