"""The soils that the methods tell apart, and how a description names one."""

from __future__ import annotations

import re

from .language import marked
from .terms import Term
from .text import fold


class Soil(Term):
    PEAT = marked("peat")
    CLAY = marked("clay")
    SILT = marked("silt")
    SAND = marked("sand")
    GRAVEL = marked("gravel")
    CHALK = marked("chalk")
    MARL = marked("marl")
    ROCK = marked("rock")
    FILL = marked("fill")


DEFAULT_SOIL = Soil.SILT

# The first word of each entry is the soil's own name; the rest are terms that imply it.
_ENGLISH = {  # untranslated
    Soil.PEAT: "peat",
    Soil.CLAY: "clay",
    Soil.SILT: "silt loess loam",
    Soil.SAND: "sand",
    Soil.GRAVEL: "gravel cobble boulder",
    Soil.CHALK: "chalk",
    Soil.MARL: "marl",
    Soil.ROCK: "rock bedrock limestone sandstone mudstone siltstone claystone shale granite gneiss "
    "schist basalt dolerite dolomite",
    Soil.FILL: "fill backfill topsoil madeground",
}
_FRENCH = {  # untranslated
    Soil.PEAT: "tourbe",
    Soil.CLAY: "argile glaise",
    Soil.SILT: "limon",
    Soil.SAND: "sable sablon arene",
    Soil.GRAVEL: "gravier grave galet",
    Soil.CHALK: "craie",
    Soil.MARL: "marne marnocalcaire",
    Soil.ROCK: "roche rocher calcaire gres schiste basalte",
    Soil.FILL: "remblai terrevegetale",
}
_TERMS = {
    word + plural: soil
    for language in (_ENGLISH, _FRENCH)
    for soil, words in language.items()
    for word in words.split()
    for plural in ("", "s")
}
_NAMES = {words.split()[0]: soil for language in (_ENGLISH, _FRENCH) for soil, words in language.items()}
_NAMES["grave"] = Soil.GRAVEL
_ENGLISH_TERMS = {word + plural for words in _ENGLISH.values() for word in words.split() for plural in ("", "s")}
_TWO_WORD_TERMS = re.compile(r"\b(made|terre|marno|top)[\s-]+(ground|v[eé]g[eé]tale|calcaire|soil)", re.IGNORECASE)
_MINOR_CONSTITUENTS = re.compile(r"\b(with|avec|trace|traces|some|occasional)\b", re.IGNORECASE)


def soil_named(text: str) -> Soil | None:
    """The soil whose English or French name is exactly `text`."""
    return _NAMES.get(fold(text).strip())


def principal_soil(description: str) -> Soil | None:
    """The soil of a description's principal term: "firm sandy CLAY" and "argile sableuse" are clay."""
    joined = _TWO_WORD_TERMS.sub(r"\1\2", description)
    main_clause = _MINOR_CONSTITUENTS.split(joined)[0]
    return _principal_term(main_clause) or _principal_term(joined)


def _principal_term(clause: str) -> Soil | None:
    words = re.findall(r"[^\W\d_]+|[,;/.()]", clause)
    folded = [fold(word) for word in words]
    found = [index for index, word in enumerate(folded) if word in _TERMS]
    if any(_TERMS[folded[index]] is Soil.FILL for index in found):
        return Soil.FILL
    if not found:
        return None
    index = next((index for index in found if words[index].isupper()), found[0])
    # English puts the principal noun last ("chalk gravel"); French puts it first ("sable calcaire").
    while index + 1 in found and folded[index] in _ENGLISH_TERMS:
        if words[index].isupper() and not words[index + 1].isupper():
            break
        index += 1
    return _TERMS[folded[index]]
