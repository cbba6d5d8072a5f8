"""The sections that compare the scenarios and list the milestones. Each is None when it has no data."""

from collections.abc import Sequence
from typing import Any

from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.cells import (
    Column,
    decimal,
    more_in_workbook,
    people,
    people_column,
    percent_column,
    tfr_column,
    words,
)
from projector.report.brief.document import Block, Bullets, Cell, Paragraph, Picture, Section
from projector.report.charts.paths import tfr_chart
from projector.report.charts.series import shown_series
from projector.report.plots.lines import line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.costs import modern_users_header
from projector.report.text.credibility import pace_words, two_tfrs_note
from projector.report.text.goals import goal_sentences
from projector.report.text.impact import births_averted, births_note
from projector.report.text.labels import marked_label, method_label, path_label
from projector.report.text.paths import mix_sentence, outlook_sentence
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.results.views import (
    Row,
    final_rows,
    group_names,
    headline_goal,
    headline_path,
    headline_row,
    impact_on,
    planned_goals,
    row_when_due,
)
from projector.spec.goals import LEAST_COST
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME

_MOST_GOALS, _MOST_GROUPS = 6, 3  # on a page


def scenarios(results: Results, goals_from: int = 1) -> Section | None:
    """A brief has its first goal on page one."""
    rows, first = final_rows(results), results.baseline["year"]
    if len(rows) == 1:
        return Section(t("Other goals"), others) if (others := _other_goals(results, goals_from)) else None
    paces = {pace["scenario"]: pace_words()[pace["pace_grade"]] for pace in context_of(results).paces}
    drawn = {series.name for series in shown_series(results)}
    columns = [
        (
            t("In {year}", year=rows[0]["year"]),
            lambda row: Cell(marked_label(results, row["scenario"])),
        ),
        tfr_column(t("TFR (births per woman)")),
        tfr_column(t("TFR by experience"), "tfr_history"),
        percent_column(t("Prevalence (%)"), "prevalence_pct"),
        percent_column(t("Modern methods (%)"), MODERN),
        (t("Pace"), lambda row: words(paces.get(row["scenario"]))),
        births_column(results),
    ]
    shown = [n for n, row in enumerate(rows) if row["scenario"] in drawn]
    blocks: list[Block] = []
    if len(results.goals) and len(planned_goals(results)) < len(rows) - 1:
        blocks.append(Paragraph(outlook_sentence(results)))
    if len(rows) > 2 and rows[0]["year"] > first:
        chart = tfr_chart(results)
        blocks.append(Picture(lambda: line_plot(results, chart), chart.description, " ".join(chart.notes)))
    blocks.append(cells.table(t("Scenarios"), columns, rows, shown))
    notes = [two_tfrs_note()]
    if _only_adds_births(results):
        notes.append(t('Births are against "{name}".', name=path_label(results.impact["against"][0])))
    elif len(results.impact):
        against = path_label(results.impact["against"][0])
        notes += [t('Births averted are against "{name}".', name=against), births_note(results)]
    notes += [more_in_workbook(len(rows) - len(shown))] * (len(rows) > len(shown))
    blocks += [Paragraph(" ".join(notes), "note")]
    return Section(
        t("The scenarios compared"), blocks + _people_compared(results, rows, shown) + _other_goals(results, goals_from)
    )


def _people_compared(results: Results, rows: Sequence[Row], shown: list[int]) -> list[Block]:
    """With no goal, the choice among scenarios is the question, so each gets its effects on people."""
    if len(results.goals) or results.impact.is_empty() or len(rows) < 3:
        return []
    columns: list[Column] = [
        (t("In {year}", year=rows[0]["year"]), lambda row: Cell(path_label(row["scenario"]))),
        people_column(t("Population"), "population"),
        people_column(t("Births"), "births"),
        *(people_column(own(name), GROUP_PREFIX + name) for name in group_names(results)[:_MOST_GROUPS]),
        child_deaths_column(results),
    ]
    return [cells.table(t("People"), columns, rows, shown)]


def child_deaths_column(results: Results) -> Column:
    header = t("Deaths under five averted since {year}", year=results.baseline["year"])
    return header, lambda row: people((impact_on(results, row["scenario"]) or {}).get("child_deaths_averted"))


def births_column(results: Results) -> Column:
    """Where every path adds births, they are shown as such, and not as a negative number averted."""
    first = results.baseline["year"]
    if _only_adds_births(results):
        return t("More births since {year}", year=first), lambda row: _added(impact_on(results, row["scenario"]))
    return t("Births averted since {year}", year=first), lambda row: _births_cell(impact_on(results, row["scenario"]))


