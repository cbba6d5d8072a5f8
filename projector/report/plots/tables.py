"""Plots with a mark for each row of a table."""

import math
from collections.abc import Sequence
from typing import Any

import plotnine as p9
import polars as pl

from projector.analysis.decompose import Decomposition
from projector.analysis.indices import IndexAnalysis
from projector.report.charts.colours import BLUE, INK, MUTED, NEUTRAL, PALETTE, VERMILION
from projector.report.plots import style
from projector.report.plots.step_down import log_scale
from projector.report.text.labels import brake, determinant_label, sentence_case
from projector.report.text.numbers import signed
from projector.report.text.tables import change_labels, change_sentence, fit_sentence, survey_labels
from projector.spec.levers import INDICES

MAX_NAMED_ROWS = 40  # on one page
MAX_PAGES = 6
_COLOURS = {
    "postpartum": PALETTE[2],
    "contraception": BLUE,
    "abortion": VERMILION,
    "marriage": PALETTE[5],
    "infecundity": PALETTE[3],
    "residual": NEUTRAL,
}


def row_axis(labels: Sequence[str]) -> tuple[Any, float]:
    """An axis on which row n, from the top, is at -n; and the height that it needs."""
    wrapped = [style.wrap(label, 2.6) for label in labels]
    breaks, limits = [-row for row in range(len(labels))], (0.4 - len(labels), 0.6)
    axis = p9.scale_y_continuous(breaks=breaks, labels=wrapped, minor_breaks=[], limits=limits, expand=(0, 0))
    return axis, max(len(labels) + 2, 9) * (max(map(style.height_inches, wrapped)) + 0.06) + 0.6


def _bars(bars: list[dict[str, Any]], names: Sequence[str]) -> p9.ggplot:
    """Bars from `start` to `end` in a `row`, coloured by the `part` that they stand for."""
    drawn = [bar for bar in bars if abs(bar["end"] - bar["start"]) > 1e-9] or bars
    names = [name for name in names if any(bar["part"] == name for bar in drawn)]
    labels = [sentence_case(determinant_label(name)) for name in names]
    corners = p9.aes(xmin="start", xmax="end", ymin="-row - 0.36", ymax="-row + 0.36", fill="part")
    return p9.ggplot(style.pandas_frame(drawn, part=names)) + [  # noqa: RUF005
        p9.geom_rect(corners, color="white", size=0.3),
        p9.scale_fill_manual([_COLOURS[name] for name in names], limits=list(names), labels=labels),
        p9.guides(fill=p9.guide_legend(nrow=2, byrow=True)),
    ]


def _pages(name: str, table: pl.DataFrame) -> dict[str, tuple[pl.DataFrame, str]]:
    """Each page's rows and a note on them, by file name."""
    count = math.ceil(len(table) / MAX_NAMED_ROWS)
    pages = {}
    for page, rows in zip(range(MAX_PAGES), table.iter_slices(math.ceil(len(table) / (count or 1)) or 1), strict=False):
        note = f"Page {page + 1} of {min(count, MAX_PAGES)}"
        if count > MAX_PAGES:
            note += " (later rows are only in the CSV file)"
        pages[f"{name}_{page + 1}" if page else name] = (rows, f"{note}. " if count > 1 else "")
    return pages


def index_plots(analysis: IndexAnalysis) -> dict[str, p9.ggplot]:
    credit = style.credit(analysis.path.name, analysis.model.name)
    complete = analysis.rows.filter(pl.col("tfr_predicted").is_not_null())
    plots = {"fit": _fit_plot(analysis, credit)} if analysis.summary["count"] else {}
    for name, (rows, note) in _pages("step_down", complete).items():
        plots[name] = _step_down_plot(rows, analysis.model.determinants, note + credit)
    return plots


