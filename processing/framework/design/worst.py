"""Choosing among the designs of one foundation on the borings around it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, Severity, notices_of

if TYPE_CHECKING:
    from .algorithm import Design, DesignAlgorithm


def worst_of(algorithm: DesignAlgorithm, designs: list[Design]) -> Design:
    """A boring on which nothing can be designed is the worst of all, for the peat under it may be the reason."""
    from ....pmt_core.ground.set_aside import named_set_aside_notices

    if refused := [design for design in designs if design.result is None]:
        advice = Notice.note(
            "nearby_boring_refused",
            "A boring within the radius cannot be designed on. Leave it out to design on the others.",
        )
        return replace(refused[0], notices=(*refused[0].notices, advice))
    worst = max(designs, key=lambda design: algorithm.severity(design.result))
    others = [(design.ground.profile.boring, design) for design in designs if design.ground and design is not worst]
    notices = named_set_aside_notices([boring for boring, _ in others])
    for quantity in algorithm.HEADLINES:
        other = max(designs, key=lambda design: algorithm.badness(design.result, quantity))
        value = algorithm.cell(other.result, quantity)
        if other.ground and algorithm.badness(other.result, quantity) > algorithm.badness(worst.result, quantity):
            notices.append(
                Notice.note(
                    "worse_nearby",
                    "{quantity} is worse at {boring}: {value}.",
                    quantity=quantity,
                    boring=other.ground.profile.boring.name,
                    value=tr("none") if value is None else quantity.text(value),
                )
            )
    for boring, design in others:
        if doubts := [notice for notice in notices_of(design.result) if notice.severity is Severity.DOUBT]:
            notices.append(
                Notice.doubt(
                    "nearby_boring_in_doubt",
                    "The result at {boring} is in doubt, and may be worse. {warning}",
                    boring=boring.name,
                    warning=doubts[0],
                )
            )
    return replace(worst, notices=(*notices, *worst.notices))
