"""A chart's description as the options of ECharts. The functions that they name are in static/page.js."""

import json
import math
import textwrap
from typing import Any

from projector.language import t
from projector.report.charts.colours import GRID, INK, for_text
from projector.report.charts.description import BarChart, Line, LineChart, Point, StackedChart
from projector.report.text.direction import isolated
from projector.report.text.numbers import figure, signed

_DASHES = {"solid": "solid", "dashed": [7, 5], "dotted": [2, 4], "dashdot": [8, 4, 2, 4]}
_LABEL_PIXELS, _LABEL_CHARACTERS, _LINE_CHARACTERS = 180, 48, 23
_NARROW_PIXELS = 520  # below this, the list under the chart stands in for the labels
_TEXT = {"color": INK, "fontSize": 13}


def _chart_options(**options: Any) -> dict[str, Any]:
    tooltip = {"trigger": "axis", "confine": True, ":formatter": "projector.tooltip", "transitionDuration": 0}
    return {"animation": False, "textStyle": {"fontFamily": "system-ui, sans-serif"}, "tooltip": tooltip, **options}


def _value_axis(**options: Any) -> dict[str, Any]:
    labels = {**_TEXT, ":formatter": "projector.axisNumber"}
    return {"type": "value", "axisLabel": labels, "splitLine": {"lineStyle": {"color": GRID}}, **options}


def _datum(key: str, label: str, point: Point) -> dict[str, Any]:
    """ECharts reads braces and markup in a name, so each text travels as data, and is set as plain text."""
    return {"value": list(point), "text": isolated(t("{label}: {value}", label=label, value=figure(key, point[1])))}


def line_options(chart: LineChart) -> dict[str, Any]:
    years, (low, high) = [year for year, _ in chart.points], chart.value_range
    # Round ends keep the axis still while a slider moves a little.
    step = next(n * 10.0**power for power in range(-3, 19) for n in (1, 2, 5) if (high - low) / (n * 10.0**power) <= 6)
    low = max(low, min(0, *(value for _, value in chart.points)))
    ends = {"min": round(math.floor(low / step) * step, 9), "max": round(math.ceil(high / step) * step, 9)}
    rows = chart.band or []
    outline = [[year, top] for year, _, top in rows] + [[year, bottom] for year, bottom, _ in reversed(rows)]
    marks = {"type": "scatter", "z": 5}

    def labelled(has_room: bool) -> dict[str, Any]:
        series = [{}, {}, {}, {}, *({"endLabel": {"show": has_room}} for _ in chart.lines)]
        return {"grid": {"right": 20 + _LABEL_PIXELS if has_room else 20}, "series": series}

    return _chart_options(
        grid={"left": 52, "top": 12, "bottom": 28},
        media=[{"query": {"maxWidth": _NARROW_PIXELS}, "option": labelled(False)}, {"option": labelled(True)}],
        xAxis={
            "type": "value",
            "min": math.floor(min(years)),
            "max": math.ceil(max(years)),
            "minInterval": 1,
            "axisLabel": {**_TEXT, ":formatter": "String", "hideOverlap": True, "showMaxLabel": True},
            "axisLine": {"onZero": False},
            "splitLine": {"show": False},
        },
        yAxis=_value_axis(**ends, interval=step, axisLine={"show": False}, axisTick={"show": False}),
        # ECharts merges new options into the old by position, so the first four series are always there.
        series=[
            {
                "type": "line",
                "data": outline,
                "symbol": "none",
                "lineStyle": {"width": 0},
                "areaStyle": {"color": INK, "opacity": 0.08},
                "silent": True,
                "tooltip": {"show": False},
            },
            {
                **marks,
                "data": [_datum(chart.key, t("Survey"), point) for point in chart.surveys],
                "symbolSize": 9,
                "itemStyle": {"color": INK, "opacity": 1},
            },
            {
                **marks,
                "data": [{"value": list(own.point), "itemStyle": {"borderColor": own.colour}} for own in chart.targets],
                "symbol": "diamond",
                "symbolSize": 13,
                "itemStyle": {"color": "white", "borderWidth": 2, "opacity": 1},
            },
            _estimate(chart),
            *(_line(chart, line) for line in chart.lines),
        ],
    )


