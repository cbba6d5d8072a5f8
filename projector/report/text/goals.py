"""Sentences that answer a goal."""

import math
from typing import Any

from projector.report.text.credibility import goal_history_sentence, pace_sentence, uncertainty_sentence
from projector.report.text.labels import currency_of, label_of, path_label, sentence_case, subject_of
from projector.report.text.language import t
from projector.report.text.numbers import figure, money
from projector.report.text.paths import demand_sentence, mix_sentence, outlook_sentence
from projector.results.results import Results
from projector.results.views import Row, cost_through, headline_goal, pace_on, row_when_due
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.schema import BASELINE_NAME


def _amount(results: Results, key: str, value: float | None) -> str:
    return money(value, currency_of(results)) if key == "budget" and value is not None else figure(key, value)


def _target(goal: Row, value: str | None = None) -> str:
    value = value or figure(goal["target"], goal["target_value"])
    if goal["target"] == "tfr":
        return t("a TFR of {value}", value=value)
    if goal["target"] == "additional_modern_users":
        return t("{value} additional modern users", value=value)
    if goal["target"] == "nrr":
        return t("a net reproduction rate of {value}", value=value)
    if goal["target"] == "budget":
        return t("a budget of {value}", value=value)
    return {
        "modern_prevalence_pct": t("a modern prevalence of {value}", value=value),
        "unmet_need_pct": t("an unmet need of {value}", value=value),
        "demand_satisfied_pct": t("{value} of demand satisfied", value=value),
    }[goal["target"]]


def _aim(goal: Row) -> str:
    aim = _target(goal) if goal["year"] is None else t("{target} by {year}", target=_target(goal), year=goal["year"])
    if goal["scenario"] in (None, BASELINE_NAME):
        return aim
    return t('{aim} with "{scenario}"', aim=aim, scenario=path_label(goal["scenario"]))


def goal_name(goal: Row) -> str:
    """A name in the current language, for a goal that the user did not name."""
    name = sentence_case(_aim(goal))
    lever = t("least-cost mix") if goal["solve_for"] == LEAST_COST else label_of(goal["solve_for"])
    return name if goal["solve_for"] == "prevalence_pct" else f"{name} ({lever})"


def goal_sentence(results: Results, goal: Row) -> str:
    passed = passed_sentence(goal)
    is_unmoved = goal["solve_for"] in (YEAR, PACKAGE) and goal["required"] == goal["baseline_value"]
    if is_unmoved and goal["target"] != "budget":
        return passed or t("Nothing needs to change to reach {target}.", target=_target(goal))
    return " ".join(filter(None, [passed, _answer(results, goal)]))


def passed_sentence(goal: Row) -> str | None:
    """A goal is solved in either direction, so a reader must be told when its target lies behind."""
    key = goal["target"]
    now, target = figure(key, goal["unchanged_value"]), figure(key, goal["target_value"])
    if not goal["is_passed"] or now == target:
        return None
    words = {"target": target, "now": now, "year": goal["unchanged_year"], "label": label_of(key)}
    if key == "tfr":
        return t("The TFR is already below {target}: it is {now} in {year}.", **words)
    return t("The target is passed even if nothing changes ({label}: {now} in {year}).", **words)


