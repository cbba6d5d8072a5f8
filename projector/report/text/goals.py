"""Sentences that answer a goal."""

import math
from collections.abc import Mapping
from typing import assert_never

from projector.language import t
from projector.report.text.budgets import budget_sentence
from projector.report.text.labels import label_of, path_label, sentence_case, sentences, subject_of
from projector.report.text.now import starting_figure
from projector.report.text.numbers import figure, yearly_change
from projector.report.text.paths import scenarios_headline
from projector.report.text.targets import aim_phrase, target_phrase
from projector.report.text.terms import terms_of_the_answer
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import METHOD_USE, MODERN, PREVALENCE, USE_TOTALS, whole_key
from projector.spec.targets import ALL_WOMEN_USE, TFR, Subject
from projector.spec.verdicts import Verdict

_LIKELY = 0.5  # above this chance, "cannot be reached" would contradict what past surveys say


def headline(results: Findings) -> str:
    goal = results.headline_goal
    return answer_sentence(results, goal) if goal else scenarios_headline(results)


def goal_sentences(results: Findings, goal: GoalResult) -> str:
    """The answer, what else it gives, and what it holds."""
    return sentences(answer_sentence(results, goal), terms_of_the_answer(results, goal))


def answer_sentence(results: Findings, goal: GoalResult) -> str:
    if goal.target.is_budget:
        return budget_sentence(results, goal)
    match goal.verdict:
        case Verdict.ALREADY_MET:
            is_solved_exactly = goal.aim == "exactly" and goal.is_plan and goal.moves_its_lever
            change = _change_sentence(results, goal) if is_solved_exactly else None
            is_estimated = results.now and results.now.last_survey_year < results.now.year
            doubt = t("That rests on an estimate, so it is not certain.") if is_estimated else None
            return sentences(_met_sentence(results, goal), doubt, change)
        case Verdict.NEEDS_CHANGE | Verdict.OUT_OF_REACH:
            return _change_sentence(results, goal) if goal.is_plan else _no_plan_sentence(results, goal)
        case _:
            assert_never(goal.verdict)


def _met_sentence(results: Findings, goal: GoalResult) -> str:
    key, base = goal.target.key, results.baseline
    words = {
        "target": figure(key, goal.target_value),
        "now": figure(key, goal.unchanged_value),
        "year": base.year if goal.solve_for == YEAR else goal.year,
        "label": label_of(key),
    }
    if goal.holds and goal.has_scenario:
        name = path_label(goal.scenario)
        return t('With "{name}" alone, the target is already met ({label}: {now} in {year}).', name=name, **words)
    if words["now"] == words["target"]:
        return sentence_case(t("{aim} needs no change.", aim=aim_phrase(results, goal)))
    if goal.target is TFR and base.tfr < goal.target_value:
        words["year"] = base.year
        return t("The target is already met: the TFR is {now} in {year}, which is below {target}.", **words)
    if goal.aim == "at_least":
        return t(
            "The target of at least {target} is already met if nothing changes ({label}: {now} in {year}).", **words
        )
    if goal.aim == "at_most":
        return t(
            "The target of at most {target} is already met if nothing changes ({label}: {now} in {year}).", **words
        )
    return t("The target of {target} is already met if nothing changes ({label}: {now} in {year}).", **words)


def _no_plan_sentence(results: Findings, goal: GoalResult) -> str:
    words = {"aim": aim_phrase(results, goal), "now": figure(goal.target.key, goal.unchanged_value)}
    if goal.target.subject is not Subject.FERTILITY:
        return sentence_case(t("{aim} would take less contraception, which is not offered as a plan.", **words))
    return sentences(
        sentence_case(t("{aim} is above the {now} that no change gives.", **words)),
        t("Is a rise meant?") if goal.aim == "exactly" else None,
        t("Fertility rises with a larger share in union or earlier marriage."),
        t("Less contraception is not offered as a plan."),
    )


