"""What each determinant contributes to the change in the TFR, on each path."""

from projector.language import t
from projector.report.charts.colours import PALETTE
from projector.report.charts.description import BarChart, Part
from projector.report.charts.series import shown_series
from projector.report.text.labels import determinant_label, marked_label, sentence_case
from projector.results.findings import Findings

_VISIBLE = 0.005  # births: anything less is shown as 0.00


def contributions_chart(results: Findings) -> BarChart | None:
    """In the last year. None if nothing moves the TFR."""
    drawn = {series.name for series in shown_series(results)[1:]}
    rows = [row for row in results.final_rows if row.scenario in drawn]
    names = sorted(results.determinants, key=lambda name: (name != "contraception", name != "marriage", name))
    parts = [
        Part(sentence_case(determinant_label(name)), colour, [row.change_from(name) for row in rows])
        for name, colour in zip(names, PALETTE, strict=False)
        if any(abs(row.change_from(name)) >= _VISIBLE for row in rows)
    ]
    if not parts:
        return None
    title = t(
        "Change in the TFR from {first} to {last}, by its cause", first=results.baseline.year, last=results.last_year
    )
    note = t(
        "These are births per woman, by the model's arithmetic. Two changes that lower fertility do a little less "
        "together than apart, because each acts on the births that the other leaves."
    )
    return BarChart(title, [marked_label(results, row.scenario) for row in rows], parts, note)
