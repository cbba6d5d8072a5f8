"""The programme and impact tables."""

import numpy as np
import polars as pl

from projector.engine.programme.all_women import counts_all_women
from projector.engine.programme.services import services_for
from projector.engine.study import Outcome
from projector.model.arrays import Positions
from projector.results.tables import in_order_of_case
from projector.spec.schema import BASELINE_NAME


def programme_table(outcome: Outcome, only: Positions | None = None) -> pl.DataFrame:
    """A row for each case, path, year, method in use and source of it, in that order; or none."""
    programme, paths = outcome.start.programme, outcome.paths
    counts = [path.programme.users for path in paths.values() if path.programme.users]
    if not counts:
        return pl.DataFrame()
    used = np.any(
        [users.any(axis=(0, 1, 3)) for own in counts for users in (own.by_method, own.next_by_method)], axis=0
    )
    methods, sources = np.nonzero(used[:, None] & (programme.supply.shares[0, 0] > 0))
    cases, years = (
        outcome.start.baseline.cases if only is None else len(only),
        outcome.start.years.ravel().astype(np.int64),
    )
    figures = [vars(services_for(programme, users, only)) for users in counts]
    shape = (cases, len(paths), len(years), len(methods))
    _, path, year, pair = np.indices(shape).reshape(len(shape), -1)
    columns = {
        "scenario": pl.Series(list(paths)).gather(path),
        "year": years[year],
        "method": pl.Series(list(programme.methods)).gather(methods[pair]),
        "source": pl.Series(programme.supply.sources).gather(sources[pair]),
    }
    for key in figures[0]:
        columns[key] = np.broadcast_to(
            np.stack(np.broadcast_arrays(*(f[key][:, :, methods, sources] for f in figures)), axis=1), shape
        ).ravel()
    return pl.DataFrame(columns, nan_to_null=True).with_columns(_women_counted(outcome))


def impact_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and path but the reference; or none."""
    against = next((name for name in outcome.paths if name not in outcome.impacts), None)
    tables = [
        pl.DataFrame(
            {
                key: np.broadcast_to(value.ravel(), outcome.start.baseline.cases).copy()
                for key, value in vars(averted).items()
                if value is not None
            },
            nan_to_null=True,
        ).select(pl.lit(name).alias("scenario"), pl.lit(against).alias("against"), pl.all())
        for name, averted in outcome.impacts.items()
    ]
    if not tables:
        return pl.DataFrame()
    has_users = outcome.paths[BASELINE_NAME].programme.users is not None
    return in_order_of_case(tables).with_columns(*[_women_counted(outcome)] * has_users)


def _women_counted(outcome: Outcome) -> pl.Expr:
    is_all = counts_all_women(outcome.start.programme, outcome.start.baseline.wiring.known)
    return pl.lit("all" if is_all else "in_union").alias("women_counted")
