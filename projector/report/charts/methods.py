"""Charts of the costed plan, by year and method."""

from collections.abc import Mapping
from itertools import cycle

import polars as pl

from projector.language import t
from projector.model.methods import Method
from projector.report.charts.colours import PALETTE
from projector.report.charts.description import Stack, StackedChart
from projector.report.text.costs import cost_header, users_header
from projector.report.text.labels import method_label
from projector.results.findings import Findings


def by_method(results: Findings, plan: pl.DataFrame, key: str) -> StackedChart:
    headers = {"users": users_header(results), "cost": cost_header(results)}
    return stacked_by_method(results.methods, headers, plan, key)


def stacked_by_method(
    methods: Mapping[str, Method], headers: Mapping[str, str], plan: pl.DataFrame, key: str
) -> StackedChart:
    """A column of one path's costed plan. A method has the same colour in each, and is left out where it has none."""
    names = plan["method"].unique(maintain_order=True)
    titles = {
        **headers,
        "acceptors": t("Acceptors"),
        "supplies": t("Supplies (units)"),
        "cyp": t("Couple-years of protection (CYP)"),
        "cost_per_cyp": t("Cost per CYP"),
    }
    stacks = [
        Stack(method_label(methods[name]), colour, rows.select("year", key).rows())
        for name, colour in zip(names, cycle(PALETTE))
        if len(rows := plan.filter(pl.col(key) > 0, method=name))
    ]
    return StackedChart(key, titles[key], stacks)
