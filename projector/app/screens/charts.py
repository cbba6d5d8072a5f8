"""A place for the charts of a tab. Its elements are kept from one answer to the next, so nothing flickers."""

from collections.abc import Sequence
from html import escape

from nicegui import ui

from projector.app.contents import Chart
from projector.app.echarts import line_options, stacked_options
from projector.app.screens.widgets import box, text
from projector.report.charts.description import LineChart
from projector.report.text.direction import isolated


class Charts:
    def __init__(self) -> None:
        self._place = box("charts")
        self._figures: list[_Figure] = []

    def show(self, charts: Sequence[Chart]) -> None:
        if [type(figure.chart) for figure in self._figures] == list(map(type, charts)):
            for figure, chart in zip(self._figures, charts, strict=True):
                figure.show(chart)
        else:
            with self._place.clear():
                self._figures = list(map(_Figure, charts))


class _Figure:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        with box("chart", "figure"):
            self._title = text("h2")
            self._drawing = ui.echart({}, renderer="svg").props("role=img")
            self._legend = ui.html(sanitize=False, tag="ul").classes(
                "legend of-lines" if isinstance(chart, LineChart) else "legend"
            )
            self._notes = text("figcaption")
        self._draw()

    def show(self, chart: Chart) -> None:
        if chart != self.chart:
            self.chart = chart
            self._draw()

    def _draw(self) -> None:
        chart = self.chart
        if isinstance(chart, LineChart):
            options, description, notes = line_options(chart), chart.description, chart.notes
            entries = [(chart.end_label(line), line.colour, line.dash) for line in chart.lines]
        else:
            options, description, notes = stacked_options(chart), chart.title, []
            entries = [(stack.label, stack.colour, "filled") for stack in chart.stacks]
        self._title.text, self._notes.text = chart.title, " ".join(notes)
        self._drawing.props.update({"options": options, "aria-label": description})
        self._legend.content = "".join(
            f'<li><i class="{dash}" style="color:{colour}"></i>{escape(isolated(label))}</li>'
            for label, colour, dash in entries
        )
