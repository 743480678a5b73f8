"""What the panel's Design tab needs to know of an algorithm, besides its inputs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ....pmt_core.quantities import Quantity


class Sizing(NamedTuple):
    """How a foundation is sized. The inputs that only the sizing algorithm has join the form."""

    algorithm: str
    """Its name. It may be the same algorithm, with `switch` on."""
    found: Mapping[str, Quantity]
    """Each input that it finds, with the column that gives the value."""
    switch: str | None = None
    ratios: Mapping[str, tuple[str, str]] = {}
    """Its inputs that are one of the form's over another."""


class InPanel(NamedTuple):
    """Inputs are named by their keys."""

    title: str
    """It is `marked`, and short."""
    leading: tuple[str, ...]
    """The half dozen that are in view. The first takes the keyboard."""
    dragged: Mapping[str, int]
    """A drag changes the first of these that is not empty. Each has 1 if it grows as the base goes down, or else -1."""
    usual: Mapping[str, float] = {}
    """What a new form has in place of a default, so that there is something to check."""
    sizing: Sizing | None = None
    of_layers: tuple[str, ...] = ()
    """The switches that have a meaning only for a layer of foundations."""
