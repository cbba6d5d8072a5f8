"""What the areas save together, and the return on the extra cost of their total."""

from collections.abc import Sequence

import numpy as np

from projector.engine.areas.total import Part, counted_rows
from projector.engine.programme.finance import Money
from projector.engine.programme.impact import Averted
from projector.engine.programme.savings import Returns, Spending, YearlySavings, returns_on
from projector.model.arrays import Array, by_case, by_year


def total_returns(money: Money, parts: Sequence[tuple[Part, Averted | None]], is_planned: bool) -> Returns:
    """Each part comes with what it averts, or with None if it keeps to the reference."""
    first, nothing = money.years.start, YearlySavings(by_case(np.nan), by_case(np.nan))

    def rows(terms: Sequence[Array]) -> Array:
        return np.concatenate([counted_rows(part, term, first) for (part, _), term in zip(parts, terms, strict=True)])

    def saved(terms: Sequence[Array]) -> Array:
        """An area in which an account sees no change adds nothing to it."""
        by_area = rows(terms)
        return by_case(np.nan) if np.isnan(by_area).all() else by_year(np.nansum(by_area, axis=0))

    accounts = [averted.accounts.saved if averted else nothing for _, averted in parts]
    savings = YearlySavings(saved([own.by_fertility for own in accounts]), saved([own.by_users for own in accounts]))
    own = [part.programme.services_cost for part, _ in parts]
    theirs = [averted.reference.services_cost if averted else part.programme.services_cost for part, averted in parts]
    is_against_a_plan = any(averted.reference.is_planned for _, averted in parts if averted)
    spending = Spending(by_year(rows(own).sum(axis=0)), is_planned)
    reference = Spending(by_year(rows(theirs).sum(axis=0)), is_against_a_plan)
    return returns_on(money, by_year(money.years), savings, spending, reference)
