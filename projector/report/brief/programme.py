"""The sections on the costed plan and on what it averts."""

from collections.abc import Iterator

import polars as pl

from projector.language import marked, own, t
from projector.report.brief import cells
from projector.report.brief.cells import Column, FrameRow, decimal, more_in_workbook, people, people_column
from projector.report.brief.document import Block, Bullets, Cell, Paragraph, Picture, Section, note
from projector.report.plots.costed_plan import cost_plot
from projector.report.text import costs
from projector.report.text.finance import prices_sentence
from projector.report.text.impact import (
    account_sentences,
    beyond_trend_sentences,
    births_averted,
    impact_inputs_sentence,
    reference_label,
    reference_note,
    total_pregnancies_sentence,
)
from projector.report.text.labels import currency_of, marked_label, method_label, sentences
from projector.report.text.numbers import figure, money, three_figures
from projector.results.costed_plan import summed
from projector.results.findings import Findings
from projector.results.records.impact import Impact
from projector.results.records.years import PathYear
from projector.spec.programme import ONE_SOURCE

_MOST_METHODS = 8  # across a page
_MOST_YEARS_UNDER_PLOT = 4  # the plot and the workbook have every year


def programme(results: Findings) -> Section | None:
    if results.programme.is_empty():
        return None
    row = results.headline_row
    plan, has_cost = results.costed_plan_on(row.scenario), results.has_cost_on(row.scenario)
    blocks = [Paragraph(sentences(*_opening(results, row, has_cost))), *as_planned(results)]
    if len(plan):
        blocks += [*_by_method(results, plan, has_cost), *_by_source(results, row.scenario)]
        blocks += [] if results.file.has_finance else _by_year(results, plan, has_cost)  # which has its own years
        blocks += _supplies(results, plan)
    return Section(t("Users, supplies and cost") if has_cost else t("Users and supplies"), blocks)


def programme_if_relevant(results: Findings) -> Section | None:
    """A brief on marriage or breastfeeding has no need of supplies, unless it has prices."""
    row = results.headline_row
    return None if results.leaves_use_alone(row) and row.cost is None else programme(results)


def as_planned(results: Findings) -> list[Block]:
    text = t("These figures follow the plan as it was made, and take no account of the later surveys.")
    return note(text) if results.headline_tracking else []


def _opening(results: Findings, row: PathYear, has_cost: bool) -> Iterator[str]:
    name, users = marked_label(results, row.scenario), figure("users", row.modern_users)
    template = marked('On the path "{name}", {users} women in union use a modern method in {year}.')
    if results.counts_all_women:
        template = marked('On the path "{name}", {users} women use a modern method in {year}.')
    yield t(template, name=name, users=users, year=row.year)
    if row.year > (first := results.first_row).year:
        yield t("In {year}, {users} did.", year=first.year, users=figure("users", first.modern_users))
    if has_cost:
        yield from _cost_sentences(results, row)
    if not results.counts_all_women:
        yield t("Every figure in this section leaves out users who are not in union.")


def _cost_sentences(results: Findings, row: PathYear) -> Iterator[str]:
    goal, currency = results.headline_goal, currency_of(results)
    first = goal.budget_from if goal and goal.budget_from else results.first_plan_year
    # What is averted is counted to the last year, so the cost is too.
    for last in sorted({row.year, results.last_year}):
        total = money(results.cost_through(row.scenario, first, last), currency)
        words = {"total": total, "first": first, "last": last}
        if last == first:
            yield t("Services cost {total} in {last}.", **words)
        elif results.file.programme.inflation_pct:
            yield t("Services cost {total} from {first} to {last}, in each year's prices.", **words)
        else:
            yield t("Services cost {total} from {first} to {last}.", **words)
    averted = results.impact_on(row.scenario)
    if averted and (extra := averted.extra_cost or 0) >= 1 and first == results.first_plan_year:
        against = reference_label(averted)
        yield t('That is {amount} more than on the path "{name}".', amount=money(extra, currency), name=against)
    if results.file.programme.funded_sources:
        yield t("The costs in this section are at all sources, including any that the plan does not pay for.")


def cost_columns(results: Findings) -> list[Column[FrameRow]]:
    return [
        people_column(t("CYP"), "cyp"),
        people_column(costs.cost_header(results), "cost"),
        (t("Cost per CYP"), lambda row: _price(row["cost_per_cyp"])),
    ]


def _price(value: float | None) -> Cell:
    return decimal(value, 2) if value is None or value < 100 else people(value)


def _by_method(results: Findings, plan: pl.DataFrame, has_cost: bool) -> Iterator[Block]:
    first, last = results.first_plan_year, results.last_year
    period = t("{low} to {high}", low=first, high=last) if last > first else t("In {year}", year=first)

    def acceptors_column(header: str, kind: str) -> Column[FrameRow]:
        return header, lambda row: people(row["acceptors"] if row["acceptors_are"] == kind else None)

    columns: list[Column[FrameRow]] = [
        (period, lambda row: Cell(method_label(results.methods[row["method"]]))),
        acceptors_column(t("Acceptors"), "starters"),
        acceptors_column(t("Net growth in users"), "net_growth"),
        *cost_columns(results),
    ]
    yield cells.table(t("Methods"), columns, summed(plan, "method", "acceptors_are").to_dicts())
    runs_on = t("Acceptors and growth run on to {year}, since each year's make the next year's users.", year=last + 1)
    yield from note(
        t("A CYP is a couple-year of protection."),
        costs.unit_costs_sentence(results, plan) if has_cost else None,
        None if results.now else runs_on,
        costs.discontinuation_sentence(results, plan),
        prices_sentence(results.money) if has_cost and first == last else None,  # or else it is under the plot
    )


