"""Choosing a boring's one water depth, where strikes and tests give several."""

from __future__ import annotations

from collections.abc import Sequence

from ...text import listed, plain
from ..account import sentence
from ..findings import Findings, FoundBoring

_SAME_LEVEL = 0.1
"""In m. It moves the pressure at rest by less than 1 kPa."""


def water_records(records: Sequence[FoundBoring], findings: Findings) -> list[FoundBoring]:
    """Those that state the water depth, or else the shallowest observation, which gives the least net pressures."""
    given = [record for record in records if record.water_depth is not None]
    observed = sorted((one for one in given if one.water_is_observed), key=lambda one: one.water_depth or 0)
    chosen = [record for record in given if not record.water_is_observed] or observed[:1]
    if not observed:
        return chosen
    depth = chosen[0].water_depth or 0
    others = dict.fromkeys(one.water_depth or 0 for one in observed)
    if differing := [plain(other) for other in others if abs(other - depth) > _SAME_LEVEL]:
        findings.warn(
            chosen[0].place,
            sentence(
                "the water depth of {boring} is taken from here as {depth:g} m, though its tests or strikes also "
                "give {others} m. Correct the water depth if another holds.",
                boring=chosen[0].name,
                depth=depth,
                others=listed(differing),
            ),
        )
    return chosen
