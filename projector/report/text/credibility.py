"""Sentences on how far to trust a path: its pace, its track record, and error in the inputs."""

from projector.language import t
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


def experience_sentence(row: Row) -> str:
    figures = {key: row[f"tfr_history{suffix}"] for key, suffix in (("centre", ""), ("low", "_low"), ("high", "_high"))}
    return t(
        "Experience elsewhere points to a TFR of {centre:.2f} in {year} (80% range {low:.2f} to {high:.2f}).",
        year=row["year"],
        **figures,
    )


def goal_experience_sentence(results: Results, goal: Row) -> str:
    return " ".join(filter(None, [experience_sentence(row_when_due(results, goal)), chance_sentence(results, goal)]))


def unlike_start_sentence() -> str:
    return t("None of those countries began from a TFR like this one, so their experience is a weak guide.")


def two_tfrs_note() -> str:
    return t('The TFR is the model\'s arithmetic. "By experience" is what followed like changes in other countries.')


def odds(chance: float) -> str:
    return t("less than 1 in 10") if chance < 0.05 else in_ten(chance)


def chance_sentence(results: Results, goal: Row) -> str | None:
    asks_for_change = goal["is_plan"] and goal["verdict"] != "already_met"
    if goal["chance_met"] is None or row_when_due(results, goal)["year"] < due_year(goal) or not asks_for_change:
        return None
    chances = {"odds": goal["chance_met"], "unchanged": goal["chance_met_unchanged"]}
    words = {name: odds(chance) for name, chance in chances.items()}
    if goal["verdict"] == "out_of_reach" and goal["chance_met"] >= 0.05:
        return t(
            "Fertility also changes for reasons that the model leaves out. Counting those, the chance of meeting the "
            "target is {odds} if this path is delivered, and {unchanged} with no change.",
            **words,
        )
    return t(
        "If the plan is delivered, the chance of meeting the target is {odds}; with no change it is {unchanged}.",
        **words,
    )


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


def pace_words() -> dict[str, str]:
    return {"usual": t("usual"), "ambitious": t("ambitious"), "rare": t("rare"), "unprecedented": t("unprecedented")}
