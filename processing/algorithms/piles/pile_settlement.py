"""pmt:pilesettlement"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from ....pmt_core import quantities as q
from ....pmt_core.design.piles.drag import DRAG_METHODS
from ....pmt_core.design.piles.settlement.springs import SPRING_RULES
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import pile_groups as gq
from ....pmt_core.quantities import piles as pq
from ....pmt_core.units import POISSON_RATIO
from ...framework.design.algorithm import HIGH, Design
from ...framework.design.inputs import Choice, Number, Values
from ...framework.design.tables import declare_table, write_table
from ...framework.run import Run
from . import drag_inputs, pile_inputs
from .pile_inputs import advanced, if_any
from .settlement_map import OnSettlementMap

if TYPE_CHECKING:
    from ....pmt_core.design.piles.settlement.pile_settlement import PileSettlement, SettlementCase
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class SettlePile(OnSettlementMap["SettlementCase", "PileSettlement"]):
    NAME = "pilesettlement"
    TITLE = "Settlement of a pile"
    HELP = (
        "Solves an elastic pile on load-transfer curves, for its settlement under a service load, its load-settlement "
        "curve and the load along it. The method gives the limits of the curves.\n\nWhere the ground settles round "
        "the pile, the drag is added to the load and checked, in service and at the ULS. With the French standards "
        "the drag is Combarieu's.\n\nThe quick rules and Ménard's rule T4 stand beside the result. A group is checked "
        "with its efficiency and as a block, and settles as an equivalent footing."
    )
    INPUTS = (
        *pile_inputs.PILE,
        pile_inputs.LENGTH,
        Number("LOAD", pq.PILE_LOAD, marked("The service load on one pile, in compression."), 500.0),
        Choice(
            "LIMIT_STATE",
            pq.LIMIT_STATE,
            marked("The load is also checked against the pile's resistance at this limit state."),
            pile_inputs.SERVICE_STATES,
        ),
        Choice(
            "SPRINGS",
            pq.SPRINGS,
            marked("Frank and Zhao's have two slopes, from EM. FHWA's have one, from the reload modulus."),
            SPRING_RULES,
        ),
        Number("SETTLEMENT_LIMIT", pq.ALLOWED_SETTLEMENT, marked("For the pile, and for the group if there is one.")),
        Number("PILE_MODULUS", pq.PILE_MODULUS, marked("Empty means 20 for concrete and 210 for steel.")),
        *drag_inputs.SETTLING_GROUND,
        Choice(
            "DRAG_METHOD",
            gq.DRAG_METHOD,
            marked("Empty takes Combarieu's with the French standards, unless you give the limit negative friction."),
            DRAG_METHODS,
            None,
            True,
        ),
        advanced(
            "NEGATIVE_FRICTION",
            pq.NEGATIVE_FRICTION,
            marked("For the drag by load transfer. Empty takes each layer's positive friction."),
        ),
        *drag_inputs.COMBARIEU,
        advanced("TRANSIENT_LOAD", gq.TRANSIENT_LOAD, marked("It does not add to the drag. Empty means none.")),
        advanced("PILE_COUNT", pq.PILE_COUNT, marked("For a group, in which each pile carries the load.")),
        advanced("GROUP_WIDTH", pq.GROUP_WIDTH, marked("Over the outer piles.")),
        advanced("GROUP_LENGTH", pq.GROUP_LENGTH, marked("Over the outer piles. Empty makes the group square.")),
        advanced("GROUP_ROWS", gq.ROWS, marked("Empty takes the rows that leave the piles furthest apart.")),
        advanced("POISSON", pq.POISSON, marked("For FHWA's curves. Empty means 0.33.")),
        advanced("RELOAD_RATIO", pq.RELOAD_RATIO, marked("For FHWA's curves, at tests with no reload loop.")),
        *pile_inputs.DETAILS,
    )
    COLUMNS: ClassVar = {
        q.SETTLEMENT: "transfer.settlement",
        pq.TIP_SETTLEMENT: "transfer.tip_settlement",
        pq.TIP_LOAD: "transfer.tip_load",
        pq.HEAD_STIFFNESS: "transfer.head_stiffness",
        pq.DRAG: "dragged.force",
        pq.NEUTRAL_DEPTH: "dragged.neutral_depth",
        pq.GREATEST_FORCE: "greatest_force",
        pq.QUICK_SETTLEMENT: "quick.usual",
        pq.T4_SETTLEMENT: "t4.settlement",
        pq.GROUP_SETTLEMENT: "group.settlement.value",
        pq.TIP_RESISTANCE: "capacity.resistance.tip",
        pq.SHAFT_RESISTANCE: "capacity.resistance.shaft",
        pq.LIMIT_STATE: "capacity.case.first_load.state",
        pq.DESIGN_RESISTANCE: "capacity.design_resistance",
        q.UTILISATION: "utilisation",
        gq.ULTIMATE_DESIGN_LOAD: "dragged.ultimate_load",
        gq.EFFICIENCY: "group_resistance.efficiency.shaft",
        gq.GROUP_RESISTANCE: "piles_resistance",
        gq.BLOCK_RESISTANCE: "block_resistance",
    }
    HEADLINES: ClassVar = {q.SETTLEMENT: HIGH, pq.GREATEST_FORCE: HIGH}

    def declare_more(self) -> None:
        declare_table(self, "CURVE", tr("Load-settlement curve"), tr("A table from no load to the ultimate load."))
        declare_table(
            self, "PROFILE", tr("Load along the pile"), tr("A table of force, settlement and friction under the load.")
        )

    def case(self, values: Values) -> SettlementCase:
        from ....pmt_core.design.piles.groups.grid import Group
        from ....pmt_core.design.piles.settlement.pile_settlement import SettlementCase

        poisson, width = values["POISSON"], values["GROUP_WIDTH"]
        length = width if values["GROUP_LENGTH"] is None else values["GROUP_LENGTH"]
        return SettlementCase(
            case=pile_inputs.case_of(values),
            length=values["LENGTH"],
            springs=values["SPRINGS"],
            poisson=POISSON_RATIO if poisson is None else poisson,
            reload_ratio=values["RELOAD_RATIO"],
            given_modulus=values["PILE_MODULUS"],
            allowable=values["SETTLEMENT_LIMIT"],
            drag=drag_inputs.drag_of(values),
            group=if_any(Group, values["PILE_COUNT"], width, length, values["GROUP_ROWS"]),
            transient_load=values["TRANSIENT_LOAD"] or 0.0,
        )

    def design(self, profile: GroundProfile, case: SettlementCase) -> PileSettlement:
        from ....pmt_core.design.piles.settlement.pile_settlement import pile_settlement

        return pile_settlement(profile, case)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: PileSettlement) -> None:
        from ....pmt_core.reports.notes.piles.settlement import explain_settlement

        explain_settlement(note, profile, result)

    def tables(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ....pmt_core.design.piles.settlement.pile_settlement import along_pile, load_settlement_curve

        return {
            **write_table(run, "CURVE", pq.LOAD_CURVE, designs, lambda _, one: load_settlement_curve(one.mesh)),
            **write_table(run, "PROFILE", pq.ALONG_PILE, designs, lambda _, one: along_pile(one)),
        }
