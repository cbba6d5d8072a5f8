"""The terminal's tables with a row for each path."""

from collections.abc import Sequence

from projector.language import t
from projector.report.terminal.page import Page
from projector.report.text.credibility import pace_word
from projector.report.text.labels import currency_of, marked_label
from projector.report.text.numbers import figure, three_figures
from projector.results.findings import Findings
from projector.results.records.years import PathYear
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE

Column = tuple[str, list[str]]  # a header and its cells


def print_columns(page: Page, results: Findings, rows: Sequence[PathYear], columns: Sequence[Column]) -> None:
    body = [[marked_label(results, row.scenario), *(cells[n] for _, cells in columns)] for n, row in enumerate(rows)]
    page.table([t("In {year}", year=rows[0].year), *(header for header, _ in columns)], body, "projection.csv")


def path_columns(results: Findings, rows: Sequence[PathYear], with_all_women: bool = True) -> list[Column]:
    headers = {"tfr": t("TFR"), "tfr_history": t("By experience"), PREVALENCE: t("Prevalence"), MODERN: t("Modern")}
    if with_all_women:
        headers[ALL_WOMEN] = t("Modern, all women")
    known = [key for key in headers if rows[0].figure(key) is not None]
    columns = [(headers[key], [figure(key, row.figure(key)) for row in rows]) for key in known]
    if grades := {pace.scenario: pace_word(pace.pace_grade) for pace in results.paces}:
        columns.append((t("Pace"), [grades.get(row.scenario, "-") for row in rows]))
    return columns


def cost_column(results: Findings, rows: Sequence[PathYear]) -> Column | None:
    if results.programme.is_empty() or results.projection["cost"].has_nulls():
        return None
    first = results.first_plan_year
    return t("Cost"), [three_figures(results.cost_through(row.scenario, first, row.year)) for row in rows]


def cost_note(results: Findings) -> str:
    words = {"year": results.first_plan_year, "currency": currency_of(results)}
    text = t("Cost is the total from {year}.", **words)
    if words["currency"]:
        text = t("Cost is the total from {year}, in {currency}.", **words)
    return text if results.counts_all_women else " ".join([text, t("The cost is for women in union only.")])
