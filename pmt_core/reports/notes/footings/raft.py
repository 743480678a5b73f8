"""The calculation of a raft, or of a group of footings."""

from __future__ import annotations

from ....design.footings.raft import RaftDesign
from ....design.steps import Step
from ....ground.profile import GroundProfile
from ....language import tr
from ....quantities import footings as f
from ..calculation_note import CalculationNote
from .bearing import explain_bearing
from .footing import explain_ground, explain_load
from .neighbours import explain_neighbours
from .settlement import explain_settlement


def explain_raft(note: CalculationNote, profile: GroundProfile, raft: RaftDesign) -> None:
    whole, member = raft.whole, raft.member
    explain_ground(note, profile, whole)
    explain_load(note, whole, pressure="p_m + q_0·(1 − p_m/p)" if member else "p_m")
    explain_bearing(note, whole, tr("Bearing capacity as one wide footing"))
    if raft.strips:
        note.subheading(tr("Edge strips"))
        note.paragraph(tr("Each is designed as a strip footing of that width, by the steps above. D.60 §3.6.2."))
        note.rows(
            [f.WIDTH, f.EQUIVALENT_LIMIT, f.EMBEDMENT, f.BEARING_FACTOR, f.ULTIMATE_PRESSURE, f.BEARING_PRESSURE],
            (
                [
                    b,
                    one.equivalent.net_limit_pressure,
                    one.equivalent.embedment,
                    one.factor,
                    one.ultimate,
                    one.allowable,
                ]
                for b, one in raft.strips
            ),
        )
    explain_settlement(note, whole, f.GENERAL_SETTLEMENT.label)
    if member:
        explain_load(note, member, tr("One footing of the group"), "p")
        note.steps(
            [Step(f.GAP, member.case.surroundings.gap, tr("for footings spread evenly over a share p_m/p of the plan"))]
        )
        explain_bearing(note, member, tr("Bearing capacity of one footing"))
        explain_settlement(note, member, tr("Settlement of one footing on its own"))
        note.subheading(tr("Whole settlement"))
        note.steps(
            [
                Step(f.LOCAL_PRESSURE, raft.local_pressure, tr("the footing's q_s less the whole plan's"), "D.60 §4.6"),
                Step(f.LOCAL_SETTLEMENT, raft.local_settlement, tr("its first-loading settlement, scaled to Δq")),
                Step(f.SETTLEMENT, raft.settlement, tr("that of the wide footing, plus s_F")),
            ]
        )
    explain_neighbours(note, whole, raft.settlement, raft.whole_settlement)
