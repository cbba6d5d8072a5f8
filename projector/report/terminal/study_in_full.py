"""The summary that `projector run --verbose` prints."""

from collections.abc import Iterator

from projector.language import own, t
from projector.report.terminal.page import Page
from projector.report.terminal.paths import Column, cost_columns, cost_note, path_columns, print_columns, print_money
from projector.report.text import credibility
from projector.report.text.agreement import agreement_sentences
from projector.report.text.chances import even_chance_sentence, levels_sentence
from projector.report.text.goals import goal_sentences
from projector.report.text.impact import (
    abortion_sentence,
    beyond_trend_note,
    births_averted,
    births_beyond_trend,
    births_note,
    births_reference_note,
    child_deaths_header,
    child_deaths_note,
    shows_beyond_trend,
    total_pregnancies_sentence,
)
from projector.report.text.labels import determinant_label, path_label, sentence_case, sentences
from projector.report.text.names import warnings_and_notes
from projector.report.text.now import now_sentence
from projector.report.text.numbers import figure, signed, three_figures
from projector.report.text.paths import demand_sentence, mix_sentence, outlook_sentence, scenarios_headline
from projector.report.text.population import adolescent_sentences, growth_sentences
from projector.report.text.tracking import tracking_sentences
from projector.report.text.trend import trend_sentence
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.results.tables import GROUP_PREFIX
from projector.spec.goals import LEAST_COST
from projector.spec.levers import INDICES

_GOALS_IN_DETAIL, _GROUPS_SHOWN = 4, 2


def print_in_full(page: Page, results: Findings) -> None:
    results = results.plans_only()
    page.say(own(results.file.title))
    _print_tracking(page, results)
    goals = [goal_sentences(results, goal) for goal in results.goals]
    page.each(goals, "goals.csv", style="bold")
    page.each(agreement_sentences(results), "results.json", style="bold")
    page.say(outlook_sentence(results) if goals else scenarios_headline(results), None if goals else "bold")
    if now := now_sentence(results):
        page.say(now)
    print_money(page, results)
    for goal in results.planned_goals[:_GOALS_IN_DETAIL]:
        page.say()
        page.say(own(goal.name), "underline")
        page.each(_goal_details(results, goal), "", bullet="  ")
    if not goals and results.spans_years:
        row = results.headline_row
        page.say(t("{label}: {value}", label=path_label(row.scenario), value=credibility.experience_sentence(row)))
        page.each([text for text in [trend_sentence(results, row.year)] if text], "")
    _print_paths(page, results)
    if results.demography:
        _print_people(page, results)
    page.say()
    for line in _baseline_lines(results):
        page.say(line)
    page.main_warnings(*warnings_and_notes(results), "results.json")


def _print_tracking(page: Page, results: Findings) -> None:
    for tracked in results.tracking.records[:_GOALS_IN_DETAIL]:
        (lead, detail), goal = tracking_sentences(results, tracked), results.goal_named(tracked.goal)
        trend = trend_sentence(results, goal.due_year, goal) if goal and goal.chance_on_trend is not None else None
        page.say(lead, "bold")
        page.say(f"  {sentences(detail, trend)}")
    if len(results.tracking) > _GOALS_IN_DETAIL:
        page.say(t("The other goals are in tracking.csv."))
    if len(results.tracking):
        page.say()
        first = results.baseline.year
        page.say(t("The plan and its chances as they looked from {year}, before the later surveys:", year=first))


def _print_paths(page: Page, results: Findings) -> None:
    rows = results.final_rows
    if len(rows) == 1:
        return
    parts = {name: f"tfr_change_from_{name}" for name in results.determinants}
    moved = {name: key for name, key in parts.items() if any(row.figure(key) for row in rows)}
    columns = [*path_columns(results, rows), (t("Change"), [signed(row.tfr_change) for row in rows])]
    columns += [(_short_name(name), [signed(row.level(key)) for row in rows]) for name, key in moved.items()]
    page.say()
    print_columns(page, results, rows, columns)
    page.say(credibility.two_tfrs_note())
    if moved:
        first = results.baseline.year
        page.say(t("The change since {year} is in births per woman, followed by its parts.", year=first))


