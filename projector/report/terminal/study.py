"""The summary that `projector run` prints. It fits a screen: the answer, one table, and the warnings that matter."""

from projector.analysis.worth import with_worth
from projector.language import own, t
from projector.report.terminal.page import Page
from projector.report.terminal.paths import cost_column, cost_note, path_columns, print_columns
from projector.report.terminal.study_in_full import print_in_full
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import chance_sentence, two_tfrs_note
from projector.report.text.decision import decision_sentences
from projector.report.text.goals import answer_sentence, goal_sentences
from projector.report.text.names import warnings_and_notes
from projector.report.text.numbers import signed, three_figures
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences
from projector.results.results import Results
from projector.results.views import final_rows, headline_goal, headline_path, headline_tracking, plans_only
from projector.spec.levers import ALL_WOMEN, PREVALENCE
from projector.spec.schema import BASELINE_NAME

_MOST_GOALS, _MOST_IN_FULL, _MOST_PATHS = 4, 2, 10


def print_study(page: Page, results: Results) -> None:
    if page.is_verbose:
        print_in_full(page, results)
        return
    results = plans_only(results)
    page.say(own(results.title))
    _print_answers(page, results)
    page.say()
    _print_table(page, results)
    page.main_warnings(*warnings_and_notes(results), "results.json")


def _print_answers(page: Page, results: Results) -> None:
    (verdict, details), goal = decision_sentences(results), headline_goal(results)
    page.say(verdict, "bold")
    if goal and not headline_tracking(results) and (chance := chance_sentence(results, goal)):
        details.append(chance)
    if details:
        page.say(" ".join(details))
    sentences_on = goal_sentences if len(results.goals) <= _MOST_IN_FULL else answer_sentence
    for other in results.goals.slice(1, _MOST_GOALS - 1).to_dicts():
        tracked = results.tracking.filter(goal=other["name"]).to_dicts()
        page.say(tracking_sentences(results, tracked[0])[0] if tracked else sentences_on(results, other), "bold")
    if len(results.goals) > _MOST_GOALS:
        page.say(t("... and {count:,} more in {where}", count=len(results.goals) - _MOST_GOALS, where="goals.csv"))
    page.each(agreement_sentences(results)[:1], "")
    if results.baseline[PREVALENCE] is None and headline_path(results) == BASELINE_NAME and not goal:
        page.say(t("To plan, add prevalence_pct and modern_prevalence_pct from the latest survey to [baseline]."))


def _print_table(page: Page, results: Results) -> None:
    everything = final_rows(results)
    if everything[0]["year"] == results.baseline["year"]:
        return
    ranked = [] if len(results.goals) else with_worth(results)
    rows = ([everything[0], *ranked] if ranked else everything)[:_MOST_PATHS]
    columns, notes = path_columns(results, rows, ALL_WOMEN in results.goals["target"]), [two_tfrs_note()]
    if any(row["worth"] is not None for row in ranked):
        columns.append((t("Worth"), ["-" if row.get("worth") is None else signed(row["worth"], 1) for row in rows]))
        notes.append(worth_note())
    if cost := cost_column(results, rows):
        columns.append(cost)
        notes.append(cost_note(results))
    elif "population" in results.projection and len(columns) < 6:
        columns.append((t("Population"), [three_figures(row["population"]) for row in rows]))
    print_columns(page, results, rows, columns)
    if len(everything) > len(rows):
        page.say(t("... and {count:,} more in {where}", count=len(everything) - len(rows), where="projection.csv"))
    page.say(" ".join(notes))
