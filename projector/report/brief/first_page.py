"""Page one is the decision: the verdict, its figures, one chart, what it takes each year, and how likely it is."""

from functools import partial

from projector.analysis.worth import with_worth
from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.document import Block, Cell, KeyFigures, Paragraph, Picture, Section, Table
from projector.report.brief.key_figures import key_figures
from projector.report.brief.paths import births_column, child_deaths_column
from projector.report.brief.yearly import each_year, people_each_year
from projector.report.charts.plan import plan_chart
from projector.report.plots.lines import PANEL_INCHES, line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.decision import decision_sentences
from projector.report.text.labels import path_label, source_sentences
from projector.report.text.likelihood import likelihood
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.results.views import (
    Row,
    group_names,
    headline_goal,
    headline_path,
    headline_tracking,
    surveys_of,
)
from projector.spec.levers import PREVALENCE
from projector.spec.schema import BASELINE_NAME

_MOST_RANKED = 8
# Rough measures of an A4 page: the lines of text that fit beside a chart of the usual height, and that chart's limits.
_LINES_BESIDE, _LINE_CHARACTERS, _LINE_INCHES = 22, 100, 0.17
_LEAST_INCHES, _MOST_INCHES = 2.6, 4.3


def first_page(results: Results) -> list[Section]:
    goal, (verdict, details) = headline_goal(results), decision_sentences(results)
    blocks: list[Block] = [Paragraph(verdict, "answer"), KeyFigures(key_figures(results))]
    texts = [_other_verdict(results), *agreement_sentences(results)[:1]]
    texts.insert(len(texts) if headline_tracking(results) else 0, " ".join(details))  # the old plan comes last
    blocks += [Paragraph(text) for text in (*texts, _what_is_missing(results)) if text]
    table = each_year(results) if goal else _ranking(results) or people_each_year(results)
    below = [
        each for each in (table, _likelihood(results), Section("", [Paragraph(_definitions(results), "note")])) if each
    ]
    if results.projection["year"].n_unique() > 1:
        blocks.append(_picture(results, [*blocks, *(block for section in below for block in section.blocks)]))
    return [Section("", blocks), *below]


def _has_no_plan(results: Results) -> bool:
    return not headline_goal(results) and headline_path(results) == BASELINE_NAME


def _picture(results: Results, beside: list[Block]) -> Picture:
    """As tall as the other blocks leave room for. With no plan, the TFR would be flat, so it shows the people."""
    goal, name = headline_goal(results), headline_path(results)
    shows_people = _has_no_plan(results) and "population" in results.projection and not surveys_of(results)
    chart = plan_chart(results, goal["name"] if goal else name, key="population" if shows_people else None)
    lines = sum(len(block.text) / _LINE_CHARACTERS + 0.5 for block in beside if isinstance(block, Paragraph))
    lines += sum(len(block.rows) + 3 for block in beside if isinstance(block, Table))
    inches = min(max(PANEL_INCHES + (_LINES_BESIDE - lines) * _LINE_INCHES, _LEAST_INCHES), _MOST_INCHES)
    return Picture(lambda: line_plot(results, chart, inches=inches), chart.description, " ".join(chart.notes))


def _ranking(results: Results) -> Section | None:
    if not (rows := with_worth(results)) or results.projection["year"].n_unique() == 1:
        return None
    columns: list[cells.Column] = [
        (t("In {year}", year=rows[0]["year"]), lambda row: Cell(path_label(row["scenario"]))),
        cells.tfr_column(t("TFR (births per woman)")),
        (t("Change (births)"), lambda row: cells.change(row["tfr_change"], 2)),
        (t("Worth (points of prevalence)"), lambda row: cells.change(row["worth"], 1)),
        *_effects_on_people(results, rows[0]["year"]),
    ]
    notes = [worth_note()] * any(row["worth"] is not None for row in rows)
    if len(results.impact):
        notes.append(t('Counts of people are against "{name}".', name=path_label(results.impact["against"][0])))
    notes += [cells.more_in_workbook(len(rows) - _MOST_RANKED)] * (len(rows) > _MOST_RANKED)
    blocks: list[Block] = [cells.table(t("Ranking"), columns, rows, range(len(rows))[:_MOST_RANKED])]
    blocks += [Paragraph(" ".join(notes), "note")] * bool(notes)
    return Section(t("The scenarios, ranked") if rows[1:] else t("What it is worth"), blocks)


def _effects_on_people(results: Results, year: int) -> list[cells.Column]:
    if results.impact.is_empty():
        return []
    against = results.projection.filter(scenario=results.impact["against"][0], year=year)

    def change(key: str, row: Row) -> Cell:
        return cells.people(row[key] - against[key][0])

    columns = [births_column(results)]
    for name in group_names(results)[:1] if len(against) else ():  # a brief on scenarios has no goal's path
        columns.append((t("Change: {name}", name=own(name)), partial(change, GROUP_PREFIX + name)))
    if (results.impact["child_deaths_averted"] > 0).any():
        columns.append(child_deaths_column(results))
    return columns


def _likelihood(results: Results) -> Section | None:
    heading = t("How likely is it?")
    if headline_tracking(results):
        heading = t("Are we on track?")
    elif _has_no_plan(results):
        heading = t("What to expect")
    return Section(heading, [Paragraph(text)]) if (text := likelihood(results)) else None


def _other_verdict(results: Results) -> str:
    """One goal's verdict must not pass for that of the whole plan."""
    tracked = headline_tracking(results)
    others = [row for row in results.tracking.to_dicts() if tracked and row != tracked]
    others.sort(key=lambda row: row["verdict"] != "behind")
    return tracking_sentences(results, others[0])[0] if others else ""


def _what_is_missing(results: Results) -> str:
    if not _has_no_plan(results) or results.baseline[PREVALENCE] is not None:
        return ""
    text = t("This is a starting point, not a plan. A plan needs the use of contraception from the latest survey.")
    return " ".join([text, *source_sentences(context_of(results).source)])


def _definitions(results: Results) -> str:
    text = t(
        "The total fertility rate (TFR) is the number of children that a woman would have at one year's birth rates."
    )
    if results.baseline[PREVALENCE] is not None:
        text += " " + t("Prevalence is the share of women in a marriage or union who use contraception.")
    return text
