"""What comes with a goal's answer: the other figures that it gives, and what it holds."""

from typing import assert_never

from projector.language import t
from projector.problems import listed
from projector.report.text.labels import label_of, path_label, sentences
from projector.report.text.numbers import figure
from projector.report.text.targets import phrase
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL
from projector.spec.targets import TARGETS, TFR, UNMET_NEED
from projector.spec.verdicts import Held


def terms_of_the_answer(results: Findings, goal: GoalResult) -> str:
    """The TFR and use that come with a goal's answer, and what it holds."""
    if not goal.is_plan or not (goal.replaces or goal.moves_its_lever or goal.target.is_budget):
        return ""
    figures = _other_figures(results, goal)
    parts = [
        t("This path gives {figures}.", figures=listed(figures)) if figures else None,
        _holds_sentence(results, goal),
    ]
    parts += [set_aside_sentence(goal), _demand_sentence(results, goal)]
    if goal.target.is_budget and not results.counts_all_women:
        parts.append(t("The cost is for women in union only."))
    return sentences(*parts, _unlikely_tfr_sentence(results, goal))


def set_aside_sentence(goal: GoalResult) -> str | None:
    if not (goal.is_plan and goal.replaces):
        return None
    words = {"name": path_label(goal.scenario), "levers": listed(map(label_of, goal.replaces.split()))}
    return t('The goal does not follow what "{name}" sets for: {levers}.', **words)


def _unlikely_tfr_sentence(results: Findings, goal: GoalResult) -> str | None:
    """The TFR that comes with another target has no chance beside it, so it could pass for a forecast."""
    row = results.row_when_due(goal)
    if goal.target is TFR or row.year != goal.year or row.tfr_history_low <= row.tfr <= row.tfr_history_high:
        return None
    return t("That TFR is the model's arithmetic; experience elsewhere points to {tfr:.2f}.", tfr=row.tfr_history)


def _demand_sentence(results: Findings, goal: GoalResult) -> str | None:
    year = results.baseline.year
    if goal.passes_demand:
        return t("Total use then passes the demand of {year}, so more women must come to want it.", year=year)
    if goal.target is UNMET_NEED and goal.target_value == 0 and not goal.is_missed and results.file.demand == "grows":
        left = figure(UNMET_NEED.key, results.row_when_due(goal).unmet_need_pct)
        return t(
            "This meets all of the unmet need of {year}. Demand grows with use, so an unmet need of {left} is left.",
            year=year,
            left=left,
        )
    return None


def _other_figures(results: Findings, goal: GoalResult) -> list[str]:
    """The TFR and each level of use that moves, unless the answer has already stated it."""
    said = {goal.target.key, *((PREVALENCE, "tfr") if goal.solve_for == LEAST_COST else ())}
    if not goal.is_told_in_its_target:
        said.add(goal.solve_for)
    use = {
        PREVALENCE: goal.prevalence_pct,
        MODERN: goal.modern_prevalence_pct,
        ALL_WOMEN: goal.all_women_modern_prevalence_pct,
    }
    moved = {
        key: level
        for key, level in use.items()
        if level is not None and abs(level - results.first_row.level(key)) > 1e-9
    }
    phrases = {
        key: phrase(results, TARGETS[key], level)
        for key, level in (moved | {"tfr": goal.tfr}).items()
        if key not in said
    }
    if MODERN in phrases and ALL_WOMEN in phrases:
        del phrases[ALL_WOMEN]
        everyone = figure(ALL_WOMEN, moved[ALL_WOMEN])
        phrases[MODERN] = t("{in_union} ({level} among all women)", in_union=phrases[MODERN], level=everyone)
    return list(phrases.values())


def _holds_sentence(results: Findings, goal: GoalResult) -> str | None:
    traditional = results.baseline.traditional_prevalence_pct
    later = (goal.prevalence_pct or 0) - (goal.modern_prevalence_pct or 0)
    knows_only_modern_use = traditional is None and results.baseline.modern_prevalence_pct is not None
    match goal.holds:
        case Held.TRADITIONAL_USE | Held.METHOD_MIX if knows_only_modern_use:
            return t("Traditional use is unknown, and is left out.")
        case Held.TRADITIONAL_USE:
            return t("Traditional use is held at {level}.", level=figure(TRADITIONAL, traditional))
        case Held.METHOD_MIX if traditional and later - traditional >= 0.05:
            return t("The method mix is held, so traditional use grows to {level}.", level=figure(TRADITIONAL, later))
        case Held.METHOD_MIX:
            return t("The method mix is held.")
        case Held.MODERN_USE:
            return t("Modern use is held.")
        case Held.OTHER_METHODS:
            return t("Use of the other methods is held.")
        case Held.PREVALENCE:
            return t("Prevalence is held.")
        case Held.OTHER_LEVERS if goal.has_scenario:
            return t('Everything else follows "{name}".', name=path_label(goal.scenario))
        case Held.OTHER_LEVERS:
            return t("Everything else is held.")
        case None:
            return t("Whatever the scenario does not change is held.") if goal.solve_for in (YEAR, PACKAGE) else None
        case _:
            assert_never(goal.holds)
