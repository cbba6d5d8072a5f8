"""What comes with a goal's answer: the other figures that it gives, and what it holds."""

import math

from projector.language import t
from projector.report.text.labels import label_of, path_label
from projector.report.text.numbers import figure
from projector.report.text.targets import joined, phrase
from projector.results.results import Results, context_of
from projector.results.views import Row
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, TRADITIONAL
from projector.spec.schema import BASELINE_NAME


def terms_of_the_answer(results: Results, goal: Row) -> str:
    """The TFR and use that come with a goal's answer, and what it holds."""
    if not goal["is_plan"] or not (goal["replaces"] or moves_its_lever(goal) or goal["target"] == "budget"):
        return ""
    said = {goal["target"], goal["solve_for"], *((PREVALENCE, "tfr") if goal["solve_for"] == LEAST_COST else ())}
    start = results.projection.row(0, named=True)
    keys = [key for key in (PREVALENCE, MODERN, ALL_WOMEN, "tfr") if key not in said and goal[key] is not None]
    phrases = {
        key: phrase(results, key, goal[key]) for key in keys if abs(goal[key] - start[key]) > 1e-9 or key == "tfr"
    }
    if MODERN in phrases and ALL_WOMEN in phrases:
        del phrases[ALL_WOMEN]
        everyone = figure(ALL_WOMEN, goal[ALL_WOMEN])
        phrases[MODERN] = t("{in_union} ({level} among all women)", in_union=phrases[MODERN], level=everyone)
    figures = list(phrases.values())
    counts_people = goal["target"] == "budget" and not context_of(results).counts_all_women
    parts = [
        figures and t("That gives {figures}.", figures=joined(figures)),
        _holds_sentence(results, goal),
        goal["replaces"] and _replaced_sentence(goal),
        goal["passes_demand"] and t("This is more use than women now say that they want."),
        counts_people and t("The cost is for women in union only."),
    ]
    return " ".join(part for part in parts if part)


def _replaced_sentence(goal: Row) -> str:
    levers = joined([label_of(key) for key in goal["replaces"].split()])
    return t(
        'The goal does not follow what "{name}" sets for: {levers}.', name=path_label(goal["scenario"]), levers=levers
    )


def _holds_sentence(results: Results, goal: Row) -> str | None:
    traditional, has_scenario = results.baseline[TRADITIONAL], goal["scenario"] not in (None, BASELINE_NAME)
    match goal["holds"]:
        case "traditional_use" | "method_mix" if traditional is None and results.baseline[MODERN] is not None:
            return t("Traditional use is unknown, and is left out.")
        case "traditional_use":
            return t("Traditional use is held at {level}.", level=figure(TRADITIONAL, traditional))
        case "method_mix" if traditional and (later := goal[PREVALENCE] - goal[MODERN]) - traditional >= 0.05:
            return t("The method mix is held, so traditional use grows to {level}.", level=figure(TRADITIONAL, later))
        case "method_mix":
            return t("The method mix is held.")
        case "modern_use":
            return t("Modern use is held.")
        case "other_methods":
            return t("Use of the other methods is held.")
        case "prevalence":
            return t("Prevalence is held.")
        case "other_levers" if has_scenario:
            return t('Everything else follows "{name}".', name=path_label(goal["scenario"]))
        case "other_levers":
            return t("Everything else is held.")
    return t("Whatever the scenario does not change is held.") if goal["solve_for"] in (YEAR, PACKAGE) else None


def moves_its_lever(goal: Row) -> bool:
    level = goal["best_at"] if goal["required"] is None else goal["required"]
    return not math.isclose(level, goal["baseline_value"], abs_tol=1e-9)
