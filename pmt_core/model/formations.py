"""The engineer's reading of the ground: formations, where each boring meets them, and profiles that are typed outright.

Lengths are in m, and moduli and pressures in kPa.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..text import fold
from .soils import Soil

COLOURS = ("#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#0072b2", "#d55e00", "#b8a800", "#8c6d46", "#7570b3", "#777777")
"""Okabe and Ito's colours come first, since the colour-blind can tell them apart."""
NO_TESTS = 0.0
"""The basis of a value that was typed when its formation had no test."""


@dataclass(frozen=True)
class Span:
    """The depths between which a boring is in one formation."""

    top: float
    base: float
    formation: str
    is_proposed: bool = False
    """A proposal made it, and the engineer has not changed it."""


@dataclass(frozen=True)
class Formation:
    """Its values are those that the engineer typed. None leaves a value to the tests, or to the usual rule."""

    name: str
    soil: Soil | None = None
    colour: str | None = None
    """As #rrggbb."""
    modulus: float | None = None
    net_limit_pressure: float | None = None
    net_creep_pressure: float | None = None
    modulus_basis: float | None = None
    """The characteristic value when the value was typed, by which a later change in the tests is seen."""
    net_limit_pressure_basis: float | None = None
    net_creep_pressure_basis: float | None = None
    alpha: float | None = None
    unit_weight: float | None = None
    friction_angle: float | None = None
    cohesion: float | None = None
    is_proposed: bool = False
    id: int | None = None


@dataclass(frozen=True)
class TypedLayer:
    """It starts at the base of the layer above. The last layer extends downward."""

    base: float
    modulus: float
    net_limit_pressure: float
    soil: Soil | None = None
    name: str | None = None
    net_creep_pressure: float | None = None
    alpha: float | None = None
    unit_weight: float | None = None
    friction_angle: float | None = None
    cohesion: float | None = None


@dataclass(frozen=True)
class TypedProfile:
    name: str
    layers: tuple[TypedLayer, ...] = ()
    """From the top down."""
    water_depth: float | None = None
    ground_level: float | None = None
    id: int | None = None


def name_key(name: str) -> str:
    """Names that differ only in case, accents or spacing are those of one formation."""
    spaced = re.sub(r"[\s_-]+", " ", fold(name).replace("’", "'")).strip()
    return re.sub(r"(?<![0-9]) | (?![0-9])", "", spaced) or name


def span_at(spans: Sequence[Span], depth: float) -> Span | None:
    """A test on a boundary belongs to the formation below, where the boring has one there."""
    return next((span for span in reversed(spans) if span.top <= depth <= span.base), None)


def free_colour(formations: Iterable[Formation]) -> str:
    """The first of the colours that these formations use least."""
    uses = Counter(formation.colour for formation in formations)
    return min(COLOURS, key=uses.__getitem__)


def including_those_named(formations: Sequence[Formation], logs: Iterable[Sequence[Span]]) -> tuple[Formation, ...]:
    """Adds each formation that only the logs name, at the place in the order that the fewest of them contradict.

    Where no log has two formations together, the shallower goes first.
    """
    logs = list(logs)
    sequences = [list(dict.fromkeys(span.formation for span in spans)) for spans in logs]
    known = {formation.name for formation in formations}
    missing = Counter(name for names in sequences for name in names if name not in known)
    if not missing:
        return tuple(formations)
    above = Counter(
        (upper, lower) for names in sequences for at, upper in enumerate(names) for lower in names[at + 1 :]
    )
    tops: dict[str, list[float]] = {}
    for span in (span for spans in logs for span in spans):
        tops.setdefault(span.formation, []).append(span.top)
    depths = {name: sum(own) / len(own) for name, own in tops.items()}
    ordered = list(formations)
    for name, _ in missing.most_common():
        contradictions = [sum(above[other.name, name] for other in ordered)]
        for other in ordered:
            contradictions.append(contradictions[-1] - above[other.name, name] + above[name, other.name])
        fewest = min(contradictions)
        places = [at for at, count in enumerate(contradictions) if count == fewest]
        place = next((at for at in places[:-1] if depths.get(ordered[at].name, 0) > depths[name]), places[-1])
        ordered.insert(place, Formation(name, colour=free_colour(ordered)))
    return tuple(ordered)
