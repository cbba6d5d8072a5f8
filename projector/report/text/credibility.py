"""Sentences on how far to trust a path: its pace, its track record, and error in the inputs."""

from typing import assert_never

from projector.language import t
from projector.model import history, trend
from projector.report.text.labels import sentences
from projector.report.text.numbers import figure, in_ten, is_one_in_four
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult, Pace
from projector.results.records.years import PathYear
from projector.sources.population.un_population import LAST_ESTIMATED_YEAR
from projector.spec.verdicts import ROUNDS_TO_ONE_IN_TEN, NoChance, PaceGrade, Verdict


def pace_sentence(pace: Pace) -> str:
    words = {"change_per_year": pace.change_per_year, "to_year": pace.to_year, "share": in_ten(pace.pace_share)}
    if pace.pace_share == 0:
        return t(
            "Prevalence gains {change_per_year:.2f} points a year to {to_year}. No comparable period in the "
            "surveys that we hold matches that rise.",
            **words,
        )
    return t(
        "Prevalence gains {change_per_year:.2f} points a year to {to_year}; {share} comparable periods were that fast.",
        **words,
    )


def experience_sentence(row: PathYear) -> str:
    words = {"centre": row.tfr_history, "low": row.tfr_history_low, "high": row.tfr_history_high, "year": row.year}
    text = t(
        "Experience elsewhere points to a TFR of {centre:.2f} in {year} (80% range {low:.2f} to {high:.2f}).", **words
    )
    return sentences(text, un_sentence(row))


def un_sentence(row: PathYear) -> str | None:
    if row.tfr_un is None:
        return None
    if row.year <= LAST_ESTIMATED_YEAR:
        return t("The UN estimates the country's TFR at {tfr:.2f} in {year}.", tfr=row.tfr_un, year=row.year)
    return t("In 2022, the UN projected a TFR of {tfr:.2f} for the country in {year}.", tfr=row.tfr_un, year=row.year)


def no_chance_sentence(reason: NoChance, is_on_trend: bool) -> str | None:
    match reason:
        case NoChance.TOO_FAR_AHEAD:
            return t(
                "No chance is given, because the record of other countries goes only {span} years past a survey.",
                span=trend.LONGEST_SPAN if is_on_trend else history.LONGEST_SPAN,
            )
        case NoChance.LEVER_NOT_COVERED:
            return t(
                "No chance is given for this plan, because the record of other countries covers only contraception "
                "and marriage."
            )
        case NoChance.USE_UNKNOWN:
            return t("No chance is given, because modern use is not known.")
        case NoChance.NOT_A_COUNTRY:
            return t(
                "No chance is given, because the record is of whole countries, and these areas are not known to "
                "make up one."
            )
        case NoChance.DIFFERENT_YEARS:
            return t("No chance is given, because the areas start from different years.")
        case NoChance.YEAR_SURVEYED:
            return None  # the survey says how it ended
        case _:
            assert_never(reason)


def goal_experience_sentence(results: Findings, goal: GoalResult) -> str:
    return sentences(experience_sentence(results.row_when_due(goal)), chance_sentence(results, goal))


def unlike_start_sentence() -> str:
    return t("None of those countries began from a TFR like this one, so their experience is a weak guide.")


def two_tfrs_note() -> str:
    return t(
        'The TFR is the model\'s arithmetic. "By experience" shows what happened in other countries after similar '
        "changes."
    )


def odds(chance: float) -> str:
    if is_one_in_four(chance):
        return t("about 1 in 4")
    return t("less than 1 in 10") if chance < ROUNDS_TO_ONE_IN_TEN else in_ten(chance)


def chance_sentence(results: Findings, goal: GoalResult) -> str | None:
    chance, unchanged = goal.chance_if_delivered, goal.chance_met_unchanged
    if goal.why_no_chance_met and goal.is_plan and not goal.is_met:
        return no_chance_sentence(goal.why_no_chance_met, is_on_trend=False)
    if chance is None or unchanged is None or results.last_year < goal.due_year:
        return None
    return sentences(delivered_sentence(goal, chance), t("With no change it is {odds}.", odds=odds(unchanged)))


def delivered_sentence(goal: GoalResult, chance: float) -> str:
    if goal.verdict is Verdict.OUT_OF_REACH and chance >= ROUNDS_TO_ONE_IN_TEN:
        return t(
            "Fertility also changes for reasons that the model leaves out. Counting those, the chance of meeting the "
            "target is {odds} if this path is delivered.",
            odds=odds(chance),
        )
    return t("If the plan is delivered, the chance of meeting the target is {odds}.", odds=odds(chance))


def uncertainty_sentence(goal: GoalResult) -> str | None:
    if not goal.is_plan or goal.unreachable_share is None:
        return None
    ends, share = (goal.required_low, goal.required_high), 100 * goal.unreachable_share
    if ends == (None, None):
        return t("Allowing for error in the inputs, the target is out of reach in {share:.0f}% of draws.", share=share)
    low, high = (t("out of reach") if end is None else figure(goal.solve_for, end) for end in ends)
    text = t("Allowing for error in the inputs, the answer runs from {low} to {high} (80% range).", low=low, high=high)
    if low == high:
        text = t("Error in the inputs hardly changes the answer.")
    return sentences(text, t("The target is out of reach in {share:.2g}% of draws.", share=share) if share else None)


def pace_word(grade: PaceGrade) -> str:
    match grade:
        case PaceGrade.USUAL:
            return t("usual")
        case PaceGrade.AMBITIOUS:
            return t("ambitious")
        case PaceGrade.RARE:
            return t("rare")
        case PaceGrade.UNPRECEDENTED:
            return t("unprecedented")
        case _:
            assert_never(grade)
