"""The words that cells use for the data model's enumerations."""

from __future__ import annotations

import re
from functools import lru_cache

from ....model.enumerations import CalibrationKind, Instrument
from ....text import fold
from .matching import concepts_in, is_all_known, key_of
from .numerals import is_missing

PROGRAM = "Pressuremeter for QGIS"  # untranslated
SET_ASIDE = "set aside"  # untranslated
"""An export writes it for the modulus of a test that an import could not bring in."""

_CALIBRATING = {"calibration", "etalonnage", "calibrage", "loss"}
# Firms use étalonnage and calibrage either way round, so the words for where it was done come first.
_CALIBRATION_CLUES = (("membrane", "tube"), ("pressure", "volume"), ("etalonnage", "calibrage"))
_DOUBTING = re.compile(
    r"\b(non|not|pas|no|nao|nicht)\W+(atteint|reach|attain|valid|exploit|alcanza|raggiun|ating|erreicht|gultig|fiable|reliab)|"
    r"\b(invalid|inexploit|failed|rejec|rejet|rate\b|douteu|doubtful|burst|eclat|remani|disturbed|lower bound|minorant)"
)
_DRY = re.compile(
    r"(hole|trou|forage|sondage)?(dry|a?sec|sec[oa]|secco|asciutto|trocken)(hole)?|ne|non?|aucune?|assente|ausente|"
    r"(not|none|nowater|non|nao|no|nicht)(encountered|struck|observed|reached|measured|recorded|rencontree?|atteinte?|"
    r"observee?|relevee?|detectee?|detectad[oa]|encontrad[oa]|rilevata|angetroffen)|(pas|absence)d(eau|enappe)|"
    r"nowater|kein\w*"
)
# The first match counts: a "self-boring Ménard" probe is self-boring.
_INSTRUMENTS = {  # untranslated
    Instrument.SELF_BORING: r"self.?bor|autofor|sbp|\bpaf\b|camkometer",
    Instrument.PUSHED: r"push|driven|displacement|pencel|\bcone\b|\b(pip|cpm|fdp|rpm)\b",
    Instrument.DILATOMETER: r"dilatomet|hpd",
    Instrument.PREBORED: r"pre.?bored|pre.?for|menard|texam|\b(mpm|pbp)\b",
}


@lru_cache(maxsize=1024)
def calibration_named(text: str) -> CalibrationKind | None:
    """None where the text names neither kind, or both."""
    concepts = concepts_in(text)
    is_bare = len(re.findall(r"[^\W\d_]{3,}", text)) <= 2 and not concepts & {
        "slotted",
        "diameter",
        "kind",
        "coordinate",
    }
    is_described = bool(concepts & {"membrane", "tube"} and concepts & {"stiffness", "probe"}) and not concepts & {
        "slotted",
        "diameter",
        "kind",
        "length",
    }
    if (
        not (says_calibration(text) or is_described or (is_bare and is_all_known(text)))
        or {"etalonnage", "calibrage"} <= concepts
    ):
        return None
    for in_air, in_tube in _CALIBRATION_CLUES if concepts & _CALIBRATING else _CALIBRATION_CLUES[:1]:
        if (in_air in concepts) != (in_tube in concepts):
            return CalibrationKind.MEMBRANE if in_air in concepts else CalibrationKind.SYSTEM
    return None


def says_calibration(text: str) -> bool:
    return bool(concepts_in(text) & _CALIBRATING)


def instrument_named(text: str) -> Instrument | None:
    if is_missing(text):
        return None
    words = fold(text)
    return next((kind for kind, pattern in _INSTRUMENTS.items() if re.search(pattern, words)), Instrument.OTHER)


def name_parts(name: str) -> tuple[str, ...]:
    """The same for spellings of one name, such as "SP 01" and "sp-1"."""
    return tuple(part.lstrip("0") for part in re.findall(r"[0-9]+|[^\W\d_]+", fold(name)))


def casts_doubt(remark: str) -> bool:
    """Whether a remark beside results says that a test failed, or that its limit was not reached."""
    return bool(_DOUBTING.search(fold(remark)))


def says_dry(text: str) -> bool:
    return bool(_DRY.fullmatch(key_of(text)))


def says_yes(text: str) -> bool | None:
    """None if the text is neither yes nor no. An empty cell is no."""
    key = key_of(text)
    if key in ("1", "y", "yes", "true", "t", "x", "oui", "vrai", "si", "sim", "ja"):
        return True
    return False if key in ("", "0", "n", "no", "false", "f", "non", "faux", "nao", "nein") else None
