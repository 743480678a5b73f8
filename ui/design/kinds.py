"""The kinds of foundation that the tab offers, each read from its algorithm's own declarations."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import Any

from ...pmt_core.errors import CalculationError
from ...pmt_core.language import tr
from ...processing.framework.base import Algorithm
from ...processing.framework.design.algorithm import DesignAlgorithm
from ...processing.framework.design.in_panel import InPanel
from ...processing.framework.design.inputs import Number
from ...processing.framework.design.places import SOIL_PARAMETERS
from ...processing.provider import algorithm_classes

Parameters = dict[str, Any]
"""As Processing takes them: a number in the unit that is shown, an option's index, a switch, text, or None."""


class Kind:
    def __init__(self, algorithm: type[Any], panel: InPanel) -> None:
        self.name: str = algorithm.NAME
        self.panel, self.title = panel, tr(panel.title)

    @cached_property
    def algorithm(self) -> Any:
        return Algorithm.BY_NAME[self.name].declared()

    @cached_property
    def sizer(self) -> Any:
        """None for a foundation that is not sized."""
        return Algorithm.BY_NAME[self.panel.sizing.algorithm].declared() if self.panel.sizing else None

    @cached_property
    def sections(self) -> dict[str, list[Any]]:
        """The form's parameters under their headings. The first section is in view, and the second has no heading."""
        panel, sizing, inputs = self.panel, self.panel.sizing, self.algorithm.INPUTS
        elsewhere = {*panel.leading, *panel.of_layers, *((sizing.switch, *sizing.ratios) if sizing else ())}
        folded = [one for one in inputs if one.key not in elsewhere]
        elsewhere |= {one.key for one in inputs}
        of_sizing = [one.key for one in self.sizer.INPUTS if one.key not in elsewhere] if self.sizer else []
        keys = {
            "leading": panel.leading,
            "": [one.key for one in folded if not one.advanced],
            tr("Sizing"): of_sizing,
            tr("Soils"): SOIL_PARAMETERS,
            tr("Advanced"): [one.key for one in folded if one.advanced],
        }
        return {heading: list(map(self.definition, names)) for heading, names in keys.items() if names}

    def has(self, algorithm: str) -> bool:
        return algorithm in (self.name, self.panel.sizing and self.panel.sizing.algorithm)

    def definition(self, key: str) -> Any:
        return self.algorithm.parameterDefinition(key) or (self.sizer and self.sizer.parameterDefinition(key))

    def defaults(self, algorithm: Any) -> Parameters:
        """What this algorithm, or its sizing, takes for each input of the form that is left out."""
        fields = (one for section in self.sections.values() for one in section)
        return {one.name(): (algorithm.parameterDefinition(one.name()) or one).defaultValue() for one in fields}

    def replaced(self, given: Collection[str]) -> set[str]:
        """The inputs that are not used when these are given."""
        numbers = (one for one in self.algorithm.INPUTS if isinstance(one, Number))
        return {key for one in numbers if one.key in given for key in one.replaces}

    def for_design(self, parameters: Parameters) -> Parameters:
        return _known_to(self.algorithm, parameters)

    def for_sizing(self, parameters: Parameters) -> Parameters:
        """The algorithm would put its default in place of an empty load, and the engineer would never see it."""
        if (sizing := self.panel.sizing) is None:
            return parameters
        unneeded = {*sizing.found, *self.replaced([key for key, value in parameters.items() if value is not None])}
        for key, default in self.defaults(self.sizer).items():
            is_needed = default is not None and self.definition(key).type() == "number" and key not in unneeded
            if is_needed and parameters.get(key) is None:
                title = self.definition(key).description()
                raise CalculationError(tr('Sizing needs a value for "{input}".', input=title))
        more: Parameters = {sizing.switch: True} if sizing.switch else {}
        for key, pair in sizing.ratios.items():
            over, under = (parameters.get(one) for one in pair)
            # A ratio that varies from row to row stays as it is.
            if parameters.get(key) is None or isinstance(parameters[key], (int, float)):
                more[key] = over / under if isinstance(over, float) and isinstance(under, float) and under else None
        return _known_to(self.sizer, {**parameters, **more})


def all_kinds() -> list[Kind]:
    return [Kind(one, one.PANEL) for one in algorithm_classes() if issubclass(one, DesignAlgorithm) and one.PANEL]


def _known_to(algorithm: Any, parameters: Parameters) -> Parameters:
    return {key: value for key, value in parameters.items() if value is not None and algorithm.parameterDefinition(key)}
