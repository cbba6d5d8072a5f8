"""The figures of a decision, in the order of its five questions."""

from collections.abc import Iterator
from itertools import islice
from typing import assert_never

from projector.language import marked, t
from projector.report.brief import cells
from projector.report.brief.document import Cell
from projector.report.text.finance import with_currency
from projector.report.text.impact import reference_label
from projector.report.text.labels import sentence_case, short_label
from projector.report.text.numbers import figure, three_figures
from projector.results.findings import Chance, Findings
from projector.results.records.comparisons import Tracking
from projector.results.records.finance import PlanFinance
from projector.results.records.goals import GoalResult
from projector.results.records.years import PathYear
from projector.spec.goals import PACKAGE, YEAR, solved_quantity
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import MODERN_USE, TFR, Subject
from projector.spec.verdicts import TrackingVerdict, Verdict

KeyFigure = tuple[Cell, str]  # with its label

_ENOUGH = 5  # figures that only fill the row are left out beyond this


def key_figures(results: Findings, with_chance: bool = True) -> list[KeyFigure]:
    goal, row = results.headline_goal, results.headline_row
    if goal is None:
        return [*_levels(results, row), *_cost(results), *_people(results, row)][:_ENOUGH]
    if not goal.is_plan:  # later figures would pass for the goal's
        return [*islice(_levels(results, results.first_row), _ENOUGH - 1), _target(results, goal)]
    tracked, chance = results.headline_tracking, chance_figures(results.headline_chance if with_chance else None)
    now = [_progress(tracked)] if tracked else _now(results, goal)
    first, last = [*now, _target(results, goal), *_needed(results, goal, tracked)], [*chance, *_cost(results)]
    more = list(_people(results, row))
    if goal.target is not TFR or goal.is_missed:
        more.insert(0, _by_experience(results, row))
    room = (
        0 if tracked else max(_ENOUGH - len(first) - len(last), results.leaves_use_alone(row))
    )  # any more would be of the plan as it was made
    return [*first, *more[:room], *last]


def _now(results: Findings, goal: GoalResult) -> list[KeyFigure]:
    key, start, now = goal.target.key, results.first_row, results.now
    if goal.target.is_count or goal.is_met or (level := start.figure(key)) is None:
        return []
    if goal.is_told_in_its_target and goal.start_year > start.year:  # the pace beside it counts from there
        return [(cells.with_unit(key, results.rise_in_target(goal)[0]), t("Level in {year}", year=goal.start_year))]
    is_estimated = now and (
        now.use_is_estimated if goal.target.subject is Subject.USE else now.last_survey_year < now.year
    )
    template = marked("{label} in {year}, estimated") if is_estimated else marked("{label} in {year}")
    return [(cells.with_unit(key, level), t(template, label=sentence_case(short_label(key)), year=start.year))]


def _target(results: Findings, goal: GoalResult) -> KeyFigure:
    key, year = goal.target.key, goal.year
    cell = cells.with_unit(key, goal.target_value)
    if goal.target.is_budget:
        return cell, with_currency(t("Budget, {first} to {last}", first=goal.budget_from, last=year), results.money)
    if year is None:
        return cell, t("Target: {label}", label=short_label(key))
    return cell, t("Target for {year}: {label}", year=year, label=short_label(key))


def _needed(results: Findings, goal: GoalResult, tracked: Tracking | None) -> Iterator[KeyFigure]:
    """After a later survey, only what is needed from there still counts."""
    key, since = goal.solve_for, goal.start_year
    level, start, pace = goal.required, goal.baseline_value, goal.change_per_year
    if tracked:
        if tracked.verdict_now is not Verdict.NEEDS_CHANGE:
            return
        level, start, pace = tracked.required_now, tracked.level_now or 0, tracked.change_per_year_now
        since = int(tracked.year)
    elif goal.is_met:
        now = cells.with_unit(goal.target.key, goal.unchanged_value)
        is_estimated = results.now and results.now.last_survey_year < results.now.year
        template = marked("Already met, by our estimate: {label}") if is_estimated else marked("Already met: {label}")
        yield now, t(template, label=short_label(goal.target.key))
        return
    elif goal.is_told_in_its_target:
        key, level, (start, pace) = goal.target.key, goal.target_value, results.rise_in_target(goal)
    elif _is_a_rise_in_modern_use(results, goal):
        key, level, start = MODERN, goal.modern_prevalence_pct, results.baseline.level(MODERN)
    if key in (YEAR, PACKAGE):
        if level is not None:
            yield cells.with_unit(key, level), t("Year reached") if key == YEAR else t("Share of the package needed")
        return
    words = {"lever": short_label(key), "start": figure(key, start), "year": since}
    if level is None:
        yield cells.with_unit(key, goal.level), t("At the limit: {lever} ({start} in {year})", **words)
        return
    if goal.target.is_budget:
        yield cells.with_unit(key, level), t("It buys: {lever} ({start} in {year})", **words)
    elif key != goal.target.key and not (goal.target is MODERN_USE and goal.growth == "modern"):
        yield cells.with_unit(key, level), t("Needed: {lever} ({start} in {year})", **words)
    if pace and goal.shape != "step":
        yield _pace(key, pace, since)


def _is_a_rise_in_modern_use(results: Findings, goal: GoalResult) -> bool:
    """Though the goal solves for prevalence. The two then gain the same points."""
    is_plain = goal.required is not None and not goal.has_scenario and results.baseline.figure(MODERN) is not None
    return is_plain and goal.solve_for == PREVALENCE and goal.growth == "modern"


