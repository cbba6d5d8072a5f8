"""The indices that move, on each path over the years."""

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.charts.description import LineChart
from projector.report.charts.series import distinct_lines, distinct_series, line_of, points_of, shown_series
from projector.report.plots import style
from projector.report.plots.lines import caption, legend, line_plot
from projector.report.text.labels import determinant_label, sentence_case
from projector.results.findings import Findings
from projector.spec.levers import INDICES


def indices_plot(results: Findings) -> p9.ggplot | None:
    keys = {name: INDICES[name] for name in results.determinants if results.baseline.figure(INDICES[name])}
    shown = results.projection.filter(pl.col("scenario").is_in([series.name for series in shown_series(results)]))
    shares = {name: max(shown[key] / shown[key][0] - 1, key=abs) for name, key in keys.items()}
    if not (moving := {name: key for name, key in keys.items() if abs(shares[name]) > 1e-9}):
        return None
    most = max(moving, key=lambda name: abs(shares[name]))
    words = {"determinant": determinant_label(most), "share": abs(100 * shares[most])}
    title = t("The change in {determinant} raises fertility by up to {share:.1f}%", **words)
    if shares[most] < 0:
        title = t("The change in {determinant} lowers fertility by up to {share:.1f}%", **words)
    note = t("An index is the share of fertility that a brake leaves: 1 is no brake.")
    if len(moving) == 1:
        lines = distinct_lines(
            [line_of(results, series, moving[most]) for series in shown_series(results)], moving[most]
        )
        return line_plot(results, LineChart(moving[most], title, [note], lines))

    panels = {name: style.wrap(sentence_case(determinant_label(name)), 6.4 / len(moving), bold=True) for name in moving}
    rows = [
        {"scenario": own.name, "year": year, "value": value, "panel": panels[name]}
        for name, key in moving.items()
        for own in distinct_series(results, key)
        for year, value in points_of(results, own.name, key)
    ]
    series = [own for own in shown_series(results) if any(row["scenario"] == own.name for row in rows)]
    scales, legend_height = legend(series)
    plot = p9.ggplot(style.pandas_frame(rows, scenario=[own.name for own in series], panel=list(panels.values())))
    plot += [
        p9.geom_line(p9.aes("year", "value", color="scenario", linetype="scenario"), size=0.9),
        p9.facet_wrap("panel", nrow=1),
        *scales,
        p9.scale_x_continuous(minor_breaks=[], breaks=[shown["year"][0], shown["year"][-1]], expand=(0.13, 0)),
        p9.scale_y_continuous(minor_breaks=[], labels=style.axis_numbers()),
        p9.labs(x=t("Year"), y=t("Index")),
    ]
    notes = caption(results, note, t("In each panel, a path is drawn only if it differs from those before it."))
    return style.framed(plot, title, results.file.title, notes, 3.1 + legend_height, panel_spacing_x=0.015)
