"""The costs that a path avoids within the plan's years, by each account, and the return on its extra cost."""

from dataclasses import dataclass

import numpy as np

from projector.engine.programme.finance import Money, shortfall
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.people import People
from projector.model.arrays import Array, by_case, divide_or, sum_years


@dataclass(frozen=True)
class YearlySavings:
    """By case and year, before inflation. An account is nan if it has nothing to price."""

    by_fertility: Array
    by_users: Array


@dataclass(frozen=True)
class Spending:
    """What a path's total cost follows from."""

    services_cost: Array
    is_planned: bool


@dataclass(frozen=True)
class Returns:
    """Over the plan's years. Only the returns are discounted."""

    extra_total_cost: Array
    savings_by_fertility: Array
    savings_by_users: Array
    savings_low: Array
    savings_high: Array
    return_low: Array
    return_high: Array


def saved_by_fertility(programme: ProgrammeInputs, own: People, other: People) -> Array:
    prices = programme.money.savings
    if prices.per_birth is None and not prices.per_person:
        return by_case(np.nan)
    per_person = np.array([(prices.per_person or {}).get(name, 0) for name in programme.groups])
    on_groups = ((other.groups - own.groups) * per_person).sum(axis=-1, keepdims=True)
    return np.asarray((other.births - own.births) * (prices.per_birth or 0) + on_groups)


def saved_by_users(money: Money, births: Array | None, cases: Array | None) -> Array:
    """From the unintended births and the post-abortion cases that are averted in each year."""
    pairs = (births, money.savings.per_birth), (cases, money.savings.per_post_abortion_case)
    parts = [count * price for count, price in pairs if count is not None and price is not None]
    return sum(parts, by_case(0)) if parts else by_case(np.nan)


def returns_on(money: Money, years: Array, saved: YearlySavings, own: Spending, reference: Spending) -> Returns:
    cost, reference_cost = (money.total_cost(each.services_cost, years, each.is_planned) for each in (own, reference))

    def total(amounts: Array) -> Array:
        return sum_years(np.where(money.is_in_plan(years), amounts, 0))

    def discounted(amounts: Array) -> Array:
        return total(money.discounted(amounts, years))

    if money.lacks_other_costs:  # a return on services alone would flatter the plan
        cost = np.nan * cost
    extra = shortfall(discounted(cost), discounted(reference_cost))
    accounts = [account * money.price_index(years) for account in (saved.by_fertility, saved.by_users)]
    by_fertility, by_users = map(total, accounts)
    ratios = [divide_or(discounted(account), extra, np.nan) for account in accounts]
    ends = np.fmin(by_fertility, by_users), np.fmax(by_fertility, by_users), np.fmin(*ratios), np.fmax(*ratios)
    return Returns(total(cost - reference_cost), by_fertility, by_users, *ends)
