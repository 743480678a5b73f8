"""A site's logs with their formations, its formations and its typed profiles, as the cells that every format writes."""

# untranslated file: what is exported is the same in every language.

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...model.formations import Formation, TypedLayer, including_those_named
from ...model.site import Site, Stratum
from ...model.soil_descriptions import principal_soil
from ...model.strata_rows import rows_of
from ...units import KPA_PER_MPA
from ..tables.grids.sheet import Cell
from ..tables.records.borings import CONTINUED, UNKNOWN_SOIL, UNLOGGED
from ..tables.records.formations import BASES, TYPED

Cells = dict[str, Cell]
"""By the meaning under which an import reads each."""
UNITS = {
    **dict.fromkeys(("modulus", "net_limit_pressure", "net_creep_pressure"), "MPa"),
    **dict.fromkeys(("base", "ground_level", "water_depth"), "m"),
    **{"unit_weight": "kN/m3", "friction_angle": "deg", "cohesion": "kPa"},
}


class LogRow(NamedTuple):
    boring: str
    stratum: Stratum
    stated_soil: str | None
    formation: str | None
    is_proposed: bool
    part: str | None


def log_rows(site: Site) -> Iterator[LogRow]:
    for boring in site.borings:
        soil = None
        for stratum, formation, is_proposed, is_continued, is_unlogged in rows_of(boring.strata, boring.spans):
            if not is_continued:
                soil = None if is_unlogged else _stated_soil(stratum, formation)
            part = CONTINUED if is_continued else UNLOGGED if is_unlogged else None
            yield LogRow(boring.name, stratum, soil, formation, is_proposed, part)


def _stated_soil(stratum: Stratum, formation: str | None) -> str | None:
    """The soil to write, or None where an import will infer the same soil again."""
    described, named = principal_soil(stratum.description or ""), principal_soil(formation or "")
    if stratum.soil is None:
        return UNKNOWN_SOIL if named and not described else None
    return None if stratum.soil_is_inferred and (described or named) is stratum.soil else stratum.soil.value


def formation_cells(site: Site) -> list[Cells]:
    formations = including_those_named(site.formations, (boring.spans for boring in site.borings))
    return [
        {
            "formation_order": rank,
            "formation": one.name,
            "formation_colour": one.colour,
            **_typed_cells(one),
            **{heading: _in_mpa(getattr(one, name)) for name, heading in BASES.items()},
            "formation_proposed": "yes" if one.is_proposed else None,
        }
        for rank, one in enumerate(formations, 1)
    ]


def profile_cells(site: Site) -> list[Cells]:
    """A profile with no layer has one row, for its name."""
    layers: tuple[TypedLayer | None, ...]
    rows = []
    for profile in site.typed_profiles:
        layers = profile.layers or (None,)
        rows += [
            {
                "typed_profile": profile.name,
                "base": layer.base if layer else None,
                "formation": layer.name if layer else None,
                **_typed_cells(layer),
                "ground_level": profile.ground_level,
                "water_depth": profile.water_depth,
            }
            for layer in layers
        ]
    return rows


def _typed_cells(ground: Formation | TypedLayer | None) -> Cells:
    values = {name: getattr(ground, name, None) for name in TYPED}
    return {
        "soil": ground.soil.value if ground and ground.soil else None,
        **{name: _in_mpa(value) if UNITS.get(name) == "MPa" else value for name, value in values.items()},
    }


def _in_mpa(value: float | None) -> float | None:
    return None if value is None else value / KPA_PER_MPA
