"""Sentences on how far to trust a path: its pace, its track record, and error in the inputs."""

from projector.report.text.language import t
from projector.report.text.numbers import figure, in_ten
from projector.results.results import Results
from projector.results.views import Row, due_year, row_when_due


def pace_sentence(pace: Row) -> str:
    if pace["pace_grade"] == "unprecedented":
        return t(
            "Prevalence gains {change_per_year:.2f} points a year to {to_year}; no comparable period was that fast.",
            **pace,
        )
    return t(
        "Prevalence gains {change_per_year:.2f} points a year to {to_year}; {share} comparable periods were that fast.",
        share=in_ten(pace["pace_share"]),
        **pace,
    )


def history_sentence(row: Row, chance: float | None = None) -> str:
    figures = {key: row[f"tfr_history{suffix}"] for key, suffix in (("centre", ""), ("low", "_low"), ("high", "_high"))}
    text = t(
        "History points to a TFR of {centre:.2f} in {year} (80% range {low:.2f} to {high:.2f}).",
        year=row["year"],
        **figures,
    )
    if chance is None:
        return text
    odds = t("less than 1 in 10") if chance < 0.05 else in_ten(chance)
    return text + " " + t("The chance of meeting the target is {odds}.", odds=odds)


def goal_history_sentence(results: Results, goal: Row) -> str:
    row = row_when_due(results, goal)
    # Where the target lies behind, "meeting" it could be read either way.
    has_chance = row["year"] >= due_year(goal) and not goal["is_passed"]
    return history_sentence(row, goal["chance_met"] if has_chance else None)


def uncertainty_sentence(goal: Row) -> str:
    low, high = (goal[f"required_{end}"] for end in ("low", "high"))
    if low is None and high is None:
        return t(
            "Allowing for error in the inputs, the target is out of reach in {share:.0f}% of draws.",
            share=100 * goal["unreachable_share"],
        )
    ends = {
        name: t("out of reach") if value is None else figure(goal["solve_for"], value)
        for name, value in (("low", low), ("high", high))
    }
    text = t("Allowing for error in the inputs, the answer runs from {low} to {high} (80% range).", **ends)
    if ends["low"] == ends["high"]:
        text = t("Error in the inputs hardly changes the answer.")
    if goal["unreachable_share"]:
        text += " " + t("The target is out of reach in {share:.2g}% of draws.", share=100 * goal["unreachable_share"])
    return text
