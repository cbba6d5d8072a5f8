"""A place for the charts of a tab. Its elements are kept from one answer to the next, so nothing flickers."""

from collections.abc import Sequence
from html import escape

from nicegui import ui

from projector.app.contents import Chart
from projector.app.echarts import bar_options, line_options, stacked_options
from projector.app.screens.widgets import box, text
from projector.report.charts.description import BarChart, LineChart
from projector.report.text.direction import isolated


class Charts:
    def __init__(self) -> None:
        self._place = box("charts")
        self._figures: list[_Figure] = []

    def show(self, charts: Sequence[Chart]) -> None:
        if [figure.kind for figure in self._figures] != list(map(type, charts)):
            with self._place.clear():
                self._figures = [_Figure(type(chart)) for chart in charts]
        for figure, chart in zip(self._figures, charts, strict=True):
            figure.show(chart)


class _Figure:
    def __init__(self, kind: type[Chart]) -> None:
        self.kind = kind
        self._chart: Chart | None = None
        with box("chart of-bars" if kind is BarChart else "chart", "figure"):
            self._title = text("h2")
            self._drawing = ui.echart({}, renderer="svg").props("role=img")
            classes = "legend of-lines" if kind is LineChart else "legend"
            self._legend = ui.html(sanitize=False, tag="ul").classes(classes)
            self._notes = text("figcaption")

    def show(self, chart: Chart) -> None:
        if chart == self._chart:
            return
        self._chart = chart
        if isinstance(chart, LineChart):
            options, description, notes = line_options(chart), chart.description, chart.notes
            entries = [(chart.end_label(line), line.colour, line.dash) for line in chart.lines]
        elif isinstance(chart, BarChart):
            options, description, notes = bar_options(chart), chart.description, [chart.note]
            entries = [(part.label, part.colour, "filled") for part in chart.parts]
            self._drawing.style(f"height: {2.5 + 3.4 * len(chart.names)}rem")
        else:
            options, description, notes = stacked_options(chart), chart.title, []
            entries = [(stack.label, stack.colour, "filled") for stack in chart.stacks]
            entries += [(chart.marks.label, chart.marks.colour, "solid")] if chart.marks else []
        self._title.text, self._notes.text = chart.title, " ".join(notes)
        self._drawing.props.update({"options": options, "aria-label": description})
        self._legend.content = "".join(
            f'<li><i class="{dash}" style="color:{colour}"></i>{escape(isolated(label))}</li>'
            for label, colour, dash in entries
        )
