"""The sections on the costed plan and on what it averts."""

import polars as pl

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.cells import Column, decimal, more_in_workbook, people, people_column
from projector.report.brief.document import Block, Bullets, Cell, Paragraph, Picture, Section
from projector.report.plots.costed_plan import cost_plot
from projector.report.text.costs import (
    cost_header,
    dips_at_the_end,
    discontinuation_sentence,
    last_year_sentence,
    prices_sentence,
    unit_costs_sentence,
    users_header,
)
from projector.report.text.impact import account_sentences, births_averted, impact_inputs_sentence
from projector.report.text.labels import currency_of, marked_label, method_label, path_label
from projector.report.text.numbers import money, three_figures
from projector.results.costed_plan import summed
from projector.results.results import Results, context_of
from projector.results.views import (
    Row,
    cost_through,
    costed_plan_on,
    headline_goal,
    headline_row,
    headline_tracking,
    impact_on,
    leaves_use_alone,
)

_MOST_METHODS = 8  # across a page


def programme(results: Results) -> Section | None:
    if not len(results.programme):
        return None
    row = headline_row(results)
    plan = costed_plan_on(results, row["scenario"])
    has_cost = not results.projection.filter(scenario=row["scenario"])["cost"].has_nulls()
    blocks: list[Block] = [Paragraph(_opening(results, row, has_cost)), *_as_planned(results)]
    if len(plan):
        blocks += _by_method(results, plan, has_cost) + _by_year(results, plan, row["year"], has_cost)
    return Section(t("Users, supplies and cost") if has_cost else t("Users and supplies"), blocks)


def programme_if_in_point(results: Results) -> Section | None:
    """A brief on marriage or breastfeeding has no need of supplies, unless it has prices."""
    row = headline_row(results)
    return None if leaves_use_alone(results, row) and row.get("cost") is None else programme(results)


def _as_planned(results: Results) -> list[Block]:
    text = t("These figures follow the plan as it was made, and take no account of the later surveys.")
    return [Paragraph(text, "note")] if headline_tracking(results) else []


def _opening(results: Results, row: Row, has_cost: bool) -> str:
    context, first, goal = context_of(results), results.baseline["year"], headline_goal(results)
    figures = {
        "name": marked_label(results, row["scenario"]),
        "year": row["year"],
        "users": three_figures(row["modern_users"]),
    }
    text = [
        t('On the path "{name}", {users} women use a modern method in {year}.', **figures)
        if context.counts_all_women
        else t('On the path "{name}", {users} women in union use a modern method in {year}.', **figures)
    ]
    if row["year"] > first:
        text.append(
            t("In {year}, {users} did.", year=first, users=three_figures(results.projection["modern_users"][0]))
        )
    first = (goal and goal["budget_from"]) or first
    # What is averted is counted to the last year, so the cost is too.
    for last in sorted({row["year"], results.projection["year"][-1]}) if has_cost else ():
        total = money(cost_through(results, row["scenario"], first, last), currency_of(results))
        words = {"total": total, "first": first, "last": last}
        if last == first:
            text.append(t("Services cost {total} in {last}.", **words))
        elif context.file.programme.inflation_pct:
            text.append(t("Services cost {total} from {first} to {last}, in each year's prices.", **words))
        else:
            text.append(t("Services cost {total} from {first} to {last}.", **words))
    averted = impact_on(results, row["scenario"])
    if has_cost and averted and (extra := averted.get("extra_cost") or 0) >= 1 and first == results.baseline["year"]:
        against, amount = path_label(averted["against"]), money(extra, currency_of(results))
        text.append(t('That is {amount} more than on the path "{name}".', amount=amount, name=against))
    if not context.counts_all_women:
        text.append(t("Every figure in this section leaves out users who are not in union."))
    return " ".join(text)


def cost_columns(results: Results) -> list[Column]:
    return [
        people_column(t("CYP"), "cyp"),
        people_column(cost_header(results), "cost"),
        (t("Cost per CYP"), lambda row: _price(row["cost_per_cyp"])),
    ]


def _price(value: float | None) -> Cell:
    return decimal(value, 2) if value is None or value < 100 else people(value)


