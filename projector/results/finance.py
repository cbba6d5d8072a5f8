"""The finance table, for a place or for a total of areas."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from projector.engine.programme.finance import Finance, Money
from projector.engine.study import Outcome
from projector.model.arrays import Array
from projector.results.records.finance import FinanceYear
from projector.results.rows import schema_of
from projector.spec.schema import BASELINE_NAME


def finance_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case, path and year of the plan; or none, if nothing has a cost."""
    start = outcome.start
    has_costs = start.programme.supply.has_prices or start.programme.money.costs
    if not (has_costs and outcome.paths[BASELINE_NAME].programme.users):
        return pl.DataFrame(schema=schema_of(FinanceYear))
    by_path = {name: path.finance for name, path in outcome.paths.items()}
    return finance_rows(by_path, start.programme.money, start.years, start.baseline.cases)


def finance_rows(by_path: Mapping[str, Finance], money: Money, years: Array, cases: int = 1) -> pl.DataFrame:
    in_plan, shape = money.is_in_plan(years).ravel(), (cases, years.size, 1, 1)
    _, path, year = np.indices((cases, len(by_path), in_plan.sum())).reshape(3, -1)
    columns = {"scenario": pl.Series(list(by_path)).gather(path), "year": years.ravel()[in_plan][year].astype(np.int64)}
    for key in vars(by_path[BASELINE_NAME]):
        figures = [np.broadcast_to(getattr(own, key), shape)[:, in_plan] for own in by_path.values()]
        columns[key] = np.stack(figures, axis=1).ravel()
    return pl.DataFrame(columns, nan_to_null=True)
