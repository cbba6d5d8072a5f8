"""The programme and impact tables."""

import numpy as np
import polars as pl

from projector.engine.programme.all_women import counts_all_women
from projector.engine.programme.impact import Averted
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.services import services_for
from projector.engine.study import Outcome
from projector.model.arrays import Array, Positions, divide_or
from projector.results.tables import in_order_of_case
from projector.spec.schema import BASELINE_NAME


def programme_table(outcome: Outcome, only: Positions | None = None) -> pl.DataFrame:
    """A row for each case, path, year, method in use and source of it, in that order; or none."""
    programme, paths = outcome.start.programme, outcome.paths
    counts = [path.programme.users for path in paths.values() if path.programme.users]
    if not counts:
        return pl.DataFrame()
    by_method = (users for own in counts for users in (own.before_flows, own.after_flows))
    used = np.any([users.any(axis=(0, 1, 3)) for users in by_method], axis=0)
    methods, sources = np.nonzero(used[:, None] & programme.supply.shares_in(outcome.start.years).any(axis=(0, 1)))
    cases = outcome.start.baseline.cases if only is None else len(only)
    years = outcome.start.years.ravel().astype(np.int64)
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
        by_path = np.broadcast_arrays(*(own[key][:, :, methods, sources] for own in figures))
        columns[key] = np.broadcast_to(np.stack(by_path, axis=1), shape).ravel()
    kinds = np.where(programme.supply.counts_starters.ravel() == 1, "starters", "net_growth")
    columns["acceptors_are"] = pl.Series(kinds).gather(methods[pair])
    return pl.DataFrame(columns, nan_to_null=True).with_columns(_women_counted(outcome))


def impact_table(outcome: Outcome) -> pl.DataFrame:
    """A row for each case and path but the reference; or none. A figure that no path has is left out."""
    if not outcome.impacts:
        return pl.DataFrame()
    first, cases = next(iter(outcome.impacts.values())), outcome.start.baseline.cases
    by_path = {name: _impact_fields(averted, outcome.start.programme) for name, averted in outcome.impacts.items()}
    keys = [key for key in next(iter(by_path.values())) if any(own[key] is not None for own in by_path.values())]
    tables = [
        pl.DataFrame(
            {key: np.full(cases, np.nan if (value := own[key]) is None else value.ravel() + 0.0) for key in keys},
            nan_to_null=True,
        ).select(pl.lit(name).alias("scenario"), pl.lit(first.against).alias("against"), pl.all())
        for name, own in by_path.items()
    ]
    has_users = outcome.paths[BASELINE_NAME].programme.users is not None
    table = in_order_of_case(tables).with_columns(is_against_trend=first.is_against_trend)
    return table.with_columns(_women_counted(outcome) if has_users else [])


def _impact_fields(averted: Averted, programme: ProgrammeInputs) -> dict[str, Array | None]:
    accounts = averted.accounts
    births, cost, per_birth = accounts.by_fertility.births_averted, accounts.extra_cost, None
    if cost is not None:
        per_birth = np.where((births > 0.5) & (cost != 0), divide_or(cost, births, np.nan), np.nan)
    low, high = accounts.births_range or (None, None)
    ends = {"births_averted_low": low, "births_averted_high": high}
    costs = {"extra_cost": cost, "cost_per_birth_averted": per_birth}
    by_fertility = dict(vars(accounts.by_fertility))
    quoted = {  # after the released columns
        "births_15_19_averted": by_fertility.pop("births_15_19_averted"),
        "total_pregnancies_averted_by_use": averted.total_pregnancies_averted_by_use,
    }
    returns = vars(averted.returns) if programme.money.has_savings else {}
    if beyond := averted.returns_beyond_trend:
        returns = returns | {
            "return_low_beyond_trend": beyond.return_low,
            "return_high_beyond_trend": beyond.return_high,
        }
    if cost is not None:
        returns = {"extra_total_cost": averted.returns.extra_total_cost} | returns
    return by_fertility | vars(accounts.by_users) | ends | costs | vars(averted.beyond_trend) | quoted | returns


def _women_counted(outcome: Outcome) -> pl.Expr:
    is_all = counts_all_women(outcome.start.programme, outcome.start.baseline.equations.known)
    return pl.lit("all" if is_all else "in_union").alias("women_counted")
