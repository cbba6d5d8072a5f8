"""Which scenarios and goals a chart shows, and their lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from projector.language import plural, t
from projector.report.charts.colours import MUTED, NEUTRAL, PALETTE
from projector.report.charts.description import Band, Line, Point
from projector.report.text.labels import marked_label, path_label
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.spec.schema import BASELINE_NAME

_SAME_WITHIN = 0.012  # of the chart's height: about the thickness of a line


@dataclass(frozen=True)
class Series:
    name: str
    label: str
    colour: str
    linetype: str


Labelled = TypeVar("Labelled", Line, Series)


def shown_series(results: Findings) -> list[Series]:
    """The baseline, then as many scenarios and goals as there are colours; goals get at least a third of them."""
    goals = [goal.name for goal in results.planned_goals]
    others = {BASELINE_NAME, *goals}
    scenarios = [name for name in results.projection["scenario"].unique(maintain_order=True) if name not in others]
    room = len(PALETTE)
    goals = goals[: max(room // 3, room - len(scenarios))]
    names = scenarios[: room - len(goals)] + goals
    return [Series(BASELINE_NAME, path_label(BASELINE_NAME), NEUTRAL, "solid")] + [
        Series(name, marked_label(results, name), colour, "dashed" if name in goals else "solid")
        for name, colour in zip(names, PALETTE, strict=False)
    ]


def points_of(results: Findings, name: str, key: str) -> list[Point]:
    return results.projection.filter(scenario=name).select("year", key).rows()


def line_of(results: Findings, series: Series, key: str) -> Line:
    return Line(series.label, series.colour, points_of(results, series.name, key), series.linetype)


def drawn_once(items: Sequence[Labelled], figures: Sequence[Sequence[float]], key: str) -> list[Labelled]:
    """Items whose figures would lie on one another become one, which has their names."""
    values, ends = np.array(figures), [figure(key, own[-1]) for own in figures]
    alike: dict[int, list[str]] = {}
    for position, item in enumerate(items):
        is_near = np.abs(values - values[position]).max(axis=1) <= _SAME_WITHIN * np.ptp(values) + 1e-9
        twins = (n for n in alike if is_near[n] and ends[n] == ends[position])
        alike.setdefault(next(twins, position), []).append(item.label)
    return [replace(items[position], label=_joint_label(labels)) for position, labels in alike.items()]


def distinct_lines(lines: Sequence[Line], key: str) -> list[Line]:
    return drawn_once(lines, [[value for _, value in line.points] for line in lines], key)


def distinct_series(results: Findings, *keys: str) -> list[Series]:
    """The series that differ in any of these columns."""
    series = shown_series(results)
    tables = [results.projection.filter(scenario=own.name).select(keys) for own in series]
    return drawn_once(series, [table.to_numpy().ravel(order="F").tolist() for table in tables], keys[-1])


def _joint_label(labels: list[str]) -> str:
    if len(labels) <= 2:
        return " / ".join(labels)
    count = len(labels) - 1
    return plural("{name} and {count} other", "{name} and {count} others", count, name=labels[0], count=count)


def surveyed(results: Findings, key: str) -> list[Point]:
    """The baseline by itself is no series of surveys, unless the plan starts later."""
    points = [(float(survey.year), survey.figures[key]) for survey in results.surveys if key in survey.figures]
    return points if len(points) > 1 or (results.now and results.now.year > results.file.baseline.year) else []


def estimate(results: Findings, key: str) -> list[Point]:
    """From the latest survey of this figure up to now; or nothing, if now needs no estimate of it."""
    if results.now is None:
        return []
    year = results.now.year
    before = [point for point in surveyed(results, key) if point[0] < year + 1][-1:]
    return (
        []
        if (before[0][0] if before else results.file.baseline.year) >= year
        else [*before, (year, results.first_row.level(key))]
    )


def estimate_note(results: Findings) -> str:
    return t("The ring is the estimate for {year}, where the plan starts.", year=results.baseline.year)


def experience_band(results: Findings, name: str) -> Band:
    from_survey = [(year, tfr, tfr) for year, tfr in estimate(results, "tfr")[:-1]]
    return [*from_survey, *((row.year, row.tfr_history_low, row.tfr_history_high) for row in results.path(name))]


def experience_line(results: Findings, name: str) -> Line:
    return Line(t("By experience elsewhere"), MUTED, points_of(results, name, "tfr_history"), "dashdot", 0.55)


def trend_band(results: Findings) -> Band:
    return [(row.year, row.modern_prevalence_low, row.modern_prevalence_high) for row in results.trend]


def trend_line(results: Findings) -> Line:
    return Line(t("The trend"), MUTED, [(row.year, row.modern_prevalence_pct) for row in results.trend], "dashdot", 0.7)


def trend_note(results: Findings) -> str:
    if not results.has_own_trend:
        return t("The grey band is the 80% range of the trend of similar countries.")
    return t("The grey band is the 80% range of the trend, which blends this country's surveys with other countries'.")
