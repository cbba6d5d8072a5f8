"""Sentences on the total of the areas."""

from collections.abc import Sequence
from typing import assert_never

import polars as pl

from projector.language import marked, own, plural, t
from projector.problems import shorten
from projector.report.text.credibility import no_chance_sentence, odds
from projector.report.text.finance import covered_but_short_sentence
from projector.report.text.labels import label_of, path_label, sentences
from projector.report.text.numbers import figure, money
from projector.report.text.tables import areas_sentence, gap_sentence
from projector.results.areas import AreaResults
from projector.results.total import Total, TotalGoal
from projector.spec.goals import Goal
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.targets import MODERN_USE, TFR, UNMET_NEED
from projector.spec.verdicts import PaceGrade, Verdict

_MOST_NAMED = 7
_NOTABLY_UNSPENT = 0.005  # of a budget, as for one place


def goal_answer(results: AreaResults, goal: Goal) -> str:
    return sentences(_what_it_takes(results, goal), shared_terms(results, goal), chance_sentence(results, goal))


def shared_terms(results: AreaResults, goal: Goal | None) -> str | None:
    """What bounds the areas' shares of a target that they reach, and the TFR that comes with it."""
    total = results.summed.goals[goal.title] if goal and goal.across_areas and results.summed else None
    if total is None or total.verdict is not Verdict.NEEDS_CHANGE:
        return None
    tfr = t("By the model's arithmetic, the areas together then have a TFR of {tfr:.2f}.", tfr=total.tfr)
    expected = total.tfr_history and t("Experience elsewhere points to {tfr:.2f}.", tfr=total.tfr_history)
    left = None
    if total.across_areas == "unmet_need" and results.file.demand == "grows" and total.target is not UNMET_NEED:
        template = marked("Demand grows with use, so an unmet need of {left} is left in {year}.")
        left = t(template, left=figure(UNMET_NEED.key, total.unmet_need_pct), year=total.year)
    return sentences(_bounds_sentence(total), left, None if total.target is TFR else tfr, expected or None)


def areas_headline(results: AreaResults) -> str:
    return _what_it_takes(results, results.headline_goal) if results.headline_goal else gap_sentence(results.gaps())


def _what_it_takes(results: AreaResults, goal: Goal) -> str:
    file, total = results.file, results.summed.goals[goal.title] if results.summed else None
    if goal.across_areas and total:
        text = _shared_sentence(file, goal, total)
        plan = results.summed.finance_on(goal.title) if results.summed and goal.target.is_budget else None
        short = covered_but_short_sentence(plan and plan.within(total.budget_from, goal.year))
        return sentences(text, _unspent_sentence(file, goal, total), _need_left_sentence(file, goal, total), short)
    own_levels = t("The target is set by its chance, so each area has its own level.")
    return sentences(
        areas_sentence(goal, results.answers(goal)),
        own_levels if goal.is_set_by_chance else None,
        _unspent_sentence(file, goal, total) if total else None,
    )


def chance_sentence(results: AreaResults, goal: Goal) -> str | None:
    if not results.summed:
        return None
    total = results.summed.goals[goal.title]
    if total.why_no_chance_met:
        return no_chance_sentence(total.why_no_chance_met, is_on_trend=False)
    if total.why_no_chance_on_trend:
        return no_chance_sentence(total.why_no_chance_on_trend, is_on_trend=True)
    if total.chance_on_trend is not None:
        return t(
            "Taking the areas as one country, the chance of meeting the target is {odds}, on the trend of similar "
            "countries.",
            odds=odds(total.chance_on_trend),
        )
    if total.chance_met is None or total.chance_met_unchanged is None:
        return None
    return t(
        "Taking the areas as one country, the chance of meeting the target is {odds} on this path; with no change "
        "it is {unchanged}.",
        odds=odds(total.chance_met),
        unchanged=odds(total.chance_met_unchanged),
    )


def _money(file: ScenarioFile, value: float | None) -> str:
    return money(value or 0, own(file.programme.currency or ""))


def _unspent_sentence(file: ScenarioFile, goal: Goal, total: TotalGoal) -> str | None:
    if total.unspent is None or total.unspent < _NOTABLY_UNSPENT * (budget := goal.level):
        return None
    rest = _money(file, total.unspent)
    if not goal.across_areas:
        return t("Of the areas' budgets together, {rest} is unspent.", rest=rest)
    spent = _money(file, budget - total.unspent)
    return t("Only {spent} of the budget can be spent, and {rest} is unspent.", spent=spent, rest=rest)


def _need_left_sentence(file: ScenarioFile, goal: Goal, total: TotalGoal) -> str | None:
    if not goal.meets_stated_need or file.demand == "fixed" or total.verdict is Verdict.ALREADY_MET:
        return None
    return t(
        "This target counts only the unmet need at the start. Demand grows with use, so an unmet need of {left} is "
        "left.",
        left=figure(UNMET_NEED.key, total.unmet_need_pct),
    )


def doubt_sentences(results: AreaResults) -> list[str]:
    """Where the headline goal can be reached on paper, but is doubtful."""
    if not results.headline_goal:
        return []
    is_measured, grade = ~pl.col("place").is_in(list(results.unmeasured)), pl.col("pace_grade")
    plans = results.needs(results.headline_goal).filter("is_plan", is_measured, verdict=Verdict.NEEDS_CHANGE)
    doubts = {
        marked("Few countries or none have raised use as fast as is needed in {names}."): (
            (grade == PaceGrade.RARE) | (grade == PaceGrade.UNPRECEDENTED)
        ),
        marked("More use is needed than women said that they wanted, in {names}."): pl.col("passes_demand"),
        marked("By experience elsewhere, the chance that this use gives the TFR is under half in {names}."): (
            pl.col("chance_met") < 0.5
        ),
    }
    places = {template: plans.filter(applies)["place"] for template, applies in doubts.items()}
    return [t(template, names=_named(results, names.to_list())) for template, names in places.items() if len(names)]