def _estimate(chart: LineChart) -> dict[str, Any]:
    from_survey = [{"value": list(point), "symbol": "none"} for point in chart.estimate[:-1]]
    return {
        "type": "line",
        "z": 5,
        "data": [*from_survey, *(_datum(chart.key, t("Estimate"), point) for point in chart.estimate[-1:])],
        "symbol": "emptyCircle",
        "symbolSize": 11,
        "itemStyle": {"color": INK},
        "lineStyle": {"width": 1.5, "type": _DASHES["dotted"]},
    }


def _line(chart: LineChart, line: Line) -> dict[str, Any]:
    name = line.label if len(line.label) <= _LABEL_CHARACTERS else line.label[: _LABEL_CHARACTERS - 1] + "\u2026"
    label = textwrap.fill(chart.end_label(line, name), _LINE_CHARACTERS)  # ECharts would break 4,80 at its comma
    return {
        "type": "line",
        "data": [_datum(chart.key, line.label, point) for point in line.points],
        "showSymbol": False,
        "z": 4 if line.weight > 1 else 3,
        "itemStyle": {"color": line.colour},
        "lineStyle": {"width": 2.5 * line.weight, "type": _DASHES[line.dash]},
        "emphasis": {"disabled": True},
        "labelLayout": {"moveOverlap": "shiftY"},
        "endLabel": {
            "show": True,
            ":formatter": f"() => {json.dumps(isolated(label))}",
            "color": for_text(line.colour),
            "fontSize": 13,
            "fontWeight": "bold" if line.weight > 1 else "normal",
            "lineHeight": 16,
            "distance": 17,
        },
    }


def stacked_options(chart: StackedChart) -> dict[str, Any]:
    years = sorted({year for stack in chart.stacks for year, _ in stack.points})
    series: list[dict[str, Any]] = [
        {
            "type": "bar",
            "stack": "methods",
            "itemStyle": {"color": stack.colour},
            "data": [_datum(chart.key, stack.label, (years.index(year), value)) for year, value in stack.points],
        }
        for stack in chart.stacks
    ]
    if marks := chart.marks:
        levels = [_datum(chart.key, marks.label, (years.index(year), value)) for year, value in marks.points]
        look = {"symbol": "rect", "symbolSize": [44, 4], "itemStyle": {"color": marks.colour, "opacity": 1}}
        series.append({"type": "scatter", "z": 5, "data": levels, **look})
    return _chart_options(
        grid={"left": 56, "right": 12, "top": 12, "bottom": 28},
        xAxis={"type": "category", "data": [f"{year:g}" for year in years], "axisLabel": _TEXT},
        yAxis=_value_axis(),
        series=series,
    )


def bar_options(chart: BarChart) -> dict[str, Any]:
    def datum(label: str, value: float) -> dict[str, Any]:
        return {"value": value, "text": isolated(t("{label}: {value}", label=label, value=signed(value)))}

    names = [isolated(textwrap.fill(label, _LINE_CHARACTERS, max_lines=3)) for label in chart.labels]
    labels = {**_TEXT, ":formatter": f"(_, n) => {json.dumps(names)}[n]", "interval": 0, "lineHeight": 16}
    return _chart_options(
        grid={"left": _LABEL_PIXELS, "right": 20, "top": 6, "bottom": 28},
        xAxis=_value_axis(splitNumber=3),
        yAxis={
            "type": "category",
            "inverse": True,
            "data": list(range(len(names))),
            "axisLabel": labels,
            "axisTick": {"show": False},
        },
        series=[
            {
                "type": "bar",
                "stack": "causes",
                "barMaxWidth": 34,
                "itemStyle": {"color": part.colour},
                "data": [datum(part.label, value) for value in part.values],
            }
            for part in chart.parts
        ],
    )
