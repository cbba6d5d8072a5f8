"""Numbers as cells: rounded for a page, and whole for a workbook."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from projector.language import marked, numeral, own, plural, t
from projector.report.brief.document import Cell, Table
from projector.report.text.numbers import figure, is_one_in_four, percent_places, signed
from projector.results.records.years import CountedYear, Levels
from projector.results.tables import GROUP_PREFIX
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.observations import Observation

Row = TypeVar("Row")
Column = tuple[str, Callable[[Row], Cell]]  # the header, and the cell of a row
FrameRow = Mapping[str, Any]  # of the costed plan, which is summed as a frame

_MOST_YEARS = 14  # on a page
_NOTHING = Cell("\u2013")
_LEVEL_HEADERS = {
    "tfr": marked("TFR (births per woman)"),
    PREVALENCE: marked("Prevalence (%)"),
    MODERN: marked("Modern use (%)"),
    ALL_WOMEN: marked("Modern use, all women (%)"),
    "unmet_need_pct": marked("Unmet need (%)"),
}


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
    if is_one_in_four(chance):
        return Cell(t("1 in 4"))
    count = int(10 * chance + 0.5)
    return Cell({0: "< ", 10: "> "}.get(count, "") + t("{count} in 10", count=min(max(count, 1), 9)))


def with_unit(key: str, value: float) -> Cell:
    formats = {PACKAGE: "0%", YEAR: "0.0", "tfr": "0.00"}
    if "_pct" in key:
        formats[key] = f'0.{"0" * percent_places(key)}"%"'
    return Cell(figure(key, value), value, formats.get(key, "#,##0" if abs(value) >= 1000 else "0.000"))


def table(name: str, columns: Iterable[Column[Row]], rows: Sequence[Row], shown: Sequence[int] | None = None) -> Table:
    """A column with nothing in it is left out."""
    made = [(header, [cell(row) for row in rows]) for header, cell in columns]
    made = [(header, cells) for header, cells in made if any(cell != _NOTHING for cell in cells)]
    body = [list(row) for row in zip(*(cells for _, cells in made), strict=True)]
    return Table(name, [header for header, _ in made], body if shown is None else [body[n] for n in shown], body)


def words(text: str | None) -> Cell:
    return Cell(text) if text else _NOTHING


def level_column(key: str) -> Column[Levels | Observation]:
    """The TFR or a percentage, under its usual header."""
    return t(_LEVEL_HEADERS[key]), lambda row: decimal(row.figures.get(key), 2 if key == "tfr" else percent_places(key))


def year_column() -> Column[Levels | Observation]:
    return t("Year"), lambda row: decimal(int(row.year), 0)


def group_column(name: str) -> Column[CountedYear]:
    return own(name), lambda row: people(row.figure(GROUP_PREFIX + name))


def people_column(header: str, key: str) -> Column[FrameRow]:
    return header, lambda row: people(row.get(key))


def more_in_workbook(count: int) -> str:
    """Empty if the page has room for them all."""
    if count <= 0:
        return ""
    return plural("The workbook lists {count} more.", "The workbook lists {count} more.", count, count=count)


def years_shown(years: Sequence[int], due: int, most: int = _MOST_YEARS) -> list[int]:
    """The positions of the years that a page has room for: round ones, the ends, and the year that is due."""
    step = next(step for step in (1, 2, 5, 10, 20, 50) if math.ceil(len(years) / step) <= most)
    return [n for n, year in enumerate(years) if year % step == 0 or year in (years[0], due, years[-1])]