def _short_name(determinant: str) -> str:
    return t("Postpartum") if determinant == "postpartum" else sentence_case(determinant_label(determinant))


def _print_people(page: Page, results: Findings) -> None:
    rows, notes = results.final_rows, []
    counts = [(t("Population"), "population")]
    counts += [(own(name), GROUP_PREFIX + name) for name in results.group_names[:_GROUPS_SHOWN]]
    if len(results.programme):
        counts.append((t("Modern users") if results.counts_all_women else t("Modern users in union"), "modern_users"))
    columns = [(header, [three_figures(row.level(key)) for row in rows]) for header, key in counts]
    if results.impact:
        columns += _impact_columns(results)
        notes += [t("Births averted are the total from {year}.", year=results.first_plan_year)]
        notes.append(sentences(births_reference_note(results), births_note(results), beyond_trend_note(results)))
        notes += [] if results.goals else [child_deaths_note()]
    if costs := cost_columns(results, rows):
        columns += costs
        notes.append(cost_note(results))
    if len(results.programme):
        notes.append(t("Use these figures to plan supplies, not as quotas."))
    page.say()
    print_columns(page, results, rows, columns)
    page.say(" ".join(notes))
    opening = t('These figures are for the path "{name}".', name=path_label(results.headline_path))
    quoted = growth_sentences(results), adolescent_sentences(results), total_pregnancies_sentence(results)
    page.say(sentences(opening, *quoted))
    abortions = [(path_label(impact.scenario), abortion_sentence(impact)) for impact in results.impact]
    page.each([t("{label}: {value}", label=name, value=text) for name, text in abortions if text], "impact.csv")


def _impact_columns(results: Findings) -> Iterator[Column]:
    impacts = [results.impact_on(row.scenario) for row in results.final_rows]
    yield t("Births averted"), [births_averted(impact) or "-" for impact in impacts]
    if shows_beyond_trend(results):
        yield t("Beyond the trend"), [births_beyond_trend(impact) or "-" for impact in impacts]
    if not results.goals:
        yield child_deaths_header(), [three_figures(each.child_deaths_averted) if each else "-" for each in impacts]


def _baseline_lines(results: Findings) -> Iterator[str]:
    base = results.typed_baseline
    yield t(
        "Baseline {year} ({model}): transition phase {phase}",
        year=base.year,
        model=results.file.model,
        phase=base.phase,
    )
    levels = {name: figure(INDICES[name], base.figure(INDICES[name])) for name in results.determinants}
    yield "  " + t(
        "Indices: {indices}", indices=", ".join(f"{_short_name(name).lower()} {levels[name]}" for name in levels)
    )
    if base.total_fecundity_implied is not None:
        yield "  " + t(
            "TFR {tfr:.2f} observed, {tfr_predicted:.2f} predicted from the indices; "
            "implied total fecundity {total_fecundity_implied:.2f}",
            **vars(base),
        )
    links = (t("total fecundity"), t("natural marital fertility"), t("marital fertility"), t("TFR"))
    steps = [f"{name} {figure('tfr', value)}" for name, value in zip(links, base.chain.values(), strict=True) if value]
    if len(steps) > 1:
        yield "  " + t("Chain: {steps}", steps=" -> ".join(steps))


def _goal_details(results: Findings, goal: GoalResult) -> list[str]:
    row, pace = results.row_when_due(goal), results.pace_on(goal.name)
    has_trend = (goal.chance_on_trend is not None or goal.why_no_chance_on_trend) and not results.tracking_of(goal.name)
    details = [
        mix_sentence(results, row) if goal.solve_for == LEAST_COST else None,
        credibility.pace_sentence(pace) if pace else None,
        credibility.goal_experience_sentence(results, goal) if row.year > results.baseline.year else None,
        even_chance_sentence(goal),
        trend_sentence(results, row.year, goal) if has_trend else None,
        levels_sentence(results, goal),
        credibility.uncertainty_sentence(goal),
        None if goal.passes_demand else demand_sentence(results, row),
    ]
    return [detail for detail in details if detail]
