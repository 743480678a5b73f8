"""What could overturn the verdict on a building."""

from __future__ import annotations

import math

import numpy as np

from ..design.footings.other_rules import other_settlement
from ..design.footings.settlement import DOUBTFUL, NOTABLE, fails_instead
from ..ground.coverage import DOUBTFUL_SHARE, doubtful_borings_notices
from ..ground.set_aside import set_aside_doubts
from ..notice import Amount, Names, Notice, Phrase, Significant, codes, has_doubt
from ..quantities import SETTLEMENT
from ..site import differential as d60
from ..site.mapping.variability import FEWEST_EFFECTIVE_POINTS
from .building_ground import BuildingGround
from .structure import Structure

NOT_SELF_BEARING = "not_self_bearing"
SOFT_BORING_RATIO = 2.0
"""A verdict is in doubt if a boring under the building settles this many times the mean."""
CONTRAST_RATIO = 1.5
"""A verdict is in doubt if the mapped ground under the building differs from the local mean by this factor."""


def formula_doubts(ground: BuildingGround, limit: float) -> list[Notice]:
    """The borings' doubts on the formulas count by what they add to w, which passes up to `limit` (m).

    They can only add, so they put no failure in doubt.
    """
    building, settlement = ground.building, ground.mean_settlement
    if building.settlement is not None:
        return []
    found = {one: ground.explored.settlement(one, *building.loaded_footing()) for one in ground.main_borings}
    for with_notes in (False, True):
        added = {one: ground.weights[one] * (at.cautious(with_notes) - at.value) for one, at in found.items()}
        greater = settlement + float(sum(added.values()))
        if fails_instead(settlement, greater, limit) or (not with_notes and greater >= DOUBTFUL * settlement):
            notice = Notice.doubt(
                "settlement_may_be_greater",
                "Design the footing at {name}, and read its warnings. Near failure or by another rule, the building's "
                "settlement is {settlement}.",
                name=ground.explored.names[max(added, key=lambda one: added[one])],
                settlement=Amount(SETTLEMENT, greater),
            )
            return [notice.doubt_if(settlement <= limit)]
    return []


def building_doubts(ground: BuildingGround, rigidity: float) -> list[Notice]:
    """What could overturn the verdict, whether the building passes or fails."""
    return [
        *ground.position_notices,
        *_of_description(ground.building, rigidity),
        *_of_borings(ground),
        *_of_set_aside(ground),
        *_of_soft_borings(ground),
        *_of_mapped_ground(ground),
    ]


def boring_notes(ground: BuildingGround) -> list[Notice]:
    """The main borings' notices. One boring's doubt is only a note here: they are weighed together."""
    found = ground.explored.by_boring((one, _at_boring(ground, one)) for one in ground.main_borings)
    return [notice.doubt_if(False) for notice in found]


def _of_description(building: Structure, rigidity: float) -> list[Notice]:
    notices = []
    if building.rigidity is None:
        notices.append(
            Notice.doubt(
                "rigidity_assumed",
                'No rigidity is given: "{rigidity}" is assumed.',
                rigidity=Phrase(d60.DEFAULT_RIGIDITY),
            )
        )
    least, greatest = d60.RIGIDITY_RANGE
    if not least <= rigidity <= greatest:
        notices.append(
            Notice.doubt(
                "rigidity_out_of_range",
                "k_n is {rigidity:g}, outside Ménard's range of {least} to {greatest}.",
                rigidity=rigidity,
                least=least,
                greatest=greatest,
            )
        )
    if building.allowable is None and building.use is None:
        notices.append(Notice.doubt("use_assumed", 'No use is given: "{use}" is assumed.', use=Phrase(d60.DEFAULT_USE)))
    return notices


def _of_borings(ground: BuildingGround) -> list[Notice]:
    notices = []
    if ground.effective_count < FEWEST_EFFECTIVE_POINTS:
        notices.append(
            Notice.doubt(
                "too_few_for_index",
                "Too few borings carry weight here to measure the variability: {count} in effect.",
                count=Significant(ground.effective_count, 2),
            )
        )
    found = {one: _of_ground_at(ground, one) for one in ground.main_borings}
    unstable = [one for one, own in found.items() if NOT_SELF_BEARING in codes(own)]
    if _share(ground, unstable) >= DOUBTFUL_SHARE:
        notices.append(
            Notice.doubt(
                "not_self_bearing",
                "Put the footings below the weak ground at {names}, or improve it. It is not self-bearing, and may "
                "also settle under its own weight.",
                names=Names(ground.explored.names[one] for one in unstable),
            )
        )
    doubtful = [one for one, own in found.items() if has_doubt(each for each in own if each.code != NOT_SELF_BEARING)]
    return [*notices, *doubtful_borings_notices(_share(ground, doubtful))]


