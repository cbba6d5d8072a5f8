"""The age pyramid."""

from collections.abc import Mapping

import numpy as np
import plotnine as p9

from projector.language import t
from projector.model.arrays import AGE_GROUP_YEARS, Array
from projector.model.population import Demography
from projector.report.charts.colours import BLUE, ORANGE
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.text.labels import path_label, population_credit
from projector.results.findings import Findings

_TOP_AGE = 80


def pyramid_plot(results: Findings, demography: Demography) -> p9.ggplot:
    name, start = results.headline_path, results.start.programme.first_people[0]
    people = {results.last_year: results.end_by_age[name], results.baseline.year: start}
    return pyramids(people, name, results.file.title, caption(results, population_credit(demography)))


def pyramids(by_year: Mapping[int, Array], name: str, subtitle: str, notes: str) -> p9.ggplot:
    """Of a path's first and last years, each by sex and single age."""
    first, last = min(by_year), max(by_year)
    panels = {str(first): by_year[first]}
    if last > first:
        panels[style.wrap(f"{last}: {path_label(name)}", 3.3, bold=True)] = by_year[last]
    starts, sexes = np.arange(0, _TOP_AGE + 1, AGE_GROUP_YEARS), (t("Women and girls"), t("Men and boys"))
    bars = [
        {"panel": panel, "sex": sex, "age": position, "people": side * count}
        for panel, people in panels.items()
        for sex, side, counts in zip(sexes, (1, -1), np.add.reduceat(people, starts, axis=1), strict=True)
        for position, count in enumerate(counts)
    ]
    ages = [f"{age}-{age + AGE_GROUP_YEARS - 1}" for age in starts[:-1]] + [f"{_TOP_AGE}+"]
    plot = p9.ggplot(style.pandas_frame(bars, panel=list(panels), sex=sexes[::-1]))
    plot += [
        p9.geom_rect(p9.aes(xmax="people", ymin="age - 0.44", ymax="age + 0.44", fill="sex"), xmin=0),
        p9.facet_wrap("panel"),
        p9.scale_x_continuous(labels=style.axis_numbers(is_mirrored=True)),
        p9.scale_y_continuous(breaks=list(range(len(ages))), labels=ages, expand=(0.01, 0)),
        p9.scale_fill_manual([BLUE, ORANGE]),
        p9.labs(x=t("People"), y=t("Age (years)")),
    ]
    young = [100 * people[:, :15].sum() / people.sum() for people in panels.values()]
    title = t("Children under 15 are {share:.0f}% of the population in {year}", share=young[0], year=first)
    if last > first:
        words = {"start": young[0], "first": first, "end": young[-1], "last": last}
        title = t("Children under 15 are {start:.0f}% of the population in {first}, and {end:.0f}% in {last}", **words)
    height = 4.2 + max(map(style.height_inches, panels))
    look = {"panel_grid_major_y": p9.element_blank(), "panel_spacing_x": 0.04}
    return style.framed(plot, title, subtitle, notes, height, **look)
