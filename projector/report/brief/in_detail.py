"""What follows page one: the rest of the answer, the plan year by year, and the evidence for its chance."""

from collections.abc import Iterator

from projector.analysis.worth import worths
from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.document import Block, Cell, Paragraph, Section, note
from projector.report.brief.paths import births_column, child_deaths_column
from projector.report.brief.yearly import each_year, people_each_year
from projector.report.text.agreement import agreement_sentences
from projector.report.text.answers import five_answers
from projector.report.text.chances import chance_in_view
from projector.report.text.decision import detail_sentences
from projector.report.text.impact import child_deaths_note, reference_label
from projector.report.text.labels import path_label
from projector.report.text.likelihood import likelihood
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences
from projector.results.findings import Findings
from projector.results.records.years import PathYear
from projector.results.tables import GROUP_PREFIX
from projector.spec.verdicts import TrackingVerdict

_MOST_RANKED = 8


def in_detail(results: Findings) -> list[Section]:
    texts = [
        detail_sentences(results, five_answers(results)),
        _other_verdict(results),
        *agreement_sentences(results)[:1],
    ]
    blocks: list[Block] = [Paragraph(text) for text in texts if text]
    table = each_year(results) if results.headline_goal else _ranking(results) or people_each_year(results)
    sections = (Section(t("In more detail"), blocks) if blocks else None, table, _likelihood(results))
    return [section for section in sections if section]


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
    heading = t("The evidence for the chance")
    if results.headline_tracking:
        heading = t("Are we on track?")
    elif chance_in_view(results)[0] is None:
        heading = t("What to expect")
    return Section(heading, [*map(Paragraph, texts)]) if (texts := likelihood(results)) else None


def _other_verdict(results: Findings) -> str:
    """One goal's verdict must not pass for that of the whole plan."""
    tracked = results.headline_tracking
    others = [row for row in results.tracking if tracked and row != tracked]
    others.sort(key=lambda row: row.verdict is not TrackingVerdict.BEHIND)
    return tracking_sentences(results, others[0])[0] if others else ""
