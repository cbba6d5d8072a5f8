"""The acceptors, supplies and costs that follow from the users of each method."""

from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.forward import pick
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.users import Users
from projector.model.arrays import Array, Positions, by_method
from projector.model.programme import acceptors, leavers


@dataclass(frozen=True)
class Services:
    """With the axes (case, year, method, source). The cost of a method that is used and has no price is nan."""

    users: Array
    acceptors: Array
    leavers: Array
    removals: Array
    supplies: Array
    cyp: Array
    cost: Array
    fees: Array
    net_cost: Array
    discounted_cost: Array
    discounted_net_cost: Array


def services_for(programme: ProgrammeInputs, counted: Users, cases: Positions | None = None) -> Services:
    """Each method's flows are shared among that year's sources, so a change of source makes nobody an acceptor."""
    supply, prices, years = programme.supply, programme.supply.prices, counted.years
    before, after = pick(counted.before_flows, cases), pick(counted.after_flows, cases)
    joining = acceptors(before, after, before * supply.leaving_rate_in(years))
    shares = supply.shares_in(years)
    users = pick(counted.by_method, cases) * shares
    starting, leaving = joining * shares, leavers(before, after, joining) * shares
    removals, is_long_acting = leaving * supply.of_methods("removable"), supply.of_methods("is_long_acting") == 1

    money = programme.money
    inflation = money.price_index(years)
    cost = users * prices["cost_per_user"] + starting * prices["cost_per_acceptor"]
    cost = cost + removals * prices["cost_per_removal"]
    unknown = (by_method([name in supply.unpriced for name in programme.methods]) == 1) & (users + starting > 0)
    cost = np.where(unknown | (not supply.has_prices), np.nan, cost * inflation)
    fees = (users * prices["fee_per_user"] + starting * prices["fee_per_acceptor"]) * inflation
    return Services(
        users=users,
        acceptors=starting,
        leavers=leaving,
        removals=removals,
        supplies=np.where(is_long_acting, starting, users * supply.of_methods("units_per_year")),
        cyp=np.where(is_long_acting, starting * supply.of_methods("cyp_per_acceptor"), users) * programme.is_modern,
        cost=cost,
        fees=np.where(supply.has_prices | fees.any(), fees, np.nan),
        net_cost=cost - fees,
        discounted_cost=money.discounted(cost, years),
        discounted_net_cost=money.discounted(cost - fees, years),
    )
