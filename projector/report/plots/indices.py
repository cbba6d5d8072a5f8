"""The indices that move, on each path over the years."""

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.charts.description import LineChart
from projector.report.charts.series import distinct_lines, distinct_series, line_of, points_of, shown_series
from projector.report.plots import style
from projector.report.plots.lines import caption, legend, line_plot
from projector.report.text.labels import determinant_label, determinant_subject, sentence_case
from projector.report.text.numbers import signed_percent
from projector.results.results import Results, context_of
from projector.spec.levers import INDICES


def indices_plot(results: Results) -> p9.ggplot | None:
    keys = {name: INDICES[name] for name in context_of(results).determinants if results.baseline[INDICES[name]]}
    shown = results.projection.filter(pl.col("scenario").is_in([series.name for series in shown_series(results)]))
    shares = {name: max(shown[key] / shown[key][0] - 1, key=abs) for name, key in keys.items()}
    if not (moving := {name: key for name, key in keys.items() if abs(shares[name]) > 1e-9}):
        return None
    most = max(moving, key=lambda name: abs(shares[name]))
    title = t(
        "{determinant} changes fertility by up to {share}",
        determinant=determinant_subject(most),
        share=signed_percent(shares[most]),
    )
    note = t("An index is the share of fertility that a brake leaves: 1 is no brake.")
    if len(moving) == 1:
        lines = distinct_lines(
            [line_of(results, series, moving[most]) for series in shown_series(results)], moving[most]
        )
        return line_plot(results, LineChart(moving[most], title, [note], lines))

    series = distinct_series(results, *moving.values())
    panels = {name: style.wrap(sentence_case(determinant_label(name)), 6.4 / len(moving), bold=True) for name in moving}
    # A path that leaves an index alone would only hide the line of no change.
    rows = [
        {"scenario": own.name, "year": year, "value": value, "panel": panels[name]}
        for name, key in moving.items()
        for own in series
        for points in [points_of(results, own.name, key)]
        if own is series[0] or any(abs(value - points[0][1]) > 1e-9 for _, value in points)
        for year, value in points
    ]
    scales, legend_height = legend(series)
    plot = p9.ggplot(style.pandas_frame(rows, scenario=[own.name for own in series], panel=list(panels.values())))
    plot += [
        p9.geom_line(p9.aes("year", "value", color="scenario", linetype="scenario"), size=0.9),
        p9.facet_wrap("panel", nrow=1),
        *scales,
        p9.scale_x_continuous(minor_breaks=[], breaks=[shown["year"][0], shown["year"][-1]], expand=(0.13, 0)),
        p9.scale_y_continuous(minor_breaks=[], labels=style.numbers),
        p9.labs(x=t("Year"), y=t("Index")),
    ]
    notes = caption(results, note, t("Each panel has only the paths that move its index."))
    return style.framed(plot, title, results.title, notes, 3.1 + legend_height, panel_spacing_x=0.015)
