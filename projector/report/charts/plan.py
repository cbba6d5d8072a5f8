"""The one chart of a decision: the surveys, the plan, what happens without it, and one band."""

from collections.abc import Sequence
from itertools import cycle

from projector.language import t
from projector.report.charts.colours import BLUE, INK, NEUTRAL, PALETTE, VERMILION
from projector.report.charts.description import Line, LineChart, Target
from projector.report.charts.series import (
    distinct_lines,
    experience_band,
    points_of,
    surveyed,
    trend_band,
    trend_line,
    trend_note,
)
from projector.report.text.labels import axis_title, path_label, population_credit
from projector.results.results import Results, context_of
from projector.results.views import Row, catching_up, due_year, path_of
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME


def plan_key(results: Results, goal: Row | None) -> str:
    """What the target is about. A budget is about the use that it buys."""
    if goal is None:
        return "tfr"
    return str(goal["target"] if goal["target"] in results.projection else PREVALENCE)


def plan_chart(
    results: Results, name: str, beside: Sequence[str] = (), goal: Row | None = None, key: str | None = None
) -> LineChart:
    """Of one goal or scenario. `beside` names scenarios to compare with it, and `goal` gives a scenario a target."""
    own_goal = next(iter(results.goals.filter(name=name).to_dicts()), None)
    goal, name = own_goal or goal, path_of(own_goal) if own_goal else name
    key = key or plan_key(results, goal)
    label = path_label(name)
    if own_goal and own_goal["is_plan"]:
        label = t("The closest path") if own_goal["status"] == "unreachable" else t("The plan")
    has_trend = key == MODERN and len(results.trend) > 1

    lines = [Line(label, BLUE, points_of(results, name, key), weight=1.6)]
    for other, colour in zip((other for other in beside if other != name), cycle(PALETTE[1:])):
        lines.append(Line(path_label(other), colour, points_of(results, other, key), weight=0.8))
    if name != BASELINE_NAME and not has_trend:
        lines.append(Line(path_label(BASELINE_NAME), NEUTRAL, points_of(results, BASELINE_NAME, key), weight=0.8))
    lines = distinct_lines(lines, key)
    if own_goal and own_goal["target"] == key and (points := catching_up(results, own_goal)):
        lines.append(Line(t("Needed from the last survey"), VERMILION, points, "dashed"))

    surveys, band = surveyed(results, key), None
    notes = [t("Dots are surveys.")] * bool(surveys)
    if has_trend:
        lines, band = [*lines, trend_line(results)], trend_band(results)
        notes.append(trend_note())
    elif key == "tfr":
        band = experience_band(results, name)
        notes.append(t("The grey band is where the TFR ended, 8 times in 10, after like changes in other countries."))
    elif key == "population" and (demography := context_of(results).demography):
        notes.append(population_credit(demography))
    targets = []
    if goal and goal["target"] == key:
        level, years = goal["target_value"], [year for year, _ in lines[0].points]
        lines.append(Line(t("Target"), INK, [(years[0], level), (years[-1], level)], "dotted", 0.6))
        targets = [Target((due_year(goal), level), INK)] if due_year(goal) <= years[-1] else []
    return LineChart(key, axis_title(key), notes, lines, band, surveys, targets)
