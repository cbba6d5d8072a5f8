"""The programme by year and modern method, with the prices that its costs rest on."""

import numpy as np
import polars as pl

from projector.engine.start import Start
from projector.model.arrays import Array, Mask
from projector.spec.programme import COSTS

_SUMMED = ("users", "acceptors", "removals", "supplies", "cyp", "cost", "fees")


def costed_plan_table(programme: pl.DataFrame, start: Start, by_source: bool = False) -> pl.DataFrame:
    """The programme table's modern methods. Unit costs are in each year's prices, and are means unless `by_source`."""
    if programme.is_empty():
        return pl.DataFrame()
    supply, years = start.programme.supply, start.years
    index = start.programme.money.price_index(years)
    figures: dict[str, Array | Mask] = {
        key: (supply.prices[key] if by_source else supply.mean_price_in(key, years)) * index for key in COSTS
    }
    figures |= {"price_index": index, **({"is_funded": supply.is_funded} if by_source else {})}
    axes = {"year": pl.Series(years.ravel().astype(np.int64)), "method": pl.Series(list(supply.methods))}
    axes |= {"source": pl.Series(supply.sources)} if by_source else {}
    shape = (1, years.size, len(supply.methods), len(supply.sources) if by_source else 1)
    positions = np.indices(shape).reshape(len(shape), -1)[1:]
    beside = pl.DataFrame(
        {key: labels.gather(own) for (key, labels), own in zip(axes.items(), positions, strict=False)}
        | {key: np.broadcast_to(values, shape).flatten() for key, values in figures.items()}
    )
    is_modern = pl.col("method").is_in([name for name, method in supply.methods.items() if method.modern])
    table = summed(programme.filter(is_modern), "scenario", *axes, "acceptors_are", "women_counted")
    table = table.join(beside, on=list(axes), maintain_order="left")
    table = table.with_columns(pl.when(pl.col("cost").is_not_null()).then(key) for key in COSTS)
    return table.select("scenario", *axes, *_SUMMED, "cost_per_cyp", *figures, "acceptors_are", "women_counted")


def summed(table: pl.DataFrame, *by: str) -> pl.DataFrame:
    """Totals for each group, with their cost per couple-year of protection. A total with an unknown part is unknown."""
    totals = table.group_by(by, maintain_order=True).agg(
        pl.when(pl.col(key).null_count() == 0).then(pl.col(key).sum()).alias(key) for key in _SUMMED
    )
    return totals.with_columns(cost_per_cyp=pl.when(pl.col("cyp") > 0).then(pl.col("cost") / pl.col("cyp")))
