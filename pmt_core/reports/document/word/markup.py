"""The small pieces of WordprocessingML. Word refuses a file whose elements are not in the schema's order."""
# untranslated file

from __future__ import annotations

from html import escape

from ..rich_text import LOWERED, spans, unmarked

OFFICE = "http://schemas.openxmlformats.org"
RELATIONS = f"{OFFICE}/officeDocument/2006/relationships"
PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NAMESPACES = (
    f'xmlns:w="{OFFICE}/wordprocessingml/2006/main" xmlns:r="{RELATIONS}" '
    f'xmlns:wp="{OFFICE}/drawingml/2006/wordprocessingDrawing" xmlns:a="{OFFICE}/drawingml/2006/main" '
    f'xmlns:pic="{OFFICE}/drawingml/2006/picture"'
)
TAB = "<w:r><w:tab/></w:r>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
KEEP_WITH_NEXT, NEW_PAGE = "<w:keepNext/>", "<w:pageBreakBefore/>"
_EMU_PER_POINT = 12_700


def part(root: str, content: str) -> str:
    return f"{PROLOGUE}<w:{root} {_NAMESPACES}>{content}</w:{root}>"


def twips(points: float) -> int:
    return round(20 * points)


def plain(text: str) -> str:
    """For an attribute, or an element that holds no runs."""
    return escape(unmarked(text).replace("\n", " "))


def paragraph(content: str, style: str = "", properties: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{content}</w:p>"


def runs(text: str, size: float | None = None) -> str:
    found = []
    for span in spans(text):
        look = "<w:b/>" * span.is_bold + (f'<w:sz w:val="{round(2 * size)}"/>' if size else "")
        if span.shifts:
            look += f'<w:vertAlign w:val="{"subscript" if span.shifts[0] == LOWERED else "superscript"}"/>'
        # Word has one level of index, so a second is written as in a formula's source.
        words = "".join("_" if shift == LOWERED else "^" for shift in span.shifts[1:]) + span.text
        lines = (f'<w:t xml:space="preserve">{escape(line, quote=False)}</w:t>' for line in words.split("\n"))
        found.append(f"<w:r>{look and f'<w:rPr>{look}</w:rPr>'}{'<w:br/>'.join(lines)}</w:r>")
    return "".join(found)


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def field(instruction: str, shown: str = "–") -> str:
    """`shown` stands until the word processor works the field out."""
    return field_start(instruction) + runs(shown) + FIELD_END


def page_of(bookmark: str) -> str:
    return field(f"PAGEREF {bookmark} \\h")


def bookmarked(content: str, number: int, name: str) -> str:
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'


def picture(number: int, relation: str, size: tuple[float, float], description: str) -> str:
    extent = 'cx="{}" cy="{}"'.format(*(max(1, round(side * _EMU_PER_POINT)) for side in size))
    name = f'id="{number}" name="Picture {number}"'
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr {name} descr="{plain(description)}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        f'<a:graphic><a:graphicData uri="{OFFICE}/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def table(style: str, widths: list[float], rows: list[list[str]], has_headings: bool = False) -> str:
    """A cell is its paragraphs. The row of headings is repeated on each page."""
    grid = [twips(width) for width in widths]
    found = [
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(grid)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblLook w:val="{"0620" if has_headings else "0600"}"/></w:tblPr><w:tblGrid>',
        *(f'<w:gridCol w:w="{width}"/>' for width in grid),
        "</w:tblGrid>",
    ]
    for index, cells in enumerate(rows):
        found.append(f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (has_headings and not index)}</w:trPr>")
        found += (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{cell}</w:tc>'
            for width, cell in zip(grid, cells)
        )
        found.append("</w:tr>")
    return "".join([*found, "</w:tbl>"])
