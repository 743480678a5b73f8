"""What a method gives its note to print."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..quantities import Quantity


class Step(NamedTuple):
    """One line of a calculation. A step with no value is left out."""

    quantity: Quantity
    value: Any
    """In the core's unit."""
    formula: str = ""
    """A formula or a few words, in the notation of `formula_html`."""
    source: str = ""
