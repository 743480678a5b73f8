"""A list of borings' names as one line of text. A name may itself hold commas, spaces and quotes."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterable

from ..errors import SiteError
from ..language import tr
from ..text import fold, listed, quoted

_SEPARATORS = ",;\n"
_GAP = re.compile(r"[\s,;]*")
_END = re.compile(r"[^\S\n]*(?:[,;\n]|\Z)")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_PLAIN = re.compile(r"[^,;\n]*")


def names_text(names: Iterable[str], known: Collection[str] | None = None) -> str:
    """Quotes are left out only if no name of the site, of those `known`, could make the list ambiguous."""
    are_plain = known is not None and all(one == one.strip() and not set(one) & {*_SEPARATORS, '"'} for one in known)
    return ", ".join(name if are_plain else '"' + name.replace('"', '""') + '"' for name in names)


def split_names(text: str, known: Collection[str]) -> list[str]:
    """A name in double quotes is taken as it is. Without them, the longest of the `known` names that fits is taken."""
    names, at = [], _end_of(_GAP, text, 0)
    while at < len(text):
        fitting = [name for name in known if name and text.startswith(name, at) and _END.match(text, at + len(name))]
        if (match := _QUOTED.match(text, at)) and _END.match(text, match.end()):
            name, end = match[1].replace('""', '"'), match.end()
            # A name may have quotes of its own.
            name = match[0] if name not in known and match[0] in known else name
        elif fitting:
            name = max(fitting, key=len)
            end = at + len(name)
        else:
            end = _end_of(_PLAIN, text, at)
            name = text[at:end].strip()
        names.append(name)
        at = _end_of(_GAP, text, end)
    return names


def known_names(text: str, known: Collection[str]) -> set[str]:
    """Refuses a name that is not `known`, since a design would otherwise leave out a boring without a word."""
    names = split_names(text, known)
    if unknown := [name for name in dict.fromkeys(names) if name not in known]:
        near = dict.fromkeys(one for name in unknown[:10] for one in _near(name, known))
        refusal = tr("These borings are not in the site: {names}.", names=listed(map(quoted, unknown)))
        cure = (
            tr("The nearest names are {names}.", names=listed(map(quoted, near)))
            if near
            else tr("Its borings are: {names}.", names=listed(map(quoted, known)) or tr("none"))
        )
        raise SiteError(" ".join([refusal, cure, tr("Separate the names with commas.")]))
    return set(names)


def _near(name: str, known: Collection[str]) -> list[str]:
    keys = {one: _key(one) for one in known}
    wanted = _key(name)
    close = [wanted] if wanted in keys.values() else difflib.get_close_matches(wanted, set(keys.values()), 3)
    return [one for key in close for one in known if keys[one] == key]


def _key(name: str) -> str:
    """The same for SP-01, sp 1 and SP1."""
    return re.sub(r"[\W_]|(?<!\d)0+(?=\d)", "", fold(name))


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start
