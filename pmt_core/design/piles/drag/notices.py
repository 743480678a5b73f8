"""What a drag rests on. Each assumption is tried at a cautious value, and is a doubt if that adds too much drag.

`tolerable` is the further drag (kN) that would change neither the verdict nor the design load by a tenth.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ....ground.slices import slices_between
from ....model.soils import Soil
from ....notice import Notice
from .combarieu import Assumed, Combarieu, combarieu, drag_class, dragging_soil, is_fill
from .downdrag import settling_layers

NEAR = 1.1
"""A value may well be this many times what was measured. A step of a table that is so near can be a doubt."""
CLASS_REACH, ALPHA_REACH = 2.0, 1.25
"""A step of a table is named if it lies within this many times p_L*, or E_M/p_L*."""
NOTABLE = 1.03
WATER_DROP = 1.0  # m


def combarieu_notices(drag: Combarieu, tolerable: float) -> Iterator[Notice]:
    capacity, given, pieces = drag.capacity, drag.given, drag.lone.pieces

    def force_if(assumed: Assumed) -> float:
        return combarieu(capacity, given, drag.grid, drag.layers, assumed).force

    if given.factor is None and not given.is_coated:
        has_unknown_fill = any(dragging_soil(one.ground) is None for one in pieces)
        as_sand = force_if(Assumed(partial(drag_class, unknown=Soil.SAND))) if has_unknown_fill else 0.0
        if as_sand > NOTABLE * drag.force:
            yield Notice.note(
                "fill_drags_as_loose_sand",
                "Assign the fill its soil: it drags as loose sand here. As a sand of its own p_L*, the drag would be "
                "{force:.0f} kN.",
                force=as_sand,
            ).doubt_if(as_sand - drag.force > tolerable)
        stepped = [one for one in pieces if drag_class(one.ground, CLASS_REACH) is not one.drag_class]
        if stepped and (force := force_if(Assumed(partial(drag_class, gain=CLASS_REACH)))) > NOTABLE * drag.force:
            yield Notice.note(
                "drag_class_step",
                "Confirm the class of the ground at {depth:.3g} m, or enter K·tan δ: it drags as {used}. As {other}, "
                "past the next step of the table, the drag would be {force:.0f} kN.",
                depth=(stepped[0].top + stepped[0].base) / 2,
                used=stepped[0].drag_class,
                other=drag_class(stepped[0].ground, CLASS_REACH),
                force=force,
            ).doubt_if(force_if(Assumed(partial(drag_class, gain=NEAR))) - drag.force > tolerable)
    if (force := force_if(Assumed(drag_class, WATER_DROP))) - drag.force > tolerable:
        yield Notice.doubt(
            "drag_grows_with_lower_water",
            "Confirm the lowest level of the water. If it falls by {drop:g} m, the drag is {force:.0f} kN.",
            drop=WATER_DROP,
            force=force,
        )
    if given.surcharge is None and pieces and not any(is_fill(one.ground) for one in pieces):
        surcharge = sum(one.settlement for one in drag.layers) / sum(one.compliance for one in drag.layers)
        force = combarieu(capacity, replace(given, surcharge=min(surcharge, 2000)), drag.grid, drag.layers).force
        yield Notice.note(
            "drag_without_surcharge",
            "Enter the surcharge that settles the ground, or 0 if there is none. The drag is from the ground's own "
            "weight alone. {surcharge:.0f} kPa would give this settlement, and a drag of {force:.0f} kN.",
            surcharge=surcharge,
            force=force,
        ).doubt_if(force - drag.force > tolerable)


def settling_notices(drag: Combarieu, tolerable: float) -> Iterator[Notice]:
    """Of the ground's settlement, whichever method gives the drag. Combarieu's measures what it would change."""
    capacity, given = drag.capacity, drag.given
    profile, surface = capacity.ground.profile, capacity.ground.surface
    if given.depth > capacity.resistance.depth:
        yield Notice.note(
            "ground_settles_under_tip", "The ground settles under the tip too, and the pile goes down with it."
        )
    if given.settlement is not None:
        return
    settlement, stepped = (
        sum(one.settlement for one in drag.layers),
        settling_layers(profile, given, surface, ALPHA_REACH),
    )
    changed = [one for one, used in zip(stepped, drag.layers) if one.settlement > used.settlement]
    if changed:
        near = combarieu(capacity, given, drag.grid, settling_layers(profile, given, surface, NEAR))
        further, more = combarieu(capacity, given, drag.grid, stepped), sum(one.settlement for one in stepped)
        if more > NOTABLE * settlement or further.force > NOTABLE * drag.force:
            yield Notice.note(
                "ground_settlement_step",
                "Enter the ground's settlement if you know it. The {soil} at {depth:.3g} m is just short of a step in "
                "the table of α, or of the threshold of rule T5. Past it, the ground would settle {more:.0f} mm in "
                "place of {used:.0f}.",
                soil=changed[0].soil,
                depth=(changed[0].top + changed[0].base) / 2,
                more=1000 * more,
                used=1000 * settlement,
            ).doubt_if(near.force - drag.force > tolerable)
    if fill := [one for one in slices_between(profile, 0.0, given.depth) if is_fill(one)]:
        weight = sum(profile.total_stress(one.base) - profile.total_stress(one.top) for one in fill)
        loaded = replace(given, surcharge=min((given.surcharge or 0.0) + weight, 2000))
        force = combarieu(capacity, given, drag.grid, settling_layers(profile, loaded, surface)).force
        if force > NOTABLE * drag.force:
            yield Notice.note(
                "fill_taken_as_settled",
                "If the logged fill is recent, enter the ground's settlement. Only the surcharge settles the ground "
                "here. With the weight of the fill too, the drag would be {force:.0f} kN.",
                force=force,
            ).doubt_if(force - drag.force > tolerable)
