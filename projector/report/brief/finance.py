"""The sections on the plan's cost and funding, and on what it saves."""

from collections.abc import Iterator

from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.cells import Column, decimal, more_in_workbook, people
from projector.report.brief.document import Block, Bullets, Cell, Paragraph, Picture, Section, note
from projector.report.brief.programme import as_planned
from projector.report.charts.finance import finance_chart
from projector.report.plots.finance import bars_plot
from projector.report.text import finance, savings
from projector.report.text.labels import marked_label, path_label, sentences
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.records.finance import FinanceYear, MoneyLine, PlanFinance, Savings
from projector.spec.finance import MoneyTerms
from projector.spec.schema import ScenarioFile

_MOST_LINES = 8  # of costs, and of funding, on a page
_MOST_YEARS = 16
_CHART_INCHES = 1.7


def funding(results: Findings) -> Section | None:
    name = results.headline_path
    if not results.file.has_finance or (plan := results.finance_on(name)) is None:
        return None
    blocks = _money_blocks(plan, results.headline_finance, marked_label(results, name), t("Finance"))
    return Section(_heading(plan), [*blocks, *as_planned(results)])


def total_funding(areas: AreaResults) -> Section | None:
    if not areas.file.has_finance or (plan := areas.headline_finance) is None:
        return None
    blocks = _money_blocks(plan, None, path_label(plan.scenario), t("Finance of the areas"))
    return Section(t("{label}, the areas together", label=_heading(plan)), list(blocks))


def _heading(plan: PlanFinance) -> str:
    return t("Cost, funding and gap") if plan.money.funding else t("The whole cost")


def _money_blocks(plan: PlanFinance, when_due: PlanFinance | None, name: str, sheet: str) -> Iterator[Block]:
    """`when_due` has only the years of a goal, which page one adds up."""
    opening = t('These figures are for the path "{name}".', name=name)
    yield Paragraph(sentences(opening, finance.cost_sentence(plan), finance.parts_sentences(plan)))
    if text := sentences(finance.gap_sentences(plan), finance.domestic_sentence(plan)):
        yield Paragraph(text)
    if when_due and when_due.years != plan.years and when_due.total.total_cost is not None:
        part = t("Within the goal's own years:")
        yield Paragraph(sentences(part, finance.cost_sentence(when_due), finance.gap_sentences(when_due)))
    if chart := finance_chart(plan):
        description = sentences(f"{chart.title}.", finance.gap_sentences(plan))
        yield Picture(lambda: bars_plot(chart, _CHART_INCHES), description, finance.prices_sentence(plan.money))
    yield from _by_year(plan, sheet)
    yield from _by_line(plan, sheet)


def _by_year(plan: PlanFinance, sheet: str) -> Iterator[Block]:
    total, years = plan.total, [row.year for row in plan.years]
    columns: list[Column[FinanceYear]] = [
        (t("Year"), lambda row: Cell(t("Total")) if row is total else decimal(row.year, 0)),
        (t("Services"), lambda row: people(row.services_cost)),
        (t("Other costs"), lambda row: people(row.other_cost)),
        (finance.with_currency(t("Total cost"), plan.money), lambda row: people(row.total_cost)),
        (t("Funding"), lambda row: people(row.funding)),
        (t("Funding gap"), lambda row: people(row.gap)),
        (t("Domestic share (%)"), lambda row: decimal(row.domestic_share_pct, 0)),
    ]
    shown = cells.years_shown(years, years[-1], _MOST_YEARS)
    yield cells.table(sheet, columns, [*plan.years, total], [*shown, len(years)])
    yield from note(more_in_workbook(len(years) - len(shown)))


def _by_line(plan: PlanFinance, sheet: str) -> Iterator[Block]:
    def largest(lines: list[MoneyLine]) -> list[MoneyLine]:
        return lines if len(lines) <= _MOST_LINES else sorted(lines, key=lambda line: -(line.total or 0))[:_MOST_LINES]

    costs, sources = plan.costs, plan.funding
    rows = [(line, _cost_kind(line)) for line in largest(costs)]
    rows += [(line, funding_kind(line)) for line in largest(sources)]
    if not rows:
        return
    columns: list[Column[tuple[MoneyLine, str]]] = [
        (t("Item"), lambda row: Cell(own(row[0].name))),
        (t("Kind"), lambda row: Cell(row[1])),
        (t("Total {period}", period=finance.period(**plan.span)), lambda row: people(row[0].total)),
    ]
    yield cells.table(sheet, columns, rows)
    yield from note(more_in_workbook(len(costs) + len(sources) - len(rows)))


def _cost_kind(line: MoneyLine) -> str:
    if line.share_of_services_pct is None:
        return t("Cost")
    return t("Cost: {share:g}% of services", share=line.share_of_services_pct)


def funding_kind(line: MoneyLine) -> str:
    return t("Domestic funding") if line.is_domestic else t("Other funding")


def saved(results: Findings) -> Section | None:
    impact, is_only_use = results.impact_on(results.headline_path), results.headline_row.is_only_use
    blocks = _savings_blocks(impact, results.money, results.file, is_only_use)
    return Section(t("What it saves"), [*blocks, *as_planned(results)]) if blocks else None


def total_saved(areas: AreaResults) -> Section | None:
    if not (total := areas.summed):
        return None
    goal = areas.headline_goal
    is_only_use = bool(goal and goal.growing and not goal.scenario)
    blocks = _savings_blocks(total.savings_on(areas.headline_path), total.money, areas.file, is_only_use)
    return Section(t("{label}, the areas together", label=t("What it saves")), blocks) if blocks else None


def _savings_blocks(found: Savings | None, money: MoneyTerms, file: ScenarioFile, is_only_use: bool) -> list[Block]:
    if found is None or (answer := savings.savings_sentences(found, money)) is None:
        return []
    return [
        Paragraph(answer),
        Bullets(list(savings.counted_sentences(found, money, file.impact))),
        *note(savings.limits_of_savings(found, money, file.population.groups or {}, is_only_use)),
    ]
