"""The acceptors, supplies and costs that follow from the users of each method."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.forward import pick
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.programme.users import Users
from projector.model.arrays import YEAR_AXIS, Array, Positions, by_method, by_year, sum_methods, sum_sources
from projector.model.programme import acceptors, compounded, leavers


@dataclass(frozen=True)
class Services:
    """With the axes (case, year, method, source). The cost of a method that is used and has no price is nan."""

    users: Array
    acceptors: Array
    removals: Array
    supplies: Array
    cyp: Array
    cost: Array
    fees: Array
    net_cost: Array
    discounted_cost: Array
    discounted_net_cost: Array


def services_for(programme: ProgrammeSetting, counted: Users, cases: Positions | None = None) -> Services:
    supply, prices = programme.supply, programme.supply.prices
    users, next_users = (pick(count, cases) * supply.shares for count in (counted.by_method, counted.next_by_method))
    elapsed = by_year(np.arange(users.shape[YEAR_AXIS]))
    starting = acceptors(users, next_users, users * supply.leaving_rate)
    removals = leavers(users, next_users, starting) * supply.removable
    lasts = supply.years_of_use > 0
    inflation = compounded(supply.settings.inflation_pct, elapsed)
    cost = (
        users * prices["cost_per_user"] + starting * prices["cost_per_acceptor"] + removals * prices["cost_per_removal"]
    )
    unknown = (by_method([name in supply.unpriced for name in programme.methods]) == 1) & (users + starting > 0)
    cost = np.where(unknown | (not supply.has_prices), np.nan, cost * inflation)
    fees = (users * prices["fee_per_user"] + starting * prices["fee_per_acceptor"]) * inflation
    discount = compounded(supply.settings.discount_pct, elapsed)
    return Services(
        users=users,
        acceptors=starting,
        removals=removals,
        supplies=np.where(lasts, starting, users * supply.units_per_year),
        cyp=np.where(lasts, starting * supply.years_of_use, users * programme.is_modern),
        cost=cost,
        fees=np.where(supply.has_prices | fees.any(), fees, np.nan),
        net_cost=cost - fees,
        discounted_cost=cost / discount,
        discounted_net_cost=(cost - fees) / discount,
    )


def yearly_cost(programme: ProgrammeSetting, users: Users) -> Array:
    return sum_methods(sum_sources(services_for(programme, users).cost))
