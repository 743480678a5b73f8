"""The language of what users read. Sentences are written in English, and looked up in `i18n/`."""

from __future__ import annotations

from typing import Any


def tr(message: str, /, **values: Any) -> str:
    """The message in the user's language, with its {placeholders} filled."""
    return message.format(**values) if values else message


def trn(singular: str, plural: str, count: int, /, **values: Any) -> str:
    """As `tr`, for a message that depends on a {count}."""
    return (singular if count == 1 else plural).format(count=count, **values)


def marked(message: str) -> str:
    """A message that is kept in English for now, and goes through `tr` where it is shown."""
    return message
