"""Sentences on the prices behind a costed plan."""

from collections.abc import Mapping, Sequence

import polars as pl

from projector.language import numeral, t
from projector.model.arrays import by_year
from projector.report.text.finance import with_currency
from projector.report.text.labels import method_label
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.spec.programme import COSTS


def dips_at_the_end(values: Sequence[float]) -> bool:
    return len(values) > 2 and values[-3] < values[-2] > values[-1]


def last_year_sentence(year: int) -> str:
    return t(
        "The figures for {year} buy no further growth, since use is held from then on. If it is to go on rising, "
        "budget more for that year.",
        year=year,
    )


def unit_costs_sentence(results: Findings, plan: pl.DataFrame) -> str:
    methods, first = results.methods, plan["year"][0]
    rows = plan.filter(year=first).to_dicts()
    prices = [f"{method_label(methods[row['method']])} {text}" for row in rows if (text := _unit_costs(row))]
    return t("Unit costs in {year}: {prices}.", year=first, prices=t("; ").join(prices) or t("none"))


def _unit_costs(row: Mapping[str, float]) -> str:
    prices = {key: numeral(row[key], ",.2f" if row[key] < 100 else ",.0f") for key in COSTS if row[key]}
    texts = {
        "cost_per_user": t("{price} a year", price=prices.get("cost_per_user")),
        "cost_per_acceptor": t("{price} to start", price=prices.get("cost_per_acceptor")),
        "cost_per_removal": t("{price} to remove", price=prices.get("cost_per_removal")),
    }
    return " + ".join(texts[key] for key in prices)


def net_growth_sentence(results: Findings, plan: pl.DataFrame) -> str | None:
    methods = results.methods
    names = plan.filter(acceptors_are="net_growth")["method"].unique(maintain_order=True)
    if names.is_empty():
        return None
    return t(
        "With no rate of discontinuation, acceptors are only the net growth in users for: {methods}.",
        methods=", ".join(method_label(methods[name]) for name in names),
    )


def users_header(results: Findings) -> str:
    return t("Users (all women)") if results.counts_all_women else t("Users (in union)")


def modern_users_header(results: Findings) -> str:
    return t("Modern users (all women)") if results.counts_all_women else t("Modern users (in union)")


def cost_header(results: Findings) -> str:
    """Of the services at every source, which is not the plan's cost if the file says what that covers."""
    return with_currency(t("Cost of all services") if results.file.has_finance else t("Cost"), results.money)


def discontinuation_sentence(results: Findings, plan: pl.DataFrame) -> str:
    years, parts = by_year([plan["year"][0], plan["year"][-1]]), []
    rates = results.start.programme.supply.discontinuation_in(years)[0, :, :, 0]
    for position, (name, method) in enumerate(results.methods.items()):
        low, high = (figure("discontinuation_pct", rate) for rate in rates[[0, -1], position])
        if rates[:, position].any() and name in plan["method"]:
            span = low if low == high else t("{low} to {high}", low=low, high=high)
            parts.append(f"{method_label(method)} {span}")
    return t("Share who stop within a year: {rates}.", rates=t("; ").join(parts)) if parts else ""
