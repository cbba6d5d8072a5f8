"""What each method needs and costs, and where it comes from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from projector.engine.fertility.trajectories import through_points
from projector.model.arrays import METHOD_AXIS, Array, Mask, by_method, by_year, divide_or, sum_sources
from projector.model.methods import METHOD_NAMES, Method
from projector.model.programme import yearly_leaving_rate
from projector.spec.programme import COSTS, ONE_SOURCE, PRICES, MethodSettings, Programme
from projector.spec.schema import ScenarioFile
from projector.spec.values import FIRST_YEAR

_NO_SETTINGS = MethodSettings.model_construct()


@dataclass(frozen=True)
class Supply:
    """Every array has the axes (1, 1 or year, method, 1 or source)."""

    methods: Mapping[str, Method]
    settings: Programme
    sources: list[str]
    source_shares: Mapping[int, Array]  # of each method's users, adding up to 1, in each year that the file gives
    discontinuation_pct: Mapping[int, Array]  # likewise; 0 where it is not given
    prices: dict[str, Array]  # in the baseline year
    typed: Mapping[str, MethodSettings]  # the file's own settings, for every method

    @classmethod
    def of(cls, file: ScenarioFile, methods: Mapping[str, Method]) -> "Supply":
        mixes = [file.source_mix(name, method) for name, method in methods.items()]
        sources = list(dict.fromkeys(source for by_year in mixes for mix in by_year.values() for source in mix))
        typed = {name: file.methods.get(name, _NO_SETTINGS) for name in methods}

        def by_source(value: float | dict[str, float] | None) -> list[float]:
            return [value.get(source, 0) if isinstance(value, dict) else value or 0 for source in sources]

        shares_pct = _on_shared_years([{year: by_source(mix) for year, mix in by_year.items()} for by_year in mixes])
        shares = {year: percent / 100 for year, percent in shares_pct.items()}
        discontinuation = _on_shared_years([_discontinuation_points(own) for own in typed.values()])
        prices = {key: np.array([[[by_source(getattr(own, key)) for own in typed.values()]]], float) for key in PRICES}
        return cls(methods, file.programme, sources, shares, discontinuation, prices, typed)

    @property
    def counts_starters(self) -> Array:
        """1 where leavers are known, so that acceptors are all who start and not only net growth."""
        has_rate = by_method([own.discontinuation_pct is not None for own in self.typed.values()])
        return np.maximum(has_rate, self.of_methods("years_of_use") > 0)

    @cached_property
    def unpriced(self) -> list[str]:
        """The methods that need supplies or a provider, and have no cost."""
        free = [name for name, own in self.typed.items() if own.cost_per_user is None and own.cost_per_acceptor is None]
        return [name for name in free if self.methods[name].modern and name != "lam"]

    @cached_property
    def is_funded(self) -> Mask:
        """For each source. A method with no source mix may be at any, so its missing price is never passed over."""
        return np.isin(self.sources, [*(self.settings.funded_sources or self.sources), ONE_SOURCE])

    @cached_property
    def unpriced_in_plan(self) -> list[str]:
        """Those of `unpriced` that some funded source supplies."""
        is_supplied = np.ravel((sum(self.source_shares.values(), np.zeros(1)) * self.is_funded).any(axis=(0, 1, 3)))
        return [name for name, own in zip(self.methods, is_supplied, strict=True) if own and name in self.unpriced]

    def has_guessed_failure(self, name: str) -> bool:
        """Whether it is a modern method of the user's own, with no failure rate."""
        return self.methods[name].modern and name not in METHOD_NAMES and self.typed[name].failure_pct is None

    def of_methods(self, attribute: str) -> Array:
        """One of `Method`'s numbers, for every method."""
        return by_method([getattr(method, attribute) or 0 for method in self.methods.values()])

    @property
    def has_use_outside_union(self) -> bool:
        return "prevalence_not_in_union_pct" in self.settings.model_fields_set

    @property
    def has_prices(self) -> bool:
        return any(self.prices[key].any() for key in COSTS)

    def shares_in(self, years: Array) -> Array:
        return through_points(self.source_shares, "linear", years)

    def discontinuation_in(self, years: Array) -> Array:
        return through_points(self.discontinuation_pct, "linear", years)

    def leaving_rate_in(self, years: Array) -> Array:
        """Leavers in a year for each user; 0 where that is not known."""
        stopping = yearly_leaving_rate(self.discontinuation_in(years))
        return divide_or(np.ones(1), self.of_methods("years_of_use"), stopping)

    def mean_price_in(self, key: str, years: Array) -> Array:
        """Over each year's sources, at the baseline's prices."""
        return sum_sources(self.prices[key] * self.shares_in(years))

    def steady_cost_per_user(self, year: int) -> Array:
        """What a year of each method costs once its number of users is steady, at the baseline's prices."""
        per_user, *per_acceptor = (self.mean_price_in(key, by_year(year)) for key in COSTS)
        return np.ravel(per_user + sum(per_acceptor) * self.leaving_rate_in(by_year(year)))


def _discontinuation_points(own: MethodSettings) -> dict[int, list[float]]:
    if isinstance(own.discontinuation_pct, dict):
        return {int(year): [rate] for year, rate in own.discontinuation_pct.items()}
    return {FIRST_YEAR: [own.discontinuation_pct or 0]}


def _on_shared_years(by_methods: list[dict[int, list[float]]]) -> dict[int, Array]:
    """Each method's own points, filled in at every year at which any method has one."""
    years = sorted({year for points in by_methods for year in points})
    if len(years) == 1:
        return {years[0]: np.array([[[points[years[0]] for points in by_methods]]], float)}
    lines = [
        through_points({year: np.array([[[points[year]]]], float) for year in sorted(points)}, "linear", by_year(years))
        for points in by_methods
    ]
    joined = np.concatenate(lines, axis=METHOD_AXIS)
    return {year: joined[:, position : position + 1] for position, year in enumerate(years)}
