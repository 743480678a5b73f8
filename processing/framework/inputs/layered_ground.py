"""The ground of a run that is the model's or a typed profile, and not the borings'."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterString

from ....pmt_core.language import tr
from ....pmt_core.text import listed
from ..base import Algorithm
from ..run import Run

if TYPE_CHECKING:
    from ....pmt_core.decisions.on_layers import Grounds, Point
    from ....pmt_core.decisions.siting import Candidate
    from ....pmt_core.formations.profiles import ModelProfiles
    from ....pmt_core.model.site import Site

TYPED_PROFILE = "TYPED_PROFILE"
"""It is not PROFILE, which is a table of pmt:pilesettlement."""


def declare_typed_profile(algorithm: Algorithm, help_text: str) -> None:
    algorithm.add(QgsProcessingParameterString(TYPED_PROFILE, tr("Typed profile"), None, False, True), help_text)


def model_profiles(run: Run, site: Site, radius: float, **options: Any) -> ModelProfiles:
    from ....pmt_core.formations.model import GroundModel
    from ....pmt_core.formations.profiles import ModelProfiles

    model = ModelProfiles(GroundModel.of(site, run.progress.part(0, 0.2)), radius, **options)
    if names := [boring.name for boring in site.borings if not boring.spans]:
        run.warn(tr("With no formation, these borings give nothing to the model: {names}.", names=listed(names)))
    return model


def grounds_on_model(model: ModelProfiles) -> Grounds:
    from ....pmt_core.decisions.siting import model_grounds, on_model

    def grounds(points: Sequence[Point]) -> list[Callable[[], list[Candidate]]]:
        return [partial(on_model, one, model.radius) for one in model_grounds(model, points)]

    return grounds
