"""Charts of every scenario and goal over the years."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.report.charts.colours import MUTED
from projector.report.charts.description import Line, LineChart, Target
from projector.report.charts.series import (
    distinct_lines,
    estimate,
    estimate_note,
    experience_band,
    experience_line,
    line_of,
    shown_series,
    surveyed,
    trend_band,
    trend_line,
    trend_note,
)
from projector.report.text.goals import headline
from projector.report.text.labels import label_of, path_label, population_credit, sentence_case
from projector.report.text.numbers import figure, span
from projector.report.text.paths import scenario_sentence
from projector.results.findings import Findings
from projector.spec.goals import YEAR
from projector.spec.levers import MODERN
from projector.spec.targets import Subject
from projector.spec.trajectory import FollowsTrend
from projector.spec.verdicts import Verdict

_REPLACEMENT_NEAR = 0.5  # births: further from every path, its line would only flatten the rest


def _lines(results: Findings, key: str) -> list[Line]:
    return distinct_lines([line_of(results, series, key) for series in shown_series(results)], key)


def _targets(results: Findings, key: str) -> list[Target]:
    colours = {series.name: series.colour for series in shown_series(results)}
    goals = [goal for goal in results.goals if goal.name in colours and goal.target.key == key]
    dated = [(goal.required if goal.solve_for == YEAR else goal.year, goal) for goal in goals]
    last = results.last_year
    return [Target((year, goal.target_value), colours[goal.name]) for year, goal in dated if year and year <= last]


def _marked(results: Findings, chart: LineChart) -> LineChart:
    """With the surveys, the estimate for now and the targets, and a note on each before the chart's own."""
    key = chart.key
    chart = replace(
        chart, surveys=surveyed(results, key), estimate=estimate(results, key), targets=_targets(results, key)
    )
    return replace(chart, notes=[*_legend_notes(results, chart), *chart.notes])


def _legend_notes(results: Findings, chart: LineChart) -> Iterator[str]:
    if chart.surveys:
        yield t("Dots are surveys.")
    if chart.estimate:
        yield estimate_note(results)
    if any(line.dash == "dashed" for line in chart.lines):
        yield t("Dashed lines are the paths of goals.")
    if chart.targets:
        yield t("Diamonds are targets.")


def is_about_fertility(results: Findings) -> bool:
    """Whether the headline answer can stand over a chart of the TFR."""
    goal = results.headline_goal
    if goal is None or goal.target.subject is Subject.FERTILITY:
        return True
    return goal.verdict is not Verdict.NEEDS_CHANGE or not goal.is_plan


def tfr_chart(results: Findings) -> LineChart:
    name, lines, band = results.headline_path, _lines(results, "tfr"), experience_band(results, results.headline_path)
    lines.append(experience_line(results, name))
    levels, years = [value for line in lines for _, value in line.points], [year for year, _ in lines[0].points]
    if min(levels) - _REPLACEMENT_NEAR <= REPLACEMENT_TFR <= max(levels) + _REPLACEMENT_NEAR:
        lines.insert(0, Line(t("Replacement level"), MUTED, [(year, REPLACEMENT_TFR) for year in years], "dotted", 0.6))
    title = headline(results) if is_about_fertility(results) else scenario_sentence(results, results.headline_row)
    experience = t(
        'The thin grey line is a second projection of "{name}", based on what happened in other countries after '
        "similar changes. The band is its 80% range.",
        name=path_label(name),
    )
    return _marked(results, LineChart("tfr", title, [experience], lines, band))


def use_chart(results: Findings, key: str) -> LineChart:
    """For prevalence, or for modern use among women in union or among all women."""
    lines, band, notes = _lines(results, key), None, []
    if key == MODERN and len(results.trend) > 1:
        band, notes = trend_band(results), [trend_note(results)]
        if not any(isinstance(own.trajectories.get(MODERN), FollowsTrend) for own in results.file.scenario):
            lines.append(trend_line(results))
    if any(goal.is_missed for goal in results.planned_goals):
        notes.append(t("A goal that cannot be reached is drawn as close as it comes."))
    return _marked(results, LineChart(key, _use_title(results, key), notes, lines, band))


def _use_title(results: Findings, key: str) -> str:
    first = results.projection[key][0]
    moving = results.projection.filter((pl.col(key) - first).abs() > 1e-9)["scenario"]
    words = {"label": sentence_case(label_of(key)), "start": figure(key, first), "first": results.baseline.year}
    if not (rows := [row for row in results.final_rows if row.scenario in moving]):
        return t("{label}: {start} in {first}", **words)
    words |= {"end": span(key, (row.level(key) for row in rows)), "last": results.last_year}
    return t("{label}: {start} in {first}, and {end} in {last}", **words)


def count_chart(results: Findings, key: str) -> LineChart:
    """For `population` or `modern_users`."""
    rows, demography = results.final_rows, results.demography
    words = {
        "start": figure(key, results.projection[key][0]),
        "first": results.baseline.year,
        "end": span(key, (row.level(key) for row in rows)),
        "last": results.last_year,
    }
    if key == "population":
        title = t("The population goes from {start} in {first} to {end} in {last}", **words)
    elif results.counts_all_women:
        title = t("Users of modern methods go from {start} in {first} to {end} in {last}", **words)
    else:
        title = t("Users of modern methods among women in union go from {start} in {first} to {end} in {last}", **words)
    return LineChart(key, title, [population_credit(demography)] if demography else [], _lines(results, key))
