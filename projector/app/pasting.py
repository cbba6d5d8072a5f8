"""Where each cell that is pasted from a spreadsheet goes in a grid."""

import csv
import io
import json
import math
import re
import unicodedata
from itertools import pairwise

from projector.app.forms.grid import Cells, Grid, heading_words
from projector.app.pasted_units import from_units, in_full, scale_in
from projector.app.typed import cell_number
from projector.language import t
from projector.problems import RunError

# The whole of a label that adds up other rows or columns. Kept, it would count them twice.
_TOTAL = re.compile(
    r"((grand|sub|sous) ?)?(total|totals|totaux|sum|somme|ensemble)"
    r"( (general|cost|costs|funding|modern|methods?|des? \w+|du \w+))*"
    r"|((any|all) )?(modern|traditional) methods?|(any|all) methods?"
    r"|methodes (modernes|traditionn?elles)|not (currently )?using|n utilise pas.*"
    r"|(toutes?|n importe quelle|une) (les )?methodes?( modernes?| traditionn?elles?)?"
)
MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 500, 130, 500_000
_NUMBER, _YEAR = re.compile(r"(\W|[A-Z])*\d[\d\s.,']*(\W|[A-Z])*"), re.compile(r"(FY ?)?(19|20)\d\d")
_CSV_LINE = re.compile(r"[^,]*[^\W\d_][^,\d]*,|(19|20)\d\d,[^,]*,")  # a name or a year, and then a comma
_NO_FIGURE = re.compile(r"(?i)\W+|#.*|n\W?[ad]\W?")
_SUM_WITHIN = 0.011  # of the sum, for figures that were rounded
_HEADING_WITHIN_ROWS = 5
_NO_PLACE, _LEFT_OUT, _EITHER = -1, -2, -3  # the last is a column that the grid chooses for each row


def with_paste(grid: Grid, entry: str) -> str:
    """A grid's cells, from the browser's entry. That has any `paste`, or a column that is placed as `units`."""
    sent = json.loads(entry)
    cells = Cells(sent["rows"], sent["extra"])
    if "units" in sent and grid.either:
        cells = from_units(grid.either, cells, sent["units"], len(grid.columns))
    return str(pasted(grid, cells, *sent["paste"]) if "paste" in sent else cells)


def pasted(grid: Grid, cells: Cells, row: int, column: int, text: str) -> Cells:
    """Headings choose the columns, and names or years the rows. Without them, the cells fall from the one in focus.

    A column that has no place is kept at the right, for the user to place or leave out.
    """
    table = _rows_in(text) if len(text) <= MAX_CHARACTERS else None
    if table is None or len(table) > MAX_ROWS or (table and len(table[0]) > MAX_COLUMNS):
        message = t(
            "Nothing was pasted: the limit is {rows} rows and {columns} columns.", rows=MAX_ROWS, columns=MAX_COLUMNS
        )
        raise RunError(message)
    if grid.may_be_across and len(table) <= 2 and len(table[-1:] and table[-1]) >= len(grid.values):
        table = [list(turned) for turned in zip(*table, strict=True)]
    table = _without_margin(grid, table)
    headings, body = _headings_and_body(grid, table)
    if not any(map(any, body)):
        return cells
    places, is_named = _places(grid, headings, [own for own in body if any(own)], column)
    amounts = [
        n
        for n, own in enumerate(places)
        if own in (_EITHER, _NO_PLACE) or (own > 0 and grid.columns[own].kind == "amount")
    ]
    above = table[: len(table) - len(body)]
    body = in_full(body, above, amounts, scale_in(above) if grid.has_years else 1)
    table, filled = body, [own for own in body if any(own)]
    extra = list(cells.extra)
    for source, place in enumerate(places):
        if place == _NO_PLACE and any(own[source] for own in filled):
            places[source] = len(grid.columns) + len(extra)
            extra.append(headings[source] if headings else "")
    rows = [own + [""] * (len(extra) - len(cells.extra)) for own in cells.rows]
    blank = [""] * (len(grid.columns) + len(extra))
    if is_named:
        _merge_by_name(grid, rows, filled, places, blank)
    else:
        for position, own in enumerate(table, start=0 if headings else row):
            rows += [list(blank) for _ in range(position + 1 - len(rows))]
            _fill(grid, rows[position], own, places)
    return Cells(rows, extra)


