"""The settlement of the ground round a pile, and the friction with which it drags. D.60 §3.7.3. In m and kPa."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ....errors import CalculationError
from ....ground.profile import GroundProfile
from ....language import tr
from ....model.soils import Soil
from ....quantities import piles as pq
from ...classes import FAMILIES
from ...limits import require
from ...zone import pieces_between, prevalent_rheology
from ..case import LONGEST
from ..notices import LEAST_DRAG
from ..resistance import ShaftPart

THRESHOLD, THRESHOLD_DIVISOR = 5, 1000
"""Rule T5: a layer settles only under a surcharge of more than 5 kPa + E_M/1000."""


@dataclass(frozen=True)
class Downdrag:
    """The ground above `depth` settles by `settlement` at its surface, or else under a wide `surcharge`."""

    depth: float
    settlement: float | None = None
    surcharge: float | None = None
    friction: float | None = None

    def __post_init__(self) -> None:
        require(pq.SETTLING_DEPTH, self.depth, 0.1, LONGEST)
        require(pq.SOIL_MOVEMENT, self.settlement, 0, 10, optional=True)
        require(pq.SURCHARGE, self.surcharge, 0, 2000, optional=True)
        require(pq.NEGATIVE_FRICTION, self.friction, 0, 2000, optional=True)
        if (self.settlement is None) == (self.surcharge is None):
            raise CalculationError(
                tr("For negative friction, give either the settlement of the ground or the surcharge on it.")
            )

    def limit(self, part: ShaftPart) -> float:
        """The limit negative friction (kPa) on one part of the shaft.

        D.60's curve D was not available. The whole positive friction stands in, even where none is counted as support.
        The user's own friction may raise it, but not lower it: a low one is on the safe side only for support.
        """
        if part.top >= self.depth:
            return 0.0
        if self.friction is not None:
            return self.friction
        of_method = LEAST_DRAG if has_no_friction(part) else part.friction.of_method
        return max(of_method, part.friction.value) if part.friction.own else of_method

    def description(self) -> str:
        """The note's paragraph on how `settling_layers` finds the settlement of each layer."""
        if self.surcharge is None:
            return tr("The settlement that you entered is shared between the layers as α·Δz/E_M.")
        return tr(
            "By D.60 §3.7.3, Δw_g = α·q·Δz/E_M, and nothing where q is under {threshold} kPa + E_M/{divisor}.",
            threshold=THRESHOLD,
            divisor=THRESHOLD_DIVISOR,
        )


@dataclass(frozen=True)
class SettlingLayer:
    top: float
    base: float
    soil: Soil
    modulus: float
    alpha: float
    settlement: float


def has_no_friction(part: ShaftPart) -> bool:
    return part.ground.soil not in FAMILIES or math.isnan(part.friction.of_method)


def settling_layers(profile: GroundProfile, drag: Downdrag, surface: float) -> tuple[SettlingLayer, ...]:
    """Rule T5, Δw = α·q·Δz/E_M, in each layer whose threshold of 5 kPa + E_M/1000 the surcharge passes.

    A settlement that is given is shared between the layers as α·Δz/E_M.
    """
    if drag.depth <= surface + 0.01:
        raise CalculationError(tr("The settling ground ends above the cut-off. Check its depth."))
    layers = []
    for piece in pieces_between(profile, surface, drag.depth, 1.0):
        alpha, modulus = prevalent_rheology([piece]).alpha, piece.layer.value
        compliance = alpha * (piece.base - piece.top) / modulus
        layers.append(SettlingLayer(piece.top, piece.base, piece.soil, modulus, alpha, compliance))
    if drag.surcharge is None:
        pressures = [(drag.settlement or 0.0) / sum(one.settlement for one in layers)] * len(layers)
    else:
        pressures = [drag.surcharge * (drag.surcharge > THRESHOLD + one.modulus / THRESHOLD_DIVISOR) for one in layers]
    return tuple(replace(one, settlement=one.settlement * pressure) for one, pressure in zip(layers, pressures))
