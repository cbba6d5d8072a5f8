"""The brief as a workbook: its sentences on one sheet, each table on its own, and the inputs."""

import io
import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter

from projector.report.brief.document import Bullets, Cell, Document, KeyFigures, Paragraph, Picture, Table
from projector.report.plots.fonts import Fonts
from projector.report.text.direction import embedded, has_right_to_left, is_right_to_left

_BLUE = "#0072B2"
_TEXT_COLUMN, _LINE_POINTS = 95, 15  # characters; the height of a line
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = 1, 2  # a cell's reading order, which otherwise follows its first letter
Style = Callable[..., Any]


def render(document: Document, fonts: Fonts, path: Path) -> None:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": document.title, "author": document.author})
        style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
        _summary(_sheet(book, document.summary_name), document, style)
        tables = [*(block for block in document.blocks if isinstance(block, Table)), *document.sheets()]
        for table in {table.name: table for table in tables}.values():  # a fuller sheet replaces a page's table
            _table(_sheet(book, table.name), table, style)
    path.write_bytes(output.getvalue())


def _sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    return sheet


def _put(sheet: Any, row: int, column: int, cell: Cell, style: Style, **look: Any) -> None:
    # write_string never makes a formula or a link, whatever the text starts with.
    if cell.is_total:
        look |= {"bold": True, "top": 1}
    if cell.formula:
        shown = cell.text if cell.value is None else cell.value
        sheet.write_formula(row, column, cell.formula, style(num_format=cell.number_format, **look), shown)
    elif cell.value is None:
        text = cell.text
        if is_right_to_left(text):
            look |= {"reading_order": _RIGHT_TO_LEFT, "align": "right"}
        elif has_right_to_left(text):
            text, look = embedded(text), {"reading_order": _LEFT_TO_RIGHT, "align": "left"} | look
        sheet.write_string(row, column, text, style(text_wrap=True, **look))
    else:
        sheet.write_number(row, column, cell.value, style(num_format=cell.number_format, **look))


def _summary(sheet: Any, document: Document, style: Style) -> None:
    lines: list[tuple[str, Cell | None, dict[str, Any]]] = [(document.title, None, {"bold": True, "font_size": 14})]
    if document.byline:
        lines.append((document.byline, None, {}))
    for section in document.sections:
        if section.heading:
            lines += [("", None, {}), (section.heading, None, {"bold": True, "font_color": _BLUE})]
        for block in section.blocks:
            match block:
                case Paragraph():
                    lines.append((block.text, None, {"bold": block.style == "answer"}))
                case Bullets():
                    lines += [(item, None, {}) for item in block.items]
                case KeyFigures():
                    lines += [(label, cell, {}) for cell, label in block.items]
                case Picture():
                    lines.append((block.description, None, {}))
                case Table():
                    lines.append((f"\u2192 {block.name}", None, {"italic": True}))
    lines += [("", None, {}), (document.footer, None, {"font_color": "#555555"})]
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, _TEXT_COLUMN)
    sheet.set_column(1, 1, 16)
    for row, (text, cell, look) in enumerate(lines):
        size = look.get("font_size", 11) / 11 * (1.15 if look.get("bold") else 1)
        sheet.set_row(row, _LINE_POINTS * size * max(math.ceil(len(text) * size / _TEXT_COLUMN), 1))
        _put(sheet, row, 0, Cell(text), style, **look)
        if cell:
            _put(sheet, row, 1, cell, style, bold=True)


def _table(sheet: Any, table: Table, style: Style) -> None:
    rows = table.all_rows or table.rows
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.set_row(0, 3 * _LINE_POINTS)
    for column, header in enumerate(table.headers):
        cells = [row[column] for row in rows]
        side = "right" if any(cell.value is not None for cell in cells) else "left"
        sheet.set_column(column, column, min(max(16, *(len(cell.text) + 3 for cell in cells[:500])), 48))
        _put(sheet, 0, column, Cell(header), style, bold=True, font_color="white", bg_color=_BLUE, align=side, indent=1)
        for row, cell in enumerate(cells, start=1):
            _put(sheet, row, column, cell, style, align=side, indent=1)
