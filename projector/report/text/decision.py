"""The one sentence that heads a plan, and the details that follow its five answers."""

from projector.language import t
from projector.report.text.answers import Answers
from projector.report.text.chances import no_promise_sentence
from projector.report.text.changes import changes_sentence
from projector.report.text.goals import answer_sentence
from projector.report.text.labels import sentences
from projector.report.text.now import now_sentence
from projector.report.text.paths import mix_sentence, scenarios_headline
from projector.report.text.terms import terms_of_the_answer
from projector.report.text.tracking import tracking_sentences
from projector.results.findings import Findings
from projector.spec.goals import LEAST_COST


def verdict_sentence(results: Findings) -> str:
    """For the headline goal, or else for the headline scenario."""
    if (goal := results.headline_goal) is None:
        return scenarios_headline(results)
    if tracked := results.headline_tracking:
        return tracking_sentences(results, tracked)[0]
    return sentences(answer_sentence(results, goal), no_promise_sentence(goal))


def detail_sentences(results: Findings, answers: Answers) -> str:
    """Without any that stands whole among the answers."""
    said = " ".join(text for _, text in answers)
    goal, row = results.headline_goal, results.headline_row
    if goal is None:
        changes = changes_sentence(results, row.scenario)
        return sentences(changes if changes and changes not in said else None, now_sentence(results))
    as_made = t(
        "The plan as it was made, from {year}: {answer}",
        year=results.baseline.year,
        answer=answer_sentence(results, goal),
    )
    details = (
        as_made if results.headline_tracking else None,
        terms_of_the_answer(results, goal),
        changes_sentence(results, goal.scenario, (goal.replaces or "").split()),
        mix_sentence(results, row) if goal.solve_for == LEAST_COST and goal.is_plan else None,
        now_sentence(results),
    )
    return sentences(*(text for text in details if text and text not in said))
