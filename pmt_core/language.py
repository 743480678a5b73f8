"""The language of what users read. Sentences are written in English, and looked up in `i18n/`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import Any

ENGLISH, FRENCH = "en", "fr"
LANGUAGES = (ENGLISH, FRENCH)
CATALOGUES = Path(__file__).resolve().parent.parent / "i18n"

_FRENCH_MARKS = str.maketrans({".": ",", ",": "\N{NO-BREAK SPACE}", "%": "\N{NO-BREAK SPACE}%"})
_override: ContextVar[str | None] = ContextVar("language", default=None)
_of_process = ENGLISH


def set_language(code: str | None) -> None:
    """Sets the language of the whole process, from a code or a locale such as fr_CA. PMT_LANGUAGE overrides it."""
    global _of_process
    _of_process = _known(code or "")


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Uses this language in this block and this thread alone, whatever the process's language is."""
    token = _override.set(_known(code))
    try:
        yield
    finally:
        _override.reset(token)


def current_language() -> str:
    return _override.get() or _known(os.environ.get("PMT_LANGUAGE") or _of_process)


def tr(message: str, /, **values: Any) -> str:
    """The message in the user's language, with its {placeholders} filled. Numbers get that language's decimal mark."""
    return _filled(translated(message), values) if values else translated(message)


def trn(singular: str, plural: str, count: int, /, **values: Any) -> str:
    """Translates as `tr` does, for a message that depends on a {count}."""
    return _filled(translated(singular, plural, count), {"count": count, **values})


def translated(message: str, plural: str | None = None, count: int = 1) -> str:
    """The message in the user's language, with its placeholders still unfilled."""
    if current_language() == FRENCH and (forms := _catalogue(FRENCH).get((message, plural))):
        return forms[1 if plural is not None and count >= 2 else 0]
    return message if plural is None or count == 1 else plural


def formatted(value: Any, spec: str) -> str:
    """What fills a placeholder."""
    return localised(format(value, spec)) if isinstance(value, Real) else format(value, spec)


def _filled(message: str, values: dict[str, Any]) -> str:
    return message.format(**values) if current_language() == ENGLISH else _Localising().vformat(message, (), values)


def marked(message: str) -> str:
    """A message that is kept in English for now, and goes through `tr` where it is shown."""
    return message


def number(value: float, spec: str = "g") -> str:
    """`format(value, spec)` with the user's decimal mark, for a number that stands outside any sentence."""
    return localised(format(value, spec))


def localised(numeral: str) -> str:
    """A number that Python has written, with the user's marks."""
    return numeral.translate(_FRENCH_MARKS) if current_language() == FRENCH else numeral


class _Localising(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return formatted(value, format_spec)


@lru_cache(maxsize=16)
def _known(code: str) -> str:
    language = re.split(r"[-_.@:]", code.strip().lower())[0]
    language = {"french": FRENCH}.get(language, language)  # As Windows names it.
    return language if language in LANGUAGES else ENGLISH


@cache
def _catalogue(language: str) -> dict[tuple[str, str | None], list[str]]:
    from .gettext_file import parse

    return {
        (message, plural): translations
        for path in sorted((CATALOGUES / language).glob("*.po"))
        for message, plural, *translations in parse(path.read_text(encoding="utf-8"))
        if message and all(translations) and len(translations) == (1 if plural is None else 2)
    }
