"""Plots of each scenario and goal over the years."""

import numpy as np
import plotnine as p9
import polars as pl

from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.report.plots import style
from projector.report.plots.lines import Series, caption, labelled_lines, legend, shown_series
from projector.report.plots.style import pandas_frame
from projector.report.text.agreement import agreement_sentences
from projector.report.text.goals import headline
from projector.report.text.labels import label_of, path_label, sentence_case
from projector.report.text.numbers import figure, span
from projector.report.text.terms import terms_of_the_answer
from projector.results.results import Results, context_of
from projector.results.views import final_rows, headline_goal, headline_path, planned_goals, surveys_of
from projector.spec.goals import YEAR
from projector.spec.levers import INDICES, MODERN
from projector.spec.trajectory import FollowsTrend


def _values(results: Results, series: Series, key: str) -> pl.DataFrame:
    return results.projection.filter(pl.col("scenario") == series.name).select("scenario", "year", value=key)


def _moving(results: Results, key: str) -> list[Series]:
    """The baseline and the series that leave it; any other would only hide its line."""
    baseline, *others = shown_series(results)
    return [baseline] + [s for s in others if np.ptp(_values(results, s, key)["value"].to_numpy()) > 1e-9]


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
