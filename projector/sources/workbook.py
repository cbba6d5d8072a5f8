"""The cells of an xlsx workbook as text, as a person sees them."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

import fastexcel

from projector.language import marked, t
from projector.problems import InputError
from projector.sources.archive import check_unpacked_size

MAX_UNPACKED_MEGABYTES = 400
_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    KeyError,
    ValueError,
    EOFError,
    RuntimeError,
    ElementTree.ParseError,
    expat.ExpatError,
    fastexcel.FastExcelError,
)


def read_sheets(
    data: bytes, path: Path, max_rows: int, max_columns: int, wanted: str | None = None
) -> Iterator[tuple[str, list[list[str]]]]:
    """Each visible sheet's name and rows. With `wanted`, the other sheets are not read, and have no rows."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_unpacked_size(archive.infolist(), MAX_UNPACKED_MEGABYTES, path)
            percent_styles = _percent_styles(archive)
            workbook = fastexcel.read_excel(data)
            for name, member in _visible_sheets(archive):
                if wanted not in (None, name):
                    yield name, []
                    continue
                with archive.open(member) as xml:
                    special = _Scan(path, percent_styles, max_rows, max_columns).read(xml)
                yield name, _rows(workbook, name, special)
    except InputError:
        raise
    except _DAMAGED:
        raise InputError(path, t("is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV.")) from None


def _rows(workbook: fastexcel.ExcelReader, name: str, special: dict[tuple[int, int], str]) -> list[list[str]]:
    sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    rows = [list(row) for row in sheet.to_polars().fill_null("").iter_rows()]
    first = min((column.absolute_index for column in sheet.available_columns()), default=0)
    for (row, absolute), mark in special.items():
        column = absolute - first
        if row < len(rows) and 0 <= column < len(rows[row]):
            with suppress(ValueError):
                rows[row][column] = f"{100 * float(rows[row][column]):.15g}%" if mark == "%" else mark
    return rows


@dataclass
class _Scan:
    """Finds what the reader loses, by position: "%" where a cell holds 0.558 and shows 55.8%, and errors like #DIV/0!.

    The reader fills the whole rectangle between the furthest cells, so its size is checked here first.
    """

    path: Path
    percent_styles: set[str]
    max_rows: int
    max_columns: int
    special: dict[tuple[int, int], str] = field(default_factory=dict)
    row: int = 0
    column: int = 0
    address: str | None = None
    is_error: bool = False

    def read(self, xml: IO[bytes]) -> dict[tuple[int, int], str]:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler, parser.buffer_text = self._start, self._text, True
        parser.ParseFile(xml)
        return self.special

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        # A row or a cell with no address follows the one before it.
        match name.rpartition(":")[2]:
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            case "c":
                self.column, self.is_error = self.column + 1, attributes.get("t") == "e"
                self.address = attributes.get("r")
                if address := self.address:
                    letters = address.rstrip("0123456789")
                    self.row, self.column = int(address[len(letters) :]), _column_number(letters)
                if self.is_error or attributes.get("s", "0") in self.percent_styles:
                    self.special[self.row - 1, self.column - 1] = "#ERROR" if self.is_error else "%"
            case "v" | "is" if self.row > self.max_rows or self.column > self.max_columns:
                cell = self.address or t("{column} of row {row}", column=self.column, row=self.row)
                template = marked(
                    "has a value in cell {cell}, past the limit of {max_rows:,} rows and {max_columns} columns."
                )
                raise InputError(
                    self.path, t(template, cell=cell, max_rows=self.max_rows, max_columns=self.max_columns)
                )

    def _text(self, text: str) -> None:
        if self.is_error and text.startswith("#"):
            self.special[self.row - 1, self.column - 1] = text[:20]


@lru_cache(maxsize=1000)
def _column_number(letters: str) -> int:
    number = 0
    for letter in letters[:4].upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT_FORMATS | {
        entry.get("numFmtId")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        # A quoted or escaped sign is only decoration.
        if "%" in re.sub(r'"[^"]*"|\\.', "", entry.get("formatCode", ""))
    }
    cells = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(position) for position, style in enumerate(cells) if style.get("numFmtId") in formats}


def _visible_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), None)]
        if sheet.get("state", "visible") == "visible" and "chartsheets/" not in target:
            yield sheet.get("name", ""), target.lstrip("/") if target.startswith("/") else f"xl/{target}"
