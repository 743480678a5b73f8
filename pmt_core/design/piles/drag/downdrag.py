"""What the user says of the ground that settles round a pile, and its settlement by D.60 §3.7.3. In m and kPa."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....errors import CalculationError
from ....ground.profile import GroundProfile
from ....ground.rheology import table_alpha
from ....language import tr
from ....model.soils import Soil
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ...limits import require
from ...zone import pieces_between, prevalent_rheology
from ..case import LONGEST

THRESHOLD, THRESHOLD_DIVISOR = 5, 1000
"""Rule T5: a layer settles only under a surcharge of more than 5 kPa + E_M/1000."""


@dataclass(frozen=True)
class Downdrag:
    """The ground above `depth` settles by `settlement` at its surface, or else under a wide `surcharge`.

    Where both are given, the surcharge adds only to the stresses.
    """

    depth: float
    settlement: float | None = None
    surcharge: float | None = None
    friction: float | None = None
    """The user's limit of the negative friction, for the load transfer."""
    factor: float | None = None
    """The user's K·tan δ."""
    is_coated: bool = False
    method: str | None = None
    """A name in `DRAG_METHODS`. None leaves it to the method of the pile."""

    def __post_init__(self) -> None:
        require(pq.SETTLING_DEPTH, self.depth, 0.1, LONGEST)
        require(pq.SOIL_MOVEMENT, self.settlement, 0, 10, optional=True)
        require(pq.SURCHARGE, self.surcharge, 0, 2000, optional=True)
        require(pq.NEGATIVE_FRICTION, self.friction, 0, 2000, optional=True)
        require(gq.DRAG_FACTOR, self.factor, 0.01, 3, optional=True)
        if self.settlement is None and self.surcharge is None:
            raise CalculationError(
                tr("For negative friction, give either the settlement of the ground or the surcharge on it.")
            )

    def description(self) -> str:
        """The note's paragraph on how `settling_layers` finds the settlement of each layer."""
        if self.settlement is not None:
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

    @property
    def compliance(self) -> float:
        """α·Δz/E_M, in m/kPa."""
        return self.alpha * (self.base - self.top) / self.modulus


def settling_layers(
    profile: GroundProfile, drag: Downdrag, surface: float, reach: float = 1.0
) -> tuple[SettlingLayer, ...]:
    """Rule T5, Δw = α·q·Δz/E_M, in each layer whose threshold of 5 kPa + E_M/1000 the surcharge passes.

    A settlement that is given is shared between the layers as α·Δz/E_M. With `reach`, α and the threshold are read
    at that many times E_M/p_L* and the surcharge.
    """
    if drag.depth <= surface + 0.01:
        raise CalculationError(tr("The settling ground ends above the cut-off. Check its depth."))
    layers = []
    for piece in pieces_between(profile, surface, drag.depth, 1.0):
        rheology = prevalent_rheology([piece])
        alpha = table_alpha(piece.soil, reach * rheology.modulus_ratio) if rheology.modulus_ratio else rheology.alpha
        layers.append(SettlingLayer(piece.top, piece.base, piece.soil, piece.layer.value, alpha, 0.0))
    if drag.settlement is not None:
        pressures = [drag.settlement / sum(one.compliance for one in layers)] * len(layers)
    else:
        load = drag.surcharge or 0.0
        pressures = [load * (reach * load > THRESHOLD + one.modulus / THRESHOLD_DIVISOR) for one in layers]
    return tuple(replace(one, settlement=one.compliance * pressure) for one, pressure in zip(layers, pressures))


def depth_with_settlement(layers: Sequence[SettlingLayer], settlement: float) -> float:
    """The depth at which the ground settles by this much. It is the top of the layers if they all settle less."""
    for layer in reversed(layers):
        if layer.settlement > settlement:
            return layer.base - (layer.base - layer.top) * settlement / layer.settlement
        settlement -= layer.settlement
    return layers[0].top
