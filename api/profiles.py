"""The ground that a calculation is made on: a boring of a site, or layers that a script types."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from pathlib import Path

from ..pmt_core.errors import placed
from ..pmt_core.formats.limits import GREATEST_DEPTH
from ..pmt_core.ground.profile import GroundProfile
from ..pmt_core.language import tr
from ..pmt_core.model import site as model
from ..pmt_core.model.enumerations import Source
from ..pmt_core.model.result import Result
from ..pmt_core.model.soils import DEFAULT_SOIL, Soil
from ..pmt_core.reduction.in_use import results_of
from ..pmt_core.units import KPA_PER_MPA
from .arguments import Error, as_api_errors, checked_choice, checked_height, checked_number
from .records import Layer

SOILS = {soil.value: soil for soil in Soil}
TEST_SPACING = 1.0
"""A typed layer is taken as tested at least this often (m)."""
THINNEST_LAYER = 0.01  # m


class Profile:
    """It comes from `read_profiles` or `layered_profile`, and has no public member."""

    def __init__(self, ground: GroundProfile) -> None:
        self._ground = ground


def ground_of(profile: Profile) -> GroundProfile:
    if not isinstance(profile, Profile):
        raise Error(placed("profile", tr("give a profile from read_profiles or layered_profile.")))
    return profile._ground


def read_profiles(path: str | os.PathLike[str], *, default_soil: str = DEFAULT_SOIL.value) -> dict[str, Profile]:
    """The ground at each boring of a site's GeoPackage, by the boring's name."""
    from ..pmt_core.store.sites import read_site

    soil = checked_choice("default_soil", default_soil, SOILS)
    with as_api_errors():
        site = read_site(Path(path))
        return {
            boring.name: Profile(GroundProfile(boring, results_of(site, boring), site.assumptions, soil))
            for boring in site.borings
        }


def layered_profile(layers: Sequence[Layer], *, water_depth_m: float | None = None) -> Profile:
    """Layers from the surface down. Each counts as tested throughout, and the ground under the last as untested."""
    if not isinstance(layers, Sequence) or not layers or not all(isinstance(one, Layer) for one in layers):
        raise Error(placed("layers", tr("give a list of one Layer or more.")))
    strata, tests, top = [], [], 0.0
    for index, layer in enumerate(layers):
        name = f"layers[{index}]"
        base = checked_number(f"{name}.base_m", layer.base_m, 0, GREATEST_DEPTH)
        if base - top < THINNEST_LAYER:
            raise Error(placed(f"{name}.base_m", tr("give a base below {top:g} m.", top=top)))
        weight = layer.unit_weight_knm3
        weight = None if weight is None else checked_number(f"{name}.unit_weight_knm3", weight, 5, 35)
        strata.append(model.Stratum(top, base, checked_choice(f"{name}.soil", layer.soil, SOILS), unit_weight=weight))
        values = Result(
            Source.REPORTED,
            modulus=KPA_PER_MPA * checked_number(f"{name}.em_mpa", layer.em_mpa, 0.01, 100_000),
            net_limit_pressure=KPA_PER_MPA * checked_number(f"{name}.pl_net_mpa", layer.pl_net_mpa, 0.001, 50),
        )
        count = math.ceil((base - top) / TEST_SPACING)
        tests += [
            model.PressuremeterTest(top + (n + 0.5) * (base - top) / count, reported=values) for n in range(count)
        ]
        top = base
    water = checked_height("water_depth_m", water_depth_m)
    boring = model.Boring("layers", water_depth=water, strata=tuple(strata), tests=tuple(tests))
    return Profile(GroundProfile(boring, results_of(model.Site(), boring)))
