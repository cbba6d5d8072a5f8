"""Sentences that answer a goal."""

import math
from typing import Any

from projector.language import t
from projector.report.text.budgets import budget_sentence
from projector.report.text.labels import label_of, path_label, sentence_case, subject_of
from projector.report.text.numbers import figure
from projector.report.text.paths import scenarios_headline
from projector.report.text.targets import aim_phrase, target_phrase
from projector.report.text.terms import moves_its_lever, terms_of_the_answer
from projector.results.results import Results
from projector.results.views import Row, headline_goal
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, METHOD_USE, MODERN, PREVALENCE, USE_TOTALS, whole_key
from projector.spec.schema import BASELINE_NAME

_LIKELY = 0.5  # above this chance, "cannot be reached" would contradict what past surveys say


def headline(results: Results) -> str:
    goal = headline_goal(results)
    return answer_sentence(results, goal) if goal else scenarios_headline(results)


def goal_sentences(results: Results, goal: Row) -> str:
    """The answer, what else it gives, and what it holds."""
    return " ".join(filter(None, [answer_sentence(results, goal), terms_of_the_answer(results, goal)]))


def answer_sentence(results: Results, goal: Row) -> str:
    if goal["target"] == "budget":
        return budget_sentence(results, goal)
    if goal["verdict"] == "already_met":
        is_solved_exactly = goal["aim"] == "exactly" and goal["is_plan"] and moves_its_lever(goal)
        return _met_sentence(results, goal) + f" {_change_sentence(results, goal)}" * is_solved_exactly
    return _change_sentence(results, goal) if goal["is_plan"] else _no_plan_sentence(results, goal)


def _met_sentence(results: Results, goal: Row) -> str:
    key, base = goal["target"], results.baseline
    words = {
        "target": figure(key, goal["target_value"]),
        "now": figure(key, goal["unchanged_value"]),
        "year": base["year"] if goal["solve_for"] == YEAR else goal["year"],
        "label": label_of(key),
    }
    if goal["holds"] and goal["scenario"] not in (None, BASELINE_NAME):
        name = path_label(goal["scenario"])
        return t('With "{name}" alone, the target is already met ({label}: {now} in {year}).', name=name, **words)
    if words["now"] == words["target"]:
        return sentence_case(t("{aim} needs no change.", aim=aim_phrase(results, goal)))
    if key == "tfr" and base["tfr"] < goal["target_value"]:
        words["year"] = base["year"]
        return t("The target is already met: the TFR is {now} in {year}, which is below {target}.", **words)
    bounds = {"at_least": t("at least {target}", **words), "at_most": t("at most {target}", **words)}
    words["target"] = bounds.get(goal["aim"], words["target"])
    return t("The target of {target} is already met if nothing changes ({label}: {now} in {year}).", **words)


def _no_plan_sentence(results: Results, goal: Row) -> str:
    key = goal["target"]
    words = {"aim": aim_phrase(results, goal), "now": figure(key, goal["unchanged_value"])}
    if key not in ("tfr", "nrr"):
        return sentence_case(t("{aim} would take less contraception, which is not offered as a plan.", **words))
    parts = [
        sentence_case(t("{aim} is above the {now} that no change gives.", **words)),
        t("Is a rise meant?") * (goal["aim"] == "exactly"),
        t("Fertility rises with a larger share in union or earlier marriage."),
        t("Less contraception is not offered as a plan."),
    ]
    return " ".join(filter(None, parts))