def _change_sentence(results: Findings, goal: GoalResult) -> str:
    key = goal.solve_for
    target, best = figure(goal.target.key, goal.target_value), figure(goal.target.key, goal.best)
    words = {
        "target": target_phrase(results, goal),
        "aim": aim_phrase(results, goal),
        "scenario": path_label(goal.scenario),
        "year": goal.year,
        "best": t("just short of it") if best == target else best,
        "level": figure(key, goal.level),
    }
    if key == YEAR:
        return _year_sentence(goal, words)
    words |= {"lever": _lever(goal), "start": figure(key, goal.baseline_value)}
    if goal.is_missed:
        return sentence_case(_out_of_reach_sentence(goal, words))
    if key == PACKAGE:
        return t('Reaching {target} by {year} takes {level} of the changes in "{scenario}".', **words)
    if key == LEAST_COST:
        return t(
            "For {aim}, the mix that is cheapest to keep up has a prevalence of {level} and gives a TFR of {tfr:.2f}.",
            tfr=goal.tfr,
            **words,
        )
    if words["level"] == words["start"]:
        return sentence_case(t("{aim} needs no change in {lever}, which stays at {start}.", **words))
    if goal.is_told_in_its_target:
        return _use_sentence(results, goal)
    words["start"] = starting_figure(results, key, goal.baseline_value)
    words["pace"] = _yearly_change(goal, key, goal.change_per_year, results.baseline.year)
    if goal.level > goal.baseline_value:
        return t("To reach {aim}, {lever} must rise from {start} to {level} ({pace}).", **words)
    if goal.has_scenario and key in (PREVALENCE, MODERN):
        return t("To reach {aim}, {lever} must be {level}, against {start} at the baseline.", **words)
    if key == goal.target.key:
        return sentence_case(t("{aim} is a fall from {start} ({pace}).", **words))
    if key in (PREVALENCE, MODERN):  # nobody's plan is to take contraception away
        return sentence_case(t("{aim} corresponds to a lower {lever}: {level}, down from {start} ({pace}).", **words))
    return t("To reach {aim}, {lever} must fall from {start} to {level} ({pace}).", **words)


def _use_sentence(results: Findings, goal: GoalResult) -> str:
    key, (start, pace) = goal.target.key, results.rise_in_target(goal)
    words = {
        "label": t("Modern use among all women") if goal.target is ALL_WOMEN_USE else t("Modern use in union"),
        "start": starting_figure(results, key, start),
        "first": goal.start_year,
        "level": figure(key, goal.target_value),
        "year": goal.year,
        "pace": _yearly_change(goal, key, pace),
    }
    if goal.has_scenario:
        return t(
            '{label} must go from {start} in {first} to {level} by {year} ({pace}), together with "{scenario}".',
            scenario=path_label(goal.scenario),
            **words,
        )
    return t("{label} must rise from {start} in {first} to {level} by {year} ({pace}).", **words)


def _lever(goal: GoalResult) -> str:
    """Beside a target for all women, a reader must be told that the lever is not for all women too."""
    lever = subject_of(goal.solve_for)
    is_use = whole_key(goal.solve_for) in (*USE_TOTALS, METHOD_USE)
    return t("{lever} among women in union", lever=lever) if is_use and goal.target is ALL_WOMEN_USE else lever


def _out_of_reach_sentence(goal: GoalResult, words: Mapping[str, object]) -> str:
    key = goal.solve_for
    if key == PACKAGE:
        return t(
            'No allowed share of "{scenario}" gives {target} by {year}: the closest is {best}, at {level}.', **words
        )
    if (goal.chance_met or 0) > _LIKELY:
        return t("{aim} takes more than {lever} at {level}, which by itself gives {best}.", **words)
    if key == LEAST_COST:
        return t("{aim} cannot be reached by any mix within its bounds: the closest is {best}.", **words)
    if goal.limit is not None and math.isclose(goal.level, goal.limit):
        return t("{aim} cannot be reached with {lever} limited to {level}: the closest is {best}.", **words)
    return t("{aim} cannot be reached through {lever}: the closest is {best}, at {level}.", **words)


def _year_sentence(goal: GoalResult, words: Mapping[str, object]) -> str:
    if goal.is_missed:
        deadline = min(filter(None, [goal.limit, goal.year]), default=None)
        if deadline:
            return t('"{scenario}" does not reach {target} by {last:g}: the closest is {best}.', last=deadline, **words)
        return t('"{scenario}" never reaches {target}: the closest is {best}.', **words)
    return t('"{scenario}" first reaches {target} in {level}.', **words)


def _yearly_change(goal: GoalResult, key: str, change: float | None, baseline_year: int | None = None) -> str:
    """With no baseline year, the sentence itself says when the change starts."""
    if goal.shape == "step":
        return t("in one step")
    rate = abs(change or 0)
    pace = yearly_change(key, rate)
    if key == "mean_age_at_marriage":
        pace = t("{months:.1f} months a year", months=12 * rate)
    elif key.endswith("_months"):
        pace = t("{months:.1f} months a year", months=rate) if rate >= 0.1 else t("under 0.1 months a year")
    if baseline_year is None:
        return pace if goal.shape == "linear" else t("{pace} on average", pace=pace)
    if goal.shape != "linear":
        return t("{pace} on average from {year}", pace=pace, year=goal.start_year)
    return pace if goal.start_year == baseline_year else t("{pace} from {year}", pace=pace, year=goal.start_year)
