"""The figures of a decision: the target, what it takes, what it costs, whether we are on track, and the odds."""

from collections.abc import Iterator

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Cell
from projector.report.text.labels import currency_of, path_label, sentence_case, short_label
from projector.report.text.numbers import figure, three_figures
from projector.results.results import Results, context_of
from projector.results.views import (
    Row,
    cost_through,
    headline_goal,
    headline_row,
    headline_tracking,
    impact_on,
    leaves_use_alone,
    only_use_is_behind,
)
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR, solved_quantity
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME

KeyFigure = tuple[Cell, str]  # with its label

_ENOUGH = 5  # figures that only fill the row are left out beyond this


def key_figures(results: Results) -> list[KeyFigure]:
    goal, row = headline_goal(results), headline_row(results)
    if goal is None:
        figures = [*_levels(results, row), *_cost(results, row), *_people(results, row)]
    elif not goal["is_plan"]:  # later figures would pass for the goal's
        figures = [_target(results, goal), *_levels(results, results.projection.row(0, named=True))]
    else:
        tracked = headline_tracking(results)
        figures = [_target(results, goal), *_needed(results, goal, tracked)]
        figures += [*_cost(results, row), *_progress(tracked), *_chance(goal, tracked)]
        if tracked:  # the rest would be of the plan as it was made
            return figures
        essential = len(figures)
        if goal["target"] != "tfr" or goal["status"] == "unreachable":
            figures.append(_level(results, row, "tfr"))
        return figures[: max(essential, _ENOUGH)] + [*_people(results, row)] * (len(figures) < _ENOUGH)
    return figures[:_ENOUGH]


def _target(results: Results, goal: Row) -> KeyFigure:
    key, year = goal["target"], goal["year"]
    cell = cells.with_unit(key, goal["target_value"])
    if key == "budget":
        label = t("Budget, {first} to {last}", first=goal["budget_from"], last=year)
        return cell, _with_currency(results, label)
    if year is None:
        return cell, t("Target: {label}", label=short_label(key))
    return cell, t("Target for {year}: {label}", year=year, label=short_label(key))


def _needed(results: Results, goal: Row, tracked: Row | None) -> Iterator[KeyFigure]:
    """After a later survey, only what is needed from there still counts."""
    key, since = goal["solve_for"], goal["start_year"]
    level, start, pace = goal["required"], goal["baseline_value"], goal["change_per_year"]
    if tracked:
        if tracked["verdict_now"] != "needs_change":
            return
        level, start, pace = tracked["required_now"], tracked["level_now"], tracked["change_per_year_now"]
        since = int(tracked["year"])
    elif goal["verdict"] == "already_met":
        now = cells.with_unit(goal["target"], goal["unchanged_value"])
        yield now, t("Already met: {label}", label=short_label(goal["target"]))
        return
    if key in (YEAR, PACKAGE):
        if level is not None:
            yield cells.with_unit(key, level), t("Year reached") if key == YEAR else t("Share of the package needed")
        return
    words = {"lever": short_label(key), "start": figure(key, start), "year": since}
    if level is None:
        yield cells.with_unit(key, goal["best_at"]), t("At the limit: {lever} ({start} in {year})", **words)
        return
    if goal["target"] == "budget":
        yield cells.with_unit(key, level), t("It buys: {lever} ({start} in {year})", **words)
    elif (goal["target"], goal["growth"]) != (MODERN, "modern") and key != goal["target"]:
        yield cells.with_unit(key, level), t("Needed: {lever} ({start} in {year})", **words)
    if pace and goal["shape"] != "step":
        unit, places = t("Points a year, from {year}", year=since), 2 if abs(pace) >= 0.1 else 3
        if key == "mean_age_at_marriage":
            pace, unit, places = 12 * pace, t("Months a year, from {year}", year=since), 1
        elif "_pct" not in key and key != LEAST_COST:
            unit = t("Change a year, from {year} ({unit})", year=since, unit=t(solved_quantity(key).unit))
        yield cells.change(pace, places), unit