def _change_sentence(results: Results, goal: Row) -> str:
    key, unreachable = goal["solve_for"], goal["status"] == "unreachable"
    target, best = (figure(goal["target"], goal[name]) for name in ("target_value", "best"))
    words = {
        "target": target_phrase(results, goal),
        "aim": aim_phrase(results, goal),
        "scenario": path_label(goal["scenario"] or BASELINE_NAME),
        "year": goal["year"],
        "best": t("just short of it") if best == target else best,
        "level": figure(key, goal["best_at"] if unreachable else goal["required"]),
    }
    if key == YEAR:
        return _year_sentence(goal, words)
    words |= {"lever": _lever(goal), "start": figure(key, goal["baseline_value"])}
    if unreachable:
        return sentence_case(_out_of_reach_sentence(goal, words))
    if key == PACKAGE:
        return t('Reaching {target} by {year} takes {level} of the changes in "{scenario}".', **words)
    if key == LEAST_COST:
        return t(
            "For {aim}, the mix that is cheapest to keep up has a prevalence of {level} and gives a TFR of {tfr:.2f}.",
            tfr=goal["tfr"],
            **words,
        )
    if words["level"] == words["start"]:
        return sentence_case(t("{aim} needs no change in {lever}, which stays at {start}.", **words))
    words["pace"] = _yearly_change(goal, results.baseline["year"])
    if goal["change_per_year"] > 0:
        return t("To reach {aim}, {lever} must rise from {start} to {level} ({pace}).", **words)
    if goal["scenario"] not in (None, BASELINE_NAME) and key in (PREVALENCE, MODERN):
        return t("To reach {aim}, {lever} must be {level}, against {start} now.", **words)
    if key in (PREVALENCE, MODERN):  # nobody's plan is to take contraception away
        return sentence_case(t("{aim} corresponds to a lower {lever}: {level}, down from {start} ({pace}).", **words))
    return t("To reach {aim}, {lever} must fall from {start} to {level} ({pace}).", **words)


def _lever(goal: Row) -> str:
    """Beside a target for all women, a reader must be told that the lever is not for all women too."""
    lever = subject_of(goal["solve_for"])
    is_use = whole_key(goal["solve_for"]) in (*USE_TOTALS, METHOD_USE)
    return t("{lever} among women in union", lever=lever) if is_use and goal["target"] == ALL_WOMEN else lever


def _out_of_reach_sentence(goal: Row, words: dict[str, Any]) -> str:
    key = goal["solve_for"]
    if key == PACKAGE:
        return t(
            'No allowed share of "{scenario}" gives {target} by {year}: the closest is {best}, at {level}.', **words
        )
    if (goal["chance_met"] or 0) > _LIKELY:
        return t("{aim} takes more than {lever} at {level}, which by itself gives {best}.", **words)
    if key == LEAST_COST:
        return t("{aim} cannot be reached by any mix within its bounds: the closest is {best}.", **words)
    if goal["limit"] is not None and math.isclose(goal["best_at"], goal["limit"]):
        return t("{aim} cannot be reached with {lever} limited to {level}: the closest is {best}.", **words)
    return t("{aim} cannot be reached through {lever}: the closest is {best}, at {level}.", **words)


def _year_sentence(goal: Row, words: dict[str, Any]) -> str:
    if goal["status"] == "unreachable":
        deadline = min(filter(None, [goal["limit"], goal["year"]]), default=None)
        if deadline:
            return t('"{scenario}" does not reach {target} by {last:g}: the closest is {best}.', last=deadline, **words)
        return t('"{scenario}" never reaches {target}: the closest is {best}.', **words)
    return t('"{scenario}" first reaches {target} in {level}.', **words)


def _yearly_change(goal: Row, baseline_year: int) -> str:
    if goal["shape"] == "step":
        return t("in one step")
    rate = abs(goal["change_per_year"])
    pace = (
        t("{rate:.2f} points a year", rate=rate) if "_pct" in goal["solve_for"] else t("{rate:.2g} a year", rate=rate)
    )
    if goal["solve_for"] == "mean_age_at_marriage":
        pace = t("{months:.1f} months a year", months=12 * rate)
    elif goal["solve_for"].endswith("_months"):
        pace = t("{months:.1f} months a year", months=rate) if rate >= 0.1 else t("under 0.1 months a year")
    if goal["shape"] != "linear":
        return t("{pace} on average from {year}", pace=pace, year=goal["start_year"])
    return pace if goal["start_year"] == baseline_year else t("{pace} from {year}", pace=pace, year=goal["start_year"])
