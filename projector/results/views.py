"""The rows of the results that reports are about."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from projector.model.constants import REPLACEMENT_TFR
from projector.results.results import Results, context_of
from projector.results.tables import GROUP_PREFIX
from projector.spec.goals import YEAR
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.observations import OBSERVED
from projector.spec.schema import BASELINE_NAME

Row = Mapping[str, Any]


def final_rows(results: Results) -> list[dict[str, Any]]:
    return results.projection.filter(pl.col("year") == pl.col("year").max()).to_dicts()


def plans_only(results: Results) -> Results:
    """Without the paths that only take contraception away. The tables keep those; no report offers them."""
    names = results.goals.filter(~pl.col("is_plan"))["name"].to_list()
    if not names:
        return results
    tables = {
        key: table.filter(~pl.col("scenario").is_in(names)) if len(table := getattr(results, key)) else table
        for key in ("projection", "programme", "impact")
    }
    return replace(results, **tables)


def led_by(results: Results, name: str) -> Results:
    """The results with this goal as their headline; or with this scenario as theirs, and no goals."""
    goals, context = results.goals["name"].to_list(), context_of(results)
    if name in goals:
        pairs = sorted(context.agreements, key=lambda pair: name not in (pair["tfr_goal"], pair["use_goal"]))
        tracking = context.tracking.sort(pl.col("goal") != name, maintain_order=True)
        context = replace(context, agreements=pairs, tracking=tracking)
        return replace(results, goals=results.goals.sort(pl.col("name") != name, maintain_order=True), _context=context)
    kept = [BASELINE_NAME] if name == BASELINE_NAME else set(results.projection["scenario"]) - set(goals)
    tables = {
        key: table.filter(pl.col("scenario").is_in(list(kept))) if len(table := getattr(results, key)) else table
        for key in ("projection", "programme", "impact")
    }
    context = replace(context, agreements=[], tracking=context.tracking.clear(), leading=name)
    return replace(results, **tables, goals=results.goals.clear(), _context=context)


def path_of(goal: Row) -> str:
    """The name of the path that a report shows for a goal."""
    return str(goal["name"] if goal["is_plan"] else goal["scenario"] or BASELINE_NAME)


def planned_goals(results: Results) -> pl.DataFrame:
    return results.goals.filter("is_plan")


def pace_on(results: Results, name: str) -> Row | None:
    return next((pace for pace in context_of(results).paces if pace["scenario"] == name), None)


def headline_goal(results: Results) -> Row | None:
    return next(iter(results.goals.to_dicts()), None)


def headline_row(results: Results) -> Row:
    """The path that the brief is about, in the year that matters."""
    if goal := headline_goal(results):
        return row_when_due(results, goal)
    return headline_end(results)


def ranked_scenarios(results: Results) -> list[Row]:
    """Each one's last year, from the lowest TFR; or from the highest, where the question is how to raise it."""
    others = {BASELINE_NAME, *results.goals["name"]}
    rows: list[Row] = [row for row in final_rows(results) if row["scenario"] not in others]
    changes = [row["tfr_change"] for row in rows] or [0]
    seeks_a_rise = results.baseline["tfr"] < REPLACEMENT_TFR and max(changes) > -min(changes)
    return sorted(rows, key=lambda row: round(row["tfr"], 9), reverse=seeks_a_rise)


def headline_path(results: Results) -> str:
    """The first goal, or else the scenario that does most, or else the baseline."""
    if goal := headline_goal(results):
        return path_of(goal)
    ranked = (row["scenario"] for row in ranked_scenarios(results))
    return context_of(results).leading or str(next(ranked, BASELINE_NAME))


def headline_end(results: Results) -> Row:
    return results.projection.filter(scenario=headline_path(results)).row(-1, named=True)


def headline_tracking(results: Results) -> Row | None:
    """The headline goal against the latest survey, if one measures it."""
    return next(iter(results.tracking.filter(goal=headline_path(results)).to_dicts()), None)


def only_use_is_behind(tracked: Row) -> bool:
    return bool(tracked["use_verdict"] == "behind" and tracked["verdict"] != "behind")


def leaves_use_alone(results: Results, row: Row) -> bool:
    """Whether a path changes the TFR by other means than contraception, so that users are beside its point."""
    keeps_use = all(abs((row.get(key) or 0) - (results.baseline.get(key) or 0)) < 1e-6 for key in (PREVALENCE, MODERN))
    return keeps_use and abs(row["tfr_change_from_contraception"] or 0) < 1e-9 < abs(row["tfr_change"])


def catching_up(results: Results, goal: Row) -> list[tuple[float, float]]:
    """An even pace from the latest survey to the goal's target, in each year; or nothing if none is called for."""
    tracked = next(iter(results.tracking.filter(goal=goal["name"]).to_dicts()), None)
    if not tracked or tracked["verdict_now"] != "needs_change" or not goal["year"]:
        return []
    years = [tracked["year"], *range(math.floor(tracked["year"]) + 1, goal["year"] + 1)]
    pace = (goal["target_value"] - tracked["observed"]) / (goal["year"] - tracked["year"])
    return [(year, tracked["observed"] + pace * (year - tracked["year"])) for year in years]


def due_year(goal: Row) -> float:
    return float((goal["best_at"] or goal["required"]) if goal["solve_for"] == YEAR else goal["year"])


def row_when_due(results: Results, goal: Row) -> Row:
    """The goal's path in its year, or in the first whole year after that is projected."""
    rows = results.projection.filter(scenario=path_of(goal)).to_dicts()
    return next((row for row in rows if row["year"] >= due_year(goal)), rows[-1])


def impact_on(results: Results, name: str) -> Row | None:
    return next((row for row in results.impact.iter_rows(named=True) if row["scenario"] == name), None)


def costed_plan_on(results: Results, name: str) -> pl.DataFrame:
    """One path's rows, for the methods that it uses."""
    if results.programme.is_empty():
        return pl.DataFrame(schema={"method": pl.String})
    rows = results.costed_plan.filter(scenario=name)
    return rows.filter(pl.col("users").max().over("method") >= 0.5)


def group_names(results: Results) -> list[str]:
    return [key.removeprefix(GROUP_PREFIX) for key in results.projection.columns if key.startswith(GROUP_PREFIX)]


def cost_through(results: Results, name: str, first: int, last: int) -> float:
    return float(results.projection.filter(pl.col("year").is_between(first, last), scenario=name)["cost"].sum())


def surveys_of(results: Results) -> list[dict[str, Any]]:
    """The file's surveys with its baseline among them, in order; or nothing if it has only a baseline."""
    file = context_of(results).file
    found = {survey.year: {"source": survey.source} | survey.figures for survey in file.survey}
    if found:
        own = {key: value for key in OBSERVED if (value := results.baseline.get(key)) is not None}
        found[file.baseline.year] = {"source": file.baseline.source} | own
    return [{"year": year, **figures} for year, figures in sorted(found.items())]
