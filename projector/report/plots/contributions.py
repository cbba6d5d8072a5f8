"""What each determinant contributes, as a sideways bar for each path."""

import plotnine as p9

from projector.language import t
from projector.report.charts.colours import INK
from projector.report.charts.description import BarChart
from projector.report.plots import style


def contributions_plot(chart: BarChart) -> p9.ggplot:
    is_narrow, causes = style.width_inches() < 5, [part.label for part in chart.parts]
    labels = [style.wrap(label, 1.5 if is_narrow else 2.8) for label in chart.labels]
    rows = [
        {"row": -row, "value": value, "part": part.label}
        for part in chart.parts
        for row, value in enumerate(part.values)
    ]
    plot = p9.ggplot(style.pandas_frame(rows, part=causes))
    plot += [
        p9.geom_col(p9.aes("row", "value", fill="part"), position=p9.position_stack(reverse=True), width=0.65),
        p9.geom_hline(yintercept=0, color=INK),
        p9.scale_fill_manual([part.colour for part in chart.parts], limits=causes),
        p9.scale_x_continuous(breaks=[-row for row in range(len(labels))], labels=labels, minor_breaks=[]),
        p9.scale_y_continuous(labels=style.axis_numbers()),
        p9.coord_flip(),
        p9.guides(fill=p9.guide_legend(ncol=1 if is_narrow else 3)),
        p9.labs(x="", y=t("Change (births)")),
    ]
    height = len(labels) * (max(map(style.height_inches, labels)) + 0.1) + 1 + 0.5 * is_narrow
    look = {"panel_grid_major_y": p9.element_blank(), "axis_text_y": p9.element_text(ma="right")}
    return style.framed(plot, "", "", "", height, legend_position="bottom", **look)
