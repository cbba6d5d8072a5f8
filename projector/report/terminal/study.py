"""The summary that `projector run` prints."""

from collections.abc import Iterable

import polars as pl

from projector.report.terminal.page import Page
from projector.report.text.credibility import history_sentence
from projector.report.text.goals import goal_details, goal_sentence
from projector.report.text.labels import currency_of, one_line, path_label
from projector.report.text.numbers import figure, signed, three_figures
from projector.report.text.paths import outlook_sentence
from projector.results.results import Results, context_of
from projector.results.views import final_rows, goal_rows, headline_end
from projector.spec.levers import INDICES

_GOALS_IN_DETAIL = 4


def print_study(page: Page, results: Results) -> None:
    page.say(one_line(results.title))
    goals = [goal_sentence(results, goal) for goal in goal_rows(results)]
    page.each(goals, "goals.csv", style="bold")
    page.say(outlook_sentence(results), None if goals else "bold")
    for goal in goal_rows(results)[:_GOALS_IN_DETAIL]:
        page.say()
        page.say(one_line(goal["name"]), "underline")
        page.each(goal_details(results, goal), "", bullet="  ")
    if not goals and results.projection["year"].n_unique() > 1:
        row = headline_end(results)
        page.say(f"{path_label(row['scenario'])}: {history_sentence(row)}")
    _print_paths(page, results)
    _print_people(page, results)
    page.say()
    for line in _baseline_lines(results):
        page.say(line)
    page.warnings(results.warnings, "results.json")


def _print_paths(page: Page, results: Results) -> None:
    rows = final_rows(results)
    if len(rows) == 1:
        return
    parts = {name: f"tfr_change_from_{name}" for name in context_of(results).determinants}
    grades = {pace["scenario"]: pace["pace_grade"] for pace in context_of(results).paces}
    moved = {name: key for name, key in parts.items() if any(row[key] for row in rows)}
    page.say()
    page.table(
        [
            f"In {rows[0]['year']}",
            "TFR",
            "History",
            "Prevalence",
            "Pace",
            "Change",
            *(name.capitalize() for name in moved),
        ],
        [
            [
                path_label(row["scenario"]),
                figure("tfr", row["tfr"]),
                figure("tfr", row["tfr_history"]),
                figure("prevalence_pct", row["prevalence_pct"]),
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
    averted = {row["scenario"]: row["births_averted"] for row in results.impact.iter_rows(named=True)}
    columns = {
        "Population": [row["population"] for row in rows],
        "Births averted": [averted.get(row["scenario"]) for row in rows],
    }
    if len(results.programme):
        columns["Modern users"] = [row["modern_users"] for row in rows]
        if not results.projection["cost"].has_nulls():
            costs = results.projection.group_by("scenario", maintain_order=True).agg(pl.col("cost").sum())
            columns[f"Cost ({currency_of(results) or 'total'})"] = costs["cost"].to_list()
    cells = [
        ["-" if value is None else three_figures(value) for value in line]
        for line in zip(*columns.values(), strict=True)
    ]
    page.say()
    labelled = [[path_label(row["scenario"]), *line] for row, line in zip(rows, cells, strict=True)]
    page.table([f"In {rows[0]['year']}", *columns], labelled, "projection.csv")
    page.say(
        f"Births averted{' and cost' * (len(columns) > 3)}: totals from {first}. They plan supply, and are no quota."
    )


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
