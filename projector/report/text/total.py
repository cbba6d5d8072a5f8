"""Sentences on the total of the areas."""

import polars as pl

from projector.language import marked, plural, t
from projector.problems import shorten
from projector.report.text.labels import label_of, path_label
from projector.report.text.numbers import figure, three_figures
from projector.report.text.tables import areas_sentence, gap_sentence
from projector.results.areas import AreaResults
from projector.results.total import Total
from projector.results.views import Row
from projector.spec.levers import MODERN, PREVALENCE

_MOST_NAMED = 7


def goal_answers(results: AreaResults) -> list[str]:
    """One for each goal."""
    by_goal = results.by_goal
    totals: list[Row | None] = [*results.summed.goals] if results.summed else [None] * len(by_goal)
    return [
        _shared_sentence(total) if total and total["across_areas"] else areas_sentence(rows)
        for rows, total in zip(by_goal, totals, strict=True)
    ]


def areas_headline(results: AreaResults) -> str:
    return next(iter(goal_answers(results)), None) or gap_sentence(results.gaps())


def caution_sentences(results: AreaResults) -> list[str]:
    """Where the first goal can be reached on paper, and is doubtful in life."""
    if not results.file.goal:
        return []
    plans = results.needs().filter("is_plan", ~pl.col("place").is_in(list(results.unmeasured)), verdict="needs_change")
    doubts = {
        marked("Few countries or none have raised use as fast as is needed in {names}."): (
            pl.col("pace_grade").is_in(["rare", "unprecedented"])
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


def _shared_sentence(goal: Row) -> str:
    key, lever = goal["target"], goal["solve_for"]
    words = {
        "name": path_label(goal["name"]),
        "label": label_of(key),
        "year": goal["year"],
        **{name: figure(key, goal[name]) for name in ("target_value", "best", "unchanged_value")},
    }
    if goal["verdict"] == "already_met":
        return t('"{name}" is already met by the areas together ({label}: {unchanged_value} in {year}).', **words)
    bounds = t("No area passes its stated demand.")
    if goal["limit"] is not None:
        bounds = t("No area passes its stated demand, or the limit of {limit}.", limit=figure(lever, goal["limit"]))
    if goal["verdict"] == "out_of_reach":
        text = t(
            '"{name}" is out of reach for the areas together ({label}: {best} at best, against {target_value}).',
            **words,
        )
        return f"{text} {bounds}"
    start, end = (
        goal[name] for name in (("target_now", "target_value") if key == MODERN else ("baseline_value", "required"))
    )
    words |= {
        "lever": label_of(MODERN if key == MODERN else lever),
        "baseline_value": figure(lever, start),
        "required": figure(lever, end),
    }
    level, floor_of = goal["shared_level"], label_of(MODERN if goal["growth"] == "modern" else PREVALENCE)
    rules = {
        "unmet_need": t("Each area meets up to {share:.0f}% of its unmet need.", share=100 * level),
        "points": t("Each area gains up to {points:.1f} points.", points=level),
        "floor": t("Each area below {level:.1f}% ({label}) is raised towards it.", level=level, label=floor_of),
    }
    opening = t(
        'For "{name}", the areas together must go from {baseline_value} to {required} by {year} ({lever}).', **words
    )
    gives = t("That gives them a TFR of {tfr:.2f}.", tfr=goal["tfr"])
    return f"{opening} {rules[goal['across_areas']]} {bounds} {gives}"


def total_sentences(total: Total) -> list[str]:
    now = total.projection.row(0, named=True)
    words = {"count": total.areas, "people": three_figures(now["population"]), "tfr": now["tfr"], "year": now["year"]}
    sentences = [
        plural(
            "The {count:,} area has {people} people in {year}, and a TFR of {tfr:.2f}.",
            "Together, the {count:,} areas have {people} people in {year}, and a TFR of {tfr:.2f}.",
            total.areas,
            **words,
        )
    ]
    pairs = [
        t(
            "{label}: {total} against {stated}",
            label=label_of(row["key"]),
            total=figure(row["key"], row["total"]),
            stated=figure(row["key"], row["file"]),
        )
        for row in total.against_file
    ]
    if pairs:
        sentences.append(t("Their total against the file's national baseline: {pairs}.", pairs=t("; ").join(pairs)))
    return sentences
