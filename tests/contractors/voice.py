"""How one contractor writes words, units and numbers. It holds throughout a workbook, as a template does."""

from __future__ import annotations

import re
import unicodedata
from random import Random

from .job import pick
from .units import Unit

# Meanings whose wordings are listed in step, since nobody heads one column "V30" and the next "Volume after 1 min".
IN_STEP = (
    ("volume_60s", "volume_30s", "volume_15s"),
    ("x", "y"),
    ("latitude", "longitude"),
    ("top", "base"),
    ("raw", "corrected"),
    ("raw_pressure", "raw_volume"),
    ("corrected_pressure", "corrected_volume"),
    ("membrane", "system"),
    ("membrane_title", "system_title"),
    ("membrane_reference", "system_reference"),
)
OPEN_TO_TYPING_SLIPS = (
    *("boring", "depth", "water_depth", "cell_volume", "pressure", "volume", "corrected_pressure"),
    *("modulus", "limit_pressure", "ground_level", "casing_depth"),
)
WORD_FOR_IN = {"fr": "en", "es": "en", "pt": "em"}


class Voice:
    def __init__(self, wordings: dict[str, dict[str, str]], language: str, seed: int) -> None:
        self.language, self._wordings, self._seed = language, wordings[language], seed
        rng = self._rng("habits")
        self._case = pick(rng, {str: 75, str.upper: 17, str.lower: 8})
        self._drops_accents = rng.random() < 0.25
        self._mistyped = rng.sample(OPEN_TO_TYPING_SLIPS, pick(rng, {0: 65, 1: 20, 2: 15}))
        self._numbers_are_text = rng.random() < (0.07 if language == "en" else 0.25)
        self._decimal_mark = "." if language == "en" else ","
        spelled_out = "{} " + WORD_FOR_IN.get(language, "in") + " {}"
        self._unit_pattern = pick(
            rng, {"{} ({})": 55, "{} [{}]": 15, "{}\n({})": 8, "{}, {}": 7, "{} {}": 7, spelled_out: 8}
        )
        self.colon = rng.choice(["", " :" if language == "fr" else ":"])

    def _rng(self, subject: object) -> Random:
        return Random(f"{self._seed} {subject}")

    def knows(self, meaning: str) -> bool:
        return meaning in self._wordings

    def say(self, meaning: str) -> str:
        leader = next((group[0] for group in IN_STEP if meaning in group), meaning)
        text = self._rng(leader).choice(self._wordings[meaning].split(" | "))
        if meaning in self._mistyped:
            text = _with_typing_slip(text, self._rng(f"slip {meaning}"))
        return self._case(without_accents(text) if self._drops_accents else text)

    def spell(self, unit: Unit) -> str:
        return self._rng(unit.spellings).choice(unit.spellings)

    def with_unit(self, text: str, unit: Unit | None) -> str:
        if unit is None:
            return text
        spelling = self.spell(unit)
        reads_badly = spelling.startswith("in") or "/R" in spelling.upper()
        return ("{} ({})" if reads_badly else self._unit_pattern).format(text, spelling)

    def digits(self, value: float, unit: Unit) -> str:
        text = f"{unit.shown(value):.{unit.decimals}f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(".", self._decimal_mark)

    def number(self, value: float, unit: Unit) -> float | str:
        return self.digits(value, unit) if self._numbers_are_text else unit.shown(value)

    def quantity(self, value: float, unit: Unit) -> str:
        return self.digits(value, unit) + self._rng("space").choice([" ", " ", ""]) + self.spell(unit)

    def mistyped(self, value: float, unit: Unit) -> str:
        """With a letter for a digit, or a doubled decimal mark."""
        text = self.digits(value, unit)
        if "0" in text[1:]:
            return text[0] + text[1:].replace("0", "O", 1)
        if self._decimal_mark in text:
            return text.replace(self._decimal_mark, self._decimal_mark * 2)
        return text[:-1] + "O"

    def sexagesimal(self, degrees: float, hemispheres: str) -> str:
        minutes, hundredths = divmod(round(abs(degrees) * 360_000), 6000)
        pattern = self._rng("degrees").choice(
            ["{}°{:02}'{}\"{}", "{}° {:02}' {}\" {}", "{}°{:02}′{}″ {}", "{}°{:02}’{}’’{}"]
        )
        seconds = f"{hundredths / 100:05.2f}".replace(".", self._decimal_mark)
        return pattern.format(*divmod(minutes, 60), seconds, hemispheres[degrees < 0])


def without_accents(text: str) -> str:
    return "".join(one for one in unicodedata.normalize("NFD", text) if not unicodedata.combining(one))


def _with_typing_slip(text: str, rng: Random) -> str:
    """A letter is dropped, doubled or swapped, in a word long enough to stay plain to a reader."""
    words = re.findall(r"[^\W\d_]{6,}", text)
    if not words:
        return text
    word = rng.choice(words)
    at = rng.randrange(2, len(word) - 1)
    before, letter, following, after = word[:at], word[at], word[at + 1], word[at + 2 :]
    return text.replace(word, before + rng.choice([following, letter * 2 + following, following + letter]) + after, 1)