def _pace(key: str, pace: float, since: int) -> KeyFigure:
    if key == "mean_age_at_marriage":
        return cells.change(12 * pace, 1), t("Months a year, from {year}", year=since)
    cell, quantity = cells.change(pace, 2 if abs(pace) >= 0.1 else 3), solved_quantity(key)
    if quantity.is_percent:
        return cell, t("Points a year, from {year}", year=since)
    return cell, t("Change a year, from {year} ({unit})", year=since, unit=t(quantity.unit))


def _cost(results: Findings) -> list[KeyFigure]:
    figures = list(cost_figures(results.headline_finance, results.file.has_finance))
    if results.headline_goal and results.headline_goal.target.is_budget:  # the budget itself stands for the cost
        return figures[1:]
    return figures


def cost_figures(plan: PlanFinance | None, has_finance: bool) -> Iterator[KeyFigure]:
    """The cost, and then any gap."""
    if plan is None or (cost := plan.total.total_cost) is None:
        return
    if has_finance and plan.counts_all_women:
        label = t("Cost of the plan, {first} to {last}", **plan.span)
    elif has_finance:
        label = t("Cost of the plan for women in union, {first} to {last}", **plan.span)
    elif plan.counts_all_women:
        label = t("Cost of all services, {first} to {last}", **plan.span)
    else:
        label = t("Cost of services in union, {first} to {last}", **plan.span)
    yield Cell(three_figures(cost), cost, "#,##0"), with_currency(label, plan.money)
    if (gap := plan.total.gap) is not None:
        yield Cell(three_figures(gap), gap, "#,##0"), t("Funding gap, {first} to {last}", **plan.span)


def _progress(tracked: Tracking) -> KeyFigure:
    match tracked.verdict:
        case TrackingVerdict.BEHIND:
            cell = Cell(t("Behind"))
        case TrackingVerdict.ON_TRACK:
            cell = Cell(t("On track"))
        case TrackingVerdict.AHEAD:
            cell = Cell(t("Ahead"))
        case _:
            assert_never(tracked.verdict)
    key, year = tracked.target.key, int(tracked.judged_year)
    if tracked.only_use_is_behind:
        return cell, t("{label} in {year}; but use is behind", label=sentence_case(short_label(key)), year=year)
    levels = {"observed": figure(key, tracked.judged_value), "planned": figure(key, tracked.planned)}
    if tracked.is_worked_out or tracked.survey_before is not None:
        return cell, t("In {year}: an estimated {observed}, against a planned {planned}", year=year, **levels)
    return cell, t("In {year}: {observed}, against a planned {planned}", year=year, **levels)


def chance_figures(chance: Chance | None) -> Iterator[KeyFigure]:
    if chance and chance.is_on_trend:
        yield cells.in_ten(chance.value), t("Chance of meeting the target on the trend")
    elif chance:
        yield cells.in_ten(chance.value), t("Chance of this TFR, if the plan is delivered")


def _level(results: Findings, row: PathYear, key: str) -> KeyFigure:
    base, cell = results.baseline, cells.with_unit(key, row.level(key))
    words = {"label": sentence_case(short_label(key)), "year": row.year, "start": figure(key, base.figure(key))}
    if row.year > base.year:
        return cell, t("{label} in {year} ({start} in {first})", first=base.year, **words)
    return cell, t("{label} in {year}", **words)


def _by_experience(results: Findings, row: PathYear) -> KeyFigure:
    label = t("TFR in {year}, by experience elsewhere", year=row.year)
    if row.scenario != BASELINE_NAME:
        unchanged = next(other.tfr_history for other in results.path(BASELINE_NAME) if other.year == row.year)
        label = t("{label} ({tfr:.2f} with no change)", label=label, tfr=unchanged)
    return cells.with_unit("tfr", row.tfr_history), label


def _levels(results: Findings, row: PathYear) -> Iterator[KeyFigure]:
    """Each TFR keeps its place, so that a figure never seems to rise when a slider asks for more."""
    if row.year > results.baseline.year:
        yield _by_experience(results, row)
        yield cells.with_unit("tfr", row.tfr), t("TFR in {year} by the model's arithmetic", year=row.year)
    else:
        yield _level(results, row, "tfr")
    if not results.leaves_use_alone(row):
        yield from (_level(results, row, key) for key in (PREVALENCE, MODERN) if row.figure(key) is not None)


def _people(results: Findings, row: PathYear) -> Iterator[KeyFigure]:
    years = {"year": row.year, "first": results.baseline.year}
    if results.leaves_use_alone(row) and (impact := results.impact_on(row.scenario)):
        births, words = impact.births_averted, {"year": results.last_year, "name": reference_label(impact)}
        label = t('Fewer births up to {year}, against "{name}"', **words)
        if births < 0:
            label = t('More births up to {year}, against "{name}"', **words)
        yield cells.with_unit("population", abs(births)), label
        if row.tfr_change_from_marriage and impact.births_15_19_averted >= 0.5:
            yield cells.with_unit("population", impact.births_15_19_averted), t("Fewer births at ages 15-19, roughly")
    elif (more := row.additional_modern_users or 0) >= 1:
        label = t("More modern users in {year} than in {first}", **years)
        if not results.counts_all_women:
            label = t("More modern users in union in {year} than in {first}", **years)
        yield cells.with_unit("additional_modern_users", more), label
    elif row.population:
        yield cells.with_unit("population", row.population), t("Population in {year}", year=row.year)
