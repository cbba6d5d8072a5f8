"""Runs every scenario and goal of a file from one baseline, step by step."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.engine.credibility import track_record
from projector.engine.credibility.chances import OnTrend, chance_of_use_reached, goal_on_trend, required_for_even_chance
from projector.engine.credibility.on_trend import YearlyTrend, yearly_trend
from projector.engine.credibility.pace import Pace, pace_of
from projector.engine.credibility.plan_start import NowRanges, now_ranges
from projector.engine.credibility.track_record import Chances, HistoryBand
from projector.engine.credibility.tracking import Tracked, track
from projector.engine.credibility.uncertainty import DrawnStudy, InputRanges
from projector.engine.fertility.forward import Values
from projector.engine.fertility.notes import note_no_change, note_trajectories, note_unlagged_start
from projector.engine.fertility.path import FertilityPath, TfrChange, tfr_change
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.agreement import TargetPair, agreements
from projector.engine.goals.measures import measured, measured_target
from projector.engine.goals.notes import note_solution
from projector.engine.goals.solve import Solution, solve
from projector.engine.goals.verdicts import Judgement, judged
from projector.engine.notices import Notices
from projector.engine.programme.finance import Finance
from projector.engine.programme.impact import Averted, impacts
from projector.engine.programme.notes import note_programme_assumptions, note_short_years, note_shrinking
from projector.engine.programme.path import ProgrammePath, project_programme
from projector.engine.start import Start
from projector.model.arrays import Array, by_year
from projector.progress import Progress, counted, in_parts, unwatched
from projector.spec.goals import Goal
from projector.spec.inheritance import plans
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.targets import ALL_WOMEN_USE


@dataclass(frozen=True)
class PathOutcome:
    """All that follows from one scenario, or from the answer to one goal."""

    fertility: FertilityPath
    change: TfrChange
    history: HistoryBand
    programme: ProgrammePath
    finance: Finance
    pace: Pace
    chance_of_use: Array  # on the trend, at the end of the stretch that `pace` is for; nan without `plan_from`
    projected: FertilityPath  # over the projected years; `fertility` has the reported ones


@dataclass(frozen=True)
class GoalOutcome:
    solution: Solution
    judgement: Judgement
    path: PathOutcome
    when_due: Values  # the TFR and the levels of use in the goal's year; nan where one is unknown
    chances: Chances
    on_trend: OnTrend
    required_for_even_chance: Array
    tracked: Tracked | None


@dataclass(frozen=True)
class Outcome:
    start: Start
    paths: dict[str, PathOutcome]  # the baseline, each scenario and each goal, by name
    goals: dict[str, GoalOutcome]
    agreements: list[TargetPair]
    agreements_now: list[TargetPair]  # of goals that were solved again from the same survey
    impacts: dict[str, Averted]
    trend: YearlyTrend | None
    input_ranges: InputRanges | None
    now: NowRanges | None


def run_study(start: Start, notices: Notices, progress: Progress = unwatched) -> Outcome:
    notices = notices.until(start.last_year)
    scenarios = {name: ScenarioLevers(start.model, start.baseline, plan) for name, plan in plans(start.file).items()}
    on_scenarios, on_goals, on_draws = in_parts(progress, _expected_work(start.file))
    paths = {
        name: _follow_scenario(start, scenario, notices.about(name))
        for name, scenario in counted(scenarios.items(), on_scenarios)
    }
    goals = {
        goal.title: _meet_goal(start, goal, scenarios[goal.scenario or BASELINE_NAME], notices.about(goal.title))
        for goal in counted(start.file.goal, on_goals)
    }
    paths |= {title: goal.path for title, goal in goals.items()}
    pairs = agreements([(goal.solution, goal.judgement) for goal in goals.values()])
    _note_assumptions(start, paths, notices)
    averted = compare_paths(start, paths, notices)
    input_ranges = _draw_inputs(start, goals, notices, on_draws)
    trend = yearly_trend(start.model, start.baseline, start.last_year, notices)
    return Outcome(start, paths, goals, pairs, _agreements_now(goals), averted, trend, input_ranges, now_ranges(start))


def _agreements_now(goals: Mapping[str, GoalOutcome]) -> list[TargetPair]:
    by_survey: dict[float, list[tuple[Solution, Judgement]]] = {}
    for tracked in (goal.tracked for goal in goals.values()):
        if tracked and tracked.again:
            by_survey.setdefault(tracked.found.year, []).append((tracked.again, judged(tracked.again)))
    return [pair for answers in by_survey.values() for pair in agreements(answers)]


def _expected_work(file: ScenarioFile) -> tuple[float, float, float]:
    """For the scenarios, the goals and the draws, in scenarios. The weights are rough, and only pace a progress bar."""
    scenarios, goals = 1 + len(file.scenario), 4 * len(file.goal)
    return scenarios, goals, (scenarios + goals) * file.uncertainty.draws / 5000 if file.uncertainty else 0


def _follow_scenario(start: Start, scenario: ScenarioLevers, notices: Notices) -> PathOutcome:
    levers = scenario.at(start.projected_years, notices=notices)
    path = _follow_levers(start, levers, by_year(start.last_year), notices)
    note_trajectories(start.baseline, scenario.plan, path.fertility.levers, start.last_year, notices)
    if notices.subject != BASELINE_NAME:
        note_no_change(path.fertility, scenario.plan, notices)
    return path


def _meet_goal(start: Start, goal: Goal, scenario: ScenarioLevers, notices: Notices) -> GoalOutcome:
    solution = solve(goal, scenario, start.programme, notices)
    unknown, value, judgement = solution.unknown, solution.value, judged(solution)
    levers = unknown.levers(value, start.projected_years)
    path = _follow_levers(start, levers, unknown.when(value), notices.only(~judgement.needs_less_use))
    note_solution(solution, judgement, start.last_year, notices)
    note_short_years(goal, start.programme.money, path.finance, start.years, notices.only(~judgement.needs_less_use))
    tracked = track(solution, scenario, start.file.survey, notices)
    return GoalOutcome(
        solution,
        judgement,
        path,
        _when_due(start, solution, path),
        track_record.chances_met(solution),
        goal_on_trend(start, solution),
        required_for_even_chance(solution),
        tracked,
    )


def _when_due(start: Start, solution: Solution, path: PathOutcome) -> Values:
    unknown, value, missing = solution.unknown, solution.value, np.full(start.baseline.cases, np.nan)
    figures = {
        key: measured(unknown, key, value) if key in start.baseline.values else missing
        for key in ("tfr", PREVALENCE, MODERN)
    }
    has_all_women = path.programme.all_women_modern_pct is not None
    return figures | {
        ALL_WOMEN: measured_target(unknown, start.programme, ALL_WOMEN_USE, value) if has_all_women else missing
    }


def _follow_levers(start: Start, levers: Values, due: Array, notices: Notices) -> PathOutcome:
    projected = FertilityPath.of(start.baseline, levers, start.projected_years, notices)
    fertility = projected.first_years(start.years.size)
    note_unlagged_start(fertility, notices)
    history = track_record.history_band(fertility, notices)
    programme = project_programme(start.programme, projected)
    if programme.users:
        note_shrinking(start.programme, programme.users, start.years, notices)
    pace = pace_of(fertility, due, notices)
    chance = chance_of_use_reached(start, fertility, pace.to_year)
    finance = start.programme.money.finance(programme.services_cost, start.years, notices.subject != BASELINE_NAME)
    return PathOutcome(fertility, tfr_change(fertility), history, programme, finance, pace, chance, projected)


def _note_assumptions(start: Start, paths: Mapping[str, PathOutcome], notices: Notices) -> None:
    track_record.note_limits_of_history(start.baseline, start.years, notices)
    programmes = [path.programme for path in paths.values()]
    note_programme_assumptions(start.programme, start.baseline, programmes, start.last_year, notices)


def compare_paths(start: Start, paths: Mapping[str, PathOutcome], notices: Notices) -> dict[str, Averted]:
    projected = {name: (path.fertility, path.programme) for name, path in paths.items()}
    return impacts(start.programme, start.model, projected, notices)


def _draw_inputs(
    start: Start, goals: Mapping[str, GoalOutcome], notices: Notices, progress: Progress
) -> InputRanges | None:
    if start.file.uncertainty is None:
        return None
    solutions = {title: goal.solution for title, goal in goals.items()}
    offered = [title for title, goal in goals.items() if not goal.judgement.needs_less_use.any()]
    study = DrawnStudy(start.file, start.file.uncertainty, start.model, start.baseline, start.years, solutions, offered)
    return study.ranges(notices, progress)
