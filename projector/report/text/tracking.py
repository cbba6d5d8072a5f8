"""Sentences on a goal against the latest survey."""

from collections.abc import Iterator
from typing import assert_never

from projector.language import marked, t
from projector.problems import listed
from projector.report.text.labels import path_label, sentences, subject_of
from projector.report.text.numbers import figure, in_ten, signed, yearly_change
from projector.report.text.targets import aim_phrase, phrase
from projector.results.findings import Findings
from projector.results.records.comparisons import Tracking
from projector.results.records.goals import GoalResult
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.targets import MODERN_USE, TARGETS, TFR
from projector.spec.verdicts import PaceGrade, TrackingVerdict, Verdict


def tracking_sentences(results: Findings, tracked: Tracking) -> tuple[str, str]:
    """The verdict with what is needed from that survey; and how that pace compares, with the verdict's tolerance."""
    goal = results.goal_named(tracked.goal)
    assert goal is not None
    lead = sentences(verdict_sentences(results, tracked), needed_sentence(goal, tracked))
    return lead, sentences(*_details(results, goal, tracked))


def verdict_sentences(results: Findings, tracked: Tracking) -> str:
    goal = results.goal_named(tracked.goal)
    assert goal is not None
    is_close = tracked.verdict is TrackingVerdict.ON_TRACK and tracked.year < goal.due_year
    is_close &= figure(tracked.target.key, tracked.judged_value) != figure(tracked.target.key, tracked.planned)
    error = t("The difference is within survey error.") if is_close else None
    return sentences(_verdict_sentence(results, goal, tracked), error, _lagging_use(tracked))


def untracked_sentence(results: Findings) -> str | None:
    """For an answer that no later survey tracks, such as a budget's."""
    if not results.surveys or (survey := results.surveys[-1]).year < results.baseline.year + 1:
        return None
    keys = [key for key in (PREVALENCE, MODERN) if key in survey.figures] or survey.figures
    return t(
        "The answer starts from {first}, and takes no account of the survey of {year}, which found {figures}.",
        first=results.baseline.year,
        year=int(survey.year),
        figures=listed([phrase(results, TARGETS[key], survey.figures[key]) for key in keys]),
    )


def _verdict_sentence(results: Findings, goal: GoalResult, tracked: Tracking) -> str:
    is_due = goal.year is not None and tracked.year >= goal.year
    observed, planned = figure(tracked.target.key, tracked.judged_value), figure(tracked.target.key, tracked.planned)
    words = {
        "aim": aim_phrase(results, goal),
        "year": int(tracked.judged_year),
        "observed": observed,
        "planned": planned,
    }
    if tracked.survey_before is not None:
        template = marked("Between the surveys of {before} and {after}, {year} had about {observed}.")
        basis = t(template, before=int(tracked.survey_before), after=int(tracked.year), **words)
        if tracked.is_worked_out:
            basis = sentences(basis, t("That is worked out from their use, since they did not both measure it."))
    elif tracked.is_worked_out:
        basis = t(
            "The survey of {year} did not measure it. Worked out from that survey's use, it was about {observed}, "
            "against a planned {planned}.",
            **words,
        )
    else:
        return t(_as_measured(tracked, is_due), **words)
    return sentences(t(_as_estimated(tracked, is_due), **words), basis)


def _as_estimated(tracked: Tracking, is_due: bool) -> str:
    match tracked.verdict:
        case TrackingVerdict.BEHIND:
            return marked("The target of {aim} was missed.") if is_due else marked("Behind on {aim}.")
        case TrackingVerdict.ON_TRACK if is_due:
            return marked("For {aim}, the outcome was within survey error of the target.")
        case TrackingVerdict.ON_TRACK:
            return marked("On track for {aim}.")
        case TrackingVerdict.AHEAD:
            return marked("The target of {aim} has been passed.") if is_due else marked("Ahead on {aim}.")
        case _:
            assert_never(tracked.verdict)


def _as_measured(tracked: Tracking, is_due: bool) -> str:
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
    return template


def _lagging_use(tracked: Tracking) -> str | None:
    if not tracked.only_use_is_behind:
        return None
    key = tracked.solve_for
    levels = {"observed": figure(key, tracked.judged_use), "planned": figure(key, tracked.use_planned)}
    return t("But use is behind, at {observed} where the plan needed {planned}.", **levels)


def needed_sentence(goal: GoalResult, tracked: Tracking) -> str | None:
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
        words |= {"start": figure(MODERN, tracked.observed), "target": figure(MODERN, goal.target_value)}
        return t("From there, modern use must rise from {start} to {target} ({pace}).", **words)
    words |= {"lever": subject_of(key), "start": figure(key, tracked.level_now)}
    return t("From there, {lever} must go from {start} to {level} ({pace}).", **words)


def _details(results: Findings, goal: GoalResult, tracked: Tracking) -> Iterator[str]:
    measured = {key for survey in results.file.survey if survey.year == tracked.year for key in survey.figures}
    if tracked.survey_before is not None:
        yield t("The change is taken to have been even between the two surveys.")
    if tracked.is_worked_out and tracked.target is TFR:
        yield t("That TFR is the model's arithmetic, with everything but use as planned.")
    if tracked.verdict_now is Verdict.NEEDS_CHANGE and measured.isdisjoint({PREVALENCE, MODERN}):
        if ALL_WOMEN in measured and results.first_row.figure(ALL_WOMEN) is not None:
            yield t("Use in union is worked out from that survey's figure for all women.")
        else:
            yield t("That survey did not measure use in union, so it is assumed to be as planned.")
    is_from_an_estimate = results.now and results.now.use_is_estimated  # so it need be no real change
    so_far = None if is_from_an_estimate else tracked.change_per_year_so_far
    since = {"rate": signed(so_far or 0), "year": results.baseline.year}
    if so_far is not None and goal.growth == "modern":
        yield t("Modern use has changed by {rate} points a year since {year}.", **since)
    elif so_far is not None:
        yield t("Prevalence has changed by {rate} points a year since {year}.", **since)
    if tracked.pace_grade is PaceGrade.UNPRECEDENTED:
        yield t("No comparable period elsewhere was as fast as is needed from that survey.")
    elif (share := tracked.pace_share) is not None:
        yield t(
            "Elsewhere, {share} comparable periods were as fast as is needed from that survey.", share=in_ten(share)
        )
    if tracked.target.quantity.is_percent:
        yield t("A gap of up to {gap:g} points is put down to survey error.", gap=tracked.tolerance)
    elif tracked.target.is_count:
        gap = figure(tracked.target.key, tracked.tolerance)
        yield t("A gap of up to {gap} users is put down to survey error.", gap=gap)
    else:
        yield t("A gap of up to {gap:g} births is put down to survey error.", gap=tracked.tolerance)
