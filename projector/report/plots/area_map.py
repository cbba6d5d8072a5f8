"""The map of the areas."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import plotnine as p9
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from projector.language import t
from projector.report.charts.area_map import NO_FIGURE, AreaMap
from projector.report.charts.colours import INK
from projector.report.plots import style
from projector.report.plots.shapes import flattened, geom_shape, inside_point
from projector.report.text.total import areas_headline
from projector.results.areas import AreaResults

_MOST_NAMED, _NAME_POINTS = 60, 5.5
_LEGEND_INCHES, _TALLEST_INCHES = 1.75, 6.0


def map_plot(results: AreaResults, chart: AreaMap, credit: str = "", inches: float = _TALLEST_INCHES) -> p9.ggplot:
    assert results.outlines
    places, panels = list(results.outlines.by_place), (chart.now, chart.change)
    paths = flattened([*results.outlines.by_place.values(), *results.outlines.others])
    corners = np.concatenate([path.vertices for path in paths])
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    width, height = max(right - left, 1e-6), max(top - bottom, 1e-6)
    room = style.width_inches() - _LEGEND_INCHES - 0.4
    across = 1 if width > 2 * height else 2
    per_degree = min(room / across / width, inches * across / 2 / height)  # inches
    # A narrow country leaves room at its sides for the headings and the names.
    spare = (room / across / per_degree - width) / 2

    headings = [style.wrap(panel.title, room / across - 0.1, bold=True) for panel in panels]
    colours = {f"{n}{label}": colour for n, panel in enumerate(panels) for label, colour in panel.colours.items()}
    labels = [t("{label}: {value}", label=panels[int(key[0])].name, value=key[1:]) for key in colours]
    rows = [
        {"panel": heading, "number": number, "class": f"{n}{panel.classes[place]}" if place in panel.classes else ""}
        for n, (panel, heading) in enumerate(zip(panels, headings, strict=True))
        for number, place in enumerate([*places, *[None] * len(results.outlines.others)])
    ]
    if any(not row["class"] for row in rows):
        colours, labels = colours | {"": NO_FIGURE}, [*labels, t("No figure")]
    plot = p9.ggplot(style.pandas_frame(rows, panel=headings))
    plot += [
        geom_shape(p9.aes(shape_number="number", fill="class"), paths=paths, hatched=NO_FIGURE),
        *_marks(places, paths, chart.out_of_reach, headings, per_degree),
        p9.facet_wrap("panel", ncol=across),
        p9.scale_fill_manual(list(colours.values()), limits=list(colours), labels=labels),
        p9.scale_x_continuous(limits=(left - spare, right + spare), expand=(0.01, 0)),
        p9.scale_y_continuous(limits=(bottom, top), expand=(0.01, 0)),
        p9.coord_fixed(),
        p9.guides(fill=p9.guide_legend(ncol=1)),
        p9.labs(x="", y=""),
    ]
    body = (2 // across) * (height * per_degree + max(map(style.height_inches, headings)) + 0.15)
    blank = dict.fromkeys(("axis_text", "axis_text_x", "axis_title", "panel_grid_major"), p9.element_blank())
    return style.framed(
        plot, areas_headline(results), results.file.title, f"{chart.note} {credit}", max(body, 0.2 * len(labels) + 0.2),
        legend_position="right", legend_key_width=12, legend_key_height=12, **blank,
    )  # fmt: skip


def _marks(
    places: list[str], paths: Sequence[Path], missed: list[str], headings: list[str], per_degree: float
) -> Iterator[Any]:
    """The names that have room. On the second map, a target that is out of reach has a cross in place of its name."""
    named, taken = [], list[tuple[float, float, float]]()
    for place, path in zip(places, paths, strict=False) if len(places) <= _MOST_NAMED else ():
        (x, y), name = inside_point(path), style.wrap(style.fitted(place)[:30], 1e3)
        half = style.text_inches(name, _NAME_POINTS) / per_degree / 2
        if all(abs(x - a) > half + other or abs(y - b) * per_degree > 1.3 * _NAME_POINTS / 72 for a, b, other in taken):
            taken.append((x, y, half))
            panels = headings[:1] if place in missed else headings
            named += [{"x": x, "y": y, "name": name, "panel": panel} for panel in panels]
    if named:
        look = {"size": _NAME_POINTS, "color": INK, "path_effects": [withStroke(linewidth=1.1, foreground="white")]}
        yield p9.geom_text(p9.aes("x", "y", label="name"), style.pandas_frame(named, panel=headings), **look)
    by_place = dict(zip(places, paths, strict=False))
    spots = [inside_point(by_place[place]) for place in missed]
    if spots:
        crosses = style.pandas_frame([{"x": x, "y": y, "panel": headings[1]} for x, y in spots], panel=headings)
        yield p9.geom_point(p9.aes("x", "y"), crosses, shape="X", fill="white", color=INK, size=3, stroke=0.12)
