"""The calculation of a raft, or of a group of footings."""

from __future__ import annotations

from .... import quantities as q
from ....design.classes import SURFACE_FACTOR
from ....design.footings.raft import RaftDesign
from ....design.footings.thin_layer import ThinLayer
from ....design.steps import Step
from ....ground.profile import GroundProfile
from ....language import number, tr
from ....quantities import footings as f
from ..calculation_note import CalculationNote
from .bearing import explain_bearing, mean_words
from .footing import explain_ground, explain_load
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
    if raft.thin:
        _explain_thin_layer(note, raft.thin, raft.thin_allowable)
    if member:
        explain_load(note, member, tr("One footing of the group"), "p")
        note.steps(
            [Step(f.GAP, member.case.surroundings.gap, tr("for footings spread evenly over a share p_m/p of the plan"))]
        )
        explain_bearing(note, member, tr("Bearing capacity of one footing"))
        explain_settlement(note, member, tr("Settlement of one footing on its own"))
    general = "s_R + w_T·max(s_T − s_R; 0)" if raft.thin else "s_R"
    note.subheading(tr("Whole settlement"))
    note.steps(
        [
            Step(f.GENERAL_SETTLEMENT, whole.settlement),
            Step(f.THIN_SETTLEMENT, raft.thin and raft.thin.settlement),
            Step(
                f.THIN_WEIGHT,
                raft.thin and raft.thin.weight,
                tr("1 for firm ground four times stiffer within B/2, falling to 0 at twice or at B"),
            ),
            Step(f.LOCAL_PRESSURE, raft.local_pressure, tr("the footing's q_s less the whole plan's"), "D.60 §4.6"),
            Step(f.LOCAL_SETTLEMENT, raft.local_settlement, tr("its first-loading settlement, scaled to Δq")),
            Step(f.SETTLEMENT, raft.settlement, f"{general} + s_F" if member else general),
            Step(f.SUBGRADE_MODULUS, raft.subgrade_modulus, "q_s/s"),
        ]
    )


def _explain_thin_layer(note: CalculationNote, thin: ThinLayer, allowable: float | None) -> None:
    note.subheading(f.THIN_SETTLEMENT.label)
    note.rows(
        [q.FROM_DEPTH, q.TO_DEPTH, q.MODULUS, q.ALPHA, f.ADDED_STRESS, f.COMPRESSION],
        ([*one, one.compression] for one in thin.sublayers),
    )
    note.steps(
        [
            Step(f.LAYER_LIMIT, thin.limit_pressure.value, mean_words(thin.limit_pressure)),
            Step(f.LAYER_SAFETY, thin.safety, f"{number(SURFACE_FACTOR)}p_Le*/q_s", "FHWA §7.5"),
            Step(f.LAYER_ALLOWABLE, allowable, f"{number(SURFACE_FACTOR)}p_Le*/γ_R", "FHWA §7.5"),
            Step(f.YIELD_FACTOR, thin.yield_factor, "max((2/3)·F/(F − 1); 1)", "FHWA (64)"),
            Step(f.THIN_SETTLEMENT, thin.settlement, "β_F·Σ Δs; Δs = α·Δσ·Δz/E_M", "FHWA (63)"),
        ]
    )
    if thin.limit_pressure.base < thin.sublayers[-1].base:
        note.aside(tr("The layer's strength leaves out the firmer ground at its base. This rule is our own."))
