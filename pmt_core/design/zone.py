"""The ground in a footing's zone of influence: what each part of it adds to a settlement, and the α that follows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..errors import CalculationError
from ..ground.profile import GroundProfile, Layer
from ..ground.rheology import ALPHA_RANGE, FIXED_ALPHAS, NORMAL_RATIO, table_alpha
from ..ground.slices import Slice, indices_between, whole_slices
from ..language import tr
from ..model.soils import Soil
from ..notice import Notice, WithNotices

STEP_MARGIN = 1.1
"""A test is near a step of the table of α if this multiple of its E_M/p_L* lies beyond the step."""


class Piece(NamedTuple):
    """Ground of one modulus and one stratum."""

    top: float
    base: float
    layer: Layer
    soil: Soil
    soil_is_assumed: bool
    given_alpha: float | None
    compliance: float
    """Its part of 1/E (1/kPa), for the equivalent modulus E of the zone."""
    rheology: Rheology | None = None
    """That of its own stratum or test. None where the test has no limit pressure."""

    @property
    def modulus_ratio(self) -> float | None:
        """E_M/p_L* of its test."""
        return self.layer.modulus_ratio


@dataclass(frozen=True)
class Rheology(WithNotices):
    """Ménard's rheological factor α, and what it was read from."""

    alpha: float
    soil: Soil
    modulus_ratio: float | None
    """None where α does not depend on it, or no test gives it."""
    notices: tuple[Notice, ...] = ()

    @cached_property
    def beyond_step(self) -> Rheology | None:
        """With the next α of the table. None if it is not near a step."""
        alpha = self.alpha if self.modulus_ratio is None else table_alpha(self.soil, STEP_MARGIN * self.modulus_ratio)
        return None if alpha == self.alpha else replace(self, alpha=alpha)


class Part(NamedTuple):
    """A piece of ground with its own α, as the formulas for settlement sum it."""

    top: float
    base: float
    modulus: float
    rheology: Rheology
    weight: float
    """The weight of its 1/E_M in the zone's 1/E."""

    @property
    def alpha(self) -> float:
        return self.rheology.alpha

    def beyond_step(self) -> Part:
        """The same ground, with the next α of the table if it is near a step."""
        stepped = self.rheology.beyond_step
        return Part(self.top, self.base, self.modulus, stepped, self.weight) if stepped else self


def parts_of(pieces: Sequence[Piece], alpha: float | None = None) -> tuple[Part, ...]:
    """Each piece with `alpha`, or else with the α of its own stratum or test.

    D.60 §4.3 takes the α of the prevalent soil, which jumps when another soil comes to prevail. A piece that has no
    limit pressure takes the α of the other pieces of its soil.
    """

    def rheology(piece: Piece) -> Rheology:
        if alpha:
            return Rheology(alpha, piece.soil, None)
        return piece.rheology or prevalent_rheology(
            [one for one in pieces if (one.soil, one.given_alpha) == (piece.soil, piece.given_alpha)]
        )

    return tuple(
        Part(one.top, one.base, one.layer.value, rheology(one), one.compliance * one.layer.value) for one in pieces
    )


def pieces_between(profile: GroundProfile, top: float, base: float, weight: float) -> list[Piece]:
    """The pieces of ground. Their compliances add up to `weight`/E, where E is the harmonic mean of their E_M."""
    if not (indices := indices_between(profile, top, base)):
        return []
    whole = profile.remembered(Piece, lambda: [_whole_piece(profile, one) for one in whole_slices(profile)])
    pieces = []
    for index in indices:
        upper, lower, layer, soil, is_assumed, alpha, _, rheology = whole[index]
        upper, lower = top if index == indices[0] else upper, base if index == indices[-1] else lower
        compliance = weight * (lower - upper) / (base - top) / layer.value
        pieces.append(Piece(upper, lower, layer, soil, is_assumed, alpha, compliance, rheology))
    return pieces


def _whole_piece(profile: GroundProfile, ground: Slice) -> Piece:
    if ground.modulus is None:
        raise CalculationError(tr(profile.no_modulus_message, name=profile.boring.name))
    alpha = ground.stratum.alpha if ground.stratum else None
    piece = Piece(ground.top, ground.base, ground.modulus, ground.settling_soil, ground.logged_soil is None, alpha, 1.0)
    return piece._replace(rheology=prevalent_rheology([piece])) if piece.modulus_ratio else piece


def prevalent_rheology(pieces: Sequence[Piece]) -> Rheology:
    """α of the prevalent soil (D.60 §4.3), taken as the one that gives most of the settlement.

    It is the α entered for the stratum, or else that of FHWA table 8. E_M/p_L* is the geometric mean over that soil,
    in which each test counts by the settlement it gives.
    """
    groups: dict[tuple[Soil, float | None], list[Piece]] = defaultdict(list)
    for piece in pieces:
        groups[piece.soil, piece.given_alpha].append(piece)
    (soil, given), prevalent = max(groups.items(), key=lambda group: sum(piece.compliance for piece in group[1]))
    if given and not ALPHA_RANGE[0] <= given <= ALPHA_RANGE[1]:
        notice = Notice.note(
            "alpha_out_of_range",
            "The α entered, {alpha:g}, is outside Ménard's range of 0.25 to 1. Check it.",
            alpha=given,
        )
        return Rheology(given, soil, None, (notice,))
    if alpha := given or FIXED_ALPHAS.get(soil):
        return Rheology(alpha, soil, None)
    known = [(piece.compliance, ratio) for piece in prevalent if (ratio := piece.modulus_ratio)]
    if not known:
        notice = Notice.note(
            "alpha_assumed", "The {soil} has no limit pressure: α is that of normally consolidated ground.", soil=soil
        )
        return Rheology(table_alpha(soil, NORMAL_RATIO), soil, None, (notice,))
    mean = sum(weight * math.log(ratio) for weight, ratio in known) / sum(weight for weight, _ in known)
    # Rounding keeps a ratio that is exactly on a limit of the table from slipping across it.
    ratio = float(f"{math.exp(mean):.9g}")
    is_bound = any(piece.layer.result and piece.layer.result.limit_is_lower_bound for piece in prevalent)
    bound = Notice.note("alpha_from_lower_bound", "A limit pressure is a lower bound, so α may be too high.")
    return Rheology(table_alpha(soil, ratio), soil, ratio, (bound,) if is_bound else ())
