"""Page one is the decision: the verdict, its figures, one chart, what it takes each year, and how likely it is."""

from collections.abc import Iterator

from projector.analysis.worth import worths
from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.document import Block, Cell, KeyFigures, Paragraph, Picture, Section, Table, note
from projector.report.brief.key_figures import key_figures
from projector.report.brief.paths import births_column, child_deaths_column
from projector.report.brief.yearly import each_year, people_each_year
from projector.report.charts.plan import plan_chart
from projector.report.plots.lines import PANEL_INCHES, line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.decision import decision_sentences
from projector.report.text.impact import child_deaths_note, reference_label
from projector.report.text.labels import path_label, sentences, source_sentences
from projector.report.text.likelihood import likelihood
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences
from projector.results.findings import Findings
from projector.results.records.years import PathYear
from projector.results.tables import GROUP_PREFIX
from projector.spec.schema import BASELINE_NAME
from projector.spec.verdicts import TrackingVerdict

_MOST_RANKED = 8
# Rough measures of an A4 page: the lines of text that fit beside a chart of the usual height, and that chart's limits.
_LINES_BESIDE, _LINE_CHARACTERS, _LINE_INCHES = 22, 100, 0.17
_LEAST_INCHES, _MOST_INCHES = 2.6, 4.3


def first_page(results: Findings) -> list[Section]:
    goal, (verdict, details) = results.headline_goal, decision_sentences(results)
    blocks: list[Block] = [Paragraph(verdict, "answer"), KeyFigures(key_figures(results))]
    texts = [_other_verdict(results), *agreement_sentences(results)[:1]]
    texts.insert(len(texts) if results.headline_tracking else 0, " ".join(details))  # the old plan comes last
    blocks += [Paragraph(text) for text in (*texts, _what_is_missing(results)) if text]
    table = each_year(results) if goal else _ranking(results) or people_each_year(results)
    below = [each for each in (table, _likelihood(results), Section("", _definitions(results))) if each]
    if results.spans_years:
        blocks.append(_picture(results, [*blocks, *(block for section in below for block in section.blocks)]))
    return [Section("", blocks), *below]


def _has_no_plan(results: Findings) -> bool:
    return not results.headline_goal and results.headline_path == BASELINE_NAME


def _picture(results: Findings, beside: list[Block]) -> Picture:
    """As tall as the other blocks leave room for. With no plan, the TFR would be flat, so it shows the people."""
    goal, name = results.headline_goal, results.headline_path
    shows_people = _has_no_plan(results) and results.demography and not results.surveys
    chart = plan_chart(results, goal.name if goal else name, key="population" if shows_people else None)
    lines = sum(len(block.text) / _LINE_CHARACTERS + 0.5 for block in beside if isinstance(block, Paragraph))
    lines += sum(len(block.rows) + 3 for block in beside if isinstance(block, Table))
    inches = min(max(PANEL_INCHES + (_LINES_BESIDE - lines) * _LINE_INCHES, _LEAST_INCHES), _MOST_INCHES)
    return Picture(lambda: line_plot(results, chart, inches=inches), chart.description, " ".join(chart.notes))


def _ranking(results: Findings) -> Section | None:
    if not (rows := results.ranked_scenarios) or not results.spans_years:
        return None
    worth, impact = worths(results), results.impact.first()
    columns: list[cells.Column[PathYear]] = [
        (t("In {year}", year=results.last_year), lambda row: Cell(path_label(row.scenario))),
        cells.level_column("tfr"),
        (t("Change (births)"), lambda row: cells.change(row.tfr_change, 2)),
        (t("Worth (points of prevalence)"), lambda row: cells.change(worth.get(row.scenario), 1)),
    ]
    if impact:
        columns += _effects_on_people(results, impact.against)
    table = cells.table(t("Ranking"), columns, rows, range(len(rows))[:_MOST_RANKED])
    notes = note(
        worth_note() if worth else None,
        t('Counts of people are against "{name}".', name=reference_label(impact)) if impact else None,
        child_deaths_note() if _has_fewer_child_deaths(results) else None,
        cells.more_in_workbook(len(rows) - _MOST_RANKED),
    )
    return Section(t("The scenarios, ranked") if rows[1:] else t("What it is worth"), [table, *notes])


def _effects_on_people(results: Findings, against: str) -> Iterator[cells.Column[PathYear]]:
    yield births_column(results)
    # The reference may be a goal's path, which a brief on scenarios does not have.
    if results.group_names and (reference := results.path(against)):
        name = results.group_names[0]
        key = GROUP_PREFIX + name
        yield t("Change: {name}", name=own(name)), lambda row: cells.people(row.level(key) - reference[-1].level(key))
    if _has_fewer_child_deaths(results):
        yield child_deaths_column(results)


def _has_fewer_child_deaths(results: Findings) -> bool:
    return any(impact.child_deaths_averted > 0 for impact in results.impact)


def _likelihood(results: Findings) -> Section | None:
    heading = t("How likely is it?")
    if results.headline_tracking:
        heading = t("Are we on track?")
    elif _has_no_plan(results):
        heading = t("What to expect")
    return Section(heading, [Paragraph(text)]) if (text := likelihood(results)) else None


def _other_verdict(results: Findings) -> str:
    """One goal's verdict must not pass for that of the whole plan."""
    tracked = results.headline_tracking
    others = [row for row in results.tracking if tracked and row != tracked]
    others.sort(key=lambda row: row.verdict is not TrackingVerdict.BEHIND)
    return tracking_sentences(results, others[0])[0] if others else ""


def _what_is_missing(results: Findings) -> str:
    if not _has_no_plan(results) or results.baseline.prevalence_pct is not None:
        return ""
    text = t("This is a starting point, not a plan. A plan needs the use of contraception from the latest survey.")
    return sentences(text, *source_sentences(results.file.baseline.source))


def _definitions(results: Findings) -> list[Block]:
    tfr = t(
        "The total fertility rate (TFR) is the number of children that a woman would have at one year's birth rates."
    )
    prevalence = t("Prevalence is the share of women in a marriage or union who use contraception.")
    return note(tfr) if results.baseline.prevalence_pct is None else note(tfr, prevalence)
