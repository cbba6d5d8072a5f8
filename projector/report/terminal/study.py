"""The summary that `projector run` prints."""

from collections.abc import Iterable

from projector.report.terminal.page import Page
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import (
    goal_history_sentence,
    history_sentence,
    pace_sentence,
    uncertainty_sentence,
)
from projector.report.text.goals import goal_sentences
from projector.report.text.impact import abortion_sentence, births_averted, births_note
from projector.report.text.labels import currency_of, one_line, path_label
from projector.report.text.numbers import figure, signed, three_figures
from projector.report.text.paths import demand_sentence, mix_sentence, outlook_sentence
from projector.report.text.tracking import tracking_sentences, trend_sentence
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.results.views import (
    Row,
    cost_through,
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
from projector.spec.levers import ALL_WOMEN, INDICES, MODERN, PREVALENCE

_GOALS_IN_DETAIL, _GROUPS_SHOWN = 4, 2


def print_study(page: Page, results: Results) -> None:
    results = plans_only(results)
    page.say(one_line(results.title))
    _print_tracking(page, results)
    goals = [goal_sentences(results, goal) for goal in results.goals.to_dicts()]
    page.each(goals, "goals.csv", style="bold")
    page.each(agreement_sentences(results), "results.json", style="bold")
    page.say(outlook_sentence(results), None if goals else "bold")
    for goal in planned_goals(results).head(_GOALS_IN_DETAIL).to_dicts():
        page.say()
        page.say(one_line(goal["name"]), "underline")
        page.each(_goal_details(results, goal), "", bullet="  ")
    if not goals and results.projection["year"].n_unique() > 1:
        row = headline_end(results)
        page.say(f"{path_label(row['scenario'])}: {history_sentence(row)}")
        page.each([text for text in [trend_sentence(results, row["year"])] if text], "")
    _print_paths(page, results)
    _print_people(page, results)
    page.say()
    for line in _baseline_lines(results):
        page.say(line)
    page.warnings(results.warnings, "results.json")


def _print_tracking(page: Page, results: Results) -> None:
    for row in results.tracking.head(_GOALS_IN_DETAIL).to_dicts():
        lead, detail = tracking_sentences(results, row)
        goal = results.goals.filter(name=row["goal"]).row(0, named=True)
        trend = trend_sentence(results, goal["year"], goal) if goal["chance_on_trend"] is not None else None
        page.say(lead, "bold")
        page.say(f"  {detail} {trend or ''}".rstrip())
    if len(results.tracking) > _GOALS_IN_DETAIL:
        page.say("The other goals are in tracking.csv.")
    if len(results.tracking):
        page.say()
        page.say(f"The plan and its chances as they looked from {results.baseline['year']}, before the later surveys:")


def _print_paths(page: Page, results: Results) -> None:
    rows = final_rows(results)
    if len(rows) == 1:
        return
    parts = {name: f"tfr_change_from_{name}" for name in context_of(results).determinants}
    grades = {pace["scenario"]: pace["pace_grade"] for pace in context_of(results).paces}
    uses = {PREVALENCE: "Prevalence", MODERN: "Modern", ALL_WOMEN: "Modern, all women"}
    uses = {key: header for key, header in uses.items() if key == PREVALENCE or rows[0].get(key) is not None}
    moved = {name: key for name, key in parts.items() if any(row[key] for row in rows)}
    page.say()
    page.table(
        [
            f"In {rows[0]['year']}",
            "TFR",
            "History",
            *uses.values(),
            "Pace",
            "Change",
            *(name.capitalize() for name in moved),
        ],
        [
            [
                path_label(row["scenario"]),
                figure("tfr", row["tfr"]),
                figure("tfr", row["tfr_history"]),
                *(figure(key, row[key]) for key in uses),
                grades.get(row["scenario"], "-"),
                *(signed(row[key]) for key in ("tfr_change", *moved.values())),
            ]
            for row in rows
        ],
        "projection.csv",
    )
    if moved:
        page.say(f"The change since {results.baseline['year']} is in births per woman, followed by its parts.")


def _print_people(page: Page, results: Results) -> None:
    if "population" not in results.projection:
        return
    rows, first = final_rows(results), results.baseline["year"]
    in_union_only = len(results.programme) > 0 and not context_of(results).counts_all_women
    has_cost = len(results.programme) > 0 and not results.projection["cost"].has_nulls()
    counts = {"Population": "population"} | {
        name: GROUP_PREFIX + name for name in group_names(results)[:_GROUPS_SHOWN] if name != "Population"
    }
    if len(results.programme):
        counts["Modern users" + " in union" * in_union_only] = "modern_users"
    columns = [(one_line(header), [three_figures(row[key]) for row in rows]) for header, key in counts.items()]
    notes = []
    if len(results.impact):
        columns.append(("Births averted", [births_averted(impact_on(results, row["scenario"])) or "-" for row in rows]))
        notes += [f"Births averted{' and cost' * has_cost}: totals from {first}.", births_note(results)]
    if has_cost:
        costs = [three_figures(cost_through(results, row["scenario"], first, row["year"])) for row in rows]
        columns.append((f"Cost ({currency_of(results) or 'total'})", costs))
        notes += [f"Cost: the total from {first}."] * (not notes) + [
            "The cost is for women in union only."
        ] * in_union_only
    page.say()
    body = [[path_label(row["scenario"]), *(cells[n] for _, cells in columns)] for n, row in enumerate(rows)]
    page.table([f"In {rows[0]['year']}", *(header for header, _ in columns)], body, "projection.csv")
    page.say(" ".join([*notes, "Use these figures to plan supplies, not as quotas."]))
    abortions = [(row["scenario"], abortion_sentence(row)) for row in results.impact.iter_rows(named=True)]
    page.each([f"{path_label(name)}: {text}" for name, text in abortions if text], "impact.csv")


def _baseline_lines(results: Results) -> Iterable[str]:
    base = results.baseline
    yield f"Baseline {base['year']} ({results.model}): transition phase {base['phase']}"
    indices = (f"{name} {figure(INDICES[name], base[INDICES[name]])}" for name in context_of(results).determinants)
    yield f"  Indices: {', '.join(indices)}"
    if base["total_fecundity_implied"] is not None:
        yield (
            f"  TFR {base['tfr']:.2f} observed, {base['tfr_predicted']:.2f} predicted from the indices; "
            f"implied total fecundity {base['total_fecundity_implied']:.2f}"
        )
    names = ("total fecundity", "natural marital fertility", "marital fertility", "TFR")
    steps = [f"{name} {value:.2f}" for name, value in zip(names, base["chain"].values(), strict=True) if value]
    if len(steps) > 1:
        yield f"  Chain: {' -> '.join(steps)}"


def _goal_details(results: Results, goal: Row) -> list[str]:
    row, pace = row_when_due(results, goal), pace_on(results, goal["name"])
    has_trend = goal["chance_on_trend"] is not None and goal["name"] not in results.tracking["goal"]
    details = [
        mix_sentence(results, row) if goal["solve_for"] == LEAST_COST else None,
        pace_sentence(pace) if pace else None,
        goal_history_sentence(results, goal) if row["year"] > results.baseline["year"] else None,
        trend_sentence(results, row["year"], goal) if has_trend else None,
        uncertainty_sentence(goal) if goal.get("unreachable_share") is not None else None,
        None if goal["passes_demand"] else demand_sentence(results.baseline, row),
    ]
    return [detail for detail in details if detail]
