"""Draws a chart of lines, each with its label at the end."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotnine as p9
from matplotlib.colors import to_hex
from scipy.optimize import isotonic_regression

from projector.language import t
from projector.report.charts.colours import GRID, INK, PALETTE, for_text
from projector.report.charts.description import LineChart
from projector.report.charts.series import Series, shown_series
from projector.report.plots import style
from projector.report.plots.style import pandas_frame
from projector.report.text.labels import axis_title
from projector.results.findings import Findings
from projector.spec.levers import QUANTITIES

_Y_AXIS_INCHES = 1.1  # with the margins, and a little to spare
_AXIS_INCHES = 0.5
PANEL_INCHES = 3.3


def caption(results: Findings, *notes: str) -> str:
    left_out = results.projection["scenario"].n_unique() - len(shown_series(results))
    more = t("Paths that are only in the tables: {count}.", count=left_out) if left_out else ""
    return " ".join([*notes, more, style.credit(results.file.baseline.source, results.file.model)])


def legend(series: Sequence[Series]) -> tuple[list[Any], float]:
    """Each series' colour and line type, with a legend under the plot; and the height that it takes."""
    columns = 2 if max(style.text_inches(s.label) for s in series) < 3 else 1
    names, labels = [s.name for s in series], [style.wrap(s.label, 6.2) for s in series]
    scales = [
        p9.scale_color_manual([s.colour for s in series], limits=names, labels=labels),
        p9.scale_linetype_manual([s.linetype for s in series], limits=names, labels=labels),
        p9.guides(**{key: p9.guide_legend(ncol=columns) for key in ("color", "linetype")}),
    ]
    return scales, sum(style.height_inches(label) + 0.08 for label in labels) / columns + 0.3


