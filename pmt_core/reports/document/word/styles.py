"""The styles of a Word document. Word knows its own, such as "heading 1", by their English names in every language."""
# untranslated file

from __future__ import annotations

from ....figures.style import BLUE, INK
from ....language import ENGLISH, FRENCH, current_language
from ..blocks import BANDS, Tone
from ..flow import PADDING
from ..paper import QUIET, RULE, TINT
from .markup import KEEP_WITH_NEXT, part, twips

TABLE_SIZE = 8.0
TONES = {tone: tone.name.title() for tone in Tone} | {Tone.TEXT: ""}
_HEADINGS = ((14, INK), (11, BLUE), (10, INK), (9, QUIET), (9, QUIET), (9, QUIET))
LOWEST_RANK = len(_HEADINGS)
_FONT = "Arial"


def locale() -> str:
    return {ENGLISH: "en-GB", FRENCH: "fr-FR"}[current_language()]


def styles(width: float) -> str:
    """`width` is that of the text, in points."""
    right_tab = f'<w:tabs><w:tab w:val="right" w:leader="{{}}" w:pos="{twips(width)}"/></w:tabs>'
    found = [
        f'<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="{_FONT}" w:hAnsi="{_FONT}" w:cs="{_FONT}"/>'
        f'<w:sz w:val="18"/><w:lang w:val="{locale()}"/></w:rPr></w:rPrDefault></w:docDefaults>',
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>'
        f"<w:pPr>{_spacing(2, 3)}</w:pPr></w:style>",
        _style("Title", "Title", _spacing(4, 4), _look(20, bold=True)),
        _style("Subtitle", "Subtitle", _spacing(0, 8), _look(12, QUIET)),
        _style("TOCHeading", "TOC Heading", KEEP_WITH_NEXT + _spacing(10, 3), _look(11, BLUE, True)),
        _style("Caption", "caption", _spacing(2, 6), _look(8, QUIET)),
        _style("Figure", "Figure", _spacing(2, 0) + '<w:jc w:val="center"/>'),
        _style(TONES[Tone.SMALL], "Small", _spacing(1, 2), _look(8)),
        _style(TONES[Tone.ASIDE], "Aside", _spacing(1, 2), _look(8, QUIET)),
        _style("TableText", "Table Text", _spacing(1, 1), _look(TABLE_SIZE)),
        _style("TableHeading", "Table Heading", KEEP_WITH_NEXT + _spacing(1, 1), _look(TABLE_SIZE, bold=True)),
        _style("AfterTable", "After Table", '<w:spacing w:before="0" w:after="0" w:line="80" w:lineRule="exact"/>'),
        _style("Header", "header", right_tab.format("none") + _spacing(0, 0), _look(8)),
        _style("Footer", "footer", _edge("top") + right_tab.format("none") + _spacing(0, 0), _look(7.5, QUIET)),
        _table_style("Results", "Results", ("bottom", "insideH"), RULE),
        _table_style("TitleBlock", "Title Block", ("top", "left", "bottom", "right", "insideH", "insideV"), QUIET),
    ]
    for rank, (size, colour) in enumerate(_HEADINGS, 1):
        layout = f'{KEEP_WITH_NEXT}<w:keepLines/>{_spacing(8, 3)}<w:outlineLvl w:val="{rank - 1}"/>'
        found.append(_style(f"Heading{rank}", f"heading {rank}", layout, _look(size, colour, True)))
        indent = f'<w:ind w:left="{twips(10 * (rank - 1))}"/>'
        found.append(_style(f"TOC{rank}", f"toc {rank}", right_tab.format("dot") + _spacing(1, 1) + indent))
    for tone, (fill, edge) in BANDS.items():
        band = f'<w:pBdr><w:left w:val="single" w:sz="24" w:space="4" w:color="{edge[1:]}"/></w:pBdr>{_shade(fill)}'
        found.append(_style(TONES[tone], TONES[tone], f'{band}{_spacing(3, 3)}<w:ind w:left="140"/>'))
    return part("styles", "".join(found))


def _style(key: str, name: str, layout: str, look: str = "") -> str:
    following = '<w:next w:val="Normal"/>' * key.startswith("Heading")
    return (
        f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/><w:basedOn w:val="Normal"/>{following}'
        f"<w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{look}</w:rPr></w:style>"
    )


def _table_style(key: str, name: str, edges: tuple[str, ...], colour: str) -> str:
    borders = "".join(f'<w:{edge} w:val="single" w:sz="2" w:space="0" w:color="{colour[1:]}"/>' for edge in edges)
    margins = "".join(f'<w:{side} w:w="{twips(PADDING)}" w:type="dxa"/>' for side in ("left", "right"))
    return (
        f'<w:style w:type="table" w:customStyle="1" w:styleId="{key}"><w:name w:val="{name}"/>'
        f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
        f'<w:tblStylePr w:type="firstRow"><w:tcPr>{_shade(TINT)}</w:tcPr></w:tblStylePr></w:style>'
    )


def _look(size: float, colour: str = INK, bold: bool = False) -> str:
    return f'{"<w:b/>" * bold}<w:color w:val="{colour[1:]}"/><w:sz w:val="{round(2 * size)}"/>'


def _spacing(before: float, after: float) -> str:
    return f'<w:spacing w:before="{twips(before)}" w:after="{twips(after)}"/>'


def _shade(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def _edge(side: str) -> str:
    return f'<w:pBdr><w:{side} w:val="single" w:sz="4" w:space="4" w:color="{RULE[1:]}"/></w:pBdr>'