def _answer(results: Results, goal: Row) -> str:
    key, unreachable = goal["solve_for"], goal["status"] == "unreachable"
    target, best = (_amount(results, goal["target"], goal[name]) for name in ("target_value", "best"))
    words = {
        "target": _target(goal, target),
        "scenario": path_label(goal["scenario"] or BASELINE_NAME),
        "year": goal["year"],
        "best": t("just short of it") if best == target and goal["target"] != "budget" else best,
        "level": figure(key, goal["best_at"] if unreachable else goal["required"]),
    }
    if goal["target"] == "budget":
        return _budget_sentence(goal, words) + _unspent(results, goal)
    if key == YEAR:
        return _year_sentence(goal, words)
    if key == PACKAGE and unreachable:
        return t(
            'No allowed share of "{scenario}" gives {target} by {year}: the closest is {best}, at {level}.',
            **words,
        )
    if key == PACKAGE:
        return t('Reaching {target} by {year} takes {level} of the changes in "{scenario}".', **words)

    words |= {"aim": _aim(goal), "lever": subject_of(key), "start": figure(key, goal["baseline_value"])}
    if unreachable and key == LEAST_COST:
        return sentence_case(t("{aim} cannot be reached by any mix within its bounds: the closest is {best}.", **words))
    if unreachable and goal["limit"] is not None and math.isclose(goal["best_at"], goal["limit"]):
        return sentence_case(
            t("{aim} cannot be reached with {lever} limited to {level}: the closest is {best}.", **words)
        )
    if unreachable:
        return sentence_case(t("{aim} cannot be reached through {lever}: the closest is {best}, at {level}.", **words))
    if key == LEAST_COST:
        return t(
            "For {aim}, the mix that is cheapest to keep up has a prevalence of {level} and gives a TFR of {tfr:.2f}.",
            tfr=goal["tfr"],
            **words,
        )
    if words["level"] == words["start"]:
        return sentence_case(t("{aim} needs no change in {lever}, which stays at {start}.", **words))
    words["pace"] = _pace(goal, results.baseline["year"])
    if goal["change_per_year"] > 0:
        return t("To reach {aim}, {lever} must rise from {start} to {level} ({pace}).", **words)
    if key == "prevalence_pct":  # nobody's plan is to take contraception away
        return sentence_case(t("{aim} corresponds to a lower {lever}: {level}, down from {start} ({pace}).", **words))
    return t("To reach {aim}, {lever} must fall from {start} to {level} ({pace}).", **words)


def _budget_sentence(goal: Row, words: dict[str, Any]) -> str:
    if goal["status"] == "unreachable":
        return sentence_case(t("{target} to {year} is too small: the least that can be spent is {best}.", **words))
    if goal["solve_for"] == PACKAGE:
        return sentence_case(
            t('{target} to {year} buys {level} of "{scenario}", and a TFR of {tfr:.2f}.', tfr=goal["tfr"], **words)
        )
    words |= {"tfr": goal["tfr"], "start": figure(goal["solve_for"], goal["baseline_value"])}
    return sentence_case(
        t("{target} to {year} buys a prevalence of {level}, against {start} now, and a TFR of {tfr:.2f}.", **words)
    )


def _unspent(results: Results, goal: Row) -> str:
    spent = cost_through(results, goal["name"], goal["year"])
    if goal["status"] == "unreachable" or spent >= 0.995 * goal["target_value"]:
        return ""
    return " " + t("Only {spent} of it can be spent within the limit.", spent=_amount(results, "budget", spent))


def _year_sentence(goal: Row, words: dict[str, Any]) -> str:
    if goal["status"] == "unreachable":
        deadline = min(filter(None, [goal["limit"], goal["year"]]), default=None)
        if deadline:
            return t('"{scenario}" does not reach {target} by {last:g}: the closest is {best}.', last=deadline, **words)
        return t('"{scenario}" never reaches {target}: the closest is {best}.', **words)
    return t('"{scenario}" first reaches {target} in {level}.', **words)


def _pace(goal: Row, baseline_year: int) -> str:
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


def headline(results: Results) -> str:
    goal = headline_goal(results)
    return goal_sentence(results, goal) if goal else outlook_sentence(results)


def goal_details(results: Results, goal: Row) -> list[str]:
    """What the terminal adds under a goal's answer."""
    row = row_when_due(results, goal)
    pace = pace_on(results, goal["name"])
    details = [
        mix_sentence(results, row) if goal["solve_for"] == LEAST_COST else None,
        pace_sentence(pace) if pace else None,
        goal_history_sentence(results, goal) if row["year"] > results.baseline["year"] else None,
        uncertainty_sentence(goal) if goal.get("unreachable_share") is not None else None,
        demand_sentence(results.baseline, row),
    ]
    return [detail for detail in details if detail]
