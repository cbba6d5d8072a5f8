"""Which plots a run gets."""

from collections.abc import Callable

import plotnine as p9

from projector.report.charts.description import LineChart
from projector.report.charts.paths import count_chart, is_about_fertility, tfr_chart, use_chart
from projector.report.plots.asfr import asfr_plot
from projector.report.plots.costed_plan import costed_plan_plot
from projector.report.plots.finance import finance_plot
from projector.report.plots.indices import indices_plot
from projector.report.plots.lines import line_plot
from projector.report.plots.method_mix import method_mix_plot
from projector.report.plots.population import pyramid_plot
from projector.report.plots.step_down import step_down_plot
from projector.report.plots.uncertainty import fan_plot, tornado_plot
from projector.report.text.agreement import tfr_agreement_sentences
from projector.report.text.terms import terms_of_the_answer
from projector.results.findings import Findings
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.targets import ALL_WOMEN_USE


def study_plots(results: Findings) -> dict[str, p9.ggplot]:
    """The plots by file name. One that would have no data, or only a flat line, is left out."""
    results = results.plans_only()
    spans_years, has_people = results.spans_years, "population" in results.projection
    base, is_drawn, has_finance = results.baseline, results.sensitivity is not None, results.file.has_finance

    def lines(chart_of: Callable[[Findings, str], LineChart], key: str, applies: bool) -> p9.ggplot | None:
        chart = chart_of(results, key) if spans_years and applies else None
        return None if chart is None or chart.is_flat else line_plot(results, chart)

    plots = {
        "tfr": _tfr_plot(results) if spans_years else None,
        "prevalence": lines(use_chart, PREVALENCE, base.prevalence_pct is not None),
        "modern_use": lines(use_chart, MODERN, _speaks_of_modern_use(results)),
        "all_women": lines(use_chart, ALL_WOMEN, any(goal.target is ALL_WOMEN_USE for goal in results.goals)),
        "indices": indices_plot(results) if spans_years else None,
        "method_mix": method_mix_plot(results) if base.method_mix_pct else None,
        "step_down": step_down_plot(results),
        "population": lines(count_chart, "population", has_people),
        "pyramid": pyramid_plot(results, results.demography) if results.demography else None,
        "users": lines(count_chart, "modern_users", len(results.programme) > 0),
        "costed_plan": costed_plan_plot(results) if spans_years and len(results.programme) else None,
        "finance": finance_plot(results.finance_on(results.headline_path), results.file.title) if has_finance else None,
        "fan": fan_plot(results) if spans_years and is_drawn else None,
        "tornado": tornado_plot(results) if is_drawn else None,
        "asfr": asfr_plot(results) if results.start.model.published.by_age else None,
    }
    return {name: plot for name, plot in plots.items() if plot is not None}


def _tfr_plot(results: Findings) -> p9.ggplot:
    goal = results.headline_goal
    terms = terms_of_the_answer(results, goal) if goal and is_about_fertility(results) else ""
    return line_plot(results, tfr_chart(results), terms, *tfr_agreement_sentences(results)[:1])


def _speaks_of_modern_use(results: Findings) -> bool:
    scenarios = results.file.scenario
    is_surveyed = any(MODERN in survey.figures for survey in results.file.survey)
    if results.baseline.modern_prevalence_pct is None:
        return False
    return (
        is_surveyed
        or any(goal.growth == "modern" for goal in results.goals)
        or any(MODERN in scenario.trajectories for scenario in scenarios)
    )
