"""What a result says of itself. The core makes notices, and they are put into words only where they are shown."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from html import escape
from string import Formatter
from typing import Any

from .language import ENGLISH, current_language, formatted, number, translated
from .quantities.quantity import Quantity, formula_html
from .text import listed, significant

MOST_DEPTHS = 6
_LEADING = ("no_result", "cautious_values_differ", "check_failed")


class Severity(IntEnum):
    NOTE = 0
    """It says how a value was obtained."""
    DOUBT = 1
    """It could change the verdict, or the value by a tenth."""
    FAULT = 2
    """A value is missing, or very likely wrong."""


class Depths(tuple[float, ...]):
    """A list of depths (m), as a value of a notice."""

    def __str__(self) -> str:
        """Each has its unit in French, where "1, 3 m" would read as one depth."""
        texts = [number(depth, ".4g") for depth in sorted(self)]
        if current_language() == ENGLISH and len(texts) <= MOST_DEPTHS:
            return f"{listed(texts)} m"
        return listed((f"{text} m" for text in texts), MOST_DEPTHS)


class Names(tuple[str, ...]):
    """A list of the user's names, as a value of a notice."""

    def __str__(self) -> str:
        return listed(self)


class Numbers(tuple[float, ...]):
    """A list of numbers, as a value of a notice."""

    def __str__(self) -> str:
        return listed(map(number, self))


@dataclass(frozen=True)
class Significant:
    """A number to so many significant digits, as a value of a notice."""

    value: float
    digits: int = 3

    def __str__(self) -> str:
        return significant(self.value, self.digits)


@dataclass(frozen=True)
class Amount:
    """A value in the core's unit, which a notice shows in the quantity's unit."""

    quantity: Quantity
    value: float

    def __str__(self) -> str:
        return self.quantity.text(self.value)


@dataclass(frozen=True)
class Phrase:
    """An English message with its values. Its own symbols have `_` before a subscript, as in `p_L*`.

    A value is a number, the user's text, `Depths`, `Names`, anything with a `label`, or another phrase or notice.
    """

    message: str
    values: tuple[tuple[str, Any], ...] = ()
    plural: str | None = None
    """The message for when the value `count` is more than one."""

    def __str__(self) -> str:
        return self._written(lambda words: words.replace("_", ""), str, str)

    @property
    def html(self) -> str:
        return self._written(formula_html, escape, lambda phrase: phrase.html)

    def _written(self, own: Callable[[str], str], other: Callable[[str], str], inner: Callable[[Any], str]) -> str:
        values, parts = dict(self.values), []
        for words, name, spec, _ in _parsed(translated(self.message, self.plural, values.get("count", 1))):
            parts.append(own(words))
            if name is None:
                continue
            value = values[name]
            is_phrase = isinstance(value, (Phrase, Notice))
            parts.append(inner(value) if is_phrase else other(formatted(getattr(value, "label", value), spec or "")))
        return "".join(parts)


@lru_cache(maxsize=1024)
def _parsed(message: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(message))


def phrase(message: str, plural: str | None = None, /, **values: Any) -> Phrase:
    return Phrase(message, tuple(values.items()), plural)


@dataclass(frozen=True)
class Notice:
    code: str
    """Rows hold it in `notice_codes`, so a released code never changes."""
    severity: Severity
    phrase: Phrase

    @staticmethod
    def note(code: str, message: str, plural: str | None = None, /, **values: Any) -> Notice:
        return Notice(code, Severity.NOTE, phrase(message, plural, **values))

    @staticmethod
    def doubt(code: str, message: str, plural: str | None = None, /, **values: Any) -> Notice:
        return Notice(code, Severity.DOUBT, phrase(message, plural, **values))

    @staticmethod
    def fault(code: str, message: str, plural: str | None = None, /, **values: Any) -> Notice:
        return Notice(code, Severity.FAULT, phrase(message, plural, **values))

    @staticmethod
    def refusal(error: Exception) -> Notice:
        """For a row that has no result. The error says why."""
        return Notice("no_result", Severity.FAULT, Phrase("{reason}", (("reason", str(error)),)))

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.phrase.values)

    def doubt_if(self, matters: bool) -> Notice:
        """A doubt where it matters to this result, and otherwise a note."""
        severity = Severity.DOUBT if matters else Severity.NOTE
        return self if severity is self.severity else replace(self, severity=severity)

    def about(self, *names: str) -> Notice:
        """The same notice, led by the names of the borings or the rows that it bears on."""
        return replace(self, phrase=phrase("{names}: {warning}", names=Names(names), warning=self.phrase))

    def __str__(self) -> str:
        return str(self.phrase)

    @property
    def html(self) -> str:
        return self.phrase.html


class WithNotices:
    """A result that carries notices. Nothing else decides whether it is in doubt."""

    notices: tuple[Notice, ...]

    @property
    def is_in_doubt(self) -> bool:
        return has_doubt(self.notices)


def has_doubt(notices: Iterable[Notice]) -> bool:
    return any(notice.severity is Severity.DOUBT for notice in notices)


def distinct(*groups: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each notice once, in its first place and with its greatest severity."""
    found: dict[Phrase, Notice] = {}
    for group in groups:
        for notice in group:
            if notice.severity > found.setdefault(notice.phrase, notice).severity:
                found[notice.phrase] = notice
    return tuple(found.values())


def by_urgency(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """A refusal, what would settle a doubt, the checks that fail, the other doubts, and then the notes."""
    return tuple(sorted(notices, key=urgency))


def urgency(notice: Notice) -> tuple[int, int]:
    """A key that is least for the notice to read first."""
    return _LEADING.index(notice.code) if notice.code in _LEADING else len(_LEADING), -notice.severity


def sentences(notices: Iterable[Notice]) -> list[str]:
    """In the user's language. Values that differ may round to the same words, which are given once."""
    return list(dict.fromkeys(map(str, notices)))


def codes(notices: Iterable[Notice]) -> list[str]:
    return list(dict.fromkeys(notice.code for notice in notices))
