"""The summary that `projector run --verbose` prints."""

from collections.abc import Iterable

from projector.language import own, t
from projector.report.terminal.page import Page
from projector.report.terminal.paths import cost_column, cost_note, path_columns, print_columns
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import (
    experience_sentence,
    goal_experience_sentence,
    pace_sentence,
    two_tfrs_note,
    uncertainty_sentence,
)
from projector.report.text.goals import goal_sentences
from projector.report.text.impact import abortion_sentence, births_averted, births_note
from projector.report.text.labels import determinant_label, path_label, sentence_case
from projector.report.text.names import warnings_and_notes
from projector.report.text.numbers import figure, signed, three_figures
from projector.report.text.paths import demand_sentence, mix_sentence, outlook_sentence, scenarios_headline
from projector.report.text.tracking import tracking_sentences, trend_sentence
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.results.views import (
    Row,
    final_rows,
    group_names,
    headline_end,
    impact_on,
    pace_on,
    planned_goals,
    plans_only,
    row_when_due,
)
from projector.spec.goals import LEAST_COST
from projector.spec.levers import INDICES

_GOALS_IN_DETAIL, _GROUPS_SHOWN = 4, 2


def print_in_full(page: Page, results: Results) -> None:
    results = plans_only(results)
    page.say(own(results.title))
    _print_tracking(page, results)
    goals = [goal_sentences(results, goal) for goal in results.goals.to_dicts()]
    page.each(goals, "goals.csv", style="bold")
    page.each(agreement_sentences(results), "results.json", style="bold")
    page.say(outlook_sentence(results) if goals else scenarios_headline(results), None if goals else "bold")
    for goal in planned_goals(results).head(_GOALS_IN_DETAIL).to_dicts():
        page.say()
        page.say(own(goal["name"]), "underline")
        page.each(_goal_details(results, goal), "", bullet="  ")
    if not goals and results.projection["year"].n_unique() > 1:
        row = headline_end(results)
        page.say(t("{label}: {value}", label=path_label(row["scenario"]), value=experience_sentence(row)))
        page.each([text for text in [trend_sentence(results, row["year"])] if text], "")
    _print_paths(page, results)
    _print_people(page, results)
    page.say()
    for line in _baseline_lines(results):
        page.say(line)
    page.main_warnings(*warnings_and_notes(results), "results.json")


def _print_tracking(page: Page, results: Results) -> None:
    for row in results.tracking.head(_GOALS_IN_DETAIL).to_dicts():
        lead, detail = tracking_sentences(results, row)
        goal = results.goals.filter(name=row["goal"]).row(0, named=True)
        trend = trend_sentence(results, goal["year"], goal) if goal["chance_on_trend"] is not None else None
        page.say(lead, "bold")
        page.say(f"  {detail} {trend or ''}".rstrip())
    if len(results.tracking) > _GOALS_IN_DETAIL:
        page.say(t("The other goals are in tracking.csv."))
    if len(results.tracking):
        page.say()
        first = results.baseline["year"]
        page.say(t("The plan and its chances as they looked from {year}, before the later surveys:", year=first))


def _print_paths(page: Page, results: Results) -> None:
    rows = final_rows(results)
    if len(rows) == 1:
        return
    parts = {name: f"tfr_change_from_{name}" for name in context_of(results).determinants}
    moved = {name: key for name, key in parts.items() if any(row[key] for row in rows)}
    columns = [*path_columns(results, rows), (t("Change"), [signed(row["tfr_change"]) for row in rows])]
    columns += [(_short_name(name), [signed(row[key]) for row in rows]) for name, key in moved.items()]
    page.say()
    print_columns(page, results, rows, columns)
    page.say(two_tfrs_note())
    if moved:
        first = results.baseline["year"]
        page.say(t("The change since {year} is in births per woman, followed by its parts.", year=first))


def _short_name(determinant: str) -> str:
    return t("Postpartum") if determinant == "postpartum" else sentence_case(determinant_label(determinant))


def _print_people(page: Page, results: Results) -> None:
    if "population" not in results.projection:
        return
    rows, first = final_rows(results), results.baseline["year"]
    counts = [(t("Population"), "population")]
    counts += [(own(name), GROUP_PREFIX + name) for name in group_names(results)[:_GROUPS_SHOWN]]
    if len(results.programme):
        header = t("Modern users") if context_of(results).counts_all_women else t("Modern users in union")
        counts.append((header, "modern_users"))
    columns = [(header, [three_figures(row[key]) for row in rows]) for header, key in counts]
    notes = []
    if len(results.impact):
        averted = [births_averted(impact_on(results, row["scenario"])) or "-" for row in rows]
        columns.append((t("Births averted"), averted))
        notes += [t("Births averted are the total from {year}.", year=first), births_note(results)]
        if results.goals.is_empty() and "child_deaths_averted" in results.impact:
            impacts = [impact_on(results, row["scenario"]) for row in rows]
            deaths = [three_figures(each["child_deaths_averted"]) if each else "-" for each in impacts]
            columns.append((t("Child deaths averted"), deaths))
    if cost := cost_column(results, rows):
        columns.append(cost)
        notes.append(cost_note(results))
    page.say()
    print_columns(page, results, rows, columns)
    page.say(" ".join(notes + [t("Use these figures to plan supplies, not as quotas.")] * bool(len(results.programme))))
    abortions = [(path_label(row["scenario"]), abortion_sentence(row)) for row in results.impact.iter_rows(named=True)]
    page.each([t("{label}: {value}", label=name, value=text) for name, text in abortions if text], "impact.csv")


def _baseline_lines(results: Results) -> Iterable[str]:
    base = results.baseline
    yield t("Baseline {year} ({model}): transition phase {phase}", model=results.model, **base)
    names = context_of(results).determinants
    indices = (f"{_short_name(name).lower()} {figure(INDICES[name], base[INDICES[name]])}" for name in names)
    yield "  " + t("Indices: {indices}", indices=", ".join(indices))
    if base["total_fecundity_implied"] is not None:
        yield "  " + t(
            "TFR {tfr:.2f} observed, {tfr_predicted:.2f} predicted from the indices; "
            "implied total fecundity {total_fecundity_implied:.2f}",
            **base,
        )
    links = (t("total fecundity"), t("natural marital fertility"), t("marital fertility"), t("TFR"))
    steps = [
        f"{name} {figure('tfr', value)}" for name, value in zip(links, base["chain"].values(), strict=True) if value
    ]
    if len(steps) > 1:
        yield "  " + t("Chain: {steps}", steps=" -> ".join(steps))


def _goal_details(results: Results, goal: Row) -> list[str]:
    row, pace = row_when_due(results, goal), pace_on(results, goal["name"])
    has_trend = goal["chance_on_trend"] is not None and goal["name"] not in results.tracking["goal"]
    details = [
        mix_sentence(results, row) if goal["solve_for"] == LEAST_COST else None,
        pace_sentence(pace) if pace else None,
        goal_experience_sentence(results, goal) if row["year"] > results.baseline["year"] else None,
        trend_sentence(results, row["year"], goal) if has_trend else None,
        uncertainty_sentence(goal) if goal.get("unreachable_share") is not None else None,
        None if goal["passes_demand"] else demand_sentence(results.baseline, row),
    ]
    return [detail for detail in details if detail]
