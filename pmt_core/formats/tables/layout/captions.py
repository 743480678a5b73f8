"""What a sheet's name, a file's name or a title says: a boring, a depth, or both, as in "BH2 3,5 m"."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....text import fold
from ....units import LENGTH
from ..wording.matching import concepts_in
from ..wording.vocabulary import FILLER

_DEPTH = re.compile(
    r"(?i)(?<![^\W_])(?<![0-9][.,])([0-9]{1,3}(?:[.,][0-9]+)?)\s*(?:(m)([0-9]{2})?|(ft|feet|'))(?![^\W_])"
)
_BARE_DEPTH = re.compile(r"(?<![^\W_])(?<![0-9][.,])([0-9]{1,2}[.,][0-9]{1,2})$")
_SEPARATORS = " _-–—@,;:=()[]/"
_BETWEEN_WORDS = re.compile(r"\s+|(?<=[^\W\d_]{4})[_-]|_(?=[^\W\d_]{4})")
_GENERAL = {
    FILLER,
    "test",
    "menard",
    "sheet",
    "depth",
    "number",
    "reading",
    "raw",
    "corrected",
    "lithology",
    "layer",
    "top",
    "base",
    "z",
}
_DEFAULT_NAME = re.compile(
    r"(sheet|feuil|feuille|tabelle|hoja|foglio|folha|planilha|plan|table|tableau|data|donnees|datos|dati|dados|daten|"
    r"results?|resultats?|resultados?|risultati|ergebnisse|summary|synthese|recap|log|coupe|page|book|classeur)[0-9]*"
).fullmatch
_NAME_LIKE = re.compile(r"[^\W\d_]{0,6}[ ._/-]?[0-9][\w./+-]{0,10}( ?(bis|ter))?", re.IGNORECASE).fullmatch


class Caption(NamedTuple):
    boring: str | None = None
    depth: float | None = None
    """In metres."""

    @property
    def is_plain(self) -> bool:
        """Whether it holds nothing but a depth, and a name such as borings have."""
        return self.boring is None or bool(_NAME_LIKE(self.boring))

    @property
    def is_lettered(self) -> bool:
        """A bare number may be anything."""
        return self.boring is not None and self.boring[0].isalpha()


def read_caption(text: str) -> Caption:
    text, depth = text[:100].strip(), None
    if found := [*_DEPTH.finditer(text)][-1:] or [*_BARE_DEPTH.finditer(text)]:
        number, _, centimetres, feet = (*found[0].groups(""), "", "", "")[:4]
        depth = (float(number.replace(",", ".")) + int(centimetres or 0) / 100) * (LENGTH.factors["ft"] if feet else 1)
        text = f"{text[: found[0].start()].rstrip(_SEPARATORS)} {text[found[0].end() :].lstrip(_SEPARATORS)}"
    return Caption(_name_in(text) or None, depth or None)


def _name_in(text: str) -> str:
    """The name in the text, without the words that any sheet might have. The 2 of "Test 2" goes with its word."""
    kept: list[str] = []
    numbers_a_boring = True
    words = [word for part in _BETWEEN_WORDS.split(text) if (word := part.strip(_SEPARATORS))]
    for index, word in enumerate(words):
        letters = word.rstrip("0123456789.")
        concepts = concepts_in(letters)
        if len(letters) <= 3 and word.isupper() and not (index and concepts & {FILLER, "base"}):
            concepts = set()
        if "boring" in concepts and len(letters) > 3 and letters == word:
            numbers_a_boring = True
        elif _DEFAULT_NAME(fold(word)) or (concepts & _GENERAL and (letters == word or len(letters) > 3)):
            numbers_a_boring &= bool(concepts & {FILLER, "number"})
        elif numbers_a_boring or not word.isdecimal():
            kept.append(word)
            numbers_a_boring = True
    return " ".join(kept)
