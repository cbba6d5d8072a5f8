"""What a path costs, who pays, and what it saves."""

from dataclasses import dataclass, replace

import numpy as np

from projector.engine.programme.finance import Money, shortfall
from projector.spec.schema import BASELINE_NAME


@dataclass(frozen=True)
class FinanceYear:
    scenario: str
    year: int
    services_cost: float | None
    other_cost: float | None
    total_cost: float | None
    funding: float | None
    gap: float | None
    domestic_share_pct: float | None


@dataclass(frozen=True, kw_only=True)
class Savings:
    """Of one path against the reference, over the plan's years."""

    scenario: str
    against: str
    is_against_trend: bool = False  # and not against a path of that name
    extra_total_cost: float | None = None
    savings_by_fertility: float | None = None
    savings_by_users: float | None = None
    savings_low: float | None = None
    savings_high: float | None = None
    return_low: float | None = None
    return_high: float | None = None


@dataclass(frozen=True)
class MoneyLine:
    name: str
    amounts: list[float | None]  # in each year
    share_of_services_pct: float | None = None
    is_domestic: bool = False

    @property
    def total(self) -> float | None:
        return known_sum(self.amounts)


def known_sum(amounts: list[float | None]) -> float | None:
    return None if None in amounts else sum(filter(None, amounts), 0.0)


@dataclass(frozen=True)
class PlanFinance:
    """One path's money, for a place or for a total of areas."""

    scenario: str
    years: list[FinanceYear]
    money: Money
    counts_all_women: bool

    def within(self, first: int | None = None, last: int | None = None) -> "PlanFinance":
        return replace(self, years=[row for row in self.years if (first or 0) <= row.year <= (last or row.year)])

    @property
    def span(self) -> dict[str, int]:
        return {"first": self.years[0].year, "last": self.years[-1].year}

    @property
    def total(self) -> FinanceYear:
        """Over its years. The gap is the sum of theirs, since a surplus is not carried over."""
        keys = ("services_cost", "other_cost", "total_cost", "funding", "gap")
        sums = {key: known_sum([getattr(row, key) for row in self.years]) for key in keys}
        domestic = sum(line.total or 0 for line in self.funding if line.is_domestic)
        share = 100 * domestic / sums["total_cost"] if sums["total_cost"] and self.money.funding else None
        return FinanceYear(self.scenario, self.years[-1].year, **sums, domestic_share_pct=share)

    @property
    def short_years(self) -> list[FinanceYear]:
        return [row for row in self.years if row.gap]

    @property
    def lacking_overall(self) -> float | None:
        """The gap that would be left if money could move between years."""
        total = self.total
        if total.total_cost is None or total.funding is None:
            return None
        return float(shortfall(np.array(total.total_cost), np.array(total.funding)))

    @property
    def costs(self) -> list[MoneyLine]:
        years, lines = np.array([row.year for row in self.years]), []
        services = np.array([row.services_cost for row in self.years], float)
        for line in self.money.costs_on(is_planned=self.scenario != BASELINE_NAME):
            amounts = self.money.cost_of(line, services, years).tolist()
            lines.append(
                MoneyLine(line.name, [None if np.isnan(n) else n for n in amounts], line.share_of_services_pct)
            )
        return lines

    @property
    def funding(self) -> list[MoneyLine]:
        years = [row.year for row in self.years]
        return [MoneyLine(line.name, [*line.amounts_in(years)], None, line.domestic) for line in self.money.funding]
