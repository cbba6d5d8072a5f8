"""The one chart of a decision: the surveys, the plan, what happens without it, and one band."""

from dataclasses import replace
from itertools import cycle

from projector.language import t
from projector.report.charts import series
from projector.report.charts.colours import BLUE, INK, NEUTRAL, PALETTE, VERMILION
from projector.report.charts.description import Line, LineChart, Target
from projector.report.text.labels import axis_title, path_label, population_credit
from projector.results.findings import Findings
from projector.results.records.goals import GoalResult
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME


def plan_key(results: Findings, goal: GoalResult | None) -> str:
    """What the target is about. A budget is about the use that it buys."""
    if goal is None:
        return "tfr"
    if goal.target.key in results.projection:
        return goal.target.key
    return MODERN if goal.solve_for == MODERN else PREVALENCE


def plan_chart(results: Findings, name: str, goal: GoalResult | None = None, key: str | None = None) -> LineChart:
    """Of one goal or scenario, beside those that the file compares. `goal` gives a scenario a target."""
    own_goal = results.goal_named(name)
    goal, name = own_goal or goal, own_goal.path if own_goal else name
    key = key or plan_key(results, goal)
    has_trend = key == MODERN and len(results.trend) > 1
    lines = [Line(_label(name, own_goal), BLUE, series.points_of(results, name, key), weight=1.6)]
    for other, colour in zip((other for other in results.compared if other != name), cycle(PALETTE[1:])):
        lines.append(Line(path_label(other), colour, series.points_of(results, other, key), weight=0.8))
    if name != BASELINE_NAME and not has_trend:
        lines.append(
            Line(path_label(BASELINE_NAME), NEUTRAL, series.points_of(results, BASELINE_NAME, key), weight=0.8)
        )
    lines = series.distinct_lines(lines, key)
    if own_goal and own_goal.target.key == key and (points := results.catching_up(own_goal)):
        lines.append(Line(t("Needed from the last survey"), VERMILION, points, "dashed"))

    surveys, estimate, band = series.surveyed(results, key), series.estimate(results, key), None
    notes = [t("Dots are surveys.")] if surveys else []
    notes += [series.estimate_note(results)] if estimate else []
    if has_trend:
        lines, band = [*lines, series.trend_line(results)], series.trend_band(results)
        notes.append(series.trend_note(results))
    elif key == "tfr":
        band = series.experience_band(results, name)
        lines.append(series.experience_line(results, name))
        notes.append(t("The grey band is the 80% range of the TFR after similar changes in other countries."))
    elif key == "population" and results.demography:
        notes.append(population_credit(results.demography))
    chart = LineChart(key, axis_title(key), notes, lines, band, surveys, estimate=estimate)
    return _with_target(chart, goal) if goal and goal.target.key == key else chart


def _label(name: str, goal: GoalResult | None) -> str:
    if goal is None or not goal.is_plan:
        return path_label(name)
    return t("The closest path") if goal.is_missed else t("The plan")


def _with_target(chart: LineChart, goal: GoalResult) -> LineChart:
    level, first, last = goal.target_value, chart.lines[0].points[0][0], chart.lines[0].points[-1][0]
    line = Line(t("Target"), INK, [(first, level), (last, level)], "dotted", 0.6)
    targets = [Target((goal.due_year, level), INK)] if goal.due_year <= last else []
    return replace(chart, lines=[*chart.lines, line], targets=targets)