def spread_out(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Centres for labels that do not overlap, as near to the wanted ones as can be."""
    order = np.argsort(wanted, kind="stable")
    heights = np.asarray(sizes)[order]
    stacked = np.cumsum(heights) - heights / 2
    # Keeping the labels in order and apart is the same as keeping these offsets from falling.
    offsets = np.clip(isotonic_regression(np.asarray(wanted)[order] - stacked).x, low, high - heights.sum())
    return [float(centre) for centre in (offsets + stacked)[np.argsort(order)]]


def line_plot(results: Findings, chart: LineChart, *more_notes: str, inches: float = PANEL_INCHES) -> p9.ggplot:
    return framed_lines(chart, results.file.title, caption(results, *more_notes, *chart.notes), inches)


def framed_lines(chart: LineChart, subtitle: str, notes: str, inches: float = PANEL_INCHES) -> p9.ggplot:
    plot, height = _labelled_lines(chart, inches)
    return style.framed(plot, chart.title, subtitle, notes, height, panel_grid_major=p9.element_blank())


class _Paint:
    """The paths take their colours from a scale, which a user may replace. What is black or grey stays so."""

    def __init__(self, chart: LineChart) -> None:
        self._paths: dict[str, str] = {}  # the label of each colour
        for line in (line for line in chart.lines if line.colour in PALETTE):
            self._paths.setdefault(line.colour, line.label)
        if len(set(self._paths.values())) < len(self._paths):
            self._paths = {colour: f"{label} ({n})" for n, (colour, label) in enumerate(self._paths.items(), 1)}

    def of(self, colour: str) -> dict[str, Any]:
        path = self._paths.get(colour, next(iter(self._paths.values()), ""))
        return {"path": path, "fixed": "" if colour in self._paths else colour}

    def frame(self, rows: Sequence[dict[str, Any]]) -> pd.DataFrame:
        return pandas_frame(rows, path=[*self._paths.values()] or [""])

    def scale(self) -> p9.scale_color_manual:
        return p9.scale_color_manual([*self._paths] or [INK], limits=[*self._paths.values()] or [""])


def _painted(scaled: Iterable[Any], fixed: Iterable[str]) -> list[str]:
    return [own or to_hex(colour) for colour, own in zip(scaled, fixed, strict=True)]


def _legible(scaled: Iterable[Any], fixed: Iterable[str]) -> list[str]:
    return [for_text(colour) for colour in _painted(scaled, fixed)]


def _in_paint(painter: Callable[..., list[str]] = _painted, **mapping: Any) -> p9.aes:
    colour = p9.stage("path", after_scale=f"{painter.__name__}(color, fixed)")
    return p9.aes(color=colour, fixed="fixed", **mapping)


def _labelled_lines(chart: LineChart, inches: float) -> tuple[p9.ggplot, float]:
    """Lines with their names and last values at the right-hand end, and the height that they need."""
    key, lines, (low, high) = chart.key, chart.lines, chart.value_range
    first, last = int(min(year for year, _ in chart.points)), math.ceil(max(year for year, _ in chart.points))
    texts = [chart.end_label(line, style.fitted(line.label)) for line in lines]
    label_width = min(max(map(style.text_inches, texts)), 0.31 * style.width_inches()) + 0.01
    plot_width = style.width_inches() - _Y_AXIS_INCHES - label_width - 0.45
    labels = [style.wrap(text, label_width) for text in texts]
    heights = [style.height_inches(label) + 0.05 for label in labels]
    panel_height = max(inches, sum(heights) + 0.2)
    centres = spread_out([line.end for line in lines], [h / panel_height * (high - low) for h in heights], low, high)
    years_per_inch, paint = (last - first) / plot_width, _Paint(chart)
    tags = [
        {"label": label, "value": line.end, "centre": centre, **paint.of(line.colour)}
        for line, label, centre in zip(lines, labels, centres, strict=True)
    ]
    points = [
        {"line": -number, "year": year, "value": value, "dash": line.dash, "size": line.weight} | paint.of(line.colour)
        for number, line in enumerate(lines)
        for year, value in line.points
    ]
    quantity = QUANTITIES[key]
    breaks = style.round_breaks(
        max(low, min(quantity.low, 0)), min(high, quantity.high) if quantity.is_percent else high
    )
    years = style.whole_years(first, last, min(max(int(plot_width / 0.42), 1), 8))
    # Grid lines are drawn by hand, to stop short of the labels.
    grid = [{"year": first, "end": last, "value": level, "centre": level, **paint.of(GRID)} for level in breaks]
    leaders = [tag | {"year": last + 0.08 * years_per_inch, "end": last + 0.28 * years_per_inch} for tag in tags]
    plot = p9.ggplot(paint.frame(points), p9.aes("year", "value"))
    plot += [
        p9.geom_segment(
            _in_paint(xend="end", yend="centre", group=1), paint.frame([*grid, *leaders]), size=0.4, show_legend=False
        ),
        *_band(chart),
        p9.geom_line(_in_paint(group="line", linetype="dash", size="size"), show_legend=False),
        p9.geom_text(
            _in_paint(_legible, y="centre", label="label", group=1), paint.frame(tags), x=last + 0.33 * years_per_inch,
            ha="left", size=style.TEXT_POINTS, lineheight=style.LINE_SPACING, show_legend=False,
        ),
        *_marks(chart, paint),
        paint.scale(),
        p9.scale_linetype_identity(),
        p9.scale_size_identity(),
        p9.scale_x_continuous(minor_breaks=[], breaks=years),
        p9.scale_y_continuous(minor_breaks=[], breaks=breaks, labels=style.axis_numbers()),
        p9.coord_cartesian(
            (first - 0.1 * years_per_inch, last + (label_width + 0.35) * years_per_inch), (low, high), expand=False
        ),
        p9.labs(x=t("Year"), y="\n".join(style.wrap(part, panel_height) for part in axis_title(key, "\n").split("\n"))),
    ]  # fmt: skip
    return plot, panel_height + _AXIS_INCHES


def _band(chart: LineChart) -> Iterator[p9.geom_ribbon]:
    if chart.band:
        rows = pandas_frame([dict(zip(("year", "low", "high"), row, strict=True)) for row in chart.band])
        yield p9.geom_ribbon(p9.aes("year", ymin="low", ymax="high"), rows, inherit_aes=False, fill=INK, alpha=0.07)


def _marks(chart: LineChart, paint: _Paint) -> Iterator[p9.geom_point | p9.geom_line]:
    if chart.estimate:
        rows = [{"year": year, "value": value} for year, value in chart.estimate]
        if rows[1:]:
            yield p9.geom_line(data=pandas_frame(rows), color=INK, size=0.6, linetype="dotted")
        yield p9.geom_point(data=pandas_frame(rows[-1:]), color=INK, fill="white", size=3, stroke=0.9)
    if chart.surveys:
        rows = [{"year": year, "value": value} for year, value in chart.surveys]
        yield p9.geom_point(data=pandas_frame(rows), color=INK, size=2.2)
    if chart.targets:
        rows = [{"year": own.point[0], "value": own.point[1], **paint.of(own.colour)} for own in chart.targets]
        yield p9.geom_point(
            _in_paint(), paint.frame(rows), shape="D", size=3, fill="white", stroke=0.9, show_legend=False
        )