def _cost(results: Results, row: Row) -> Iterator[KeyFigure]:
    goal, first, last = headline_goal(results), results.baseline["year"], row["year"]
    if row.get("cost") is None or (goal and goal["target"] == "budget"):
        return
    if results.projection.filter(scenario=row["scenario"])["cost"].has_nulls():
        return
    total = cost_through(results, row["scenario"], first, last)
    label = t("Cost of all services, {first} to {last}", first=first, last=last)
    if not context_of(results).counts_all_women:
        label = t("Cost of services in union, {first} to {last}", first=first, last=last)
    yield Cell(three_figures(total), total, "#,##0"), _with_currency(results, label)


def _with_currency(results: Results, label: str) -> str:
    return f"{label} ({currency})" if (currency := currency_of(results)) else label


def _progress(tracked: Row | None) -> Iterator[KeyFigure]:
    if tracked:
        verdicts = {"behind": t("Behind"), "on_track": t("On track"), "ahead": t("Ahead")}
        levels = {name: figure(tracked["target"], tracked[name]) for name in ("observed", "planned")}
        label = t("In {year}: {observed}, against a planned {planned}", year=int(tracked["year"]), **levels)
        if only_use_is_behind(tracked):
            label = t("TFR in {year}; but use is behind", year=int(tracked["year"]))
        yield Cell(verdicts[tracked["verdict"]]), label


def _chance(goal: Row, tracked: Row | None) -> Iterator[KeyFigure]:
    """The chance if the plan is delivered dates from the baseline, so a later survey outdates it."""
    if goal["verdict"] == "already_met":
        return
    if goal["chance_met"] is not None and not tracked:
        yield cells.in_ten(goal["chance_met"]), t("Chance of meeting the target if this is delivered")
    elif goal["chance_on_trend"] is not None:
        yield cells.in_ten(goal["chance_on_trend"]), t("Chance of meeting the target on the present trend")


def _level(results: Results, row: Row, key: str) -> KeyFigure:
    first, words = results.baseline["year"], {"label": sentence_case(short_label(key)), "year": row["year"]}
    label = t("{label} in {year}", **words)
    if row["year"] > first:
        label = t(
            "{label} in {year} ({start} in {first})", start=figure(key, results.baseline[key]), first=first, **words
        )
    return cells.with_unit(key, row[key]), label


def _levels(results: Results, row: Row) -> Iterator[KeyFigure]:
    yield _level(results, row, "tfr")
    if row["year"] > results.baseline["year"]:
        label = t("TFR by experience elsewhere")
        if row["scenario"] != BASELINE_NAME:
            unchanged = results.projection.filter(scenario=BASELINE_NAME, year=row["year"])["tfr_history"][0]
            label = t("TFR by experience elsewhere ({tfr:.2f} with no change)", tfr=unchanged)
        yield cells.with_unit("tfr", row["tfr_history"]), label
    if not leaves_use_alone(results, row):
        yield from (_level(results, row, key) for key in (PREVALENCE, MODERN) if row.get(key) is not None)


def _people(results: Results, row: Row) -> Iterator[KeyFigure]:
    years = {"year": row["year"], "first": results.baseline["year"]}
    if leaves_use_alone(results, row) and (impact := impact_on(results, row["scenario"])):
        births, last = impact["births_averted"], results.projection["year"][-1]
        words = {"year": last, "name": path_label(impact["against"])}
        label = t('Fewer births up to {year}, against "{name}"', **words)
        if births < 0:
            label = t('More births up to {year}, against "{name}"', **words)
        yield cells.with_unit("population", abs(births)), label
    elif (more := row.get("additional_modern_users") or 0) >= 1:
        label = t("More modern users in {year} than in {first}", **years)
        if not context_of(results).counts_all_women:
            label = t("More modern users in union in {year} than in {first}", **years)
        yield cells.with_unit("additional_modern_users", more), label
    elif row.get("population"):
        yield cells.with_unit("population", row["population"]), t("Population in {year}", year=row["year"])
