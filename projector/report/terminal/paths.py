"""The terminal's tables with a row for each path."""

from collections.abc import Sequence

from projector.language import t
from projector.problems import said_of
from projector.report.terminal.page import Page
from projector.report.text.answers import Answers
from projector.report.text.credibility import pace_word
from projector.report.text.finance import cost_and_gap_sentences
from projector.report.text.labels import currency_of, marked_label, sentences
from projector.report.text.numbers import figure
from projector.report.text.savings import savings_sentences
from projector.results.findings import Findings
from projector.results.records.finance import Savings
from projector.results.records.years import PathYear
from projector.spec.finance import MoneyTerms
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


def cost_columns(results: Findings, rows: Sequence[PathYear]) -> list[Column]:
    totals = [plan.total for row in rows if (plan := results.finance_on(row.scenario))]
    figures = {t("Cost"): [own.total_cost for own in totals], t("Funding gap"): [own.gap for own in totals]}
    return [
        (header, [figure("cost", amount) for amount in own]) for header, own in figures.items() if set(own) - {None}
    ]


def print_answers(page: Page, answers: Answers) -> None:
    for question, text in answers:
        page.say(said_of(question, text), "bold" if text is answers.takes else None)


def print_money(page: Page, results: Findings) -> None:
    goal, plan = results.headline_goal, results.headline_finance
    if goal and not goal.is_plan:
        return
    if plan and results.file.has_finance and not (goal and goal.target.is_budget and plan.lacking_overall == 0):
        page.say(cost_and_gap_sentences(plan))
    print_savings(page, results.impact_on(results.headline_path), results.money)


def print_savings(page: Page, savings: Savings | None, money: MoneyTerms) -> None:
    if text := savings_sentences(savings, money):
        page.say(text)


def cost_note(results: Findings) -> str:
    words = {"year": results.first_plan_year, "currency": currency_of(results)}
    text = t("Cost is the total from {year}.", **words)
    if words["currency"]:
        text = t("Cost is the total from {year}, in {currency}.", **words)
    has_own_costs = any(not line.ongoing for line in results.file.cost)
    return sentences(
        text,
        t("With no change, the plan's other costs are left out.") if has_own_costs else None,
        None if results.counts_all_women else t("The cost is for women in union only."),
    )
