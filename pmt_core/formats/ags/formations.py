"""The formations of an AGS file: GEOL_GEOL, and the groups in which an export gives the rest of the ground model."""

from __future__ import annotations

import re

from ...text import fold
from ..tables.layout.block import FORMATIONS, TYPED_PROFILES
from ..tables.records.formations import read_formations, read_typed_profiles
from ..tables.records.table import Table, tidy_text
from .abbreviations import FORMATION_HEADINGS, PROFILE_HEADINGS
from .file import AgsFile, add_cells

_SAYS_NOTHING = re.compile(  # untranslated
    r"\W*(undefined|unknown|unspecified|(no code|not) (defined|specified|known|applicable|used)|"
    r"no (code|description))?\W*"
).fullmatch


def name_formations(file: AgsFile, table: Table) -> None:
    """Puts the file's own words in the place of its codes. Programs fill ABBR with "Undefined" where they have none."""
    meanings = {tidy_text(code): tidy_text(text) for code, text in file.abbreviations("GEOL_GEOL").items()}
    exported = (group.glance(FORMATION_HEADINGS["formation"]) for group in file.groups if group.name == "PMFM")
    listed = {tidy_text(name) for names in exported for name in names if name}

    def name_of(code: str) -> str:
        if (words := meanings.get(code, "")) in listed:
            return words
        return next((_unbracketed(text) for text in (words, code) if code and not _SAYS_NOTHING(fold(text))), "")

    codes = table.texts("formation")
    names = {code: name_of(code) for code in set(codes)}
    add_cells(table, "formation", "GEOL_GEOL", [names[code] for code in codes])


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
