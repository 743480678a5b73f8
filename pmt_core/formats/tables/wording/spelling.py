"""Which concepts a word stands for, through plurals, compounds, abbreviations and a slip of typing."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .vocabulary import COMPOUNDS, FILLER, WORDS

Sense = tuple[str, ...]
"""The concepts of one reading of a word. A compound has several."""

FIGURE = "figure"
_ENDINGS = (("s", ""), ("e", ""), ("es", ""), ("a", "o"), ("as", "o"), ("n", ""), ("en", ""), ("er", ""))
_JOINERS = frozenset(["de", "du", "la", "le", "d", "l", "s", "n", "to", "of", "at", "a"])
_LONGEST_WORD = 40


class Word(NamedTuple):
    senses: tuple[Sense, ...]
    """Empty if the word is unknown."""
    is_guess: bool = False


@cache
def _concepts() -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for concept, words in WORDS.items():
        for word in words.split():
            found[word] = (*found.get(word, ()), concept)
    return found


def is_listed(word: str) -> bool:
    return word in _concepts()


@lru_cache(maxsize=8192)
def read_word(word: str, is_cut_short: bool = False) -> Word:
    """`is_cut_short` if a full stop follows it."""
    if senses := _listed_senses(word):
        return Word(senses)
    if word.isdecimal():
        return Word(((FIGURE,),))
    if len(word) > _LONGEST_WORD:
        return Word(())
    known = [*_concepts(), *COMPOUNDS.split()]
    mistyped = [other for other in known if _is_slip_for(word, other)]
    if compound := _compound_senses(word):
        slips = [sense for other in mistyped for sense in _listed_senses(other)]
        return Word((*slips, *compound), bool(slips))
    shortened = [other for other in _concepts() if _is_short_for(word, other, is_cut_short)]
    likely = (shortened or mistyped) if is_cut_short else [*mistyped, *shortened]
    if not likely:
        stems = [word.removesuffix(ending) + stem for ending, stem in _ENDINGS if word.endswith(ending)]
        likely = [other for other in known if len(other) > 5 and any(_is_slip_for(stem, other) for stem in stems)]
    guesses = [sense for other in likely for sense in read_word(other).senses] or _mistyped_compound_senses(word)
    return Word(tuple(dict.fromkeys(guesses)), True)


def _mistyped_compound_senses(word: str) -> list[Sense]:
    """Two words of some length, with the slip in one of them."""
    found = []
    for cut in range(4, len(word) - 3):
        halves = word[:cut], word[cut:]
        listed = [_listed_senses(half) for half in halves]
        if any(listed):
            first, second = (
                senses or [s for other in _concepts() if _is_slip_for(half, other) for s in _listed_senses(other)]
                for half, senses in zip(halves, listed)
            )
            found += [(*one, *other) for one in first for other in second]
    return found


def _listed_senses(word: str) -> tuple[Sense, ...]:
    stems = (word.removesuffix(ending) + stem for ending, stem in _ENDINGS if word.endswith(ending))
    listed = word if is_listed(word) else next((stem for stem in stems if len(stem) > 3 and is_listed(stem)), "")
    return tuple((concept,) for concept in _concepts().get(listed, ()))


def _compound_senses(word: str) -> tuple[Sense, ...]:
    """The senses of words that are run together, as in "groundlevel", "profondeurdeau" and "Sondenvolumen". Scraps of
    one or two letters make no compound.
    """
    splits = [
        pieces
        for pieces in _splits(word)
        if sum(len(piece) < 3 and piece not in _JOINERS for piece in pieces) <= 1
        and any(len(piece) >= 3 and (FILLER,) not in _listed_senses(piece) for piece in pieces)
        and pieces[-1] not in _JOINERS - {"n", "to"} | {"er", "eur"}
        and (pieces[0] not in _JOINERS or pieces[0] in ("n", "to", "at", "de", "du"))
    ]
    pieces = min(splits, key=lambda pieces: (len(pieces), sum(not is_listed(piece) for piece in pieces)), default=())
    senses: list[Sense] = [()] if pieces else []
    for piece in pieces:
        is_an_end = len(pieces) == 2 and piece in ("from", "to")
        more = (("top" if piece == "from" else "base",),) if is_an_end else _listed_senses(piece)
        senses = [(*sense, *added) for sense in senses for added in more]
    return tuple(senses)


@lru_cache(maxsize=8192)
def _splits(word: str, most: int = 5) -> tuple[tuple[str, ...], ...]:
    if not word or not most:
        return () if word else ((),)
    heads = [word[:end] for end in range(len(word), 0, -1) if _listed_senses(word[:end])]
    return tuple((head, *rest) for head in heads for rest in _splits(word[len(head) :], most - 1))[:20]


def _is_slip_for(word: str, other: str) -> bool:
    """One letter is wrong, missing or added, or two are swapped. Short words are too near each other for that."""
    if abs(len(word) - len(other)) > 1 or len(word) < 4 or len(other) < 4:
        return False
    start = next((index for index, (a, b) in enumerate(zip(word, other)) if a != b), min(len(word), len(other)))
    typed, meant = word[start:], other[start:]
    if typed[:2] == meant[1::-1] and typed[2:] == meant[2:]:
        return True
    if len(other) < 5 or (start == 0 and len(other) < 7):
        return start > 0 and typed[1:] == meant and typed[:1] == word[start - 1]
    return typed[1:] == meant[1:] or typed[1:] == meant or typed == meant[1:]


def _is_short_for(word: str, other: str, is_cut_short: bool) -> bool:
    """Whether the word is the other's beginning, as "profond." is, or its consonants, as "dpth" is."""
    if len(word) >= len(other) or word[:1] != other[0]:
        return False
    if other.startswith(word):
        return len(word) >= (2 if is_cut_short else 4)
    letters = iter(other)
    is_contraction = len(word) > 2 and word[-1] == other[-1] and not re.search("[aeiouy]", word[1:-1])
    return is_contraction and all(letter in letters for letter in word)
