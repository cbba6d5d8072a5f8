"""How far to believe the headline goal or scenario: its pace, its TFR, and the trend."""

from collections.abc import Iterator
from typing import assert_never

from projector.language import marked, t
from projector.report.text import credibility
from projector.report.text.chances import even_chance_sentence, levels_sentence
from projector.report.text.labels import sentences
from projector.report.text.tracking import tracking_sentences
from projector.report.text.trend import trend_sentence
from projector.results.findings import Findings
from projector.results.records.goals import Pace
from projector.spec.targets import TFR
from projector.spec.verdicts import PaceGrade


def likelihood(results: Findings) -> list[str]:
    """A paragraph on each."""
    goal, row = results.headline_goal, results.headline_row
    trend = None if results.leaves_use_alone(row) else trend_sentence(results, row.year, goal)
    if tracked := results.headline_tracking:  # the plan's own pace and chances date from before that survey
        texts = [tracking_sentences(results, tracked)[1], trend]
    else:
        levels = levels_sentence(results, goal) if goal else None
        texts = [_pace(results), _experience(results), sentences(trend, levels)]
    return [text for text in texts if text]


def _pace(results: Findings) -> str:
    goal, row = results.headline_goal, results.headline_row
    pace = results.pace_on(row.scenario)
    record = [credibility.pace_sentence(pace), _verdict(pace)] if pace else []
    if pace and pace.is_graded_by_trend and pace.pace_share:  # that share would pass for a second, different chance
        template = marked(
            "Prevalence gains {change_per_year:.2f} points a year to {to_year}. Some countries have been that fast."
        )
        record[0] = t(template, **vars(pace))
    elif pace and pace.pace_share:
        basis = t("That share allows for slower growth since 2010, and it is not the chance of meeting a target.")
        record[0] = sentences(record[0], basis)
    if record and goal and goal.is_plan and goal.is_missed:
        record = [t("This is the pace of the closest path, which by itself misses the target."), record[0]]
    elif record and goal and goal.target is TFR:
        record.append(t("That grades the rise in use, and not the TFR, which has other causes too."))
    if abs(row.tfr_change_from_marriage or 0) > 1e-9:
        record.append(
            t(
                "The change in marriage is assumed, and its pace is not graded. The model "
                "gives every married woman the births that married women had at the baseline."
            )
        )
    return sentences(*record)


def _experience(results: Findings) -> str | None:
    goal, row = results.headline_goal, results.headline_row
    if row.year <= results.baseline.year:
        return None
    tfr = credibility.goal_experience_sentence(results, goal) if goal else credibility.experience_sentence(row)
    # If the goal is far from an even chance, that sentence stands with the answer.
    even = even_chance_sentence(goal) if goal and not goal.is_far_from_even_chance else None
    usual = t("Marriage has usually got later by itself, and experience elsewhere expects this even with no change.")
    return sentences(
        tfr, usual if (row.tfr_change_from_marriage or 0) < -1e-9 else None, even, *_limits_of_experience(results)
    )


def _verdict(pace: Pace) -> str:
    if pace.is_graded_by_trend:
        return t(
            'By its chance on the trend, the pace is graded as "{grade}".',
            grade=credibility.pace_word(pace.pace_grade),
        )
    match grade := pace.pace_grade:
        case PaceGrade.USUAL:
            return t("Many countries have done as much from a similar starting point.")
        case PaceGrade.AMBITIOUS:
            return t("It has been done from a similar starting point, but it is ambitious.")
        case PaceGrade.RARE:
            return t("Few countries have done as much from a similar starting point.")
        case PaceGrade.UNPRECEDENTED:
            return t("The surveys give no reason to think that it can be done.")
        case _:
            assert_never(grade)


def _limits_of_experience(results: Findings) -> Iterator[str]:
    if "unlike" in results.caveats:
        yield credibility.unlike_start_sentence()
    elif results.baseline.contraception_index is None:
        yield t("With no figure for contraception, that takes its use to be the average of those countries.")