def source_columns(results: Findings) -> list[Column[FrameRow]]:
    """They are left out of a table that is not by source."""

    def is_funded(row: FrameRow) -> Cell:
        if "is_funded" not in row or not results.file.programme.funded_sources:
            return cells.words(None)
        return Cell(t("yes") if row["is_funded"] else t("no"))

    def source(row: FrameRow) -> Cell:
        name = row.get("source")
        return cells.words(t("all") if name == ONE_SOURCE else name and own(name))

    return [(t("Source of services"), source), (t("Paid by the plan"), is_funded)]


def _by_source(results: Findings, name: str) -> Iterator[Block]:
    """Over the plan's years. A page has room for it only where the plan does not pay for all."""
    if results.file.programme.funded_sources:
        rows = results.costed_plan_by_source.filter(pl.col("year") >= results.first_plan_year, scenario=name)
        totals = summed(rows, "source", "is_funded").to_dicts()
        yield cells.table(t("Sources"), [*source_columns(results), *cost_columns(results)], totals)


def _by_year(results: Findings, plan: pl.DataFrame, has_cost: bool) -> Iterator[Block]:
    totals = summed(plan, "year").to_dicts()
    years, due = [row["year"] for row in totals], results.headline_row.year
    shown = cells.years_shown(years, due)
    if has_cost and results.spans_years and plan["cost"].sum():
        description = "; ".join(f"{totals[n]['year']} {three_figures(totals[n]['cost'])}" for n in shown)
        yield Picture(lambda: cost_plot(results), description, prices_sentence(results.money))
        if len(years) > _MOST_YEARS_UNDER_PLOT + 1:  # a plan of five years is shown whole
            shown = cells.years_shown(years, due, _MOST_YEARS_UNDER_PLOT)
    columns: list[Column[FrameRow]] = [(t("Year"), lambda row: decimal(row["year"], 0))]
    columns += [people_column(costs.users_header(results), "users"), *cost_columns(results)]
    yield cells.table(t("Years"), columns, totals, shown)


def _supplies(results: Findings, plan: pl.DataFrame) -> Iterator[Block]:
    supplied, due = plan.filter(pl.col("supplies").sum().over("method") > 0), results.headline_row.year
    if supplied.is_empty():
        return
    by_year = supplied.select("method", "supplies", in_year="year").pivot("method", index="in_year")
    names, shown = by_year.columns[1:], cells.years_shown(by_year["in_year"].to_list(), due)
    columns: list[Column[FrameRow]] = [(t("Supplies for"), lambda row: decimal(row["in_year"], 0))]
    columns += [people_column(method_label(results.methods[name]), name) for name in names[:_MOST_METHODS]]
    yield cells.table(t("Supplies"), columns, by_year.to_dicts(), shown)
    last_years = by_year.filter(pl.col("in_year").is_between(due - 2, due)).drop("in_year")
    dips = any(costs.dips_at_the_end(units.to_list()) for units in last_years)
    yield from note(
        t("Units are pill cycles, injections, condoms, devices or procedures."),
        costs.last_year_sentence(due) if dips and not results.now else None,
        more_in_workbook(len(names) - _MOST_METHODS),
    )


def impact(results: Findings) -> Section | None:
    row = results.headline_row
    averted = results.impact_on(row.scenario)
    blocks = list(_accounts(results, row, averted)) if averted else []
    if row.pregnancies_averted_by_use and not results.leaves_use_alone(row):
        template = marked("In {year}, all modern use in union, old and new, averts {count} unintended pregnancies.")
        if results.counts_all_women:
            template = marked("In {year}, all modern use, old and new, averts {count} unintended pregnancies.")
        in_year = t(template, year=row.year, count=three_figures(row.pregnancies_averted_by_use))
        blocks.append(Paragraph(sentences(in_year, total_pregnancies_sentence(results))))
    if averted and averted.abortions_averted is not None:
        blocks += note(impact_inputs_sentence(results))
    adds_births = averted and averted.births_averted < 0
    return Section(t("What it changes") if adds_births else t("What it averts"), blocks) if blocks else None


def _accounts(results: Findings, row: PathYear, averted: Impact) -> Iterator[Block]:
    if not (accounts := account_sentences(averted)):
        return
    words = {"name": reference_label(averted), "year": results.last_year, "range": births_averted(averted)}
    if averted.births_averted_low is None or averted.births_averted_low < 0:
        yield Paragraph(t('Against "{name}", up to {year}:', **words))
    else:
        yield Paragraph(t('Births averted against "{name}", up to {year}: {range}.', **words))
    yield Bullets(accounts)
    if averted.unintended_pregnancies_averted and not row.is_only_use:
        text = t("The fertility model counts every change on this path, and the count of users only contraception.")
        yield Paragraph(text, "note")
    # The trend is that of use, so it is no yardstick for a path that leaves use alone.
    beyond = None if results.leaves_use_alone(row) else beyond_trend_sentences(results, averted, row.is_only_use)
    if (beyond or averted.is_against_trend) and (compared := sentences(reference_note(results, averted), beyond)):
        yield Paragraph(compared)
    yield from as_planned(results)
