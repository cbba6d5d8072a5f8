"""The summary that `projector run` prints. It fits a screen: the answer, one table, and the warnings that matter."""

from projector.analysis.worth import worths
from projector.language import own, t
from projector.report.terminal.page import Page
from projector.report.terminal.paths import (
    cost_columns,
    cost_note,
    path_columns,
    print_answers,
    print_columns,
    print_savings,
)
from projector.report.terminal.study_in_full import print_in_full
from projector.report.text.agreement import tfr_agreement_sentences, use_agreement_sentences
from projector.report.text.answers import five_answers
from projector.report.text.chances import even_chance_sentence, levels_sentence
from projector.report.text.credibility import two_tfrs_note, un_sentence, uncertainty_sentence
from projector.report.text.decision import detail_sentences
from projector.report.text.goals import answer_sentence, goal_sentences
from projector.report.text.labels import sentences
from projector.report.text.names import warnings_and_notes
from projector.report.text.numbers import figure, signed
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences
from projector.results.findings import Findings
from projector.spec.targets import ALL_WOMEN_USE, TFR

_MOST_GOALS, _MOST_IN_FULL, _MOST_PATHS = 4, 2, 10


def print_study(page: Page, results: Findings) -> None:
    if page.is_verbose:
        print_in_full(page, results)
        return
    results = results.plans_only()
    page.say(own(results.file.title))
    _print_answers(page, results)
    page.say()
    if results.spans_years:
        _print_table(page, results)
    if results.headline_goal and (levels := levels_sentence(results, results.headline_goal)):
        page.say(levels)
    page.main_warnings(*warnings_and_notes(results), "results.json")


def _print_answers(page: Page, results: Findings) -> None:
    answers, goal = five_answers(results), results.headline_goal
    print_answers(page, answers)
    details: list[str | None] = [detail_sentences(results, answers)]
    if goal and goal.target is TFR and goal.is_plan and not results.headline_tracking:
        details += [
            None if goal.is_far_from_even_chance else even_chance_sentence(goal),
            un_sentence(results.headline_row),
        ]
    if goal:
        details.append(uncertainty_sentence(goal))
    if text := sentences(*details):
        page.say(text)
    if not goal or goal.is_plan:
        print_savings(page, results.impact_on(results.headline_path), results.money)
    sentences_on = goal_sentences if len(results.goals) <= _MOST_IN_FULL else answer_sentence
    for other in results.goals.records[1:_MOST_GOALS]:
        tracked = results.tracking_of(other.name)
        text = tracking_sentences(results, tracked)[0] if tracked else sentences_on(results, other)
        page.say(t('Another goal, "{name}": {text}', name=own(other.name), text=text))
    if len(results.goals) > _MOST_GOALS:
        page.say(t("... and {count:,} more in {where}", count=len(results.goals) - _MOST_GOALS, where="goals.csv"))
    page.each(tfr_agreement_sentences(results)[:1] + use_agreement_sentences(results)[:1], "")
    if results.baseline.prevalence_pct is None and results.has_no_plan:
        page.say(t("To plan, add prevalence_pct and modern_prevalence_pct from the latest survey to [baseline]."))


def _print_table(page: Page, results: Findings) -> None:
    everything = results.final_rows
    rows = (everything if results.goals else [everything[0], *results.ranked_scenarios])[:_MOST_PATHS]
    columns = path_columns(results, rows, any(goal.target is ALL_WOMEN_USE for goal in results.goals))
    notes = [two_tfrs_note()]
    if not results.goals and (worth := worths(results)):
        columns.append((t("Worth"), [signed(worth[row.scenario], 1) if row.scenario in worth else "-" for row in rows]))
        notes.append(worth_note())
    if costs := cost_columns(results, rows):
        columns += costs
        notes.append(cost_note(results))
    elif results.demography and len(columns) < 6:
        columns.append((t("Population"), [figure("population", row.population) for row in rows]))
    print_columns(page, results, rows, columns)
    if len(everything) > len(rows):
        page.say(t("... and {count:,} more in {where}", count=len(everything) - len(rows), where="projection.csv"))
    page.say(" ".join(notes))
