"""From a file's bytes to text."""

from __future__ import annotations

import codecs
import re

from ..errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_LIKELY = re.compile("[éèêàâçîïôùûëœÉäöüßñáíóú°²³µ’\u00a0–]")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")


def is_text(start: bytes) -> bool:
    text = start.decode(_wide_or_marked_encoding(start) or "latin-1", errors="ignore").rstrip("\x00")
    return not start.startswith(b"%PDF") and len(_CONTROLS.findall(text)) <= len(text) // 100


def decode(data: bytes, place: str) -> tuple[str, str | None]:
    """The text, and the name of its code page if that had to be judged."""
    encoding = _wide_or_marked_encoding(data)
    code_page = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(place, f"its text is damaged at byte {error.start}. Save it again as UTF-8.") from error
        unusual = data.translate(None, bytes(range(128)))[:10_000]
        encoding = max(_CODE_PAGES, key=lambda page: len(_LIKELY.findall(unusual.decode(page, errors="replace"))))
        text, code_page = data.decode(encoding, errors="replace"), _CODE_PAGES[encoding]
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(f"{place}, row {line}", "the text is damaged by a null character. Save the file again.")
    return text, code_page


def _wide_or_marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) * 0.4 and 0 not in start[1 - offset :: 2]:
            return encoding
    return None
