"""The five answers, for a plan by area."""

from collections import Counter

import polars as pl

from projector.language import marked, own, plural, t
from projector.problems import listed
from projector.report.text.answers import Answers, cost_answer
from projector.report.text.credibility import pace_word
from projector.report.text.labels import sentences
from projector.report.text.now import areas_now_sentence
from projector.report.text.numbers import figure, span
from projector.report.text.targets import by_year
from projector.report.text.total import (
    areas_headline,
    borrowed_sentences,
    chance_sentence,
    doubt_sentences,
    some_names,
)
from projector.results.areas import AreaResults
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import MODERN_USE, TFR
from projector.spec.verdicts import PaceGrade, Verdict


def five_area_answers(results: AreaResults) -> Answers:
    goal, counts_users = results.headline_goal, bool(results.summed and results.summed.women_counted)
    is_budget = bool(goal and goal.across_areas and goal.target.is_budget)
    cost = cost_answer(results.headline_finance, results.file.has_finance, counts_users, is_budget)
    target = t("This plan sets no target.")
    if goal and goal.across_areas and not goal.target.is_count:
        aim = by_year(t(goal.target.phrase, value=figure(goal.target.key, goal.level)), goal.year)
        target = t("The areas share one target: {aim}.", aim=aim)
    elif goal and goal.across_areas:
        target = t('The areas share one target: "{name}".', name=own(goal.title))
    elif goal:
        target = t('Each area aims for its target by itself: "{name}".', name=own(goal.title))
    likely = sentences(area_chance(results), sentences(*doubt_sentences(results)) or _paces(results))
    return Answers(_now(results), target, areas_headline(results), likely, cost, has_target=goal is not None)


def area_chance(results: AreaResults) -> str:
    chance = results.headline_goal and chance_sentence(results, results.headline_goal)
    return chance or t("No chance is given for the areas together, because the record is of whole countries.")


def _paces(results: AreaResults) -> str | None:
    if (goal := results.headline_goal) is None:
        return None
    rows = results.needs(goal).filter(
        "is_plan", pl.col("place").is_in(results.counted_places), verdict=Verdict.NEEDS_CHANGE
    )
    counts = Counter(rows["pace_grade"].drop_nulls())
    parts = [
        t("{grade} for {count:,} of them", grade=pace_word(own), count=counts[own]) for own in PaceGrade if counts[own]
    ]
    template = marked("Of the areas that must change, the pace is {parts}, by what other countries have done.")
    return t(template, parts=listed(parts)) if parts else None


def _now(results: AreaResults) -> str:
    estimated = areas_now_sentence(results.file.first_year) if results.file.plan_from else None
    if (total := results.summed) is None:
        tfr = results.gaps().filter(~pl.col("place").is_in(list(results.unmeasured)))["tfr_now"]
        spread = t("The TFR of the areas is {levels}.", levels=span("tfr", tfr)) if len(tfr) else None
        spread = spread or t("The table gives no population and no TFR, so the areas have no total.")
        return sentences(spread, estimated, borrowed_sentences(results))
    now = total.years(scenario=BASELINE_NAME)[0]
    levels = [
        t(own.phrase, value=figure(own.key, now.level(own.key))) for own in (MODERN_USE, TFR) if now.figure(own.key)
    ]
    text = plural(
        "In {year}, the {count:,} area has {people} people, with {figures}.",
        "In {year}, the {count:,} areas together have {people} people, with {figures}.",
        total.areas,
        year=now.year,
        count=total.areas,
        people=figure("population", now.population),
        figures=listed(levels),
    )
    return sentences(text, estimated, borrowed_sentences(results), _doubt(results))


def _doubt(results: AreaResults) -> str | None:
    if not results.surveys.has_doubtful_total:
        return None
    advice = t("Check the total before using it: a place may be missing, counted twice, or in the wrong unit.")
    names = results.surveys.left_out
    lacking = t("The total lacks these places of the census: {names}.", names=some_names(names)) if names else None
    return sentences(lacking, advice)
