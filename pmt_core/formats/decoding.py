"""From a file's bytes to text."""

from __future__ import annotations

import codecs
import re

from ..language import tr
from .findings import Findings, UnreadableError
from .place import Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}  # untranslated
_LIKELY = re.compile("[éèêàâçîïôùûëœÉäöüßñáíóúãõìòº°²³µ’\u00a0–]")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")


def is_text(start: bytes) -> bool:
    text = start.decode(_wide_or_marked_encoding(start) or "latin-1", errors="ignore").rstrip("\x00")
    return not start.startswith(b"%PDF") and len(_CONTROLS.findall(text)) <= len(text) // 100


def decode(data: bytes, place: Place, findings: Findings) -> str:
    encoding = _wide_or_marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            cause = tr("the text is damaged, or mixes encodings. Correct it, and save the file as UTF-8.")
            raise UnreadableError(place.at(line), cause) from error
        text = data.decode(_judged_code_page(data, place, findings), errors="replace")
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise UnreadableError(place.at(line), tr("the text is damaged by a null character. Save the file again."))
    return text


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", errors="replace")
    unusual_count = len(text) - len(text.encode("ascii", errors="ignore"))
    return 2 * text.count("\ufffd") <= unusual_count


def _judged_code_page(data: bytes, place: Place, findings: Findings) -> str:
    unusual = data.translate(None, bytes(range(128)))[:10_000]
    scores = {page: len(_LIKELY.findall(unusual.decode(page, errors="replace"))) for page in _CODE_PAGES}
    page = max(scores, key=scores.__getitem__)
    # Cyrillic letters share their bytes with French accents, but make up whole words.
    if scores[page] >= 0.8 * len(unusual) and not re.search(rb"[\xc0-\xff]{4}", data):
        findings.note(place, tr("it is not in Unicode, and is read as {encoding}.", encoding=_CODE_PAGES[page]))
        return page
    findings.warn(place, tr("its encoding is unknown, so letters in names may be wrong. If so, save it as UTF-8."))
    return "cp1252"


def _wide_or_marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) * 0.4 and 0 not in start[1 - offset :: 2]:
            return encoding
    return None
