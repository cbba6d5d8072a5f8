"""The sections that compare the scenarios and list the milestones. Each is None when it has no data."""

from collections.abc import Iterator, Sequence

from projector.language import own, t
from projector.report.brief import cells
from projector.report.brief.cells import Column, decimal, level_column, more_in_workbook, people, words
from projector.report.brief.document import Block, Cell, Paragraph, Picture, Section, bullets, note
from projector.report.charts.paths import is_about_fertility, tfr_chart
from projector.report.charts.series import shown_series
from projector.report.plots.lines import line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.costs import modern_users_header
from projector.report.text.credibility import pace_word, two_tfrs_note
from projector.report.text.goals import goal_sentences
from projector.report.text.impact import (
    beyond_trend_note,
    births_averted,
    births_beyond_trend,
    births_note,
    births_reference_note,
    child_deaths_header,
    child_deaths_note,
    reference_label,
    shows_beyond_trend,
)
from projector.report.text.labels import marked_label, method_label, path_label, sentences
from projector.report.text.paths import mix_sentence, outlook_sentence
from projector.report.text.population import adolescent_sentences, growth_sentences
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.results.records.years import PathYear
from projector.results.tables import GROUP_PREFIX
from projector.spec.goals import LEAST_COST
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME

_MOST_GOALS, _MOST_GROUPS = 6, 3  # on a page
_CHART_INCHES = 2.3


def scenarios(results: Findings, goals_from: int = 1) -> Section | None:
    """A brief has its first goal on page one."""
    rows, others = results.final_rows, _other_goals(results, goals_from)
    if len(rows) == 1:
        return Section(t("Other goals"), others) if others else None
    paces = {pace.scenario: pace_word(pace.pace_grade) for pace in results.paces}
    columns: list[Column[PathYear]] = [
        (t("In {year}", year=results.last_year), lambda row: Cell(marked_label(results, row.scenario))),
        level_column("tfr"),
        (t("TFR by experience"), lambda row: decimal(row.tfr_history, 2)),
        *map(level_column, (PREVALENCE, MODERN)),
        (t("Pace"), lambda row: words(paces.get(row.scenario))),
        births_column(results),
    ]
    drawn = {series.name for series in shown_series(results)}
    shown = [n for n, row in enumerate(rows) if row.scenario in drawn]
    blocks: list[Block] = []
    if results.goals and len(results.planned_goals) < len(rows) - 1:
        blocks.append(Paragraph(outlook_sentence(results)))
    if len(rows) > 2 and results.spans_years and (results.ranked_scenarios or is_about_fertility(results)):
        chart = tfr_chart(results)
        blocks.append(
            Picture(lambda: line_plot(results, chart, inches=_CHART_INCHES), chart.description, " ".join(chart.notes))
        )
    blocks.append(cells.table(t("Scenarios"), columns, rows, shown))
    blocks += note(two_tfrs_note(), _births_column_note(results), more_in_workbook(len(rows) - len(shown)))
    return Section(t("The scenarios compared"), blocks + _people_compared(results, rows, shown) + others)


def _people_compared(results: Findings, rows: Sequence[PathYear], shown: list[int]) -> list[Block]:
    """With no goal, the choice among scenarios is the question, so each gets its effects on people."""
    if results.goals or not results.impact or len(rows) < 3:
        return []
    columns: list[Column[PathYear]] = [
        (t("In {year}", year=results.last_year), lambda row: Cell(path_label(row.scenario))),
        (t("Population"), lambda row: people(row.population)),
        (t("Births"), lambda row: people(row.births)),
        *map(cells.group_column, results.group_names[:_MOST_GROUPS]),
        child_deaths_column(results),
    ]
    if shows_beyond_trend(results):
        header = t("Births averted beyond the trend")
        columns.append((header, lambda row: words(births_beyond_trend(results.impact_on(row.scenario)))))
    return [cells.table(t("People"), columns, rows, shown), *note(child_deaths_note(), beyond_trend_note(results))]


def child_deaths_column(results: Findings) -> Column[PathYear]:
    deaths = {impact.scenario: impact.child_deaths_averted for impact in results.impact}
    return child_deaths_header(), lambda row: people(deaths.get(row.scenario))


def births_column(results: Findings) -> Column[PathYear]:
    """Where every path adds births, they are shown as such, and not as a negative number averted."""
    if _only_adds_births(results):
        added = {impact.scenario: -impact.births_averted for impact in results.impact}
        return t("More births since {year}", year=results.first_plan_year), lambda row: people(added.get(row.scenario))

    def averted(row: PathYear) -> Cell:
        impact = results.impact_on(row.scenario)
        if impact and impact.births_averted_low is None and impact.births_averted >= 0:
            return people(impact.births_averted)
        return words(births_averted(impact))

    return t("Births averted since {year}", year=results.first_plan_year), averted


