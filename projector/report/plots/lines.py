"""Which scenarios and goals a plot shows, and their lines, labels and legend."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotnine as p9
import polars as pl
from scipy.optimize import isotonic_regression

from projector.language import t
from projector.report.plots import style
from projector.report.plots.style import pandas_frame
from projector.report.text.labels import axis_title, path_label
from projector.report.text.numbers import figure
from projector.results.results import Results, context_of
from projector.results.views import planned_goals
from projector.spec.levers import QUANTITIES
from projector.spec.schema import BASELINE_NAME

_Y_AXIS_INCHES = 1.1  # with the margins, and a little to spare
_AXIS_INCHES = 0.5


@dataclass(frozen=True)
class Series:
    name: str
    label: str
    colour: str
    linetype: str


def shown_series(results: Results) -> list[Series]:
    """The baseline, then as many scenarios and goals as there are colours; goals get at least a third of them."""
    goals = planned_goals(results)["name"].to_list()
    others = {BASELINE_NAME, *goals}
    scenarios = [name for name in results.projection["scenario"].unique(maintain_order=True) if name not in others]
    missed = results.goals.filter(status="unreachable")["name"].to_list()
    room = len(style.PALETTE)
    goals = goals[: max(room // 3, room - len(scenarios))]
    names = scenarios[: room - len(goals)] + goals
    return [Series(BASELINE_NAME, path_label(BASELINE_NAME), style.NEUTRAL, "solid")] + [
        Series(
            name,
            t("{name} (not reached)", name=path_label(name)) if name in missed else path_label(name),
            colour,
            "dashed" if name in goals else "solid",
        )
        for name, colour in zip(names, style.PALETTE, strict=False)
    ]


def caption(results: Results, *notes: str) -> str:
    left_out = results.projection["scenario"].n_unique() - len(shown_series(results))
    more = f"{left_out} more scenarios and goals are in projection.csv." if left_out else ""
    return " ".join([*notes, more, style.credit(context_of(results).source, results.model)])


def _scales(series: Sequence[Series], labels: Sequence[str] | None = None, columns: int = 1) -> list[Any]:
    """Each series' colour and line type, with a legend if there are labels."""
    names = [s.name for s in series]
    return [
        p9.scale_color_manual([s.colour for s in series], limits=names, labels=labels or names),
        p9.scale_linetype_manual([s.linetype for s in series], limits=names, labels=labels or names),
        p9.guides(**{key: p9.guide_legend(ncol=columns) if labels else "none" for key in ("color", "linetype")}),
    ]


def legend(series: Sequence[Series]) -> tuple[list[Any], float]:
    """Scales with a legend under the plot, and the height that it takes."""
    columns = 2 if max(style.text_inches(s.label) for s in series) < 3 else 1
    labels = [style.wrap(s.label, 6.2) for s in series]
    return _scales(series, labels, columns), sum(style.height_inches(label) + 0.08 for label in labels) / columns + 0.3


def spread_out(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Centres for labels that do not overlap, as near to the wanted ones as can be."""
    order = np.argsort(wanted, kind="stable")
    heights = np.asarray(sizes)[order]
    stacked = np.cumsum(heights) - heights / 2
    # Keeping the labels in order and apart is the same as keeping these offsets from falling.
    offsets = np.clip(isotonic_regression(np.asarray(wanted)[order] - stacked).x, low, high - heights.sum())
    return [float(centre) for centre in (offsets + stacked)[np.argsort(order)]]


def labelled_lines(
    lines: pl.DataFrame,
    series: Sequence[Series],
    key: str,
    also_show: Sequence[float],
    least_span: float,
    beneath: p9.geom_ribbon | None = None,
    surveyed: pl.DataFrame | None = None,
) -> tuple[p9.ggplot, float]:
    """Lines with their names and last values at the right-hand end, and the height that they need."""
    points = lines.clear() if surveyed is None else surveyed
    first, last = int(min([*lines["year"], *points["year"]])), math.ceil(max([*lines["year"], *points["year"]]))
    ends = dict(lines.filter(pl.col("year") == lines["year"].max()).select("scenario", "value").iter_rows())
    texts = [t("{label}: {value}", label=style.fitted(s.label), value=figure(key, ends[s.name])) for s in series]
    label_width = min(max(map(style.text_inches, texts)), 0.375 * style.width_inches()) + 0.01
    plot_width = style.width_inches() - _Y_AXIS_INCHES - label_width - 0.45
    labels = [style.wrap(text, label_width) for text in texts]
    heights = [style.height_inches(label) + 0.05 for label in labels]
    panel_height = max(3.3, sum(heights) + 0.2)

    values = [*lines["value"], *points["value"], *also_show]
    padding = max(0.06 * np.ptp(values), (least_span - np.ptp(values)) / 2)
    low, high = max(min(values) - padding, -0.02 * max(values)), max(values) + padding
    centres = spread_out([ends[s.name] for s in series], [h / panel_height * (high - low) for h in heights], low, high)
    years_per_inch = (last - first) / plot_width
    tags = pandas_frame(
        [
            {"scenario": s.name, "label": label, "value": ends[s.name], "centre": centre}
            for s, label, centre in zip(series, labels, centres, strict=True)
        ]
    )
    breaks = style.round_breaks(max(low, 0), min(high, QUANTITIES[key].high) if QUANTITIES[key].is_percent else high)
    years = style.whole_years(first, last, min(max(int(plot_width / 0.42), 1), 8))
    plot = (
        p9.ggplot(pandas_frame(lines, scenario=[s.name for s in series]), p9.aes("year", "value", color="scenario"))
        # Grid lines are drawn by hand, to stop short of the labels.
        + p9.annotate("segment", x=first, xend=last, y=breaks, yend=breaks, color=style.GRID, size=0.35)
        + beneath
        + p9.geom_line(p9.aes(linetype="scenario"), size=1)
        + p9.geom_segment(
            p9.aes(yend="centre"), tags, x=last + 0.06 * years_per_inch, xend=last + 0.28 * years_per_inch, size=0.5
        )
        + p9.geom_text(
            p9.aes(y="centre", label="label"), tags, x=last + 0.33 * years_per_inch,
            ha="left", color=style.INK, size=style.TEXT_POINTS, lineheight=style.LINE_SPACING,
        )
        + _scales(series)
        + p9.scale_x_continuous(minor_breaks=[], breaks=years)
        + p9.scale_y_continuous(minor_breaks=[], breaks=breaks, labels=style.numbers)
        + p9.coord_cartesian(
            (first - 0.1 * years_per_inch, last + (label_width + 0.35) * years_per_inch), (low, high), expand=False
        )
        + p9.labs(x=t("Year"), y=axis_title(key, "\n"))
    )  # fmt: skip
    if len(points):
        plot += p9.geom_point(
            p9.aes("year", "value"), pandas_frame(points), inherit_aes=False, color=style.INK, size=2.2
        )
    return plot, panel_height + _AXIS_INCHES
