"""The programme by year and modern method, with the prices that its costs rest on."""

import numpy as np
import polars as pl

from projector.engine.start import Start
from projector.model.programme import compounded

UNIT_COSTS = ("cost_per_user", "cost_per_acceptor", "cost_per_removal")
_SUMMED = ("users", "acceptors", "removals", "supplies", "cyp", "cost", "fees")


def costed_plan_table(programme: pl.DataFrame, start: Start) -> pl.DataFrame:
    """The programme table summed over its sources. Unit costs are in each year's prices, and are means over sources."""
    if programme.is_empty():
        return pl.DataFrame()
    supply, years = start.programme.supply, start.years
    index = compounded(supply.settings.inflation_pct, years - start.baseline.year)
    prices = {key: supply.mean_price_in(key, years) * index for key in UNIT_COSTS} | {"price_index": index}
    shape = (1, years.size, len(supply.methods), 1)
    beside = pl.DataFrame(
        {"year": np.repeat(years.ravel().astype(np.int64), shape[2]), "method": list(supply.methods) * years.size}
        | {key: np.broadcast_to(values, shape).flatten() for key, values in prices.items()}
    )
    is_modern = pl.col("method").is_in([name for name, method in supply.methods.items() if method.modern])
    table = summed(programme.filter(is_modern), "scenario", "year", "method", "acceptors_are", "women_counted")
    table = table.join(beside, on=["year", "method"], maintain_order="left")
    table = table.with_columns(pl.when(pl.col("cost").is_not_null()).then(key) for key in UNIT_COSTS)
    figures = (*_SUMMED, "cost_per_cyp", *UNIT_COSTS, "price_index")
    return table.select("scenario", "year", "method", *figures, "acceptors_are", "women_counted")


def summed(table: pl.DataFrame, *by: str) -> pl.DataFrame:
    """Totals for each group, with their cost per couple-year of protection. A total with an unknown part is unknown."""
    totals = table.group_by(by, maintain_order=True).agg(
        pl.when(pl.col(key).null_count() == 0).then(pl.col(key).sum()).alias(key) for key in _SUMMED
    )
    return totals.with_columns(cost_per_cyp=pl.when(pl.col("cyp") > 0).then(pl.col("cost") / pl.col("cyp")))
