"""What each method needs and costs, and where it comes from, as arrays of (method, source)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.model.arrays import Array, by_method, divide_or, sum_sources
from projector.model.methods import Method
from projector.spec.programme import PRICES, MethodSettings, Programme
from projector.spec.schema import ScenarioFile


@dataclass(frozen=True)
class Supply:
    """Every array has the axes (1, 1, method, source)."""

    methods: Mapping[str, Method]
    settings: Programme
    sources: list[str]
    shares: Array  # of each method's users, adding up to 1
    years_of_use: Array  # 0 for a short-acting method
    units_per_year: Array
    removable: Array
    prices: dict[str, Array]
    unpriced: list[str]  # methods that need supplies or a provider, and have no cost

    @classmethod
    def of(cls, file: ScenarioFile, methods: Mapping[str, Method]) -> "Supply":
        mixes = [file.source_mix(name, method) for name, method in methods.items()]
        sources = list(dict.fromkeys(source for mix in mixes for source in mix))
        typed = [file.methods.get(name) or MethodSettings.model_construct() for name in methods]

        def grid(rows: list[float | dict[str, float] | None]) -> Array:
            cells = [[row.get(s, 0) if isinstance(row, dict) else row or 0 for s in sources] for row in rows]
            return np.array(cells, float)[None, None]

        unpriced = [
            name
            for (name, method), own in zip(methods.items(), typed, strict=True)
            if method.modern and name != "lam" and own.cost_per_user is None and own.cost_per_acceptor is None
        ]
        return cls(
            methods,
            file.programme,
            sources,
            grid(list(mixes)) / 100,
            by_method([method.years_of_use for method in methods.values()]),
            by_method([method.units_per_year for method in methods.values()]),
            by_method([method.removable for method in methods.values()]),
            {key: grid([getattr(own, key) for own in typed]) for key in PRICES},
            unpriced,
        )

    @property
    def has_use_outside_union(self) -> bool:
        return "prevalence_not_in_union_pct" in self.settings.model_fields_set

    @property
    def has_prices(self) -> bool:
        return any(self.prices[key].any() for key in PRICES if key.startswith("cost"))

    @property
    def leaving_rate(self) -> Array:
        return divide_or(np.ones(1), self.years_of_use, 0.0)

    @property
    def yearly_cost_per_user(self) -> Array:
        """What a year of each method costs once its number of users is steady, at the baseline's prices."""
        turnover = (self.prices["cost_per_acceptor"] + self.prices["cost_per_removal"]) * self.leaving_rate
        return sum_sources((self.prices["cost_per_user"] + turnover) * self.shares).ravel()
