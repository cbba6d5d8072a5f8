"""The scale, the currency or the unit that a pasted table gives in its headings, written into its cells."""

import re
from collections.abc import Iterable
from contextlib import suppress

from projector.app.forms.grid import Cells, Either
from projector.app.typed import box_text, cell_number, currency_in, decimal_mark_of
from projector.language import t
from projector.problems import InputError

Rows = list[list[str]]

_SCALES = (
    (r"\b(billions?|milliards?|bn)\b", 1e9),
    (r"\b(millions?|mn|mio)\b|\(m\)|[$\u20ac] ?m\b", 1e6),
    (r"\bcrores?\b", 1e7),
    (r"\b(lakhs?|lacs?)\b", 1e5),
    (r"\b(thousands?|milliers)\b|(?<!\d)['\u2019( ]000s?\b", 1e3),
)


def scale_in(above: Rows) -> float:
    """What one unit counts."""
    text = " ".join(cell for row in above for cell in row)
    return next((scale for pattern, scale in _SCALES if re.search(pattern, text, re.IGNORECASE)), 1)


def in_full(body: Rows, above: Rows, columns: list[int], scale: float) -> Rows:
    """A cell that cannot be read keeps its scale beside it, so that it is marked."""
    mark, of_all = decimal_mark_of(row[n] for row in body for n in columns), _currency_of(row[0] for row in above)
    currencies = {n: _currency_of(row[n] for row in reversed(above)) or of_all for n in columns}

    def full(cell: str, currency: str | None) -> str:
        with suppress(InputError):
            if (number := cell_number(cell, True, mark)) is None:
                return cell
            if not isinstance(number, str) and scale != 1:
                cell, currency = box_text(round(number * scale, 2)), currency_in(cell) or currency
            if not isinstance(number, str):
                return f"{cell} {currency}" if currency and not currency_in(cell) else cell
        return cell if scale == 1 else f"{cell} \u00d7 {box_text(scale)}"

    return [[full(cell, currencies[n]) if n in columns else cell for n, cell in enumerate(row)] for row in body]


def from_units(either: Either, cells: Cells, column: int, width: int) -> Cells:
    """Places a waiting column of prices for one unit. A cell that cannot be worked out goes on waiting."""
    rows, mark = [list(row) for row in cells.rows], decimal_mark_of(row[column] for row in cells.rows)
    for row in rows:
        with suppress(InputError):
            price, units = cell_number(row[column], True, mark), either.units_for(row[0])
            if isinstance(price, float) and (units or not price):
                cost = f"{box_text(price * units, 2)} {currency_in(row[column]) or ''}"
                row[either.column_for(row[0])], row[column] = cost.strip(), ""
    if any(row[column] for row in rows):
        asked = t("Is this price for a whole year?")
        return Cells(rows, [asked if n == column else heading for n, heading in enumerate(cells.extra, width)])
    extra = [heading for n, heading in enumerate(cells.extra, width) if n != column]
    return Cells([row[:column] + row[column + 1 :] for row in rows], extra)


def _currency_of(headings: Iterable[str]) -> str | None:
    """In a heading that is all in capitals, a word such as ALL or SUR is no currency unless it is in brackets."""
    texts = (
        " ".join(re.findall(r"\(.*?\)|\W", own)) if re.search(r"[A-Z]{2} [A-Z]{2}", own) and own.isupper() else own
        for own in headings
    )
    return next(filter(None, map(currency_in, texts)), None)
