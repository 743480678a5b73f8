"""One foundation on one ground, designed by its algorithm as a run of Processing would design it."""

from __future__ import annotations

import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsFeature, QgsFields, QgsProcessingContext, QgsProcessingFeedback

from ...pmt_core.errors import CalculationError, arithmetic_guarded
from ...pmt_core.figures.live.drawing import Drawing
from ...pmt_core.ground.profile import GroundProfile
from ...processing.framework.design.designer import Design
from ...processing.framework.design.inputs import source_of
from ...processing.framework.design.note import write_note
from ...processing.framework.design.places import Place
from ...processing.framework.inputs.feature_values import FeatureReader
from ...processing.framework.run import Run
from .kinds import Parameters


class Answer(NamedTuple):
    design: Design[Any]
    drawing: Drawing | None
    seconds: float
    """Of the processor's time."""


class Trial:
    """It reads its parameters at once, and refuses impossible ones. Its methods may then run in any thread."""

    def __init__(self, algorithm: Any, parameters: Parameters, place: Place) -> None:
        self.algorithm, self.parameters, self.place = algorithm, parameters, place
        run = run_of(algorithm, parameters)
        self._inputs = FeatureReader([source_of(run, one) for one in algorithm.INPUTS], QgsFields()).read(QgsFeature())
        with arithmetic_guarded():
            self._case = algorithm.case(self._inputs.values)

    def design(self) -> Design[Any]:
        design: Design[Any] = self.algorithm.design_at(self.place, self._inputs)
        return design

    def answer(self) -> Answer:
        began, design = time.thread_time(), self.design()
        drawing = self.drawing(design.ground.profile, design.result) if design.ground else None
        return Answer(design, drawing, time.thread_time() - began)

    def drawing(self, profile: GroundProfile, result: Any = None) -> Drawing | None:
        """None where the foundation has no place in this ground, as when its level is above it."""
        drawing: Drawing | None = None
        with suppress(CalculationError), arithmetic_guarded():
            drawing = self.algorithm.drawing(profile, self._case, result)
        return drawing

    def by_every_method(self, design: Design[Any]) -> list[Design[Any]]:
        return list(self.algorithm.by_every_method(design))

    def write_note(self, design: Design[Any], site: Path, note: str) -> str:
        def write(run: Run) -> dict[str, Any]:
            return {"NOTE": write_note(self.algorithm, run, False, [design], [self.by_every_method(design)])}

        run = run_of(self.algorithm, {**self.parameters, "SITE": str(site), "NOTE": note})
        return str(run.carry_out(write)["NOTE"])


def run_of(algorithm: Any, parameters: Parameters, feedback: Any = None) -> Run:
    return Run(algorithm, parameters, QgsProcessingContext(), feedback or QgsProcessingFeedback())
