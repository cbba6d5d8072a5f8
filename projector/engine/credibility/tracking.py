"""Whether each goal is on track at the latest survey, and what it takes from there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from projector.engine.credibility.latest import baseline_at, later_surveys
from projector.engine.credibility.readings import Reading, Readings, figure_in, totals_of_use
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.measures import measured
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

_ROUNDS_TO_NOTHING = 0.05  # points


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
class Found:
    """What the surveys say of a target in one year."""

    year: float  # a survey's, or else the goal's own
    value: float
    use: float | None  # of what the goal solves for
    is_worked_out: bool = False  # from a survey's use, since it lacks the target's own figure
    survey_before: float | None = None  # the year of the earlier survey, if it lies between two


@dataclass(frozen=True)
class Tracked:
    reading: Reading  # of the survey that judges it; of two, the later
    found: Found
    planned: float
    verdict: TrackingVerdict
    from_now: FromNow
    again: Solution | None  # the goal from that survey, if its year is still to come
    use_planned: float | None  # in that year, where the goal moves use to meet a TFR or a target on demand
    use_verdict: TrackingVerdict | None


def track(
    solution: Solution, scenario: ScenarioLevers, surveys: Sequence[Observation], notices: Notices
) -> Tracked | None:
    """In the goal's year, once a survey has reached it; until then, at the latest that says anything of its target."""
    goal, baseline = solution.goal, solution.unknown.baseline
    if not (later := later_surveys(surveys, baseline)):
        return None
    readings, due = Readings(solution, scenario.model, later), goal.year or np.inf
    is_overtaken = _warn_if_overtaken(solution, readings, later, notices)
    before = readings.first_of(survey for survey in later if survey.year < due)
    if after := readings.first_of(survey for survey in reversed(later) if survey.year >= due):
        found = _at(solution, after) if after.survey.year < due + 1 else _between(solution, before, after, due)
        return _against_plan(solution, after, found, FromNow(), None)
    if before is None:
        template = marked(
            "no later survey measures {key}, so it is not tracked. Its answer starts from {first}, and takes no "
            "account of the survey of {year:g}."
        )
        notices.warn(not is_overtaken, template, key=goal.target.key, first=baseline.year, year=later[0].year)
        return None
    survey = before.survey
    template = marked(
        "it is judged by the survey of {year:g}, since that of {last:g} lacks {key}. Look at the later one too."
    )
    notices.warn(survey is not later[0], template, year=survey.year, last=later[0].year, key=goal.target.key)
    again = _solved_again(solution, scenario, survey.model_copy(update=before.filled), notices)
    from_now = _from_now(solution.unknown, again, survey) if again else FromNow()
    return _against_plan(solution, before, _at(solution, before), from_now, again)


def _warn_if_overtaken(solution: Solution, readings: Readings, later: Sequence[Observation], notices: Notices) -> bool:
    """Whether the answer is a rise in use that the latest survey before its year has already passed."""
    unknown, baseline = solution.unknown, solution.unknown.baseline
    in_time = (survey for survey in later if survey.year < unknown.when(solution.value).item())
    survey = next((survey for survey in in_time if readings.use_in(survey)), None)
    if survey is None or not solution.solved.item() or judged(solution).verdict.item() == Verdict.ALREADY_MET:
        return False
    goal, use = solution.goal, readings.use_in(survey)
    answer = {key: measured(unknown, key, solution.value).item() for key in use}
    passed = [key for key in use if baseline.values[key].item() + 1e-6 < answer[key] < use[key] - _ROUNDS_TO_NOTHING]
    if not passed or (goal.growing == "modern" and MODERN in use and MODERN not in passed):
        return False
    key = goal.target.key if goal.target.key in passed else passed[0]
    template = marked(
        "the survey of {year:g} has already passed this answer: it puts {key} at {level:.1f}, against the answer's "
        "{answer:.1f}. The answer starts from {first}. To plan ahead, give plan_from a year after that survey."
    )
    words = {"year": survey.year, "level": use[key], "answer": answer[key], "first": baseline.year}
    notices.warn(True, template, "overtaken", key=key, **words)
    return True


def _at(solution: Solution, reading: Reading) -> Found:
    survey = reading.survey
    return Found(survey.year, reading.value, survey.figures.get(solution.goal.solve_for), reading.is_worked_out)


def _between(solution: Solution, before: Reading | None, after: Reading, year: float) -> Found:
    """On a straight line between the surveys on either side of the year. The earlier one may be the baseline."""
    first, last = _at(solution, before) if before else _at_baseline(solution), _at(solution, after)
    share = (year - first.year) / (last.year - first.year)
    value = first.value + share * (last.value - first.value)
    use = None if first.use is None or last.use is None else first.use + share * (last.use - first.use)
    return Found(year, value, use, first.is_worked_out or last.is_worked_out, first.year)


def _at_baseline(solution: Solution) -> Found:
    goal, baseline = solution.goal, solution.unknown.baseline
    use = baseline.values[goal.solve_for].item() if goal.solve_for in totals_of_use(baseline) else None
    return Found(baseline.year, _on_path(solution, goal.target, baseline.year), use)


def _against_plan(
    solution: Solution, reading: Reading, found: Found, from_now: FromNow, again: Solution | None
) -> Tracked:
    goal, target, start = solution.goal, solution.target.item(), _at_baseline(solution)
    is_met = judged(solution).verdict.item() == Verdict.ALREADY_MET
    if is_met or (goal.year and found.year >= goal.year):
        planned = target
    elif goal.year and not solution.solved.item():  # the closest path misses the target, so keeping to it is not enough
        planned = float(np.interp(found.year, [start.year, goal.year], [start.value, target]))
    else:
        planned = _on_path(solution, goal.target, found.year)
    better = goal.side or (goal.target.direction if is_met else np.sign(target - start.value))
    verdict = _verdict((found.value - planned) * better, reading.tolerance)
    use = (None, None) if is_met else _use_against_plan(solution, found)
    return Tracked(reading, found, planned, verdict, from_now, again, *use)


def _verdict(lead: float, tolerance: float) -> TrackingVerdict:
    if abs(lead) <= tolerance + 1e-9:
        return TrackingVerdict.ON_TRACK
    return TrackingVerdict.AHEAD if lead > 0 else TrackingVerdict.BEHIND


def _use_against_plan(solution: Solution, found: Found) -> tuple[float | None, TrackingVerdict | None]:
    """The TFR or demand can keep to the plan for other reasons, while the use that should bring it about does not."""
    goal, baseline = solution.goal, solution.unknown.baseline
    if (
        not (goal.target is TFR or goal.target.is_on_demand)
        or found.use is None
        or goal.solve_for not in totals_of_use(baseline)
    ):
        return None, None
    planned = _on_path(solution, TARGETS[goal.solve_for], found.year)
    return planned, _verdict(found.use - planned, POINTS_TOLERANCE)


def _on_path(solution: Solution, target: Target, year: float) -> float:
    unknown = solution.unknown
    return figure_in(year, target, solution.programme, unknown.baseline, partial(unknown.levers, solution.value))


def _solved_again(
    solution: Solution, scenario: ScenarioLevers, survey: Observation, notices: Notices
) -> Solution | None:
    unknown, goal, year = solution.unknown, solution.goal, int(survey.year)
    if goal.target.is_count:  # it is counted from the first baseline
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
