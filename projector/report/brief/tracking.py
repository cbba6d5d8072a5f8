"""The section on the surveys, and on each goal against the latest."""

from projector.language import own, t
from projector.problems import shorten
from projector.report.brief import cells
from projector.report.brief.document import Section, bullets
from projector.report.text.chances import levels_sentence
from projector.report.text.tracking import tracking_sentences
from projector.results.findings import Findings
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.observations import Observation

_MOST_GOALS, _MOST_SURVEYS = 6, 8  # on a page


def surveys(results: Findings) -> Section | None:
    if not (rows := results.surveys):
        return None
    columns: list[cells.Column[Observation]] = [
        (t("Survey"), lambda row: cells.words(shorten(own(row.source)))),
        cells.year_column(),
        *map(cells.level_column, ("tfr", PREVALENCE, MODERN, "unmet_need_pct")),
    ]
    others = [row for row in results.tracking if row != results.headline_tracking]  # that is on page one
    points = [" ".join(tracking_sentences(results, row)) for row in others[:_MOST_GOALS]]
    if results.headline_goal and results.headline_tracking:  # or else they are on page one
        points += filter(None, [levels_sentence(results, results.headline_goal)])
    table = cells.table(t("Surveys"), columns, rows, range(len(rows))[-_MOST_SURVEYS:])
    return Section(t("What the surveys found"), [*bullets(points), table])
