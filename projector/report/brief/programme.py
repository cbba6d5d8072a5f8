"""The section on users, supplies, cost and impact."""

import polars as pl

from projector.report.brief import cells
from projector.report.brief.cells import people, people_column
from projector.report.brief.document import Block, Cell, Paragraph, Section
from projector.report.brief.paths import shown_label
from projector.report.text.labels import currency_of, method_label, path_label
from projector.report.text.language import t
from projector.report.text.numbers import money, three_figures
from projector.results.results import Results, context_of
from projector.results.views import cost_through, headline_goal, headline_row


def programme(results: Results) -> Section | None:
    if not len(results.programme):
        return None
    context, row, first = context_of(results), headline_row(results), results.baseline["year"]
    path = results.projection.filter(pl.col("year") <= row["year"], scenario=row["scenario"])
    currency, name = currency_of(results), shown_label(results, row["scenario"])
    words = {"name": name, "year": row["year"], "users": three_figures(row["modern_users"])}
    text = [
        t('On the path "{name}", {users} women use a modern method in {year}.', **words)
        if context.counts_all_women
        else t('On the path "{name}", {users} women in union use a modern method in {year}.', **words)
    ]
    if row["year"] > first:
        text.append(t("In {year}, {users} did.", year=first, users=three_figures(path["modern_users"][0])))
    goal = headline_goal(results)
    first = (goal and goal["budget_from"]) or first
    # What is averted is counted to the last year, so the cost is too.
    for last in sorted({row["year"], results.projection["year"][-1]}) if not path["cost"].has_nulls() else ():
        words = {"total": money(cost_through(results, row["scenario"], first, last), currency), "last": last}
        text.append(
            t("Services cost {total} from {first} to {last}, in each year's prices.", first=first, **words)
            if last > first
            else t("Services cost {total} in {last}.", **words)
        )
    if not context.counts_all_women:
        text.append(t("Every figure in this section leaves out users who are not in union."))

    sums = [
        pl.when(~pl.col(key).is_null().any()).then(pl.col(key).sum()).alias(key)
        for key in ("users", "acceptors", "supplies", "cost")
    ]
    by_method = (
        results.programme.filter(scenario=row["scenario"], year=row["year"])
        .group_by("method", maintain_order=True)
        .agg(sums)
    )
    methods = context.methods
    columns = [
        (t("In {year}", year=row["year"]), lambda line: Cell(method_label(methods[line["method"]]))),
        people_column(t("Users (all women)") if context.counts_all_women else t("Users (in union)"), "users"),
        (
            t("Starting the method"),
            lambda line: people(line["acceptors"] if methods[line["method"]].years_of_use else None),
        ),
        (t("Supplies (units)"), lambda line: people(line["supplies"] or None)),
        people_column(t("Cost ({currency})", currency=currency) if currency else t("Cost"), "cost"),
    ]
    blocks: list[Block] = [Paragraph(" ".join(text))]
    if lines := [line for line in by_method.to_dicts() if methods[line["method"]].modern and line["users"] >= 0.5]:
        blocks.append(cells.table(t("Supplies"), columns, lines))
        blocks.append(Paragraph(t("Units are pill cycles, injections, condoms, devices or procedures."), "note"))
    return Section(
        t("Users, supplies and cost") if not path["cost"].has_nulls() else t("Users and supplies"),
        blocks + _impact(results, row["scenario"]),
    )


def _impact(results: Results, name: str) -> list[Block]:
    impact = results.impact.filter(scenario=name).to_dicts() if len(results.impact) else []
    labels = {
        "births_averted": t("births"),
        "unintended_pregnancies_averted": t("unintended pregnancies"),
        "unsafe_abortions_averted": t("unsafe abortions"),
        "maternal_deaths_averted": t("maternal deaths"),
    }
    changes = [
        (label, value) for key, label in labels.items() for row in impact if abs(value := row.get(key) or 0) >= 0.5
    ]
    if not changes:
        return []
    parts = [
        t("{count} fewer {what}", count=three_figures(value), what=label)
        if value > 0
        else t("{count} more {what}", count=three_figures(-value), what=label)
        for label, value in changes
    ]
    against, last = path_label(impact[0]["against"]), results.projection["year"][-1]
    return [
        Paragraph(t('Against "{name}", up to {year}: {changes}.', name=against, year=last, changes=t("; ").join(parts)))
    ]
