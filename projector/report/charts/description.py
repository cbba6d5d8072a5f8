"""A chart as data. Every word in it is final; a renderer only lays it out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from projector.language import t
from projector.report.text.numbers import figure, percent_places, signed

Point = tuple[float, float]  # a year and a value
Band = list[tuple[float, float, float]]  # each year, with the low and high ends of a range


@dataclass(frozen=True)
class Line:
    label: str
    colour: str
    points: list[Point]
    dash: str = "solid"  # or "dashed", "dotted" or "dashdot"
    weight: float = 1.0  # times the usual thickness

    @property
    def end(self) -> float:
        return self.points[-1][1]


@dataclass(frozen=True)
class Target:
    point: Point
    colour: str


@dataclass(frozen=True)
class LineChart:
    key: str  # the quantity on the vertical axis
    title: str
    notes: list[str]
    lines: list[Line]
    band: Band | None = None
    surveys: Sequence[Point] = ()
    targets: list[Target] = field(default_factory=list)
    estimate: Sequence[Point] = ()  # from the latest survey to now, where a plan starts

    def end_label(self, line: Line, name: str | None = None) -> str:
        """`name` is a shortened one, if a renderer has no room for the line's own."""
        return t("{label}: {value}", label=name or line.label, value=figure(self.key, line.end))

    @property
    def points(self) -> list[Point]:
        edges = [(year, edge) for year, *ends in self.band or () for edge in ends]
        on_lines = [point for line in self.lines for point in line.points]
        return [*on_lines, *edges, *self.surveys, *self.estimate, *(target.point for target in self.targets)]

    @property
    def value_range(self) -> tuple[float, float]:
        """Never so narrow that a trifling change fills the chart."""
        values = [value for _, value in self.points]
        low, high = min(values), max(values)
        least_span = {"tfr": 0.5}.get(self.key, 0.15 * high if high < 10 else 0.05 * high)
        if "_pct" in self.key:
            least_span = 100 / 10 ** percent_places(self.key)
        padding = max(0.06 * (high - low), (least_span - (high - low)) / 2) or 1
        return max(low - padding, min(low, 0) - 0.02 * high), high + padding

    @property
    def is_flat(self) -> bool:
        values = [value for _, value in self.points]
        return max(values) - min(values) < 1e-9

    @property
    def description(self) -> str:
        """For a reader who cannot see it."""
        ends = t("; ").join(map(self.end_label, self.lines))
        return f"{self.title.rstrip('.')}. {ends}."


@dataclass(frozen=True)
class Stack:
    label: str
    colour: str
    points: list[Point]


@dataclass(frozen=True)
class StackedChart:
    """Yearly figures that add up, as over methods."""

    key: str
    title: str
    stacks: list[Stack]
    marks: Stack | None = None  # a level in each year, drawn across its bar

    @property
    def is_flat(self) -> bool:
        return not self.stacks


@dataclass(frozen=True)
class Part:
    label: str
    colour: str
    values: list[float]  # one for each bar


@dataclass(frozen=True)
class BarChart:
    """A sideways bar for each name, made of parts that may have either sign."""

    title: str
    names: list[str]
    parts: list[Part]
    note: str

    @property
    def is_flat(self) -> bool:
        return not self.parts

    @property
    def totals(self) -> list[float]:
        return [sum(values) for values in zip(*(part.values for part in self.parts), strict=True)]

    @property
    def labels(self) -> list[str]:
        pairs = zip(self.names, self.totals, strict=True)
        return [t("{label}: {value}", label=name, value=signed(total)) for name, total in pairs]

    @property
    def description(self) -> str:
        bars = t("; ").join(self.labels)
        return f"{self.title}. {bars}."
