"""Tables that only the workbook has room for."""

import polars as pl

from projector.language import marked, t
from projector.report.brief import cells
from projector.report.brief.areas import supplies_by_area
from projector.report.brief.cells import Column, FrameRow, decimal, people, people_column
from projector.report.brief.document import Cell, Table
from projector.report.brief.finance_sheets import finance_sheet, paths_sheet
from projector.report.brief.inputs import inputs_table
from projector.report.brief.paths import milestones
from projector.report.brief.programme import cost_columns, source_columns
from projector.report.text.costs import cost_header, users_header
from projector.report.text.impact import FERTILITY_ACCOUNT, USERS_ACCOUNT, Averted, child_deaths_header, reference_label
from projector.report.text.labels import method_label, path_label, sentence_case
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.records.impact import Impact
from projector.results.records.years import PathYear
from projector.results.rows import records_of
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE


def workbook_tables(results: Findings) -> list[Table]:
    yearly = [block for block in section.blocks if isinstance(block, Table)] if (section := milestones(results)) else []
    tables = [*yearly, _paths(results), _costed_plan(results, results.costed_plan, t("Costed plan"))]
    if results.has_sources:
        tables.append(_costed_plan(results, results.costed_plan_by_source, t("Costed plan by source")))
    if results.file.has_finance and (plan := results.finance_on(results.headline_path)):
        tables += [finance_sheet(plan, t("Finance")), paths_sheet(results.finance.records, t("Finance by path"))]
    return [table for table in (*tables, _impact(results), inputs_table(results)) if table.rows]


def area_tables(areas: AreaResults) -> list[Table]:
    plan = areas.headline_finance if areas.file.has_finance else None
    return [*supplies_by_area(areas), *([finance_sheet(plan, t("Finance of the areas"))] if plan else [])]


def _paths(results: Findings) -> Table:
    columns: list[Column[PathYear]] = [
        (t("Path"), lambda row: Cell(path_label(row.scenario))),
        cells.year_column(),
        *map(cells.level_column, ("tfr", PREVALENCE, MODERN, ALL_WOMEN)),
        (t("Population"), lambda row: people(row.population)),
        (t("Births"), lambda row: people(row.births)),
        (t("Births at 15-19"), lambda row: people(row.births_15_19)),
        (t("Population growth (%)"), lambda row: decimal(row.figure("growth_rate_pct"), 2)),
        (t("Pregnancies averted by all modern use"), lambda row: people(row.pregnancies_averted_by_use)),
        (cost_header(results), lambda row: people(row.cost)),
        *map(cells.group_column, results.group_names),
    ]
    return cells.table(t("Paths by year"), columns, records_of(PathYear, results.projection))


def _costed_plan(results: Findings, plan: pl.DataFrame, name: str) -> Table:
    methods, kinds = results.methods, {"starters": t("all who start"), "net_growth": t("net growth only")}
    columns: list[Column[FrameRow]] = [
        (t("Path"), lambda row: Cell(path_label(row["scenario"]))),
        (t("Year"), lambda row: decimal(row["year"], 0)),
        (t("Method"), lambda row: Cell(method_label(methods[row["method"]]))),
        *source_columns(results),
        people_column(users_header(results), "users"),
        people_column(t("Acceptors"), "acceptors"),
        (t("Acceptors are"), lambda row: Cell(kinds[row["acceptors_are"]])),
        people_column(t("Removals"), "removals"),
        people_column(t("Supplies (units)"), "supplies"),
        *cost_columns(results),
        people_column(t("Fees paid by users"), "fees"),
        (sentence_case(t("cost of a year of use")), lambda row: decimal(row["cost_per_user"], 2)),
        (sentence_case(t("cost of starting")), lambda row: decimal(row["cost_per_acceptor"], 2)),
        (sentence_case(t("cost of a removal")), lambda row: decimal(row["cost_per_removal"], 2)),
        (t("Prices (baseline year = 1)"), lambda row: decimal(row["price_index"], 3)),
    ]
    return cells.table(name, columns, plan.to_dicts())


def _impact(results: Findings) -> Table:
    def column(header: str, kind: Averted) -> Column[Impact]:
        return t(header, what=t(kind.label)), lambda impact: people(kind.count(impact))

    columns: list[Column[Impact]] = [
        (t("Path"), lambda impact: Cell(path_label(impact.scenario))),
        (sentence_case(t("compared with")), lambda impact: Cell(reference_label(impact))),
        *(column(marked("Fertility model: fewer {what}"), kind) for kind in FERTILITY_ACCOUNT),
        (child_deaths_header(), lambda impact: people(impact.child_deaths_averted)),
        *(column(marked("Count of users: fewer {what}"), kind) for kind in USERS_ACCOUNT),
        (
            t("Extra cost of all services") if results.file.has_finance else t("Extra cost"),
            lambda impact: people(impact.extra_cost),
        ),
        (t("Births averted beyond the trend"), lambda impact: people(impact.births_averted_beyond_trend)),
        (t("Extra cost beyond the trend"), lambda impact: people(impact.extra_cost_beyond_trend)),
        (t("Births averted at 15-19"), lambda impact: people(impact.births_15_19_averted)),
        (t("Pregnancies averted by all modern use"), lambda impact: people(impact.total_pregnancies_averted_by_use)),
        (t("Extra total cost"), lambda impact: people(impact.extra_total_cost if results.file.has_finance else None)),
        (t("Savings: fertility model"), lambda impact: people(impact.savings_by_fertility)),
        (t("Savings: count of users"), lambda impact: people(impact.savings_by_users)),
        (t("Return, low"), lambda impact: decimal(impact.return_low, 2)),
        (t("Return, high"), lambda impact: decimal(impact.return_high, 2)),
    ]
    return cells.table(t("Impact"), columns, results.impact.records)
