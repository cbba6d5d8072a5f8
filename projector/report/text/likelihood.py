"""How far to believe the headline goal or scenario, in a paragraph."""

from collections.abc import Iterator

from projector.language import t
from projector.report.text.credibility import (
    experience_sentence,
    goal_experience_sentence,
    pace_sentence,
    unlike_start_sentence,
)
from projector.report.text.tracking import tracking_sentences, trend_sentence
from projector.results.results import Results, context_of
from projector.results.views import headline_goal, headline_row, headline_tracking, leaves_use_alone, pace_on


def likelihood(results: Results) -> str:
    goal, row = headline_goal(results), headline_row(results)
    trend = None if leaves_use_alone(results, row) else trend_sentence(results, row["year"], goal)
    if tracked := headline_tracking(results):  # the plan's own pace and chances date from before that survey
        return " ".join(filter(None, [tracking_sentences(results, tracked)[1], trend]))
    pace = pace_on(results, row["scenario"])
    record = [pace_sentence(pace), _verdict(pace["pace_grade"])] if pace else []
    if record and goal and goal["is_plan"] and goal["status"] == "unreachable":
        record = [t("This is the pace of the closest path, which by itself misses the target."), record[0]]
    if abs(row["tfr_change_from_marriage"] or 0) > 1e-9:
        record.append(
            t(
                "The change in marriage is assumed, and its pace is not graded. The model "
                "gives every married woman the births that married women have now."
            )
        )
    if row["year"] > results.baseline["year"]:
        record.append(goal_experience_sentence(results, goal) if goal else experience_sentence(row))
        record += _limits_of_experience(results)
    return " ".join(filter(None, [*record, trend]))


def _verdict(grade: str) -> str:
    return {
        "usual": t("Many countries have done as much from a like starting point."),
        "ambitious": t("It has been done from a like starting point, but it is ambitious."),
        "rare": t("Few countries have done as much from a like starting point."),
        "unprecedented": t("The surveys give no reason to think that it can be done."),
    }[grade]


def _limits_of_experience(results: Results) -> Iterator[str]:
    if "unlike" in context_of(results).caveats:
        yield unlike_start_sentence()
    elif results.baseline["contraception_index"] is None:
        yield t("With no figure for contraception, that takes its use to be the average of those countries.")
