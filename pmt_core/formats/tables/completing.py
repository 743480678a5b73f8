"""Finding what a file's tables do not say themselves: in its titles, its names, its cover sheet, and from the user."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from ...language import tr
from ...model.enumerations import ReadingState
from ...units import LENGTH
from ..account import sentence
from ..findings import Findings, Lack, Question
from ..options import ImportOptions
from .calibration_sheets import find_unnamed_calibrations, name_calibrations
from .layout.block import CALIBRATIONS, FORMATIONS, OF_THE_BORING, READINGS, TYPED_PROFILES, Block, Label
from .layout.captions import Caption, read_caption
from .wording.cell_words import name_parts
from .wording.matching import concepts_in, is_all_known
from .wording.numerals import read_numeral

_SAME_DEPTH = 0.005


def complete(every: Sequence[Block], cover: dict[str, Label], options: ImportOptions, findings: Findings) -> None:
    """Adds labels to the tables of one file. `cover` has those of its sheets that hold no table."""
    blocks = [block for block in every if set(block.kinds) - {FORMATIONS, TYPED_PROFILES}]
    name_calibrations(blocks, options, findings)
    tables = [block for block in blocks if CALIBRATIONS not in block.kinds]
    names = {block: _name_of(block, blocks) for block in tables}
    _correct_copied_cells([block for block in tables if READINGS in block.kinds], names, findings)
    for block in tables:
        for meaning, value in options.answers.get(block.sheet.place, {}).items():
            if meaning in block.lacking:
                block.give(meaning, value)
        _take_from_captions(block, names[block], findings)
    for block in blocks:
        _inherit(block, block.inherited)
        _inherit(block, cover)
    find_unnamed_calibrations(blocks, options, findings)
    for block in blocks:
        if "depth" in block.lacking and READINGS in block.kinds and options.test_depth:
            block.give("depth", f"{options.test_depth:.4f} m")
        if "boring" in block.lacking:
            _find_boring(block, names[block], blocks, options, findings)


def _name_of(block: Block, blocks: Sequence[Block]) -> Caption:
    """What its sheet's name says, or else its file's. No one depth is that of several tables."""
    sheet = block.sheet
    caption = read_caption(sheet.name or "")
    tests = [other for other in blocks if CALIBRATIONS not in other.kinds]
    if caption == Caption() and len(tests) == 1 and not sheet.place.is_phrase:
        caption = read_caption(PurePath(sheet.place.file).stem)
        caption = caption if caption.depth and caption.is_plain else Caption()
    is_alone = sum(other.sheet is sheet and READINGS in other.kinds for other in tests) == 1
    if READINGS in block.kinds and is_alone:
        return caption
    return Caption(caption.boring if caption.depth is None or READINGS in block.kinds else sheet.name)


def _depth_in(label: Label | None) -> float | None:
    numeral = read_numeral(label.value) if label else None
    if label is None or numeral is None:
        return None
    return float(numeral.digits) * (LENGTH.factor(numeral.unit or label.heading.unit or "m") or 1.0)


def _correct_copied_cells(tests: Sequence[Block], names: dict[Block, Caption], findings: Findings) -> None:
    """Distinct names of sheets outrank a cell that several sheets repeat. Otherwise the cell is used."""

    def stated(block: Block) -> tuple[str, float | None]:
        boring = block.labels.get("boring")
        return boring.value if boring else names[block].boring or "", _depth_in(block.labels.get("depth"))

    counts = Counter(map(stated, tests))
    for block, (boring, depth) in [(block, stated(block)) for block in tests]:
        name, place = names[block], block.sheet.place
        if name.depth is None or "depth" not in block.labels:
            continue
        is_repeated = counts[boring, depth] > 1
        own, named = name_parts(boring), name_parts(name.boring or "")
        if is_repeated and name.is_plain and len(named) > 1 and named != own and named[:1] == own[:1]:
            block.give("boring", name.boring or "")
            findings.warn(place, tr("its boring's cell repeats another sheet's, so the sheet's name gives the boring."))
        elif name.is_plain and len(named) > 1 and named != own and named[:1] == own[:1]:
            findings.warn(
                place,
                sentence("the sheet's name and its boring's cell disagree. The cell is used: {boring}.", boring=boring),
            )
        if not depth:
            del block.labels["depth"]
        elif abs(depth - name.depth) > _SAME_DEPTH and is_repeated:
            block.give("depth", f"{name.depth:.4f} m")
            findings.warn(place, tr("its depth cell repeats another sheet's, so the sheet's name gives the depth."))
        elif abs(depth - name.depth) > _SAME_DEPTH:
            findings.warn(
                place,
                sentence("the sheet's name and its depth cell disagree. The cell is used: {depth:g} m.", depth=depth),
            )


def _take_from_captions(block: Block, name: Caption, findings: Findings) -> None:
    place = block.sheet.place
    title = "".join(block.captions[:1])
    says_corrected = is_all_known(title) and concepts_in(title) & {"raw", "corrected"} == {"corrected"}
    if says_corrected and READINGS in block.kinds and not {"corrected_pressure", "reading_state"} & block.meanings:
        block.give("reading_state", ReadingState.CORRECTED.value)
    for text in block.captions:
        caption = read_caption(text)
        concepts = concepts_in(text)
        is_of_a_test = caption.is_plain or (concepts & {"test", "menard"} and not concepts & {"casing", "water"})
        if caption.depth and is_of_a_test and "depth" in block.lacking and READINGS in block.kinds:
            block.give("depth", f"{caption.depth:.4f} m")
            findings.warn(
                place, sentence('no cell gives the depth, so it is taken from the title "{title}".', title=text)
            )
        is_set_apart = caption.depth or block.has_neighbours or text == caption.boring
        is_named = "boring" in concepts or (is_set_apart and caption.is_lettered)
        if caption.boring and caption.is_plain and is_named and "boring" in block.lacking:
            block.give("boring", caption.boring)
            findings.warn(
                place, sentence('no cell names the boring, so it is taken from the title "{title}".', title=text)
            )
    if name.depth and "depth" in block.lacking:
        block.give("depth", f"{name.depth:.4f} m")
        findings.warn(place, tr("no cell gives the depth, so it is taken from the name of the sheet or the file."))


def _inherit(block: Block, labels: dict[str, Label]) -> None:
    """What is said of one boring never passes to another."""
    own, other = block.labels.get("boring"), labels.get("boring")
    is_other_boring = "boring" in block.column_meanings or (own and other and own.value != other.value)
    for name, label in labels.items():
        if name not in block.meanings and not (is_other_boring and name in OF_THE_BORING):
            block.labels[name] = label


def _find_boring(
    block: Block, name: Caption, blocks: Sequence[Block], options: ImportOptions, findings: Findings
) -> None:
    """A name such as "SP1" comes first, then the user's answer, and last whatever else might serve."""
    place, label = block.sheet.place, block.site_label
    is_only_table = sum(other.kinds == block.kinds for other in blocks) == 1 or READINGS in block.kinds
    is_sure = name.depth is not None or READINGS not in block.kinds or not options.boring
    if name.boring and name.is_plain and name.is_lettered and is_sure:
        _name_after_sheet(block, name.boring, findings)
        if READINGS in block.kinds and name.depth is None:
            findings.ask(Question(Lack.BORING, place))
        return
    if options.boring and is_only_table:
        block.give("boring", options.boring)
        return
    if label:
        block.labels["boring"] = label
        findings.warn(
            label.place.table,
            sentence(
                'no cell names the boring, so it is called "{boring}" after "{label}", which may be the site\'s name. '
                "If it is wrong, give the boring's name.",
                boring=label.value,
                label=label.heading.text,
            ),
        )
    elif name.boring:
        _name_after_sheet(block, name.boring, findings)
    elif block.lacking == ["boring"] and is_only_table:
        block.give("boring", PurePath(place.file).stem)
        findings.warn(
            place,
            sentence(
                'no cell names the boring, so it is called "{boring}" after the file. If that is wrong, give its name.',
                boring=PurePath(place.file).stem,
            ),
        )
    findings.ask(Question(Lack.BORING, place))


def _name_after_sheet(block: Block, boring: str, findings: Findings) -> None:
    block.give("boring", boring)
    findings.warn(
        block.sheet.place,
        sentence('no cell names the boring, so it is called "{boring}" after the sheet or the file.', boring=boring),
    )