def _share(ground: BuildingGround, borings: list[int]) -> float:
    """How much these borings count, by their weight or by their share of the settlement."""
    return float(max(ground.weights[borings].sum(), (ground.weights * ground.ratios)[borings].sum()))


def _of_set_aside(ground: BuildingGround) -> list[Notice]:
    """A doubt however little the boring weighs, since its missing test may be very weak."""
    explored, slices = ground.explored, ground.specific.settlements[0].slices
    base = slices[-1].base
    if ground.building.settlement is None:
        base = max(base, ground.building.loaded_footing()[0].settlement_base)
    names = [
        explored.names[one]
        for one in ground.main_borings
        if set_aside_doubts(explored.profiles[one], slices[0].top, base)
    ]
    return (
        [
            Notice.doubt(
                "set_aside_in_zone",
                "What the import set aside at {names} could change the verdict.",
                names=Names(names),
            )
        ]
        if names
        else []
    )


def _at_boring(ground: BuildingGround, index: int) -> list[Notice]:
    """What another rule would give at one boring is left out, unless it is notable for the whole building."""
    if ground.building.settlement is not None:
        return _of_ground_at(ground, index)
    at = ground.explored.settlement(index, *ground.building.loaded_footing())
    notable = at.value + (NOTABLE - 1) * ground.mean_settlement / ground.weights[index]
    own = [one for one in at.method_notices if (other_settlement(one) or math.inf) > notable]
    return [*own, *_of_ground_at(ground, index)]


def _of_ground_at(ground: BuildingGround, index: int) -> list[Notice]:
    """The notices on the ground under the footing, and on the specific settlement, which gives the variability."""
    specific = ground.specific.settlements[index]
    if ground.building.settlement is not None:
        return list(specific.notices)
    notices = list(ground.explored.settlement(index, *ground.building.loaded_footing()).ground_notices)
    if specific.has_low_coverage:
        notices.append(Notice.doubt("low_coverage", "Its specific settlement has low coverage."))
    if has_doubt(one for one in specific.notices if one.code != "low_coverage"):
        notices.append(
            Notice.doubt(
                "specific_settlement_in_doubt",
                "Its specific settlement rests on flagged tests, or on ground whose tests are missing.",
            )
        )
    return notices


def _of_soft_borings(ground: BuildingGround) -> list[Notice]:
    return [
        Notice.doubt(
            "soft_boring_at_building",
            "{name}, at the building, settles {ratio} times the local mean.",
            name=ground.explored.names[one],
            ratio=Significant(ground.ratios[one], 2),
        )
        for one in ground.explored.borings_at(ground.footprint)
        if ground.ratios[one] > SOFT_BORING_RATIO
    ]


def _of_mapped_ground(ground: BuildingGround) -> list[Notice]:
    """The weights reach well beyond the building, so the mean may not describe the ground under it."""
    if ground.specific.kriging is None:
        return []
    mapped, mean = float(np.exp(ground.specific.kriging.value_at(ground.grid.nodes)).mean()), ground.mean_specific
    if 1 / CONTRAST_RATIO < mapped / mean < CONTRAST_RATIO:
        return []
    amounts = {"mapped": Amount(SETTLEMENT, mapped), "mean": Amount(SETTLEMENT, mean)}
    if mapped < mean:
        return [
            Notice.doubt(
                "softer_ground_nearby",
                "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
                "softer ground nearby weighs on the verdict. If that is another zone, keep to this zone's borings.",
                **amounts,
            )
        ]
    return [
        Notice.doubt(
            "stiffer_ground_nearby",
            "The map gives a specific settlement of {mapped} under it, against a local mean of {mean}: "
            "stiffer ground nearby weighs on the verdict. If that is another zone, keep to this zone's borings.",
            **amounts,
        )
    ]
