"""The workbook's sheets of money. Their totals and gaps are formulas, so that a reader can change an amount."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from xlsxwriter.utility import xl_col_to_name

from projector.language import own, t
from projector.report.brief.cells import decimal, people
from projector.report.brief.document import Cell, Table
from projector.report.brief.finance import funding_kind
from projector.report.text.finance import funded_sources, with_currency
from projector.report.text.labels import path_label
from projector.results.records.finance import FinanceYear, MoneyLine, PlanFinance, known_sum

_FIRST_ROW, _FIRST_YEAR_COLUMN = 2, 3  # under the header; after the name, the kind and the share
_BLANK = Cell("")


def _live(cell: Cell, formula: str) -> Cell:
    """A formula would take an unknown cost for 0, and show a total that is too small."""
    return cell if cell.value is None else replace(cell, formula=formula)


class _Sheet:
    """A row for each item, and a column for each year."""

    def __init__(self, years: int) -> None:
        self.rows: list[list[Cell]] = []
        *self.columns, self.total_column = (xl_col_to_name(_FIRST_YEAR_COLUMN + n) for n in range(years + 1))

    @property
    def next_row(self) -> int:
        return _FIRST_ROW + len(self.rows)

    def add(
        self,
        labels: Sequence[Cell],
        amounts: list[float | None],
        formula: Callable[[str], str] | None = None,
        is_total: bool = False,
    ) -> int:
        """`formula` is given a year's column. Returns the number of the new row."""
        row, by_year = self.next_row, [people(amount) for amount in amounts]
        if formula:
            by_year = [_live(cell, formula(column)) for cell, column in zip(by_year, self.columns, strict=True)]
        total = _live(people(known_sum(amounts)), f"=SUM({self.columns[0]}{row}:{self.columns[-1]}{row})")
        labels = [*labels, _BLANK, _BLANK][:_FIRST_YEAR_COLUMN]
        self.rows.append([replace(cell, is_total=is_total) for cell in (*labels, *by_year, total)])
        return row

    def add_sum(self, label: str, amounts: list[float | None], first_row: int) -> int:
        last = self.next_row - 1
        return self.add([Cell(label)], amounts, lambda at: f"=SUM({at}{first_row}:{at}{last})", is_total=True)


def finance_sheet(plan: PlanFinance, name: str) -> Table:
    sheet, sources = _Sheet(len(plan.years)), funded_sources(plan.money)
    label = t("Services: {sources}", sources=sources) if sources else t("Services")
    services = sheet.add([Cell(label), Cell(t("Cost"))], [row.services_cost for row in plan.years])
    for line in plan.costs:
        _add_cost(sheet, line, services)
    cost = sheet.add_sum(t("Total cost"), [row.total_cost for row in plan.years], services)
    if plan.money.funding:
        _add_funding(sheet, plan, cost)
    corner = with_currency(path_label(plan.scenario), plan.money)
    headers = [corner, t("Kind"), t("Share of services (%)"), *(str(row.year) for row in plan.years), t("Total")]
    return Table(name, headers, sheet.rows)


def _add_cost(sheet: _Sheet, line: MoneyLine, services: int) -> None:
    labels, row = [Cell(own(line.name)), Cell(t("Cost"))], sheet.next_row
    if line.share_of_services_pct is None:
        sheet.add(labels, line.amounts)
    else:
        share = Cell(f"{line.share_of_services_pct:g}", line.share_of_services_pct)
        sheet.add([*labels, share], line.amounts, lambda at: f"={at}{services}*$C{row}/100")


def _add_funding(sheet: _Sheet, plan: PlanFinance, cost: int) -> None:
    first = sheet.next_row
    rows = {sheet.add([Cell(own(line.name)), Cell(funding_kind(line))], line.amounts): line for line in plan.funding}
    funding = sheet.add_sum(t("Total funding"), [row.funding for row in plan.years], first)
    gaps = [row.gap for row in plan.years]
    sheet.add([Cell(t("Funding gap"))], gaps, lambda at: f"=MAX(0,{at}{cost}-{at}{funding})", is_total=True)

    def share(year: FinanceYear, at: str) -> Cell:
        domestic = "+".join(f"{at}{row}" for row, line in rows.items() if line.is_domestic) or "0"
        return _live(decimal(year.domestic_share_pct, 1), f"=100*({domestic})/{at}{cost}")

    shares = map(share, [*plan.years, plan.total], [*sheet.columns, sheet.total_column])
    sheet.rows.append([Cell(t("Domestic share (%)")), _BLANK, _BLANK, *shares])


def paths_sheet(years: Sequence[FinanceYear], name: str) -> Table:
    """Every path's years. Its columns are all kept, since its formulas name them."""
    headers = [t("Path"), t("Year"), t("Services"), t("Other costs"), t("Total cost"), t("Funding"), t("Funding gap")]
    rows = [
        [
            Cell(path_label(each.scenario)),
            decimal(each.year, 0),
            people(each.services_cost),
            people(each.other_cost),
            _live(people(each.total_cost), f"=C{row}+D{row}"),
            people(each.funding),
            _live(people(each.gap), f"=MAX(0,E{row}-F{row})"),
        ]
        for row, each in enumerate(years, start=_FIRST_ROW)
    ]
    return Table(name, headers, rows)
