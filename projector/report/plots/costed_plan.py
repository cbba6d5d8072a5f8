"""The costed plan: users, acceptors, supplies and cost by year and method."""

import math
from collections.abc import Iterable
from typing import Any

import plotnine as p9
import polars as pl

from projector.language import t
from projector.report.plots import style
from projector.report.plots.lines import caption
from projector.report.text.costs import (
    cost_header,
    net_growth_sentence,
    prices_sentence,
    unit_costs_sentence,
    users_header,
)
from projector.report.text.labels import currency_of, method_label, path_label
from projector.report.text.numbers import money
from projector.results.results import Results, context_of
from projector.results.views import costed_plan_on, headline_path


def costed_plan_plot(results: Results) -> p9.ggplot | None:
    name = headline_path(results)
    plan = costed_plan_on(results, name)
    if plan.is_empty():
        return None
    has_cost, currency = not plan["cost"].has_nulls(), currency_of(results)
    stacked = {
        "users": users_header(results),
        "acceptors": t("Acceptors"),
        "cyp": t("Couple-years of protection (CYP)"),
    }
    lines = {"supplies": t("Supplies (units)")}
    if has_cost:
        stacked["cost"] = cost_header(results)
        lines["cost_per_cyp"] = t("Cost per CYP")
    first, last = plan["year"][0], plan["year"][-1]
    title = t('Users and supplies on the path "{name}"', name=path_label(name))
    notes = [net_growth_sentence(results, plan) or ""]
    if has_cost:
        total = money(float(plan["cost"].sum()), currency)
        title = t(
            '"{name}" costs {total} from {first} to {last}', name=path_label(name), total=total, first=first, last=last
        )
        notes += [prices_sentence(results), unit_costs_sentence(results, plan)]
    plot, height = _panels(results, plan, stacked, lines)
    return style.framed(
        plot, title, results.title, caption(results, *notes), height, panel_grid_major_x=p9.element_blank()
    )


def cost_plot(results: Results) -> p9.ggplot:
    """The cost alone, for a page."""
    plan, look = costed_plan_on(results, headline_path(results)), {"panel_grid_major_x": p9.element_blank()}
    plot, height = _panels(results, plan, {"cost": cost_header(results)}, {})
    if style.width_inches() < 5:
        return style.framed(plot, "", "", "", height, **look)
    plot += p9.guides(fill=p9.guide_legend(ncol=1))
    height = max(0.21 * plan["method"].n_unique() + 0.2, 1.8)
    return style.framed(plot, "", "", "", height, legend_position="right", legend_key_height=9, **look)


def _panels(
    results: Results, plan: pl.DataFrame, stacked: dict[str, str], lines: dict[str, str]
) -> tuple[p9.ggplot, float]:
    """Figures that add up over methods are stacked. Supplies and cost per CYP do not, so they are lines."""
    methods, names = context_of(results).methods, plan["method"].unique(maintain_order=True).to_list()
    columns = 2 if lines else 1
    headings = {
        key: style.wrap(text, style.width_inches() / columns - 1, bold=True) for key, text in (stacked | lines).items()
    }
    order = [
        headings[key] for key in ("users", "acceptors", "supplies", "cyp", "cost", "cost_per_cyp") if key in headings
    ]

    def frame(keys: Iterable[str]) -> Any:
        rows = pl.concat(plan.select("year", "method", value=key, panel=pl.lit(headings[key])) for key in keys)
        return style.pandas_frame(rows.filter(pl.col("value") > 0), method=names, panel=order)

    colours = [style.PALETTE[n % len(style.PALETTE)] for n in range(len(names))]
    labels = [style.wrap(method_label(methods[name]), 1.9) for name in names]
    across = max(int(style.width_inches() / (max(map(style.text_inches, labels)) + 0.75)), 1)
    years = style.whole_years(plan["year"][0], plan["year"][-1], 5)
    plot = p9.ggplot(mapping=p9.aes("year", "value")) + [  # noqa: RUF005
        p9.geom_col(p9.aes(fill="method"), frame(stacked), width=0.8),
        p9.facet_wrap("panel", ncol=columns, scales="free_y"),
        p9.scale_fill_manual(colours, limits=names, labels=labels),
        p9.scale_color_manual(colours, limits=names, guide=None),
        p9.scale_x_continuous(breaks=years, minor_breaks=[]),
        p9.scale_y_continuous(labels=style.numbers),
        p9.guides(fill=p9.guide_legend(ncol=across)),
        p9.labs(x="", y=""),
    ]
    if lines and len(points := frame(lines)):
        plot += [
            p9.geom_line(p9.aes(color="method"), points, size=0.9),
            p9.geom_point(p9.aes(color="method"), points, size=0.8),
        ]
    legend = math.ceil(len(names) / across) * (max(map(style.height_inches, labels)) + 0.1) + 0.3
    return plot, math.ceil(len(order) / columns) * (1.75 + max(map(style.height_inches, order))) + legend + 0.2
