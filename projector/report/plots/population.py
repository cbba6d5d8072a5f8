"""The age pyramid."""

import numpy as np
import plotnine as p9

from projector.language import t
from projector.model.arrays import AGE_GROUP_YEARS
from projector.model.population import Demography
from projector.report.charts.colours import BLUE, ORANGE
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.text.labels import path_label, population_credit
from projector.results.findings import Findings

_TOP_AGE = 80


def pyramid_plot(results: Findings, demography: Demography) -> p9.ggplot:
    name, first, last = results.headline_path, results.baseline.year, results.last_year
    panels = {str(first): results.start.programme.first_people[0]}
    if last > first:
        panels[style.wrap(f"{last}: {path_label(name)}", 3.3, bold=True)] = results.end_by_age[name]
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
    notes, height = caption(results, population_credit(demography)), 4.2 + max(map(style.height_inches, panels))
    look = {"panel_grid_major_y": p9.element_blank(), "panel_spacing_x": 0.04}
    return style.framed(plot, title, results.file.title, notes, height, **look)
