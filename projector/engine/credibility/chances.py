"""A goal's chance on the trend, the levels that have each chance, and what an even chance takes."""

import copy
from dataclasses import dataclass

import numpy as np

from projector.engine.credibility import on_trend
from projector.engine.credibility.now import model_as_of, surveys_up_to
from projector.engine.credibility.on_trend import AllWomenBand
from projector.engine.credibility.track_record import history_band, is_met_from_below, why_no_chance
from projector.engine.fertility.forward import pick
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import standing_of
from projector.engine.goals.solve import Solution
from projector.engine.notices import Notices
from projector.engine.roots import first_root
from projector.engine.start import Start
from projector.language import marked
from projector.model import history, trend
from projector.model.arrays import YEAR_AXIS, Array, Positions, by_case, sum_years
from projector.model.history import TfrDistribution
from projector.model.trend import TrendBand
from projector.sources.bundled import fitted_trend
from projector.spec.goals import YEAR, Goal
from projector.spec.levers import MODERN
from projector.spec.targets import ALL_WOMEN_USE, CHANCES, TFR, UP
from projector.spec.verdicts import NoChance

Outlook = TfrDistribution | TrendBand | AllWomenBand

_WHY_NO_LEVEL = {
    NoChance.TOO_FAR_AHEAD: marked(
        '"{word}" has no level in {year}, since the trend gives chances only {span} years past a survey. Give a number.'
    ),
    NoChance.YEAR_SURVEYED: marked('"{word}" has no level in {year}, since a survey has reached it. Give a number.'),
    NoChance.USE_UNKNOWN: marked(
        '"{word}" needs the trend in modern use. Add modern_prevalence_pct and prevalence_pct to [baseline].'
    ),
}


@dataclass(frozen=True)
class OnTrend:
    """Each array has one entry for each case, and is nan where the trend gives no chance."""

    chance: Array
    levels: dict[str, Array]  # by the word for each chance
    why_none: NoChance | None


def _outlook(start: Start, goal: Goal, last_survey: int | None = None) -> Outlook | NoChance | None:
    """Where the trend takes the goal's figure, or why that is not known. None for other kinds of target."""
    if goal.year is None or not goal.target.has_chances:
        return None
    model, surveys, baseline = start.model, start.file.survey, start.baseline
    if last_survey:
        model, surveys = model_as_of(last_survey, model), surveys_up_to(last_survey, surveys)
    if reason := on_trend.why_no_chance_on_trend(model, baseline, goal.year):
        return reason
    if goal.target is ALL_WOMEN_USE:
        return on_trend.all_women_on_trend(model, start.programme, baseline, goal.year)
    if goal.target is not TFR:
        return on_trend.modern_use_band(model, baseline, goal.year)
    if any(survey.tfr and survey.year >= goal.year for survey in surveys):
        return NoChance.YEAR_SURVEYED
    return on_trend.tfr_on_trend(model, baseline, surveys, goal.year) or NoChance.USE_UNKNOWN


def _level(outlook: Outlook, goal: Goal, word: str) -> Array:
    return outlook.quantile(1 - CHANCES[word] if goal.target.direction == UP else CHANCES[word]).ravel()


def with_named_levels(start: Start, notices: Notices) -> list[Goal]:
    """The file's goals, with the level that each word for a chance stands for. A survey after now changes none."""
    goals = list(start.file.goal)
    for position, goal in enumerate(goals):
        if goal.is_set_by_chance:
            outlook, word = _outlook(start, goal, start.file.plan_from and start.baseline.year), str(goal.target_value)
            if isinstance(outlook, Outlook):
                goals[position] = goal.with_levels(_level(outlook, goal, word))
            elif outlook:
                place, template = ("goal", position, goal.target.key), _WHY_NO_LEVEL[outlook]
                notices.refuse(True, place, template, word=word, year=goal.year or 0, span=trend.LONGEST_SPAN)
    return goals


def goal_on_trend(start: Start, solution: Solution) -> OnTrend:
    goal, missing = solution.goal, np.full(start.baseline.cases, np.nan)
    if not isinstance(outlook := _outlook(start, goal), Outlook):
        return OnTrend(missing, dict.fromkeys(CHANCES, missing), outlook)
    below = outlook.chance_at_most(by_case(solution.target)).ravel()
    is_reached_above = is_met_from_below(solution) if goal.target is TFR else goal.side >= 0
    levels = {word: np.broadcast_to(_level(outlook, goal, word), missing.shape) for word in CHANCES}
    return OnTrend(np.broadcast_to(np.where(is_reached_above, 1 - below, below), missing.shape), levels, None)


def chance_of_use_reached(start: Start, path: FertilityPath, year: Array) -> Array:
    """With `plan_from`, the trend's chance of the modern use that a path has in each case's year; otherwise nan."""
    baseline, years = start.baseline, path.years
    standing = baseline.surveyed and standing_of(model_as_of(baseline.year, start.model), baseline)
    if not standing or MODERN not in path.values:
        return np.full(baseline.cases, np.nan)
    chances = 1 - fitted_trend().band(standing, years).chance_at_most(path.values[MODERN])
    is_due = (years == by_case(year)) & (years <= standing.year + trend.LONGEST_SPAN)
    return np.where(is_due.any(axis=YEAR_AXIS).ravel(), sum_years(chances * is_due).ravel(), np.nan)


def required_for_even_chance(solution: Solution) -> Array:
    """The level of what a TFR goal solves for at which the TFR by experience meets it, whatever the goal's limit.

    It is the present level if that will do, and nan if none will or if the record does not cover it.
    """
    unknown = copy.copy(solution.unknown)
    goal, baseline, start = unknown.goal, unknown.baseline, unknown.start
    if goal.target is not TFR:
        return np.full(baseline.cases, np.nan)
    unknown.goal, side = goal.model_copy(update={"limit": None}), np.where(is_met_from_below(solution), -1, 1)

    def path_at(value: Array, cases: Positions | None = None) -> FertilityPath:
        year = unknown.when(value)
        return FertilityPath.of(baseline.take(cases), unknown.levers(value, year, cases), year)

    def gap(value: Array, cases: Positions) -> Array:
        with np.errstate(invalid="ignore"):  # with nobody in union there are no births
            return np.nan_to_num(history_band(path_at(value, cases)).centre.ravel()) - pick(solution.target, cases)

    is_met = side * gap(start, np.arange(baseline.cases)) <= 0
    stops = unknown.stops(gap, side.astype(float))
    if goal.solve_for == YEAR:  # the TFR goes on drifting after the scenario's last change
        last = baseline.last_measured.year + history.LONGEST_SPAN
        stops = (0 * start + year for year in range(baseline.year + 1, last + 1))
    if not goal.names_its_lever:  # contraception is taken away only if the file asks for that
        stops = (np.maximum(stop, start) for stop in stops)
    value, solved = first_root(gap, start, (np.where(is_met, start, stop) for stop in stops))
    return np.where((solved | is_met) & (why_no_chance(path_at(value)) == ""), unknown.shown(value), np.nan)
