"""The one table reader: CSV, TSV or xlsx as people save them, to columns of text under normalised headers."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path

import polars as pl

from projector.language import marked, t
from projector.problems import InputError, Note, Problem, listed, nearest, option, quoted, shorten, suggest
from projector.sources.text import decode, read_bytes

MAX_MEGABYTES = 50
MAX_ROWS = 200_000
MAX_COLUMNS = 300
_HEADER_WITHIN_ROWS = 50
_DELIMITERS = ",;\t|"
_FOOTNOTE = re.compile(r"\s*(?:[#*]|(?:sources?|notes?)\b)", re.IGNORECASE)
_UNCLEAR = marked('The column "{name}" is unclear and not used. {hint}')
_UNKNOWN = marked('The column "{name}" is unknown and not used. {hint}')

Row = tuple[int, list[str]]  # the line or row number, and the cells


@dataclass(frozen=True)
class Meaning:
    """What a header that is no key stands for; or the question to ask, if that is not clear."""

    key: str | None
    scale: float = 1  # what one unit of the column counts
    question: str = ""  # marked, since meanings are cached
    year: int | None = None  # that the header dates its figures to
    narrowness: float | None = None  # of the places that it names, as a district is narrower than a region
    is_tentative: bool = False  # it gives way to another header for its key, and is left out if a cell is unfit


@dataclass(frozen=True)
class Vocabulary:
    """The headers that a table may have."""

    keys: Collection[str]
    meaning_of: Callable[[str], Meaning | None]
    settle: Callable[[list[Meaning | None]], list[Meaning | None]] = list  # a header's meanings, seen together

    def meaning(self, header: str) -> Meaning | None:
        return Meaning(header) if header in self.keys else self.meaning_of(header)

    def __contains__(self, key: object) -> bool:
        return bool((meaning := self.meaning(str(key))) and meaning.key)


@dataclass
class Table:
    path: Path
    columns: dict[str, pl.Series]  # the known ones, as trimmed text
    lines: list[int]  # each row's number, as an editor or a spreadsheet shows it
    problems: list[Problem] = field(default_factory=list)  # rows that had to be left out
    warnings: list[str] = field(default_factory=list)
    line_word: str = "line"
    meanings: dict[str, Meaning] = field(default_factory=dict)  # of the headers, by key
    unused: list[str] = field(default_factory=list)  # headers

    def cells(self, key: str) -> pl.Series:
        """Empty ones, if there is no such column."""
        return self.columns[key] if key in self.columns else pl.repeat("", len(self.lines), eager=True).alias(key)


def header_key(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", cell[:200]).strip(" \t\n\"'\ufeff\u200b").casefold())


def read_table(path: Path, known: Vocabulary, required: Sequence[str], sheet: str | None = None) -> Table:
    """The header is the row that names the most `known` columns; what stands above it is a title."""
    rows = read_rows(path, known, sheet)
    score, position = find_header(rows, known)
    if not score:
        raise InputError(path, t("has no header row with columns such as {names}.", names=listed(required)))
    header_line, header = rows[position]
    above, earlier = find_header(rows[: max(position - 1, 0)], known)
    if above > 1:
        template = marked("has two headers, on lines {first} and {header_line}. Make it one table.")
        raise InputError(path, t(template, first=rows[earlier][0], header_line=header_line))
    table = Table(path, {}, [])
    keys = read_header(table, header_line, header, known, required)
    body = _data_rows(rows[position + 1 :], header, table)
    if not body and not table.problems:
        raise InputError(path, t("has a header but no rows."))
    table.lines = [line for line, _ in body]
    columns = list(zip_longest(header, *(cells for _, cells in body), fillvalue=""))
    for key, cells in zip(keys, columns, strict=False):
        if key:
            table.columns[key] = trimmed(pl.Series(key, cells[1:], dtype=pl.String))
    if unnamed := [str(n + 1) for n, name in enumerate(header) if not name.strip() and any(columns[n])]:
        table.warnings.append(t("Column {names} has no header and is not used.", names=listed(unnamed)))
    return table


def too_large(file: Path | str) -> InputError:
    template = marked("is past the limit of {max_rows:,} rows and {max_columns} columns.")
    return InputError(file, t(template, max_rows=MAX_ROWS, max_columns=MAX_COLUMNS))


def trimmed(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.strip_chars("\u200b")


def read_rows(path: Path, known: Container[str], sheet: str | None) -> list[Row]:
    """The rows of the one sheet that holds a table."""
    sheets = read_sheets_of(path, known, sheet, option("sheet"))
    tables = [name for name, rows in sheets.items() if find_header(rows, known)[0] > 1]
    if len(tables) > 1:
        message = t(
            "has a table on each of the sheets {names}. Choose one with {option}.",
            names=listed(tables),
            option=option("sheet"),
        )
        raise InputError(path, message)
    return sheets[tables[0]] if tables else next(iter(sheets.values()), [])


def read_sheets_of(path: Path, known: Container[str], wanted: str | None, option: str) -> dict[str, list[Row]]:
    """The rows that are not blank, of the wanted sheet or else of each. A text file is one sheet with no name.

    `known` headers tell which delimiter a text file has; `option` is how the user names a sheet.
    """
    data = read_bytes(path, MAX_MEGABYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = t("is an old xls workbook, or has a password. Save it as xlsx or CSV, with no password.")
        raise InputError(path, message)
    if not data.startswith(b"PK\x03\x04"):
        if wanted is not None:
            raise InputError(path, t("is not a workbook, so it has no sheets. Leave out {option}.", option=option))
        return {"": _text_rows(decode(data, path), path, known)}
    from projector.sources.workbook import read_sheets

    sheets = {
        name: [(number, cells) for number, cells in enumerate(rows, start=1) if "".join(cells).strip()]
        for name, rows in read_sheets(data, path, MAX_ROWS + _HEADER_WITHIN_ROWS, MAX_COLUMNS, wanted)
    }
    if wanted is not None and wanted not in sheets:
        raise InputError(path, t('has no sheet named "{wanted}". {hint}', wanted=wanted, hint=suggest(wanted, sheets)))
    return sheets if wanted is None else {wanted: sheets[wanted]}


def find_header(rows: Iterable[Row], known: Container[str]) -> tuple[int, int]:
    """How many known columns the best row names, and its position."""
    scores = [
        sum(key in known for key in {header_key(cell) for cell in cells[:MAX_COLUMNS]})
        for _, cells in islice(rows, _HEADER_WITHIN_ROWS)
    ]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _text_rows(text: str, path: Path, known: Container[str]) -> list[Row]:
    head = "\n".join(line[:10_000] for line in text[:500_000].split("\n")[:_HEADER_WITHIN_ROWS])

    def score(delimiter: str) -> tuple[int, int]:
        """By the headers that it finds, and then by the lines that have it."""
        lines = [line.split(delimiter) for line in head.split("\n")]
        return find_header(enumerate(lines), known)[0], sum(len(cells) > 1 for cells in lines)

    delimiter = max(_DELIMITERS, key=score)
    # Strictness would refuse a space after a closing quote; an open quote is caught by its run of lines instead.
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(
                "\n" in c and c.count(delimiter) >= max(len(cells) - 1, 1) for c in cells
            ):
                raise csv.Error
            if "".join(cells).strip():
                rows.append((line, cells))
            if len(rows) > MAX_ROWS + _HEADER_WITHIN_ROWS or len(cells) > MAX_COLUMNS:
                raise too_large(path)
            line = reader.line_num + 1
    except csv.Error:
        message = t("line {line} opens a quotation mark that is not closed, or has a huge cell.", line=line)
        raise InputError(path, message) from None
    return rows


def read_header(
    table: Table, line: int | None, header: Sequence[str], known: Vocabulary, required: Sequence[str]
) -> list[str]:
    """Each column's key, or "" with a warning for one that is not used. A missing or repeated key is an error."""
    typed = [header_key(cell) for cell in header]
    meanings = known.settle([known.meaning(key) for key in typed])
    firm = {meaning.key for meaning in meanings if meaning and not meaning.is_tentative}
    meanings = [None if own and own.is_tentative and own.key in firm else own for own in meanings]
    claims = Counter(meaning.key for meaning in meanings if meaning)
    keys, readings, messages = [], [], []
    for cell, own, meaning in zip(header, typed, meanings, strict=True):
        name, key = shorten(cell.strip()), meaning.key if meaning else None
        if meaning and key and (own == key or claims[key] == 1):
            table.meanings[key] = meaning
            if own != key:
                readings.append(_reading(name, meaning))
            keys.append(key)
            continue
        keys.append("")
        if key and key not in typed:
            hint = _which_is(key, header, meanings)
            if key in required:
                messages.append(hint)
        else:
            hint = _hint(own, meaning, known)
        if own:
            table.unused.append(name)
            table.warnings.append(t(_UNCLEAR if meaning else _UNKNOWN, name=name, hint=hint).strip())
    messages += _repeated_or_missing(keys, typed, required, claims)
    if messages:
        raise InputError(table.path, [Problem(message, line=line) for message in dict.fromkeys(messages)])
    if readings:
        table.warnings.insert(0, Note(t("Columns were read so: {readings}.", readings=t("; ").join(readings))))
    return keys


