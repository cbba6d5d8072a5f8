"""What a brief is made of. Every sentence and number in it is final; a renderer only lays it out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar

import plotnine as p9

from projector.report.text.labels import sentences

_CLOSING_SECTIONS, _MOST_OPENING_PARAGRAPHS = 2, 2
_WIDEST_CHARACTERS = 26  # a longer cell wraps


@dataclass(frozen=True)
class Cell:
    text: str
    value: float | None = None  # unrounded, for a workbook
    number_format: str = "General"
    formula: str = ""  # ours alone, and never made from the user's text
    is_total: bool = False


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    style: str = "body"  # or "lead", "answer" or "note"


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: list[str]


@dataclass(frozen=True)
class KeyFigures:
    kind: ClassVar[str] = "figures"
    items: list[tuple[Cell, str]]  # each with its label


@dataclass(frozen=True)
class Picture:
    kind: ClassVar[str] = "picture"
    draw: Callable[[], p9.ggplot]  # called for each width that a renderer needs
    description: str
    caption: str


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    name: str  # short enough for a sheet
    headers: list[str]  # with their units
    rows: list[list[Cell]]
    all_rows: list[list[Cell]] | None = None  # where a page has room for only some

    @property
    def texts(self) -> list[list[str]]:
        return [[cell.text for cell in row] for row in self.rows]

    @property
    def has_long_names(self) -> bool:
        return any(len(row[0].text) > 12 for row in self.rows)

    @property
    def widths(self) -> list[float]:
        """Each column's share of the page, by its longest cell or the longest word of its header."""
        needed = [
            min(max(1, *(len(row[n].text) for row in self.rows), *map(len, header.split())), _WIDEST_CHARACTERS) + 3
            for n, header in enumerate(self.headers)
        ]
        return [width / sum(needed) for width in needed]


Block = Paragraph | Bullets | KeyFigures | Picture | Table


def note(*texts: str | None) -> list[Block]:
    """One paragraph of small print, or nothing if there is no text."""
    return [Paragraph(text, "note")] if (text := sentences(*texts)) else []


def bullets(items: list[str]) -> list[Block]:
    return [Bullets(items)] if items else []


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: list[Block]

    @property
    def before_its_table(self) -> int:
        """How many paragraphs lead from the heading to a table. They stay on the table's page."""
        opening = enumerate(self.blocks[: _MOST_OPENING_PARAGRAPHS + 1])
        position, block = next(((n, own) for n, own in opening if not isinstance(own, Paragraph)), (0, None))
        return position if isinstance(block, Table) else 0


@dataclass(frozen=True)
class Document:
    language: str
    title: str
    byline: str
    author: str
    logo: bytes | None  # PNG
    logo_description: str
    first_page: list[Section]
    later_pages: list[Section]
    sheets: Callable[[], list[Table]]  # for a workbook only, and slow to make
    summary_name: str
    footer: str

    @property
    def sections(self) -> list[Section]:
        return self.first_page + self.later_pages

    @property
    def closing_from(self) -> int:
        """The position among the later pages of the sections that stay together at the end."""
        return max(len(self.later_pages) - _CLOSING_SECTIONS, 0)

    @property
    def blocks(self) -> list[Block]:
        return [block for section in self.sections for block in section.blocks]

    def texts(self) -> Iterator[str]:
        yield from (self.title, self.byline)
        for block in self.blocks:
            match block:
                case Paragraph():
                    yield block.text
                case Bullets():
                    yield from block.items
                case Table():
                    yield from (*block.headers, *(text for row in block.texts for text in row))
