"""A goal's target, or another figure, as it stands in a sentence."""

from collections.abc import Sequence

from projector.language import t
from projector.report.text.labels import currency_of, label_of, path_label, sentence_case
from projector.report.text.numbers import figure, money
from projector.results.results import Results, context_of
from projector.results.views import Row
from projector.spec.goals import LEAST_COST
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME


def amount(results: Results, key: str, value: float | None) -> str:
    return money(value, currency_of(results)) if key == "budget" and value is not None else figure(key, value)


def phrase(results: Results, key: str, number: float) -> str:
    value = amount(results, key, number)
    if key == "additional_modern_users" and not context_of(results).counts_all_women:
        return t("{value} additional modern users in union since {year}", value=value, year=results.baseline["year"])
    return {
        "tfr": t("a TFR of {value}", value=value),
        PREVALENCE: t("a prevalence of {value}", value=value),
        MODERN: t("a modern prevalence of {value} among women in union", value=value),
        ALL_WOMEN: t("a modern prevalence of {value} among all women", value=value),
        "unmet_need_pct": t("an unmet need of {value}", value=value),
        "demand_satisfied_pct": t("{value} of demand satisfied", value=value),
        "nrr": t("a net reproduction rate of {value}", value=value),
        "additional_modern_users": t(
            "{value} additional modern users since {year}", value=value, year=results.baseline["year"]
        ),
        "budget": t("a budget of {value}", value=value),
    }[key]


def target_phrase(results: Results, goal: Row) -> str:
    return phrase(results, goal["target"], goal["target_value"])


def aim_phrase(results: Results, goal: Row) -> str:
    """The target with its year and its scenario."""
    target = target_phrase(results, goal)
    aim = target if goal["year"] is None else t("{target} by {year}", target=target, year=goal["year"])
    if goal["scenario"] in (None, BASELINE_NAME):
        return aim
    return t('{aim} with "{scenario}"', aim=aim, scenario=path_label(goal["scenario"]))


def goal_name(results: Results, goal: Row) -> str:
    """A name in the current language, for a goal that the user did not name."""
    name = sentence_case(aim_phrase(results, goal))
    lever = t("least-cost mix") if goal["solve_for"] == LEAST_COST else label_of(goal["solve_for"])
    return name if goal["solve_for"] == PREVALENCE else f"{name} ({lever})"


def joined(phrases: Sequence[str]) -> str:
    *others, last = phrases
    return t("{others} and {last}", others=", ".join(others), last=last) if others else last
