"""What a stratum's description says, beyond its soil."""

from __future__ import annotations

import re
from functools import lru_cache

from ...text import fold

# untranslated file: these are read, and never shown.

_GRADES = (
    (3, r"very stiff|hard|very dense|tres raides?|dure?s?|tres denses?|tres compacte?s?"),
    (1, r"firm|medium dense|^compact|fermes?|moyennement (?:dense|compacte?)s?"),
    (0, r"soft|loose|mous?|molles?|laches?|peu (?:dense|compacte?)s?"),
    (2, r"stiff|dense|raides?|denses"),
)
_NOT_GROUND = re.compile(r"\d|\b(recovery|loss|void|open ?hole|drill|refus|obstruction|perte|recuperation)")
LONGEST_NAME = 40
_CONSISTENCY = re.compile("|".join(rf"\b({words})\b" for _, words in _GRADES))


@lru_cache(maxsize=4096)
def wording(description: str) -> str:
    """Its first sentence, without capitals, accents or punctuation."""
    return " ".join(re.findall(r"\w+", fold(description.split(". ")[0])))


@lru_cache(maxsize=4096)
def logged_grade(description: str) -> int | None:
    """Its first word of consistency, in English or French: from 0, soft or loose, to 3, very stiff or very dense."""
    found = _CONSISTENCY.search(wording(description))
    return _GRADES[found.lastindex - 1][0] if found and found.lastindex else None


def is_name(description: str) -> bool:
    """Whether it is short enough to be the ground's name, as "Alluvium" is, and is no remark on the drilling."""
    return 0 < len(description) <= LONGEST_NAME and not _NOT_GROUND.search(re.sub(r"\d+$", "", wording(description)))
