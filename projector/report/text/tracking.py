"""Sentences on a goal against the latest survey, and on the trend in modern use."""

from collections.abc import Iterator, Mapping
from typing import assert_never

from projector.language import marked, t
from projector.report.text.credibility import odds
from projector.report.text.labels import path_label, sentences, subject_of
from projector.report.text.numbers import figure, in_ten, signed, yearly_change
from projector.report.text.targets import aim_phrase
from projector.results.findings import Findings
from projector.results.records.comparisons import Tracking
from projector.results.records.goals import GoalResult
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.targets import MODERN_USE
from projector.spec.verdicts import PaceGrade, TrackingVerdict, Verdict


def tracking_sentences(results: Findings, tracked: Tracking) -> tuple[str, str]:
    """The verdict with what is now needed; and how that pace compares, with the verdict's tolerance."""
    goal = results.goal_named(tracked.goal)
    assert goal is not None
    observed = next(survey.figures for survey in results.file.survey if survey.year == tracked.year)
    lead = _verdict_sentence(results, goal, tracked), _lagging_use(tracked, observed), _needed_sentence(goal, tracked)
    return sentences(*lead), sentences(*_details(goal, tracked, observed))


def _verdict_sentence(results: Findings, goal: GoalResult, tracked: Tracking) -> str:
    is_due = goal.year is not None and tracked.year >= goal.year
    match tracked.verdict:
        case TrackingVerdict.BEHIND if is_due:
            template = marked("The target of {aim} was missed: the survey of {year} found {observed}.")
        case TrackingVerdict.BEHIND:
            template = marked(
                "Behind on {aim}: the survey of {year} found {observed}, where the plan needed {planned}."
            )
        case TrackingVerdict.ON_TRACK if is_due:
            template = marked(
                "For {aim}, the survey of {year} found {observed}, which is within survey error of the target."
            )
        case TrackingVerdict.ON_TRACK:
            template = marked("On track for {aim}: the survey of {year} found {observed}, against a planned {planned}.")
        case TrackingVerdict.AHEAD if is_due:
            template = marked("The target of {aim} has been passed: the survey of {year} found {observed}.")
        case TrackingVerdict.AHEAD:
            template = marked("Ahead on {aim}: the survey of {year} found {observed}, where the plan needed {planned}.")
        case _:
            assert_never(tracked.verdict)
    observed, planned = figure(tracked.target.key, tracked.observed), figure(tracked.target.key, tracked.planned)
    return t(template, aim=aim_phrase(results, goal), year=int(tracked.year), observed=observed, planned=planned)


def _lagging_use(tracked: Tracking, observed: Mapping[str, float]) -> str | None:
    if not tracked.only_use_is_behind:
        return None
    key = tracked.solve_for
    levels = {"observed": figure(key, observed[key]), "planned": figure(key, tracked.use_planned)}
    return t("But use is behind, at {observed} where the plan needed {planned}.", **levels)


def _needed_sentence(goal: GoalResult, tracked: Tracking) -> str | None:
    match tracked.verdict_now:
        case Verdict.ALREADY_MET:
            return t("No further change is needed.")
        case Verdict.OUT_OF_REACH:
            return t("From there, it is out of reach within the goal's limits.")
        case Verdict.NEEDS_CHANGE:
            return _change_from_there(goal, tracked)
        case None:
            return None
        case _:
            assert_never(tracked.verdict_now)


def _change_from_there(goal: GoalResult, tracked: Tracking) -> str:
    key = tracked.solve_for
    words = {"name": path_label(goal.scenario), "level": figure(key, tracked.required_now)}
    if key == YEAR:
        return t('From there, "{name}" reaches it in {level}, if any later points in it are still met.', **words)
    if key == PACKAGE:
        return t('From there, it takes {level} of the remaining changes in "{name}".', **words)
    words["pace"] = yearly_change(key, tracked.change_per_year_now or 0)
    if goal.target is MODERN_USE and key == PREVALENCE and goal.growth == "modern":  # the two move point for point
        return t("It now takes {pace}, to a prevalence of {level} by any method.", **words)
    words |= {"lever": subject_of(key), "start": figure(key, tracked.level_now)}
    return t("From there, {lever} must go from {start} to {level} ({pace}).", **words)


def _details(goal: GoalResult, tracked: Tracking, observed: Mapping[str, float]) -> Iterator[str]:
    if tracked.verdict_now is Verdict.NEEDS_CHANGE and observed.keys().isdisjoint({PREVALENCE, MODERN}):
        yield t("That survey did not measure use in union, so it is assumed to be as planned.")
    if (so_far := tracked.change_per_year_so_far) is not None and goal.growth == "modern":
        yield t("Modern use has changed by {rate} points a year since the baseline.", rate=signed(so_far))
    elif so_far is not None:
        yield t("Prevalence has changed by {rate} points a year since the baseline.", rate=signed(so_far))
    if tracked.pace_grade is PaceGrade.UNPRECEDENTED:
        yield t("No comparable period elsewhere was as fast as is now needed.")
    elif (share := tracked.pace_share) is not None:
        yield t("Elsewhere, {share} comparable periods were as fast as is now needed.", share=in_ten(share))
    if tracked.target.quantity.is_percent:
        yield t("A gap of up to {gap:g} points is put down to survey error.", gap=tracked.tolerance)
    else:
        yield t("A gap of up to {gap:g} births is put down to survey error.", gap=tracked.tolerance)


def trend_sentence(results: Findings, year: float, goal: GoalResult | None = None) -> str | None:
    """In that year, or in the last that the trend has."""
    rows = [row for row in results.trend if row.year <= year]
    if len(rows) < 2:
        return None
    last = rows[-1]
    words = {
        "level": last.modern_prevalence_pct,
        "low": last.modern_prevalence_low,
        "high": last.modern_prevalence_high,
    }
    template = marked(
        "On its trend, modern use in union reaches {level:.0f}% in {year} (80% range {low:.0f}% to {high:.0f}%)."
    )
    return sentences(t(template, year=last.year, **words), _chance_on_trend(goal) if goal else None)


def _chance_on_trend(goal: GoalResult) -> str | None:
    if goal.chance_on_trend is None:
        return None
    words = {"odds": odds(goal.chance_on_trend), "name": path_label(goal.scenario)}
    if goal.has_scenario:
        return t('On that trend alone, without "{name}", the chance of meeting the target is {odds}.', **words)
    return t("On that trend, the chance of meeting the target is {odds}.", **words)
