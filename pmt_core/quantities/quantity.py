"""A quantity, and how its symbol and its values are shown."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from enum import Enum
from html import escape
from typing import Any

from ..language import tr
from ..text import significant
from ..units import KPA_PER_TSF, METRES_PER_FOOT


class UnitSystem(Enum):
    SI = "SI"
    US = "US"


# Volumes stay in cm³, as American control units read them.
_US_UNITS = {
    "MPa": ("tsf", KPA_PER_TSF),
    "kPa": ("tsf", KPA_PER_TSF),
    "m": ("ft", METRES_PER_FOOT),
    "mm": ("in", METRES_PER_FOOT / 12),
    "mm/m": ("in/ft", 1 / 12),
}


@dataclass(frozen=True, init=False)
class Quantity:
    field: str
    english: str
    """The label as it was given. To change it, use `relabelled`."""
    unit: str
    symbol: str
    """With `_` before a subscript, as in `E_M`."""
    size: float
    """One `unit` in the core's unit."""
    kind: type

    def __init__(
        self,
        field: str,
        label: str = "",
        unit: str = "",
        symbol: str = "",
        size: float = 1.0,
        kind: type = float,
        *,
        english: str = "",
    ) -> None:
        # `dataclasses.replace` passes `english`, so a copy is not frozen in the language of the moment.
        vars(self).update(field=field, english=label or english, unit=unit, symbol=symbol, size=size, kind=kind)

    def __hash__(self) -> int:
        return hash(self.field)

    @property
    def label(self) -> str:
        """In the language that is current when it is read."""
        return tr(self.english)

    def relabelled(self, label: str) -> Quantity:
        return replace(self, english=label)

    @property
    def caption(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def math(self) -> str:
        """The symbol in matplotlib's notation."""
        return "$" + re.sub(r"_(\w+)", r"_{\\mathrm{\1}}", self.symbol).replace("*", "^*") + "$"

    @property
    def html(self) -> str:
        return formula_html(self.symbol)

    def in_units(self, system: UnitSystem) -> Quantity:
        """The same quantity as it is displayed. Stored fields never change their unit."""
        if system is UnitSystem.US and self.unit in _US_UNITS:
            unit, size = _US_UNITS[self.unit]
            return replace(self, unit=unit, size=size)
        return self

    def shown(self, core_value: float) -> float:
        return core_value / self.size

    def stored(self, value: Any) -> Any:
        """A core value as a field holds it."""
        if value is None:
            return None
        if type(value) is not float and isinstance(value, Enum):
            return value.value
        # Twelve digits hide the rounding error of a change of unit.
        return float(f"{value / self.size:.12g}") if self.kind is float else self.kind(value)

    def text(self, core_value: float) -> str:
        return f"{significant(self.shown(core_value))} {self.unit}".strip()


def formula_html(text: str) -> str:
    """`p_Le` and `E_{3/5}` are subscripts; `x^2` and `e^{−c·x}` are superscripts."""
    html = escape(text, quote=False)
    for mark, tag in (("_", "sub"), (r"\^", "sup")):
        html = re.sub(mark + r"(?:\{([^{}]*)\}|([^\W_]+))", rf"<{tag}>\1\2</{tag}>", html)
    return html
