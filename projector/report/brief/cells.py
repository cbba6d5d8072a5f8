"""Numbers as cells: rounded for a page, and whole for a workbook."""

import math
from collections.abc import Callable, Iterable, Sequence

from projector.language import numeral, plural, t
from projector.report.brief.document import Cell, Table
from projector.report.text.numbers import figure, signed
from projector.results.views import Row

Column = tuple[str, Callable[[Row], Cell]]  # the header, and the cell of a row

_MOST_YEARS = 14  # on a page
_NOTHING = Cell("\u2013")


def decimal(value: float | None, places: int) -> Cell:
    if value is None:
        return _NOTHING
    return Cell(numeral(round(value, places) + 0.0, f".{places}f"), value, f"0.{'0' * places}".rstrip("."))


def change(value: float | None, places: int) -> Cell:
    digits = f"0.{'0' * places}"
    return _NOTHING if value is None else Cell(signed(value, places), value, f"+{digits};-{digits};{digits}")


def people(value: float | None) -> Cell:
    """Three significant figures: the projection supports no more."""
    if value is None:
        return _NOTHING
    return Cell(numeral(round(float(f"{value:.3g}")) + 0.0, ",.0f"), value, "#,##0")


def in_ten(chance: float | None) -> Cell:
    if chance is None:
        return _NOTHING
    count = int(10 * chance + 0.5)
    return Cell({0: "< ", 10: "> "}.get(count, "") + t("{count} in 10", count=min(max(count, 1), 9)))


def with_unit(key: str, value: float) -> Cell:
    formats = {"package": "0%", "year": "0.0", "tfr": "0.00"}
    whole = "#,##0" if abs(value) >= 1000 else "0.000"
    return Cell(figure(key, value), value, '0.0"%"' if "_pct" in key else formats.get(key, whole))


def table(name: str, columns: Iterable[Column], rows: Sequence[Row], shown: Sequence[int] | None = None) -> Table:
    """A column with nothing in it is left out."""
    made = [(header, [cell(row) for row in rows]) for header, cell in columns]
    made = [(header, cells) for header, cells in made if any(cell != _NOTHING for cell in cells)]
    body = [list(row) for row in zip(*(cells for _, cells in made), strict=True)]
    return Table(name, [header for header, _ in made], body if shown is None else [body[n] for n in shown], body)


def words(text: str | None) -> Cell:
    return Cell(text) if text else _NOTHING


def percent_column(header: str, key: str) -> Column:
    return header, lambda row: decimal(row.get(key), 1)


def people_column(header: str, key: str) -> Column:
    return header, lambda row: people(row.get(key))


def tfr_column(header: str, key: str = "tfr") -> Column:
    return header, lambda row: decimal(row[key], 2)


def more_in_workbook(count: int) -> str:
    return plural("The workbook lists {count} more.", "The workbook lists {count} more.", count, count=count)


def years_shown(years: Sequence[int], due: int, most: int = _MOST_YEARS) -> list[int]:
    """The positions of the years that a page has room for: round ones, the ends, and the one that matters."""
    step = next(step for step in (1, 2, 5, 10, 20, 50) if math.ceil(len(years) / step) <= most)
    return [n for n, year in enumerate(years) if year % step == 0 or year in (years[0], due, years[-1])]
