"""The brief as a Word document, with real styles and tables so that it can be edited."""

import io
import math
from itertools import zip_longest
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Length, Pt, RGBColor

from projector.report.brief.document import Block, Bullets, Document, KeyFigures, Paragraph, Picture, Table
from projector.report.brief.pictures import drawn
from projector.report.brief.word_text import set_size_and_weight, write
from projector.report.plots.fonts import Fonts
from projector.report.text.direction import is_right_to_left

_BLUE, _INK, _MUTED = RGBColor(0x00, 0x72, 0xB2), RGBColor(0x22, 0x22, 0x22), RGBColor(0x55, 0x55, 0x55)
_TINT = "EAF3F9"
_TEXT_WIDTH, _TEXT_HEIGHT = Cm(17.4), Cm(24.5)  # the height leaves room for the footer, and for borders
_SHORTEST_PICTURE, _TALLEST_PICTURE = Cm(5), Cm(12)
_CHARACTER_WIDTH, _LINE_HEIGHT = 0.52, 1.2  # of the font's size; a little over Arial's
# Each style's size, colour and weight, and its space before and after, in points.
_LOOKS = {
    "Normal": (9.5, _INK, False, 0, 5),
    "Title": (18, _INK, True, 0, 6),
    "Heading 1": (12.5, _BLUE, True, 11, 3),
    "Lead": (11, _INK, False, 0, 3),
    "Answer": (11.5, _INK, True, 8, 10),
    "Note": (8.5, _MUTED, False, 4, 5),
    "Key figure": (13, _BLUE, True, 0, 0),
    "Table text": (9, _INK, False, 1, 1),
}
_TABLE_STYLE = "Light List Accent 1"
_CELL_MARGIN = Cm(0.08)  # Word's own would break words in a narrow column
_STYLES = {"body": "Normal", "lead": "Lead", "answer": "Answer", "note": "Note"}
_ROOMY_CHARACTERS = 55  # across a row of figures; with more, an amount in millions would break in two


def render(document: Document, fonts: Fonts, path: Path) -> None:
    word = docx.Document()
    _set_up(word, document, fonts)
    if document.logo:
        _picture(word, document.logo, document.logo_description, Cm(4), Cm(1.5)).alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _paragraph(word, document.title, "Title")
    if document.byline:
        _paragraph(word, document.byline, "Note")
    closing = 0
    for position, section in enumerate(document.sections, start=-len(document.first_page)):
        if position == document.closing_from:
            closing = len(word.paragraphs)
        if section.heading:
            heading = _paragraph(word, section.heading, "Heading 1")
            heading.paragraph_format.page_break_before = section is document.later_pages[0]
        for n, (block, following) in enumerate(zip_longest(section.blocks, section.blocks[1:])):
            _add(word, block, following, fonts, _room_on_page_one(document) if position < 0 else _TALLEST_PICTURE)
            if n < section.before_its_table:
                word.paragraphs[-1].paragraph_format.keep_with_next = True
            if isinstance(block, Table | KeyFigures) and isinstance(following, Table | KeyFigures):
                word.add_paragraph(style="Table text")  # Word joins tables that touch, under the first one's header
    for paragraph in word.paragraphs[closing:-1]:  # so that the last page is never nearly empty
        paragraph.paragraph_format.keep_with_next = True
    word.save(str(path))


def _room_on_page_one(document: Document) -> Length:
    """For its picture. Word cannot measure the words, so their height is estimated, on the high side."""

    def height(text: str, style: str, share: float = 1) -> float:
        points, _, _, before, after = _LOOKS[style]
        lines = math.ceil(len(text) * points * _CHARACTER_WIDTH / (_TEXT_WIDTH.pt * share))
        return before + lines * points * _LINE_HEIGHT + after if text else 0

    used = height(document.title, "Title") + height(document.byline, "Note") + Cm(1.8).pt * bool(document.logo)
    for section in document.first_page:
        used += height(section.heading, "Heading 1")
        for block in section.blocks:
            if isinstance(block, Paragraph):
                used += height(block.text, _STYLES[block.style])
            elif isinstance(block, Picture):
                used += height(block.caption, "Note")
            elif isinstance(block, KeyFigures):
                labels = (height(label, "Note", 0.8 / len(block.items)) for _, label in block.items)
                used += height("0", "Key figure") + max(labels)
    return Pt(min(max(_TEXT_HEIGHT.pt - used, _SHORTEST_PICTURE.pt), _TALLEST_PICTURE.pt))


