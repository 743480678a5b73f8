"""The settlement that the other loads add to a footing's or a raft's own."""

from __future__ import annotations

from .... import quantities as q
from ....design.footings.design import FootingDesign
from ....design.steps import Step
from ....language import tr
from ....loaded_areas.neighbours.neighbourhood import Neighbourhood
from ....loaded_areas.neighbours.settlement import NeighbourSum, main_shares
from ....quantities import loaded_areas as a
from ....quantities import neighbours as n
from ..calculation_note import CalculationNote

LEAST_SHOWN = 1e-5  # m


def explain_neighbours(note: CalculationNote, design: FootingDesign, own: float | None, whole: float | None) -> None:
    """`own` and `whole` (m) are the settlements without the other loads and with them."""
    found = design.neighbours
    if not isinstance(found, NeighbourSum):
        return
    ground, value = found.ground, found.value
    note.subheading(n.ADDED.label)
    if value is None or value >= LEAST_SHOWN:
        _explain_sum(note, found)
    note.steps(
        [
            Step(a.SAFETY, ground.safety if ground.safety < 3 else None, "0.8·p_Le*/Δσ"),
            Step(
                a.YIELD_FACTOR, value / ground.compression if value and ground.safety < 3 else None, "(2/3)·F/(F − 1)"
            ),
            Step(n.ADDED, value, "β·Σ α·Δσ·Δz/E" if ground.safety < 3 else "Σ α·Δσ·Δz/E", "D.60 §4.4.1; FHWA (63)"),
            Step(n.OWN, own),
            Step(n.WHOLE, whole, "s + s_N"),
            Step(n.WHOLE_LIFE, design.whole_life_settlement, "f_t·(s + s_N)"),
        ]
    )


def _explain_sum(note: CalculationNote, found: NeighbourSum) -> None:
    ground, value = found.ground, found.value
    is_central = (found.point == found.others.points[0]).all()
    note.paragraph(
        tr("Δσ is Boussinesq's stress from all the other loads, under the centre.")
        if is_central
        else tr(
            "Δσ is Boussinesq's stress from all the other loads, under the point of the plan that they settle most."
        )
    )
    note.rows(
        [q.FROM_DEPTH, q.TO_DEPTH, a.STRESS, q.MODULUS, q.ALPHA, a.COMPRESSION],
        ([one.top, one.base, one.stress, one.modulus, one.alpha, one.compression] for one in ground.layers),
    )
    if value and (named := main_shares(found.shares)):
        rest = 1 - sum(share for _, share in named)
        rows = [*named, *[(tr("All the others"), rest)] * (rest > 0.001)]
        note.rows([n.LOAD, a.SHARE, a.COMPRESSION], ([name, share, share * value] for name, share in rows))


def list_loads(note: CalculationNote, around: Neighbourhood) -> None:
    """Those that are not foundations. A fill has its pressure under the crest, and its area at the foot."""
    note.rows(
        [n.LOAD, a.APPLIED, n.AREA, n.FORCE],
        (
            [one.name, sum(pressure for _, pressure in one.areas), max(shape.area for shape, _ in one.areas), one.force]
            for one in around.loads
            if one.owner is None
        ),
    )
