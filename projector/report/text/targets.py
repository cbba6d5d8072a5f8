"""A goal's target, or another figure, as it stands in a sentence."""

from projector.language import t
from projector.report.text.labels import currency_of, path_label
from projector.report.text.numbers import figure, money
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import Target


def amount(results: Findings, target: Target, value: float | None) -> str:
    return money(value, currency_of(results)) if target.is_budget and value is not None else figure(target.key, value)


def phrase(results: Findings, target: Target, value: float) -> str:
    template = target.phrase if results.counts_all_women else target.phrase_in_union or target.phrase
    return t(template, value=amount(results, target, value), year=results.baseline.year)


def target_phrase(results: Findings, goal: GoalResult) -> str:
    return phrase(results, goal.target, goal.target_value)


def aim_phrase(results: Findings, goal: GoalResult) -> str:
    """The target with its year and its scenario."""
    return with_scenario(by_year(target_phrase(results, goal), goal.year), goal.scenario)


def by_year(target: str, year: int | None) -> str:
    return target if year is None else t("{target} by {year}", target=target, year=year)


def with_scenario(aim: str, scenario: str | None) -> str:
    if scenario is None or scenario == BASELINE_NAME:
        return aim
    return t('{aim} with "{scenario}"', aim=aim, scenario=path_label(scenario))
