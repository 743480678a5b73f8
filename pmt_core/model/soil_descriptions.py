"""How the description of a stratum names its soil."""

from __future__ import annotations

import re
from functools import lru_cache

from ..text import fold
from . import soil_words as soil_terms
from .soils import Soil


def _by_word(*vocabularies: dict[str, str]) -> dict[str, Soil]:
    return {
        word + plural: Soil(soil)
        for vocabulary in vocabularies
        for soil, words in vocabulary.items()
        for word in words.split()
        for plural in ("", "s")
    }


_LANGUAGES = (soil_terms.ENGLISH, *soil_terms.OTHER_LANGUAGES)
_NAMES = {words.split()[0]: Soil(soil) for language in _LANGUAGES for soil, words in language.items()}
_NAMES["grave"] = Soil.GRAVEL
_ENGLISH_TERMS, _UNSURE_TERMS = _by_word(soil_terms.ENGLISH), _by_word(soil_terms.UNSURE_TERMS)
_GERMAN_COMPOUNDS = {
    prefix + word: soil
    for prefix in soil_terms.GERMAN_PREFIXES.split()
    for word, soil in _by_word(soil_terms.OTHER_LANGUAGES[-1]).items()
    if prefix + word != "geschiebemergel"  # A glacial till, and no marl.
}
_TERMS = {
    word: soil for word, soil in {**_GERMAN_COMPOUNDS, **_by_word(*_LANGUAGES)}.items() if word not in _UNSURE_TERMS
}

_TWO_WORD_TERMS = re.compile(
    r"\b(made|marno|top|sub|terre|terreno|tierra|terra|suelo|solo)(?:[\s-]+up)?[\s-]+"
    r"(ground|calcaire|soil|base|v[eé]g[eé]tale?)",
    re.IGNORECASE,
)
_NO_SOILS = re.compile(
    r"\b(?:(?:channel|valley|joint|fissure)[ -]fill|volcanic ash|(?:core|flush|water) loss|loss of|slightly \w+|"
    r"\w+[ -](?:sized?|grade|colou?red)(?= )|(?-i:(?:brick|chalk|slate|coal|ash)[ -](?:red|white|gr[ea]y|black)))\b",
    re.IGNORECASE,
)
_MINOR_CONSTITUENTS = re.compile(r"\b(?:with|avec|traces?|some|occasional|con|com|mit)\b", re.IGNORECASE)
_SLIGHTLY = re.compile(soil_terms.SLIGHTLY)
_INCLUSION = re.compile(r"(?:band|lens|pocket|fragment|parting|lamina|layer|infill|vein|content|inclusion|smear)")
_SENTENCE_END = re.compile(r"\.(?:\s+|$|(?=[A-Z]))")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]?")
_FILL_LABEL = re.compile(r"\W*(?:(?:possibl[ey]|probabl[ey]|likely|reworked|engineered)\W+)*(\w+)\W*", re.IGNORECASE)
_DECOMPOSED = re.compile(
    r"\bcompletely(?:(?: to |/)highly)? (?:decomposed|weathered)\b|\bresidual soil\b", re.IGNORECASE
)
_RECOVERED_AS = re.compile(r"\b(?:recovered as|weathered to|decomposed to|comprising)\b(.*)", re.IGNORECASE)


def soil_named(text: str) -> Soil | None:
    """The soil whose own name, in any of the languages, is exactly `text`."""
    return _NAMES.get(fold(text).strip())


@lru_cache(maxsize=4096)
def principal_soil(description: str) -> Soil | None:
    """The soil of a description's principal term: "firm sandy CLAY" and "argile sableuse" are clay.

    A label such as "(MADE GROUND)" makes it fill. A completely decomposed rock is the soil that it has become.
    """
    # The rows of AGS 3 that continue a description often lose the space between two words.
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z]{4})|(?<=[A-Z]{4})(?=[a-z]{3})", " ", " ".join(description.split()))
    text = _NO_SOILS.sub(_without_soil, _TWO_WORD_TERMS.sub(r"\1\2", spaced))
    if _is_labelled_as_fill(text):
        return Soil.FILL
    brackets = _BRACKETS.findall(text)
    soil = _first_soil(_BRACKETS.sub(" ", text)) or _first_soil(". ".join(brackets))
    if soil is Soil.ROCK and _is_decomposed(text):
        soils = map(_first_soil, [*brackets, *_RECOVERED_AS.findall(text)])
        return next((own for own in soils if own not in (None, Soil.ROCK)), None)
    return soil


