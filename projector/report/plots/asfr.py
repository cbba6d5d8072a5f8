"""Fertility by age in the baseline and at the end of each scenario."""

import numpy as np
import plotnine as p9

from projector.language import t
from projector.model.arrays import AGES, age_label
from projector.report.charts.series import drawn_once, shown_series
from projector.report.plots import style
from projector.report.plots.lines import caption, legend
from projector.report.text.labels import sentence_case
from projector.results.columns import gather
from projector.results.findings import Findings


def asfr_plot(results: Findings) -> p9.ggplot:
    rows, series = results.final_rows, shown_series(results)
    rates = {row.scenario: np.array(gather("asfr_per_1000", row.figures, ())) for row in rows}
    series = drawn_once(series, [rates[own.name].tolist() for own in series], "asfr_per_1000")
    points = [{"scenario": s.name, "age": age, "rate": rate} for s in series for age, rate in enumerate(rates[s.name])]
    scales, legend_height = legend(series)
    plot = p9.ggplot(style.pandas_frame(points, scenario=[s.name for s in series]), p9.aes("age", "rate"))
    plot += [
        p9.geom_line(p9.aes(color="scenario", linetype="scenario"), size=1),
        *scales,
        p9.scale_x_continuous(breaks=list(range(len(AGES))), labels=[age_label(age) for age in range(len(AGES))]),
        p9.expand_limits(y=0),
        p9.labs(x=t("Age of mother (years)"), y=sentence_case(t("births per 1,000 women a year"))),
    ]
    base = rates[series[0].name]
    change = np.abs(np.array(list(rates.values())) - base).max(axis=0)
    ages, year = age_label(int(base.argmax())), rows[0].year
    title = t("Fertility is highest at ages {ages}, at {rate:.0f} births per 1,000 women", ages=ages, rate=base.max())
    if change.max() >= 0.5:
        words = {"year": year, "ages": age_label(int(change.argmax())), "rate": change.max()}
        title = t("By {year}, fertility changes most at ages {ages}: by up to {rate:.0f} births per 1,000", **words)
    note = t("Rates are for {year}, scaled to the baseline's TFR.", year=year)
    return style.framed(plot, title, results.file.title, caption(results, note), 3.5 + legend_height)