def _reading(name: str, meaning: Meaning) -> str:
    if meaning.scale == 1:
        return t('"{name}" as {key}', name=name, key=meaning.key)
    return t('"{name}" as {key} times {scale:,.0f}', name=name, key=meaning.key, scale=meaning.scale)


def _which_is(key: str, header: Sequence[str], meanings: list[Meaning | None]) -> str:
    rivals = [cell for cell, meaning in zip(header, meanings, strict=True) if meaning and meaning.key == key]
    names = listed(quoted(shorten(cell.strip())) for cell in rivals)
    return t("Which of {names} is the {key}? Name that one {key}.", names=names, key=key)


def _hint(typed: str, meaning: Meaning | None, known: Vocabulary) -> str:
    if meaning:
        return t(meaning.question)
    return suggest(typed, known.keys) if nearest(typed, known.keys) else ""


def _repeated_or_missing(
    keys: list[str], typed: list[str], required: Sequence[str], claims: Container[str | None]
) -> Iterator[str]:
    for key, count in Counter(filter(None, keys)).items():
        if count > 1:
            yield t("there are {count} columns named {key}; keep one.", count=count, key=key)
    found = shorten(", ".join(filter(None, typed)))
    for key in required:
        if key not in claims:
            yield t("there is no column named {key}. The header has: {found}", key=key, found=found)


