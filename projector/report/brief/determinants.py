"""The sections on what holds fertility where it is, and on what moves it."""

from functools import partial

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Cell, Paragraph, Picture, Section
from projector.report.charts.contributions import contributions_chart
from projector.report.plots import step_down
from projector.report.plots.contributions import contributions_plot
from projector.report.text.labels import determinant_label, sentence_case
from projector.report.text.numbers import signed_percent
from projector.results.findings import Findings


def contributions(results: Findings) -> Section | None:
    if (chart := contributions_chart(results)) is None:
        return None
    columns: list[cells.Column[int]] = [(t("In {year}", year=results.last_year), lambda n: Cell(chart.names[n]))]
    columns += [(part.label, partial(_change, part.values)) for part in chart.parts]
    columns.append((t("Change (births)"), partial(_change, chart.totals)))
    picture = Picture(lambda: contributions_plot(chart), chart.description, chart.note)
    return Section(
        t("What each lever contributes"), [picture, cells.table(t("Change"), columns, range(len(chart.names)))]
    )


def contributions_if_compared(results: Findings) -> Section | None:
    return contributions(results) if results.compared else None


def _change(values: list[float], position: int) -> Cell:
    return cells.change(values[position], 2)


def determinants(results: Findings) -> Section | None:
    steps = step_down.steps_of(results)
    if steps is None:
        return None
    opening = t(
        "With no brake at all, a woman would have about {count:.0f} children. "
        "Each brake takes off a share of what is left.",
        count=results.baseline.total_fecundity,
    )
    description = "; ".join(f"{sentence_case(name)} {signed_percent(factor - 1)}" for name, factor, _ in steps)
    postpartum = t(
        "Postpartum insusceptibility is the time after a birth "
        "when breastfeeding or abstinence prevents another pregnancy."
    )
    notes = [postpartum] if any(name == determinant_label("postpartum") for name, _, _ in steps) else []
    if steps[0][1] > 1:
        notes.append(t("Here fertility is higher than the measured brakes explain, so the first bar adds to it."))
    picture = Picture(lambda: step_down.sideways_plot(results), description, " ".join(notes))
    return Section(
        t("What holds fertility where it is"), [Paragraph(f"{opening} {step_down.strongest_brake(results)}."), picture]
    )
