"""Sentences on what a budget buys."""

from projector.language import t
from projector.report.text.labels import path_label, sentence_case
from projector.report.text.numbers import figure
from projector.report.text.targets import amount, phrase, target_phrase
from projector.results.results import Results
from projector.results.views import Row
from projector.spec.goals import PACKAGE


def budget_sentence(results: Results, goal: Row) -> str:
    key, level = goal["solve_for"], goal["required"]
    words = {
        "target": target_phrase(results, goal),
        "first": goal["budget_from"],
        "last": goal["year"],
        "level": figure(key, level),
        "start": figure(key, goal["baseline_value"]),
    }
    words["budget"] = sentence_case(t("{target} for {first} to {last}", **words))
    if not goal["is_plan"]:
        cost = amount(results, "budget", goal["unchanged_value"])
        text = t("{budget} is too small to keep up present use, which costs {cost}.", cost=cost, **words)
    elif level is None:
        least = amount(results, "budget", goal["best"])
        text = t("{budget} is too small: the least that can be spent is {best}.", best=least, **words)
    elif key == PACKAGE:
        text = t('{budget} buys {level} of "{scenario}".', scenario=path_label(goal["scenario"]), **words)
    else:
        text = t("{budget} buys {use}, against {start} now.", use=phrase(results, key, level), **words)
    return " ".join(filter(None, [text, _unspent(results, goal)]))


def _unspent(results: Results, goal: Row) -> str | None:
    if goal["unspent"] < 0.005 * goal["target_value"]:
        return None
    words = {
        "spent": amount(results, "budget", goal["target_value"] - goal["unspent"]),
        "rest": amount(results, "budget", goal["unspent"]),
    }
    if goal["limit"] is not None or goal["solve_for"] == PACKAGE:
        return t("Only {spent} of it can be spent within the limit, and {rest} is unspent.", **words)
    if results.baseline["unmet_need_pct"] is None:
        return t("Spending stops at the highest prevalence surveyed, so {rest} is unspent.", **words)
    return t("Spending stops at the stated demand, so {rest} is unspent.", **words)
