"""Small helpers for matching users' words and writing messages."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import reduce

from .language import ENGLISH, current_language, localised, number, tr

_DECIMAL_COMMA = re.compile(r"\d,\d")


def fold(text: str) -> str:
    """Lower case without accents, with ³ as 3 and odd spaces as plain ones."""
    decomposed = unicodedata.normalize("NFKD", text)
    return "".join(c for c in decomposed if not unicodedata.combining(c)).casefold()


def listed(names: Iterable[str], most: int = 10) -> str:
    """The names as one list, with semicolons where commas would be taken for decimal marks."""
    items = list(names)
    is_ambiguous = current_language() != ENGLISH and any(map(_DECIMAL_COMMA.search, items[:most]))
    shown = ("\N{NO-BREAK SPACE}; " if is_ambiguous else ", ").join(items[:most])
    return tr("{names} and {count} more", names=shown, count=len(items) - most) if len(items) > most else shown


def joined(names: Iterable[str]) -> str:
    """A few names, with "and" between them."""
    return reduce(lambda first, second: tr("{first} and {second}", first=first, second=second), names)


def quoted(text: str) -> str:
    return tr('"{text}"', text=text)


def significant(value: float, digits: int = 3) -> str:
    """`value` to that many significant digits, never in exponent form; whole digits are kept."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    rounded = float(f"{value:.{digits}g}")
    return number(value, f".{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f")


def plain(value: float) -> str:
    """A round number as people write it: 0.5, 20, 1500000."""
    return localised(neutral(value))


def neutral(value: float) -> str:
    """The same as `plain`, with a decimal point in every language: for data files, expressions and SQL."""
    return f"{value:.10f}".rstrip("0").rstrip(".") if value else "0"
