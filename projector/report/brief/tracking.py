"""The section on the surveys, and on each goal against the latest."""

from projector.language import own, t
from projector.problems import shorten
from projector.report.brief import cells
from projector.report.brief.cells import Column, decimal, percent_column, words
from projector.report.brief.document import Block, Bullets, Section
from projector.report.text.tracking import tracking_sentences
from projector.results.results import Results
from projector.results.views import headline_tracking, surveys_of
from projector.spec.levers import MODERN, PREVALENCE

_MOST_GOALS, _MOST_SURVEYS = 6, 8  # on a page


def surveys(results: Results) -> Section | None:
    if not (rows := surveys_of(results)):
        return None
    columns: list[Column] = [
        (t("Survey"), lambda row: words(shorten(own(row["source"])))),
        (t("Year"), lambda row: decimal(int(row["year"]), 0)),
        (t("TFR (births per woman)"), lambda row: decimal(row.get("tfr"), 2)),
        percent_column(t("Prevalence (%)"), PREVALENCE),
        percent_column(t("Modern methods (%)"), MODERN),
        percent_column(t("Unmet need (%)"), "unmet_need_pct"),
    ]
    others = [row for row in results.tracking.to_dicts() if row != headline_tracking(results)]  # that is on page one
    points = [" ".join(tracking_sentences(results, row)) for row in others[:_MOST_GOALS]]
    blocks: list[Block] = [Bullets(points)] if points else []
    table = cells.table(t("Surveys"), columns, rows, range(len(rows))[-_MOST_SURVEYS:])
    return Section(t("What the surveys found"), [*blocks, table])