def _above_footnotes(rows: list[Row], table: Table) -> list[Row]:
    end = len(rows)
    while end and sum(bool(cell.strip()) for cell in rows[end - 1][1]) == 1:
        end -= 1
    # A lone name may be a place whose values are all missing, so a footnote must be set off or be marked as one.
    for position, (line, cells) in enumerate(rows[end:], start=end):
        if _FOOTNOTE.match("".join(cells)) or len(cells) == 1 or (position and line > rows[position - 1][0] + 1):
            text = shorten("".join(cells).strip())
            message = t('Line {line} and any below it were taken for footnotes: "{text}"', line=line, text=text)
            table.warnings.append(message)
            return rows[:position]
    return rows


def _data_rows(rows: list[Row], header: list[str], table: Table) -> list[Row]:
    """The rows without footnotes, tag rows and repeats of the header. A row too long to trust is a problem."""
    width = len(header)
    rows = _above_footnotes(rows, table) if width > 1 else rows
    body, short = [], []
    padded = len({len(cells) for _, cells in rows}) == 1  # every row ends with the same spare delimiters
    for line, cells in rows:
        if cells == header or (cells[0][:1] == "#" and all(not c or c[0] == "#" for c in cells[1:])):
            continue
        if len(cells) > width and (not padded or "".join(cells[width:]).strip()):
            message = t(
                "it has {count} cells, but the header has {width}. A decimal comma, or a comma in a name, needs "
                "quotes around the cell.",
                count=len(cells),
                width=width,
            )
            table.problems.append(Problem(message, line=line))
            continue
        if len(cells) < width and "".join(header[len(cells) :]).strip():
            short.append(line)
        body.append((line, cells))
    if short:
        if short[1:]:
            template = marked(
                "Line {line} (and {count} more) has fewer cells than the header; the last columns were taken to be "
                "empty."
            )
        else:
            template = marked("Line {line} has fewer cells than the header; the last columns were taken to be empty.")
        table.warnings.append(t(template, line=short[0], count=len(short) - 1))
    if len(body) > MAX_ROWS:
        message = t("has {count:,} rows; the limit is {max_rows:,}.", count=len(body), max_rows=MAX_ROWS)
        raise InputError(table.path, message)
    return body
