"""The indices on each path over the years."""

import numpy as np
import plotnine as p9
import polars as pl

from projector.report.charts.series import Series, shown_series
from projector.report.plots import style
from projector.report.plots.lines import caption, legend
from projector.report.plots.style import pandas_frame
from projector.results.results import Results, context_of
from projector.spec.levers import INDICES


def _values(results: Results, series: Series, key: str) -> pl.DataFrame:
    return results.projection.filter(pl.col("scenario") == series.name).select("scenario", "year", value=key)


def _moving(results: Results, key: str) -> list[Series]:
    """The baseline and the series that leave it; any other would only hide its line."""
    baseline, *others = shown_series(results)
    return [baseline] + [s for s in others if np.ptp(_values(results, s, key)["value"].to_numpy()) > 1e-9]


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
