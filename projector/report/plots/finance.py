"""A plan's cost, funding and gap by year."""

import plotnine as p9

from projector.problems import said_of
from projector.report.charts.description import StackedChart
from projector.report.charts.finance import finance_chart
from projector.report.plots import style
from projector.report.text.finance import cost_sentence, gap_sentences, parts_sentences, prices_sentence
from projector.report.text.labels import path_label, sentences
from projector.results.records.finance import PlanFinance

_BAR_YEARS = 0.7  # the width of a bar


def finance_plot(plan: PlanFinance | None, subtitle: str) -> p9.ggplot | None:
    if plan is None or (chart := finance_chart(plan)) is None:
        return None
    notes = sentences(parts_sentences(plan), gap_sentences(plan), prices_sentence(plan.money))
    title = said_of(path_label(plan.scenario), cost_sentence(plan).removesuffix("."))
    return bars_plot(chart, 3.2, title, subtitle, notes)


def bars_plot(chart: StackedChart, inches: float, title: str = "", subtitle: str = "", notes: str = "") -> p9.ggplot:
    names = [stack.label for stack in reversed(chart.stacks)]  # from the top down
    rows = [{"year": year, "value": value, "part": own.label} for own in chart.stacks for year, value in own.points]
    bars, is_narrow = style.pandas_frame(rows, part=names), style.width_inches() < 5
    plot = p9.ggplot()
    plot += [
        p9.geom_col(p9.aes("year", "value", fill="part"), bars, width=_BAR_YEARS),
        p9.scale_fill_manual([stack.colour for stack in reversed(chart.stacks)], limits=names),
        p9.scale_x_continuous(breaks=style.whole_years(bars["year"].min(), bars["year"].max(), 8), minor_breaks=[]),
        p9.scale_y_continuous(labels=style.axis_numbers()),
        p9.guides(fill=p9.guide_legend(ncol=1)),
        p9.labs(x="", y=style.wrap(chart.title, inches - 0.4)),
    ]
    if marks := chart.marks:
        half = _BAR_YEARS / 2 + 0.08
        levels = [{"x": x - half, "xend": x + half, "y": y, "part": marks.label} for x, y in marks.points]
        plot += [
            p9.geom_segment(
                p9.aes("x", "y", xend="xend", yend="y", color="part"), style.pandas_frame(levels), size=1.2
            ),
            p9.scale_color_manual([marks.colour]),
        ]
    look = {"panel_grid_major_x": p9.element_blank(), "legend_position": "bottom" if is_narrow else "right"}
    return style.framed(plot, title, subtitle, notes, inches + is_narrow, **look)