def _rows_in(text: str) -> list[list[str]]:
    lines = unicodedata.normalize("NFC", text).replace("\0", "").lstrip("\ufeff").rstrip("\r\n")
    is_csv = "\n" in lines and all(_CSV_LINE.match(line) for line in lines.splitlines()[:2] if line)
    delimiter = next((own for own in "\t;" if own in lines), "," if is_csv else "\t")
    try:
        rows = list(csv.reader(io.StringIO(lines, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:  # a quote that is part of a name
        rows = [line.split(delimiter) for line in lines.splitlines()]
    rows = [row[: MAX_COLUMNS + 1] for row in rows[: MAX_ROWS + 1]]
    width = max(map(len, rows), default=0)
    return [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in rows]


def _without_margin(grid: Grid, table: list[list[str]]) -> list[list[str]]:
    """Empty columns before the names are a sheet's margin. Before figures, they are empty cells."""
    columns = list(zip(*table, strict=True))
    first = next((n for n, cells in enumerate(columns) if any(cells)), 0)
    return [row[first:] for row in table] if first and grid.are_names(columns[first]) else table


def _column_named(grid: Grid, heading: str) -> int:
    words = heading_words(heading)
    if grid.has_years and _TOTAL.fullmatch(words):
        return _LEFT_OUT
    if exact := [n for n, own in enumerate(grid.columns) if words and words == heading_words(own.heading)]:
        return exact[0]
    if grid.doubts(heading):
        return _NO_PLACE
    alike = (n for n, own in enumerate(grid.columns) if own.pattern and re.search(own.pattern, words))
    return next(alike, _EITHER if grid.either and re.search(grid.either.pattern, words) else _NO_PLACE)


def _headings_and_body(grid: Grid, table: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    """Headings are words or years, above the first figure. A title may stand above them."""
    for position, (row, below) in enumerate(pairwise([*table[:_HEADING_WITHIN_ROWS], []])):
        numbers = [cell for cell in row if _NUMBER.fullmatch(cell) and scale_in([[cell]]) == 1]
        numbers = [cell for cell in numbers if not _YEAR.fullmatch(cell) or not grid.has_years]
        if numbers or grid.key_of(row[0]) in grid.keys:
            break
        names_a_column = any(_column_named(grid, cell) != _NO_PLACE for cell in row[len(row) > 1 :])
        is_all_words = len(row) > 1 and all(row[1:]) and not any(map(_NO_FIGURE.fullmatch, row))
        if names_a_column or (is_all_words and any(map(_NUMBER.fullmatch, below))):
            return row, table[position + 1 :]
    return [], table


def _places(grid: Grid, headings: list[str], rows: list[list[str]], column: int) -> tuple[list[int], bool]:
    """The grid's column for each pasted one; and whether the rows have names."""
    width, is_text = len(rows[0]), grid.are_names(own[0] for own in rows)
    if headings:
        places = [_column_named(grid, heading) for heading in headings]
        if is_text and (0 not in places or places[0] == 0) and (width > 1 or places[0] < 0):
            places[0] = 0
        elif places == [_NO_PLACE]:
            places = [column]
        places = [_NO_PLACE if own in places[:n] and own != _LEFT_OUT else own for n, own in enumerate(places)]
        if grid.either and {grid.either.first, grid.either.first + 1} & set(places):  # it would be counted twice
            places = [_NO_PLACE if own == _EITHER else own for own in places]
        return places, 0 in places
    is_named = (is_text and (width > 1 or column == 0)) or (column == 0 and grid.can_grow)
    places = [0] * is_named + list(range(max(column, 1), max(column, 1) + width - is_named))
    if is_named and grid.either and places[-1] == grid.either.first and column < grid.either.first:
        places[-1] = _EITHER
    if grid.whole_sums and places == [0, grid.whole_column] and column == 0 and not _adds_up(grid, rows):
        places[-1] = _NO_PLACE  # these could as well be prices
    return [own if own < len(grid.columns) else _NO_PLACE for own in places], is_named


def _adds_up(grid: Grid, rows: list[list[str]]) -> bool:
    figures = [cell_number(row[1], False, None) for row in rows if not _TOTAL.fullmatch(heading_words(row[0]))]
    total = sum(own for own in figures if isinstance(own, float))
    return any(math.isclose(total, own, rel_tol=_SUM_WITHIN) for own in grid.whole_sums)


def _merge_by_name(
    grid: Grid, rows: list[list[str]], table: list[list[str]], places: list[int], blank: list[str]
) -> None:
    """A row with a known name is updated, and any other is added, so that no line is overwritten by another."""
    while len(rows) > len(grid.values) and not any(rows[-1]):
        rows.pop()
    for row in rows if grid.whole_column in places else ():
        row[grid.whole_column or 0] = ""
    free = {grid.key_of(row[0]): row for row in reversed(rows) if row[0]}
    for own in table:
        name = own[places.index(0)]
        is_a_subheading = len(own) > 1 and not grid.can_grow and sum(map(bool, own)) == 1 and grid.key_of(name) is None
        if _TOTAL.fullmatch(heading_words(name)) or (name and is_a_subheading):
            continue
        if (key := grid.key_of(name)) is not None and key in free:
            row = free.pop(key)
        else:
            rows.append(row := [name, *(own.default for own in grid.columns[1:]), *blank[len(grid.columns) :]])
        _fill(grid, row, own, [_LEFT_OUT if place == 0 else place for place in places])


def _fill(grid: Grid, row: list[str], cells: list[str], places: list[int]) -> None:
    for cell, place in zip(cells, places, strict=True):
        if place == _EITHER and grid.either:
            place = grid.either.column_for(row[0])
        if place >= 0:
            row[place] = cell
