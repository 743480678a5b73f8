"""Telling the user of an input that changes nothing."""

from __future__ import annotations

from ..language import tr
from ..quantities import Quantity


def unused_warnings(*inputs: tuple[Quantity, object, object]) -> list[str]:
    """Each input comes with whether it was given, and whether the calculation has a place for it."""
    return [
        tr('"{quantity}" is entered, but this calculation does not use it.', quantity=quantity.label)
        for quantity, is_given, is_used in inputs
        if is_given and not is_used
    ]
