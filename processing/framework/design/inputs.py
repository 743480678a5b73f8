"""The inputs of a design. Each is a constant, or a field or an expression of the layer of foundations."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Union

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsPropertyDefinition,
)

from ....pmt_core.design.unused import unused_notices
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice
from ....pmt_core.quantities import Quantity
from ....pmt_core.text import fold, listed
from .. import compat
from ..base import Algorithm
from ..inputs.feature_values import InputSource, data_defined, expression_of, finite_number
from ..run import Run

FOUNDATIONS = "FOUNDATIONS"
Values = dict[str, Any]
"""By the input's key: a number in the core's unit, the value of an option, a switch, or None where it is empty."""


class Number(NamedTuple):
    """The user types it in the quantity's unit. With no default it is optional. `help` is `marked`."""

    key: str
    quantity: Quantity
    help: str
    default: float | None = None
    advanced: bool = False
    replaces: tuple[str, ...] = ()
    """The keys of the inputs that are not used when this one is given."""

    def parameter(self) -> Any:
        parameter = QgsProcessingParameterNumber(
            self.key, self.quantity.caption, compat.DOUBLE, self.default, self.default is None
        )
        parameter.setMetadata({"widget_wrapper": {"decimals": 4}})
        return parameter

    def constant(self, run: Run) -> float:
        return run.number(self.key) * self.quantity.size

    def parsed(self, cell: Any) -> float:
        if (value := finite_number(cell)) is None:
            raise CalculationError(
                tr('{quantity}: "{text}" is not a number.', quantity=self.quantity.caption, text=str(cell))
            )
        return value * self.quantity.size


class Choice(NamedTuple):
    """`options` gives each value its `marked` title. It only ever grows at its end. `default` is an index."""

    key: str
    quantity: Quantity
    help: str
    options: Mapping[Any, str]
    default: int | None = 0
    advanced: bool = False

    def parameter(self) -> Any:
        titles = [tr(title) for title in self.options.values()]
        return QgsProcessingParameterEnum(
            self.key, self.quantity.caption, titles, False, self.default, self.default is None
        )

    def constant(self, run: Run) -> Any:
        return list(self.options)[run.choice(self.key)]

    def parsed(self, cell: Any) -> Any:
        """A cell holds an option's number, from 0, or its title."""
        text = fold(str(cell)).strip().removesuffix(".0")
        for index, (value, title) in enumerate(self.options.items()):
            if text in (str(index), fold(title), fold(tr(title))):
                return value
        raise CalculationError(
            tr(
                '{quantity}: "{text}" is none of {options}.',
                quantity=self.quantity.caption,
                text=str(cell),
                options=listed((f"{index} ({tr(title)})" for index, title in enumerate(self.options.values())), 25),
            )
        )


class Switch(NamedTuple):
    key: str
    quantity: Quantity
    help: str
    default: bool = False
    advanced: bool = False

    def parameter(self) -> Any:
        return QgsProcessingParameterBoolean(self.key, self.quantity.caption, self.default)

    def constant(self, run: Run) -> bool:
        return run.switch(self.key)

    def parsed(self, cell: Any) -> bool:
        text = fold(str(cell)).strip().removesuffix(".0")
        if text not in ("1", "true", "yes", "oui", "0", "false", "no", "non"):
            raise CalculationError(
                tr('{quantity}: "{text}" is neither true nor false.', quantity=self.quantity.caption, text=str(cell))
            )
        return text in ("1", "true", "yes", "oui")


class Text(NamedTuple):
    """Optional words or a list, which the core reads."""

    key: str
    quantity: Quantity
    help: str
    default: None = None
    advanced: bool = False

    def parameter(self) -> Any:
        return QgsProcessingParameterString(self.key, self.quantity.caption, None, False, True)

    def constant(self, run: Run) -> str:
        return run.text(self.key)

    def parsed(self, cell: Any) -> str:
        return str(cell)


Input = Union[Number, Choice, Switch, Text]


def declare_inputs(algorithm: Algorithm, inputs: Sequence[Input], layer: str = FOUNDATIONS) -> None:
    templates = QgsPropertyDefinition.StandardPropertyTemplate
    kinds: dict[type, Any] = {Number: templates.Double, Switch: templates.Boolean}
    for one in inputs:
        parameter = one.parameter()
        template = kinds.get(type(one), templates.String)
        parameter.setIsDynamic(True)
        parameter.setDynamicLayerParameterName(layer)
        parameter.setDynamicPropertyDefinition(QgsPropertyDefinition(one.key, one.quantity.caption, template))
        algorithm.add(parameter, tr(one.help), one.advanced)


def source_of(run: Run, one: Input) -> InputSource:
    if (expression := expression_of(run.parameters.get(one.key))) is not None:
        return data_defined(one.key, one.quantity, expression, one.parsed, is_required=one.default is not None)
    return InputSource(one.key, one.quantity.caption, constant=one.constant(run) if run.has(one.key) else _default(one))


def in_force(inputs: Sequence[Input], values: Values) -> tuple[Values, list[Notice]]:
    """The values, with None for each input that another replaces, and a notice for any of those that was entered."""
    keys = [
        key
        for one in inputs
        if isinstance(one, Number) and one.replaces and values[one.key] is not None
        for key in one.replaces
    ]
    if not keys:
        return values, []
    replaced = [one for one in inputs if one.key in keys]
    notices = unused_notices(*((one.quantity, values[one.key] not in (None, _default(one)), False) for one in replaced))
    return {**values, **{one.key: None for one in replaced}}, notices


def input_columns(inputs: Sequence[Input]) -> dict[Quantity, Input]:
    """The field of each main input: `input_`, its key and its unit. METHOD has a field of its own."""
    return {_column(one): one for one in inputs if not one.advanced and one.key != "METHOD"}


def _column(one: Input) -> Quantity:
    kind = float if isinstance(one, Number) else bool if isinstance(one, Switch) else str
    unit = one.quantity.unit if kind is float else ""
    words = fold(unit.replace("·", "").replace("/", " per ").replace("°", "deg").replace("%", "pct"))
    return replace(one.quantity, field="_".join(["input", one.key.lower(), *re.findall("[a-z0-9]+", words)]), kind=kind)


def shown_value(one: Input, value: Any) -> Any:
    return tr(one.options[value]) if isinstance(one, Choice) and value is not None else value


def _default(one: Input) -> Any:
    if isinstance(one, Number) and one.default is not None:
        return one.default * one.quantity.size
    return list(one.options)[one.default] if isinstance(one, Choice) and one.default is not None else one.default
