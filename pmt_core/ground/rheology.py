"""Ménard's rheological factor α, which both a test's derived values and the design methods need."""

from __future__ import annotations

from ..model.soils import Soil

_ALPHAS = {
    Soil.CLAY: ((16.0, 1.0), (9.0, 2 / 3), (0.0, 1 / 2)),
    Soil.SILT: ((14.0, 2 / 3), (0.0, 1 / 2)),
    Soil.SAND: ((12.0, 1 / 2), (0.0, 1 / 3)),
    Soil.GRAVEL: ((10.0, 1 / 3), (0.0, 1 / 4)),
}
FIXED_ALPHAS = {Soil.PEAT: 1.0, Soil.ROCK: 1 / 2}
ALPHA_RANGE = (0.25, 1.0)
NORMAL_RATIO = 10.0
"""An E_M/p_L* that is normally consolidated in every column of the table."""


def table_alpha(soil: Soil, modulus_ratio: float) -> float:
    """Ménard's rheological factor from E_M/p_L*. FHWA table 8.

    Chalk, marl and fill, which the table lacks, take the column of silt. Rock takes the middle of its three values.
    """
    if soil in FIXED_ALPHAS:
        return FIXED_ALPHAS[soil]
    if soil is Soil.CLAY and modulus_ratio == 9:  # The table's "9 to 16" includes both ends.
        return 2 / 3
    return next(alpha for above, alpha in _ALPHAS.get(soil, _ALPHAS[Soil.SILT]) if modulus_ratio > above)


def steps_above(soil: Soil, alpha: float) -> list[tuple[float, float]]:
    """Each E_M/p_L* at which the table rises to a greater α than this, with that α."""
    return [] if soil in FIXED_ALPHAS else [one for one in _ALPHAS.get(soil, _ALPHAS[Soil.SILT]) if one[1] > alpha]


def next_step(soil: Soil, alpha: float) -> float:
    """The E_M/p_L* at which the table first gives this soil more than `alpha`."""
    return min(ratio for ratio, _ in steps_above(soil, alpha))


def reload_ratio(soil: Soil) -> float:
    """E_R/E_M where no loop measured it. D.60 §4.7. The soils that its table lacks take the least, that of clay."""
    return {Soil.SILT: 3.0, Soil.SAND: 4.0, Soil.GRAVEL: 4.0}.get(soil, 2.0)
