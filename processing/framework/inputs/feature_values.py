"""Inputs that take a value from each feature of a layer.

A user writes them in one of two ways, and each way has its own rule for an empty cell:

- `WIDTH=field:b` or `WIDTH=expression:2 * b`, in the designs. See `data_defined`.
- `WIDTH_FIELD=b` beside a constant `WIDTH`, for buildings and supports. See `field_or_constant`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from qgis.core import QgsExpression, QgsExpressionContext, QgsProperty

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice
from ....pmt_core.quantities import Quantity
from ....pmt_core.text import listed
from .. import compat


class InputSource(NamedTuple):
    """Where the value of one input comes from."""

    key: str
    title: str
    expression: str | None = None
    constant: Any = None
    """It is used where there is no expression, or where the expression gives an empty cell."""
    parse: Callable[[Any], Any] = lambda value: value
    """Turns a cell or the constant into the input's value. It raises CalculationError if it cannot."""
    is_required: bool = False
    """An empty cell is then a fault of its feature."""
    if_empty: Notice | None = None


class FeatureValues(NamedTuple):
    values: dict[str, Any]
    """By the input's key. An empty input is None, and one that has a fault is left out."""
    notices: tuple[Notice, ...]
    faults: tuple[CalculationError, ...]


def data_defined(
    key: str, quantity: Quantity, expression: str, parse: Callable[[Any], Any], is_required: bool
) -> InputSource:
    """An empty cell leaves an optional input empty, and is a fault for any other. A default never stands in."""
    if_empty = Notice.note(
        "input_empty",
        "{quantity}: {expression} is empty, so none is used.",
        quantity=quantity.caption,
        expression=expression,
    )
    return InputSource(key, quantity.caption, expression, None, parse, is_required, if_empty)


def field_or_constant(
    key: str, title: str, field: str | None, constant: Any, parse: Callable[[Any], Any]
) -> InputSource:
    """The constant stands in for an empty cell. With no constant, the input is left empty."""
    if field is None:
        return InputSource(key, title, None, constant, parse)
    filled = Notice.note(
        "field_empty", 'The field "{field}" is empty: {text} is used.', field=field, text=str(constant)
    )
    expression = QgsExpression.quotedColumnRef(field)
    return InputSource(key, title, expression, constant, parse, if_empty=None if constant is None else filled)


def expression_of(value: Any) -> str | None:
    """The expression in a parameter's value, if it has one. `qgis_process` writes "field:b" or "expression:2 * b"."""
    if isinstance(value, QgsProperty):
        return str(value.asExpression()) if value.isActive() else None
    kind, _, text = value.partition(":") if isinstance(value, str) else ("", "", "")
    return {"field": QgsExpression.quotedColumnRef(text), "expression": text}.get(kind)


def finite_number(cell: Any) -> float | None:
    """The number in a cell, or None if it holds anything else. True and false are not numbers."""
    try:
        number = float(str(cell))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


class FeatureReader:
    """Reads the inputs of features that have these `fields`. It refuses at once an expression that cannot work."""

    def __init__(self, sources: Sequence[InputSource], fields: Any, context: Any = None) -> None:
        self._context = QgsExpressionContext() if context is None else context
        self._context.setFields(fields)
        self._expressions = {
            one.key: self._prepared(one.title, one.expression, fields) for one in sources if one.expression is not None
        }
        self._constants: dict[str, Any] = {}
        for one in sources:
            if one.expression is None and one.if_empty is None:
                with suppress(CalculationError):  # It is then a fault of each feature.
                    self._constants[one.key] = None if one.constant is None else one.parse(one.constant)
        self._sources = [one for one in sources if one.key not in self._constants]

    @property
    def is_constant(self) -> bool:
        return not self._expressions

    def read(self, feature: Any) -> FeatureValues:
        self._context.setFeature(feature)
        values, notices, faults = dict(self._constants), [], []
        for source in self._sources:
            try:
                if (cell := self._cell(source)) is None:
                    cell = source.constant
                    notices += [source.if_empty] if source.if_empty else []
                values[source.key] = None if cell is None else source.parse(cell)
            except CalculationError as error:
                faults.append(error)
        return FeatureValues(values, tuple(notices), tuple(faults))

    def _cell(self, source: InputSource) -> Any:
        """The present feature's cell, or None if it is empty or the input has no expression."""
        if (expression := self._expressions.get(source.key)) is None:
            return None
        cell = compat.python_value(expression.evaluate(self._context))
        words = {"quantity": source.title, "expression": source.expression}
        if expression.hasEvalError():
            cause = expression.evalErrorString()
            raise CalculationError(tr("{quantity}: {expression} fails: {cause}", cause=cause, **words))
        if cell is not None and str(cell).strip():
            return cell
        if source.is_required:
            raise CalculationError(tr("{quantity}: {expression} is empty.", **words))
        return None

    def _prepared(self, title: str, text: str, fields: Any) -> QgsExpression:
        expression = QgsExpression(text)
        if expression.hasParserError() or not text.strip():
            cause = expression.parserErrorString().strip()
            raise CalculationError(
                tr("{quantity}: {expression} fails: {cause}", quantity=title, expression=text, cause=cause)
            )
        # A name that starts with # is QGIS's own mark for "every field".
        names = (name for name in expression.referencedColumns() if not name.startswith("#!"))
        if unknown := sorted(name for name in names if fields.lookupField(name) < 0):
            raise CalculationError(
                tr(
                    '{quantity}: there is no field "{name}". Choose one of: {fields}.',
                    quantity=title,
                    name=unknown[0],
                    fields=listed(fields.names(), 40),
                )
            )
        expression.prepare(self._context)
        return expression