def _set_up(word: Any, document: Document, fonts: Fonts) -> None:
    page, properties = word.sections[0], word.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(1.8)
    properties.title, properties.author = document.title[:255], document.author[:255]
    properties.language, properties.comments = document.language, ""
    for name in ("Lead", "Answer", "Note", "Key figure", "Table text"):
        word.styles.add_style(name, 1).base_style = word.styles["Normal"]
    other_scripts = fonts.families[-1] if fonts.families[1:] else "Arial"
    families = {"ascii": "Arial", "hAnsi": "Arial", "cs": other_scripts, "eastAsia": other_scripts}
    for name, (points, colour, bold, before, after) in _LOOKS.items():
        style = word.styles[name]
        style.font.color.rgb = colour
        set_size_and_weight(style.font, points, bold)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        style.paragraph_format.line_spacing = 1.0
        faces = style.element.get_or_add_rPr().get_or_add_rFonts()
        faces.attrib.clear()
        faces.attrib.update({qn(f"w:{script}"): family for script, family in families.items()})
    word.styles["Title"].element.rPr.remove_all("w:spacing")  # it would pull joined letters apart
    for margin in word.styles[_TABLE_STYLE].element.xpath(".//w:tblCellMar/*[self::w:left or self::w:right]"):
        margin.set(qn("w:w"), str(_CELL_MARGIN.twips))
    word.styles["Normal"].element.get_or_add_rPr().append(OxmlElement("w:lang", {qn("w:val"): document.language}))
    footer = page.footer.paragraphs[0]
    footer.style, footer.text = word.styles["Note"], f"{document.footer}\t"
    footer.paragraph_format.tab_stops.add_tab_stop(_TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    _add_field(footer, "PAGE")
    footer.add_run(" / ")
    _add_field(footer, "NUMPAGES")
    _make_a_box(word.styles["Answer"])


def _add_field(paragraph: Any, code: str) -> None:
    """Word fills it in as it lays out each page."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): code})
    field.append(paragraph.add_run("1")._r)
    paragraph._p.append(field)


def _make_a_box(style: Any) -> None:
    """Borders in the colour of the fill make its padding."""
    borders = OxmlElement("w:pBdr")
    for side in ("top", "left", "bottom", "right"):
        colour, eighths = (str(_BLUE), "24") if side == "left" else (_TINT, "4")
        look = {"val": "single", "sz": eighths, "space": "8", "color": colour}
        borders.append(OxmlElement(f"w:{side}", {qn(f"w:{key}"): value for key, value in look.items()}))
    style.paragraph_format.left_indent = style.paragraph_format.right_indent = Pt(10)
    # The format fixes the order: borders, shading, then spacing.
    properties = style.element.get_or_add_pPr()
    properties.insert(0, borders)
    properties.insert(1, OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:color"): "auto", qn("w:fill"): _TINT}))


def _add(word: Any, block: Block, following: Block | None, fonts: Fonts, tallest: Length) -> None:
    match block:
        case Paragraph():
            paragraph = _paragraph(word, block.text, _STYLES[block.style])
            paragraph.paragraph_format.keep_with_next = isinstance(following, Table | Bullets | Picture)
            paragraph.paragraph_format.keep_together = True
        case Bullets():
            for item in block.items:
                _paragraph(word, item, "List Bullet")
        case KeyFigures():
            table = word.add_table(2, len(block.items))
            is_crowded = len(block.items) * max(len(cell.text) for cell, _ in block.items) > _ROOMY_CHARACTERS
            for column, (cell, label) in enumerate(block.items):
                for run in _fill(table.cell(0, column), cell.text, "Key figure"):
                    run.font.size = Pt(10) if is_crowded else None
                _fill(table.cell(1, column), label, "Note")
        case Picture():
            paragraph = _picture(word, drawn(block, "png", fonts), block.description, _TEXT_WIDTH, tallest)
            paragraph.paragraph_format.keep_with_next, paragraph.alignment = True, WD_ALIGN_PARAGRAPH.CENTER
            _paragraph(word, block.caption, "Note")
        case Table():
            _table(word, block, has_note=isinstance(following, Paragraph) and following.style == "note")


def _paragraph(word: Any, text: str, style: str) -> Any:
    paragraph = word.add_paragraph(style=style)
    write(paragraph, text)
    return paragraph


def _fill(cell: Any, text: str, style: str) -> list[Any]:
    """Returns its runs."""
    cell.paragraphs[0].style = style
    return write(cell.paragraphs[0], text)


def _table(word: Any, block: Table, has_note: bool) -> None:
    table = word.add_table(len(block.rows) + 1, len(block.headers), _TABLE_STYLE)
    table.autofit = False
    table.rows[0]._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    widths = [int(_TEXT_WIDTH * share) for share in block.widths]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for number, (row, line) in enumerate(zip(table.rows, [block.headers, *block.texts], strict=True)):
        row._tr.get_or_add_trPr().insert(0, OxmlElement("w:cantSplit"))
        for position, (cell, text) in enumerate(zip(row.cells, line, strict=True)):
            runs = _fill(cell, text, "Table text")
            cell.width, paragraph = widths[position], cell.paragraphs[0]
            if position and not is_right_to_left(text):  # to Word, "right" means the end of the line
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.paragraph_format.keep_with_next = has_note or number < len(block.rows)
            for run in runs if number == 0 else ():
                run.font.color.rgb = RGBColor(0xFF, 0xFF, 0xFF)
                set_size_and_weight(run.font, 8, True)


def _picture(word: Any, png: bytes, description: str, width: Length, height: Length) -> Any:
    """As large as fits the box. Returns its paragraph."""
    paragraph = word.add_paragraph()
    shape = paragraph.add_run().add_picture(io.BytesIO(png))
    scale = min(width / shape.width, height / shape.height)
    shape.width, shape.height = int(shape.width * scale), int(shape.height * scale)
    shape._inline.docPr.set("descr", description)
    return paragraph
