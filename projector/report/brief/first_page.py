"""Page one is the decision: the verdict, its figures, one chart, what it takes each year, and how likely it is."""

from projector.analysis.worth import with_worth
from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Block, Cell, KeyFigures, Paragraph, Picture, Section, Table
from projector.report.brief.key_figures import key_figures
from projector.report.brief.yearly import each_year
from projector.report.charts.plan import plan_chart
from projector.report.plots.lines import PANEL_INCHES, line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import experience_sentence, goal_experience_sentence, pace_sentence
from projector.report.text.decision import decision_sentences
from projector.report.text.labels import path_label
from projector.report.text.paths import worth_note
from projector.report.text.tracking import tracking_sentences, trend_sentence
from projector.results.results import Results
from projector.results.views import headline_goal, headline_path, headline_row, headline_tracking, pace_on, surveys_of
from projector.spec.levers import PREVALENCE
from projector.spec.schema import BASELINE_NAME

_MOST_RANKED = 8
# Rough measures of an A4 page: the lines of text that fit beside a chart of the usual height, and that chart's limits.
_LINES_BESIDE, _LINE_CHARACTERS, _LINE_INCHES = 22, 100, 0.17
_LEAST_INCHES, _MOST_INCHES = 2.6, 4.3


def first_page(results: Results) -> list[Section]:
    goal, (verdict, details) = headline_goal(results), decision_sentences(results)
    blocks: list[Block] = [Paragraph(verdict, "answer"), KeyFigures(key_figures(results))]
    blocks += [Paragraph(text) for text in (" ".join(details), *agreement_sentences(results)[:1]) if text]
    table = each_year(results) if goal else _ranking(results)
    below = [
        each for each in (table, _likelihood(results), Section("", [Paragraph(_definitions(results), "note")])) if each
    ]
    if results.projection["year"].n_unique() > 1:
        blocks.append(_picture(results, [*blocks, *(block for section in below for block in section.blocks)]))
    return [Section("", blocks), *below]


def _picture(results: Results, beside: list[Block]) -> Picture:
    """As tall as the other blocks leave room for. With no plan, the TFR would be flat, so it shows the people."""
    goal, name = headline_goal(results), headline_path(results)
    shows_people = not goal and name == BASELINE_NAME and "population" in results.projection and not surveys_of(results)
    chart = plan_chart(results, goal["name"] if goal else name, key="population" if shows_people else None)
    lines = sum(len(block.text) / _LINE_CHARACTERS + 0.5 for block in beside if isinstance(block, Paragraph))
    lines += sum(len(block.rows) + 3 for block in beside if isinstance(block, Table))
    inches = min(max(PANEL_INCHES + (_LINES_BESIDE - lines) * _LINE_INCHES, _LEAST_INCHES), _MOST_INCHES)
    return Picture(lambda: line_plot(results, chart, inches=inches), chart.description, " ".join(chart.notes))


def _ranking(results: Results) -> Section | None:
    if not (rows := with_worth(results)) or results.projection["year"].n_unique() == 1:
        return None
    columns: list[cells.Column] = [
        (t("In {year}", year=rows[0]["year"]), lambda row: Cell(path_label(row["scenario"]))),
        cells.tfr_column(t("TFR (births per woman)")),
        (t("Change (births)"), lambda row: cells.change(row["tfr_change"], 2)),
        (t("Worth (points of prevalence)"), lambda row: cells.change(row["worth"], 1)),
    ]
    notes = [worth_note()] * any(row["worth"] is not None for row in rows)
    notes += [cells.more_in_workbook(len(rows) - _MOST_RANKED)] * (len(rows) > _MOST_RANKED)
    blocks: list[Block] = [cells.table(t("Ranking"), columns, rows, range(len(rows))[:_MOST_RANKED])]
    blocks += [Paragraph(" ".join(notes), "note")] * bool(notes)
    return Section(t("The scenarios, ranked") if rows[1:] else t("What it is worth"), blocks)


def _likelihood(results: Results) -> Section | None:
    goal, row = headline_goal(results), headline_row(results)
    trend = trend_sentence(results, row["year"], goal)
    if tracked := headline_tracking(results):  # the plan's own pace and chances date from before that survey
        record = [tracking_sentences(results, tracked)[1], trend]
        others = [tracking_sentences(results, each)[0] for each in results.tracking.to_dicts() if each != tracked]
        return Section(t("Are we on track?"), [*map(Paragraph, [" ".join(filter(None, record)), *others[:1]])])
    pace = pace_on(results, row["scenario"])
    record = [pace_sentence(pace), _verdict(pace["pace_grade"])] if pace else []
    if record and goal and goal["is_plan"] and goal["status"] == "unreachable":
        record = [t("This is the pace of the closest path, which by itself misses the target."), record[0]]
    if row["year"] > results.baseline["year"]:
        record.append(goal_experience_sentence(results, goal) if goal else experience_sentence(row))
    text = " ".join(filter(None, [*record, trend]))
    is_plan = goal or row["scenario"] != BASELINE_NAME
    return Section(t("How likely is it?") if is_plan else t("What to expect"), [Paragraph(text)]) if text else None


def _verdict(grade: str) -> str:
    return {
        "usual": t("Many countries have done as much from a like starting point."),
        "ambitious": t("It has been done from a like starting point, but it is ambitious."),
        "rare": t("Few countries have done as much from a like starting point."),
        "unprecedented": t("The surveys give no reason to think that it can be done."),
    }[grade]


def _definitions(results: Results) -> str:
    text = t(
        "The total fertility rate (TFR) is the number of children that a woman would have at one year's birth rates."
    )
    if results.baseline[PREVALENCE] is not None:
        text += " " + t("Prevalence is the share of women in a marriage or union who use contraception.")
    return text
