"""Tables that only the workbook has room for."""

from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.cells import Column, decimal, people_column, percent_column, tfr_column
from projector.report.brief.document import Cell, Table
from projector.report.brief.inputs import inputs_table
from projector.report.brief.paths import milestones
from projector.report.brief.programme import cost_columns
from projector.report.text.costs import cost_header, users_header
from projector.report.text.impact import account_labels
from projector.report.text.labels import method_label, path_label, sentence_case
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.results.views import group_names
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE


def workbook_tables(results: Results) -> list[Table]:
    yearly = [block for block in section.blocks if isinstance(block, Table)] if (section := milestones(results)) else []
    tables = [*yearly, _paths(results), _costed_plan(results), _impact(results), inputs_table(results)]
    return [table for table in tables if table.rows]


def _name(header: str, key: str = "scenario") -> Column:
    return header, lambda row: Cell(path_label(row[key]))


def _year() -> Column:
    return t("Year"), lambda row: decimal(row["year"], 0)


def _paths(results: Results) -> Table:
    columns = [
        _name(t("Path")),
        _year(),
        tfr_column(t("TFR (births per woman)")),
        percent_column(t("Prevalence (%)"), PREVALENCE),
        percent_column(t("Modern methods (%)"), MODERN),
        percent_column(t("Modern, all women (%)"), ALL_WOMEN),
        people_column(t("Population"), "population"),
        people_column(t("Births"), "births"),
        people_column(t("Pregnancies averted by all modern use"), "pregnancies_averted_by_use"),
        people_column(cost_header(results), "cost"),
        *(people_column(own(name), GROUP_PREFIX + name) for name in group_names(results)),
    ]
    return cells.table(t("Paths by year"), columns, results.projection.to_dicts())


def _costed_plan(results: Results) -> Table:
    methods, kinds = context_of(results).methods, {"starters": t("all who start"), "net_growth": t("net growth only")}
    columns: list[Column] = [
        _name(t("Path")),
        _year(),
        (t("Method"), lambda row: Cell(method_label(methods[row["method"]]))),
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
    return cells.table(t("Costed plan"), columns, results.costed_plan.to_dicts())


def _impact(results: Results) -> Table:
    by_fertility, by_users = account_labels()
    columns = [_name(t("Path")), _name(sentence_case(t("compared with")), "against")]
    columns += [people_column(t("Fertility model: fewer {what}", what=what), key) for key, what in by_fertility.items()]
    columns += [people_column(t("Count of users: fewer {what}", what=what), key) for key, what in by_users.items()]
    return cells.table(t("Impact"), columns, results.impact.to_dicts())
