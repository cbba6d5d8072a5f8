"""Sentences on a table of areas or surveys, and on a sweep."""

from collections.abc import Sequence
from typing import assert_never

import polars as pl

from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.language import plural, t
from projector.report.text.credibility import pace_word
from projector.report.text.labels import determinant_label, label_of, model_label, path_label, subject_of
from projector.report.text.numbers import figure, signed, span
from projector.results.records.goals import GoalResult
from projector.results.sweep import SweepResults
from projector.spec.goals import Goal
from projector.spec.verdicts import Verdict

HINDCAST_LABELS = {
    "textbook": "Textbook model",
    "no_change": "No change",
    "drift": "Steady drift",
    "history": "Fitted response",
}


def requirement(goal: GoalResult) -> str:
    """What one area needs, for a cell of a table."""
    match goal.verdict:
        case Verdict.ALREADY_MET:
            return t("already met")
        case Verdict.NEEDS_CHANGE | Verdict.OUT_OF_REACH if not goal.is_plan:
            return t("budget too small") if goal.target.is_budget else t("not by contraception")
        case Verdict.OUT_OF_REACH:
            return t("unreachable")
        case Verdict.NEEDS_CHANGE:
            return figure(goal.solve_for, goal.required)
        case _:
            assert_never(goal.verdict)


def pace_needed(goal: GoalResult) -> str | None:
    return pace_word(goal.pace_grade) if goal.required and goal.pace_grade else None


def areas_sentence(goal: Goal, answers: pl.DataFrame) -> str:
    """One goal's answer over all areas."""
    short = answers.filter(pl.col("verdict") != Verdict.ALREADY_MET)
    required, met = short.filter("is_plan")["required"].drop_nulls(), len(answers) - len(short)
    words = {"name": path_label(goal.title), "count": len(required), "total": len(short)}
    if not len(short):
        return t('"{name}" is already met in every area.', **words)
    if len(required):
        words |= {"lever": label_of(goal.solve_for), "levels": span(goal.solve_for, required)}
        text = plural(
            'On paper, "{name}" can be reached in {count:,} of {total:,} area that needs a change; {lever} needed: '
            "{levels}.",
            'On paper, "{name}" can be reached in {count:,} of {total:,} areas that need a change; {lever} needed: '
            "{levels}.",
            len(short),
            **words,
        )
    elif met:
        text = t('"{name}" cannot be reached in any area that needs a change.', **words)
    else:
        text = t('"{name}" cannot be reached in any area.', **words)
    if met:
        text += " " + plural(
            "{count:,} other area has already met it.", "{count:,} other areas have already met it.", met, count=met
        )
    return text


def gap_target(gaps: pl.DataFrame) -> str:
    return figure("tfr", gaps["target_tfr"][0]) if gaps["target_tfr"].n_unique() == 1 else t("its target")


def gap_sentence(gaps: pl.DataFrame) -> str:
    place, gap = gaps.select("place", "gap").row(0)
    words = {"target": gap_target(gaps), "count": int((gaps["gap"] > 0).sum()), "total": len(gaps), "gap": gap}
    if not words["count"]:
        return t("No area has a TFR above {target}.", **words)
    if len(gaps) > 1 and gaps["gap"][1] == gap:
        return plural(
            "The TFR is above {target} in {count:,} of {total:,} area, by up to {gap:.2f} births.",
            "The TFR is above {target} in {count:,} of {total:,} areas, by up to {gap:.2f} births.",
            len(gaps),
            **words,
        )
    return plural(
        "The TFR is above {target} in {count:,} of {total:,} area; the gap is widest in {place}, at {gap:.2f} births.",
        "The TFR is above {target} in {count:,} of {total:,} areas; the gap is widest in {place}, at {gap:.2f} births.",
        len(gaps),
        place=place,
        **words,
    )


def survey_labels(rows: pl.DataFrame) -> list[str]:
    return [place if year is None else f"{place} {int(year)}" for place, year in rows["place", "year"].iter_rows()]


def change_labels(changes: pl.DataFrame) -> list[str]:
    intervals = changes["place", "from_year", "to_year"].iter_rows()
    return [f"{place} {int(first)}-{int(last)}" for place, first, last in intervals]


def fit_sentence(analysis: IndexAnalysis) -> str:
    summary, model = analysis.summary, model_label(analysis.model.name)
    if not summary["count"]:
        return "No row has both an observed TFR and every index, so the model's fit cannot be measured."
    spread = "" if summary["sd_error"] is None else f", with a standard deviation of {summary['sd_error']:.2f}"
    rows = plural("{count:,} row", "{count:,} rows", summary["count"], count=summary["count"])
    return f"Over {rows}, {model} misses the TFR by {signed(summary['bias'])} births on average{spread}."


def change_sentence(changes: pl.DataFrame, determinants: Sequence[str]) -> str:
    names = [*determinants, "residual"]
    means = {name: changes[f"{name}_order_free_births"].fill_null(0).to_numpy().mean() for name in names}
    intervals = plural("{count:,} interval", "{count:,} intervals", len(changes), count=len(changes))
    largest = max(names, key=lambda name: abs(means[name]))
    return (
        f"Over {intervals}, the TFR changed by {signed(sum(means.values()))} births "
        f"on average; the largest part, {signed(means[largest])}, comes from {determinant_label(largest)}."
    )


def hindcast_sentence(result: Hindcast) -> str:
    pairs = plural("{count:,} pair", "{count:,} pairs", len(result.pairs), count=len(result.pairs))
    textbook, fitted = (result.scores[name]["rmse"] for name in ("textbook", "history"))
    return (
        f"Over {pairs} of surveys, the textbook model's error is {textbook:.2f} births "
        f"(root mean square), and the fitted response's {fitted:.2f}."
    )


def sweep_sentence(results: SweepResults) -> str:
    tfr, (x_key, y_key), points = results.grid.tfr, results.keys, results.on_target
    words = {"year": results.year, "target": results.target_tfr, "range": span("tfr", (tfr.min(), tfr.max()))}
    if tfr.min() > results.target_tfr:
        return t("In {year}, every combination leaves the TFR above {target:.2f}: it is {range}.", **words)
    if tfr.max() < results.target_tfr:
        return t("In {year}, every combination gives a TFR below {target:.2f}: it is {range}.", **words)
    if len(points) < 2:
        return t("In {year}, the TFR is {range}, against a target of {target:.2f}.", **words)
    (x1, y1), (x2, y2) = ((figure(x_key, x), figure(y_key, y)) for x, y in (points[0], points[-1]))
    words |= {"x": subject_of(x_key), "y": subject_of(y_key), "x1": x1, "y1": y1, "x2": x2, "y2": y2}
    return t(
        "For a TFR of {target:.2f} in {year}, {x} must be about {x1} if {y} is {y1}, and about {x2} if it is {y2}.",
        **words,
    )
