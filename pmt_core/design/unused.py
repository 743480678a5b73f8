"""Telling the user of an input that changes nothing."""

from __future__ import annotations

from ..notice import Notice
from ..quantities import Quantity


def unused_notices(*inputs: tuple[Quantity, object, object]) -> list[Notice]:
    """Each input comes with whether it was given, and whether the calculation has a place for it."""
    return [
        Notice.note("input_unused", '"{quantity}" is entered, but this calculation does not use it.', quantity=quantity)
        for quantity, is_given, is_used in inputs
        if is_given and not is_used
    ]
