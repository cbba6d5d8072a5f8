"""Page one is the decision: the key figures, the five answers, and one chart."""

from projector.language import t
from projector.report.brief.document import KeyFigures, Paragraph, Picture, Section, note
from projector.report.brief.key_figures import KeyFigure, key_figures
from projector.report.charts.plan import plan_chart
from projector.report.plots.lines import line_plot
from projector.report.text.answers import Answers, five_answers
from projector.results.findings import Findings

# Rough measures of an A4 page, for Word, which cannot fit a picture to the room that is left.
_LINES_BESIDE, _LINE_CHARACTERS, _LINE_INCHES = 10, 95, 0.2
_USUAL_INCHES, _LEAST_INCHES = 3.4, 2.4


def first_page(results: Findings) -> list[Section]:
    answers = five_answers(results)
    return decision_page(key_figures(results), answers, _picture(results, answers) if results.spans_years else None)


def decision_page(figures: list[KeyFigure], answers: Answers, picture: Picture | None) -> list[Section]:
    page = [Section("", [KeyFigures(figures)])] if figures else []
    page += [
        Section(question, [Paragraph(text, "answer" if text is answers.takes else "lead")])
        for question, text in answers
    ]
    tfr = t("The total fertility rate (TFR) is the number of children per woman.")
    use = t(
        "Modern use (mCPR) counts women who use modern contraception, and prevalence (CPR) those who use any method."
    )
    union = t("Women in union are married or live with a partner.")
    return [*page, Section("", [*filter(None, [picture]), *note(use, union, tfr)])]


def chart_inches(answers: Answers) -> float:
    lines = sum(len(text) // _LINE_CHARACTERS + 1 for _, text in answers)
    return max(_USUAL_INCHES - max(lines - _LINES_BESIDE, 0) * _LINE_INCHES, _LEAST_INCHES)


def _picture(results: Findings, answers: Answers) -> Picture:
    """With no plan, the TFR would be flat, so it shows the people."""
    goal, name = results.headline_goal, results.headline_path
    shows_people = results.has_no_plan and results.demography and not results.surveys
    chart = plan_chart(results, goal.name if goal else name, key="population" if shows_people else None)
    return Picture(
        lambda: line_plot(results, chart, inches=chart_inches(answers)), chart.description, " ".join(chart.notes)
    )