def _by_method(results: Results, plan: pl.DataFrame, has_cost: bool) -> list[Block]:
    methods, first, last = context_of(results).methods, plan["year"][0], plan["year"][-1]
    period = t("{low} to {high}", low=first, high=last) if last > first else t("In {year}", year=first)
    columns: list[Column] = [
        (period, lambda row: Cell(method_label(methods[row["method"]]))),
        (t("Acceptors"), lambda row: people(row["acceptors"] if row["acceptors_are"] == "starters" else None)),
        (
            t("Net growth in users"),
            lambda row: people(None if row["acceptors_are"] == "starters" else row["acceptors"]),
        ),
        *cost_columns(results),
    ]
    notes = [t("A CYP is a couple-year of protection."), unit_costs_sentence(results, plan) if has_cost else ""]
    notes.append(
        t("Acceptors and growth run on to {year}, since each year's make the next year's users.", year=last + 1)
    )
    notes.append(discontinuation_sentence(results, plan))
    notes += [prices_sentence(results)] * (has_cost and first == last)  # or else it is under the plot
    table = cells.table(t("Methods"), columns, summed(plan, "method", "acceptors_are").to_dicts())
    return [table, Paragraph(" ".join(filter(None, notes)), "note")]


def _by_year(results: Results, plan: pl.DataFrame, due: int, has_cost: bool) -> list[Block]:
    methods, totals = context_of(results).methods, summed(plan, "year").to_dicts()
    shown, year = (
        cells.years_shown([row["year"] for row in totals], due),
        (t("Year"), lambda row: decimal(row["year"], 0)),
    )
    blocks: list[Block] = []
    if has_cost and len(totals) > 1 and plan["cost"].sum():
        description = "; ".join(f"{totals[n]['year']} {three_figures(totals[n]['cost'])}" for n in shown)
        blocks.append(Picture(lambda: cost_plot(results), description, prices_sentence(results)))
    columns = [year, people_column(users_header(results), "users"), *cost_columns(results)]
    blocks.append(cells.table(t("Years"), columns, totals, shown))

    supplied = plan.filter(pl.col("supplies").sum().over("method") > 0)
    if len(supplied):
        by_year = supplied.select("method", "supplies", in_year="year").pivot("method", index="in_year")
        names = by_year.columns[1:]
        columns = [(t("Supplies for"), lambda row: decimal(row["in_year"], 0))]
        columns += [people_column(method_label(methods[name]), name) for name in names[:_MOST_METHODS]]
        notes = [t("Units are pill cycles, injections, condoms, devices or procedures.")]
        around = by_year.filter(pl.col("in_year").is_between(due - 2, due)).drop("in_year")
        dips = any(dips_at_the_end(units.to_list()) for units in around)
        notes += [last_year_sentence(due)] * dips
        notes += [more_in_workbook(len(names) - _MOST_METHODS)] * (len(names) > _MOST_METHODS)
        blocks += [cells.table(t("Supplies"), columns, by_year.to_dicts(), shown), Paragraph(" ".join(notes), "note")]
    return blocks


def impact(results: Results) -> Section | None:
    row = headline_row(results)
    points: list[Block] = []
    averted = impact_on(results, row["scenario"])
    if averted and (accounts := account_sentences(averted)):
        against, last = path_label(averted["against"]), results.projection["year"][-1]
        opening = t('Against "{name}", up to {year}:', name=against, year=last)
        if averted.get("births_averted_low") is not None:
            opening = t(
                'Births averted against "{name}", up to {year}: {range}.',
                name=against,
                year=last,
                range=births_averted(averted),
            )
        points += [Paragraph(opening), Bullets(accounts)]
        is_only_use = abs(row["tfr_change"] - row["tfr_change_from_contraception"]) < 1e-9
        if averted.get("unintended_pregnancies_averted") and not is_only_use:
            differ = t(
                "The fertility model counts every change on this path, and the count of users only contraception."
            )
            points.append(Paragraph(differ, "note"))
        points += _as_planned(results)
    if row.get("pregnancies_averted_by_use") and not leaves_use_alone(results, row):
        figures = {"year": row["year"], "count": three_figures(row["pregnancies_averted_by_use"])}
        points.append(
            Paragraph(
                t("In {year}, all modern use, old and new, averts {count} unintended pregnancies.", **figures)
                if context_of(results).counts_all_women
                else t(
                    "In {year}, all modern use in union, old and new, averts {count} unintended pregnancies.", **figures
                )
            )
        )
    if averted and averted.get("abortions_averted") is not None:
        points.append(Paragraph(impact_inputs_sentence(results), "note"))
    adds_births = averted and averted["births_averted"] < 0
    return Section(t("What it changes") if adds_births else t("What it averts"), points) if points else None
