"""Sentences on the total of the areas."""

from typing import assert_never

import polars as pl

from projector.language import marked, plural, t
from projector.problems import shorten
from projector.report.text.labels import label_of, path_label, sentences
from projector.report.text.numbers import figure
from projector.report.text.tables import areas_sentence, gap_sentence
from projector.results.areas import AreaResults
from projector.results.total import Total, TotalGoal
from projector.spec.goals import Goal
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import MODERN_USE
from projector.spec.verdicts import PaceGrade, Verdict

_MOST_NAMED = 7


def goal_answer(results: AreaResults, goal: Goal) -> str:
    if goal.across_areas and results.summed:
        return _shared_sentence(goal, results.summed.goals[goal.title])
    return areas_sentence(goal, results.answers(goal))


def areas_headline(results: AreaResults) -> str:
    return goal_answer(results, results.headline_goal) if results.headline_goal else gap_sentence(results.gaps())


def caution_sentences(results: AreaResults) -> list[str]:
    """Where the headline goal can be reached on paper, and is doubtful in life."""
    if not results.headline_goal:
        return []
    is_measured, grade = ~pl.col("place").is_in(list(results.unmeasured)), pl.col("pace_grade")
    plans = results.needs(results.headline_goal).filter("is_plan", is_measured, verdict=Verdict.NEEDS_CHANGE)
    doubts = {
        marked("Few countries or none have raised use as fast as is needed in {names}."): (
            (grade == PaceGrade.RARE) | (grade == PaceGrade.UNPRECEDENTED)
        ),
        marked("More use is needed than women now say that they want, in {names}."): pl.col("passes_demand"),
        marked("By experience elsewhere, the chance that this use gives the TFR is under half in {names}."): (
            pl.col("chance_met") < 0.5
        ),
    }
    places = {template: plans.filter(applies)["place"] for template, applies in doubts.items()}
    return [t(template, names=_some(names)) for template, names in places.items() if len(names)]


def _some(names: pl.Series) -> str:
    shown, more = ", ".join(map(shorten, names.head(_MOST_NAMED))), len(names) - _MOST_NAMED
    return t("{names} and {count:,} more", names=shown, count=more) if more > 0 else shown


def _shared_sentence(goal: Goal, total: TotalGoal) -> str:
    key = goal.target.key
    words = {"name": path_label(goal.title), "label": label_of(key), "year": total.year}
    bounds = t("No area passes its stated demand.")
    if goal.limit is not None:
        limit = figure(goal.solve_for, goal.limit)
        bounds = t("No area passes its stated demand, or the limit of {limit}.", limit=limit)
    match total.verdict:
        case Verdict.ALREADY_MET:
            words["unchanged_value"] = figure(key, total.unchanged_value)
            return t('"{name}" is already met by the areas together ({label}: {unchanged_value} in {year}).', **words)
        case Verdict.OUT_OF_REACH:
            words |= {"best": figure(key, total.best), "target_value": figure(key, total.target_value)}
            text = t(
                '"{name}" is out of reach for the areas together ({label}: {best} at best, against {target_value}).',
                **words,
            )
            return sentences(text, bounds)
        case Verdict.NEEDS_CHANGE:
            return sentences(_change_sentences(total), bounds, t("That gives them a TFR of {tfr:.2f}.", tfr=total.tfr))
        case _:
            assert_never(total.verdict)


def _change_sentences(goal: TotalGoal) -> str:
    """The change in the total, and how the areas share it."""
    lever, start, end = goal.solve_for, goal.baseline_value, goal.required
    if goal.target is MODERN_USE:
        lever, start, end = MODERN, goal.target_now, goal.target_value
    words = {"name": path_label(goal.name), "year": goal.year, "lever": label_of(lever)}
    words |= {"baseline_value": figure(lever, start), "required": figure(lever, end)}
    level, floor_of = goal.shared_level or 0, label_of(MODERN if goal.growth == "modern" else PREVALENCE)
    rules = {
        "unmet_need": t("Each area meets up to {share:.0f}% of its unmet need.", share=100 * level),
        "points": t("Each area gains up to {points:.1f} points.", points=level),
        "floor": t("Each area below {level:.1f}% ({label}) is raised towards it.", level=level, label=floor_of),
    }
    opening = t(
        'For "{name}", the areas together must go from {baseline_value} to {required} by {year} ({lever}).', **words
    )
    return sentences(opening, rules[str(goal.across_areas)])


def total_sentences(total: Total) -> str:
    now = total.years(scenario=BASELINE_NAME)[0]
    words = {"count": total.areas, "people": figure("population", now.population), "tfr": now.tfr, "year": now.year}
    size = plural(
        "The {count:,} area has {people} people in {year}, and a TFR of {tfr:.2f}.",
        "Together, the {count:,} areas have {people} people in {year}, and a TFR of {tfr:.2f}.",
        total.areas,
        **words,
    )
    pairs = t("; ").join(
        t(
            "{label}: {total} against {stated}",
            label=label_of(pair.key),
            total=figure(pair.key, pair.total),
            stated=figure(pair.key, pair.file),
        )
        for pair in total.against_file
    )
    if not pairs:
        return size
    return sentences(size, t("Their total against the file's national baseline: {pairs}.", pairs=pairs))
