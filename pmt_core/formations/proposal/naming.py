"""Names, soils and colours for the new formations."""

from __future__ import annotations

import colorsys
import math
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ...ground.rheology import NORMAL_RATIO
from ...language import marked, tr
from ...model.formations import Formation, free_colour
from ...model.soils import Soil
from ...reduction.correlations import consistency
from .cells import Cell
from .descriptions import is_name, logged_grade

Key = TypeVar("Key")

_GRADED = {
    Soil.CLAY: (marked("Soft clay"), marked("Firm clay"), marked("Stiff clay"), marked("Very stiff clay")),
    Soil.SILT: (marked("Soft silt"), marked("Firm silt"), marked("Stiff silt"), marked("Very stiff silt")),
    Soil.SAND: (marked("Loose sand"), marked("Medium dense sand"), marked("Dense sand"), marked("Very dense sand")),
    Soil.GRAVEL: (
        marked("Loose gravel"),
        marked("Medium dense gravel"),
        marked("Dense gravel"),
        marked("Very dense gravel"),
    ),
}
_GRADE_OF = {"soft": 0, "loose": 0, "medium": 1, "compact": 1, "stiff": 2, "dense": 2}
_GROUNDS = (
    *(marked("Very soft ground"), marked("Soft ground"), marked("Firm ground")),
    *(marked("Stiff ground"), marked("Very stiff ground"), marked("Hard ground"), marked("Very hard ground")),
)
GROUND_LIMITS = (200.0, 400.0, 1200.0, 2000.0, 4000.0, 10_000.0)
"""The p_L* (kPa) at which ground that has no logged soil takes the next name."""
MAIN_SHARE = 0.7
"""A formation in which no soil has this share of the logs is named after two."""


def new_formations(contents: Sequence[Sequence[Cell]], kept: Sequence[Formation]) -> list[Formation]:
    """One for each list of cells, from the top down. No name or colour is that of another, or of one that is kept."""
    described = [_described(cells) for cells in contents]
    names, made = [name for name, _ in described], list(kept)
    for at, (name, soil) in enumerate(described):
        place, taken = names[:at].count(name), {one.name.casefold() for one in made}
        own = name
        if names.count(name) == 2:
            own = tr("{name} (lower)", name=name) if place else tr("{name} (upper)", name=name)
        elif names.count(name) > 2:
            own = f"{name} {place + 1}"
        while own.casefold() in taken:
            place += 1
            own = f"{name} {place + 1}"
        made.append(Formation(own, soil, _colour(made), is_proposed=True))
    return made[len(kept) :]


def _described(cells: Sequence[Cell]) -> tuple[str, Soil | None]:
    logged = [(cell.stratum, cell.base - cell.top) for cell in cells if cell.stratum and cell.is_logged]
    soils, limit = _by_share([(one.soil, metres) for one, metres in logged if one.soil]), _usual_limit(cells)
    texts = _by_share([(" ".join((one.description or "").split()).rstrip("."), metres) for one, metres in logged])
    if sum(metres for one, metres in logged if one.soil) <= sum(metres for _, metres in logged) / 3:
        if texts and texts[0][1] > 0.5 and is_name(texts[0][0]):
            return texts[0][0], None
        return tr("Untested ground") if limit is None else tr(_GROUNDS[bisect(GROUND_LIMITS, limit)]), None
    soil, share = soils[0]
    if share < MAIN_SHARE:
        return tr("{soil} and {other}", soil=soil.label.capitalize(), other=soils[1][0].label), soil
    grades = [(logged_grade(one.description or ""), metres) for one, metres in logged if one.soil is soil]
    grade = _by_share(grades)[0][0]
    if grade is None and limit is not None:
        grade = _GRADE_OF.get(consistency(Soil.CLAY if soil in (Soil.CLAY, Soil.SILT) else Soil.SAND, limit) or "", 3)
    return tr(_GRADED[soil][grade]) if soil in _GRADED and grade is not None else soil.label.capitalize(), soil


def _by_share(thicknesses: Sequence[tuple[Key, float]]) -> list[tuple[Key, float]]:
    totals: Counter[Key] = Counter()
    for key, metres in thicknesses:
        totals[key] += max(1, round(1000 * metres))
    return [(key, total / sum(totals.values())) for key, total in totals.most_common()]


def _usual_limit(cells: Sequence[Cell]) -> float | None:
    """The median p_L* (kPa), which is judged from E_M where no test gives it."""
    limits = [cell.values[1] for cell in cells if cell.values[1] > 0]
    limits = limits or [cell.values[0] / NORMAL_RATIO for cell in cells if cell.values[0] > 0]
    return float(np.median(limits)) if limits else None


def _colour(others: Sequence[Formation]) -> str:
    colour, turn, taken = free_colour(others), 0, {one.colour for one in others}
    while colour in taken:
        turn += 1
        hue = turn * (math.sqrt(5) - 1) / 2 % 1
        colour = "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, 0.3 + turn % 2 * 0.4, 0.6)).hex()
    return colour
