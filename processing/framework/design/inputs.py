"""The inputs of a design. Each is a constant, or a field or an expression of the layer of foundations."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Union

from qgis.core import (
    QgsExpression,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProperty,
    QgsPropertyDefinition,
)

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.quantities import Quantity
from ....pmt_core.text import fold, listed
from .. import compat
from ..base import Algorithm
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

    def parameter(self) -> Any:
        parameter = QgsProcessingParameterNumber(
            self.key, self.quantity.caption, compat.DOUBLE, self.default, self.default is None
        )
        parameter.setMetadata({"widget_wrapper": {"decimals": 4}})
        return parameter

    def constant(self, run: Run) -> float:
        return run.number(self.key) * self.quantity.size

    def parsed(self, cell: Any) -> float:
        try:
            value = math.nan if isinstance(cell, bool) else float(cell)
        except (TypeError, ValueError):
            value = math.nan
        if not math.isfinite(value):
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


def declare_inputs(algorithm: Algorithm, inputs: Sequence[Input]) -> None:
    templates = QgsPropertyDefinition.StandardPropertyTemplate
    kinds: dict[type, Any] = {Number: templates.Double, Switch: templates.Boolean}
    for one in inputs:
        parameter = one.parameter()
        template = kinds.get(type(one), templates.String)
        parameter.setIsDynamic(True)
        parameter.setDynamicLayerParameterName(FOUNDATIONS)
        parameter.setDynamicPropertyDefinition(QgsPropertyDefinition(one.key, one.quantity.caption, template))
        algorithm.add(parameter, tr(one.help), one.advanced)


def expression_of(value: Any) -> str | None:
    """That of a data-defined value, or of text as `qgis_process` spells one: "field:width", "expression:2 * b"."""
    if isinstance(value, QgsProperty):
        return str(value.asExpression()) if value.isActive() else None
    kind, _, text = value.partition(":") if isinstance(value, str) else ("", "", "")
    return {"field": QgsExpression.quotedColumnRef(text), "expression": text}.get(kind)


class InputReader:
    """`fields` are those that an expression may use."""

    def __init__(self, run: Run, inputs: Sequence[Input], fields: Any, context: Any) -> None:
        self._context = context
        self._context.setFields(fields)
        self._constants: Values = {}
        self._expressions: list[tuple[Input, QgsExpression]] = []
        for one in inputs:
            if (text := expression_of(run.parameters.get(one.key))) is not None:
                self._expressions.append((one, self._prepared(one, text, fields)))
            elif run.has(one.key):
                self._constants[one.key] = one.constant(run)
            else:
                self._constants[one.key] = _default(one)

    @property
    def is_constant(self) -> bool:
        return not self._expressions

    def values(self, feature: Any) -> Values:
        """An empty cell leaves an optional input empty. A default never stands in for one."""
        values = dict(self._constants)
        self._context.setFeature(feature)
        for one, expression in self._expressions:
            cell = compat.python_value(expression.evaluate(self._context))
            words = {"quantity": one.quantity.caption, "expression": expression.expression()}
            if expression.hasEvalError():
                cause = expression.evalErrorString()
                raise CalculationError(tr("{quantity}: {expression} fails: {cause}", cause=cause, **words))
            is_empty = cell is None or not str(cell).strip()
            if is_empty and one.default is not None:
                raise CalculationError(tr("{quantity}: {expression} is empty.", **words))
            values[one.key] = None if is_empty else one.parsed(cell)
        return values

    def empty_warnings(self, values: Values) -> tuple[str, ...]:
        return tuple(
            tr(
                "{quantity}: {expression} is empty, so none is used.",
                quantity=one.quantity.caption,
                expression=expression.expression(),
            )
            for one, expression in self._expressions
            if values[one.key] is None
        )

    def _prepared(self, one: Input, text: str, fields: Any) -> QgsExpression:
        expression = QgsExpression(text)
        words = {"quantity": one.quantity.caption, "expression": text}
        if expression.hasParserError() or not text.strip():
            cause = expression.parserErrorString().strip()
            raise CalculationError(tr("{quantity}: {expression} fails: {cause}", cause=cause, **words))
        # A name that starts with # is QGIS's own mark for "every field".
        names = (name for name in expression.referencedColumns() if not name.startswith("#!"))
        if unknown := sorted(name for name in names if fields.lookupField(name) < 0):
            raise CalculationError(
                tr(
                    '{quantity}: there is no field "{name}". Choose one of: {fields}.',
                    quantity=one.quantity.caption,
                    name=unknown[0],
                    fields=listed(fields.names(), 40),
                )
            )
        expression.prepare(self._context)
        return expression


def shown_value(one: Input, value: Any) -> Any:
    return tr(one.options[value]) if isinstance(one, Choice) and value is not None else value


def _default(one: Input) -> Any:
    if isinstance(one, Number) and one.default is not None:
        return one.default * one.quantity.size
    return list(one.options)[one.default] if isinstance(one, Choice) and one.default is not None else one.default
