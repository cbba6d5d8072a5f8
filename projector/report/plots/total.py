"""The plots of one run, for the total of the areas."""

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.charts.methods import stacked_by_method
from projector.report.charts.total import total_charts
from projector.report.plots import style
from projector.report.plots.costed_plan import method_panels
from projector.report.plots.finance import finance_plot
from projector.report.plots.lines import framed_lines
from projector.report.plots.population import pyramids
from projector.report.text.finance import with_currency
from projector.report.text.labels import path_label, sentences
from projector.report.text.numbers import three_figures
from projector.results.areas import AreaResults
from projector.results.total import Total


def total_plots(results: AreaResults, total: Total, credit: str) -> dict[str, p9.ggplot]:
    subtitle, charts = results.file.title, total_charts(total)
    notes = sentences(t("These figures are for the {count:,} areas together.", count=total.areas), credit)
    plots = {
        **{name: framed_lines(chart, subtitle, sentences(*chart.notes, credit)) for name, chart in charts.items()},
        "pyramid": pyramids(total.by_age[results.headline_path], results.headline_path, subtitle, notes),
        "costed_plan": _costed_plan(results, total, notes),
        "finance": finance_plot(results.headline_finance, subtitle) if results.file.has_finance else None,
    }
    return {name: plot for name, plot in plots.items() if plot is not None}


def _costed_plan(results: AreaResults, total: Total, notes: str) -> p9.ggplot | None:
    if (plan := results.total_programme()).is_empty() or len(total.money.years) < 2:
        return None
    name, methods = results.headline_path, results.parts[0][0].start.model.methods
    is_modern = pl.col("method").is_in([key for key, method in methods.items() if method.modern])
    plan = plan.filter(is_modern, pl.col("year") >= total.money.years.start, scenario=name)
    if not plan["users"].sum():
        return None
    users = t("Users (all women)") if total.counts_all_women else t("Users (in union)")
    headers = {"users": users, "cost": with_currency(t("Cost of all services"), total.money)}
    keys = ["users", "acceptors", "supplies", "cyp", *(() if plan["cost"].has_nulls() else ("cost", "cost_per_cyp"))]
    plot, height = method_panels([stacked_by_method(methods, headers, plan, key) for key in keys])
    last = total.money.years[-1]
    served = three_figures(float(plan.filter(year=last)["users"].sum()))
    title = t('"{name}" means serving {users} modern users in {last}', name=path_label(name), users=served, last=last)
    return style.framed(plot, title, results.file.title, notes, height, panel_grid_major_x=p9.element_blank())
