"""Sentences on what a budget buys."""

from projector.language import t
from projector.report.text.finance import covered_but_short_sentence
from projector.report.text.labels import path_label, sentence_case, sentences
from projector.report.text.now import starting_figure
from projector.report.text.numbers import figure
from projector.report.text.targets import amount, phrase, target_phrase
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.goals import PACKAGE
from projector.spec.targets import TARGETS


def budget_sentence(results: Findings, goal: GoalResult) -> str:
    key, level = goal.solve_for, goal.required
    period = t(
        "{target} for {first} to {last}", target=target_phrase(results, goal), first=goal.budget_from, last=goal.year
    )
    budget, year = sentence_case(period), results.baseline.year
    if not goal.is_plan:
        cost = amount(results, goal.target, goal.unchanged_value)
        text = t(
            "{budget} is too small to keep up the use of {year}, which costs {cost}.",
            budget=budget,
            year=year,
            cost=cost,
        )
        if level is not None and key != PACKAGE:
            use = phrase(results, TARGETS[key], level)
            text = sentences(text, t("It is enough only if use falls steadily to {use}.", use=use))
        return sentences(text, _other_costs_sentence(results))
    if level is None:
        least = amount(results, goal.target, goal.best)
        text = t("{budget} is too small: the least that can be spent is {best}.", budget=budget, best=least)
    elif key == PACKAGE:
        words = {"level": figure(key, level), "scenario": path_label(goal.scenario)}
        text = t('{budget} buys {level} of "{scenario}".', budget=budget, **words)
    else:
        words = {
            "use": phrase(results, TARGETS[key], level),
            "start": starting_figure(results, key, goal.baseline_value),
        }
        text = t("{budget} buys {use}, against {start} in {year}.", budget=budget, year=year, **words)
        if level < goal.baseline_value:
            cost = amount(results, goal.target, goal.unchanged_value)
            text = sentences(text, t("To keep up the use of {year} would cost {cost}.", year=year, cost=cost))
    return sentences(text, _unspent(results, goal), covered_but_short_sentence(results.finance_when_due(goal)))


def _other_costs_sentence(results: Findings) -> str | None:
    return t("Those figures include the plan's other costs.") if results.file.cost else None


def _unspent(results: Findings, goal: GoalResult) -> str | None:
    if goal.unspent is None or goal.unspent < 0.005 * goal.target_value:
        return None
    spent, rest = (amount(results, goal.target, part) for part in (goal.target_value - goal.unspent, goal.unspent))
    if goal.limit is not None or goal.solve_for == PACKAGE:
        return t("Only {spent} of it can be spent within the limit, and {rest} is unspent.", spent=spent, rest=rest)
    if results.baseline.unmet_need_pct is None:
        return t("Spending stops at the highest prevalence surveyed, so {rest} is unspent.", rest=rest)
    return t("Spending stops at the stated demand, so {rest} is unspent.", rest=rest)
