"""The answer as a director needs it: the verdict first, then what goes with it."""

from projector.language import t
from projector.report.text.chances import no_promise_sentence
from projector.report.text.changes import changes_sentence
from projector.report.text.finance import later_gap_sentence
from projector.report.text.goals import answer_sentence
from projector.report.text.labels import sentences
from projector.report.text.now import now_sentence
from projector.report.text.paths import mix_sentence, scenarios_headline
from projector.report.text.terms import terms_of_the_answer
from projector.report.text.tracking import tracking_sentences, untracked_sentence
from projector.results.findings import Findings
from projector.spec.goals import LEAST_COST


def decision_sentences(results: Findings) -> tuple[str, list[str]]:
    """For the headline goal, or else for the headline scenario."""
    goal, row = results.headline_goal, results.headline_row
    if goal is None:
        texts = changes_sentence(results, row.scenario), now_sentence(results)
        return scenarios_headline(results), [text for text in texts if text]
    answer, details = answer_sentence(results, goal), [terms_of_the_answer(results, goal)]
    details.append(changes_sentence(results, goal.scenario, (goal.replaces or "").split()) or "")
    if goal.solve_for == LEAST_COST and goal.is_plan:
        details.append(mix_sentence(results, row))
    if tracked := results.headline_tracking:
        as_made = t("The plan as it was made, from {year}: {answer}", year=results.baseline.year, answer=answer)
        answer, details = tracking_sentences(results, tracked)[0], [as_made, *details]
    else:
        answer = sentences(answer, no_promise_sentence(goal))
        details.append(untracked_sentence(results) or "")
    return answer, [detail for detail in (*details, later_gap_sentence(results), now_sentence(results)) if detail]
