"""Ground that is given as layers of uniform values, and not as tests: a ground model's profile, or a typed one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from ..language import tr
from ..model.result import Result
from ..model.site import Boring, Stratum
from ..notice import Notice, Phrase, phrase
from .profile import GroundProfile, Layer
from .slices import SLIVER, Measure

BOTTOM = 10_000.0
"""The base (m) of the last layer, which extends downward."""
CAUTIOUS_SHARE = 0.5
"""What is in doubt keeps this share of the value that stands for it."""
OF_BOUNDARIES = ("boundary_uncertain", "boundary_moved")
"""The codes of the reservations whose cautious ground has a boundary at another depth."""


class Bed(NamedTuple):
    """One layer: a formation at one place, or a layer of a typed profile."""

    name: str
    stratum: Stratum
    result: Result
    modulus_ratio: float | None
    """The E_M/p_L* from which α is read."""
    missing: frozenset[Measure] = frozenset()
    """It has no such value, and `result` holds a stand-in. A design that depends on the stand-in is refused."""

    def between(self, top: float, base: float) -> Bed:
        return self._replace(stratum=replace(self.stratum, top=top, base=base))

    def overlaps(self, top: float, base: float) -> bool:
        return min(base, self.stratum.base) - max(top, self.stratum.top) > SLIVER

    def value(self, measure: Measure) -> float | None:
        value: float | None = getattr(self.result, measure.attribute)
        return value

    def with_values(self, values: Mapping[Measure, float]) -> Bed:
        changes: dict[str, Any] = {measure.attribute: value for measure, value in values.items()}
        return self._replace(result=replace(self.result, **changes))


class Caution(NamedTuple):
    """What the ground between two depths could be."""

    top: float
    base: float
    measure: Measure | None = None
    """None for all three."""
    at_most: float = math.inf
    share: float = 1.0
    bed: Bed | None = None
    """Another layer, which takes this ground's place."""

    def applied_to(self, bed: Bed) -> Bed:
        if self.bed:
            return self.bed.between(bed.stratum.top, bed.stratum.base)
        measures = [self.measure] if self.measure else list(Measure)
        known = {measure: value for measure in measures if (value := bed.value(measure))}
        lowered = {measure: min(self.at_most, self.share * value) for measure, value in known.items()}
        if self.measure is Measure.LIMIT and known and (creep := bed.value(Measure.CREEP)):
            lowered[Measure.CREEP] = creep * lowered[Measure.LIMIT] / known[Measure.LIMIT]
        return bed.with_values(lowered)


@dataclass(frozen=True)
class Reservation(Notice):
    """A notice about layered ground, with the cautious ground by which it is weighed, and what would settle it."""

    remedy: Phrase
    cautions: tuple[Caution, ...]


def reservation(notice: Notice, remedy: Phrase, cautions: Iterable[Caution]) -> Reservation:
    return Reservation(notice.code, notice.severity, notice.phrase, remedy, tuple(cautions))


@dataclass(frozen=True)
class LayeredProfile(GroundProfile):
    """`boring` holds the name, the level, the water and a stratum for each bed, and no test.

    `results`, and any other values that are given for each test of a boring, are here given for each bed.
    """

    beds: Sequence[Bed] = ()
    proved_depth: float = math.inf
    """The ground counts as tested down to this depth (m)."""

    @property
    def deepest_test(self) -> float:
        return self.proved_depth

    def layers(self, values: Sequence[float | None]) -> list[Layer]:
        usable = [(bed, one, value) for bed, one, value in zip(self.beds, self.results, values) if value is not None]
        limits = [0.0, *(bed.stratum.top for bed, _, _ in usable[1:]), math.inf]
        return [
            Layer(top, base, value, *self._proved_part(bed), None, result, bed.name, bed.modulus_ratio)
            for top, base, (bed, result, value) in zip(limits, limits[1:], usable)
        ]

    def _proved_part(self, bed: Bed) -> tuple[float, float]:
        return min(bed.stratum.top, self.proved_depth), min(bed.stratum.base, self.proved_depth)

    def untested_strata(self, values: Sequence[float | None] | None = None) -> list[Stratum]:
        return []

    def names_without(self, measure: Measure) -> list[str]:
        return [bed.name for bed in self.beds if measure in bed.missing]

    def bed_at(self, depth: float) -> Bed:
        """The one just under this depth."""
        return next((bed for bed in self.beds if depth + SLIVER < bed.stratum.base), self.beds[-1])

    def notices_between(self, measure: Measure, top: float, base: float) -> list[Notice]:
        """What is to be said of the values between these depths, for a design that loads them."""
        return []

    def notices_at_bearing(self, depth: float, top: float, base: float) -> list[Notice]:
        """What is to be said of the layers at a base or a tip, whose resistance is that from `top` to `base`."""
        return []

    def short_notice(self, needed: float) -> Notice:
        """For a design that needs the ground down to a depth that is not proved."""
        return Notice.note(
            "profile_too_short",
            "The borings nearby prove the ground down to {proved:.3g} m, and the design needs it to {needed:.3g} m.",
            proved=self.proved_depth,
            needed=needed,
        )

    def short_remedy(self) -> Phrase:
        return phrase("Drill and test below {depth:.3g} m near this place.", depth=self.proved_depth)

    def with_beds(self, beds: Sequence[Bed]) -> LayeredProfile:
        """Other layers at the same place, for a trial. It has nothing to say of their values."""
        kept = {one.name: getattr(self, one.name) for one in fields(LayeredProfile)}
        return LayeredProfile(**{**kept, **layered_fields(self.boring, beds)})

    def with_cautions(self, cautions: Iterable[Caution]) -> LayeredProfile:
        beds = list(self.beds)
        # Layers are moved first, so that the values that are lowered stay lowered.
        for caution in sorted(cautions, key=lambda one: one.bed is None):
            beds = [
                caution.applied_to(part) if part.overlaps(caution.top, caution.base) else part
                for bed in beds
                for part in _cut(bed, caution.top, caution.base)
            ]
        return self.with_beds(beds)


def layered_fields(place: Boring, beds: Sequence[Bed]) -> dict[str, Any]:
    """The fields of a profile that follow from its beds. `place` gives the name, the level and the water."""
    boring = replace(place, strata=tuple(bed.stratum for bed in beds))
    return {"boring": boring, "results": [bed.result for bed in beds], "beds": tuple(beds)}


def bearing_level_notices(profile: GroundProfile, depth: float, top: float, base: float) -> list[Notice]:
    """A boring's boundaries are logged, so only layered ground has any."""
    return profile.notices_at_bearing(depth, top, base) if isinstance(profile, LayeredProfile) else []


def no_curves_message() -> str:
    return tr(
        "This method needs whole test curves, and the ground model and typed profiles hold only retained values. "
        "Design on the borings, or choose another method."
    )


def _cut(bed: Bed, *depths: float) -> list[Bed]:
    top, base = bed.stratum.top, bed.stratum.base
    limits = [top, *(depth for depth in depths if top + SLIVER < depth < base - SLIVER), base]
    return [bed] if len(limits) == 2 else [bed.between(*pair) for pair in zip(limits, limits[1:])]
