"""How far the ground model's boundaries may be off between the borings, where a foundation bears or rubs on them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from ...ground.layered import Bed, Caution, LayeredProfile, reservation
from ...ground.slices import Measure
from ...model.soils import Soil
from ...notice import Notice, phrase
from .witnesses import LEAST_SHIFT, Neighbour

BOUNDARY_BORINGS = 4
LEAST_MOVE = 0.5
"""In m. Short borings that move a boundary by less are not spoken of."""
UNSOUND = (Soil.PEAT, Soil.FILL)


def strength(bed: Bed) -> tuple[bool, float]:
    """Peat and fill carry nothing, whatever their tests give."""
    return bed.stratum.soil not in UNSOUND, bed.value(Measure.LIMIT) or 0.0


class Boundaries:
    """Those of one profile.

    `beds` has every formation, in the site's order. `reached_tops` has the depths at which the borings that reach each
    formation would put its top, were there no others.
    """

    def __init__(
        self,
        profile: LayeredProfile,
        near: Sequence[Neighbour],
        beds: Mapping[str, Bed],
        reached_tops: Mapping[str, float],
    ) -> None:
        self._profile, self._near, self._beds, self._reached_tops = profile, near, beds, reached_tops
        self._logged = [one for one in near if one.witness.spans]
        self._nearest, self._end = self._logged[0], self._logged[0].witness.spans[-1].base
        self._logged_down_to = self._end if self._nearest.distance < LEAST_SHIFT else 0.0

    def notices(self, depth: float, top: float, base: float) -> Iterator[Notice]:
        """For a foundation that bears at `depth`, and takes its resistance from the ground from `top` to `base`."""
        for upper, lower in zip(self._profile.beds, self._profile.beds[1:]):
            if lower.stratum.top < self._logged_down_to:
                continue
            for shift, notice in self._shifts(lower, depth):
                if shift >= LEAST_SHIFT and top - shift < lower.stratum.top < base + shift:
                    caution = self._caution(upper, lower, shift)
                    remedy = phrase('Prove the top of "{formation}" here.', formation=lower.name)
                    if caution.bed is not lower or caution.top < base:
                        yield reservation(notice, remedy, [caution])
        if self._end < depth <= self._profile.proved_depth:
            yield Notice.note(
                "nearest_boring_ends_above",
                "{boring} ends at {end:.3g} m. The ground below is that of the borings further off.",
                boring=self._nearest.witness.boring.name,
                end=self._end,
            )

    def _reaching(self, name: str) -> list[Neighbour]:
        return [one for one in self._logged if name in one.witness.tops][:BOUNDARY_BORINGS]

    def _shifts(self, lower: Bed, depth: float) -> Iterator[tuple[float, Notice]]:
        """The top may be off by its scatter in the nearest borings, weighted by the inverse square of distance.

        This is Yamamoto's interpolation variance, which is nothing at a boring. A shorter boring among those adds what
        it has moved the top by, with its own ground level and thicknesses.
        """
        name, boundary = lower.name, lower.stratum.top
        if not (reaching := self._reaching(name)):
            return
        weighted = [(max(one.distance, LEAST_SHIFT) ** -2, one.witness.tops[name]) for one in reaching]
        shift = math.sqrt(sum(weight * (own - boundary) ** 2 for weight, own in weighted) / sum(w for w, _ in weighted))
        scattered = Notice.doubt(
            "boundary_uncertain",
            'The top of "{formation}" is interpolated at {boundary:.3g} m, give or take {shift:.1f} m, and the '
            "foundation bears at {depth:.3g} m.",
            formation=name,
            boundary=boundary,
            shift=shift,
            depth=depth,
        )
        yield shift, scattered
        short = next((one for one in self._near if name not in one.witness.tops), None)
        other = self._reached_tops.get(name, boundary)
        if short and short.distance < reaching[-1].distance and abs(other - boundary) >= max(LEAST_MOVE, shift):
            moved = Notice.doubt(
                "boundary_moved",
                '{boring} does not reach "{formation}", whose top the model puts at {boundary:.3g} m. By its level in '
                "the deeper borings, it lies at {other:.3g} m.",
                boring=short.witness.boring.name,
                formation=name,
                boundary=boundary,
                other=other,
            )
            yield abs(other - boundary), moved

    def _caution(self, upper: Bed, lower: Bed, shift: float) -> Caution:
        """The weakest formation gains. It may be one that pinches out here, and that a boring nearby meets."""
        boundary, order = lower.stratum.top, list(self._beds)
        between = order[order.index(upper.name) + 1 : order.index(lower.name)]
        met = [
            self._beds[one] for one in between if any(one in near.witness.names for near in self._reaching(lower.name))
        ]
        weakest = min([lower, upper, *met], key=strength)
        if weakest is not lower:
            return Caution(boundary, boundary + shift, bed=weakest)
        return Caution(max(self._logged_down_to, boundary - shift), boundary, bed=lower)
