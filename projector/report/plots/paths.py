"""Plots of each scenario and goal over the years."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotnine as p9
import polars as pl
from scipy.optimize import isotonic_regression

from projector.model.constants import REPLACEMENT_TFR
from projector.report.plots import style
from projector.report.plots.style import pandas_frame
from projector.report.text.agreement import agreement_sentences
from projector.report.text.goals import headline
from projector.report.text.labels import axis_title, label_of, path_label, sentence_case
from projector.report.text.language import t
from projector.report.text.numbers import figure, span
from projector.report.text.terms import terms_of_the_answer
from projector.results.results import Results, context_of
from projector.results.views import final_rows, headline_goal, headline_path, planned_goals, surveys_of
from projector.spec.goals import YEAR
from projector.spec.levers import INDICES, MODERN, QUANTITIES
from projector.spec.schema import BASELINE_NAME
from projector.spec.trajectory import FollowsTrend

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


def _values(results: Results, series: Series, key: str) -> pl.DataFrame:
    return results.projection.filter(pl.col("scenario") == series.name).select("scenario", "year", value=key)


def _moving(results: Results, key: str) -> list[Series]:
    """The baseline and the series that leave it; any other would only hide its line."""
    baseline, *others = shown_series(results)
    return [baseline] + [s for s in others if np.ptp(_values(results, s, key)["value"].to_numpy()) > 1e-9]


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


def _surveyed(results: Results, key: str) -> pl.DataFrame:
    points = [(float(row["year"]), row[key]) for row in surveys_of(results) if key in row]
    return pl.DataFrame(points if len(points) > 1 else [], {"year": pl.Float64, "value": pl.Float64}, orient="row")


def _ribbon(band: pl.DataFrame) -> p9.geom_ribbon:
    return p9.geom_ribbon(
        p9.aes("year", ymin="low", ymax="high"), pandas_frame(band), inherit_aes=False, fill=style.INK, alpha=0.07
    )


def tfr_plot(results: Results) -> p9.ggplot:
    series = shown_series(results)
    lines = pl.concat([_values(results, s, "tfr") for s in series])
    # No scenario's name is blank, so these cannot clash.
    replacement, history = (
        Series("", t("Replacement level"), style.INK, "dotted"),
        Series(" ", t("History"), style.INK, "dashdot"),
    )
    level = _values(results, series[0], "tfr").with_columns(scenario=pl.lit(""), value=pl.lit(REPLACEMENT_TFR))
    name = headline_path(results)
    past = results.projection.filter(scenario=name)
    band = past.select("year", low="tfr_history_low", high="tfr_history_high")
    lines = pl.concat([level, lines, past.select(scenario=pl.lit(" "), year="year", value="tfr_history")])

    targets = results.goals.filter(pl.col("name").is_in([s.name for s in series]), target="tfr")
    due = pl.when(pl.col("solve_for") == YEAR).then("required").otherwise("year")
    targets = targets.select(year=due, scenario="name", value="target_value").filter(
        pl.col("year") <= lines["year"][-1]
    )
    shown = [*targets["value"], *band["low"], *band["high"]]
    series = [replacement, *series, history]
    plot, height = labelled_lines(lines, series, "tfr", shown, 0.5, _ribbon(band), _surveyed(results, "tfr"))
    if len(targets):
        plot += p9.geom_point(data=pandas_frame(targets), shape="D", size=3, fill="white", stroke=0.9)
    goal = headline_goal(results)
    terms = terms_of_the_answer(results, goal) if goal else ""
    text = (
        headline(results),
        results.title,
        caption(results, terms, *agreement_sentences(results)[:1], tfr_notes(results)),
    )
    return style.framed(plot, *text, height, panel_grid_major=p9.element_blank())


def tfr_notes(results: Results) -> str:
    history = t(
        '"History" is what followed changes like those of "{name}" in past surveys, with its 80% range in grey.',
        name=path_label(headline_path(results)),
    )
    goals = t("Dashed lines are the paths of goals, and any diamonds their targets for TFR.")
    dots = [t("Dots are surveys.")] * bool(len(_surveyed(results, "tfr")))
    return " ".join([*dots, *[goals] * bool(len(planned_goals(results))), history])


def use_plot(results: Results, key: str) -> p9.ggplot:
    """For prevalence, or for modern use among women in union or among all women."""
    series, first = _moving(results, key), results.projection[key][0]
    lines = pl.concat([_values(results, s, key) for s in series])
    notes = ["Scenarios that keep the baseline's level are not drawn."] * (len(series) < len(shown_series(results)))
    surveyed, ribbon, shown = _surveyed(results, key), None, []
    notes += ["Dots are surveys."] * bool(len(surveyed))
    if key == MODERN and len(trend := results.trend) > 1:
        band = trend.select("year", low="modern_prevalence_low", high="modern_prevalence_high")
        ribbon, shown = _ribbon(band), [*band["low"], *band["high"]]
        notes.append("The grey band is the 80% range of the trend, which blends these surveys with other countries'.")
        if not any(isinstance(own.trajectories.get(MODERN), FollowsTrend) for own in context_of(results).file.scenario):
            series.append(Series(" ", "Trend", style.INK, "dashdot"))
            lines = pl.concat([lines, trend.select(scenario=pl.lit(" "), year="year", value=MODERN)])
    plot, height = labelled_lines(lines, series, key, shown, 10, ribbon, surveyed)
    moving = results.projection.filter((pl.col(key) - first).abs() > 1e-9)["scenario"]
    rows = [row for row in final_rows(results) if row["scenario"] in moving]
    start = f"{figure(key, first)} in {results.baseline['year']}"
    title = f"No scenario sets a new {label_of(key)}; it was {start}"
    if rows:
        end = span(key, (row[key] for row in rows))
        title = f"{sentence_case(label_of(key))} goes from {start} to {end} in {rows[0]['year']}"
    if "unreachable" in planned_goals(results)["status"]:
        notes.append("A goal that cannot be reached is drawn at the prevalence that comes closest.")
    text = title, results.title, caption(results, *notes)
    return style.framed(plot, *text, height, panel_grid_major=p9.element_blank())


def indices_plot(results: Results) -> p9.ggplot | None:
    known = [name for name in context_of(results).determinants if results.baseline[INDICES[name]] is not None]
    if not known:
        return None
    panels = {name: name.capitalize() for name in known}
    lines = pl.concat(
        _values(results, series, INDICES[name]).with_columns(panel=pl.lit(panel))
        for name, panel in panels.items()
        for series in _moving(results, INDICES[name])
    )
    series = [s for s in shown_series(results) if s.name in lines["scenario"]]
    scales, legend_height = legend(series)
    plot = (
        p9.ggplot(pandas_frame(lines, scenario=[s.name for s in series], panel=list(panels.values())))
        + p9.geom_line(p9.aes("year", "value", color="scenario", linetype="scenario"), size=0.9)
        + p9.facet_wrap("panel", nrow=1)
        + scales
        + p9.scale_x_continuous(minor_breaks=[], breaks=[lines["year"][0], lines["year"][-1]], expand=(0.13, 0))
        + p9.scale_y_continuous(minor_breaks=[], limits=(0, 1), breaks=[0, 0.2, 0.4, 0.6, 0.8, 1], expand=(0.02, 0))
        + p9.labs(x="Year", y="Index (share of fertility left;\n1 = no effect)")
    )
    changes = lines.group_by("panel", maintain_order=True).agg((pl.col("value") - pl.col("value").first()).abs().max())
    panel, change = max(changes.iter_rows(), key=lambda pair: pair[1])
    title = f"The {panel.lower()} index moves most, by up to {change:.2f}" if change else "No index moves"
    note = "Each panel leaves out the scenarios that do not move its index."
    return style.framed(
        plot, title, results.title, caption(results, note), 3.1 + legend_height,
         panel_spacing_x=0.015,
    )  # fmt: skip
