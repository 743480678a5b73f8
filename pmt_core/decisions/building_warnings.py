"""What the borings say that could overturn a building's verdict."""

from __future__ import annotations

import numpy as np

from ..ground.coverage import DOUBTFUL_SHARE
from ..ground.old_warnings import set_aside_doubts
from ..language import marked, tr
from ..quantities import SETTLEMENT
from ..site import differential as d60
from ..site.mapping.variability import FEWEST_EFFECTIVE_POINTS
from ..text import listed, significant
from .building_ground import BuildingGround
from .structure import Structure

OUTWEIGHED = 2.0
"""A boring under the building is warned of where it settles this many times the mean."""
UNLIKE = 1.5
"""The mapped ground under a building is warned of where it differs from the local mean by this factor."""


def reservations_on(ground: BuildingGround, rigidity: float) -> list[str]:
    """Those that hold whether the building passes or fails."""
    return [
        *ground.position_warnings,
        *_of_description(ground.building, rigidity),
        *_of_borings(ground),
        *_of_set_aside(ground),
        *_of_soft_borings(ground),
        *_of_mapped_ground(ground),
    ]


def boring_warnings(ground: BuildingGround) -> list[str]:
    """Those of the borings that count, each after their names."""
    return ground.explored.by_boring((one, _at_boring(ground, one)[0]) for one in ground.counting)


def _of_description(building: Structure, rigidity: float) -> list[str]:
    warnings = []
    if building.rigidity is None:
        warnings.append(tr('No rigidity is given: "{rigidity}" is assumed.', rigidity=tr(d60.DEFAULT_RIGIDITY)))
    least, greatest = d60.RIGIDITY_RANGE
    if not least <= rigidity <= greatest:
        warnings.append(
            tr(
                "kn is {rigidity:g}, outside Ménard's range of {least} to {greatest}.",
                rigidity=rigidity,
                least=least,
                greatest=greatest,
            )
        )
    if building.allowable is None and building.use is None:
        warnings.append(tr('No use is given: "{use}" is assumed.', use=tr(d60.DEFAULT_USE)))
    return warnings


def _of_borings(ground: BuildingGround) -> list[str]:
    warnings = []
    if ground.effective_count < FEWEST_EFFECTIVE_POINTS:
        warnings.append(
            tr(
                "Too few borings carry weight here to measure the variability: {count} in effect.",
                count=significant(ground.effective_count, 2),
            )
        )
    doubtful = [one for one in ground.counting if _at_boring(ground, one)[1]]
    share = max(ground.weights[doubtful].sum(), (ground.weights * ground.ratios)[doubtful].sum())
    if share >= DOUBTFUL_SHARE:
        warnings.append(tr("Borings in doubt count for {share:.0f} % of the result.", share=100 * share))
    return warnings


def _of_set_aside(ground: BuildingGround) -> list[str]:
    """However little the boring weighs, since nothing bounds how weak its missing test may be."""
    explored, slices = ground.explored, ground.level.settlements[0].slices
    base = slices[-1].base
    if ground.building.settlement is None:
        base = max(base, ground.building.loaded_footing()[0].settlement_base)
    names = [
        explored.names[one] for one in ground.counting if set_aside_doubts(explored.profiles[one], slices[0].top, base)
    ]
    return [tr("What the import set aside at {names} could change the verdict.", names=listed(names))] if names else []


def _at_boring(ground: BuildingGround, index: int) -> tuple[list[str], bool]:
    """Its warnings, and whether it is in doubt."""
    specific = ground.level.settlements[index]
    is_in_doubt = specific.is_in_doubt or specific.has_low_coverage
    if ground.building.settlement is not None:
        return list(specific.warnings), is_in_doubt
    footing = ground.explored.settlement(index, *ground.building.loaded_footing())
    warnings = list(footing.warnings)
    if specific.has_low_coverage:
        warnings.append(tr("Its specific settlement has low coverage."))
    if specific.is_in_doubt:
        warnings.append(tr("Its specific settlement rests on flagged tests, or on ground whose tests are missing."))
    return warnings, is_in_doubt or footing.is_in_doubt


def _of_soft_borings(ground: BuildingGround) -> list[str]:
    return [
        tr(
            "{name}, at the building, settles {ratio} times the local mean.",
            name=ground.explored.names[one],
            ratio=significant(ground.ratios[one], 2),
        )
        for one in ground.explored.borings_at(ground.footprint)
        if ground.ratios[one] > OUTWEIGHED
    ]


def _of_mapped_ground(ground: BuildingGround) -> list[str]:
    """The weights reach well beyond the building, so the mean may not describe the ground under it."""
    if ground.level.kriging is None:
        return []
    mapped, mean = float(np.exp(ground.level.kriging.value_at(ground.grid.nodes)).mean()), ground.mean_specific
    if 1 / UNLIKE < mapped / mean < UNLIKE:
        return []
    contrast = (
        marked(
            "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
            "softer ground nearby weighs on the verdict. If that is another zone, keep to this zone's "
            "borings."
        )
        if mapped < mean
        else marked(
            "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
            "stiffer ground nearby weighs on the verdict. If that is another zone, keep to this zone's "
            "borings."
        )
    )
    return [tr(contrast, mapped=SETTLEMENT.text(mapped), mean=SETTLEMENT.text(mean))]
