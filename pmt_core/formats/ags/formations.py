"""The formations of an AGS file: GEOL_GEOL, and the groups in which an export gives the rest of the ground model."""

from __future__ import annotations

import re

from ...text import fold
from ..tables.layout.block import FORMATIONS, TYPED_PROFILES
from ..tables.records.formations import read_formations, read_typed_profiles
from ..tables.records.table import Table
from .abbreviations import FORMATION_HEADINGS, PROFILE_HEADINGS
from .file import AgsFile, add_cells

_SAYS_NOTHING = re.compile(  # untranslated
    r"\W*(undefined|unknown|unspecified|(no code|not) (defined|specified|known|applicable|used)|"
    r"no (code|description))?\W*"
).fullmatch


def name_formations(file: AgsFile, table: Table) -> None:
    """Puts the file's own words in the place of its codes. Programs fill ABBR with "Undefined" where they have none."""
    words = {code: text for code, text in file.abbreviations("GEOL_GEOL").items() if not _SAYS_NOTHING(fold(text))}
    codes = table.texts("formation")
    names = {code: words.get(code, "" if _SAYS_NOTHING(fold(code)) else code) for code in set(codes)}
    bare = {code: _unbracketed(name) if fold(name) == fold(code) else name for code, name in names.items()}
    add_cells(table, "formation", "GEOL_GEOL", [bare[code] for code in codes])


def _unbracketed(name: str) -> str:
    """British logs close a description with its formation in square brackets, and some copy that as the code."""
    return found[1].strip() if (found := re.fullmatch(r"\[([^\[\]]+)\]", name)) else name


def read_ground_model(file: AgsFile) -> None:
    """These are no standard groups, so another program's may hold anything."""
    for headings, read, kind in (
        (FORMATION_HEADINGS, read_formations, FORMATIONS),
        (PROFILE_HEADINGS, read_typed_profiles, TYPED_PROFILES),
    ):
        key = next(iter(headings.values()))
        if any(key in group for group in file.groups):
            group = file.take(key.partition("_")[0])
            group.used |= {"PROJ_ID", f"{group.name}_SEQ"}
            table = file.table(group, **headings)
            file.account(table, read(table), kind)
