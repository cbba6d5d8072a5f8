"""Sentences on the headline's one chance, on targets by their chance, and on what an even chance takes."""

import math

from projector.analysis.use_chance import chance_of_use
from projector.language import t
from projector.report.text.credibility import delivered_sentence, no_chance_sentence, odds
from projector.report.text.labels import path_label, sentences, subject_of
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.sources.bundled import fitted_history
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.targets import TFR
from projector.spec.verdicts import NoChance


def headline_chance_sentence(results: Findings) -> str | None:
    """Or the reason why there is none."""
    goal, chance = results.headline_goal, results.headline_chance
    if goal is None or not goal.is_plan:
        return None
    if goal.why_no_chance_met and not (goal.is_met or results.is_set_by_chance(goal)):
        return no_chance_sentence(goal.why_no_chance_met, is_on_trend=False)
    if chance:
        return on_trend_sentence(goal, chance.value) if chance.is_on_trend else delivered_sentence(goal, chance.value)
    reason = None if goal.is_met else goal.why_no_chance_on_trend
    return reason and no_chance_sentence(reason, is_on_trend=True)


def chance_in_view(results: Findings) -> tuple[float | None, str]:
    """Always one chance with its sentence, or else the reason why there is none."""
    goal, row, chance = results.headline_goal, results.headline_row, results.headline_chance
    if goal and chance:
        if not chance.is_on_trend:
            return chance.value, delivered_sentence(goal, chance.value)
        is_in_its_place = goal.why_no_chance_met and not (goal.is_met or results.is_set_by_chance(goal))
        reason = headline_chance_sentence(results) if is_in_its_place else None
        return chance.value, sentences(on_trend_sentence(goal, chance.value), reason)
    if goal and goal.target.is_budget and not goal.is_plan:
        return None, t("No chance is given, because this budget buys no rise in use.")
    if goal and (goal.is_met or not goal.is_plan):
        return None, t("No chance is given, because this target calls for no plan.")
    if goal and (reason := headline_chance_sentence(results)):
        return None, reason
    before, after = results.baseline.modern_prevalence_pct, row.modern_prevalence_pct
    if before is not None and after is not None and after < before + 1e-6:
        return None, t("No chance is given, because this path does not raise modern use.")
    if isinstance(of_use := chance_of_use(results, row), NoChance):
        reason = no_chance_sentence(of_use, is_on_trend=True)
        return None, reason or t("No chance is given, because a survey has already reached that year.")
    words = {"level": figure(MODERN, after), "year": row.year, "odds": odds(of_use)}
    return of_use, t("On the trend, the chance that modern use reaches {level} by {year} is {odds}.", **words)


def on_trend_sentence(goal: GoalResult, chance: float) -> str:
    words = {"odds": odds(chance), "name": path_label(goal.scenario)}
    if goal.has_scenario:
        return t('On the trend alone, without "{name}", the chance of meeting the target is {odds}.', **words)
    return t("On the trend, the chance of meeting the target is {odds}.", **words)


def levels_sentence(results: Findings, goal: GoalResult) -> str | None:
    if goal.target_even is None:
        return None
    text = t(
        "Targets for {year}, by their chance on the trend: {likely} is likely (8 in 10), {even} is even (5 in 10), "
        "{ambitious} is ambitious (1 in 4) and {stretch} is a stretch (1 in 10).",
        year=goal.year,
        likely=figure(goal.target.key, goal.target_likely),
        even=figure(goal.target.key, goal.target_even),
        ambitious=figure(goal.target.key, goal.target_ambitious),
        stretch=figure(goal.target.key, goal.target_stretch),
    )
    basis = t("These chances come from what similar countries have done, with whatever programmes they had.")
    latest = results.trend.first()
    if latest and latest.year > results.baseline.year:
        text = sentences(text, t("They count from the survey of {year}.", year=latest.year))
    return sentences(text, basis)


def no_promise_sentence(goal: GoalResult) -> str | None:
    """To stand with the answer itself."""
    if not goal.is_far_from_even_chance:
        return None
    return sentences(t("That is the model's arithmetic, and not a promise."), even_chance_sentence(goal))


def even_chance_sentence(goal: GoalResult) -> str | None:
    if goal.target is not TFR or goal.chance_if_delivered is None:
        return None
    key, level = goal.solve_for, goal.required_for_even_chance
    words = {"level": figure(key, level), "scenario": path_label(goal.scenario)}
    if key == YEAR:
        if level is None:
            return t("By experience elsewhere, no year that the record covers has an even chance.")
        return t("By experience elsewhere, the chance is first even in {level}.", **words)
    if key == PACKAGE:
        if level is None:
            return t('By experience elsewhere, no share of "{scenario}" gives an even chance.', **words)
        return t('By experience elsewhere, an even chance takes {level} of the changes in "{scenario}".', **words)
    words["lever"] = subject_of(PREVALENCE if key == LEAST_COST else key)
    if level is None:
        return t("By experience elsewhere, the chance is below even at any level of {lever}.", **words)
    if math.isclose(level, goal.baseline_value):
        return t("By experience elsewhere, the chance is even or better with no change in {lever}.", **words)
    if key in (PREVALENCE, MODERN, LEAST_COST) and level > fitted_history().pace.highest_prevalence_pct:
        return t("By experience elsewhere, an even chance needs {lever} at {level}, more than is realistic.", **words)
    return t("By experience elsewhere, an even chance needs {lever} at {level}.", **words)