def borrowed_sentences(results: AreaResults) -> str | None:
    """The national figure would pass for an area's own."""
    goal, texts = results.headline_goal, []
    if names := results.without_own_use:
        template = marked("The table lacks a figure for use in {names}, so the national one stands in for it.")
        texts.append(t(template, names=_named(results, names)))
    if goal and goal.across_areas == "unmet_need" and (names := sorted(results.inherited().get(UNMET_NEED.key, ()))):
        template = marked("The table lacks the unmet need of {names}, so the national figure stands in for it.")
        texts.append(t(template, names=_named(results, names)))
    return sentences(*texts) or None


def _named(results: AreaResults, names: Sequence[str]) -> str:
    is_every = len(names) > _MOST_NAMED and set(names) >= set(results.counted_places)
    return t("every area") if is_every else some_names(names)


def some_names(names: Sequence[str]) -> str:
    shown, more = ", ".join(map(shorten, names[:_MOST_NAMED])), len(names) - _MOST_NAMED
    return t("{names} and {count:,} more", names=shown, count=more) if more > 0 else shown


def _shared_sentence(file: ScenarioFile, goal: Goal, total: TotalGoal) -> str:
    key = goal.target.key
    words = {"name": path_label(goal.title), "label": label_of(key), "year": total.year}
    match total.verdict:
        case Verdict.ALREADY_MET:
            words["unchanged_value"] = figure(key, total.unchanged_value)
            return t('"{name}" is already met by the areas together ({label}: {unchanged_value} in {year}).', **words)
        case Verdict.OUT_OF_REACH if goal.target.is_budget:
            return t(
                'For "{name}", a budget of {budget} for {first} to {year} is too small: the areas together cost '
                "{cost} with no rise in use.",
                budget=_money(file, total.target_value),
                first=total.budget_from,
                cost=_money(file, total.unchanged_value),
                **words,
            )
        case Verdict.OUT_OF_REACH:
            words |= {"best": figure(key, total.best), "target_value": figure(key, total.target_value)}
            text = t(
                '"{name}" is out of reach for the areas together ({label}: {best} at best, against {target_value}).',
                **words,
            )
            return sentences(text, _bounds_sentence(total))
        case Verdict.NEEDS_CHANGE:
            short = t("An area stops short of that where fewer women want contraception.")
            is_capped = goal.across_areas == "floor" and total.stops_at_demand
            return sentences(_change_sentences(file, total), short if is_capped else None)
        case _:
            assert_never(total.verdict)


def _bounds_sentence(goal: TotalGoal) -> str:
    if goal.limit is None:
        if goal.stops_at_demand:
            return t("No area passes its stated demand, which is its prevalence plus its unmet need.")
        return t("Demand grows with use, so an area may pass its stated demand.")
    limit = figure(goal.solve_for, goal.limit)
    if goal.stops_at_demand:
        return t("No area passes its stated demand, or the limit of {limit}.", limit=limit)
    return t("No area is raised past the limit of {limit}.", limit=limit)


def _change_sentences(file: ScenarioFile, goal: TotalGoal) -> str:
    """The change in the total, and how the areas share it."""
    lever, start, end = goal.solve_for, goal.baseline_value, goal.required
    if goal.target is MODERN_USE:
        lever, start, end = MODERN, goal.target_now, goal.target_value
    words = {"name": path_label(goal.name), "year": goal.year, "lever": label_of(lever)}
    words |= {"baseline_value": figure(lever, start), "required": figure(lever, end)}
    level, floor_of = goal.shared_level or 0, label_of(MODERN if goal.growth == "modern" else PREVALENCE)
    rules = {
        "unmet_need": t("Each area must serve up to {share:.0f}% of its women with an unmet need.", share=100 * level),
        "points": t("Each area gains up to {points:.1f} points.", points=level),
        "floor": t("Each area below {level:.1f}% ({label}) is raised towards it.", level=level, label=floor_of),
    }
    if goal.limit is None:
        rules["unmet_need"] = t("Each area must serve {share:.0f}% of its women with an unmet need.", share=100 * level)
    if round(level, 2) > 1:
        rules["unmet_need"] = t("Each area gains up to {times:.2f} times its unmet need at the start.", times=level)
    opening = marked(
        'For "{name}", the areas together must go from {baseline_value} to {required} by {year} ({lever}).'
    )
    if goal.budget_from is not None:
        words |= {"budget": _money(file, goal.target_value), "first": goal.budget_from}
        opening = marked(
            'For "{name}", a budget of {budget} for {first} to {year} takes the areas together from {baseline_value} '
            "to {required} ({lever})."
        )
    return sentences(t(opening, **words), rules[str(goal.across_areas)])


def total_sentences(total: Total, baseline_year: int) -> str:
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
            "{label}, {total} against {stated}",
            label=label_of(pair.key),
            total=figure(pair.key, pair.total),
            stated=figure(pair.key, pair.file),
        )
        for pair in total.against_file
    )
    template = marked("Their total for {year} compares with the national figures as follows: {pairs}.")
    against = t(template, year=baseline_year, pairs=pairs) if pairs else None
    return sentences(size, against, _women_sentence(total))


def _women_sentence(total: Total) -> str | None:
    if not total.women_counted:
        return None
    if total.counts_all_women:
        return t("The total's users and costs count all women.")
    return t("The total's users and costs count only women in union.")
