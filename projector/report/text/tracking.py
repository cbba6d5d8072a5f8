"""Sentences on a goal against the latest survey, and on the trend in modern use."""

from collections.abc import Iterator, Mapping

import polars as pl

from projector.language import t
from projector.report.text.credibility import odds
from projector.report.text.labels import path_label, subject_of
from projector.report.text.numbers import figure, in_ten, signed
from projector.report.text.targets import aim_phrase
from projector.results.results import Results, context_of
from projector.results.views import Row, only_use_is_behind
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME


def tracking_sentences(results: Results, row: Row) -> tuple[str, str]:
    """The verdict with what is now needed; and how that pace compares, with the verdict's tolerance."""
    goal = results.goals.filter(name=row["goal"]).row(0, named=True)
    survey = next(own for own in context_of(results).file.survey if own.year == row["year"])
    lead = [_verdict_sentence(results, goal, row), _lagging_use(row, survey.figures), _needed_sentence(goal, row)]
    is_assumed = row["verdict_now"] == "needs_change" and survey.figures.keys().isdisjoint({PREVALENCE, MODERN})
    assumed = t("That survey did not measure use in union, so it is assumed to be as planned.") * is_assumed
    detail = [assumed, *_pace_sentences(goal, row), _tolerance_sentence(row)]
    return " ".join(filter(None, lead)), " ".join(filter(None, detail))


def _verdict_sentence(results: Results, goal: Row, row: Row) -> str:
    words = {
        "aim": aim_phrase(results, goal),
        "year": int(row["year"]),
        "observed": figure(row["target"], row["observed"]),
        "planned": figure(row["target"], row["planned"]),
    }
    if goal["year"] and row["year"] >= goal["year"]:
        return {
            "behind": t("The target of {aim} was missed: the survey of {year} found {observed}.", **words),
            "on_track": t(
                "For {aim}, the survey of {year} found {observed}, which is within survey error of the target.", **words
            ),
            "ahead": t("The target of {aim} has been passed: the survey of {year} found {observed}.", **words),
        }[row["verdict"]]
    return {
        "behind": t(
            "Behind on {aim}: the survey of {year} found {observed}, where the plan needed {planned}.", **words
        ),
        "on_track": t(
            "On track for {aim}: the survey of {year} found {observed}, against a planned {planned}.", **words
        ),
        "ahead": t("Ahead on {aim}: the survey of {year} found {observed}, where the plan needed {planned}.", **words),
    }[row["verdict"]]


def _lagging_use(row: Row, observed: Mapping[str, float]) -> str:
    if not only_use_is_behind(row):
        return ""
    key = row["solve_for"]
    levels = {"observed": figure(key, observed[key]), "planned": figure(key, row["use_planned"])}
    return t("But use is behind, at {observed} where the plan needed {planned}.", **levels)


def _needed_sentence(goal: Row, row: Row) -> str:
    key = row["solve_for"]
    if row["verdict_now"] != "needs_change":
        endings = {
            "already_met": t("No further change is needed."),
            "out_of_reach": t("From there, it is out of reach within the goal's limits."),
        }
        return endings.get(row["verdict_now"], "")
    level = figure(key, row["required_now"])
    if key in (YEAR, PACKAGE):
        words = {"name": path_label(goal["scenario"]), "level": level}
        if key == YEAR:
            return t('From there, "{name}" reaches it in {level}, if any later points in it are still met.', **words)
        return t('From there, it takes {level} of the remaining changes in "{name}".', **words)
    pace = _yearly(key, row["change_per_year_now"])
    if (row["target"], key, goal["growth"]) == (MODERN, PREVALENCE, "modern"):  # the two move point for point
        return t("It now takes {pace}, to a prevalence of {level} by any method.", pace=pace, level=level)
    words = {"lever": subject_of(key), "start": figure(key, row["level_now"]), "level": level, "pace": pace}
    return t("From there, {lever} must go from {start} to {level} ({pace}).", **words)


def _yearly(key: str, change: float) -> str:
    if "_pct" in key or key == LEAST_COST:
        return t("{rate:.2f} points a year", rate=abs(change))
    return t("{rate:.2g} a year", rate=abs(change))


def _pace_sentences(goal: Row, row: Row) -> Iterator[str]:
    if (so_far := row["change_per_year_so_far"]) is not None and goal["growth"] == "modern":
        yield t("Modern use has changed by {rate} points a year since the baseline.", rate=signed(so_far))
    elif so_far is not None:
        yield t("Prevalence has changed by {rate} points a year since the baseline.", rate=signed(so_far))
    if row["pace_grade"] == "unprecedented":
        yield t("No comparable period elsewhere was as fast as is now needed.")
    elif row["pace_grade"]:
        yield t("Elsewhere, {share} comparable periods were as fast as is now needed.", share=in_ten(row["pace_share"]))


def _tolerance_sentence(row: Row) -> str:
    if row["target"] == "tfr":
        return t("A gap of up to {gap:g} births is put down to survey error.", gap=row["tolerance"])
    return t("A gap of up to {gap:g} points is put down to survey error.", gap=row["tolerance"])


def trend_sentence(results: Results, year: int, goal: Row | None = None) -> str | None:
    """In that year, or in the last that the trend has."""
    rows = results.trend.filter(pl.col("year") <= year)
    if len(rows) < 2:
        return None
    row = rows.row(-1, named=True)
    text = t(
        "On its trend, modern use in union reaches {level:.0f}% in {year} (80% range {low:.0f}% to {high:.0f}%).",
        year=row["year"], level=row[MODERN], low=row["modern_prevalence_low"], high=row["modern_prevalence_high"],
    )  # fmt: skip
    if goal is None or goal["chance_on_trend"] is None:
        return text
    words = {"odds": odds(goal["chance_on_trend"]), "name": path_label(goal["scenario"] or BASELINE_NAME)}
    chance = t("On that trend, the chance of meeting the target is {odds}.", **words)
    if goal["scenario"] not in (None, BASELINE_NAME):
        chance = t('On that trend alone, without "{name}", the chance of meeting the target is {odds}.', **words)
    return f"{text} {chance}"
