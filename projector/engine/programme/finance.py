"""What a plan costs in all, who pays for it, and what is missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from projector.language import marked, t
from projector.model.arrays import Array, Mask, by_year, divide_or
from projector.model.programme import compounded
from projector.problems import Problem
from projector.spec.finance import Cost, Line, MoneyTerms
from projector.spec.goals import Goal
from projector.spec.schema import ScenarioFile
from projector.spec.targets import FUNDING

_ROUNDING = 1e-7  # of a cost; the solver spends a budget more exactly than this


@dataclass(frozen=True)
class Finance:
    """By case and year. A cost is nan where a price is missing, and the rest are nan where no funding is given."""

    services_cost: Array
    other_cost: Array
    total_cost: Array
    funding: Array
    gap: Array
    domestic_share_pct: Array


def shortfall(cost: Array, funding: Array) -> Array:
    """A surplus is not carried over, and the solver's rounding is no gap."""
    return np.where(cost - funding <= _ROUNDING * cost, 0, cost - funding)


@dataclass(frozen=True)
class Money(MoneyTerms):
    """The sums that follow from them."""

    lacks_other_costs: bool = False  # as an area does, whose total has them

    @classmethod
    def of(cls, file: ScenarioFile, span: range | None = None) -> "Money":
        """`span` has the years of a total of areas, which need not be the file's."""
        years = range(max(file.plan_from or 0, span.start), span.stop) if span else file.plan_years
        return cls(file.cost, file.funding, file.savings, file.programme, years, file.first_year)

    @property
    def has_savings(self) -> bool:
        return bool(self.savings.model_fields_set)

    def price_index(self, years: Array) -> Array:
        return compounded(self.settings.inflation_pct, years - self.price_year)

    def is_in_plan(self, years: Array) -> Mask:
        return (years >= self.years.start) & (years < self.years.stop)

    def discounted(self, amounts: Array, years: Array) -> Array:
        return amounts / compounded(self.settings.discount_pct, years - self.price_year)

    def costs_on(self, is_planned: bool) -> list[Cost]:
        """Scenarios and goals are planned. No change and the trend are not, and bear only the ongoing costs."""
        return [line for line in self.costs if is_planned or line.ongoing]

    def cost_of(self, line: Cost, services: Array, years: Array) -> Array:
        if line.share_of_services_pct is not None:
            return services * line.share_of_services_pct / 100
        return self._in(years, self._added([line])) * self.price_index(years)

    def other_cost(self, services: Array, years: Array, is_planned: bool) -> Array:
        fixed = self._in(years, self._fixed_costs[is_planned]) * self.price_index(years)
        share = sum(line.share_of_services_pct or 0 for line in self.costs_on(is_planned)) / 100
        return fixed + (services * share if share else np.zeros_like(services))

    def total_cost(self, services: Array, years: Array, is_planned: bool) -> Array:
        return services + self.other_cost(services, years, is_planned)

    def finance(self, services: Array, years: Array, is_planned: bool) -> Finance:
        other = self.other_cost(services, years, is_planned)
        total = services + other
        funding, domestic = (self._in(years, own if self.funding else np.nan * own) for own in self._funding)
        share = divide_or(100 * domestic, total, np.nan)
        return Finance(services, other, total, funding, shortfall(total, funding), share)

    def funding_for(self, goal: Goal) -> float:
        return float(self._in(by_year(goal.budget_years(self.years.start)), self._funding[0]).sum())

    @cached_property
    def _fixed_costs(self) -> dict[bool, Array]:
        return {is_planned: self._added(self.costs_on(is_planned)) for is_planned in (True, False)}

    @cached_property
    def _funding(self) -> tuple[Array, Array]:
        """All of it, and the domestic part."""
        return self._added(self.funding), self._added([line for line in self.funding if line.domestic])

    def _added(self, lines: Sequence[Line]) -> Array:
        return sum((np.array(line.amounts_in(self.years)) for line in lines), np.zeros(len(self.years)))

    def _in(self, years: Array, by_plan_year: Array) -> Array:
        """0 outside the plan."""
        positions = np.where(self.is_in_plan(years), years - self.years.start, -1).astype(np.intp)
        return np.asarray(np.append(by_plan_year, 0)[positions])


def with_funding_as_budget(goals: Sequence[Goal], money: Money) -> list[Goal]:
    return [
        goal.with_levels(np.array([money.funding_for(goal)])) if goal.target_value == FUNDING else goal
        for goal in goals
    ]


def budget_problems(file: ScenarioFile) -> Iterator[Problem]:
    money = Money.of(file)
    for position, goal in enumerate(file.goal):
        if goal.target_value != FUNDING or not file.funding or not (span := goal.budget_years(file.first_plan_year)):
            continue
        years, funding = by_year(span), money.funding_for(goal)
        fixed = float(money.other_cost(np.zeros(1), years, is_planned=True).sum())
        template = marked(
            "the funding for {first} to {last} is {funding:,.0f}, which is less than the fixed costs of {fixed:,.0f}. "
            "Nothing is left for services."
        )
        if not funding:
            template = marked("no [[funding]] line has any money for {first} to {last}.")
        if funding < fixed or not funding:
            message = t(template, first=span[0], last=span[-1], funding=funding, fixed=fixed)
            yield Problem(message, ("goal", position, goal.target.key))
