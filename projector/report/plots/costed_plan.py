"""The costed plan: users, acceptors, supplies and cost by year and method."""

import math
from typing import Any

import plotnine as p9

from projector.language import marked, t
from projector.report.charts.description import StackedChart
from projector.report.charts.methods import by_method
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.text import costs
from projector.report.text.finance import prices_sentence
from projector.report.text.labels import currency_of, path_label
from projector.report.text.numbers import money, three_figures
from projector.results.findings import Findings

_DO_NOT_ADD_UP = ("supplies", "cost_per_cyp")  # over methods, so they are lines


def costed_plan_plot(results: Findings) -> p9.ggplot | None:
    name = results.headline_path
    plan = results.costed_plan_on(name)
    if plan.is_empty():
        return None
    has_cost, currency = not plan["cost"].has_nulls(), currency_of(results)
    keys = ["users", "acceptors", "supplies", "cyp"]
    first, last = plan["year"][0], plan["year"][-1]
    users = three_figures(float(plan.filter(year=last)["users"].sum()))
    title = t('"{name}" means serving {users} modern users in {last}', name=path_label(name), users=users, last=last)
    notes = [costs.net_growth_sentence(results, plan) or ""]
    if has_cost:
        keys += ["cost", "cost_per_cyp"]
        total = money(float(plan["cost"].sum()), currency)
        template = marked('"{name}" costs {total} from {first} to {last}')
        if results.file.has_finance:
            template = marked('On "{name}", the services at all sources cost {total} from {first} to {last}')
        title = t(template, name=path_label(name), total=total, first=first, last=last)
        notes += [prices_sentence(results.money), costs.unit_costs_sentence(results, plan)]
    plot, height = method_panels([by_method(results, plan, key) for key in keys])
    return style.framed(
        plot, title, results.file.title, caption(results, *notes), height, panel_grid_major_x=p9.element_blank()
    )


def cost_plot(results: Findings) -> p9.ggplot:
    """The cost alone, for a page."""
    plan, look = results.costed_plan_on(results.headline_path), {"panel_grid_major_x": p9.element_blank()}
    plot, height = method_panels([by_method(results, plan, "cost")])
    if style.width_inches() < 5:
        return style.framed(plot, "", "", "", height, **look)
    plot += p9.guides(fill=p9.guide_legend(ncol=1))
    height = max(0.21 * plan["method"].n_unique() + 0.2, 1.8)
    return style.framed(plot, "", "", "", height, legend_position="right", legend_key_height=9, **look)


def method_panels(charts: list[StackedChart]) -> tuple[p9.ggplot, float]:
    columns = min(len(charts), 2)
    headings = {chart.key: style.wrap(chart.title, style.width_inches() / columns - 1, bold=True) for chart in charts}
    colours = {stack.label: stack.colour for chart in charts for stack in chart.stacks}
    names, order = list(colours), [headings[chart.key] for chart in charts if chart.stacks]

    def frame(as_lines: bool) -> Any:
        rows = [
            {"year": year, "value": value, "method": stack.label, "panel": headings[chart.key]}
            for chart in charts
            if (chart.key in _DO_NOT_ADD_UP) == as_lines
            for stack in chart.stacks
            for year, value in stack.points
        ]
        return style.pandas_frame(rows, method=names, panel=order) if rows else None

    labels, bars, points = [style.wrap(name, 1.9) for name in names], frame(False), frame(True)
    across = max(int(style.width_inches() / (max(map(style.text_inches, labels)) + 0.75)), 1)
    plot = p9.ggplot(mapping=p9.aes("year", "value"))
    plot += [
        p9.geom_col(p9.aes(fill="method"), bars, width=0.8),
        p9.facet_wrap("panel", ncol=columns, scales="free_y"),
        p9.scale_fill_manual(list(colours.values()), limits=names, labels=labels),
        p9.scale_color_manual(list(colours.values()), limits=names, guide=None),
        p9.scale_x_continuous(breaks=style.whole_years(bars["year"].min(), bars["year"].max(), 5), minor_breaks=[]),
        p9.scale_y_continuous(labels=style.axis_numbers()),
        p9.guides(fill=p9.guide_legend(ncol=across)),
        p9.labs(x="", y=""),
    ]
    if points is not None:
        plot += [
            p9.geom_line(p9.aes(color="method"), points, size=0.9),
            p9.geom_point(p9.aes(color="method"), points, size=0.8),
        ]
    legend = math.ceil(len(names) / across) * (max(map(style.height_inches, labels)) + 0.1) + 0.3
    return plot, math.ceil(len(order) / columns) * (1.75 + max(map(style.height_inches, order))) + legend + 0.2