def _fit_plot(analysis: IndexAnalysis, credit: str) -> p9.ggplot:
    rows = analysis.rows.filter(pl.col("tfr_error").is_not_null())
    values = [*rows["tfr"], *rows["tfr_predicted"]]
    scale: dict[str, Any] = log_scale(min(values) / 1.25, max(values) * 1.25)
    plot = p9.ggplot(style.pandas_frame(rows.select("tfr", "tfr_predicted")), p9.aes("tfr_predicted", "tfr"))
    plot += [
        p9.geom_abline(slope=1, intercept=0, color=MUTED, linetype="dashed"),
        p9.geom_point(color=BLUE, size=2.5 if len(rows) < 500 else 0.8, alpha=0.7),
        p9.scale_x_log10(**scale),
        p9.scale_y_log10(**scale),
        p9.labs(x="Predicted TFR (births per woman, log scale)", y="Observed TFR (births per woman, log scale)"),
    ]
    worst = rows.sort(pl.col("tfr_error").abs(), descending=True, maintain_order=True).head(3)
    errors = zip(survey_labels(worst), worst["tfr_error"], strict=True)
    misses = ", ".join(f"{label} ({signed(error)})" for label, error in errors)
    subtitle = "Each point is a survey. On the dashed line, the prediction is exact."
    return style.framed(plot, fit_sentence(analysis), subtitle, f"Largest errors: {misses}. {credit}", 4.6)


def _step_down_plot(rows: pl.DataFrame, names: Sequence[str], caption: str) -> p9.ggplot:
    bars = []
    for position, row in enumerate(rows.iter_rows(named=True)):
        level = row["tfr"] or row["tfr_predicted"]
        for name in reversed(names):
            bars.append({"row": position, "part": name, "start": level, "end": level / row[INDICES[name]]})
            level = bars[-1]["end"]
    axis, height = row_axis(survey_labels(rows))
    scale: dict[str, Any] = log_scale(min(bar["start"] for bar in bars) / 1.1, max(bar["end"] for bar in bars) * 1.1)
    plot = _bars(bars, names) + [axis, p9.scale_x_log10(**scale), p9.labs(x="Births per woman (log scale)", y="")]  # noqa: RUF005
    lowest = pl.min_horizontal(INDICES[name] for name in names)
    counts = rows.select((pl.col(INDICES[name]) == lowest).sum().alias(name) for name in names).row(0, named=True)
    leader = max(counts, key=lambda name: counts[name])
    where = f"{counts[leader]} of {len(rows)} surveys" if len(rows) > 1 else survey_labels(rows)[0]
    title = f"{brake(leader)} is the strongest brake on fertility in {where}"
    subtitle = (
        "Each bar steps down from total fecundity, on the right, to the TFR, on the left. "
        "Where no TFR is given, it ends at the predicted one."
    )
    return style.framed(plot, title, subtitle, caption, height + 0.7, panel_grid_major_y=p9.element_blank())


def decomposition_plots(result: Decomposition) -> dict[str, p9.ggplot]:
    names, credit = result.model.determinants, style.credit(result.path.name, result.model.name)
    pages = _pages("contributions", result.changes)
    return {name: _contributions_plot(rows, names, note + credit) for name, (rows, note) in pages.items()}


def _contributions_plot(changes: pl.DataFrame, determinants: Sequence[str], caption: str) -> p9.ggplot:
    names, bars = [*determinants, "residual"], []
    for position, row in enumerate(changes.iter_rows(named=True)):
        reach = {True: 0.0, False: 0.0}  # rises stack to the right of 0, and falls to the left
        for name in names:
            part = row[f"{name}_order_free_births"] or 0.0
            bars.append({"row": position, "part": name, "start": reach[part > 0], "end": reach[part > 0] + part})
            reach[part > 0] += part
    axis, height = row_axis(change_labels(changes))
    totals = style.pandas_frame([{"row": row, "change": change} for row, change in enumerate(changes["change_births"])])
    plot = _bars(bars, names) + [  # noqa: RUF005
        p9.geom_vline(xintercept=0, color=INK, size=0.4),
        p9.geom_point(p9.aes("change", "-row"), totals, shape="D", size=2.2, fill="white", color=INK),
        axis,
        p9.labs(x="Change in TFR (births per woman)", y=""),
    ]
    subtitle = "Bars are the order-free contributions, and the diamond is their sum: the observed change."
    title = change_sentence(changes, determinants)
    return style.framed(plot, title, subtitle, caption, height + 0.7, panel_grid_major_y=p9.element_blank())
