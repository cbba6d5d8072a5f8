"""Which plots a run gets."""

from collections.abc import Callable

import plotnine as p9

from projector.report.charts.description import LineChart
from projector.report.charts.paths import count_chart, is_about_fertility, tfr_chart, use_chart
from projector.report.plots.asfr import asfr_plot
from projector.report.plots.costed_plan import costed_plan_plot
from projector.report.plots.indices import indices_plot
from projector.report.plots.lines import line_plot
from projector.report.plots.method_mix import method_mix_plot
from projector.report.plots.population import pyramid_plot
from projector.report.plots.step_down import step_down_plot
from projector.report.plots.uncertainty import fan_plot, tornado_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.terms import terms_of_the_answer
from projector.results.results import Results, context_of
from projector.results.views import headline_goal, plans_only
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE


def study_plots(results: Results) -> dict[str, p9.ggplot]:
    """The plots by file name. One that would have no data, or only a flat line, is left out."""
    results = plans_only(results)
    spans_years, has_people = results.projection["year"].n_unique() > 1, "population" in results.projection
    base, is_drawn = results.baseline, context_of(results).sensitivity is not None

    def lines(chart_of: Callable[[Results, str], LineChart], key: str, applies: bool) -> p9.ggplot | None:
        chart = chart_of(results, key) if spans_years and applies else None
        return None if chart is None or chart.is_flat else line_plot(results, chart)

    plots = {
        "tfr": _tfr_plot(results) if spans_years else None,
        "prevalence": lines(use_chart, PREVALENCE, base[PREVALENCE] is not None),
        "modern_use": lines(use_chart, MODERN, _speaks_of_modern_use(results)),
        "all_women": lines(use_chart, ALL_WOMEN, ALL_WOMEN in results.goals["target"]),
        "indices": indices_plot(results) if spans_years else None,
        "method_mix": method_mix_plot(results) if base["method_mix_pct"] else None,
        "step_down": step_down_plot(results),
        "population": lines(count_chart, "population", has_people),
        "pyramid": pyramid_plot(results) if has_people else None,
        "users": lines(count_chart, "modern_users", len(results.programme) > 0),
        "costed_plan": costed_plan_plot(results) if spans_years and len(results.programme) else None,
        "fan": fan_plot(results) if spans_years and is_drawn else None,
        "tornado": tornado_plot(results) if is_drawn else None,
        "asfr": asfr_plot(results) if context_of(results).start.model.published.by_age else None,
    }
    return {name: plot for name, plot in plots.items() if plot is not None}


def _tfr_plot(results: Results) -> p9.ggplot:
    goal = headline_goal(results)
    terms = terms_of_the_answer(results, goal) if goal and is_about_fertility(results) else ""
    return line_plot(results, tfr_chart(results), terms, *agreement_sentences(results)[:1])


def _speaks_of_modern_use(results: Results) -> bool:
    scenarios = context_of(results).file.scenario
    is_surveyed = any(MODERN in survey.figures for survey in context_of(results).file.survey)
    if results.baseline[MODERN] is None:
        return False
    return (
        is_surveyed
        or "modern" in results.goals["growth"]
        or any(MODERN in scenario.trajectories for scenario in scenarios)
    )