def _only_adds_births(results: Results) -> bool:
    return len(results.impact) > 0 and bool((results.impact["births_averted"] < 0).all())


def _added(impact: Row | None) -> Cell:
    return people(-impact["births_averted"] if impact else None)


def _births_cell(impact: Row | None) -> Cell:
    if impact is None or impact.get("births_averted_low") is None:
        return people(impact["births_averted"] if impact else None)
    return words(births_averted(impact))


def _other_goals(results: Results, first: int) -> list[Block]:
    points = [_goal_point(results, goal) for goal in results.goals.slice(first, _MOST_GOALS).to_dicts()]
    points += agreement_sentences(results)[first:_MOST_GOALS]
    blocks: list[Block] = [Bullets(points)] if points else []
    if (unsaid := len(results.goals) - first - _MOST_GOALS) > 0:
        blocks.append(Paragraph(t("Further goals, whose paths are in the workbook: {count}.", count=unsaid), "note"))
    return blocks


def _goal_point(results: Results, goal: Row) -> str:
    text = goal_sentences(results, goal)
    if goal["solve_for"] != LEAST_COST or not goal["is_plan"]:
        return text
    return f"{text} {mix_sentence(results, row_when_due(results, goal))}"


def milestones(results: Results) -> Section | None:
    name = headline_path(results)
    rows, goal = results.projection.filter(scenario=name).to_dicts(), headline_goal(results)
    if len(rows) == 1 or (goal and not goal["is_plan"]):
        return None
    columns = [
        (t("Year"), lambda row: decimal(row["year"], 0)),
        tfr_column(t("TFR (births per woman)")),
        percent_column(t("Prevalence (%)"), "prevalence_pct"),
        percent_column(t("Modern methods (%)"), "modern_prevalence_pct"),
        percent_column(t("Modern, all women (%)"), ALL_WOMEN),
        percent_column(t("Unmet need (%)"), "unmet_need_pct"),
        people_column(modern_users_header(results), "modern_users"),
        people_column(t("Births"), "births"),
    ]
    shown = cells.years_shown([row["year"] for row in rows], headline_row(results)["year"])
    opening = Paragraph(t('On the path "{name}":', name=marked_label(results, name)))
    return Section(t("Yearly milestones"), [opening, cells.table(t("Milestones"), columns, rows, shown)])


def methods(results: Results) -> Section | None:
    if not (mix := results.baseline["method_mix_pct"]):
        return None
    known, ends = context_of(results).methods, [results.projection.row(0, named=True), headline_row(results)]
    columns: list[Column] = [(t("Method"), lambda row: Cell(method_label(known[row["name"]])))]
    rows: list[dict[str, Any]] = [{"name": name} for name in mix]
    for year, end in {end["year"]: end for end in ends}.items():
        columns += [
            percent_column(t("Share of users in {year} (%)", year=year), f"share {year}"),
            percent_column(t("Women in union in {year} (%)", year=year), f"use {year}"),
        ]
        for row in rows:
            share, total = end[f"{METHOD_MIX}_{row['name']}"], end[PREVALENCE]
            row |= {f"share {year}": share, f"use {year}": total and share * total / 100}
    rows = [row for row in rows if any(row[f"share {end['year']}"] for end in ends)]
    return Section(t("Methods"), [cells.table(t("Methods"), columns, rows)])


def age_groups(results: Results) -> Section | None:
    if not (names := group_names(results)):
        return None
    name, ages = headline_path(results), context_of(results).start.programme.groups
    rows, unchanged = (results.projection.filter(scenario=path) for path in (name, BASELINE_NAME))
    first, last = rows["year"][0], rows["year"][-1]
    columns: list[Column] = [
        (t("Group"), lambda row: Cell(own(row["name"]))),
        (t("Ages"), lambda row: Cell("{}-{}".format(*ages[row["name"]]))),
        people_column(t("In {year}", year=first), "first"),
        *[people_column(t("In {year}", year=last), "last")] * (last > first),
        *[people_column(t("In {year} if nothing changes", year=last), "unchanged")] * (name != BASELINE_NAME),
    ]
    lines = [
        {"name": group, "first": rows[key][0], "last": rows[key][-1], "unchanged": unchanged[key][-1]}
        for group, key in ((group, GROUP_PREFIX + group) for group in names)
    ]
    opening = Paragraph(t('On the path "{name}":', name=marked_label(results, name)))
    return Section(t("People by age"), [opening, cells.table(t("People by age"), columns, lines)])