def _births_column_note(results: Findings) -> str | None:
    if not (impact := results.impact.first()):
        return None
    if _only_adds_births(results):
        return t('Births are against "{name}".', name=reference_label(impact))
    return sentences(births_reference_note(results), births_note(results))


def _only_adds_births(results: Findings) -> bool:
    return bool(results.impact) and all(impact.births_averted < 0 for impact in results.impact)


def _other_goals(results: Findings, first: int) -> list[Block]:
    goals = results.goals.records[first:]
    points = [_goal_point(results, goal) for goal in goals[:_MOST_GOALS]]
    blocks = bullets(points + agreement_sentences(results)[first:_MOST_GOALS])
    if left_out := len(goals[_MOST_GOALS:]):
        blocks += note(t("Further goals, whose paths are in the workbook: {count}.", count=left_out))
    return blocks


def _goal_point(results: Findings, goal: GoalResult) -> str:
    has_mix = goal.solve_for == LEAST_COST and goal.is_plan
    mix = mix_sentence(results, results.row_when_due(goal)) if has_mix else None
    return sentences(goal_sentences(results, goal), mix)


def _on_the_headline_path(results: Findings) -> Paragraph:
    return Paragraph(t('On the path "{name}":', name=marked_label(results, results.headline_path)))


def milestones(results: Findings) -> Section | None:
    rows, goal = results.path(results.headline_path), results.headline_goal
    if len(rows) == 1 or (goal and not goal.is_plan):
        return None
    columns: list[Column[PathYear]] = [
        cells.year_column(),
        *map(level_column, ("tfr", PREVALENCE, MODERN, ALL_WOMEN, "unmet_need_pct")),
        (modern_users_header(results), lambda row: people(row.modern_users)),
        (t("Births"), lambda row: people(row.births)),
    ]
    shown = cells.years_shown([row.year for row in rows], results.headline_row.year)
    table = cells.table(t("Milestones"), columns, rows, shown)
    return Section(t("Yearly milestones"), [_on_the_headline_path(results), table])


def methods(results: Findings) -> Section | None:
    if not (mix := results.baseline.method_mix_pct):
        return None
    ends = {row.year: row for row in (results.first_row, results.headline_row)}
    columns: list[Column[str]] = [(t("Method"), lambda name: Cell(method_label(results.methods[name])))]
    for row in ends.values():
        columns += _method_columns(row)
    used = [name for name in mix if any(row.figure(f"{METHOD_MIX}_{name}") for row in ends.values())]
    return Section(t("Methods"), [cells.table(t("Methods"), columns, used)])


def _method_columns(row: PathYear) -> Iterator[Column[str]]:
    def share(method: str) -> float:
        return row.level(f"{METHOD_MIX}_{method}")

    yield t("Share of users in {year} (%)", year=row.year), lambda method: decimal(share(method), 1)
    if (total := row.prevalence_pct) is not None:
        yield t("Women in union in {year} (%)", year=row.year), lambda method: decimal(share(method) * total / 100, 1)


def population(results: Findings) -> Section | None:
    if not results.demography:
        return None
    opening = t('These figures are for the path "{name}".', name=marked_label(results, results.headline_path))
    paragraphs = sentences(opening, growth_sentences(results)), adolescent_sentences(results)
    return Section(t("The population"), [*map(Paragraph, paragraphs), *_age_groups(results)])


def _age_groups(results: Findings) -> list[Block]:
    if not results.group_names:
        return []
    rows, ages = results.path(results.headline_path), results.start.programme.groups

    def size_column(header: str, row: PathYear) -> Column[str]:
        return header, lambda group: people(row.figure(GROUP_PREFIX + group))

    columns: list[Column[str]] = [
        (t("Group"), lambda group: Cell(own(group))),
        (t("Ages"), lambda group: Cell("{}-{}".format(*ages[group]))),
        size_column(t("In {year}", year=rows[0].year), rows[0]),
    ]
    if results.spans_years:
        columns.append(size_column(t("In {year}", year=results.last_year), rows[-1]))
    if results.headline_path != BASELINE_NAME:
        header = t("In {year} if nothing changes", year=results.last_year)
        columns.append(size_column(header, results.path(BASELINE_NAME)[-1]))
    return [cells.table(t("People by age"), columns, results.group_names)]
