"""Choosing among the designs of one foundation on the borings around it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..pmt_core.language import tr

if TYPE_CHECKING:
    from .design_algorithm import Design, DesignAlgorithm


def worst_of(algorithm: DesignAlgorithm, designs: list[Design]) -> Design:
    """A boring on which nothing can be designed is the worst of all, for the peat under it may be the reason."""
    from ..pmt_core.set_aside import named_set_aside_warnings

    if refused := [design for design in designs if design.result is None]:
        warning = tr("A boring within the radius cannot be designed on. Leave it out to design on the others.")
        return replace(refused[0], warnings=(*refused[0].warnings, warning))
    worst = max(designs, key=lambda design: algorithm.severity(design.result))
    others = [design.ground.profile.boring for design in designs if design.ground and design is not worst]
    warnings = named_set_aside_warnings(others)
    for quantity in algorithm.HEADLINES:
        other = max(designs, key=lambda design: algorithm.badness(design.result, quantity))
        value = algorithm.cell(other.result, quantity)
        if other.ground and algorithm.badness(other.result, quantity) > algorithm.badness(worst.result, quantity):
            warnings.append(
                tr(
                    "{quantity} is worse at {boring}: {value}.",
                    quantity=quantity.label,
                    boring=other.ground.profile.boring.name,
                    value=tr("none") if value is None else quantity.text(value),
                )
            )
    doubtful = [design for design in designs if design.is_in_doubt and design is not worst]
    warnings += [
        tr(
            "The result at {boring} is in doubt, and may be worse. {warning}",
            boring=design.ground.profile.boring.name,
            warning=design.result.warnings[0],
        )
        for design in doubtful
        if design.ground and design.result.is_in_doubt and design.result.warnings
    ]
    return replace(worst, warnings=(*warnings, *worst.warnings), is_in_doubt=worst.is_in_doubt or bool(doubtful))
