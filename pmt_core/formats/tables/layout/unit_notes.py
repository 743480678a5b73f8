"""Units that a sheet gives in a sentence, as in "Pressures in bar, moduli in MPa"."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from ....text import fold
from ..wording.matching import concepts_in
from ..wording.meanings import MEANINGS
from ..wording.unit_words import bare_unit, dimension_of
from .block import Block

_CLAUSE = re.compile(r"([^,;.]+?)\s*(?:\b(?:in|en|em)\b|:)\s*([^\s,;)]+)")
_LIMITS = ("limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure", "at_rest_pressure")
_SPOKEN_OF = {
    "modulus": ("modulus", "reload_modulus"),
    "em": ("modulus", "reload_modulus"),
    "pressure": ("pressure", "corrected_pressure", *_LIMITS),
    "pl": _LIMITS[:2],
    "pf": _LIMITS[2:4],
    "volume": ("volume", "volume_30s", "corrected_volume", "creep_volume"),
    "depth": ("depth", "top", "base", "depth_range"),
}
_OF_EVERY_COLUMN = re.compile(r"\b(units?|unites?|values|valeurs|results|resultats)\b").search


def take_unit_notes(block: Block, texts: Iterable[str]) -> None:
    """For the columns that state no unit of their own."""
    for subject, written in (clause for text in texts for clause in _CLAUSE.findall(text[:200])):
        unit = bare_unit(written).rstrip(".")
        dimension = dimension_of(unit)
        if dimension is None:
            continue
        names = [name for concept in concepts_in(subject) for name in _SPOKEN_OF.get(concept, ())]
        if not names and _OF_EVERY_COLUMN(fold(subject)):
            names = [name for group in _SPOKEN_OF.values() for name in group]
        for column, heading in block.headings.items():
            if heading.meaning in names and heading.unit is None and MEANINGS[heading.meaning].dimension is dimension:
                block.headings[column] = replace(heading, unit=unit)
