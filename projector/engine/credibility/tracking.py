"""Whether each goal is on track at the latest survey, and what it takes from there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from projector.engine.credibility.latest import baseline_at, later_surveys
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.measures import measured, yearly_figure
from projector.engine.goals.solve import Solution, solve
from projector.engine.goals.unknowns import Unknown, UnknownLever
from projector.engine.goals.verdicts import judged, verdict_of
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import by_year
from projector.model.history import share_as_fast
from projector.sources.bundled import fitted_history
from projector.spec.goals import LEAST_COST
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.observations import Observation
from projector.spec.targets import POINTS_TOLERANCE, TARGETS, TFR, Needs, Target
from projector.spec.verdicts import TrackingVerdict, Verdict


@dataclass(frozen=True)
class FromNow:
    """A goal solved again from a survey. Its levels are in the unit of `solve_for`."""

    verdict_now: Verdict | None = None  # None once its year has passed
    level_now: float | None = None
    required_now: float | None = None
    change_per_year_now: float | None = None
    change_per_year_so_far: float | None = None
    pace_share: float | None = None


@dataclass(frozen=True)
class Tracked:
    survey: Observation
    planned: float
    observed: float
    tolerance: float
    verdict: TrackingVerdict
    from_now: FromNow
    again: Solution | None  # the goal from that survey, if its year is still to come
    use_planned: float | None  # in that year, where the goal moves use to meet a TFR
    use_verdict: TrackingVerdict | None


def track(
    solution: Solution, scenario: ScenarioLevers, surveys: Sequence[Observation], notices: Notices
) -> Tracked | None:
    """At the latest survey that measures the goal's target."""
    goal, later = solution.goal, later_surveys(surveys, solution.unknown.baseline)
    seen = [(survey, value) for survey in later if (value := goal.target.in_survey(survey.figures)) is not None]
    if not seen:
        notices.note(bool(later), marked("no later survey measures {key}, so it is not tracked."), key=goal.target.key)
        return None
    # Once its year has come, a goal is judged by the first survey from then on.
    survey, observed = ([pair for pair in seen if goal.year and pair[0].year >= goal.year] or seen[:1])[-1]
    template = marked(
        "it is judged by the survey of {year:g}, since that of {last:g} lacks {key}. Look at the later one too."
    )
    is_stale = seen[0][0] is not later[0] and survey.year < (goal.year or np.inf)
    notices.warn(is_stale, template, year=survey.year, last=later[0].year, key=goal.target.key)
    target, start = solution.target.item(), _on_path(solution, goal.target, solution.unknown.baseline.year)
    planned = _on_path(solution, goal.target, survey.year)
    if not solution.solved.item() and goal.year:  # the closest path misses the target, so keeping to it is not enough
        planned = float(np.interp(survey.year, [solution.unknown.baseline.year, goal.year], [start, target]))

    is_met = judged(solution).verdict.item() == Verdict.ALREADY_MET
    better = goal.side or (goal.target.direction if is_met else np.sign(target - start))
    planned = target if is_met else planned
    lead, tolerance = (observed - planned) * better, goal.target.tolerance
    again = _solved_again(solution, scenario, survey, notices)
    from_now = _from_now(solution.unknown, again, survey) if again else FromNow()
    use = (None, None) if is_met else _use_against_plan(solution, survey)
    return Tracked(survey, planned, observed, tolerance, _verdict(lead, tolerance), from_now, again, *use)


def _verdict(lead: float, tolerance: float) -> TrackingVerdict:
    if abs(lead) <= tolerance + 1e-9:
        return TrackingVerdict.ON_TRACK
    return TrackingVerdict.AHEAD if lead > 0 else TrackingVerdict.BEHIND


def _use_against_plan(solution: Solution, survey: Observation) -> tuple[float | None, TrackingVerdict | None]:
    """The TFR can keep to the plan for other reasons, while the use that should bring it about does not."""
    goal = solution.goal
    is_same_measure = goal.solve_for == MODERN or not knows_only_modern_use(solution.unknown.baseline.stated)
    if goal.target is not TFR or goal.solve_for not in survey.figures or not is_same_measure:
        return None, None
    planned = _on_path(solution, TARGETS[goal.solve_for], survey.year)
    return planned, _verdict(survey.figures[goal.solve_for] - planned, POINTS_TOLERANCE)


def _on_path(solution: Solution, target: Target, year: float) -> float:
    unknown, needs_whole_path = solution.unknown, target.needs is not Needs.BASELINE
    years = by_year(np.arange(unknown.baseline.year, int(year) + 3) if needs_whole_path else year)
    path = FertilityPath.of(unknown.baseline, unknown.levers(solution.value, years), years)
    if not needs_whole_path:
        return float(path.values[target.key].item())
    levels = yearly_figure(target.key, solution.programme, path).ravel()
    return float(np.interp(year, years.ravel()[: len(levels)], levels))


def _solved_again(
    solution: Solution, scenario: ScenarioLevers, survey: Observation, notices: Notices
) -> Solution | None:
    unknown, goal, year = solution.unknown, solution.goal, int(survey.year)
    if goal.year and survey.year >= goal.year:
        return None
    baseline = baseline_at(
        survey, scenario.model, unknown.baseline, unknown.levers(solution.value, by_year(survey.year))
    )
    if baseline is None or (goal.target.needs is Needs.BASELINE and goal.target.key not in baseline.values):
        notices.warn(
            True,
            marked("the survey of {year:g} does not fit the baseline, so it is not solved again."),
            year=survey.year,
        )
        return None
    plan = replace(scenario.plan, start_year=max(scenario.plan.start_year, year))
    restarted = goal.model_copy(update={"start_year": max(goal.start_year or year, year)})
    return solve(restarted, ScenarioLevers(scenario.model, baseline, plan), solution.programme)


def _from_now(unknown: Unknown, again: Solution, survey: Observation) -> FromNow:
    goal, judgement, level = again.goal, judged(again), again.unknown.baseline_value.item()
    is_met = judgement.verdict == Verdict.ALREADY_MET
    verdict = Verdict(verdict_of(is_met, again.solved & ~judgement.needs_less_use).item())
    if verdict is not Verdict.NEEDS_CHANGE:
        return FromNow(verdict, level, level, 0.0) if is_met else FromNow(verdict)
    required = again.unknown.shown(again.value).item()
    if not goal.year or not (isinstance(unknown, UnknownLever) or goal.solve_for == LEAST_COST):
        return FromNow(verdict, required_now=required)
    span = goal.year - max(survey.year, goal.start_year or 0)
    pace = (required - level) / span
    return FromNow(verdict, level, required, pace, _pace_so_far(unknown, survey), _share_as_fast(again, span))


def _pace_so_far(unknown: Unknown, survey: Observation) -> float | None:
    """Of the use that the goal makes grow, where both the baseline and the survey measured it."""
    baseline, key = unknown.baseline, MODERN if unknown.goal.growing == "modern" else unknown.goal.solve_for
    if key not in survey.figures or (key == PREVALENCE and knows_only_modern_use(baseline.stated)):
        return None
    return (survey.figures[key] - float(baseline.values[key].item())) / (survey.year - baseline.year)


def _share_as_fast(again: Solution, span: float) -> float | None:
    if (start := again.unknown.baseline.values.get(PREVALENCE)) is None:
        return None
    pace = (measured(again.unknown, PREVALENCE, again.value) - start.ravel()) / span
    return share_as_fast(fitted_history().pace, start.ravel(), np.array([span]), pace).item() if pace > 1e-9 else None
