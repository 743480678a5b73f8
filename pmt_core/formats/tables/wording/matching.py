"""What one heading or label may mean, judged by its words and its unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice, product
from typing import NamedTuple

from ....text import fold
from ....units import PRESSURE, TIME, VOLUME
from .meanings import MEANINGS, VAGUE, Meaning
from .spelling import Word, is_listed, read_word
from .unit_words import bare_unit, dimension_of, is_unit
from .vocabulary import FILLER, FROM, TO

_MOST_WORDS = 14
_MOST_READINGS = 200
_GUESSED, _LOOSE, _ODD_UNIT = 1, 3, 20
"""What each adds to a rank, in which a bar of `Meaning.wordings` counts 2."""
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SYMBOL = r"(?:[δd]?[pv]|e|em|ep|e0|pl|plm|pf|vs|v0|p0|1)\*?"
# A ratio such as E/p, or an effective pL', is another quantity than its letters say. Phi' and c' are not.
_DERIVED = re.compile(rf"(?<![a-z]){_SYMBOL}\s*/\s*{_SYMBOL}(?![a-z0-9])|[a-z](?<!phi)(?<!\bc)['′’]\W*$|^p['′’]")
_PHRASES = [  # untranslated
    (re.compile(pattern), words)
    for pattern, words in (
        (r"(?:[δ∆d]|delta)\s*r\s*/\s*r_?[0o]?\b", " drr0 "),
        (r"(?<![0-9])1\s*(?:minuto|minute|min\b|mn\b|['′’](?!['′’]))", " 60 "),
        (r"(?<=[0-9])\s*(?:['′’]{2}|\")", " "),
        (r"[-−–]\s*(?:p_?[0o]|σ_?h[0os])\b", " net "),
        (r"\b(?:non|not|no|nao|nicht)[ -](?:corr|korr)\w*", " raw "),
        (r"\b(?:before|avant|antes|prima|vor|without|sans|sin|senza|sem|ohne)(?: d\w+)? (?:corr|korr)\w*", " raw "),
        (
            r"\b(?:after|apres|tras|despues|dopo|apos|nach|with|avec|con|com|mit)(?: d\w+| la)? (?:corr|korr)\w*",
            " corrected ",
        ),
        (r"\b(water|eau|nappe)\b(.*?) (?:fin d[eu] \w+|end of \w+|completion)", r"\1\2"),
        (r"\bcorrections? (?:faites?|applied|made)\b", " corrected "),
        (r"\bnon[ -]draine\w*|\bcourt terme\b|\bshort[ -]term\b|(?:\bphi|φ)[ _]?uu?\b", " undrained "),
        (r"\blong[ -]terme?\b", " drained "),
        (r"\bangle of shear\w* resistance\b", " friction angle "),
        (r"\breduced level\b", " ground elevation "),
        (r"\btest pocket\b(?= depth)", " test "),
        (r"\b(releves?|mesures?|lectures?|donnees) (?:de )?terrain\b", r" \1 raw "),
        (r"\bn\.a\b\.?", " water level "),
        (r"(?:∆|δ|\bd(?=v))", " delta "),
        (r"\be\s*\+", " er "),
        (r"\be\s*[-−]\s*$", " unloading "),
        (r"\b([pv])(lue?)\b|\b([xy])(l93)\b|(60)(30)", r" \1 \2 \3 \4 \5 \6 "),
        (r"^#+\s(?=\w{3})", " "),
        (r"#|\bn\.?\s?[°º]", " no "),
        (r"\([0-9]\)", " "),
    )
]
_BEFORE_A_UNIT = re.compile(r"(?i)(\s+(in|en))?[\s/]*$")
_INITIALS = re.compile(r"\b(?:[a-z]\.){2,}(?= )")
_INNER_CAPITAL = re.compile(r"(?<=[a-z]{3})(?=[A-Z])")
_HARMLESS = frozenset(
    {
        "test",
        "probe",
        "cell",
        "centre",
        "membrane",
        "point",
        "sheet",
        "menard",
        "reading",
        "raw",
        "step",
        "ground",
        "level",
    }
)
"""Beside a quantity, these are more often idle words than the mark of another quantity."""
_IMPLIED = {PRESSURE: "pressure", VOLUME: "volume"}


class Match(NamedTuple):
    meaning: str
    rank: int
    """Where two matches have one meaning, the one of lower rank is read."""
    level: int
    """How many bars of `Meaning.wordings` precede its wording."""
    unit: str | None
    concepts: frozenset[str]
    is_guess: bool
    is_loose: bool
    """It has words that are not known."""


class _Wording(NamedTuple):
    meaning: Meaning
    level: int
    needed: frozenset[str]
    allowed: frozenset[str]


@cache
def _wordings() -> list[_Wording]:
    return [
        _Wording(meaning, level, frozenset(wording.split()), frozenset([*wording.split(), *meaning.extras.split()]))
        for meaning in MEANINGS.values()
        for level, group in enumerate(meaning.wordings.split("|"))
        for wording in group.split(",")
        if wording.strip()
    ]


def key_of(text: str) -> str:
    return re.sub(r"[\W_]+", "", fold(text))


_BY_NAME = {key_of(name): name for name in MEANINGS if not MEANINGS[name].wordings}


@lru_cache(maxsize=8192)
def matches(text: str) -> tuple[Match, ...]:
    """The likeliest first, and each meaning once."""
    if name := _BY_NAME.get(key_of(text)):
        return (Match(name, 0, 0, None, frozenset(), False, False),)
    found = [match for name, unit in unit_splits(text) for match in _matches_of(name, unit)]
    best: dict[str, Match] = {}
    for match in sorted(found, key=lambda match: (match.rank, match.unit is None)):
        best.setdefault(match.meaning, match)
    return tuple(best.values())


def unit_splits(original: str) -> Iterator[tuple[str, str | None]]:
    """The ways to cut a heading into a name and a unit."""
    text = " ".join(unicodedata.normalize("NFKC", original.replace("º", "°")).split())
    brackets = list(_BRACKETS.finditer(text))
    cuts = [(text[: found.start()] + " " + text[found.end() :], bare_unit(found[1])) for found in brackets]
    if enclosed := [(name, unit) for name, unit in cuts if is_unit(unit)]:
        yield from enclosed
        return
    pieces = list(re.finditer(r"[^\s_,:;()\[\]{}*/=-]+", text))[:_MOST_WORDS]
    for first, start in enumerate(pieces):
        for end in reversed(pieces[first : first + 4]):
            unit, rest = text[start.start() : end.end()], text[end.end() :]
            is_hold_time = first and pieces[first - 1][0].isdecimal() and dimension_of(unit) is TIME
            if (
                first
                and is_unit(unit)
                and not is_hold_time
                and not rest.startswith("/")
                and (unit.lower() != "in" or end is pieces[-1])
            ):
                yield f"{_BEFORE_A_UNIT.sub('', text[: start.start()])} {rest}", unit
                break
    yield text, None
    # An unknown unit is kept, to be named in a message rather than taken for no unit.
    yield from ((name, unit) for name, unit in cuts[-1:] if not _says_something_else(unit))


def _says_something_else(bracketed: str) -> bool:
    return is_all_known(bracketed) and not re.search("[0-9]", bracketed)


def words_of(name: str) -> list[Word]:
    text = _INITIALS.sub(_joined_if_listed, fold(_INNER_CAPITAL.sub(" ", name)))
    for pattern, replacement in _PHRASES:
        text = pattern.sub(replacement, text)
    tokens = _tokens(text)
    if len(tokens) > _MOST_WORDS:
        return [Word(())] * len(tokens)
    words = [read_word(token.rstrip("."), token.endswith(".")) for token in tokens]
    bare = [token.rstrip(".") for token in tokens]
    for index in {0, len(bare) - 1} if bare else ():
        others = words[:index] + words[index + 1 :]
        if bare[index] in FROM | TO and all(("depth",) in word.senses for word in others):
            words[index] = Word((("top" if bare[index] in FROM else "base",),))
    if re.search("[*∗⁎]", text) and any({"pl", "pf", "limit", "creep"} & set(s) for word in words for s in word.senses):
        words.append(Word((("net",),)))
    return words


def _joined_if_listed(initials: re.Match[str]) -> str:
    joined = initials[0].replace(".", "")
    return joined if is_listed(joined) and read_word(joined).senses != ((FILLER,),) else initials[0]


def concepts_in(text: str) -> set[str]:
    """All that its words may stand for, without guessing at short ones."""
    return {
        concept
        for word in words_of(text[:200])
        if not word.is_guess or len(text) > 5
        for s in word.senses
        for concept in s
    }


def is_all_known(text: str) -> bool:
    return all(word.senses and not word.is_guess for word in words_of(text[:200]))


def _tokens(text: str) -> list[str]:
    """Letters and figures apart, but for symbols, which are joined again however they were typed: p0, p*L, E M."""
    pieces = re.findall(r"[^\W\d_]+\.?|[0-9]+", text)
    tokens = []
    while pieces:
        count = len(pieces) if is_listed(key_of("".join(pieces))) else 1
        for size in (3, 2):
            head = [piece.rstrip(".") for piece in pieces[:size]]
            if (
                count == 1
                and len(head) == size
                and re.fullmatch(r"[epvσ]|sigma|drr", head[0])
                and is_listed("".join(head))
            ):
                count = size
        tokens.append(pieces[0] if count == 1 else "".join(pieces[:count]).replace(".", ""))
        del pieces[:count]
    return tokens


def _matches_of(name: str, unit: str | None) -> Iterator[Match]:
    if _DERIVED.search(fold(name).strip()):
        return
    words = words_of(name)
    known = [word for word in words if word.senses]
    dimension = dimension_of(unit) if unit else None
    for concepts, is_implied in _concept_sets(known, _IMPLIED.get(dimension) if dimension else None):
        for wording in _wordings():
            meaning = wording.meaning
            if not wording.needed <= concepts or dimension not in (None, meaning.dimension):
                continue
            idle = concepts - wording.allowed
            if idle and not (idle <= _HARMLESS and meaning.dimension):
                continue
            unknown = len(words) - len(known) + len(idle)
            if unknown and not _bears_unknown_words(unknown, wording, name, bool(dimension), is_implied):
                continue
            is_guess = any(word.is_guess for word in known)
            rank = 2 * wording.level + (_LOOSE if unknown else _GUESSED if is_guess else 0)
            is_odd = bool(unit) and dimension is None
            own_unit = None if is_odd and meaning.name in ("x", "y", "longitude", "latitude") else unit
            is_guess = is_guess or bool(unknown) or wording.level >= VAGUE
            yield Match(
                meaning.name, rank + _ODD_UNIT * is_odd, wording.level, own_unit, concepts, is_guess, unknown > 0
            )


def _concept_sets(words: Sequence[Word], implied: str | None) -> Iterator[tuple[frozenset[str], bool]]:
    """Each with whether the unit supplied a concept, as cm³ does in "Reading at 60 s (cm³)"."""
    choices = islice(product(*(word.senses for word in words)), _MOST_READINGS)
    for concepts in dict.fromkeys(frozenset(c for sense in choice for c in sense) - {FILLER} for choice in choices):
        if "number" in concepts and len(concepts) > 1:
            concepts = concepts - {"number"} | {"name"}
        yield concepts, False
        if implied and concepts and implied not in concepts:
            yield concepts | {implied}, True


def _bears_unknown_words(count: int, wording: _Wording, name: str, has_unit: bool, is_implied: bool) -> bool:
    """The more that a heading says plainly, the more of it may be unknown. It is never a unit that was missed."""
    has_symbols_only = wording.needed <= {"e", "n", "z", "t", "east", "north", "number", "ground_level"}
    hides_unit = not has_unit and wording.meaning.dimension and (_BRACKETS.search(name) or _ends_in_unit(name))
    if wording.level >= VAGUE or has_symbols_only or is_implied or hides_unit:
        return False
    return count <= 1 + (has_unit or len(wording.needed) > 1)


def _ends_in_unit(name: str) -> bool:
    """Whether the name ends in a unit, or in a word short enough to be one."""
    return not read_word(last := re.split(r"[\W_]+", fold(name).strip(" :."))[-1]).senses and len(last) <= 4
