"""The fan chart and the tornado."""

import math

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.charts.colours import BLUE, INK
from projector.report.charts.series import distinct_series
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.plots.tables import row_axis
from projector.report.text.labels import axis_title, label_of, path_label, sentence_case
from projector.report.text.numbers import span
from projector.results.findings import Findings


def fan_plot(results: Findings) -> p9.ggplot:
    series = distinct_series(results, "tfr_low", "tfr_high", "tfr")
    panels = {s.name: position for position, s in enumerate(series)}
    rows = results.projection.filter(pl.col("scenario").is_in(panels)).select(
        "year", "tfr", "tfr_low", "tfr_high", panel=pl.col("scenario").replace_strict(panels)
    )
    columns = min(len(series), 3)
    headings = [style.wrap(s.label, 6.6 / columns, bold=True) for s in series]
    plot = p9.ggplot(style.pandas_frame(rows), p9.aes("year"))
    plot += [
        p9.geom_ribbon(p9.aes(ymin="tfr_low", ymax="tfr_high"), fill=BLUE, alpha=0.25),
        p9.geom_line(p9.aes(y="tfr"), color=BLUE, size=1),
        p9.facet_wrap("panel", ncol=columns, labeller=lambda panel: headings[int(panel)]),  # type: ignore[arg-type]
        p9.scale_x_continuous(breaks=style.whole_years(rows["year"][0], rows["year"][-1], 3), expand=(0.09, 0)),
        p9.scale_y_continuous(labels=style.axis_numbers()),
        p9.labs(x=t("Year"), y=axis_title("tfr")),
    ]
    last = results.headline_row
    words = {"name": path_label(last.scenario), "range": span("tfr", map(last.level, ("tfr_low", "tfr_high")))}
    title = t('Error in the inputs puts the TFR of "{name}" {range} in {year}', year=last.year, **words)
    note = t("Bands hold 80% of draws. They do not include the model's own error.")
    height = max(math.ceil(len(series) / columns) * (1.4 + max(map(style.height_inches, headings))), 2.8) + 0.6
    return style.framed(plot, title, results.file.title, caption(results, note), height)


def tornado_plot(results: Findings) -> p9.ggplot:
    widest, *others = results.sensitivity or []
    rows = [widest, *(row for row in others if row.low is None or row.high is None or row.high - row.low > 1e-9)]
    name = widest.scenario
    if widest.figure == "required" and (goal := results.goal_named(name)):
        key, centre = goal.solve_for, goal.level
    else:
        key, centre = "tfr", results.path(name)[-1].tfr
    bars = [
        {"row": n, "low": centre if row.low is None else row.low, "high": centre if row.high is None else row.high}
        for n, row in enumerate(rows)
    ]
    is_open = [row.low is None or row.high is None for row in rows]
    labels = [sentence_case(label_of(row.input)) for row in rows]
    axis, height = row_axis([f"{label} *" if star else label for label, star in zip(labels, is_open, strict=True)])
    plot = p9.ggplot(style.pandas_frame(bars))
    plot += [
        p9.geom_rect(p9.aes(xmin="low", xmax="high", ymin="-row - 0.3", ymax="-row + 0.3"), fill=BLUE),
        p9.geom_vline(xintercept=centre, color=INK),
        axis,
        p9.scale_x_continuous(labels=style.axis_numbers()),
        p9.labs(x=axis_title(key), y=""),
    ]
    words = {"input": label_of(rows[0].input), "name": path_label(name)}
    title = t('Error in {input} matters most for "{name}"', **words)
    if not any(is_open) and bars[0]["high"] - bars[0]["low"] < 1e-9:
        title = t('None of the uncertain inputs moves the result of "{name}"', **words)
    notes = [t("Each bar is the 80% range when that input alone is uncertain; the line is the central figure.")]
    if any(is_open):
        notes.append(t("* At one end of its range, the target is out of reach."))
    return style.framed(
        plot, title, results.file.title, caption(results, *notes), height, panel_grid_major_y=p9.element_blank()
    )