@lru_cache(maxsize=4096)
def describes_intermediate(description: str, soil: Soil) -> bool:
    """Whether it is of a clayey or silty sand, or of a sandy clay or silt, in English or French.

    A soil that is only slightly so is not, nor is one that has the other in pockets or bands.
    """
    main_clause = _MINOR_CONSTITUENTS.split(_SENTENCE_END.split(description)[0])[0]
    words = _SLIGHTLY.sub("", fold(main_clause))
    return soil.value in soil_terms.INTERMEDIATE and bool(re.search(soil_terms.INTERMEDIATE[soil.value], words))


def soil_of_fill(description: str) -> Soil | None:
    """What a fill is made of: "MADE GROUND: sandy GRAVEL" is gravel. None where the description names no soil."""
    text = _TWO_WORD_TERMS.sub(r"\1\2", description)
    text = re.sub(r"[^\W\d_]+", lambda word: "" if _TERMS.get(fold(word[0])) is Soil.FILL else word[0], text)
    soil = principal_soil(text)
    return None if soil is Soil.FILL else soil


def _is_decomposed(description: str) -> bool:
    """Whether it is of a rock that has wholly turned to soil, and not merely in places."""
    sentence = _SENTENCE_END.split(description)[0]
    main_clause = _MINOR_CONSTITUENTS.split(sentence)[0]
    opening = main_clause if _principal_term(_words(main_clause), _TERMS) else sentence
    found = _DECOMPOSED.search(opening)
    return bool(
        found and not re.search(r"\b(locally|partly|occasionally)\W*$", opening[: found.start()], re.IGNORECASE)
    )


def _without_soil(found: re.Match[str]) -> str:
    return found[0].lower() if found[0].lower().startswith("slightly") and fold(found[0][9:]) not in _TERMS else ""


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|[,;:/.()]", text)


def _is_labelled_as_fill(text: str) -> bool:
    labels = [found[1] for part in re.split(r"[.:;]| [-–] ", text) if (found := _FILL_LABEL.fullmatch(part))]
    for bracket in _BRACKETS.findall(text):
        if not re.search(r"\b(no|not|joints?|fractures?)\b", bracket, re.IGNORECASE):
            labels += _words(_MINOR_CONSTITUENTS.split(bracket)[0])
    labels += [word for word in _words(text.rstrip(". "))[-1:] if word.isupper()]
    return any(_TERMS.get(fold(word)) is Soil.FILL for word in labels)


def _first_soil(text: str) -> Soil | None:
    """The soil of the first sentence that names one. Later sentences tell of its grains, its joints and its bands."""
    for index, sentence in enumerate(_SENTENCE_END.split(text)):
        main_clause, *minor_clauses = _MINOR_CONSTITUENTS.split(sentence)
        if soil := _principal_term(_words(main_clause), _TERMS):
            return soil
        minor = _words(" ".join(minor_clauses))
        minor = [word for word, after in zip(minor, [*minor[1:], ""]) if not _INCLUSION.match(after.lower())]
        if soil := _principal_term(_words(main_clause), _UNSURE_TERMS):
            return soil
        # A principal term that is not known must not give way to the clay in its joints.
        if _has_principal_term(sentence if index else main_clause):
            return None
        if soil := _principal_term([word for word in minor if word.isupper()], _TERMS) or _principal_term(
            minor, _TERMS
        ):
            return soil
    return None


def _has_principal_term(text: str) -> bool:
    """Logs write it in capitals, after adjectives that are not."""
    return bool(re.search(r"[a-z],? +[A-Z]{4}", text))


def _principal_term(words: list[str], terms: dict[str, Soil]) -> Soil | None:
    folded = [fold(word) for word in words]
    found = [index for index, word in enumerate(folded) if word in terms]
    if any(terms[folded[index]] is Soil.FILL for index in found):
        return Soil.FILL
    if not found:
        return None
    index = next((index for index in found if words[index].isupper()), found[0])
    if not words[index].isupper() and terms is _TERMS:
        capitals = [fold(word) for word in words[:index] if word.isupper()]
        if any(_UNSURE_TERMS.get(word) is Soil.FILL for word in capitals):
            return Soil.FILL
    # English puts the principal noun last ("chalk gravel"); the others put it first ("sable calcaire").
    while index + 1 in found and folded[index] in _ENGLISH_TERMS and folded[index + 1] in _ENGLISH_TERMS:
        if words[index].isupper() and not words[index + 1].isupper():
            break
        index += 1
    return terms[folded[index]]
